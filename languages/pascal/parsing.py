"""Cards to a parse tree."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from lark import Lark, Token, Tree, UnexpectedToken

from languages.grammar import load_parser
from languages.pascal import extensions
from languages.pascal.dialects import PascalDialect
from languages.pascal.scanner import LINE_END, Scan, Scanner, source_lines
from languages.pascal.syntax import Node, TreeFindings, end_token, place_of
from languages.pascal.units import Unit
from languages.proofreading.scans import Markup, without_fences
from languages.reading.columns import Line, position_in
from runtime.cards import Card

DEEPEST_NESTING = 240
"""Of statements, expressions, types and routines together, since checking recurses on them."""
_LEVELS = {
    **dict.fromkeys(["compound", "arguments", "member", "arm", "default", "parenthesised"], 0),
    **dict.fromkeys(["function_call", "set_constructor"], 2),
}
"""What a construct counts for, where that is not 1."""


class Parsed(NamedTuple):
    """A module is given an empty body if it has none."""

    unit: Unit
    tree: Node
    switches: list[Token]
    comments: list[tuple[int, str]]
    """Each line of them, with its card's serial number."""
    origins: Mapping[tuple[int, int], Token]
    """The address that follows `origin`, by the place of the name before it."""
    strings: list[Token]
    takes_addresses: bool


@cache
def _parser() -> Lark:
    return load_parser(Path(__file__).with_name("grammar.lark"), ["program"])


class Parser:
    def __init__(
        self,
        cards: Sequence[Card],
        dialect: PascalDialect,
        findings: TreeFindings,
        *,
        closing: bool,
    ) -> None:
        """With `closing`, a comment that runs on over code is taken to have lost its end."""
        self._cards = cards
        self._lines = source_lines(cards)
        self._dialect = dialect
        self._findings = findings
        self._closing = closing
        terminals = {each.pattern.value: each.name for each in _parser().terminals}
        self._scanner = Scanner(terminals, is_liberal=dialect.has_common_extensions)
        self._origins: Mapping[tuple[int, int], Token] = {}

    def parse(self, unit: Unit) -> Parsed | None:
        """The tree, of a repaired program if need be. None if no repair was found."""
        findings = self._findings
        lines = [""] * unit.start + self._lines[unit.start : unit.end]
        scan = self._scan(lines, unit)
        tree = _tree(scan.tokens)
        if (
            tree is None
            and (plain := _without_residue(self._cards, lines, scan, findings)) != lines
        ):
            lines, scan = plain, self._scan(plain, unit)
            tree = _tree(scan.tokens)
        if tree is None and any(token.type == "OPEN_STRING" for token in scan.tokens):
            # V1.1 let a string go on, but a lost quote is likelier unless the whole deck parses.
            joined = self._scan(lines, unit, long_strings=True)
            if tree := _tree(joined.tokens):
                scan = joined
        if tree is None and _is_routines(scan.tokens) and (tree := _tree(_ended(scan.tokens))):
            unit = unit._replace(is_module=True)
        _tell_run_ons(scan, tree, findings, closing=self._closing)
        if tree is None:
            from languages.pascal.repair.repairer import Repairer

            repaired = Repairer(_parser(), self._scanner, lines, findings).repair(scan.tokens)
            tree = None if repaired is None else _tree(repaired)
        if tree is None or not _is_shallow(tree, findings):
            return None
        return self._parsed(unit, tree, scan)

    def _scan(self, lines: Sequence[str], unit: Unit, *, long_strings: bool = False) -> Scan:
        scan = self._scanner.scan(lines, closing=self._closing, long_strings=long_strings)
        tokens, self._origins = extensions.without_origins(scan.tokens)
        if self._dialect.has_common_extensions:
            marks = set(map(id, extensions.file_marks(tokens)))
            tokens = extensions.with_default_arms([n for n in tokens if id(n) not in marks])
        if self._dialect.reaches_machine and scan.assemblies:
            tokens = extensions.with_code(tokens, extensions.with_instructions(scan.assemblies))
        if unit.is_module and not any(map(_is_program_end, tokens, tokens[1:])):
            tokens = _ended(tokens or [Token("", "", None, unit.start, 1, unit.start, 1)])
            tokens = [each for each in tokens if each]
        return scan._replace(tokens=tokens)

    def _parsed(self, unit: Unit, tree: Node, scan: Scan) -> Parsed:
        last = place_of(end_token(tree, last=True) or scan.tokens[-1])
        reached = [each for each in scan.assemblies if place_of(each.switch) <= last]
        if self._dialect.reaches_machine:
            for switch in extensions.with_instructions(reached):
                message = "this MACRO-11 code cannot be run, and is a fault if it is reached"
                self._findings.warning(message, switch)
        has_arrows = any(each.type == "ARROW" for each in scan.tokens)
        return Parsed(
            unit,
            tree,
            [each for each in scan.switches if unit.is_module or place_of(each) <= last],
            [(self._cards[line].serial, text) for line, text in scan.comments],
            {place: each for place, each in self._origins.items() if place <= last},
            [each for each in scan.tokens if each.type == "STRING"],
            has_arrows and next(tree.find_data("address"), None) is not None,
        )


