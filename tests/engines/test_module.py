"""Modules written by `fanfold transpile`."""

import ast
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import fanfold
from tests.engines.decks import mad
from tests.support import command_line

RELEASED = Path(__file__).parent / "released"
SQUARES = mad(
    "INTEGER SIDE",
    "NEXT:READ FORMAT IN, SIDE",
    "AREA = SIDE*SIDE*1.5",
    "PRINT FORMAT OUT, AREA",
    "TRANSFER TO NEXT",
    "VECTOR VALUES IN = $I3*$",
    "VECTOR VALUES OUT = $1H , F6.1*$",
)


def script(path, *arguments, input=""):
    command = [sys.executable, path, *arguments]
    return subprocess.run(command, input=input, capture_output=True, text=True)


def transpiled(tmp_path, text, name="deck.mad", style="machine"):
    module = tmp_path / "module.py"
    result = fanfold.transpile(fanfold.Deck.from_text(text, name), style=style)
    module.write_text(result.text, encoding="utf-8")
    return module


@pytest.mark.parametrize("engine", ["auto", "numba", "interp"])
def test_a_module_prints_what_run_prints_without_its_deck(tmp_path, engine):
    deck, module = tmp_path / "squares.mad", tmp_path / "squares.py"
    deck.write_text(SQUARES)
    expected = command_line("run", deck, input="  2\n  4\n").stdout
    assert expected.split()[:2] == ["6.0", "24.0"]
    assert command_line("transpile", deck, "--style", "machine", "-o", module).returncode == 0
    deck.unlink()
    result = script(module, "--engine", engine, input="  2\n  4\n")
    assert (result.returncode, result.stdout, result.stderr) == (0, expected, "")


@pytest.mark.parametrize("name", ["runtime.py", "bisect.py", "select.py"])
def test_a_module_may_have_the_name_of_one_that_fanfold_imports(tmp_path, name):
    module = transpiled(tmp_path, SQUARES).rename(tmp_path / name)
    result = script(module, "--engine", "numba", input="  2\n")
    assert (result.returncode, result.stdout.split()[0]) == (0, "6.0")


def test_a_module_on_standard_output_is_utf_8_in_any_locale(tmp_path):
    deck = tmp_path / "deck.pas"
    deck.write_text("begin writeln('åäö') end.", encoding="utf-8")
    result = command_line("transpile", deck, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert result.stdout == fanfold.transpile(deck).text


def test_a_module_refuses_an_unknown_encoding(tmp_path):
    result = script(transpiled(tmp_path, SQUARES), "--encoding", "runic", input="  2\n")
    assert (result.returncode, result.stdout) == (2, "")
    assert "no text encoding called runic" in result.stderr


def test_a_statement_stands_under_its_card_and_variables_go_by_name():
    text = fanfold.transpile(fanfold.Deck.from_text(SQUARES), style="machine").text
    assert re.search(r"# +4 +AREA = SIDE\*SIDE\*1.5\n(.*job.at.*\n)? +word\[AREA\] = .*SIDE", text)


@pytest.mark.parametrize("engine", ["auto", "numba"])
def test_the_modules_own_functions_are_what_runs(tmp_path, engine):
    module = transpiled(tmp_path, SQUARES)
    module.write_text(module.read_text().replace("system.put(word[AREA])", "system.put(c_1_5)"))
    program = runpy.run_path(str(module))["program"]
    assert program.run(input="  2\n", engine=engine).output.split()[0] == "1.5"


def test_a_module_from_another_release_runs_from_its_cards(tmp_path):
    module = transpiled(tmp_path, SQUARES + "$DATA\n  3\n")
    older = re.sub(r"runtime='\w+'", "runtime='0'", module.read_text())
    module.write_text(older.replace("'runtime.ibm704", "'runtime.since_renamed"))
    result = script(module)
    assert (result.returncode, result.stdout.split()[0]) == (0, "13.5")
    assert "translated afresh" in result.stderr
    (note,) = runpy.run_path(str(module))["program"].run().diagnostics
    assert "translated afresh" in note.message


def test_a_fault_in_a_module_names_its_card(tmp_path):
    result = script(transpiled(tmp_path, mad("PRINT COMMENT $ KEPT$", "X = SQRT.(-1.)", "Y = X")))
    assert (result.returncode, result.stdout.split()[0]) == (4, "KEPT")
    assert "deck.mad: card 3" in result.stderr


@pytest.mark.parametrize("style", ["machine", "plain"])
def test_text_from_a_deck_stays_text(tmp_path, style):
    hostile = "'''\"\"\"\\N{ \x85\u2028 ); leaked = (1"
    source = f"""{{ {hostile} }}
        program job(output);
        var pc, system, job, lambda, None, t1, Module, fadd: real;
        begin
          pc := 1; system := 2; job := 3; lambda := 4; None := 5; t1 := 6; Module := 7; fadd := 8;
          writeln('"); leaked = ("\\', pc + system + job + lambda + None + t1 + Module + fadd:5:1)
        end."""
    module = transpiled(tmp_path, source, f"{hostile}\nleaked = 1\n.pas", style)
    names = {node.id for node in ast.walk(ast.parse(module.read_text())) if hasattr(node, "id")}
    assert "leaked" not in names
    assert runpy.run_path(str(module))["program"].run().output == '"); leaked = ("\\ 36.0\n'


@pytest.mark.parametrize("module", sorted(RELEASED.iterdir()), ids=lambda path: path.name)
def test_a_module_that_a_release_wrote_still_runs(module):
    """Each sums the squares up to a number that it reads. Never rewrite these files."""
    result = script(module, input=" 10\n")
    assert (result.returncode, result.stdout.split()) == (0, ["385"])
