"""Each fault draws one diagnostic, on its card; and limits are refused, not run into."""

import pytest

from tests.pascal.decks import diagnostics, output

HEAD = """label 10;
type rec = record total: integer end; colour = (red, green);
var i, sum1: integer; x: real; b: boolean; a: array[1..3] of integer; r: rec; p: ^rec; f: text;
procedure two(n: integer; var m: integer); begin m := n end;
function half(y: real): real; begin half := y / 2 end;
begin 10: i := 1; r.total := 0; sum1 := 0; x := 0; b := true; p := nil;
"""


@pytest.mark.parametrize(
    ("statement", "message", "mend"),
    [
        ("i := 1 x := 2", "';' is missing before 'x'", "insert ';'"),
        ("i = 1", "'=' cannot stand here", "change '=' to ':='"),
        ("if b then i := 1; else i := 2", "'else' cannot stand here", "remove ';'"),
        ("if b i := 1", "'then' is missing", "insert 'then'"),
        ("x := (1 + 2", "')' is missing", "insert ')'"),
        ("x := 1O.5", "", "read 1O.5 as 10.5"),
        ("x := 1•5", "'•' is not a symbol", "read 1•5 as 1.5"),
        ("i := $um1", "'$' is not a symbol", "read $um1 as sum1"),
        ("whi1e b do i := 1", "", "read 'whi1e' as 'while'"),
        ("begin i := 1; emd", "misread keyword", "read 'emd' as 'end'"),
        ("case i of 1: ; otherwise i := 2 end", "", "change 'otherwise' to 'else'"),
        ("writeln('open)", "string is not closed", None),
        ('writeln("word")', "single quotes", "write 'word'"),
        ("i := ) * + ] of 3", "cannot stand here", None),
        ("suml := 1", "suml is not declared", "read suml as sum1"),
        ("r.tota1 := 1", "rec has no field tota1", "read tota1 as total"),
        ("goto 18", "label 18 is not declared", "read 18 as 10"),
        ("10: i := 2", "label 10 is on two statements", None),
        ("i := x", "must be integer, not real", "use trunc or round"),
        ("i := red", "must be integer, not colour", None),
        ("i := trunc(i)", "trunc takes a real", "leave out trunc"),
        ("i := 65536", "does not fit in 16 bits", "write 65536.0 if a real is meant"),
        ("i := 19B", "octal", None),
        ("x := 1E39", "outside the range of reals", None),
        ("x := x div 2", "div cannot be applied to real and integer", None),
        ("b := b and i", "and cannot be applied", "put each comparison in parentheses"),
        ("b := a = a", "= cannot be applied", None),
        ("b := 'ab' < 'abc'", "< cannot be applied", "pad the shorter string with blanks"),
        ("a[4] := 1", "subscript 4 is outside 1..3", None),
        ("i := a(1)", "a is an array", "use [ ] for ( )"),
        ("p.total := 1", "only a record has fields", "insert '^' before the point"),
        ("if i then", "a condition must be boolean", None),
        ("for x := 1 to 2 do", "not a variable of an ordinal type", None),
        ("case i of 1, 1: end", "used twice", None),
        ("case i of 'a': end", "label is char, not integer", None),
        ("two(1)", "two takes 2 arguments, not 1", None),
        ("two(1, 2)", "must be a variable", None),
        ("two(1, x)", "must be a variable of integer", None),
        ("half := 1", "only inside itself", None),
        ("half(1)", "half is not a procedure", None),
        ("exit", "only leaves", None),
        ("f := f", "a file cannot be assigned", None),
        ("write(red)", "colour cannot be written", None),
        ("write(i:2:1)", "only a real", None),
        ("with i do total := 1", "with needs a record", None),
        ("x := x ** 2", "no power operator", "use sqr(x), or exp(y * ln(x))"),
        ("x := .5", "must begin with a digit", "write 0.5"),
        ("b := i != 1", "'!=' is not a symbol", "change '!=' to '<>'"),
        ("i : = 1", "': =' is not a symbol", "change ': =' to ':='"),
        ("if b then go to 10", "'go to'", "change 'go to' to 'goto'"),
        ("a(i + 1) := 1", "stands in brackets", "use [ ] for ( )"),
        ("b := i > 0 and i < 5", "binds more tightly", "put each comparison in parentheses"),
        ("case i of 1..3: end", "cannot be a range", "list the values"),
        ("writeln()", "cannot be empty", "remove '()'"),
        ("case i of 1: i := 2 else i := 3 end", "is missing", "insert ';'"),
        ("i := 1; a remark, this }", "lost its opening", "insert '{'"),
        ("if b then begin write(sum is', i:2) end", "string is not closed", "put back a quote"),
        ("goto 77; 77: i := 1", "label 77 is not declared", "declare label 77"),
    ],
)
def test_a_faulty_statement(statement, message, mend):
    (error,) = diagnostics(f"{HEAD}{statement};\nwriteln(sum1)\nend.")
    assert (error.severity, error.position.card.number) == ("error", 7)
    assert message in error.message
    assert mend is None or error.mend == mend


