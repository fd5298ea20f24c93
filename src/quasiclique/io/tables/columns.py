"""Which columns of a table hold the two ends, and which the weight."""

import math
import re
import shlex
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from numbers import Integral

from quasiclique.io.job import Job, TableFacts, column_title, flag, listed, quoted
from quasiclique.io.tables import exports
from quasiclique.io.tables.adjacency import holds_entries, is_zero
from quasiclique.io.tables.evidence import Column, Pair, are_twins, rank_pairs
from quasiclique.io.tables.sample import SAMPLE_ROWS
from quasiclique.io.words import vocabulary
from quasiclique.io.words.cells import (
    HANDFUL,
    TRUTHS,
    all_integers,
    all_numbers,
    are_amounts,
    filled,
    is_number,
    overlap,
    pieces_of,
)
from quasiclique.io.words.vocabulary import Pairing
from quasiclique.model.labels import nearest

DEEP_ROWS = 5_000  # enough for the vertices of a large graph to recur

_WIDEST = 30  # columns that may hold an end which neither the user nor a name points out
_DECISIVE = 5  # a lead in points on the first rows that spares a look at more
_CLEAR = 1.5  # the lead that the ends need; a third of it will do for the first two columns
_LEAST = -3  # the points that they need; twice as low is enough for the only two columns

_CHOOSE = (
    "Choose the two ends with --columns, or export a row for each edge and a column for each end."
)
_STARS = re.compile(r"[0-5](\.\d0*)?")
_VERDICT = re.compile(r"(?i)class|label|y|(is_?)?(link|edge)|interaction|exists")
_NEIGHBOURS = re.compile(r"(?i)nom|friend|alter|neighbo|partner|contact|choice|link|tie")

Deeper = Callable[[list[int]], list[list[str]]]  # gives the first `DEEP_ROWS` cells of columns


@dataclass(frozen=True)
class Choice:
    first: int
    second: int
    weight: int | None
    weighted: bool  # some weight is not 1
    guessed: bool
    export: exports.Export | None
    negative: int  # the export's column that marks a row as no edge, or 0

    @property
    def scored(self) -> bool:
        """Whether the weights may have names before them, even if the first rows show none."""
        return self.export is not None and self.weight in self.export.weight


def choose_columns(
    job: Job, names: Sequence[Hashable] | None, cells: list[list[str]], deeper: Deeper | None
) -> Choice:
    """Choose by the user's word, the known exports, and then the evidence.

    `cells` has the start of each column. Without `deeper`, the source puts its ends first.
    """
    table = _Table(job, names, cells)
    export = exports.recognise(table.names, cells)
    if wanted := job.options.columns:
        export = None if export and export.ordinary else export
        first, second = (table.find(name, "--columns") for name in wanted)
        if first == second:
            raise job.error(f"--columns gives {table.title(first)} twice")
    elif export:
        first, second = exports.positions(export.ends, table.names)
    else:
        first, second = table.likeliest_ends(None if job.options.format == "edgelist" else deeper)
    job.columns = table.name(first), table.name(second)
    table.doubt_samples((first, second))
    width = sum(map(any, cells))
    guessed = not wanted and not export and width > 2
    weight = table.weight((first, second), export)
    job.weight_column = None if weight is None else table.name(weight)
    numeric = [table.name(at) for at in table.numeric((first, second)) if at != weight]
    weights = [] if weight is None else filled(cells[weight])
    many_zeros = 4 * sum(map(is_zero, weights)) > len(cells[0])
    from_zero = {*weights} == {"0", "1"} or (many_zeros and all(map(str.isdecimal, weights)))
    job.table = TableFacts(
        width,
        guessed,
        bool(export) or not deeper,
        from_zero,
        _are_ratings(weights),
        numeric,
        table.has_rivals,
        [_CHOOSE, *table.others],
    )
    if many_zeros and not job.options.weighs:
        job.note("rows of weight 0 are edges too; a --min-weight above 0 drops them")
    negative = max(exports.positions(export.negative, table.names), default=0) if export else 0
    return Choice(first, second, weight, bool({*weights} - {"1", "1.0"}), guessed, export, negative)


def _are_ratings(weights: list[str]) -> bool:
    """Whether they are stars, which unlike counts are mostly high."""
    stars = [float(cell) for cell in weights if _STARS.fullmatch(cell)]
    return len(stars) == len(weights) and len(set(stars)) > 1 and sum(stars) > 2.5 * len(stars)


