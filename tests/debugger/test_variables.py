"""Variables in the terms of their language: in a result, in a watch, and in a snapshot."""

import io
import pickle

import pytest

import fanfold
from fanfold.jobs.compiling import compile_deck
from fanfold.jobs.execution import Execution, Setup
from interp.evaluator import Evaluator
from interp.inspection import MOST_FRAMES, MOST_NODES, MOST_PARTS, UNSET, Inspector
from interp.interpreter import Interpreter
from interp.stepping import Stepper
from interp.strict import TrackedMemory
from tests.fortran import deck_text as fortran
from tests.mad import decks as mad
from tests.pascal import decks as pascal

FORTRAN = fortran.punch(
    "COMPLEX Z; LOGICAL L; INTEGER*2 H; DIMENSION A(2,3),V(4); COMMON /BOOK/ N;"
    "Z=(1.,-2.5); L=.TRUE.; H=-7; N=2; CALL FILL(A,N,V(2)); END;"
    "SUBROUTINE FILL(B,M,W); DIMENSION B(M,3),W(1); B(1,3)=7.; W(3)=.5; KEPT=9; END"
)
MAD = mad.deck("""
    DIMENSION T(6,D), V(2)
    VECTOR VALUES D = 2,1,3
    INTEGER K
    K = -4
    T(2,1) = 1.5
    V(0) = 2.""")
PASCAL = pascal.deck("""type colour = (red, green, blue); link = ^node;
  node = record key: integer; next: link end;
var tint: colour; seen: set of colour; digits: set of char; list: link;
  grid: array [colour, 'a'..'b'] of integer; name: packed array [1..4] of char;
  shape: record case round: boolean of true: (radius: real); false: (side: integer) end;
begin
  tint := blue; seen := [red, blue]; digits := ['0'..'9']; name := 'it''s';
  grid[green, 'b'] := 5;
  shape.round := false; shape.side := 3;
  new(list); list^.key := 1; new(list^.next); list^.next^.key := 2;
  list^.next^.next := list
end.""")


@pytest.mark.parametrize("arithmetic", ["period", "ieee"])
@pytest.mark.parametrize("engine", ["auto", "interp"])
def test_a_result_gives_them_to_python(engine, arithmetic):
    def left(deck):
        return fanfold.run(deck, engine=engine, arithmetic=arithmetic).variables

    found = left(FORTRAN)
    assert [found[name] for name in ("z", "L", "H", "N", "FILL.KEPT")] == [1 - 2.5j, True, -7, 2, 9]
    assert found["A"].tolist() == [[0, 0, 7], [0, 0, 0]]
    assert "FILL.B" not in found
    found = left(MAD)
    assert (found["K"], found["V"].tolist()) == (-4, [2, 0, 0])
    assert found["T"].tolist() == [[0, 0, 0], [1.5, 0, 0]]
    found = left(PASCAL)
    assert [found[name] for name in ("tint", "seen", "name")] == ["blue", {"red", "blue"}, "it's"]
    assert found["grid"].tolist() == [[0, 0], [0, 5], [0, 0]]
    assert found["shape"] == {"round": False, "side": 3}
    ring = found["list"]
    assert (ring["key"], ring["next"]["key"]) == (1, 2)
    assert ring["next"]["next"] is ring


def test_a_result_still_pickles():
    result = fanfold.run(PASCAL)
    assert pickle.loads(pickle.dumps(result)) == result


def watched(deck, *names):
    trace = io.StringIO()
    fanfold.run(deck, trace=trace, watch=names)
    return [line.strip() for line in trace.getvalue().splitlines() if line.startswith(" ")]


@pytest.mark.parametrize(
    ("deck", "names", "expected"),
    [
        (FORTRAN, "a b", ["A(1,3) = 7.000000", "B(1,3) = 7.000000"]),
        (FORTRAN, "W Z", ["Z = (1.000000, -2.500000)", "W(3) = 0.5000000"]),
        (MAD, "T V", ["T(2,1) = 1.5", "V(0) = 2"]),
        (PASCAL, "tint seen", ["tint = blue", "seen = [red, blue]"]),
        (PASCAL, "digits name", ["digits = ['0'..'9']", "name = 'it''s'"]),
        (PASCAL, "grid shape", ["grid[green,'b'] = 5", "shape.side = 3"]),
        (PASCAL, "list^.next^", ["list^.next^.key = 2", "list^.next^.next = ^#1"]),
        (FORTRAN, "A(1,3) V(1)", ["A(1,3) = 7.000000"]),
    ],
)
def test_a_watch_names_the_part_that_changed(deck, names, expected):
    assert watched(deck, *names.split()) == expected


