"""Takes a value apart into its form, which compiled code knows, and the integers that vary."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from transpile.hosted.complex_numbers import Pair
from transpile.hosted.numbers import Word
from transpile.hosted.places import At, Elements, Limits, Place
from transpile.hosted.sets import Members
from transpile.hosted.storage import Int, Known, Storage

Form = tuple[Any, ...]
"""Made of literals alone, so that it can lie as text in cached code."""


class Named(NamedTuple):
    """A value with no integers, known by its form: a string, a decimal constant or a method."""

    form: Form


def take_apart(value: Any) -> tuple[Form, list[Int]]:
    match value:
        case None:
            return ("none",), []
        case Named():
            return value.form, []
        case str() | float():
            return ("literal", value), []
        case Word():
            return ("word", value.kind.number), [value.word]
        case Pair():
            return ("pair", value.kind.number), list(value.words)
        case Members():
            return ("set",), list(value.windows)
        case Place():
            return ("place", value._shape.number), [value._address]
        case Elements():
            form = "array", value.element.number, len(value.strides), tuple(value.limits or ())
            return form, [value.address, value.count, value.origin, *value.strides]
        case At():
            whole, words = take_apart(value._whole)
            return ("at", whole), words
        case Known():
            return ("known", value.number), []
        case tuple():
            parts = [*map(take_apart, value)]
            return ("tuple", *(form for form, _ in parts)), [w for _, each in parts for w in each]
    if callable(value):
        owner, words = take_apart(value.__self__)
        return ("method", owner, value.__name__), words
    return ("integer",), [value]


def put_together(storage: Storage, form: Form, words: Iterator[Int]) -> Any:
    known: list[Any] = storage.known
    match form:
        case ("none",):
            return None
        case "literal", value:
            return value
        case "word", kind:
            return Word(known[kind], next(words))
        case "pair", kind:
            return Pair(known[kind], next(words), next(words))
        case ("set",):
            return Members(storage, [next(words) for _ in range(storage.windows)])
        case "place", shape:
            return Place(known[shape], next(words))
        case "array", element, rank, limits:
            address, count, origin, *strides = (next(words) for _ in range(3 + rank))
            checked = Limits(*limits) if limits else None
            return Elements(known[element], address, count, origin, strides, checked)
        case "at", whole:
            return At(put_together(storage, whole, words))
        case "known", number:
            return known[number]
        case "tuple", *parts:
            return tuple([put_together(storage, part, words) for part in parts])
        case "method", owner, name:
            return getattr(put_together(storage, owner, words), name)
    return next(words)
