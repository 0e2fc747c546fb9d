"""Stops a job that nobody watches from printing for ever."""

from fanfold.jobs.messages import format_diagnostic
from ir.diagnostics import Diagnostic
from runtime.faults import Fault


class OutputLimit:
    """An output stream that only counts. `remedy` is added to the message."""

    def __init__(self, characters: int, remedy: str = "") -> None:
        self.left = characters
        self._message = f"stopped at the limit of {characters:,} characters of output{remedy}"
        self._faulted = False

    def write(self, text: str) -> None:
        """The fault is raised only once, since the system still writes as it closes."""
        before, self.left = self.left, self.left - len(text)
        if self.left < 0 <= before:
            raise Fault(self._message)

    def flush(self) -> None:
        """Nothing is kept."""

    def note(self, diagnostic: Diagnostic) -> None:
        """A loop may PAUSE for ever, so the notes of a running job count as output."""
        self._faulted |= diagnostic.severity == "error"
        if diagnostic.severity == "note" and not self._faulted:
            self.write(format_diagnostic(diagnostic))
