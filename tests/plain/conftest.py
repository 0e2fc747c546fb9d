import importlib.util

import pytest

import fanfold


@pytest.fixture(scope="session")
def imported(tmp_path_factory):
    """Imports a module's text from a file of its own."""

    def module_of(text):
        path = tmp_path_factory.mktemp("ported") / "ported.py"
        path.write_text(text, encoding="utf-8")
        specification = importlib.util.spec_from_file_location("ported", path)
        module = importlib.util.module_from_spec(specification)
        specification.loader.exec_module(module)
        return module

    return module_of


@pytest.fixture(scope="session")
def agrees(imported):
    """Holds a deck's plain Python to the interpreter, and gives the module's text."""

    def check(source, *, arithmetic="period", engine="interp", input="", reference="interp"):
        text = fanfold.transpile(source, arithmetic=arithmetic).text
        assert "import Port" in text
        wanted = fanfold.run(
            source, arithmetic=arithmetic, engine=reference, input=input, files=None
        )
        got = imported(text).program.run(engine=engine, input=input, files=None)
        assert (got.status, got.output) == (wanted.status, wanted.output), text
        assert not [each for each in got.diagnostics if "uncompiled" in each.message]
        return text

    return check
