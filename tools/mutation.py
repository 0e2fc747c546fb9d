"""Seeded damage to a deck's source, formats and data."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from languages import LANGUAGES
from tools.anatomy import Role, roles_of
from tools.corpus import Sample

_INTEGERS = (
    "0", "1", "2", "7", "63", "64", "81", "133", "255", "256", "999", "32767", "32768", "65536",
    "99999", "2147483647", "2147483648", "34359738367", "34359738368", "9" * 20, "-1", "(-1)",
)  # fmt: skip
_REALS = (
    "0.0", "0.5", "1.0E38", "1.7E38", "1.0E-38", "1.0E-45", "7.2E75", "1.0E-78", "1.0E99",
    "1.0E999", "1.0D308", "0.99999999999", "16777217.0", "(-1.0)", "0." + "3" * 30,
)  # fmt: skip
_GLYPHS = "()[]{}.,;:=+-*/$'\"&^<>#@\\% \t019AEHKXZ•åß²٣ı\x01\x1b"
_DESCRIPTORS = (
    *"IFEDGALZHXTPKCS(),/*'.-+0", "I0", "F0.0", "E1.9", "F5.40", "G10.3", "D30.20", "A99", "0X",
    "T0", "T200", "-9P", "99P", "0H", "99H", "0(", "999(", "()", "////", "K13", "C7", "S200",
)  # fmt: skip
_FIELDS = (
    *_INTEGERS, *_REALS, "", ".", "-", "+-1", "E", "1E", "1E+", "1.2.3", "1 2", "-0", "T", "*", "$",
    "=", "A=1*", "X(9999)=1", "&END", "9*1", "'", "NAN", "1_0", "9" * 5000,
)  # fmt: skip
_OPERATORS = (
    ("+", "-", "*", "/"),
    ("<", ">", "<=", ">=", "<>"),
    (".E.", ".NE.", ".L.", ".GE.", ".P.", ".A.", ".V.", ".LS.", ".RS."),
    (".EQ.", ".LT.", ".GT.", ".AND.", ".OR.", "**"),
    ("div", "mod", "and", "or", "in", "DIV", "MOD"),
    ("integer", "real", "char", "boolean", "text"),
    ("INTEGER", "REAL", "LOGICAL", "COMPLEX", "BOOLEAN", "DOUBLE PRECISION"),
)
_NAME = r"[A-Za-z]\w*"
_OPERAND = r"(?<=[-+*/=(\[,:<>]) *(\d+\.\d+|\d+)(?![\dH])"
_TOKEN = rf"\.[A-Z]+\.|{_NAME}|\d+\.\d*|\d+|[<>:*][=>*]|\S"

_Change = tuple[Callable[[str], str], Sequence[int], int]
"""A way to change a card, the rows that it suits, and its weight."""


class Mutator:
    """Changes one copy of a sample. Gentle changes often leave it compiling, so that it runs."""

    def __init__(self, random: Random, sample: Sample, others: Sequence[Sample]) -> None:
        self._random = random
        self._sample = sample
        self._others = others
        # Data cards follow the source here, wherever they came from.
        self._lines = [*sample.lines, *sample.data]
        roles = roles_of(sample.lines, sample.language)
        self._rows = {
            role: sorted({row for (row, _), found in roles.items() if found == role})
            for role in Role
        }
        self._rows[Role.DATA] += range(len(sample.lines), len(self._lines))

    def mutant(self) -> Sample:
        # A MAD format is a literal, and the other languages' literals deserve damage too.
        formats = self._rows[Role.FORMAT] + self._rows[Role.LITERAL]
        code, data = self._rows[Role.CODE], self._rows[Role.DATA]
        with_numbers = [row for row in code if re.search(_OPERAND, self._lines[row])]
        gentle: list[_Change] = [
            (self._other_number, with_numbers, 8),
            (self._other_name, with_numbers, 3),
            (self._other_operator, with_numbers, 3),
            (self._other_descriptor, formats, 3),
            (self._other_field, data, 4),
            (self._stray_glyph, data, 2),
        ]
        rough: list[_Change] = [
            (self._other_name, code, 3),
            (self._other_operator, code, 2),
            (self._other_token, code, 4),
            (self._other_cards, range(len(self._lines)), 4),
            (self._stray_glyph, range(len(self._lines)), 2),
            (self._repeated, code, 1),
            (self._stray_glyph, formats, 2),
        ]
        changes = gentle if with_numbers and self._random.random() < 0.6 else rough
        weights = [weight if rows else 0 for _, rows, weight in changes]
        count = self._random.choice((1, 1, 1, 2, 2, 3, 6))
        for change, rows, _ in self._random.choices(changes, weights, k=count):
            row = self._random.choice(rows)
            self._lines[row] = change(self._lines[row])
        split = len(self._sample.lines)
        source, typed = _relined(self._lines[:split]), _relined(self._lines[split:])
        return replace(self._sample, lines=source, data=typed)

    def _substitute(self, line: str, pattern: str, new: Callable[[str], str]) -> str:
        matches = list(re.finditer(pattern, line))
        if not matches:
            return self._stray_glyph(line)
        found = self._random.choice(matches)
        return line[: found.start()] + new(found[0]) + line[found.end() :]

    def _token_of(self, sample: Sample, pattern: str) -> str:
        return str(self._random.choice(re.findall(pattern, "\n".join(sample.lines)) or ["X"]))

    def _other_number(self, line: str) -> str:
        def extreme(old: str) -> str:
            return self._random.choice(_REALS if "." in old else _INTEGERS)

        return self._substitute(line, _OPERAND, extreme)

    def _other_name(self, line: str) -> str:
        variable = r"\b[A-Za-z]\w{0,5}(?=[-+*/=,()\[\]]| *:?=)"
        return self._substitute(line, variable, lambda _: self._token_of(self._sample, variable))

    def _other_operator(self, line: str) -> str:
        kin = {operator: group for group in _OPERATORS for operator in group}
        pattern = "|".join(rf"\b{each}\b" if each.isalpha() else re.escape(each) for each in kin)
        return self._substitute(line, pattern, lambda old: self._random.choice(kin[old]))

    def _other_token(self, line: str) -> str:
        new = self._token_of(self._random.choice(self._others), _TOKEN)
        choose = self._random.choice
        return self._substitute(line, _TOKEN, lambda old: choose(("", new, f"{old} {new}")))

    def _other_cards(self, line: str) -> str:
        """The card lost, doubled, cut short, shifted, or joined by one from elsewhere."""
        random = self._random
        own, foreign = random.choice(self._lines), random.choice(random.choice(self._others).lines)
        cut = line[: random.randint(0, len(line))]
        pairs = [f"{line}\n{other}" for other in (line, own, foreign)]
        return random.choice(["", own, cut, line[1:], " " + line, line.swapcase(), *pairs])

    def _stray_glyph(self, line: str) -> str:
        at = self._random.randint(0, len(line))
        glyph = self._random.choice(("", *self._random.sample(_GLYPHS, 3)))
        return line[:at] + glyph + line[at + self._random.randint(0, 1) :]

    def _repeated(self, line: str) -> str:
        """Deep nesting or great length, on continuation cards where the language needs them."""
        times = self._random.choice((3, 30, 300, 3000))
        before, after = self._random.choice(
            (("(", ")"), ("(", ""), ("-", ""), ("{}(", ")"), ("{}+", ""), ("{},", ""), ("{} ", ""))
        )
        long = self._substitute(
            line, _TOKEN, lambda t: before.format(t) * times + t + after * times
        )
        fields = LANGUAGES[self._sample.language].card_form.fields
        column = next((first for name, first, _ in fields if name == "continuation"), None)
        if column is None:
            return long
        mark = "1".rjust(column)
        width = 72 - len(mark)
        rest = (mark + long[at : at + width] for at in range(72, len(long), width))
        return "\n".join([long[:72], *rest])

    def _other_descriptor(self, line: str) -> str:
        new = self._random.choice(_DESCRIPTORS)
        descriptor = r"(?<=[(,/$ ])\d*[A-Z]\d+(\.\d+)?|\d+[HXP]|(?<=.{12})[(),/*]"
        choose = self._random.choice
        return self._substitute(line, descriptor, lambda old: choose((new, new + old, old + new)))

    def _other_field(self, line: str) -> str:
        new = self._random.choice(_FIELDS)
        return self._substitute(line, r" *[^ ,=]+", lambda old: new.rjust(len(old)))


def _relined(lines: Sequence[str]) -> tuple[str, ...]:
    return tuple(part for line in lines for part in line.split("\n"))
