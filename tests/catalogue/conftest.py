import math

import pytest

from tests.support import documents_folder


@pytest.fixture
def documents():
    return documents_folder()


@pytest.fixture
def uncompiled(monkeypatch):
    """For programs that run once, and would be over before their machine code was ready."""
    monkeypatch.setattr("transpile.driver._COMPILE_AFTER", math.inf)


@pytest.fixture
def bare(monkeypatch, tmp_path):
    """An installation that has never been told of the documents."""
    monkeypatch.delenv("FANFOLD_DOCUMENTS", raising=False)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "settings"))
