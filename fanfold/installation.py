"""Which release this is, and whether its packages are the ones that Python finds."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import PathFinder
from pathlib import Path

__version__ = "0.1.0"

ROOT = Path(__file__).parent.parent
_PACKAGES = ("runtime", "ir", "languages", "transpile", "interp", "originals")


class NameClashError(ImportError):
    """A file of the user's has the name of a package that fanfold needs."""


@contextmanager
def explaining_name_clashes() -> Iterator[None]:
    """A namesake is no fault until it makes an import fail."""
    try:
        yield
    except NameClashError:
        raise
    except (ImportError, AttributeError, SyntaxError) as error:
        for name in _PACKAGES:
            if namesake := _namesake(name):
                message = f"{namesake} hides fanfold's own package `{name}`; rename it"
                raise NameClashError(message, name=name, path=str(namesake)) from error
        raise


def _namesake(name: str) -> Path | None:
    spec = getattr(sys.modules.get(name), "__spec__", None) or PathFinder.find_spec(name)
    if spec is None or spec.origin is None:
        return None
    found = Path(spec.origin).absolute()
    found = found.parent if found.stem == "__init__" else found
    return None if found.resolve() == (ROOT / name).resolve() else found
