"""The shapes that a better block could have, and the rungs that would find it."""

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


class Shapes:
    """A block's *rows* are its shorter side, and its *value* is its edges, or its height if it is
    to be balanced. A *target* is a value that is to be reached, or proven to be out of reach."""

    def __init__(self, question: Question, sizes: tuple[int, int], held: Sequence[list[int]]):
        """`held` has the degrees of the required vertices of each side."""
        required = len(held[LEFT]), len(held[RIGHT])
        self.is_balanced, self.required = question.balanced, required
        least, most = (
            (question.min_left, question.min_right),
            (question.max_left, question.max_right),
        )
        self._least = [max(each or 1, count) for each, count in zip(least, required, strict=True)]
        self._most = [min(each or size, size) for each, size in zip(most, sizes, strict=True)]
        if share := question.member_gamma:  # a member is linked to that share of the other side
            for side, degrees in enumerate(held):
                self._most[1 - side] = min([self._most[1 - side], *(d // share for d in degrees)])
        self._slack = _for_core(1 - question.gamma) if question.gamma else (0, 1)
        self._k = min(question.k or 0, sizes[LEFT] * sizes[RIGHT])
        self._member_slack = _for_core(1 - (question.member_gamma or Fraction(0)))
        self._has_member_rule = bool(question.member_gamma)
        # The rows of a square block are on the side that has fewer to choose from.
        self._square_side = int(sizes[RIGHT] < sizes[LEFT])
        self.sides = [self._square_side, 1 - self._square_side][: 1 if self.is_balanced else 2]

    def allowed(self, cells: int) -> int:
        """The most that a block of so many cells may miss."""
        return cells * self._slack[0] // self._slack[1] + self._k

    def value(self, height: int, edges: int) -> int:
        return height if self.is_balanced else edges

    def square(self, target: int) -> int:
        """About the height of a square block that just reaches the target."""
        lacking, whole = self._slack
        return target if self.is_balanced else math.isqrt(target * whole // (whole - lacking))

    def leeway(self, target: int, lowest: int) -> float:
        """How many times as many cells a block needs for one target as for the other."""
        return max(1.0, target / max(lowest, 1)) ** (2 if self.is_balanced else 1)

    def heights(self, side: int, target: int) -> range:
        """Those that the limits on the sides leave."""
        least = max(*self._least, target) if self.is_balanced else self._least[side]
        return range(least, min(self._most[side], self._most[1 - side]) + 1)

    def demand(self, side: int, height: int, target: int) -> Demand | None:
        """What a block of these rows must be to reach the target, unless no width can."""
        least, most = self._least[1 - side], self._most[1 - side]
        if self.is_balanced:
            least, most, target = max(least, height, target), min(most, height), 0
        least = max(least, height + (side != self._square_side), -(-target // height))
        if least > most:
            return None
        return Demand(least, most, target, self._slack, self._k, self._member_slack)

    def filter(self, side: int, height: int, demand: Demand) -> Goal:
        """One goal without a demand, that the rows of every block that meets this demand reach.

        Its width is the greatest at which a block that has the edges is surely dense enough. A
        narrower block keeps its edges as columns are added. A wider one has the edges if it is
        dense enough, and dropping its worst columns makes it no less dense.
        """
        lacking, whole = self._slack
        width = (demand.least_edges + self._k) * whole // ((whole - lacking) * height)
        width = min(max(width, demand.least_width), demand.most_width)
        budget = self._budget(height * width, demand)
        if width < demand.most_width:
            budget = max(budget, self._budget_of_best(side, height, width, demand))
        return Goal(side, height, width, budget)

    def is_hereditary(self, side: int) -> bool:
        """Whether a block still qualifies without its worst column."""
        return not self._has_member_rule and not self.required[1 - side]

    def goals(self, filter: Goal, demand: Demand) -> list[Goal]:
        """Some block meets the demand just if one of these is reached."""
        if not self.is_hereditary(filter.side):
            return [filter._replace(demand=demand)]
        widths = range(filter.width, min(filter.width + 1, demand.most_width) + 1)
        return [
            filter._replace(width=width, budget=self._budget(filter.height * width, demand))
            for width in widths
        ]

    def _budget(self, cells: int, demand: Demand) -> int:
        return min(self.allowed(cells), cells - demand.least_edges)

    def _budget_of_best(self, side: int, height: int, width: int, demand: Demand) -> int:
        """The most that the best `width` columns of a wider block miss."""
        if required := self.required[1 - side]:  # these stay, and may miss every row
            of_best = required * height + self.allowed(height * (width - required))
            return min(of_best, self.allowed(height * demand.most_width))
        # If these missed more, so would they and the next best column, which are dense enough.
        return without_worst(self.allowed(height * (width + 1)), width + 1, height, 0)


def least_links(question: Question) -> tuple[int, int]:
    """The fewest links that a left member of a qualifying block has, and a right member."""
    k = 0 if question.gamma == 1 else question.k

    def facing(size: int) -> int:
        return max(0 if k is None else size - k, math.ceil((question.member_gamma or 0) * size))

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
