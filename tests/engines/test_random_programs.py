"""Seeded programs of array loops leave the same words, messages and calls on every tier.

Their arrays overlap, their subscripts stray and their numbers overflow, so that a kernel must often
decline or give up.
"""

import random

import pytest

import fanfold
from runtime.lanes import hexadecimal
from runtime.s360.floating import fmul
from tests.engines.decks import mad
from tests.engines.tiers import at_once
from transpile.direct import kernels


class Loops:
    """Assignments in the syntax that the three languages share, but for brackets and `:=`."""

    def __init__(self, seed, brackets="()", assign="="):
        self.pick, self.brackets, self.assign = random.Random(seed), brackets, assign

    def element(self):
        pick, (opening, closing) = self.pick, self.brackets
        if pick.random() < 0.2:
            subscripts = pick.choice(["I,K", "K,I", "I,K+1", "K+1,I", "I+1,K"])
            return f"G{opening}{subscripts}{closing}"
        usual = ["I", "I", "I", "I", "I+1", "I+K", "I+20", "2*I", "60-I", "K"]
        return f"{pick.choice('AABBC')}{opening}{pick.choice(usual)}{closing}"

    def value(self, depth):
        pick = self.pick
        if not depth or pick.random() < 0.2:
            return self.element() if pick.random() < 0.8 else pick.choice(["T", "X", "0.75", "3.0"])
        return f"({self.value(depth - 1)}{pick.choice('++--**/')}{self.value(depth - 1)})"

    def body(self):
        if self.pick.random() < 0.25:
            total, term = (
                self.pick.choice(["X", f"B{self.brackets[0]}K{self.brackets[1]}"]),
                self.value(1),
            )
            return [
                f"{total} {self.assign} {self.pick.choice([f'{total}-{term}', f'{term}*{total}'])}"
            ]
        targets = [self.element() for _ in range(self.pick.choice([1, 1, 2]))]
        targets = ["T", *targets] if self.pick.random() < 0.3 else targets
        return [f"{target} {self.assign} {self.value(2)}" for target in targets]

    def last(self):
        return self.pick.choice([3, 9, 17, 18, 33, 38])


def fortran(seed):
    loops, kind = Loops(seed), f"IMPLICIT REAL*{8 if seed % 2 else 4} (A-H, T, X)"
    shift, stray = loops.pick.choice([1, 2, 9, 20]), loops.pick.choice([38, 38, 9_000_000])
    cards = [
        kind, "DIMENSION A(99), B(99), C(99), G(40,40)", f"EQUIVALENCE (A({shift}), C(1))",
        "DO 1 I = 1, 99", "A(I) = MOD(I*I, 17) - 7.5", "1 B(I) = 1./I",
        "DO 2 I = 1, 40", "DO 2 J = 1, 40", "2 G(I,J) = I - J/3.1",
        "B(29) = 1.E37", "CALL S(A, B, C, G, 40)", "CALL S(B, A, B(2), G, 40)",
        f"DO 3 I = 1, {stray}", "3 G(I,1) = B(1)*3.", "END",
        "SUBROUTINE S(A, B, C, G, N)", kind, "DIMENSION A(99), B(99), C(99), G(N,N)",
        "K = 3", "T = 2.", "X = -1.5",
    ]  # fmt: skip
    for label in range(1, 4):
        cards += [f"DO {label} I = 1, {loops.last()}, {loops.pick.choice([1, 1, 2])}"]
        cards += [*loops.body(), f"{label} CONTINUE"]
    lines = (card if card[0].isdigit() else "  " + card for card in [*cards, "END"])
    return "".join(f"{line[0]:6}{line[2:]}\n" for line in lines), "deck.f"


def mad_deck(seed):
    loops = Loops(seed)
    statements = [
        "INTEGER I, K", "DIMENSION A(99), B(99), C(99), G(1600, D)", "VECTOR VALUES D = 2, 1, 40",
        "THROUGH F, FOR I = 0, 1, I .G. 99", "A(I) = I*I/7. - 40.5", "C(I) = 3.1 - I",
        "F:B(I) = 1./(I + 1)", "THROUGH H, FOR I = 0, 1, I .G. 1600", "H:G(I) = I/9. - 70.3",
        "B(29) = 1.E30", "K = 3", "T = 2.", "X = -1.5",
    ]  # fmt: skip
    for label in "LMN":
        ways = [f"1, 1, I .G. {loops.last()}", f"{loops.last()}, -1, I .L. 1"]
        statements += [f"THROUGH {label}, FOR I = {loops.pick.choice(ways)}"]
        statements += [*loops.body(), f"{label}:CONTINUE"]
    return mad(*statements), "deck.mad"