def test_any_element_of_a_large_array_is_watched():
    assert watched(fortran.punch("INTEGER K(300,300); K(299,300)=1; END"), "K") == [
        "K(299,300) = 1"
    ]


def stops(deck, motions=(), breakpoints=(), passing=0):
    """A snapshot for each stop. With no breakpoint the first is at the first statement."""
    compiler, compilation = compile_deck(deck)
    program, motions, found = compilation.program, iter(motions), []

    def engine(job):
        def pause(statement):
            found.append(inspector.snapshot(statement.scope, statement.cards[0]))
            return next(motions, "run")

        stepper, inspector = Stepper(pause), Inspector(program.symbols, job)
        stepper.unwinder, stepper.passing = inspector, passing
        stepper.motion, stepper.breakpoints = "run" if breakpoints else "step", set(breakpoints)
        Interpreter(program, Evaluator(job), stepper).run()

    memory = TrackedMemory(program.image.storage_size)
    assert Execution(Setup(), compiler, lambda: program).run(program.image, (), engine, memory).ok
    return found


def by_name(shown):
    return {each.name: each for each in shown}


def test_a_snapshot_has_dummy_arrays_common_and_what_is_not_set():
    before, after = stops(FORTRAN, ["step"], breakpoints=[15])
    assert [(each.routine, each.card) for each in before.frames] == [("FILL", 15), ("MAIN", 10)]
    inner, outer = (by_name(each.variables) for each in after.frames)
    assert [each.name for each in inner["W"].parts] == ["W(1)", "W(2)", "W(3)"]
    assert [each.name for each in inner["W"].parts if each.changed] == ["W(3)"]
    assert (inner["B"].type, inner["B"].is_parameter) == ("2 x 3 of REAL*4", True)
    assert (inner["KEPT"].text, outer["N"].text, outer["N"].block) == (UNSET, "2", "BOOK")


def test_a_snapshot_has_the_heap():
    ((*_, heap, more),) = stops(PASCAL, breakpoints=[11])
    fields = [[(part.name, part.text) for part in node.parts] for node in heap]
    assert fields == [[("#1.key", "1"), ("#1.next", "^#2")], [("#2.key", "2"), ("#2.next", UNSET)]]
    assert not more


RECURSIVE = pascal.deck("""var k: integer;
function fact(n: integer): integer;
begin
  if n < 2 then fact := 1
  else fact := n * fact(n - 1)
end;
begin
  k := fact(3);
  k := k + 1
end.""")


def test_each_activation_has_its_own_variables():
    *_, deepest = stops(RECURSIVE, breakpoints=[4])
    assert [by_name(each.variables)["n"].text for each in deepest.frames[:-1]] == ["1", "2", "3"]


def test_stepping_over_and_out_and_back():
    def path(*arguments, **options):
        return [(len(n.frames), n.frames[0].card) for n in stops(RECURSIVE, *arguments, **options)]

    every = path(["step"] * 99)
    assert max(depth for depth, _ in every) == 4
    assert path(["over"] * 99) == [each for each in every if each[0] == 1]
    into = every.index((2, 4))
    assert path(["step"] * into + ["out"])[-1] == (1, 9)
    assert path(passing=into) == [(2, 4)]


def test_a_snapshot_is_bounded():
    deck = pascal.deck("""type link = ^node; node = record next: link end;
    var list, p: link; big: array [1..9000] of integer;
    procedure grow(n: integer);
    begin new(p); p^.next := list; list := p; if n > 0 then grow(n - 1) else
      p := nil
    end;
    begin list := nil; grow(500) end.""")
    (snapshot,) = stops(deck, breakpoints=[5])
    assert (len(snapshot.frames), snapshot.frames_left_out) == (MOST_FRAMES, 502 - MOST_FRAMES)
    assert (len(snapshot.heap), snapshot.more_heap) == (MOST_NODES, True)
    assert by_name(snapshot.frames[-1].variables)["big"].left_out == 9000 - MOST_PARTS
