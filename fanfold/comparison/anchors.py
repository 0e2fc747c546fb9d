"""Finds stretches of figures that both sides share, to part a long comparison into short ones."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fanfold.comparison.scoring import Integers

Keys = NDArray[np.uint64]

_MIXER = np.uint64(0x9E37_79B9_7F4A_7C15)
_SPACING = 96
# Significant digits, and figures in a stretch: the surest evidence is tried first.
_EVIDENCE = ((12, 8), (12, 32), (12, 2), (3, 8), (12, 1))


class Anchor(NamedTuple):
    printed: int
    computed: int


def anchors(printed: NDArray[np.float64], computed: NDArray[np.float64]) -> list[Anchor]:
    """Pairs of places, in order and well apart, amid stretches that each side has just once."""
    best: list[Anchor] = []
    for digits, length in _EVIDENCE:
        theirs, their_places = lone(stretches(printed, digits, length))
        ours, our_places = lone(stretches(computed, digits, length))
        _, left, right = np.intersect1d(theirs, ours, assume_unique=True, return_indices=True)
        order = np.argsort(their_places[left])
        chain = _rising(their_places[left][order], our_places[right][order])
        if len(chain) > len(best) and _worth_its_cost(chain, len(printed), len(computed)):
            best = [Anchor(i + length // 2, j + length // 2) for i, j in chain]
        if len(best) > len(printed) // 8:
            break
    return list(_thinned(best))


def stretches(values: NDArray[np.float64], digits: int, length: int) -> Keys:
    """A hash of the stretch that starts at each place, with its figures rounded to `digits`."""
    values = np.nan_to_num(values)
    scale = np.floor(np.log10(np.maximum(np.abs(values), 1e-150)))
    keys = (np.round(values / 10.0**scale, digits - 1) + 32 * scale).view(np.uint64)
    count = max(len(keys) - length + 1, 0)
    hashes = np.zeros(count, np.uint64)
    for offset in range(length):
        hashes = (hashes ^ keys[offset : offset + count]) * _MIXER
        hashes ^= hashes >> np.uint64(29)
    return hashes


def lone(hashes: Keys) -> tuple[Keys, Integers]:
    distinct, places, counts = np.unique(hashes, return_index=True, return_counts=True)
    return distinct[counts == 1], places[counts == 1]


def _rising(printed: Integers, computed: Integers) -> list[Anchor]:
    """The longest chain that goes forward on both sides, by patience sorting."""
    places: list[int] = computed.tolist()
    tops: list[int] = []
    ends = [-1]
    previous: list[int] = []
    for index, place in enumerate(places):
        pile = bisect_left(tops, place)
        previous.append(ends[pile])
        tops[pile : pile + 1] = [place]
        ends[pile + 1 : pile + 2] = [index]
    chain = []
    index = ends[-1]
    while index >= 0:
        chain.append(Anchor(int(printed[index]), places[index]))
        index = previous[index]
    return chain[::-1]


def _worth_its_cost(chain: list[Anchor], printed: int, computed: int) -> bool:
    """A few stretches shared by chance must not leave many printed figures without a partner."""
    steps = np.diff([(0, 0), *chain, (printed, computed)], axis=0)
    stranded = int(np.maximum(steps[:, 0] - steps[:, 1], 0).sum())
    return stranded - max(printed - computed, 0) < len(chain)


def _thinned(chain: list[Anchor]) -> Iterator[Anchor]:
    """Prefers anchors in step with both neighbours, since one beside a lost line may be astray."""
    last = 0
    shifts = [anchor.computed - anchor.printed for anchor in chain]
    for index, anchor in enumerate(chain):
        steady = 0 < index < len(chain) - 1 and len(set(shifts[index - 1 : index + 2])) == 1
        if anchor.printed - last >= (_SPACING if steady else 2 * _SPACING):
            last = anchor.printed
            yield anchor