def pascal(seed):
    loops, statements = Loops(seed, "[]", ":="), []
    for _ in range(3):
        way = loops.pick.choice([f"1 to {loops.last()}", f"{loops.last()} downto 1"])
        statements.append(f"for I := {way} do begin\n" + ";\n".join(loops.body()) + "\nend")
    text = f"""program loops(output);
        type row = array [1..70] of real;
        var P, Q: row; G: array [1..40, 1..40] of real; J, K: integer; X: real;
        procedure S(var A, B, C: row; depth: integer);
        var I: integer; T: real;
        begin T := 2; {"; ".join(statements)}; if depth > 0 then S(B, A, C, depth - 1) end;
        begin
          for J := 1 to 70 do begin P[J] := J * J / 7 - 40.5; Q[J] := 1 / J end;
          for J := 1 to 40 do for K := 1 to 40 do G[J, K] := J - K / 3.1;
          K := 3; X := -1.5; S(P, Q, P, 1)
        end.
    """
    return text, "deck.pas"


@pytest.fixture(autouse=True)
def _staying_in_python(monkeypatch):
    monkeypatch.setattr("transpile.driver._LOOK_IN_CACHE_AFTER", 1e9)


def left_by(deck, **options):
    result = fanfold.run(deck, **options)
    assert result.status in (fanfold.Status.DONE, fanfold.Status.FAULT), result.diagnostics
    return result.output, result.diagnostics, bytes(result.variables._memory.storage)


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("write", [fortran, mad_deck, pascal])
def test_each_tier_leaves_what_python_leaves(write, seed, monkeypatch):
    deck = fanfold.Deck.from_text(*write(seed))
    options = {"arithmetic": "ieee" if seed % 3 == 2 else "period"}
    limits = [None, random.Random(seed).randrange(1720, 1900)]
    expected = [left_by(deck, max_steps=limit, **options) for limit in limits]
    written, write_kernel = [], kernels._KernelWriter.write
    monkeypatch.setattr(kernels._KernelWriter, "write", lambda k: written.append(write_kernel(k)))
    for tier in ("quick", "hot"):
        with at_once(tier):
            assert [left_by(deck, max_steps=limit, **options) for limit in limits] == expected, tier
    assert written


LOOP = """\
      DIMENSION A(60), B(60), C(60)
      EQUIVALENCE (A(4), C(1))
      DO 1 I = 1, 60
      A(I) = {}
    1 B(I) = 2.
      K = 1
      DO 2 I = 1, 40
    2 {}
      END
"""


@pytest.mark.parametrize(
    ("statement", "is_in_vectors"),
    [
        ("A(I) = A(I)*B(I)", True),
        ("A(I) = C(I)*B(K)", True),
        ("A(I+K+15) = A(I)*B(I)", True),
        ("S = S + A(I)*B(61-I)", True),
        ("C(I) = A(I)*B(I)", False),
        ("A(I+K+14) = A(I)*B(I)", False),
        ("B(I) = A(I)*B(K+8)", False),
    ],
)
def test_vectors_make_the_turns_only_if_those_are_independent(
    statement, is_in_vectors, monkeypatch
):
    """A recipe that is wrong on purpose shows whether it was used."""
    deck = fanfold.Deck.from_text(LOOP.format("I", statement), "deck.f")
    monkeypatch.setitem(hexadecimal.RECIPES, fmul, lambda a, _: (a, None))
    with at_once("hot"):
        spoiled = left_by(deck)
    assert (spoiled != left_by(deck)) == is_in_vectors


@pytest.mark.parametrize("statement", ["S = S + A(I)*B(I)", "B(I) = A(I)*7."])
@pytest.mark.parametrize("dialect", ["44ps", "g"])
def test_an_overflow_in_the_middle_of_a_vector_is_the_loops_own(statement, dialect):
    deck = fanfold.Deck.from_text(LOOP.format("I*5.E73", statement), "deck.f")
    with at_once("hot"):
        left = left_by(deck, dialect=dialect)
    assert left == left_by(deck, dialect=dialect)
    assert "overflow" in repr(left[:2]).lower()
