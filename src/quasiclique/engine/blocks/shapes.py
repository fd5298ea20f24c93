"""A question about blocks, in the terms of cpp/blocks/shapes.hpp."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from quasiclique.engine.rung import Demand
from quasiclique.model.question import Question

LEFT, RIGHT = 0, 1
_MOST_CELLS = 1 << 61  # no block has more, and the core's fractions hold no larger denominator


class Goal(NamedTuple):
    """Do some `height` vertices of one side and `width` of the other miss at most `budget`?

    With a `demand`, that is only what the rows of any block that meets the demand have in common.
    """

    side: int
    height: int
    width: int
    budget: int
    demand: Demand | None = None

    @property
    def shape(self) -> tuple[int, int]:
        """How many vertices are on the left, and on the right."""
        return (self.height, self.width) if self.side == LEFT else (self.width, self.height)


class Shapes(NamedTuple):
    """The limits are on the left side and on the right. The next three are as in a `Demand`."""

    least: Sequence[int]
    most: Sequence[int]
    required: Sequence[int]
    slack: tuple[int, int]
    k: int
    member_slack: tuple[int, int]
    is_balanced: bool
    square_side: int  # the rows of a square block are on the side that has fewer to choose from

    @classmethod
    def of(cls, question: Question, sizes: Sequence[int], held: Sequence[list[int]]) -> "Shapes":
        """`held` has the degrees of the required vertices of each side."""
        asked = (question.min_left, question.max_left), (question.min_right, question.max_right)
        share, least, most = question.member_gamma, [], []
        for side, (low, high) in enumerate(asked):
            least.append(min(max(low or 1, len(held[side])), sizes[side] + 1))
            # A member is linked to that share of the other side.
            by_degrees = [degree // share for degree in held[1 - side]] if share else []
            most.append(min(high or sizes[side], sizes[side], *by_degrees))
        return cls(
            least,
            most,
            [len(own) for own in held],
            _for_core(1 - question.gamma) if question.gamma else (0, 1),
            min(question.k or 0, sizes[LEFT] * sizes[RIGHT]),
            _for_core(1 - share) if share else (1, 1),
            question.balanced,
            int(sizes[RIGHT] < sizes[LEFT]),
        )


def least_links(question: Question) -> tuple[int, int]:
    """The fewest links that a left member of a qualifying block has, and a right member."""
    k = 0 if question.gamma == 1 else question.k

    def facing(size: int) -> int:
        least = max(0 if k is None else size - k, math.ceil((question.member_gamma or 0) * size))
        return min(least, _MOST_CELLS)

    return facing(question.min_right or 1), facing(question.min_left or 1)


def without_worst(missing: int, size: int, facing: int, required: int) -> int:
    """The most that a block misses without the worst free member of a side that has `size`."""
    of_free = max(0, missing - required * facing)
    return missing + of_free // -(size - required)


def _for_core(share: Fraction) -> tuple[int, int]:
    """The greatest fraction up to `share` that the core can hold. Of any count of cells, the two
    round down to the same.

    >>> _for_core(Fraction(1, 3) - Fraction(1, 10**40))
    (768614336404564650, 2305843009213693951)
    """
    top, bottom = (near := share.limit_denominator(_MOST_CELLS)).as_integer_ratio()
    if near <= share:
        return top, bottom
    below = _MOST_CELLS - (_MOST_CELLS - pow(top, -1, bottom)) % bottom  # its Farey neighbour
    return (top * below - 1) // bottom, below
