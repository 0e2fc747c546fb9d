"""Run-time errors: OMSI's words, the card, and what was printed before."""

import pytest

import fanfold
from tests.pascal.decks import deck, fault, output, run

HEAD = """type p = ^node; node = record next: p; load: array[1..40] of real end;
var i, zero: integer; x: real; a: array[1..3] of char; s: set of 0..9; f: text; q: p;
  g: file of real; large: set of 0..200;
procedure endless(n: integer); begin endless(n + 1) end;
begin i := 100; zero := 0; x := 1E30; write('before');
"""


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("a[i] := 'x'", "ARRAY BOUNDS ERROR: subscript 100 is outside 1..3"),
        ("write(a[-i])", "ARRAY BOUNDS ERROR: subscript -100 is outside 1..3"),
        ("unpack(a, a, 2)", "ARRAY BOUNDS ERROR: subscript 4"),
        ("i := i div zero", "DEVIDE BY ZERO"),
        ("i := 1 mod 0", "DEVIDE BY ZERO"),
        ("i := trunc(x)", "INTEGER ERROR"),
        ("i := round(32767.5)", "INTEGER ERROR"),
        ("x := ln(zero)", "LOG OF NEGATIVE"),
        ("x := sqrt(-x)", "SQRT OF NEGATIVE"),
        ("x := exp(i)", "EXP OVERFLOW"),
        ("x := x * x", "FIS error: real overflow"),
        ("x := 1 / x / x", "FIS error: real underflow"),
        ("x := x / zero", "FIS error: real division by zero"),
        ("s := s + [1, i]", "BAD SET EXPRESSION: member 100"),
        ("large := large + [3 * i]", "BAD SET EXPRESSION: member 300"),
        ("read(i)", "END OF FILE ON DEVICE"),
        ("rewrite(g); reset(g); read(g, x)", "END OF FILE ON DEVICE"),
        ("reset(f)", "No room on device or file not found"),
        ("reset(f, 'LP:')", "No room on device or file not found"),
        ("writeln(f)", "the file cannot be written"),
        ("rewrite(f); readln(f)", "the file cannot be read"),
        ("while true do new(q)", "NOT ENOUGH AVAILABLE MEMORY: the heap is full"),
    ],
)
def test_a_fault_names_its_card(statement, message):
    result = run(f"{HEAD}{statement}\nend.")
    error = result.diagnostics[-1]
    assert (result.status, result.output) == (fanfold.Status.FAULT, "before")
    assert error.message.startswith(message)
    assert error.position.card.number == 6


def test_endless_recursion_ends():
    error = fault(HEAD + "endless(0) end.", native=True)
    assert error.message.startswith("NOT ENOUGH AVAILABLE MEMORY: the stack is full")


def test_what_omsi_did_not_check_goes_on():
    program = """var p: ^integer; small: 1..5; unset: array[1..2] of real; s: set of 0..9;
      i: integer;
    begin p := nil; i := p^; dispose(p); small := 9; i := 900;
    writeln(small:2, unset[1]:4:1, i in s - [i]) end."""
    assert output(program) == " 9 0.0 FALSE\n"


def test_deep_recursion_and_large_variables_have_room():
    program = """var big: array[1..300, 1..300] of real; p: ^integer; i: integer;
    function depth(n: integer): integer;
    begin if n = 0 then depth := 0 else depth := depth(n - 1) + 1 end;
    begin big[300, 300] := 2; for i := 1 to 20000 do new(p);
    writeln(depth(20000):6, big[300, 300]:4:1) end."""
    assert output(program) == " 20000 2.0\n"


def test_a_strict_run_tells_of_unset_variables_and_unchecked_subscripts():
    program = """var r: record a: array[1..2] of integer; b: integer end; i: integer;
    begin i := r.b + 3;
    {$A-} r.a[i] := 1 end."""
    result = fanfold.run(deck(program), strict=True)
    assert [(each.position.card.number, each.message) for each in result.diagnostics] == [
        (2, "b is used before it has been given a value"),
        (3, "a subscript of a reaches outside the array"),
    ]


def test_a_variable_is_watched_in_each_activation(capsys):
    program = """var v: array[5..6] of real;
    procedure p(n: integer); var c: char;
    begin c := chr(64 + n); v[n + 4] := n; if n > 1 then p(n - 1) end;
    begin p(2) end."""
    fanfold.run(deck(program), watch=["c", "v"])
    shown = [line.strip() for line in capsys.readouterr().err.splitlines() if " = " in line]
    assert shown[:2] == ["c = 'B'", "v[6] = 2.000000E+00"]
    assert "c = 'A'" in shown


def test_a_strict_run_sees_unset_sets_and_results():
    program = """var small, sound: set of 1..5; large, other: set of char;
    function f(n: integer): integer; begin if n > 0 then f := n end;
    begin sound := []; sound := sound + [1];
      small := small + sound;
      large := large + ['a'];
      if 'a' in other then;
      writeln(f(0))
    end."""
    found = fanfold.run(deck(program), strict=True).diagnostics
    assert [each.message.split()[0] for each in found] == ["small", "large", "other", "f"]


def test_a_strict_run_does_not_count_what_an_earlier_use_left():
    program = """var p: ^integer; i: integer;
    procedure fixed(first: boolean); var a: integer; begin if first then a := 1 else i := a end;
    procedure stacked(n: integer); var b: integer;
    begin if n = 1 then b := 1; if n = 0 then i := b; if n > 1 then stacked(n - 1) end;
    function f(n: integer): integer; begin if n > 0 then f := n end;
    begin fixed(true); stacked(1); i := f(1); new(p); p^ := 1; i := p^; dispose(p);
      fixed(false); stacked(0); i := f(0);
      new(p); i := p^
    end."""
    found = fanfold.run(deck(program), strict=True).diagnostics
    assert [each.position.card.number for each in found] == [2, 4, 7, 8]
