"""What was printed, and the exit status, survive whatever happens to the streams."""

import os
import signal
import socket
import subprocess
import sys

import pytest

from tests.engines.decks import ENDLESS_PRINTING, mad

IDLING = mad("PRINT COMMENT $ BEFORE$", "Y = Y + 1.", "X = X + Y", "L:TRANSFER TO L")
BUFFERED = os.environ | {"PYTHONUNBUFFERED": ""}


@pytest.fixture
def start(tmp_path):
    def popen(text, *options, **streams):
        (tmp_path / "deck.mad").write_text(text)
        command = [sys.executable, "-m", "fanfold", "run", "deck.mad", *options]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        return subprocess.Popen(command, cwd=tmp_path, env=BUFFERED, text=True, **streams)

    return popen


@pytest.mark.parametrize("options", [[], ["--trace"]])
def test_a_closed_pipe_that_takes_the_messages_too_gives_status_4(start, options):
    with start(ENDLESS_PRINTING, *options, stderr=subprocess.STDOUT) as run:
        run.stdout.readline()
        run.stdout.close()
        assert run.wait(timeout=60) == 4


def test_a_job_runs_with_standard_error_closed(start):
    deck = mad("X = 1.", "PRINT COMMENT $ DONE$")
    with start(deck, "--watch", "X", preexec_fn=lambda: os.close(2)) as run:
        assert (run.stdout.read(), run.wait()) == ("DONE\n", 0)


def test_messages_in_the_same_file_stand_in_order_on_their_own_lines(start):
    deck = mad("PRINT COMMENT $ ONE$", "X = X + 1.", "PRINT COMMENT $0TWO$")
    with start(deck, "--trace", stderr=subprocess.STDOUT) as run:
        lines = [" ".join(line.split()[:2]) for line in run.stdout]
    assert lines[:7] == ["card 2", "ONE", "card 3", "card 4", "", "TWO", "card 5"]


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_keeps_what_was_printed_punched_and_taped(start, tmp_path, ending):
    writing = ("PUNCH FORMAT F", "WRITE BCD TAPE 4, F", "VECTOR VALUES F = $4HKEPT*$")
    deck = mad(*writing, "PRINT COMMENT $ BEFORE$", "Y = Y + 1.", "X = X + Y", "L:TRANSFER TO L")
    options = "--watch", "Y", "--punch", "cards", "--unit", "4=tape"
    with start(deck, *options, preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL)) as run:
        run.stderr.readline()
        run.send_signal(ending)
        assert (run.stdout.read(), run.wait()) == ("BEFORE\n", -ending)
        assert "interrupted" in run.stderr.read()
    assert [(tmp_path / name).read_text() for name in ("cards", "tape")] == ["KEPT\n"] * 2


def test_a_deck_can_come_from_a_socket():
    ours, theirs = socket.socketpair()
    with ours, theirs:
        ours.sendall(mad("PRINT COMMENT $ DONE$").encode())
        ours.shutdown(socket.SHUT_WR)
        command = [sys.executable, "-m", "fanfold", "run", "-"]
        assert subprocess.check_output(command, stdin=theirs) == b"DONE\n"


def test_sigterm_ends_a_job_whose_output_nobody_reads(start):
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    os.write(writer, bytes(1 << 20))
    os.set_blocking(writer, True)
    with start(IDLING, "--watch", "Y", stdout=writer) as run:
        run.stderr.readline()
        run.terminate()
        assert run.wait(timeout=60) == -signal.SIGTERM
    os.close(reader)
    os.close(writer)
