"""Generated programs, full of jumps, calls and aliases, print in plain Python as interpreted."""

import random

import pytest

import fanfold

SEEDS = range(25)


def punched(lines, continuation):
    """What passes column 72 goes on a further card."""
    rests = ((line[:72], continuation + line[72:]) for line in lines)
    return "\n".join(card for pair in rests for card in pair if card != continuation)


def fortran(seed):
    """Every jump spends fuel, and leaves when there is none, so that the program ends."""
    pick = random.Random(seed)
    count = pick.randint(8, 22)

    def whole():
        name = pick.choice(["I", "J", "K", "L(MOD(IABS(I),4)+1)", "L(2)", "M"])
        return pick.choice([name, name, str(pick.randint(1, 9))])

    def value():
        a, b = whole(), whole()
        return pick.choice([f"{a}+{b}", f"{a}*{b}-3", f"{a}/2", f"{a}+NEXT({b})", f"IFIX(X)-{a}"])

    def action():
        place = pick.choice(["I", "J", "K", "M", "L(MOD(IABS(J),4)+1)"])
        return pick.choice(
            [
                f"{place}=MOD({value()},50)",
                f"X=X/3.+{whole()}",
                f"CALL SWAP({place},{pick.choice(['I', 'M', 'L(1)', 'L(MOD(IABS(I),4)+1)'])})",
                "PRINT 900,I,J,K,M,L,X",
            ]
        )

    def label():
        return str(10 * pick.randint(1, count))

    cards = ["COMMON /C/ M,FUEL", "INTEGER FUEL,L(4)", "DATA L/1,2,3,4/,I,J,K/1,2,3/", "FUEL=60"]
    lines = ["      " + card for card in cards]
    for number in range(10, 10 * count + 1, 10):
        jump = pick.choice(
            [
                f"IF ({value()}-{whole()}) {label()},{label()},{label()}",
                f"IF ({whole()}.GT.{whole()}.OR.NEXT(K).EQ.2) GO TO {label()}",
                f"GO TO ({label()},{label()}),J",
                *[None] * 3,
            ]
        )
        lines.append(f"{number:5} {action()}")
        if pick.random() < 0.3:
            counter = pick.choice(["N", "N", "K"])
            lines += [f"      DO {number + 1} {counter}=1,{pick.choice(['3', 'NOW'])}"]
            lines.insert(-1, "      NOW=MOD(IABS(J),4)")
            lines += [f"      X=X+{counter}", f"      IF (X.GT.9.) GO TO {number + 2}"]
            lines += [f"{number + 1:5} I=MOD(I+{counter},9)", f"{number + 2:5} J={counter}"]
        if jump:
            lines += ["      FUEL=FUEL-1", "      IF (FUEL.LT.0) GO TO 800", f"      {jump}"]
    return (
        punched(lines, "     1")
        + """
  800 PRINT 900,I,J,K,M,L,X
  900 FORMAT(8I5,F12.5)
      END
      SUBROUTINE SWAP(IA,IB)
      COMMON /C/ M
      IT=IA+M
      IA=IB
      M=MOD(M+1,7)
      IB=MOD(IT,40)
      END
      FUNCTION NEXT(IA)
      COMMON /C/ M
      IF (IA.GT.M) LAST=IA
      M=MOD(M+2,5)
      NEXT=MOD(LAST+IA,6)
      END
"""
    )


def pascal(seed):
    pick = random.Random(seed)

    def statements(names, calls, depth):
        def term():
            return pick.choice([*names, str(pick.randint(0, 200))])

        def value():
            return pick.choice(
                [
                    f"{term()} + {term()}",
                    f"{term()} * {term()}",
                    f"bump({pick.choice(names)}) - {term()}",
                ]
            )

        def inner():
            return f"begin {statements(names, calls, depth - 1)} end"

        def one():
            simple = [
                lambda: f"{pick.choice(names)} := {value()}",
                lambda: f"{pick.choice(calls)}({pick.choice(names)}, {pick.choice(names)})",
                lambda: f"writeln({term()}, {value()})",
                lambda: f"s := s + [abs({term()} mod 60) + 5] - [abs({term()} mod 9)]",
            ]
            compound = [
                lambda: (
                    f"if ({value()} > {term()}) and (bump(g) <> 3) then {inner()} else {inner()}"
                ),
                lambda: f"if abs({term()} mod 70) in s then {inner()}",
                lambda: f"for n{depth} := 1 to {term()} mod 4 do {inner()}; g := g + n{depth}",
                lambda: f"case abs({term()} mod 3) of 0, 2: {inner()}; 1: {inner()} end",
            ]
            return pick.choice(simple + compound * (depth > 0))()

        return ";\n".join(one() for _ in range(pick.randint(1, 3)))

    shared = ["g", "h", "t[1]", "t[abs(g mod 3) + 1]", "r.x", "p^.x"]
    return f"""
type cell = record x: integer end;
var g, h, n1, n2: integer; t: array[1..3] of integer; r: cell; p: ^cell; s: set of 5..68;
function bump(var v: integer): integer; begin v := v + 1; bump := v mod 5 end;
procedure swap(var a, b: integer); var c: integer; begin c := a; a := b + g; b := c end;
procedure outer(var a: integer; b: integer);
  var c, n1: integer;
  procedure inner(var d, e: integer);
  begin {statements(["a", "b", "c", "d", "e", "h"], ["swap"], 0)} end;
begin c := 1; {statements([*shared, "a", "b", "c"], ["swap", "inner"], 1)} end;
begin new(p); {statements(shared, ["swap", "outer"], 2)};
  outer(h, g); writeln(g, h, t[1], t[2], r.x, p^.x)
end."""


def mad(seed):
    pick = random.Random(seed)

    def term():
        return pick.choice(["I", "J", "K", "V(.ABS.(I-I/3*3))", str(pick.randint(0, 5))])

    def value():
        a, b = term(), term()
        return pick.choice([f"{a}-{b}", f"-{a}*{b}/7", f"{a}-BUMP.({b})", f"{a}+{b}/2"])

    cards = ["NORMAL MODE IS INTEGER", "DIMENSION V(3)", "VECTOR VALUES F = $7I12*$"]
    cards += [
        "INTERNAL FUNCTION (A)",
        "ENTRY TO BUMP.",
        "K = (K+1)/2",
        "FUNCTION RETURN A-K",
        "END OF FUNCTION",
    ]
    lines = [" " * 11 + card for card in cards]
    for number in range(pick.randint(4, 12)):
        statement = f"{pick.choice(['I', 'J', 'K', 'V(1)', 'V(2)'])} = {value()}"
        if pick.random() < 0.3:
            lines.append(f"{'':11}THROUGH L{number}, FOR N = {pick.randint(-2, 1)}, 1, N .G. 1")
            statement += "+N"
        elif pick.random() < 0.4:
            statement = f"WHENEVER {value()} .G. {term()}, {statement}"
        lines += [f"L{number:<10}{statement}", f"{'':11}PRINT FORMAT F, I, J, K, N, V(0)...V(2)"]
    return punched([*lines, " " * 11 + "END OF PROGRAM", ""], " " * 10 + "1")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("write", "name"), [(fortran, "a.f"), (pascal, "a.pas"), (mad, "a.mad")])
def test_plain_python_prints_what_the_interpreter_prints(agrees, write, name, seed):
    deck = fanfold.Deck.from_text(write(seed), name)
    agrees(deck, arithmetic=("period", "ieee")[seed % 2])
