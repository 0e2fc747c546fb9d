"""Whole programs as plain Python: what they print, how they read, and how their modules run."""

import re
import subprocess
import sys
import warnings

import pytest

import fanfold
from tests.engines.decks import mad
from tests.support import ROOT, listing
from transpile.hosted import running

DECKS = sorted(
    path
    for pattern in (
        *("fortran/decks/*.f", "fortran/portable/*.f", "mad/cases/*.mad"),
        *("pascal/omsi/*.pas", "pascal/iso/*.pas"),
        *("cases/fortran-7090/*integers.f", "cases/fortran-7090/two_[bdm]*.f"),
    )
    for path in (ROOT / "tests").glob(pattern)
)
FALL_BACK = {
    "closures.pas": "uses its host's variables is passed",
    "entries_and_returns.f": "an argument of another entry",
    "function_argument.mad": "may lead out of its routine",
    "gotos.pas": "leads out of its routine",
    "recursion.mad": "SAVE RETURN",
}
SQUARES = """\
C     SQUARES AND THEIR SUM
      DIMENSION A(4)
      READ (5,1) N
    1 FORMAT (I3)
C     EACH IN TURN
      DO 10 I=1,N
      A(I)=I**2
   10 SUM=SUM+A(I)*1.5
      WRITE (6,2) SUM
    2 FORMAT (F8.1)
      END
"""


def deck(text, name="deck.f"):
    return fanfold.Deck.from_text(text, name)


@pytest.mark.parametrize("path", DECKS, ids=lambda path: path.name)
def test_a_test_deck_prints_the_same_or_falls_back_with_its_reason(agrees, path):
    if path.name in FALL_BACK:
        result = fanfold.transpile(path)
        (note,) = (each for each in result.diagnostics if "--style machine" in each.message)
        assert FALL_BACK[path.name] in note.message
        assert note.position
        assert "import Module" in result.text
    else:
        typed = path.with_suffix(".in")
        agrees(path, input=typed.read_text() if typed.exists() else "")


@pytest.mark.parametrize("entry", fanfold.catalogue(), ids=lambda entry: entry.name)
def test_the_whole_catalogue_is_plain_and_its_lines_are_short(entry):
    sources = [entry.folder / entry.ours.file] if entry.ours else []
    for source in [*sources, *([listing(entry.name)] if entry.listing else [])]:
        routines = fanfold.transpile(source).text.partition("# What follows connects")[0]
        assert "import Port" in routines
        code = [line for line in routines.splitlines() if not line.lstrip().startswith("#")]
        assert [line for line in code if len(line) > 120] == []


@pytest.mark.parametrize("arithmetic", ["period", "ieee"])
@pytest.mark.parametrize("name", ["furnace", "galvanic", "interface", "lattice"])
def test_a_short_original_prints_the_same(agrees, name, arithmetic):
    agrees(listing(name), arithmetic=arithmetic)


def test_the_text_has_the_authors_names_loops_and_remarks():
    text = fanfold.transpile(deck(SQUARES)).text
    assert text[text.index("@njit") : text.index("\n\n\n# What follows")] == (
        "@njit\n"
        "def main():\n"
        '    """SQUARES AND THEIR SUM"""\n'
        "    sum = real(0.0)\n"
        "    n = read(5, FORMAT_1, int32)\n"
        "    # EACH IN TURN\n"
        "    for i in do(1, n):\n"
        "        a[i - 1] = real(int32(i**2))\n"
        "        sum = sum + a[i - 1] * 1.5\n"
        "    write(6, FORMAT_2, sum)"
    )


def test_the_text_is_what_runs_and_can_be_run_again(imported):
    program = imported(fanfold.transpile(deck(SQUARES)).text.replace("* 1.5", "* 2.0")).program
    assert [program.run(input="  3\n").output for _ in range(2)] == ["   28.0\n"] * 2
    with pytest.raises(fanfold.UsageError, match="the text has been changed"):
        program.run(input="  3\n", max_steps=100)


def test_a_budget_of_steps_runs_the_deck(imported):
    program = imported(fanfold.transpile(deck(SQUARES)).text).program
    (error, *_) = program.run(input="  4\n", max_steps=2).diagnostics
    assert "--max-steps" in error.message