def _is_program_end(before: Token, token: Token) -> bool:
    return token.type == "DOT" and before.type == "END"


def _is_routines(tokens: Sequence[Token]) -> bool:
    """With a heading, it is more likely to be a program that has lost its end."""
    kinds = {token.type for token in tokens}
    return "PROGRAM" not in kinds and not kinds.isdisjoint(("PROCEDURE", "FUNCTION"))


def _ended(tokens: Sequence[Token]) -> list[Token]:
    ending = (("BEGIN", "begin"), ("END", "end"), ("DOT", "."))
    return [*tokens, *(tokens[-1].update(kind, word) for kind, word in ending)]


def _without_residue(
    cards: Sequence[Card], lines: list[str], scan: Scan, findings: TreeFindings
) -> list[str]:
    """The lines without a scanner's Markdown and TeX, where these have left a stray character."""
    strays = sorted({token.line or 0 for token in scan.tokens if token.type == "STRAY"})
    kept = set(without_fences([cards[line] for line in strays], findings))
    markup, plain = Markup(findings), list(lines)
    for line in strays:
        card = cards[line]
        locate = partial(position_in, [Line(card, 0, lines[line])])
        plain[line] = markup.removed(lines[line], locate) if card in kept else ""
    return plain


def _tell_run_ons(scan: Scan, tree: Node | None, findings: TreeFindings, *, closing: bool) -> None:
    last = tree and end_token(tree, last=True)
    long_strings = [token for token in scan.tokens if LINE_END in token]
    for token in (*long_strings[:1], *scan.run_on_comments):
        if last and place_of(token) > place_of(last):
            continue
        if token.type == "STRING":
            more = f", as do {len(long_strings) - 1} more" if long_strings[1:] else ""
            findings.warning(f"this string goes on to another card{more}", token)
        elif closing:
            findings.damage("this comment is not closed", token, "end it with '}'")
        else:
            findings.has_run_on_comment = True
            findings.warning("this comment runs on, over code, into the next one", token)


def _tree(tokens: Sequence[Token]) -> Node | None:
    """Whatever follows the `end.` of the program is ignored."""
    state = _parser().parse_interactive(start="program").parser_state
    previous = ""
    try:
        for token in tokens:
            state.feed_token(token)
            if token.type == "DOT" and previous == "END":
                tree: Node = state.feed_token(Token("$END", ""), True)
                return tree
            previous = token.type
    except UnexpectedToken:
        pass
    return None


def _is_shallow(tree: Node, findings: TreeFindings) -> bool:
    pending = [(tree, 0)]
    while pending:
        node, depth = pending.pop()
        if depth > DEEPEST_NESTING:
            findings.error(f"this is nested more than {DEEPEST_NESTING} deep", node)
            return False
        for child in node.children:
            if isinstance(child, Tree) and child.children:
                # An `else if` continues its chain and nests nothing.
                chained = node.data == child.data == "if" and child is node.children[-1]
                pending.append((child, depth if chained else depth + _levels(child)))
    return True


def _levels(node: Node) -> int:
    return len(node.children) if node.data == "element" else _LEVELS.get(node.data, 1)
