import os
import shutil
from importlib.util import find_spec

import pytest

_LACKING = [name for name in ("PIL", "pypdfium2", "scipy") if not find_spec(name)]
if _LACKING and not os.environ.get("CI"):
    collect_ignore_glob = ["test_*.py"]


@pytest.fixture(autouse=True)
def _tools():
    from tools.page_rendering import font_file

    try:
        for program in ("tesseract", "fc-list"):
            if not shutil.which(program):
                raise LookupError(f"{program} is not installed")
        for font in ("DejaVuSansMono", "LiberationMono-Regular", "FreeMonoBold"):
            font_file(font)
    except LookupError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
