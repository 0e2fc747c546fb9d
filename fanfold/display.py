"""How a result reaches a notebook without knowing the pages that draw it."""

from collections.abc import Callable
from typing import ClassVar


class Displayed:
    """A result that Jupyter shows as paper or as a table."""

    as_html: ClassVar[Callable[[object], str | None]]
    """Supplied by `fanfold`, the one module that stands above both results and pages."""

    def _repr_html_(self) -> str | None:
        return Displayed.as_html(self)
