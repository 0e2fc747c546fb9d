"""What the raised IR keeps of a program, and that its verifier finds each kind of fault."""

import re

import pytest

import fanfold
from fanfold.jobs.compiling import compile_deck
from ir.raised import nodes, types
from ir.raised.printer import format_program
from ir.raised.verifier import verify
from ir.raised.walking import walk
from tests.fortran.deck_text import punch, run
from tests.support import ROOT


def raised(statements):
    return compile_deck(punch(statements), "fortran")[1].raised


def test_the_manual_shows_what_the_printer_writes():
    example = re.search(r"```\n(.*?)```", (ROOT / "docs" / "ir.md").read_text("utf-8"), re.S)[1]
    lines = example.splitlines()
    deck = fanfold.Deck.from_text("\n".join(["      END", *(n[:41] for n in lines)]), "deck.f")
    text = format_program(compile_deck(deck)[1].raised)
    assert text.endswith("".join(line[41:] + "\n" for line in lines))


def test_comments_go_to_the_routine_or_the_statement_that_they_precede():
    program = raised(
        "|C FIRST; X=1; |C SECOND; Y=2; END; SUBROUTINE S(A); |C THIRD; REAL A; |C LAST; A=1; END"
    )
    main, subroutine = program.routines
    assert (main.comments, subroutine.comments) == ((" FIRST",), (" THIRD",))
    assigned = [n for each in program.routines for n in each.body if isinstance(n, nodes.Assign)]
    assert [each.at.comments for each in assigned] == [(), (" SECOND",), (" LAST",)]


def test_a_list_is_one_statement_with_its_loops():
    body = raised("REAL A(3); READ(5,1,END=2) N,(A(I),I=1,N); 1 FORMAT(I1); 2 END").routines[0].body
    (transfer,) = [each for each in body if isinstance(each, nodes.Transfer)]
    count, loop = transfer.items
    assert count.subject is loop.last
    assert loop.body[0].subject.subscripts == (loop.variable,)
    assert [label.name for _, label in transfer.exits] == ["L2"]


def test_a_sum_of_thousands_of_terms_is_walked_printed_and_run():
    deck = "F(K)=K; I=1; J=F(1)" + "+I" * 5000 + "+F(2); PRINT 1,J; 1 FORMAT(I6); END"
    program = raised(deck)
    assert sum(isinstance(each, nodes.Operation) for each in walk(program.routines[0].body)) > 5000
    assert format_program(program).count("+") == 5001
    assert run(deck).output.split() == ["5003"]


BUMP = "FUNCTION K(M); COMMON N; N=N+10; K=M; END"


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("J=N*2+K(1)", 7),
        ("J=N+K(1)", 14),
        ("J=K(1)*100+K(2)", 102),
        ("J=0; DO 5 I=1,K(2); 5 J=J+K(5)", 10),
        ("J=0; IF(N.LT.0.AND.K(1).GT.0) J=1; J=J+N", 13),
    ],
)
def test_a_call_comes_where_the_compiler_made_it(statements, expected):
    deck = f"COMMON N; N=3; {statements}; PRINT 1,J; 1 FORMAT(I6); END; {BUMP}"
    assert run(deck).output.split() == [str(expected)]


def test_a_function_value_is_passed_in_storage_of_its_own():
    deck = (
        "CALL S(F(1.)); END; FUNCTION F(X); F=X; END;"
        "SUBROUTINE S(/A/); B=F(2.); PRINT 1,A,B; 1 FORMAT(2F4.0); END"
    )
    assert run(deck).output.split() == ["1.", "2."]


def _first(program, kind):
    return next(n for n in walk(program.routines[0].body) if isinstance(n, kind))


def _drop(program, kind):
    program.routines[0].body.remove(_first(program, kind))


def _set(program, kind, **fields):
    for name, value in fields.items():
        setattr(_first(program, kind), name, value)


TRUTH = nodes.Constant(types.Boolean("truth", 4, None), 1)
WORD = nodes.Constant(types.Scalar("word", 4, None), 1)


@pytest.mark.parametrize(
    ("spoil", "problem"),
    [
        (lambda p: _drop(p, nodes.Mark), "not marked"),
        (lambda p: p.routines[0].body.insert(1, _first(p, nodes.Mark)), "marked twice"),
        (lambda p: _drop(p, nodes.Stop), "runs off the end"),
        (lambda p: _drop(p, nodes.Enter), "entered in one place"),
        (lambda p: _set(p, nodes.Assign, value=TRUTH), "truth is assigned to REAL*4"),
        (lambda p: _set(p, nodes.Element, subscripts=()), "one subscript for each"),
        (lambda p: _set(p, nodes.Branch, condition=WORD), "a condition is word"),
        (lambda p: _set(p, nodes.Operation, operands=(WORD, TRUTH)), "word meets truth"),
        (lambda p: _set(p, nodes.Service, name="absent"), "no service absent"),
        (lambda p: _set(p, nodes.Assign, value=p.routines[1].variables[0]), "a variable of S"),
    ],
)
def test_the_verifier_finds_it(spoil, problem):
    program = raised(
        "REAL A(2); 1 A(1)=X; IF(X.GT.1.) GO TO 1; REWIND 1; END; SUBROUTINE S(Y); Y=1; END"
    )
    assert verify(program) == []
    spoil(program)
    (found,) = verify(program)
    assert problem in found
