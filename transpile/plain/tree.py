"""Nested statements, and putting them in the order in which a person would write them."""

from dataclasses import dataclass
from typing import Any

from transpile.plain.graph import SetFlag, Test, negated

Tree = list[Any]

BREAK, CONTINUE, END = "break", "continue", "end"
"""END follows the code of a node that returns, and is not written out."""


@dataclass
class If:
    test: Test
    then: Tree
    otherwise: Tree


@dataclass
class Loop:
    test: Test
    """None for `while True`."""
    body: Tree
    otherwise: Tree
    counted: bool = False


def tidy(code: Tree, ends_turn: bool = False) -> Tree:
    """Drop what is idle, put early exits first, and move a loop's first test into its `while`."""
    code = [each for each in code if not isinstance(each, SetFlag) or each.needed]
    done: Tree = []
    for number, each in enumerate(code, 1):
        last = ends_turn and number == len(code)
        if isinstance(each, If):
            done += _tidy_if(each.test, tidy(each.then, last), tidy(each.otherwise, last))
        elif isinstance(each, Loop):
            test, body = each.test, tidy(each.body, True)
            otherwise, first = tidy(each.otherwise, last), body[0] if body else None
            if not test and isinstance(first, If) and first.then == [BREAK] and not first.otherwise:
                test, body = negated(first.test), body[1:]
            kept = otherwise if _breaks(body) else []
            done += [Loop(test, body, kept, each.counted), *otherwise[len(kept) :]]
        elif not (last and each is CONTINUE):
            done.append(each)
    return done


def _tidy_if(test: Test, then: Tree, otherwise: Tree) -> Tree:
    if then[-1:] == [END] and len(then) > 1 and then[-2:] == otherwise[-2:]:
        return [*_tidy_if(test, then[:-2], otherwise[:-2]), *then[-2:]]
    if not then and not otherwise:
        return []
    if _leaves(then) or _leaves(otherwise) or not then:
        keys = [(not arm, not _leaves(arm), _length(arm)) for arm in (then, otherwise)]
        swaps = keys[1] < keys[0]
    else:
        swaps = bool(otherwise) and _is_one_if(then) and not _is_one_if(otherwise)
    if swaps:
        test, then, otherwise = negated(test), otherwise, then
    return [If(test, then, []), *otherwise] if _leaves(then) else [If(test, then, otherwise)]


def _is_one_if(code: Tree) -> bool:
    return len(code) == 1 and isinstance(code[0], If)


def _leaves(code: Tree) -> bool:
    last = code[-1] if code else None
    if isinstance(last, If):
        return _leaves(last.then) and _leaves(last.otherwise)
    return isinstance(last, str)


def _length(code: Tree) -> int:
    inner = [each for each in code if isinstance(each, If | Loop)]
    firsts = [each.then if isinstance(each, If) else each.body for each in inner]
    return len(code) + sum([_length(part) for part in (*firsts, *[e.otherwise for e in inner])])


def _breaks(code: Tree) -> bool:
    return any(
        each is BREAK
        or (isinstance(each, If) and _breaks(each.then))
        or (isinstance(each, If | Loop) and _breaks(each.otherwise))
        for each in code
    )
