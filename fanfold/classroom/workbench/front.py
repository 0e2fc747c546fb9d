"""The workbench's one page, for the server and for a site."""

import hashlib
import tomllib
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

from fanfold.classroom.exhibit.pages import Page, page
from fanfold.classroom.workbench.examples import DATA_SUFFIXES, PRINTOUT_SUFFIXES, Example
from fanfold.classroom.workbench.orders import LARGEST_REQUEST, LONGEST_ANSWER, File
from languages import LANGUAGES

_OWN = (
    "workbench.css",
    "debugger.css",
    "hosts.js",
    "colours.js",
    "editor.js",
    "deck.js",
    "drafts.js",
    "variables.js",
    "jobs.js",
    "workbench.js",
)


def front_page(examples: Sequence[Example], worker: str | None = None) -> Page:
    """With the address of a `worker` the page runs decks itself. Without, it calls its server."""
    settings = {
        "worker": worker,
        "examples": list(map(_as_work, examples)),
        "largest": LARGEST_REQUEST,
        "dataSuffixes": DATA_SUFFIXES,
        "printoutSuffixes": PRINTOUT_SUFFIXES,
        "languages": {
            name: {
                "suffixes": language.suffixes,
                "dialects": [(each.name, each.title) for each in language.dialects],
                "tokens": _tokens(name),
            }
            for name, language in LANGUAGES.items()
        },
    }
    allowed = "worker-src 'self'" if worker else "connect-src 'self'"
    return page("workbench.html", _OWN, allowed=allowed, settings=settings, longest=LONGEST_ANSWER)


def _tokens(language: str) -> list[tuple[str, str]]:
    """Each kind of token with its pattern, which is in JavaScript's syntax and may hold blanks."""
    table = tomllib.loads((files(f"languages.{language}") / "tokens.toml").read_text("utf-8"))
    return [(kind, "".join(pattern.split())) for kind, pattern in table.items()]


def _as_work(example: Example) -> dict[str, Any]:
    """The key changes with the cards, so that work on an old version does not hide a new one."""
    every = File(example.name, example.deck), *example.others
    content = repr((every, example.data, example.printout)).encode("utf-8", "replace")
    return {
        "key": hashlib.sha256(content).hexdigest()[:16],
        "group": example.group,
        "title": example.title,
        "about": example.about,
        "work": {
            "files": [each._asdict() for each in every],
            "data": example.data,
            "printout": example.printout and example.printout._asdict(),
            "entry": example.entry,
            "original": example.original,
        },
    }