def neighbour_columns(job: Job, names: Sequence[Hashable], cells: list[list[str]]) -> range:
    """Those such as friend1 to friend5, if they name the neighbours of each row's vertex."""
    run = vocabulary.numbered_run(list(map(str, names)))
    if not run or not run.start or job.options.columns or job.options.format == "edgelist":
        return range(0)
    heads, others = cells[0], filled(cell for at in run for cell in cells[at])
    if len(set(heads)) < len(heads) or are_amounts(others) or len(set(others)) < len(run) + 2:
        return range(0)
    if all_integers(heads) and not _NEIGHBOURS.search(str(names[run.start])):
        return range(0)  # answers on a scale also lie among the numbers of those who answer
    if overlap(heads, others) < 0.2:
        return range(0)
    first, last = (quoted(names[at]) for at in (run[0], run[-1]))
    job.note(f"{first} to {last} are taken for the neighbours of column 1; --columns picks others")
    return run


class _Table:
    def __init__(self, job: Job, names: Sequence[Hashable] | None, cells: list[list[str]]) -> None:
        self.job, self.cells, self.given = job, cells, list(names or ())
        self.names = [str(name) for name in self.given] + [""] * (len(cells) - len(self.given))
        self.named = any(self.names) and not all(isinstance(n, Integral) for n in self.given)
        self.has_rivals = False
        self.others: list[str] = []  # advice to choose other ends than the likeliest

    def name(self, at: int) -> str:
        return self.names[at] or str(at + 1)

    def title(self, at: int) -> str:
        return column_title(self.name(at))

    def column(self, at: int, cells: list[str] | None = None) -> Column:
        blanks = dict.fromkeys(map(str, self.job.options.missing), "")
        cells = cells or self.cells[at]
        cells = [blanks.get(cell, cell) for cell in cells] if blanks else cells
        if separator := self.job.options.split:  # the first vertex stands for the list
            cells = ["".join(pieces_of(cell, separator)[:1]) for cell in cells]
        return Column(self.names[at] if self.named else None, cells)

    def find(self, wanted: Hashable, option: str) -> int:
        """A column by its name, exact or nearly so, or else by its position from 1."""
        text, error = str(wanted), self.job.error
        exact = [i for i, name in enumerate(self.given) if name == wanted]
        loose = [i for i, name in enumerate(self.names) if name and _key(name) == _key(text)]
        is_position = text.lstrip("-").isdecimal() and len(text) < 10
        if matches := exact or ([] if is_position else loose):
            if matches[1:]:
                raise error(
                    f"several columns are named {quoted(text)}", f"Give {option} positions."
                )
            return matches[0]
        if is_position and 1 <= int(text) <= len(self.cells):
            return int(text) - 1
        if is_position:
            cause = f"{option} asks for column {text}, and the table has {len(self.cells)}"
            raise error(cause, "Positions count from 1.")
        if not any(self.names):
            cause = f"it has no header that names a column {quoted(text)}"
            raise error(cause, f"Give {option} positions, counted from 1.")
        near = nearest(text, self.names)
        raise error(
            f"it has no column {quoted(text)}",
            f"Did you mean {quoted(near[0])}?" if near else f"It has: {listed(self.given, 40)}",
        )

    def likeliest_ends(self, deeper: Deeper | None) -> tuple[int, int]:
        job, named = self.job, vocabulary.pairings(self.names if self.named else [])
        used = [at for at, cells in enumerate(self.cells[:_WIDEST]) if any(cells)]
        used = used if len(used) > 1 else list(range(len(self.cells[:2])))
        if len(used) < 2:
            raise job.error(
                "it has one column, and an edge needs two",
                "Separate the two ends with a space, a tab, a comma or a semicolon.",
            )
        pairs = sorted({*combinations(used, 2), *((min(p), max(p)) for p in named)})
        columns = [self.column(at) for at in range(max(map(max, pairs)) + 1)]
        rank = partial(rank_pairs, columns, two_sided=job.options.two_sided, in_order=not deeper)
        ranked = rank(pairs)
        settled = _lead(ranked) >= _DECISIVE and ranked[0].points > _LEAST
        if deeper and not settled and len(self.cells[0]) > SAMPLE_ROWS // 2:
            likely = sorted({at for pair in ranked for at in pair.ends})
            for at, cells in zip(likely, deeper(likely), strict=True):
                columns[at] = self.column(at, cells)
            ranked = rank([pair for pair in pairs if {*pair} <= {*likely}])
        sure = Pairing.SURE in (named.get(ranked[0].ends), named.get(ranked[0].ends[::-1]))
        best = ranked[0] if sure or not deeper else self._checked(ranked, columns)
        self._refuse_teams(best)
        first, second = best.ends
        one_kind = second == 1 and overlap(self.cells[first], self.cells[second]) > 0
        if vocabulary.are_reversed([self.names[first], self.names[second]], one_kind=one_kind):
            first, second = second, first
        taken = f"{self.title(first)} and {self.title(second)} are taken for the two ends"
        rest = [pair for pair in ranked if pair != best]
        lead = best.points - rest[0].points if rest else _DECISIVE
        others = [columns[at] for at in used if at not in best.ends]
        rivals = any(c.points > _LEAST and (self.named or not c.numbers) for c in others)
        self.has_rivals = bool(rest) and any(not c.numbers for c in others)
        self.others = self._advice(rest[:3]) if self.has_rivals else []
        by_name = sure and {*next(iter(named))} == {*best.ends}
        if not sure and best.points <= _LEAST:
            job.doubt(f"CHECK THE COLUMNS: {taken}, but it may be a table of vertices")
        elif lead < _CLEAR or (not sure and rest and (lead < 2 * _CLEAR or best.skip < _LEAST)):
            job.note(f"CHECK THE COLUMNS: {taken}; the next likeliest is {self._offer(rest[0])}")
        elif not by_name and (rivals or [*best.ends] != used[:2]):
            job.note(f"{taken}; --columns picks others")
        return first, second

    def _checked(self, ranked: list[Pair], columns: list[Column]) -> Pair:
        """The likeliest pair, if it is likely enough, and clearly the likeliest or a plain list."""
        best = (plain := _plain_list(ranked, columns)) or ranked[0]
        a, b = (columns[at] for at in best.ends)
        if holds_entries(self.cells[:_WIDEST], best.ends[1], blank_is_zero=self.named):
            raise self.job.error(
                "it looks like a matrix, and not like a list of edges",
                "If it is one, use --format adjacency.",
                "If it holds measurements, such as genes by samples, correlate its rows first.",
                *self._advice([best]),
            )
        odd = [at for at in best.ends if columns[at].measures]
        # Two columns and perhaps a weight may well be stars, unless their names are of vertices.
        known = any(vocabulary.is_known(self.names[at]) for at in best.ends)
        lookup = a.serial and b.distinct
        weighed = vocabulary.weight_column(self.names) == 2 or not (known or lookup)
        bare = len(columns) == 2 or (len(columns) == 3 and plain and weighed)
        least = _LEAST if not bare else 2 * _LEAST if known else -math.inf
        clear = _lead(ranked) >= (_CLEAR / 3 if best.ends == (0, 1) else _CLEAR)
        meet = not a.numbers and overlap(a.cells, b.cells) > 0.1
        named_twice = best.ends == (0, 2) and are_twins(a, columns[1])  # by an id and by a name
        skips = best.skip < _LEAST and not named_twice
        if len(odd) == 1 and not overlap(a.cells, b.cells):
            cause = f"{self.title(odd[0])} would have to be an end, but it holds measurements"
        elif best.points <= least and not all(c.few and c.points > _LEAST for c in (a, b)):
            cause = "no two columns look like the ends of edges, so it may be a table of vertices"
        elif not plain and (not clear or (skips and best.points < _CLEAR and not meet)):
            cause = "it is not clear which two columns hold the ends"
        else:
            return best
        likely = [pair for pair in ranked[:3] if pair.points > best.points - 2 * _CLEAR]
        raise self.job.error(cause, _CHOOSE, *self._advice(likely))

    def _refuse_teams(self, best: Pair) -> None:
        """Of actor1, actor2 and actor3, no two are the ends."""
        run = vocabulary.numbered_run(self.names)
        ends = self.cells[best.ends[0]] + self.cells[best.ends[1]]
        if {*best.ends} < {*run} and all(overlap(ends, self.cells[at]) > 0.2 for at in run[:3]):
            raise self.job.error(
                f"each row names {len(run)} vertices from {self.title(run[0])} on, and not two",
                "Save a row for each, with its group second, and read that with --shared.",
                *self._advice([best]),
            )

    def doubt_samples(self, ends: tuple[int, int]) -> None:
        """To train a predictor of links, edges are mixed with about as many pairs that are none."""
        options, names = self.job.options, self.names[:_WIDEST]
        if options.uses_weights or options.format == "edgelist":
            return
        for at, name in enumerate(names):
            if at in ends or not _VERDICT.fullmatch(name):
                continue
            cells = [TRUTHS.get(cell.lower()) for cell in self.cells[at]]
            even = len(cells) > HANDFUL and 0.25 < cells.count(0) / len(cells) < 0.75
            events = any(map(vocabulary.is_time, names))  # whose labels mark fraud or the like
            if even and {*cells} == {0, 1} and not events:
                no = self.cells[at][cells.index(0)]
                self.job.doubt(
                    f"CHECK THE ROWS: {self.title(at)} is {no} in about half of them; if those "
                    f"are no edges, give --min-weight 1 with {flag('weight_column', name)}"
                )

    def _advice(self, pairs: list[Pair]) -> list[str]:
        return [f"Try {self._offer(pair)}." for pair in pairs if self._could_be_ends(pair)]

    def _could_be_ends(self, pair: Pair) -> bool:
        """Any two columns give some graph, so a pair is offered only if it has some merit."""
        columns, names = list(map(self.column, pair.ends)), [self.names[at] for at in pair.ends]
        if any(
            c.measures or 2 * sum(are_amounts([v]) for v in c.cells) > len(c.cells) for c in columns
        ):
            return False
        if len(self.cells) == 2 or vocabulary.end_pair(names):
            return True
        varied = all(len(c.counts) > 1 and c.points > _LEAST for c in columns)
        return varied and (pair.points > _LEAST or all(map(vocabulary.is_id, names)))

    def _offer(self, pair: Pair) -> str:
        """The flag, ready to paste, and a few values of each column."""
        names = [self.names[at] for at in pair.ends]
        usable = all(
            name.isprintable() and "," not in name and not is_number(name) and 0 < len(name) < 60
            for name in names
        )
        if not (usable and all(self.names.count(name) == 1 for name in names)):
            names = [str(at + 1) for at in pair.ends]
        values = (list(dict.fromkeys(filter(None, self.cells[at])))[:3] for at in pair.ends)
        shown = " with ".join(", ".join(quoted(v, 20) for v in some) for some in values)
        return f"--columns {shlex.quote(','.join(names))} ({shown})"

    def weight(self, ends: tuple[int, int], export: exports.Export | None) -> int | None:
        options = self.job.options
        if options.weight_column is not None:
            return self.find(options.weight_column, "--weight-column")
        named = vocabulary.weight_column(self.names)
        if export:
            named = min(exports.positions(export.weight, self.names), default=named)
        if named is not None and named not in ends:
            return named
        numeric = [] if export else self.numeric(ends)
        likely = [at for at in numeric if not self._holds_ids(at, ends)]
        if self.named:  # a time is the weight only if nothing else can be
            likely = [at for at in likely if not vocabulary.is_time(self.names[at])] or likely
        else:
            likely = sorted(likely, key=lambda at: at < min(ends))[:1]
        if len(likely) == 1 or not options.weighs:
            return likely[0] if len(likely) == 1 else None
        raise self.job.error(
            f"it is not clear which column {options.weight_flag} applies to"
            if likely
            else f"it has no column of weights for {options.weight_flag}",
            *(f"Try {flag('weight_column', self.name(at))}." for at in likely[:4]),
            "Name one with --weight-column." * bool(numeric and not likely),
            "To go by the number of a pair's rows, use --combine count." * (not likely),
        )

    def numeric(self, ends: tuple[int, int]) -> list[int]:
        return [
            at for at in range(len(self.cells[:200])) if at not in ends and self._holds_numbers(at)
        ]

    def _holds_numbers(self, at: int) -> bool:
        """Most will do where weights are wanted, so that a cell that is none gets the blame."""
        cells = filled(self.cells[at])
        mostly = self.job.options.weighs and 2 * sum(all_numbers([c]) for c in cells) > len(cells)
        return mostly or all_numbers(cells)

    def _holds_ids(self, at: int, ends: tuple[int, int]) -> bool:
        """Whether a column numbers the rows, or names the vertices of an end a second time."""
        cells, name = self.cells[at], self.names[at]
        if are_amounts(cells) or vocabulary.is_measure(name):
            return False
        for end in (self.cells[end] for end in ends):
            matched = len(set(zip(cells, end, strict=True)))
            if 2 < matched < min(len(cells) - 3, 1.1 * len(set(cells)), 1.1 * len(set(end))):
                return True
        leads = at < min(ends) and ((c := self.column(at)).serial or c.dated or c.row_id)
        return leads or vocabulary.is_id(name)


def _plain_list(ranked: list[Pair], columns: list[Column]) -> Pair | None:
    """The ends of "u v weight", without repeats, unless other columns show that they are ends."""
    at = next((at for at, column in enumerate(columns[:-1]) if column.points >= _LEAST), 0)
    (a, b, *rest), best = columns[at:], ranked[0]
    pair = next((pair for pair in ranked if pair.ends == (at, at + 1)), None)
    if not pair or b.points < _LEAST or not all(c.numbers for c in rest):
        return None
    hubs = a.few and overlap(a.cells, b.cells) > 0  # a layer's rows would repeat a vertex
    rivalled = best.points > 0 and not hubs and (a.serial or best.points - pair.points >= _CLEAR)
    simple = len({*zip(a.cells, b.cells, strict=False)}) == len(a.cells)
    return pair if simple and not rivalled else None


def _lead(ranked: list[Pair]) -> float:
    return ranked[0].points - ranked[1].points if ranked[1:] else _DECISIVE


def _key(name: str) -> str:
    return vocabulary.plain(name).replace(" ", "") or name