@pytest.mark.parametrize(
    ("declarations", "message"),
    [
        ("var i: integer; i: real;", "i is declared twice"),
        ("var my_name: integer;", "a name cannot contain '_'"),
        ("type t = record k origin 44B: integer end;", "only a variable can have an origin"),
        ("type t = 5..1;", "lower bound is above"),
        ("type t = ^nowhere;", "nowhere is not declared"),
        ("type t = record a, a: char end;", "two fields a"),
        ("type t = set of real;", "ordinal type"),
        ("type t = set of 0..20000;", "a set may have 16384 members"),
        ("type t = file of text;", "cannot hold files"),
        ("type t = array[integer, integer] of real;", "a type may take 64 MB"),
        ("var a, b, c, d, e: array[1..4000, 1..4000] of real;", "more than 256 MB"),
        ("procedure p; forward;", "never defined"),
        ("procedure p(n: char); forward; procedure p(n: char); begin end;", "not repeated"),
        ("procedure p(f: text); begin end;", "must be a var parameter"),
        ("procedure p(n: 1..2); begin end;", "must be a name"),
        ("function f: alfa; begin end;", "only a scalar"),
        ("procedure p; procedure q; begin end; var i: char; begin end;", "before its inner"),
        ("procedure p(procedure q(c: char)); begin p(p) end;", "does not match"),
        ("procedure p; begin if true then begin end; procedure q; begin end;", "'end' is missing"),
        ("procedure p(var v: array[m..n: integer] of real); begin v[m] := n end;", "conformant"),
        ("procedure p(a:array[m..n:char] of real; b:array[k..l:char] of real); begin end;", "ISO"),
        ("const n = 4; m = n * 2 + 1;", "cannot be an expression"),
        ("const n;", "expected '='"),
        ("const none = nil; procedure p; begin write(none^) end;", "must follow a pointer"),
        ("const n = 1; procedure p; const n = n; begin end;", "its own definition"),
        ("type t = char; procedure p; type t = record a: t end; begin end;", "its own definition"),
        ("type t = ^char; function f: t; begin f := nil; f^ := 'a' end;", "f is not a variable"),
        ("label 5;", "label 5 is not on any statement"),
        ("label 5; procedure p; begin goto 5 end;", "label 5 is not on any statement"),
        ("label 5; procedure p; begin 5: end;", "not declared in this block"),
        ("{ never closed", "never closed"),
    ],
)
def test_a_faulty_declaration(declarations, message):
    (error,) = diagnostics(f"{declarations} begin end.")
    assert error.severity == "error"
    assert message in error.message


@pytest.mark.parametrize("text", ["begin", "begin x(1[.0):9", "var i: integer;", "{}", "end."])
def test_a_deck_that_stops_short(text):
    assert diagnostics(text)[0].severity == "error"


def test_one_pass_finds_every_fault_once():
    found = diagnostics("""program faults;
    var count: intger; t0tal: integer; x: real;
    begin
      count := count + 1;
      total := 0
      x := total + missing + absent;
      if x > 0 then x := 'a' else x := true;
      while x < 1 x := x + 1;
      writeln(missing, total:2)
    end.""")
    assert [each.position.card.number for each in found] == [2, 2, 5, 6, 6, 7, 7, 8]


SOUND = """type cell = record heat: real end; { one cell }
var c: cell; i: integer; { globals }
begin
  for i := 1 to 2 do begin
    c.heat := i;
    writeln(c.heat)
  end;
  with c do writeln(heat);
  writeln
end."""


@pytest.mark.parametrize(
    ("sound", "damaged", "card", "message"),
    [
        ("  end;", ";", 6, "'end' is missing here"),
        ("do begin", "do", 7, "has no 'begin'"),
        ("one cell }", "one cell", 1, "this comment is not closed"),
        ("record heat", "record hcat", 1, "hcat is never used, and heat is used"),
        ("var c:", "var e:", 2, "e is never used, and c is used"),
    ],
)
def test_damage_is_blamed_where_it_is_and_not_where_it_is_felt(sound, damaged, card, message):
    (error,) = diagnostics(SOUND.replace(sound, damaged))
    assert error.position.card.number == card
    assert message in error.message


