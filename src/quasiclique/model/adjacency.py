"""From blocks of edges to the sorted adjacency lists that a `Graph` holds."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core

Ends = NDArray[np.int32]

UNSET = -(2**31)

_BLOCK = 1 << 20  # the core polls its stop flag between blocks
_Result = TypeVar("_Result")


class Adjacency(NamedTuple):
    offsets: NDArray[np.int64]
    targets: NDArray[np.int32]
    loops: int
    repeats: int  # pairs that repeat an earlier one, in the same order
    reversed: int  # pairs that came in both orders
    weights: NDArray[np.int32] | None = None  # one for each target

    def keeping(self, arcs: NDArray[np.bool_]) -> "Adjacency":
        """A copy with only the marked arcs. An arc and its reverse must be marked alike."""
        return self._replace(
            offsets=self.offsets - np.searchsorted(np.flatnonzero(~arcs), self.offsets),
            targets=self.targets[arcs],
            weights=None if self.weights is None else self.weights[arcs],
        )


def build_adjacency(count: int, firsts: list[Ends], seconds: list[Ends]) -> Adjacency:
    """The simple graph on `count` vertices. Empties the two lists, to reuse their memory."""
    if list(map(len, firsts)) != list(map(len, seconds)):
        raise ValueError("every edge needs two ends")
    given = sum(map(len, firsts))
    lower_offsets = np.zeros(count + 1, dtype=np.int64)
    lower = np.empty(given, dtype=np.int32)
    dropped = interruptibly(
        count + given,
        lambda stop: _core.list_lower_neighbours(
            _short(firsts), _short(seconds), lower_offsets, lower, stop
        ),
    )
    firsts.clear()
    seconds.clear()
    offsets = np.zeros(count + 1, dtype=np.int64)
    targets = np.empty(2 * lower_offsets[-1], dtype=np.int32)
    interruptibly(
        count + given, lambda stop: _core.mirror(lower_offsets, lower, offsets, targets, stop)
    )
    return Adjacency(offsets, targets, *dropped)


def greatest_by_arc(
    built: Adjacency, firsts: list[Ends], seconds: list[Ends], values: list[NDArray[np.int32]]
) -> NDArray[np.int32]:
    """For each arc, the greatest value that is given from its source to its target, or `UNSET`."""
    greatest = np.full(len(built.targets), UNSET, dtype=np.int32)
    for block in zip(_short(firsts), _short(seconds), _short(values), strict=True):
        _core.raise_arcs(built.offsets, built.targets, *block, greatest)
    return greatest


def rank_codes(blocks: list[Ends]) -> NDArray[np.int32]:
    """Replace the scanner's codes by their ranks, in place, and return the codes by rank."""
    return interruptibly(sum(map(len, blocks)), lambda stop: _core.rank_codes(_short(blocks), stop))


def _short(blocks: list[Ends]) -> list[Ends]:
    return [block[at : at + _BLOCK] for block in blocks for at in range(0, len(block), _BLOCK)]


def interruptibly(work: int, call: Callable[[_core.StopFlag], _Result]) -> _Result:
    """Make a long call on another thread, so that this one is free to notice Ctrl-C."""
    stop = _core.StopFlag()
    if work < _BLOCK:
        return call(stop)
    with ThreadPoolExecutor(1) as pool:
        try:
            running = pool.submit(call, stop)
            while not wait([running], timeout=0.1).done:
                pass
            return running.result()
        finally:
            stop.set()
