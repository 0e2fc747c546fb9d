"""A fault names the calls that led to it. `run_everywhere` holds the engines to the same notes."""

import runpy

import fanfold
from tests.fortran import deck_text as fortran
from tests.mad import decks as mad
from tests.pascal import decks as pascal


def calls(result):
    assert result.status == fanfold.Status.FAULT
    notes = [each for each in result.diagnostics if each.severity == "note"]
    return [(each.message, each.position and each.position.card.number) for each in notes]


THROUGH_A_DUMMY = (
    "EXTERNAL BAD; CALL RELAY(BAD); END; SUBROUTINE RELAY(S); CALL S(10000000); END;"
    "SUBROUTINE BAD(K); REAL A(2); AT(I)=A(I); X=AT(K); END"
)


def test_fortran_through_a_dummy_and_a_statement_function():
    assert calls(fortran.run(THROUGH_A_DUMMY)) == [
        ("AT was called from here", 10),
        ("BAD was called from here", 5),
        ("RELAY was called from here", 2),
    ]


def test_a_fault_after_the_calls_have_returned_names_none():
    assert (
        calls(fortran.run("REAL A(2); CALL S(K); A(K)=1; END; SUBROUTINE S(K); K=1E7; END")) == []
    )


def test_mad_functions():
    result = mad.run("""
        INTERNAL FUNCTION INNER.(Y) = SQRT.(Y)
        INTERNAL FUNCTION OUTER.(Z) = INNER.(Z - 2.)
        A = OUTER.(3.)
        A = OUTER.(1.)""")
    assert calls(result) == [("INNER was called from here", 2), ("OUTER was called from here", 4)]


DOWN = """var done: integer;
function down(n: integer): integer;
begin
  if n = 0 then down := 1 div n
  else down := down(n - 1) + 1;
  done := done + 1
end;
begin
  done := 0;
  writeln(down(40))
end."""


def test_compiled_code_leaves_the_calls_and_variables_as_they_were_at_the_fault():
    result = pascal.run(DOWN, native=True)
    expected = [("down was called from here, 40 calls deep", 5), ("down was called from here", 10)]
    assert calls(result) == expected
    assert fanfold.run(pascal.deck(DOWN), engine="numba").variables["done"] == 0


def test_only_the_ends_of_a_long_chain_are_named():
    program = """procedure b(n: integer); forward;
    procedure a(n: integer);
    begin writeln(1 div n); b(n - 1) end;
    procedure b;
    begin a(n) end;
    begin a(50) end."""
    found = calls(pascal.run(program))
    assert [card for _, card in found] == [5, 3, 5, 3, 5, 3, 5, 3, None, 3, 6]
    assert found[8][0] == "91 more calls lie between these"


def test_no_call_is_guessed_when_routines_share_the_card():
    program = "procedure p(n: integer); begin write(1 div n) end; begin p(1); p(0) end."
    assert calls(pascal.run(program)) == []


def test_a_transpiled_module_names_them_too(tmp_path):
    (tmp_path / "down.py").write_text(fanfold.transpile(pascal.deck(DOWN), style="machine").text)
    result = runpy.run_path(str(tmp_path / "down.py"))["program"].run()
    assert [card for _, card in calls(result)] == [5, 10]
