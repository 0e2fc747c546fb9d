"""Fills the templates. A page carries its style and script within it, and may load nothing."""

import base64
import hashlib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from fanfold.classroom.bit_fields import split
from fanfold.classroom.exhibit import charts, keypunch, paper
from fanfold.classroom.exhibit.figures import parted
from fanfold.history.entries import YEAR_KEY, year_shown
from fanfold.installation import __version__
from fanfold.jobs.messages import counted, format_diagnostic, printable
from languages import LANGUAGES

_PACKAGES = ("fanfold.classroom.exhibit", "fanfold.classroom.workbench")
_SHARED = ("page.css", "paper.css", "tables.css", "print.css", "card.js", "desk.js")


class Page(NamedTuple):
    html: str
    policy: str
    """Its Content-Security-Policy."""


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(name) for name in _PACKAGES]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "diagnostic": format_diagnostic,
        "grouped": "{:,}".format,
        "printable": printable,
    }
    environment.globals |= {
        "charts": charts,
        "counted": counted,
        "first_sheets": paper.FIRST_SHEETS,
        "languages": LANGUAGES,
        "parted": parted,
        "split": split,
        "year_key": YEAR_KEY,
        "year_shown": year_shown,
    }
    return environment


def fragment(template: str, macro: str, *arguments: Any) -> str:
    return str(getattr(_environment().get_template(template).module, macro)(*arguments))


def static(name: str) -> str:
    places = (files(package) / "static" / name for package in _PACKAGES)
    return next(place for place in places if place.is_file()).read_text("utf-8")


def page(template: str, own: Sequence[str], *, allowed: str = "", **context: Any) -> Page:
    """`own` names the page's style sheets and scripts. `allowed` is added to its policy."""
    style, script = (
        "\n".join(static(name) for name in (*_SHARED, *own) if name.endswith(suffix))
        for suffix in (".css", ".js")
    )
    policy = (
        f"default-src 'none'; style-src '{_digest(style)}'; script-src '{_digest(script)}'; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    ) + (f"; {allowed}" if allowed else "")
    html = (
        _environment()
        .get_template(template)
        .render(
            context,
            style=Markup(style),
            script=Markup(script),
            policy=policy,
            keypunch=keypunch.for_script(),
            version=__version__,
        )
    )
    return Page(html, policy)


def _digest(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
