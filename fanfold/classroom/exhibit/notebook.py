"""Results as HTML for Jupyter. There is no script, and the style stays within the result."""

from fanfold.classroom.exhibit.exhibits import Charts
from fanfold.classroom.exhibit.figures import FigureTable
from fanfold.classroom.exhibit.pages import fragment, static
from fanfold.classroom.exhibit.paper import Paper
from fanfold.classroom.exhibit.reporting import ReportResult
from fanfold.classroom.words import WordResult, described
from fanfold.comparison.outcomes import DiffResult
from fanfold.history.outcomes import ReplayedEntry, ReplayResult
from fanfold.results import CheckResult, RunResult, TranspileResult

# MathJax 2 and 3 would each typeset what stands between two dollar signs.
_NO_MATH = "tex2jax_ignore mathjax_ignore"


def as_html(result: object) -> str | None:
    """None leaves the result to its plain `repr`."""
    body = _body(result)
    if body is None:
        return None
    style = "\n".join(map(static, ("paper.css", "tables.css", "notebook.css")))
    return f'<style>.fanfold {{\n{style}}}</style><div class="fanfold {_NO_MATH}">{body}</div>'


def _body(result: object) -> str | None:
    match result:
        case RunResult():
            return _shown("run", result, Paper.of(result))
        case TranspileResult():
            return _shown("transpiled", result)
        case CheckResult():
            return _shown("checked", result)
        case DiffResult(changes=None):
            return _shown("compared", FigureTable.of(result))
        case DiffResult():
            return _shown("changed", result)
        case ReplayResult():
            only = result.entries[0] if len(result.entries) == 1 else None
            return _shown("replayed", result, Charts.of(only) if only else Charts())
        case ReplayedEntry():
            return _shown("entry", result, Charts.of(result))
        case WordResult():
            return _shown("words", result, described)
        case ReportResult():
            return _shown("framed", result.html)
    return None


def _shown(macro: str, *arguments: object) -> str:
    return fragment("notebook.html", macro, *arguments)