def test_a_string_may_go_on_to_another_card():
    """V1.1G prints the same."""
    program = """var s: array[1..4] of char; i: integer;
    begin s := 'x\ny'; for i := 1 to 4 do write(ord(s[i]):4); write('a\nb') end."""
    assert output(program) == " 120  13  10 121a\nb"
    assert [each.severity for each in diagnostics(program)] == ["warning"]


def test_operators_as_books_print_them():
    program = "begin write((1 ≤ 2) ∧ ¬(1 ≥ 2), (1 ≠ 1) ∨ false) end."
    assert output(program) == "  TRUE FALSE"


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("var i: integer; begin writeln(i) end.", "i is used but never given a value"),
        ("function f: char; begin end; begin end.", "function f is never given a value"),
        (
            "procedure q(x: real); begin end; procedure p(procedure f); begin f(1) end;"
            "procedure r(procedure g); begin p(g) end; begin r(q) end.",
            "these arguments do not fit q",
        ),
        ("label 1; var i: char; begin for i := 'a' to 'b' do 1: ; goto 1 end.", "this jumps into"),
        ("begin { lost\n writeln; { end }\n end.", "this comment runs on"),
        ("label 1; begin goto 1; writeln; 1: end.", "this statement can never be reached"),
        ("var s: alfa; begin s := 'π is 3.141' end.", "'π' is not a character of Latin-1"),
    ],
)
def test_a_doubt_is_a_warning(program, message):
    (warning,) = diagnostics(program)
    assert warning.severity == "warning"
    assert warning.message.startswith(message)


def test_cards_as_people_have_them():
    lines = ["", "PROGRAM Tal; { räknar på allt }", "\tBEGIN writeln('Smörgås – π',", "1:2) END."]
    numbered = [f"{line:72}TAL{n:05}" for n, line in enumerate(lines)]
    assert output("\n".join(numbered)) == output("\n".join(lines))
    assert output("\n".join(lines)).startswith("Smörgås")
    assert output(f"begin writeln({' ' * 64}12\n:2) end.") == "12\n"


def test_long_chains_are_not_nesting():
    branches = " else ".join(f"if i = {n} then write({n}:4)" for n in range(1200))
    total = "+".join(["i"] * 1200)
    union = "+".join(f"[i mod {n + 1}]" for n in range(300))
    program = f"var i: integer; begin i := 1199; {branches}; writeln({total}:7, 3 in {union}) end."
    assert output(program) == "1199  -2992  TRUE\n"


NESTS = {
    "parentheses": lambda n: f"i := {'1 + (' * n}0{')' * n}",
    "subscripts": lambda n: f"i := {'a[' * n}0{']' * n}",
    "calls": lambda n: f"i := {'f(' * n}0{')' * n}",
    "standard functions": lambda n: f"i := {'abs(' * n}0{')' * n}",
    "signs": lambda n: f"i := {'-' * n}i",
    "sets": lambda n: f"if {'[' * (n // 2)}true{'] = []' * (n // 2)} then",
    "blocks": lambda n: f"{'begin ' * n}i := 1{' end' * n}",
    "loops": lambda n: f"{'repeat ' * n}i := 1{' until true' * n}",
    "conditions": lambda n: f"{'if i = 0 then ' * n}i := 1",
    "cases": lambda n: f"{'case i of 0: ' * n}i := 1{' end' * n}",
    "withs": lambda n: f"{'with p^ do ' * n}i := 1",
    "matrices": lambda n: f"i := {'m[i, ' * (n // 2)}0{']' * (n // 2)}",
    "pointers": lambda n: f"p := p{'^.next' * (n // 2)}",
}


@pytest.mark.parametrize("nest", NESTS)
def test_nesting_works_to_its_limit_and_is_refused_beyond(nest):
    head = """type link = ^node; node = record next: link end;
    var i: integer; a: array[0..1] of integer; p: link; m: array[0..0, 0..0] of 0..1;
    function f(n: integer): integer; begin f := n end;
    begin i := 0; p := nil; """
    assert output(f"{head}{NESTS[nest](100)}; write('done') end.") == "done"
    (error,) = diagnostics(f"{head}{NESTS[nest](1000)} end.")
    assert "nested more than" in error.message
