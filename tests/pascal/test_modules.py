"""Programs of several files: modules, included files, and what cannot be linked or run."""

import pytest

import fanfold
from fanfold.jobs.compiling import compile_deck
from tests.pascal.decks import deck, diagnostics, output, run
from tests.support import run_everywhere

MAIN = """var n: integer;
function factorial(k: integer): integer; external;
function down(k: integer): integer; begin down := factorial(k - 1) end;
begin n := 5; write(factorial(n):4, down(4):2, n:2) end."""
MODULE = """{$E+} var m: integer;
function factor(k: integer): integer;
begin m := m + 1; if k = 0 then factor := 1 else factor := k * factor(k - 1) end;"""


def files(folder, texts):
    for name, text in texts.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return [folder / name for name in texts]


def messages(result, severity):
    return [each.message for each in result.diagnostics if each.severity == severity]


@pytest.mark.parametrize("step", [1, -1], ids=["main first", "main last"])
def test_the_files_come_in_any_order(step, tmp_path):
    result = run_everywhere(files(tmp_path, {"main.pas": MAIN, "lib.pas": MODULE})[::step])
    assert (result.output, result.diagnostics) == (" 120 615", ())


def test_recursion_may_pass_through_modules_and_routine_parameters(tmp_path):
    texts = {
        "main.pas": """function even(k: integer): boolean; external;
            function twice(function f(k: integer): boolean): boolean; begin twice := f(6) end;
            {$E+} function uneven(k: integer): boolean;
            begin if k = 0 then uneven := false else uneven := even(k - 1) and (k > 0) end; {$E-}
            begin write(even(7), twice(even)) end.""",
        "lib.pas": """function uneven(k: integer): boolean; external;
            function zero(k: integer): boolean; begin zero := k = 0 end;
            {$E+} function even(k: integer): boolean;
            begin if zero(k) then even := true else even := uneven(k - 1) and not zero(k) end;""",
    }
    assert run_everywhere(files(tmp_path, texts)).output == " FALSE  TRUE"


@pytest.mark.parametrize("order", ["gml", "gmgl", "glgm"])
def test_a_file_of_declarations_serves_every_module(order, tmp_path):
    texts = {
        "g.pas": "type pair = record a, b: integer end; var p: pair;",
        "m.pas": "var own: integer; procedure swap; external;\n"
        "begin p.a := 1; p.b := 2; swap; write(p.a:2, p.b:2, own:2) end.",
        "l.pas": "{$E+} var t: integer; procedure swap; begin t := p.a; p.a := p.b; p.b := t end;",
    }
    files(tmp_path, texts)
    assert run_everywhere([tmp_path / f"{each}.pas" for each in order]).output == " 2 1 1"


def test_a_file_that_nothing_reads_draws_a_warning(tmp_path):
    result = fanfold.run(files(tmp_path, {"main.pas": "begin write(1:1) end.", "data": "12"}))
    assert (result.output, len(messages(result, "warning"))) == ("1", 1)


def test_a_routine_before_the_switch_is_private(tmp_path):
    main = "procedure hidden; external; begin write('before'); hidden end."
    texts = {"main.pas": main, "lib.pas": "procedure hidden; begin end; {$E+}"}
    result = run_everywhere(files(tmp_path, texts))
    assert (result.status, result.output) == (fanfold.Status.FAULT, "before")


def test_a_missing_routine_is_a_warning_and_then_a_fault_at_its_call():
    result = run(
        "function f(x: real): real; fortran;\nbegin writeln('kept');\n"
        "if false then write(f(1));\nwrite(f(2)) end."
    )
    assert (result.status, result.output) == (fanfold.Status.FAULT, "kept\n")
    assert [(d.severity, d.position.card.number) for d in result.diagnostics] == [
        ("warning", 1),
        ("error", 4),
    ]


def test_a_missing_routine_may_be_passed():
    program = "procedure p; external; procedure q(procedure r); begin r end; begin q(p) end."
    assert "no file of the deck defines it" in messages(run(program), "error")[0]


def test_headings_that_pass_different_words_are_not_linked(tmp_path):
    texts = {"main.pas": MAIN.replace("(k: integer): integer; e", "(k: real): integer; e")}
    result = run_everywhere(files(tmp_path, {**texts, "lib.pas": MODULE}))
    assert result.status == fanfold.Status.FAULT
    assert "does not fit its definition" in messages(result, "warning")[0]


