"""`fanfold run`, `check` and `transpile` as a shell sees them."""

import json
import os
import resource
import subprocess
import sys
from pathlib import Path

import pytest

from tests.engines.decks import ENDLESS, ENDLESS_PRINTING, mad, summing
from tests.support import command_line

ECHO = mad("INTEGER N", "READ FORMAT F, N", "PRINT FORMAT F, N", "VECTOR VALUES F = $I3*$")
FAULTY = mad("X = (1. + 2.", "Y = 3.", "Z = Y +* 2.")
RUN = [sys.executable, "-m", "fanfold", "run"]


@pytest.fixture
def deck(tmp_path):
    def write(text, name="deck.mad"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def test_data_come_from_the_deck_then_the_file_then_standard_input(deck):
    data = deck("  2\n", "cards.txt")
    own = command_line("run", deck(ECHO + "$DATA\n  1\n"), "--data", data, input="  3\n")
    assert int(own.stdout) == 1
    assert "cards.txt is not read" in own.stderr
    assert int(command_line("run", deck(ECHO), "--data", data, input="  3\n").stdout) == 2
    assert int(command_line("run", deck(ECHO), input="  3\n").stdout) == 3


def test_a_blank_last_card_is_read_with_a_warning(deck):
    unread = command_line("run", deck(ECHO + "$DATA\n  1\n\n"))
    assert (int(unread.stdout), unread.stderr) == (1, "")
    read = command_line("run", deck(ECHO), "--data", deck("\n", "cards.txt"))
    assert int(read.stdout) == 0
    assert "cards.txt: card 1: warning: this blank card" in read.stderr


def test_carriage_control_is_rendered_or_kept(deck):
    lines = ["1TOP", " ONE", "0TWO", "+___", "-END"]
    path = deck(mad(*(f"PRINT COMMENT ${line}$" for line in lines)))
    assert subprocess.check_output([*RUN, path]) == b"\fTOP\nONE\n\nTWO\r___\n\n\nEND\n"
    assert command_line("run", path, "--carriage", "keep").stdout.splitlines() == lines


def test_reading_does_not_spoil_an_overprint(deck):
    statements = ["PRINT COMMENT $ A$", "READ FORMAT F, X", "PRINT COMMENT $+ B$"]
    path = deck(mad(*statements, "VECTOR VALUES F = $F3.0*$"))
    assert subprocess.check_output([*RUN, path], input=b"1\n") == b"A\r B\n"


def test_printer_and_punch_can_be_parted(deck, tmp_path):
    path = deck(mad("PRINT COMMENT $ PAPER$", "PUNCH FORMAT F", "VECTOR VALUES F = $4HCARD*$"))
    assert command_line("run", path).stdout == "PAPER\nCARD\n"
    printer, punch = tmp_path / "paper", tmp_path / "cards"
    assert command_line("run", path, "--printer", printer, "--punch", punch).stdout == ""
    assert (printer.read_text(), punch.read_text()) == ("PAPER\n", "CARD\n")


@pytest.mark.parametrize("option", ["--printer", "--punch"])
def test_output_is_not_written_over_the_deck(deck, option):
    path = deck(summing(3))
    assert command_line("run", path, option, path).returncode == 2
    assert command_line("transpile", path, "-o", path).returncode == 2
    assert path.read_text() == summing(3)


@pytest.mark.parametrize("command", ["run", "check", "transpile"])
def test_each_bad_card_is_listed_with_a_caret(deck, command):
    result = command_line(command, deck(FAULTY))
    assert (result.returncode, result.stdout) == (3, "")
    lines = result.stderr.splitlines()
    (at,) = (n for n, line in enumerate(lines) if "card 4, column 19: error" in line)
    ruler, card, caret = lines[at + 1 : at + 4]
    assert (card[caret.index("^")], ruler[caret.index("^") + 1]) == ("*", "2")
    assert "card 2, column" in result.stderr


def test_check_gives_json(deck):
    result = command_line("check", deck(FAULTY), "--json")
    report = json.loads(result.stdout)
    errors = [each["card"] for each in report["diagnostics"] if each["severity"] == "error"]
    assert (result.returncode, report["ok"], report["language"], errors) == (
        3,
        False,
        "mad",
        [2, 4],
    )


def test_a_runaway_job_is_stopped_and_keeps_its_output(deck):
    result = command_line("run", deck(ENDLESS), "--max-steps", 1000)
    assert (result.returncode, result.stdout) == (4, "BEFORE\n")
    assert "card 4: error: stopped at the limit of 1000 steps" in result.stderr


def test_a_bad_field_names_the_data_card_and_the_statement(deck):
    result = command_line("run", deck(ECHO), "--data", deck(" 1X\n", "cards.txt"))
    assert result.returncode == 4
    assert "cards.txt: card 1, column" in result.stderr
    assert "deck.mad: card 3: note" in result.stderr


def test_trace_and_watch(deck):
    result = command_line("run", deck(summing(3)), "--trace", "--watch", "s")
    lines = [line.split() for line in result.stderr.splitlines()]
    assert [line[2] for line in lines if line[0] == "S"] == ["1", "3", "6"]
    assert [line[1] for line in lines if line[0] == "card"].count("5") == 3
    assert int(result.stdout) == 6


def test_a_change_made_by_the_last_statement_is_watched(deck):
    result = command_line("run", deck(mad("INTEGER K", "K = 6", "K = K + 1")), "--watch", "K")
    assert result.stderr.splitlines()[-1].split() == ["K", "=", "7"]


def test_strict_warns_once_a_card_and_changes_nothing(deck):
    path = deck(
        mad(
            "INTEGER I",
            "DIMENSION A(3), B(9)",
            "THROUGH L, FOR I = 1, 1, I .G. 6",
            "L:B(I + 4) = X",
            "PRINT FORMAT F, I",
            "VECTOR VALUES F = $I3*$",
        )
    )
    result = command_line("run", path, "--strict")
    assert (result.returncode, int(result.stdout)) == (0, 7)
    assert result.stderr.count("card 5: warning: X is used before") == 1
    assert result.stderr.count("card 5: warning: a subscript of B") == 1


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["absent.mad"], "absent.mad"),
        (["deck.mad", "--data", "absent.txt"], "absent.txt"),
        (["deck.mad", "--printer", "absent/paper"], "absent/paper"),
        (["deck.mad", "--unit", "nine"], "--unit"),
        (["deck.mad", "--unit", "9=absent/tape"], "absent/tape"),
        (["deck.mad", "--unit", "9=deck.mad"], "deck.mad is to be read"),
        (["deck.mad", "--engine", "steam"], "--engine"),
        (["deck.mad", "--watch", "NOBODY"], "NOBODY"),
        (["deck.mad", "--encoding", "runic"], "runic"),
    ],
)
def test_wrong_usage_is_named(deck, tmp_path, arguments, named):
    deck(summing(3))
    result = command_line("run", *arguments, cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert named in result.stderr


def test_a_deck_can_be_piped_in():
    assert int(command_line("run", "-", input=summing(3)).stdout) == 6


def test_a_deck_redirected_to_standard_input_is_not_its_own_data(deck):
    with deck(ECHO).open() as cards:
        result = subprocess.run([*RUN, "-"], stdin=cards, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_the_printer_does_not_erase_a_units_file(deck):
    tape = deck("KEPT\n", "tape.dat")
    result = command_line("run", deck(summing(3)), "--unit", f"4={tape}", "--printer", tape)
    assert (result.returncode, tape.read_text()) == (2, "KEPT\n")


def test_closed_standard_output_is_reported_plainly(deck):
    result = command_line("run", deck(summing(3)), preexec_fn=lambda: os.close(1))
    assert result.returncode == 4
    assert result.stderr.endswith("standard output is closed\n")


def test_compiling_is_announced_on_a_terminal_only(deck, tmp_path):
    command = [*RUN, "--engine", "numba", deck(summing(3))]
    screen, terminal = os.openpty()
    for stderr in (terminal, subprocess.PIPE):
        cache = {"FANFOLD_CACHE": str(tmp_path / f"cache{stderr}")}
        result = subprocess.run(command, stdout=terminal, stderr=stderr, env=os.environ | cache)
    assert result.stderr == b""
    assert os.read(screen, 1000).split() == [b"fanfold:", b"compiling", b"main", b"6", b"6"]
    os.close(screen)
    os.close(terminal)


def test_a_deck_that_waits_for_typed_cards_says_so(deck):
    keyboard, terminal = os.openpty()
    os.write(keyboard, b"  7\n")
    result = subprocess.run([*RUN, deck(ECHO)], stdin=terminal, capture_output=True, text=True)
    os.close(keyboard)
    os.close(terminal)
    assert int(result.stdout) == 7
    assert "card 3: note: there are no data cards" in result.stderr


def test_a_closed_pipe_ends_quietly(deck):
    with subprocess.Popen(
        [*RUN, deck(ENDLESS_PRINTING)], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        assert run.stdout.readline() == "AGAIN\n"
        run.stdout.close()
        assert run.wait(timeout=60) == 4
        assert run.stderr.read() == ""


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="this host has no /dev/full")
def test_a_full_disk_is_reported_plainly(deck):
    result = command_line("run", deck(summing(3)), "--printer", "/dev/full")
    assert result.returncode == 4
    assert "No space left" in result.stderr


def test_a_failed_write_leaves_the_old_file(deck, tmp_path):
    path, module = deck(summing(3)), deck("old", "module.py")
    result = command_line(
        *("transpile", path, "-o", module),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert (result.returncode, module.read_text()) == (4, "old")
    assert sorted(each.name for each in tmp_path.iterdir()) == ["deck.mad", "module.py"]
