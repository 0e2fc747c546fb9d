"""What a scanner leaves in a listing: Markdown, TeX, and a small l among capitals."""

import html
import re
from collections.abc import Callable, Iterable
from typing import Any

from ir.diagnostics import Diagnostic, Position
from languages.proofreading.findings import Collector, Findings
from runtime.cards import Card

BULLET = "[•·∙●]"
_MARKUP = re.compile(
    r"(?P<point>_\{ ?\\(?:bullet|cdot) ?\}|_?\\(?:bullet|cdot))|\(?\\[*$_#&]", re.IGNORECASE
)


def is_fence(text: str) -> bool:
    return text.lstrip().startswith("```")


def without_fences(cards: Iterable[Card], findings: Collector[Any]) -> list[Card]:
    """Scanners that write Markdown put a fence round each page of a listing."""
    cards = list(cards)
    if fences := [card for card in cards if is_fence(card.text)]:
        mend = "remove it" + f" and the {len(fences) - 1} like it" * (len(fences) > 1)
        position = Position(fences[0], fences[0].text.index("`") + 1, 3)
        findings.add(Diagnostic("error", "this is a Markdown fence, not a card", position, mend))
    return [card for card in cards if not is_fence(card.text)]


def table_rows(text: str) -> list[str]:
    """Some scanners write a page as one line of HTML. Its rows, with tabs between the cells."""
    rows = re.findall(r"<tr[^<>]*>(.*?)</tr>", text) if "</td>" in text[:5000] else []
    cells = (re.findall(r"<td[^<>]*>(.*?)</td>", row) for row in rows)
    return [html.unescape("\t".join(each).rstrip()) for each in cells] or [text]


def has_residue(text: str) -> bool:
    return is_fence(text) or bool(_MARKUP.search(text))


def _plain(markup: re.Match[str]) -> str:
    return "." if markup["point"] else markup[0].replace("\\", "")


def without_markup(text: str) -> str:
    """The line as it was printed. The cells of a table are parted by tabs."""
    if re.fullmatch(r"\|.*\|.*\|", text.strip()):
        text = "\t".join(cell.strip() for cell in text.strip()[1:-1].split("|"))
    if re.search(r"\\[a-z]{3}", text):
        # TeX's own dollar signs stand round a formula, where a deck's are escaped.
        text = re.sub(r"(?<!\\)\$([^$]*\\[a-z]{3}[^$]*)\$(?<!\*\$)", r"\1", text)
    text = re.sub(r"\\(?:math[a-z]+|text)\{([^{}]*)\}", r"\1", text)
    text = re.sub(r" ?\\(?:ast|times|star)(?![a-z]) ?", "*", text)
    text = re.sub(r" ?(\\(?:cdot|bullet)) ?", r"\1", text)
    text = re.sub("&(lt|gt|amp|quot|nbsp);", lambda found: html.unescape(found[0]), text)
    text = re.sub(r"_\{([^{}\\]*)\}", r"\1", _MARKUP.sub(_plain, text))
    return re.sub(f" {BULLET} |{BULLET}", ".", text).replace("\xa0", " ")


class Markup:
    """Markdown's escapes and TeX's raised points. Each kind is told once in a deck.

    They may be meant in a string or a comment, so a front end asks only about text that it
    cannot read.
    """

    def __init__(self, findings: Collector[Any]) -> None:
        self._findings = findings
        self._told: set[str] = set()

    def removed(self, text: str, locate: Callable[[int, int], Position]) -> str:
        """The text with blanks where its markup was, so that every column keeps its place."""
        for found in _MARKUP.finditer(text):
            kind = "TeX" if found["point"] else "Markdown"
            if kind not in self._told:
                self._told.add(kind)
                written, plain = found[0].lower().lstrip("("), _plain(found).lstrip("(")
                message = f"{written} is {kind}'s; this and any like it are passed over"
                mend = f"read each {written} as {'a point' if found['point'] else plain}"
                position = locate(found.end() - len(written), len(written))
                self._findings.add(Diagnostic("error", message, position, mend))
        return _MARKUP.sub(lambda found: _plain(found).ljust(len(found[0])), text)


def check_small_l(code: str, locate: Callable[[int], Position], findings: Findings) -> None:
    """Among capitals it is more likely a misread 1 or I than an L."""
    if "l" in code and code.replace("l", "").isupper():
        position = locate(code.index("l"))
        mend = f"read the l in column {position.column} as 1 or I"
        findings.suspect_glyph("this small l among capitals is taken as L", position, mend)