def test_a_module_of_another_release_runs_from_its_cards(imported):
    text = fanfold.transpile(deck(SQUARES)).text
    module = imported(text)
    module.program._current = False
    result = module.program.run(input="  3\n")
    assert result.output == "   21.0\n"
    assert "translated afresh" in result.diagnostics[0].message


@pytest.mark.parametrize("name", ["squares.py", "select.py"])
def test_a_short_script_does_not_load_numba(tmp_path, name):
    (tmp_path / name).write_text(fanfold.transpile(deck(SQUARES)).text)
    command = [sys.executable, "-X", "importtime", tmp_path / name]
    done = subprocess.run(command, input="  3\n", capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "   21.0\n")
    assert not re.search(r"\| +(numba|numpy)$", done.stderr, re.MULTILINE)


@pytest.mark.parametrize(
    ("source", "card", "complaint"),
    [
        (deck(mad("PRINT COMMENT $ KEPT$", "X = SQRT.(-1.)"), "a.mad"), 3, "square root"),
        (deck("begin writeln('KEPT');\nwriteln(1 div 0) end.", "a.pas"), 2, "(?i)zero"),
        (
            deck(
                "      DIMENSION A(1)\n      PRINT 1\n    1 FORMAT(5H KEPT)\n"
                "      DO 2 I=1,2\n    2 A(I)=1.\n      END\n"
            ),
            5,
            "stray subscript.*--style machine",
        ),
    ],
)
def test_a_fault_keeps_the_printout_and_names_its_card(imported, source, card, complaint):
    result = imported(fanfold.transpile(source).text).program.run()
    (error,) = (each for each in result.diagnostics if each.severity == "error")
    assert (result.output.split()[0], error.position.card.number) == ("KEPT", card)
    assert re.search(complaint, error.message)


LONG = """\
type link = ^cell; cell = record n: integer; next: link end;
var top, p: link; seen: set of 1..90; t: array[0..9] of integer; i, k, turns: integer;
function depth(p: link): integer;
begin if p = nil then depth := 0 else depth := depth(p^.next) + 1 end;
begin
  read(turns); writeln('before', turns:3); top := nil;
  for i := 1 to 3 do begin new(p); p^.n := i; p^.next := top; top := p end;
  for k := 1 to turns do for i := 1 to 30000 do t[i mod 10] := t[i mod 10] * 3 + k;
  seen := [3, 70..72]; read(k);
  writeln('after', t[7], depth(top), k in seen);
  t[k] := 0
end."""


def test_a_long_run_goes_on_in_machine_code_and_repeats_nothing(imported, monkeypatch):
    monkeypatch.setattr(running, "SECONDS_BEFORE_COMPILING", 0.05)
    cells = [0] * 10
    for k in range(1, 21):
        for i in range(1, 30001):
            cells[i % 10] = (cells[i % 10] * 3 + k + 32768) % 65536 - 32768
    program, compiled = imported(fanfold.transpile(deck(LONG, "a.pas")).text).program, []
    with warnings.catch_warnings(action="error"):
        result = program.run(input="20\n71\n", on_compile=compiled.append)
    assert compiled == ["main"]
    assert result.output.split() == ["before", "20", "after", str(cells[7]), "3", "TRUE"]
    (error,) = result.diagnostics
    assert (error.position.card.number, "71" in error.message) == (11, True)


PASCAL_ROLES = {
    "type": "type {0} = (p, q); var v: {0}; a: array [1..2] of {0};"
    " begin v := q; a[1] := v; writeln(ord(a[1]) div 1) end.",
    "record": "type {0} = record {0}: 0..9 end; var v: ^{0}; begin new(v); v^.{0} := 3;"
    " writeln(v^.{0} / 2) end.",
    "array": "var {0}: array [1..2] of 0..9; i: 1..2; begin for i := 1 to 2 do {0}[i] := i;"
    " writeln({0}[2] mod 3, 1 in [{0}[1]]) end.",
    "routine": "function {0}(x: char): char; begin {0} := succ(x) end;"
    " begin writeln({0}('a')) end.",
}


@pytest.mark.parametrize("role", PASCAL_ROLES)
@pytest.mark.parametrize("name", ["pass", "range", "njit", "main", "system", "int32", "at", "none"])
def test_an_authors_name_may_be_one_of_pythons_or_of_the_module(agrees, role, name):
    agrees(deck(PASCAL_ROLES[role].format(name), "names.pas"))
