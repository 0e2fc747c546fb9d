"""The PDF, an entry's name in place of a deck, completion in a real shell, and a real kernel."""

import json
import os
import re
import subprocess
import sys

import nbformat
import pypdfium2
import pytest
from nbclient import NotebookClient

import fanfold
from fanfold.cli import group
from fanfold.cli.console import status_of
from tests.classroom import decks
from tests.support import ROOT, documents_folder


@pytest.fixture
def command(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdin", None)
    return lambda *words: (status_of(group, "fanfold", list(words)), *capfd.readouterr())


def sheets(source):
    return [
        (each.get_size(), each.get_textpage().get_text_range())
        for each in pypdfium2.PdfDocument(source)
    ]


def test_a_pdf_has_every_sheet_at_its_true_size_and_text_stays_text():
    line = r") Tj ET \ <00> endstream /JS " + "x" * 60
    deck = f"var n: integer; begin for n := 1 to 1500 do writeln(n:4, ' {line}') end."
    found = sheets(fanfold.pdf(fanfold.run(fanfold.Deck.from_text(deck))).content)
    assert [size for size, _ in found] == [(14.875 * 72, 11 * 72)] * 25
    assert found[-1][1].splitlines()[-1] == f"1500 {line}"


def test_run_writes_a_pdf_beside_its_output_and_after_a_fault(command, tmp_path):
    deck = "var n: integer; begin writeln('Я 1'); n := 0; n := 1 div n end."
    (tmp_path / "p.pas").write_text(deck, "utf-8")
    status, out, err = command("run", "p.pas", "--pdf", "p.pdf")
    ((size, text),) = sheets(tmp_path / "p.pdf")
    assert (status, size, text.split()[-1], out.split()[-1]) == (4, (9.5 * 72, 11 * 72), "1", "1")
    assert ("lacks Я" in err) == ("Я" in out)
    assert command("run", "p.pas", "--pdf", "p.pas")[:2] == (2, "")
    assert command("run", "p.pas", "--pdf", "absent/p.pdf")[:2] == (2, "")


def test_an_entry_runs_by_its_name_unless_a_file_has_it(command, tmp_path, monkeypatch):
    (entry,) = fanfold.catalogue("ladle")
    status, _, err = command("run", "ladle", "--expect", str(entry.printout))
    assert status == 0 and "our program" in err
    monkeypatch.setenv("FANFOLD_DOCUMENTS", str(documents_folder()))
    (tmp_path / "none.txt").write_text("")
    _, out, err = command("run", "ladle", "--data", "none.txt")
    assert "by the original listing" in err and "2175488.53" not in out
    (tmp_path / "ladle").write_text(decks.TENTHS)
    assert "998.8882" in command("run", "ladle")[1]


def test_bash_completes_commands_entries_dialects_and_files(tmp_path):
    launcher = tmp_path / "fanfold"
    launcher.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m fanfold "$@"\n')
    launcher.chmod(0o755)
    script = """
        eval "$(fanfold completion bash)"
        compopt() { echo "$2"; }
        ask() { COMP_WORDS=(fanfold "$@") COMP_CWORD=$# COMPREPLY=()
                _fanfold_completion fanfold; echo "${COMPREPLY[@]}"; }
        ask sit; ask run lad; ask check --dialect cts; ask run fanf
    """
    settings = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        ["bash", "-c", script],
        cwd=tmp_path,
        env=os.environ | settings,
        capture_output=True,
        text=True,
    )
    assert done.stdout.split() == ["site", "ladle", "ctss", "default"]


def test_the_magics_run_in_a_kernel(tmp_path, monkeypatch):
    spec = tmp_path / "kernels" / "own"
    spec.mkdir(parents=True)
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (spec / "kernel.json").write_text(json.dumps({"argv": argv, "display_name": "own"}))
    for name in ("JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    cells = [
        "%load_ext fanfold\nnumbers = [21]",
        "%%fortran -o result\n" + decks.TENTHS,
        "%%mad\n" + "           PRINT COMMENT $ <B>$\n           END OF PROGRAM\n",
        "%%pascal -i numbers\n" + decks.DOUBLING,
        "%%pascal\n" + decks.DOUBLING,
        "%%fortran --dialect none\n" + decks.TENTHS,
        "print(round(result.variables['SUM'], 4))",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    NotebookClient(notebook, kernel_name="own", timeout=120).execute()
    _, fortran, mad, given, asked, refused, kept = (cell.outputs for cell in notebook.cells)
    shown = [each[-1].data["text/html"] for each in (fortran, mad, given, asked)]
    for html, text in zip(shown, ("998.8882", "&lt;B&gt;", "twice is 42", "number?"), strict=True):
        assert text in html and re.search('class="sheet', html)
    assert "no dialect 'none'" in refused[0].text
    assert kept[0].text == "998.8882\n"
