"""Holds a run to the results that a source states, or that the mathematics requires."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fanfold.history.expressions import Array, ExpressionError, Lookup, evaluate
from originals.entries import Basis, Check

Verdict = Literal["holds", "misses", "fails", "shown"]
BASES: Mapping[Basis, str] = {
    "source": "Stated results",
    "mathematics": "Checks against the mathematics",
    "compiler": "Checks against a modern run of IBM's compiler",
}
_VALUES_SHOWN = 10


class NotRunError(ExpressionError):
    """An expression needs the figures of an entry that has not been run."""


@dataclass(frozen=True)
class CheckedResult:
    what: str
    stated: str
    source: str
    against: Basis
    computed: str
    """The value in figures or words, or why there is none."""
    holds: bool | None
    """None if the value is only shown beside the stated one."""
    miss: str = ""
    """The cause, if it does not hold and is known not to."""
    changed: str = ""
    """The input that was changed or chosen for it, if any."""

    @property
    def verdict(self) -> Verdict:
        if self.holds is None:
            return "shown"
        return "holds" if self.holds else "misses" if self.miss else "fails"


@dataclass(frozen=True)
class Tally:
    hold: int = 0
    changed: int = 0
    """How many of those that hold do so only after an input was changed."""
    miss: int = 0
    fail: int = 0
    shown: int = 0

    @classmethod
    def of(cls, checks: Sequence[CheckedResult]) -> "Tally":
        count = Counter(check.verdict for check in checks)
        changed = sum(bool(check.holds and check.changed) for check in checks)
        return cls(count["holds"], changed, count["misses"], count["fails"], count["shown"])

    def __str__(self) -> str:
        changed = f" ({self.changed} only after an input was changed)" if self.changed else ""
        shown = f", {self.shown} not judged" if self.shown else ""
        return f"{self.hold} hold{changed}, {self.miss} miss, {self.fail} fail{shown}"


def checked(check: Check, lookup: Lookup) -> CheckedResult:
    miss = ""
    try:
        value = evaluate(check.value, lookup)
        if not value.size or not np.isfinite(value).all():
            raise ExpressionError("the output does not have the figures for it")
        computed, holds = _shown(value), _holds(check, value) if check.judged else None
        if holds is False and check.miss_by is not None:
            miss = check.miss if _gap(check, value) <= check.miss_by else ""
    except ExpressionError as error:
        computed, holds = f"nothing ({error})", None if isinstance(error, NotRunError) else False
    return CheckedResult(
        check.what, check.stated, check.source, check.against, computed, holds, miss, check.changed
    )


def _holds(check: Check, value: Array) -> bool:
    if check.between is not None:
        return _gap(check, value) == 0
    if check.near is not None:
        # Decimal figures are not exact in binary.
        return bool(np.isclose(value, _near(check, value), rtol=1e-12, atol=check.within).all())
    if value.dtype != bool:
        raise ExpressionError("the check needs `between`, `near` or a comparison")
    return bool(value.all())


def _gap(check: Check, value: Array) -> float:
    """How far the worst element is from the stated figure or range."""
    aim = _near(check, value) if check.between is None else np.clip(value, *check.between)
    return float(np.abs(value - aim).max())


def _near(check: Check, value: Array) -> Array:
    near = np.array(check.near, float)
    if near.ndim and near.shape != value.shape:
        raise ExpressionError(f"there are {value.size} values for {near.size} stated")
    return near


def _shown(value: Array) -> str:
    if value.dtype == bool:
        return "yes" if value.all() else "no"
    if value.size > _VALUES_SHOWN:
        return f"{value.min():.6g} to {value.max():.6g}"
    return ", ".join(f"{number:.6g}" for number in value.flat)
