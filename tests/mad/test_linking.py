"""Jobs of several files: routines that are missing or alone, and a folder in place of its files."""

import pytest

import fanfold
from tests.mad.decks import punch, run

MAIN = "PRINT FORMAT $1H ,F4.0$, F.(1.)\nEND OF PROGRAM"


def write(path, statements):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{card}\n" for line in statements.split("\n") for card in punch(line)))


def function(name, value):
    return f"EXTERNAL FUNCTION (X)\nENTRY TO {name}.\nFUNCTION RETURN {value}\nEND OF FUNCTION"


@pytest.mark.parametrize("call", ["GONE.(X)", "ON.(GONE.)"])
def test_a_missing_routine_is_a_fault_only_when_it_is_reached(call):
    result = run(f"""
        INTERNAL FUNCTION ON.(F.) = F.(1.)
        THROUGH L, FOR VALUES OF X = 1., 2.
        PRINT FORMAT $1H ,F3.0$, X
        WHENEVER X .G. 3., EXECUTE GONE.
        L: WHENEVER X .G. 1., X = {call}""")
    warning, error = (each for each in result.diagnostics if each.severity != "note")
    assert (result.status, result.output.split()) == (fanfold.Status.FAULT, ["1", "2"])
    assert (warning.severity, warning.position.card.number) == ("warning", 4)
    assert error.message.startswith("GONE. is called")


def test_routines_alone_are_checked_but_not_run(tmp_path):
    write(path := tmp_path / "f.mad", function("F", "X"))
    assert fanfold.check(path).ok
    assert fanfold.check(tmp_path).ok
    assert "no main program" in fanfold.run(path).diagnostics[-1].message


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "work" / "main.mad", MAIN)
    write(tmp_path / "work" / "own.mad", function("F", "G.(X) + 10."))
    write(tmp_path / "library" / "core" / "f.mad", function("F", "X + 20."))
    write(tmp_path / "library" / "core" / "g.mad", function("G", "X + ONE\nINSERT FILE ONE"))
    write(tmp_path / "library" / "core" / "one.mad", "VECTOR VALUES ONE = 1.")
    write(tmp_path / "library" / "old" / "unused.mad", function("H", "((("))
    write(tmp_path / "library" / "tests" / "trial.mad", MAIN.replace("F.(", "G.("))
    (tmp_path / "work" / "tape.100").write_text("NOT SOURCE\n")
    return tmp_path


def test_a_folder_gives_its_uppermost_main_program_and_what_that_calls(folder):
    result = fanfold.run(folder)
    assert result.output.split() == ["12"]
    assert [each.severity for each in result.diagnostics if "trial.mad" in each.message] == ["note"]


def test_a_main_program_may_be_named_with_a_folder(folder):
    assert fanfold.run([folder / "library/tests/trial.mad", folder]).output.split() == ["2"]
    assert fanfold.run([folder / "work/main.mad", folder / "library"]).output.split() == ["21"]


def test_a_library_supplies_routines_and_never_a_main_program(folder):
    library = folder / "library"
    assert fanfold.run(folder / "work/main.mad", library=library).output.split() == ["21"]
    assert fanfold.check(folder / "work/own.mad", library=library).diagnostics == ()
    assert not fanfold.run(folder / "work/own.mad", library=library).ok


def test_a_folder_without_source_is_refused(tmp_path):
    with pytest.raises(fanfold.UsageError, match="holds no source"):
        fanfold.run(tmp_path)
