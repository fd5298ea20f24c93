"""How likely each pair of columns is to hold the two ends, from their values and their names.

Evidence is counted in points, which add up as the logarithms of odds do. Two columns that come
first, and of which nothing else can be said, have 0.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from operator import eq, le, sub
from statistics import mode
from typing import NamedTuple

from quasiclique.io.words import vocabulary
from quasiclique.io.words.cells import (
    BLANKS,
    HANDFUL,
    all_integers,
    all_numbers,
    are_amounts,
    are_times,
)
from quasiclique.io.words.vocabulary import RELATION, Pairing

# What one column shows. Only its worst sign counts, since one cause gives several.
_NO_NAMES = -8  # dates, truth values, or a sign such as "->"
_AMOUNTS = _ROW_ID = -6
_MEASURE = -4  # Unix times, a clock's ticks, years, or a name such as "count"
_SERIAL = -2  # half as much again under a header, where rows are more often numbered
_COUNTS = -2  # small integers, of which the least is by far the commonest
_FEW_VALUES = _CLASS = -1.5  # a layer, a role or a bank; but also the few hubs of a sorted list
_VERTEX_NAME = 1.5
# What two columns show together.
_NAMES = {Pairing.SURE: 12, Pairing.LOOSE: 4, Pairing.UNKNOWN: 4}
_LATER_NAMES = 0.6  # the share of that for each pair of names after the likeliest
_OVERLAP = 7  # for the same values in both, as the vertices of one graph are
_SOME_OVERLAP = 0.7  # the share of that for a handful, since names do not meet by chance
_NUMBER_OVERLAP = 5  # for short integers, which counts and ranks are too
_ALIKE = 1.5  # values of one form or range, which shows where a large graph's have yet to recur
_NO_LOOPS = 3  # at most, where chance would give many
_CHANCE_LOOPS = -3  # at most, for integers that meet as often as unrelated ones would
_ALL_LOOPS = -8
_STARS = -4  # each value of one has one partner, as in a table of vertices and their attributes
_DESCRIBES = -8  # the two are a function of another pair, as roles are of people
_STAR = 4  # the first two are one hub and its leaves; half as much for a tree
_SKIP = -4  # for passing over a column that is as good: the ends mostly come first

_GLANCE = 100  # cells that show a column's kind
_SMALL = 1.5  # digits of integers that meet in any two columns
_LONG = 6  # digits of integers that do not meet by chance
_TICK = 5  # the least step between a clock's readings
_FEWEST = 5  # values that show a column to hold measurements
_ENOUGH = 20  # rows, for a pattern to be more than an accident
_LONG_TABLE = 1000  # rows, beyond which nearly distinct ends are those of a large graph
_COMPARED = 8  # pairs that are set against each other
_SLACK = 1.05  # one symbol in twenty may stand for two ids
_UNIX_TIME = re.compile(r"1\d{9}(\d{3})?|[89]\d{8}")
_YEAR = re.compile(r"(19[5-9]|20[0-3])\d")
_TALLY = re.compile(r"(n|num|number) .+|(.* )?(view|like|click|vote|share|play|retweet|star)s")
_TRUTH = re.compile(r"(?i)true|false|yes|no")


class Column:
    """The start of a column. `name` is None in a table without a header."""

    def __init__(self, name: str | None, cells: list[str]) -> None:
        self.name, self.cells = name, cells
        self.counts = Counter(cells)
        for blank in BLANKS:
            del self.counts[blank]
        values = list(self.counts)[:_GLANCE]
        self.integers, self.numbers = all_integers(values), all_numbers(values)
        self.amounts, self.times = are_amounts(values), are_times(values)
        self.distinct = len(self.counts) == len(cells)
        numbers = [int(v) for v in cells if v.isdecimal() and len(v) < 40] if self.integers else []
        self.ids, steps = numbers, {*map(sub, numbers[1:], numbers)}
        self.serial = len(cells) == len(numbers) > 3 and steps == {1}
        ticks = len(self.counts) > _FEWEST and math.gcd(*steps) >= _TICK and min(steps) >= 0
        self.dated = ticks or any(all(map(t.fullmatch, values)) for t in (_UNIX_TIME, _YEAR))
        self.row_id = name is not None and self.distinct and vocabulary.is_row_id(name)
        weights = vocabulary.plain(name or "") in ("weight", "score")
        self.measures = weights or ((self.amounts or self.times) and len(cells) >= _FEWEST)
        self.form = mode(map(_form, values or [""]))
        # A high value, but not the highest, which a rare large count would be.
        self.digits = math.log10(1 + sorted(numbers)[len(numbers) * 9 // 10]) if numbers else 0
        self.few = len(self.counts) <= min(HANDFUL, len(cells) / 4)
        self.points = self._points(values, name or "")

    def _points(self, values: list[str], name: str) -> float:
        rows, (usual, times) = len(self.cells), (self.counts.most_common(1) or [("", 0)])[0]
        sure = min(1, rows / _ENOUGH)
        counting = self.integers and usual in ("0", "1") and 3 * times > rows
        counting &= set(self.cells[:times]) != {usual}  # as the first vertex of a sorted list is
        tags = all(map(RELATION.fullmatch, values)) or (rows > 1 and values in (["e"], ["E"]))
        named = vocabulary.is_vertex(name) or vocabulary.words(name)[-1:] == ["id"]
        tally = self.integers and _TALLY.fullmatch(vocabulary.plain(name)) is not None
        signs = [
            _NO_NAMES * (self.times or tags or all(map(_TRUTH.fullmatch, values))),
            _NO_NAMES * (1 - self.counts.total() / rows) ** 2,
            _AMOUNTS * self.amounts,
            _ROW_ID * self.row_id,
            _MEASURE * (self.dated or vocabulary.is_measure(name) or tally),
            _SERIAL * self.serial * (1.5 if name else sure),
            _COUNTS * counting * sure,
            _FEW_VALUES * self.few * sure,
            _CLASS * vocabulary.is_class(name),
        ]
        return min(signs) + _VERTEX_NAME * (named and (rows < 4 or not self.distinct))


def _form(value: str) -> str:
    """Such as "A0" for TP53, and "Aa Aa" for Ann Lee."""
    value = re.sub(r"(?=\d*[a-fA-F])[0-9a-fA-F]{8,}", "#0", value[:_GLANCE])  # a hash
    return re.sub(r"\d+", "0", re.sub("[A-Z]+", "A", re.sub("[a-z]+", "a", value)))


class Pair(NamedTuple):
    points: float
    ends: tuple[int, int]
    skip: float  # the points that it lost for not coming first


def rank_pairs(
    columns: Sequence[Column], pairs: Iterable[tuple[int, int]], *, two_sided: bool, in_order: bool
) -> list[Pair]:
    """The likeliest pairs in order, without those that only rename the first one's vertices.

    With `in_order`, the source is known to put the ends first, unless a column cannot be one.
    """
    named = vocabulary.pairings([column.name or "" for column in columns])
    by_name = {
        frozenset(p): _NAMES[named[p]] * _LATER_NAMES ** bool(at) for at, p in enumerate(named)
    }
    ranked = []
    for i, j in pairs:
        a, b = columns[i], columns[j]
        skipped = (columns[k] for k in range(max(i, j)) if k not in (i, j))
        costs = sorted([0, 0, *(_skip(column, min(a.points, b.points)) for column in skipped)])
        skip = costs[0] + costs[1] / 2
        leads = j == i + 1 and all(column.points <= _MEASURE for column in columns[:i])
        own = _leading_points(a, b) if leads else a.points + b.points
        points = own + by_name.get(frozenset((i, j)), 0) + _joint_points(a, b, two_sided)
        ranked.append(Pair(points + skip * (3 if in_order else 1), (i, j), skip))
    return _compared(columns, sorted(ranked, key=lambda pair: -pair.points)[:_COMPARED])


def _leading_points(a: Column, b: Column) -> float:
    """What is odd in two leading columns may be so in a star, a tree, or ids like 1501.01."""
    hub, leaf = (a, b) if b.distinct else (b, a)
    if a.form != b.form or a.row_id or b.row_id:
        return a.points + b.points
    if len(hub.counts) == 1 and leaf.distinct and not (hub.dated or hub.times):
        return _STAR
    # In a path, a ring or a tree, each vertex in turn names the next one, or else an earlier one.
    onward = sum(map(le, a.ids, b.ids)) in (0, len(a.ids) - 1, len(a.ids))
    within = a.serial and {*b.ids} <= {*range(a.ids[0] - 1, a.ids[-1] + 2)}
    if within and onward and (b.serial or b.points > _CLASS):
        return _STAR / 2
    return 0 if a.points == b.points and (a.name is None or a.dated) else a.points + b.points


def _skip(column: Column, chosen: float) -> float:
    """The points for passing over a column: none if it is worse by as much as a measure is.

    Rows that each have a code of their own are events; with a name, they are about vertices.
    """
    cost = _SKIP * min(1, max(0, 1 - (column.points - chosen) / _MEASURE))
    if column.distinct and len(column.cells) > 3 and vocabulary.is_vertex(column.name or ""):
        return 1.5 * _SKIP
    if not column.distinct or column.integers or len(column.cells) < _ENOUGH / 2:
        return cost
    return cost / 2 if "0" in column.form else cost * 2


def _joint_points(a: Column, b: Column, two_sided: bool) -> float:
    """The points for the graph that two columns would give."""
    rows, loops = len(a.cells), sum(map(eq, a.cells, b.cells))
    edges = len(set(zip(a.cells, b.cells, strict=True)))
    integers = a.integers and b.integers
    classed = integers and sum(vocabulary.is_class(c.name or "") for c in (a, b)) == 1
    common = set() if loops == rows or classed else a.counts.keys() & b.counts.keys()
    alike = abs(a.digits - b.digits) < 0.5 if integers else a.form == b.form
    points = _ALL_LOOPS * (loops / rows) ** (4 if two_sided else 1.5) - math.log10(rows / edges)
    one_kind = integers or alike if a.name is None else alike and "0" in a.form
    if not common and not one_kind:
        # A second column of distinct values may also be the neighbours of the first few hubs.
        least = edges / _SLACK if rows < _LONG_TABLE else edges
        stars = (len(a.counts) >= least) + (len(b.counts) >= least) / 2 * (len(a.counts) > 1)
        points += _STARS * stars * min(1, (edges - 1) / (3 if a.name else _ENOUGH))
    if two_sided or a.amounts or b.amounts:
        return points
    share = math.sqrt(sum(min(a.counts[value], b.counts[value]) for value in common) / rows)
    chance = sum(a.counts[value] * b.counts[value] for value in common) / rows  # of loops
    if integers and min(a.digits, b.digits) < _LONG:
        points += _NUMBER_OVERLAP * share * min(1, a.digits / _SMALL, b.digits / _SMALL)
        points += max(_CHANCE_LOOPS, -chance) * (chance / 3 < loops < 2 * chance + 2)
    else:
        points += _OVERLAP * max(share, _SOME_OVERLAP * min(1, len(common) / HANDFUL))
    no_loops = min(_NO_LOOPS, chance / 2) if loops <= chance / 5 else 0
    return points + _ALIKE * alike + no_loops


def are_twins(a: Column, b: Column) -> bool:
    """Whether two columns go one to one, over many rows, as an id and a name do."""
    if len(a.cells) != len(b.cells):  # one was no likely end, so less of it was read
        return False
    edges = len(set(zip(a.cells, b.cells, strict=True)))
    return _FEWEST < edges <= min(len(a.cells) / 2, _SLACK * min(len(a.counts), len(b.counts)))


def _compared(columns: Sequence[Column], pairs: list[Pair]) -> list[Pair]:
    """Set each pair against the others, whose vertices it may only rename, or merge."""
    cells = {pair: [cell for at in pair.ends for cell in columns[at].cells] for pair in pairs}
    sizes = {pair: len(set(cells[pair])) for pair in pairs}

    def determines(one: Pair, other: Pair) -> bool:
        exceptions = len(set(zip(cells[one], cells[other], strict=True))) - sizes[one]
        return exceptions <= (_SLACK - 1) * min(sizes[one], sizes[other])

    def describes(pair: Pair, finer: Pair) -> bool:
        i, j = finer.ends
        apart = {i, j}.isdisjoint(pair.ends)
        recurs = _SLACK * sizes[pair] < sizes[finer] < len(cells[finer]) - 3
        plausible = all(c.points > _MEASURE and not c.distinct for c in (columns[i], columns[j]))
        return apart and recurs and plausible and determines(finer, pair)

    def is_spurious(pair: Pair) -> bool:
        renames = len(pairs) > 1 and are_twins(*(columns[at] for at in pair.ends))
        return renames or any(describes(pair, other) for other in pairs)

    points = {pair: pair.points + _DESCRIBES * is_spurious(pair) for pair in pairs}
    best, *rest = sorted(pairs, key=lambda pair: -points[pair])
    rivals = [pair for pair in rest if not (determines(pair, best) and determines(best, pair))]
    return [pair._replace(points=points[pair]) for pair in [best, *rivals]]
