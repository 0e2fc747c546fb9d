"""Cards to a parse tree."""

from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from lark import Lark, Token, Tree, UnexpectedToken

from languages.grammar import load_parser
from languages.pascal.scanner import LINE_END, Scan, Scanner, source_lines
from languages.pascal.syntax import Node, TreeFindings, end_token, place_of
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
    tree: Node
    switches: list[Token]
    comments: list[tuple[int, str]]
    """Each line of them, with its card's serial number."""


@cache
def _parser() -> Lark:
    return load_parser(Path(__file__).with_name("grammar.lark"), ["program"])


def parse(cards: Sequence[Card], findings: TreeFindings, *, closing: bool) -> Parsed | None:
    """The tree, of a repaired program if need be. None if no repair was found.

    With `closing`, a comment that runs on over code is taken to have lost its end.
    """
    parser = _parser()
    scanner = Scanner({each.pattern.value: each.name for each in parser.terminals})
    lines = source_lines(cards)
    scan = scanner.scan(lines, closing=closing)
    tree = _tree(parser, scan.tokens)
    if tree is None and (plain := _without_residue(cards, lines, scan, findings)) != lines:
        lines, scan = plain, scanner.scan(plain, closing=closing)
        tree = _tree(parser, scan.tokens)
    if tree is None and any(token.type == "OPEN_STRING" for token in scan.tokens):
        # V1.1 let a string go on, but a lost quote is likelier unless the whole deck then parses.
        joined = scanner.scan(lines, closing=closing, long_strings=True)
        if tree := _tree(parser, joined.tokens):
            scan = joined
    _tell_run_ons(scan, tree, findings, closing=closing)
    if tree is None:
        from languages.pascal.repair.repairer import Repairer

        repaired = Repairer(parser, scanner, lines, findings).repair(scan.tokens)
        tree = None if repaired is None else _tree(parser, repaired)
    if tree is None or not _is_shallow(tree, findings):
        return None
    return Parsed(tree, scan.switches, [(cards[at].serial, text) for at, text in scan.comments])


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
    long_strings = (token for token in scan.tokens if LINE_END in token)
    for token in (*long_strings, *scan.run_on_comments):
        if last and place_of(token) > place_of(last):
            continue
        if token.type == "STRING":
            findings.warning("this string goes on to another card", token)
        elif closing:
            findings.damage("this comment is not closed", token, "end it with '}'")
        else:
            findings.has_run_on_comment = True
            findings.warning("this comment runs on, over code, into the next one", token)


def _tree(parser: Lark, tokens: Sequence[Token]) -> Node | None:
    """Whatever follows the `end.` of the program is ignored."""
    state = parser.parse_interactive(start="program").parser_state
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
