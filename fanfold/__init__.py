"""Run MAD, FORTRAN IV and Pascal decks as their machines did.

The names in `__all__` are the public API. Each is imported when first used, so that a short job
does not wait for the parts it has no need of.
"""

import importlib
from typing import TYPE_CHECKING, Any

from fanfold import display as _display
from fanfold import installation as _installation
from fanfold.installation import __version__ as __version__

if TYPE_CHECKING:
    from fanfold.classroom.bit_fields import MachineWord as MachineWord
    from fanfold.classroom.exhibit.reporting import ReportResult as ReportResult
    from fanfold.classroom.exhibit.reporting import report as report
    from fanfold.classroom.pdf import PdfResult as PdfResult
    from fanfold.classroom.pdf import pdf as pdf
    from fanfold.classroom.site.building import SiteResult as SiteResult
    from fanfold.classroom.site.building import site as site
    from fanfold.classroom.words import StoredNumber as StoredNumber
    from fanfold.classroom.words import WordResult as WordResult
    from fanfold.classroom.words import word as word
    from fanfold.classroom.workbench.serving import Workbench as Workbench
    from fanfold.classroom.workbench.serving import serve as serve
    from fanfold.comparison.comparing import diff as diff
    from fanfold.comparison.outcomes import ComparedFigure as ComparedFigure
    from fanfold.comparison.outcomes import Counts as Counts
    from fanfold.comparison.outcomes import DiffResult as DiffResult
    from fanfold.comparison.printout import Printout as Printout
    from fanfold.history.entries import catalogue as catalogue
    from fanfold.history.outcomes import ReplayedEntry as ReplayedEntry
    from fanfold.history.outcomes import ReplayResult as ReplayResult
    from fanfold.history.replayer import replay as replay
    from fanfold.history.restoring import RestoredDeck as RestoredDeck
    from fanfold.history.restoring import RestoreResult as RestoreResult
    from fanfold.history.restoring import explain as explain
    from fanfold.history.restoring import restore as restore
    from fanfold.jobs.api import check as check
    from fanfold.jobs.api import run as run
    from fanfold.jobs.api import transpile as transpile
    from fanfold.jobs.deck import Deck as Deck
    from fanfold.jobs.dialects import DialectInfo as DialectInfo
    from fanfold.jobs.dialects import dialects as dialects
    from fanfold.jobs.messages import format_diagnostic as format_diagnostic
    from fanfold.loading.api import Library as Library
    from fanfold.loading.api import load as load
    from fanfold.mending.api import mend as mend
    from fanfold.mending.outcomes import Change as Change
    from fanfold.mending.outcomes import MendResult as MendResult
    from fanfold.results import CheckResult as CheckResult
    from fanfold.results import Passage as Passage
    from fanfold.results import RunResult as RunResult
    from fanfold.results import Status as Status
    from fanfold.results import TranspileResult as TranspileResult
    from fanfold.results import Typed as Typed
    from fanfold.results import UsageError as UsageError
    from ir.diagnostics import Diagnostic as Diagnostic
    from ir.diagnostics import Position as Position
    from languages.proofreading.edits import Edit as Edit
    from languages.proofreading.edits import edit_of as edit_of
    from originals.entries import Entry as Entry
    from runtime.cards import Card as Card
    from transpile.cache import CacheInfo as CacheInfo
    from transpile.cache import cache_info as cache_info
    from transpile.cache import clear_cache as clear_cache

_HOMES = {
    "fanfold.jobs.api": ("check", "run", "transpile"),
    "fanfold.comparison.comparing": ("diff",),
    "fanfold.comparison.outcomes": ("ComparedFigure", "Counts", "DiffResult"),
    "fanfold.comparison.printout": ("Printout",),
    "fanfold.jobs.deck": ("Deck",),
    "fanfold.jobs.dialects": ("DialectInfo", "dialects"),
    "fanfold.history.entries": ("catalogue",),
    "fanfold.classroom.exhibit.reporting": ("ReportResult", "report"),
    "fanfold.classroom.bit_fields": ("MachineWord",),
    "fanfold.jobs.messages": ("format_diagnostic",),
    "fanfold.history.outcomes": ("ReplayedEntry", "ReplayResult"),
    "fanfold.history.replayer": ("replay",),
    "fanfold.history.restoring": ("RestoredDeck", "RestoreResult", "explain", "restore"),
    "fanfold.loading.api": ("Library", "load"),
    "fanfold.mending.api": ("mend",),
    "fanfold.mending.outcomes": ("Change", "MendResult"),
    "fanfold.results": (
        "CheckResult",
        "Passage",
        "RunResult",
        "Status",
        "TranspileResult",
        "Typed",
        "UsageError",
    ),
    "fanfold.classroom.words": ("StoredNumber", "WordResult", "word"),
    "fanfold.classroom.workbench.serving": ("Workbench", "serve"),
    "fanfold.classroom.pdf": ("PdfResult", "pdf"),
    "fanfold.classroom.site.building": ("SiteResult", "site"),
    "ir.diagnostics": ("Diagnostic", "Position"),
    "languages.proofreading.edits": ("Edit", "edit_of"),
    "originals.entries": ("Entry",),
    "runtime.cards": ("Card",),
    "transpile.cache": ("CacheInfo", "cache_info", "clear_cache"),
}


def _public(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            with _installation.explaining_name_clashes():
                return getattr(importlib.import_module(home), name)
    raise AttributeError(f"module 'fanfold' has no attribute {name!r}")


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext fanfold` calls this, and gets a cell magic for each language."""
    from fanfold.cli.magics import register

    register(shell)


def _as_html(result: object) -> str | None:
    from fanfold.classroom.exhibit.notebook import as_html

    return as_html(result)


_display.Displayed.as_html = _as_html

# A type checker goes by the imports above: it cannot work out this list, and would pass any name.
if not TYPE_CHECKING:
    __all__ = sorted(name for names in _HOMES.values() for name in names)
    __getattr__ = _public

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
