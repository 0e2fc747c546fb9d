import pytest

from tests.support import documents_folder


@pytest.fixture
def documents():
    return documents_folder()


@pytest.fixture
def bare(monkeypatch, tmp_path):
    """An installation that has never been told of the documents."""
    monkeypatch.delenv("FANFOLD_DOCUMENTS", raising=False)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "settings"))
