"""Keeps what the page is to show of a job, as its events come."""

from dataclasses import replace
from typing import Any

from fanfold.classroom.exhibit.pages import fragment
from fanfold.classroom.exhibit.paper import Paper
from fanfold.classroom.workbench.orders import Event, State
from ir.diagnostics import Diagnostic

STOPPED = "Stopped."
_AS_DATA = ("state", "deck", "progress", "variables")
"""The page draws these itself. Each other part has a macro in parts.html."""


class JobView:
    def __init__(self) -> None:
        self.version = 1
        self.outcome: str | None = None
        self._paper = Paper()
        self._output: list[str] = []
        self._parts: dict[str, Any] = {
            "diagnostics": (),
            "paper": self._paper,
            "state": {"name": "running"},
        }
        self._versions = dict.fromkeys(self._parts, 1)

    @property
    def state(self) -> State:
        state: State = self._parts["state"]["name"]
        return state

    @property
    def output(self) -> str:
        """All of it so far, where the paper keeps only the first and last sheets."""
        return "".join(self._output)

    def apply(self, event: Event) -> None:
        name, part = "paper", self._paper
        match event:
            case "output", (text, card):
                self._paper.write(text, card)
                self._output.append(text)
            case "echo", text:
                self._paper.echo(text)
            case "marks", marks:
                self._paper.marks = marks
            case "outcome", words:
                self.outcome = words
                return
            case "diagnostics", found:
                name, part = Event("diagnostics", (*self._parts["diagnostics"], *map(_told, found)))
            case _:
                name, part = event
        self.version += 1
        self._parts[name], self._versions[name] = part, self.version

    def since(self, version: int) -> dict[str, Any]:
        """The state, and the parts that are newer than that."""
        view: dict[str, Any] = {"version": self.version, "html": {}, "state": self._parts["state"]}
        several = self._parts.get("deck", {}).get("several", False)
        for name in (each for each in self._parts if self._versions[each] > version):
            if name in _AS_DATA:
                view[name] = self._parts[name]
            else:
                extra = (several,) if name == "diagnostics" else ()
                view["html"][name] = fragment("parts.html", name, self._parts[name], *extra)
        return view


def _told(diagnostic: Diagnostic) -> Diagnostic:
    if diagnostic.message == "interrupted":
        return replace(diagnostic, severity="note", message="the job was stopped here")
    return diagnostic