@pytest.mark.parametrize("text", [MODULE, "procedure p; external; procedure q; begin p end;"])
def test_a_file_of_routines_is_checked_but_not_run(text):
    checked = fanfold.check(deck(text))
    assert (checked.status, checked.diagnostics) == (fanfold.Status.DONE, ())
    assert fanfold.run(deck(text)).status == fanfold.Status.DOES_NOT_COMPILE


def test_a_program_that_has_lost_its_body_is_no_module():
    assert diagnostics("program p; procedure q; begin end;")[0].severity == "error"


INCLUDING = 'program p(output);\n#include "{}"\nbegin greet end.'
GREET = "procedure greet; begin write(word) end;"


def test_included_files_nest_and_survive_transpiling(tmp_path):
    texts = {
        "main.pas": INCLUDING.format("parts/greet.p"),
        "parts/greet.p": f"#include 'WORD.H'\n{GREET}",
        "parts/word.h": "const word = 'hello';",
    }
    main = files(tmp_path, texts)[0]
    assert run_everywhere(main).output == "hello"
    cards = compile_deck(fanfold.Deck.read(main))[1].program.image.cards
    (tmp_path / "parts" / "word.h").unlink()
    assert fanfold.run(fanfold.Deck(cards)).output == "hello"


def test_a_fault_in_an_included_file_names_that_file(tmp_path):
    main, part = files(tmp_path, {"main.pas": INCLUDING.format("g.h"), "g.h": f"\n{GREET}"})
    card = fanfold.check(main).diagnostics[0].position.card
    assert (card.file, card.number) == (str(part), 2)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("../out.h", "outside"),
        ("link.h", "outside"),
        ("main.pas", "itself"),
        ("no/no.h", "no such"),
    ],
)
def test_only_the_decks_own_folder_is_open_to_it(name, reason, tmp_path):
    _, main = files(tmp_path, {"out.h": GREET, "deck/main.pas": INCLUDING.format(name)})
    (tmp_path / "deck" / "link.h").symlink_to(tmp_path / "out.h")
    assert reason in messages(fanfold.check(main), "error")[0]


def test_a_deck_that_is_only_text_includes_nothing(tmp_path, monkeypatch):
    files(tmp_path, {"g.h": GREET, "deck.pas": "begin end."})
    monkeypatch.chdir(tmp_path)
    assert "has no folder" in diagnostics(INCLUDING.format("g.h"))[0].message


def test_an_include_line_in_a_comment_is_a_comment():
    assert output('{\n#include "gone.h"\n} begin write(1:1) end.') == "1"


@pytest.mark.parametrize(
    ("body", "printed"),
    [
        ("write('a'); CODE write('b')", "a"),
        ("write('a') CODE; write('b')", "a"),
        ("write('a'); CODE", "a"),
        ("if false then CODE; write('a'); if true then CODE write('b')", "a"),
        ("write('a'); write(1: CODE 1)", "a"),
        ("case 2 of 1: CODE; 2: write('a') end; repeat CODE until true", "a"),
    ],
)
def test_assembly_code_is_a_fault_where_it_is_reached(body, printed):
    result = run(f"begin {body} end.".replace("CODE", "{$C MOV R0,R1 ; a move\n}"))
    assert (result.status, result.output) == (fanfold.Status.FAULT, printed)
    assert result.diagnostics[0].severity == "warning"


def test_assembly_code_that_is_not_reached_does_no_harm():
    program = "{$C TABLE: .WORD 1 } procedure p; begin {$C RTS PC} end; begin write('a') end."
    assert output(program) == "a"


def test_addresses_and_origins_are_ordinary_storage():
    program = """type link = ^integer; const status = 44B;
    var word origin status: integer; low origin 44B: char; p, q: link;
    procedure deep(n: integer);
    begin if n = 2 then p := @n; if n < 4 then deep(n + 1) else p^ := 9; write(n:2) end;
    begin
      word := 321; write(low); deep(1);
      new(q); q^ := 7; p := @word; dispose(p); dispose(q); new(p); write(p = q, word:4)
    end."""
    assert output(program) == "A 4 3 9 1  TRUE 321"
