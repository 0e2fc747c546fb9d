"""The files of --printer and --punch are replaced whole or not at all, each for itself."""

import resource

import pytest

from tests.engines.decks import mad
from tests.support import command_in_process, command_line

OLD = "YESTERDAY\n"
PUNCHING = ("PUNCH FORMAT F", "VECTOR VALUES F = $4HCARD*$")
FILES = ("--printer", "paper", "--punch", "cards")


@pytest.fixture
def left(tmp_path, monkeypatch):
    """Gives all that is in the working folder but the deck."""
    monkeypatch.chdir(tmp_path)
    for name in ("paper", "cards"):
        (tmp_path / name).write_text(OLD)
    return lambda: {
        each.name: each.read_text() for each in tmp_path.iterdir() if each.suffix != ".mad"
    }


@pytest.mark.parametrize(
    ("deck", "flags", "status"),
    [(None, (), 2), (mad("X = (1"), (), 3), (mad("X = 1"), ("--data", "absent"), 2)],
)
def test_a_job_that_never_starts_leaves_them(left, tmp_path, deck, flags, status):
    if deck:
        (tmp_path / "deck.mad").write_text(deck)
    assert command_in_process("run", "deck.mad", *FILES, *flags).returncode == status
    assert left() == {"paper": OLD, "cards": OLD}


def test_what_a_faulting_job_printed_is_kept(left, tmp_path):
    (tmp_path / "deck.mad").write_text(mad("PRINT COMMENT $ SO FAR$", "L:TRANSFER TO L"))
    assert command_in_process("run", "deck.mad", *FILES, "--max-steps", 9).returncode == 4
    assert left() == {"paper": "SO FAR\n", "cards": ""}


def test_a_full_disk_spares_the_old_printout_and_not_the_other_file(left, tmp_path):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    deck = mad(*PUNCHING, "L:PRINT COMMENT $ AGAIN$", "TRANSFER TO L")
    (tmp_path / "deck.mad").write_text(deck)
    done = command_line("run", "deck.mad", *FILES, "--engine", "interp", preexec_fn=little_room)
    assert (done.returncode, done.stderr.count("cannot write paper")) == (4, 1)
    assert left() == {"paper": OLD, "cards": "CARD\n"}


def test_both_devices_may_share_a_file(left, tmp_path):
    (tmp_path / "deck.mad").write_text(mad("PRINT COMMENT $ LINE$", *PUNCHING))
    command_in_process("run", "deck.mad", "--printer", "paper", "--punch", "./paper")
    assert left()["paper"] == "LINE\nCARD\n"
