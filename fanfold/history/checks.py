"""Holds a run to the results that a source states, or that the mathematics requires."""

from dataclasses import dataclass

import numpy as np

from fanfold.history.expressions import Array, ExpressionError, Lookup, evaluate
from originals.entries import Basis, Check

_VALUES_SHOWN = 8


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


def checked(check: Check, lookup: Lookup) -> CheckedResult:
    try:
        value = evaluate(check.value, lookup)
        if not value.size or not np.isfinite(value).all():
            raise ExpressionError("the output does not have the figures for it")
        computed, holds = _shown(value), _holds(check, value) if check.judged else None
    except ExpressionError as error:
        computed, holds = f"nothing ({error})", None if isinstance(error, NotRunError) else False
    return CheckedResult(check.what, check.stated, check.source, check.against, computed, holds)


def _holds(check: Check, value: Array) -> bool:
    if check.between is not None:
        low, high = check.between
        return bool(((low <= value) & (value <= high)).all())
    if check.near is not None:
        near = np.array(check.near)
        if near.ndim and near.shape != value.shape:
            raise ExpressionError(f"there are {value.size} values for {near.size} stated")
        # Decimal figures are not exact in binary.
        return bool(np.isclose(value, near, rtol=1e-12, atol=check.within).all())
    if value.dtype != bool:
        raise ExpressionError("the check needs `between`, `near` or a comparison")
    return bool(value.all())


def _shown(value: Array) -> str:
    if value.dtype == bool:
        return "yes" if value.all() else "no"
    if value.size > _VALUES_SHOWN:
        return f"{value.min():.6g} to {value.max():.6g}"
    return ", ".join(f"{number:.6g}" for number in value.flat)
