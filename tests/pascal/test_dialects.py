"""Which dialect a deck chooses, and what the later ones do that tests/cases cannot show."""

import pytest

import fanfold
from tests.pascal.decks import deck, fault, output, run

PORTABLE, REVISED = {"dialect": "portable"}, {"dialect": "omsi-1.2"}


@pytest.mark.parametrize(
    ("text", "dialect"),
    [
        ("begin write(65536) end.", "portable"),
        ("var a_b: char; begin a_b := 'a' end.", "portable"),
        ("program a_b; begin end.", "portable"),
        ("begin case 1 of 2: ; otherwise write(1) end end.", "portable"),
        ("begin case 1 of 2: ; others: write(1) end end.", "portable"),
        ("var p: ^char; begin mark(p); release(p) end.", "portable"),
        ("program p(input/, output+); begin end.", "portable"),
        ("begin write(sqrt(4.), 12345) end.", "omsi-1.1"),
        ("begin if false then halt end.", "portable"),
        ("var f: file of integer; begin if false then seek(f, 1) end.", "omsi-1.2"),
        ("{$A-,X+} begin end.", "omsi-1.2"),
        (
            "begin write(65535, 123456.0, 1.123456, 'a_b a_b') { halt; 99999 } end. 99999",
            "omsi-1.1",
        ),
        ("procedure seek(n: integer); begin end; begin seek(1) end.", "omsi-1.1"),
        ("procedure halt; begin end; begin halt end.", "omsi-1.1"),
        ("type t = (go, halt); var x: t; begin x := halt; case x of halt: end end.", "omsi-1.1"),
        (
            "var n: char; otherwise: integer; begin otherwise := 1; write(otherwise) end.",
            "omsi-1.1",
        ),
        ("var n: char; others: integer; begin read(others) end.", "omsi-1.1"),
        ("var origin: integer; begin origin := 1 end.", "omsi-1.1"),
    ],
)
def test_a_feature_chooses_the_dialect_and_a_namesake_does_not(text, dialect):
    result = fanfold.check(deck(text))
    assert (result.status, result.dialect) == (fanfold.Status.DONE, dialect)
    assert [each.severity for each in result.diagnostics] == ["note"] * (dialect != "omsi-1.1")


def test_a_product_that_overflows_draws_a_warning_in_the_later_library():
    program = "var i: integer; begin i := -300; write(i * 300, i * 256, i + 32000 + 2000) end."
    assert output(program, **REVISED) == "\nWARNING: INTEGER OVERFLOW\n  32767 -11264 -31836"


def test_a_bad_integer_in_the_later_library():
    printed = output("var i: integer; begin read(i); write(i) end.", input="99999\n", **REVISED)
    assert printed == "\nWARNING: ILLEGAL VALUE FOR INTEGER\n -32768"


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ("reset(f, 'A'); seek(f, 1)", "SEEK ON SEQUENTIAL FILE"),
        ("reset(f, 'A/SEEK'); seek(f, 0)", "SEEK OUT OF RANGE"),
        ("reset(f, 'A/SEEK'); seek(f, 257); put(f)", "WRITE PAST EOF"),
        ("reset(f, 'A'); put(f)", "PUT NOT ALLOWED"),
        ("reset(f, 'B')", "RESET FAILURE"),
    ],
)
def test_the_faults_of_direct_access(statements, message, tmp_path):
    program = f"var f: file of integer; begin rewrite(f, 'A'); put(f); close(f); {statements} end."
    assert message in fault(program, files=tmp_path, **REVISED).message


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("p := nil; p^ := 1", "nil"),
        ("i := 100000; a[i] := 'a'", "subscript 100000 is outside -70000..70000"),
        ("i := -2; i := 7 mod i", "divisor of mod is -2"),
        ("i := round(3e9)", "too large"),
        ("read(i)", "'x' does not begin one"),
        ("i := 100000; write(1:i)", "beyond the limit"),
    ],
)
def test_the_faults_of_the_large_machine(statement, message):
    head = "var a: array[-70000..70000] of char; i: integer; p: ^integer;"
    program = f"{head} begin {statement} end."
    assert message in fault(program, input=" x\n", **PORTABLE).message


def test_release_frees_what_came_after_the_mark():
    program = """type block = array[1..1000000] of integer;
    var old, p, first: ^block; top: ^integer; i: integer;
    begin
      new(old); old^[1] := 7;
      for i := 1 to 20 do begin
        mark(top); new(p); if i = 1 then first := p;
        if p <> first then write('moved');
        new(p); p^[1] := i; release(top)
      end;
      write(old^[1]:1)
    end."""
    assert output(program) == "7"


def test_otherwise_belongs_to_the_case_and_not_to_an_if_before_it():
    program = "begin case 2 of 1: if true then write(1) otherwise write('a'); write('b') end end."
    assert output(program) == "ab"


def test_a_set_of_small_integers_has_room_for_any_character():
    program = "var s: set of 0..47; begin s := [ord('a')]; write(97 in s, 96 in s) end."
    assert output(program, **PORTABLE) == " truefalse"


def test_a_short_string_is_padded():
    program = """var s: alfa; procedure p(t: alfa); begin write(t, '|') end;
    begin s := 'ab'; p(s); p('c'); write(s = 'ab', 'b' > s, ord(tab):2) end."""
    assert output(program, **PORTABLE) == "ab        |c         | true true 9"


def test_the_standard_lets_no_statement_change_a_loops_variable():
    program = deck("var i: integer; begin for i := 1 to 2 do\nread(i); i := 0 end.")
    (warning,) = fanfold.check(program, **PORTABLE).diagnostics
    assert (warning.severity, warning.position.card.number) == ("warning", 2)
    assert fanfold.check(program).diagnostics == ()


def test_exit_leaves_a_routine_or_the_program():
    program = """procedure outer(n: integer);
      procedure inner; begin if n = 1 then exit; if n = 2 then exit(outer); exit(n) end;
    begin inner; write(n:1) end;
    begin outer(1); outer(2); message('n is ', 3:1); outer(3); write('not reached') end."""
    result = run(program, **PORTABLE)
    assert (result.status, result.output) == (fanfold.Status.DONE, "1")
    assert [each.message for each in result.diagnostics] == [
        "n is 3",
        "the program halts with status 3",
    ]


@pytest.mark.parametrize(
    "text", ["var p: ^char; begin p := @p^ end.", "var i origin 2: char; begin end."]
)
def test_the_large_machine_has_no_addresses(text):
    assert "belongs to OMSI" in fanfold.check(deck(text), **PORTABLE).diagnostics[0].message


def test_a_russian_deck_keeps_its_characters_in_koi8():
    program = """var s: array[1..3] of char;
    begin s := 'мир'; write(s, ord(s[1]):4); read(s); write(s) end."""
    assert output(program, input="да\n") == "мир 205да "


def test_a_russian_terminal_shifts_to_koi7():
    program = """{ Привет } begin
    write('mir', chr(14), 'mir', chr(27), 'Y', 'a', 'b', 'a', chr(15), 'a') end."""
    assert output(program) == "mirМИР\x1bYabАa"


def test_a_file_that_only_the_heading_names_is_open_for_writing(tmp_path):
    (tmp_path / "prr").write_text("old\n")
    program = "program p(prr); begin prr^ := 'a'; put(prr); writeln(prr, 1:2) end."
    assert output(program, files=tmp_path) == ""
    assert (tmp_path / "prr").read_text() == "a 1\n"
