import os

import pytest
from hypothesis import settings

# Imported first, since it notes FANFOLD_DOCUMENTS before the fixture below hides it.
import tests.support  # noqa: F401

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_folders(tmp_path_factory):
    """Hide the user's cache, settings and documents. Workers share one compile cache."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FANFOLD_CACHE", os.environ.get("FANFOLD_CACHE", str(base / "cache")))
        patch.delenv("FANFOLD_DOCUMENTS", raising=False)
        patch.setenv("XDG_CONFIG_HOME", str(tmp_path_factory.mktemp("config")))
        yield
