"""Which columns of a table hold the two ends, and which the weight."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import combinations
from numbers import Integral

from quasiclique.io.job import Job, column_title, listed, quoted
from quasiclique.io.recognising import RELATION
from quasiclique.io.tables import vocabulary
from quasiclique.io.tables.cells import (
    all_integers,
    all_numbers,
    are_measurements,
    are_moments,
    are_mostly_numbers,
    count_rows,
    filled,
    is_number,
    overlap,
)
from quasiclique.io.tables.square import holds_entries, is_zero
from quasiclique.io.tables.third_column import Deeper, reconsider
from quasiclique.model.labels import nearest

_WIDEST = 30  # columns that may hold an end which neither the user nor a name points out


@dataclass(frozen=True)
class Choice:
    first: int
    second: int
    weight: int | None
    weighted: bool  # some weight is not 1


def choose_columns(
    job: Job, names: Sequence[Hashable] | None, cells: list[list[str]], deeper: Deeper | None
) -> Choice:
    """Choose by the user's word, the names, and then `cells`, the start of each column."""
    columns = _Columns(job, names, cells)
    first, second = columns.ends(deeper)
    weight = columns.weight((first, second))
    job.columns = columns.name(first), columns.name(second)
    if weight is None:
        return Choice(first, second, None, weighted=False)
    job.weight_column = columns.name(weight)
    if not job.options.weighs and 4 * sum(map(is_zero, filled(cells[weight]))) > len(cells[weight]):
        job.note("rows of weight 0 are edges too; a --min-weight above 0 drops them")
    return Choice(first, second, weight, not set(filled(cells[weight])) <= {"1", "1.0"})


class _Columns:
    def __init__(self, job: Job, names: Sequence[Hashable] | None, cells: list[list[str]]) -> None:
        self.job, self.cells, self.given = job, cells, list(names or ())
        self.named = bool(names) and not all(isinstance(name, Integral) for name in self.given)
        self.names = [str(name) for name in self.given] + [""] * (len(cells) - len(self.given))

    def name(self, column: int) -> str:
        return self.names[column] or str(column + 1)

    def title(self, column: int) -> str:
        return column_title(self.name(column))

    def find(self, wanted: Hashable, flag: str) -> int:
        """A column by its name, exact or nearly so, or else by its position from 1."""
        text = str(wanted)
        exact = [i for i, name in enumerate(self.given) if name == wanted]
        loose = [i for i, name in enumerate(self.names) if name and _key(name) == _key(text)]
        is_position = text.lstrip("-").isdecimal() and len(text) < 10
        matches = exact or ([] if is_position else loose)
        if len(matches) > 1:
            raise self.job.error(
                f"several columns are named {quoted(text)}", f"Give {flag} its position."
            )
        if matches:
            return matches[0]
        if is_position:
            if 1 <= int(text) <= len(self.cells):
                return int(text) - 1
            raise self.job.error(
                f"{flag} asks for column {text}, and the table has {len(self.cells)}",
                "Positions count from 1.",
            )
        if not self.given:
            raise self.job.error(
                f"it has no header that names a column {quoted(text)}",
                f"Give {flag} positions, counted from 1.",
            )
        near = nearest(text, self.names)
        raise self.job.error(
            f"it has no column {quoted(text)}",
            f"Did you mean {quoted(near[0])}?" if near else f"It has: {listed(self.given, 40)}",
        )

    def ends(self, deeper: Deeper | None) -> tuple[int, int]:
        if wanted := self.job.options.columns:
            first, second = (self.find(name, "--columns") for name in wanted)
            if first == second:
                raise self.job.error(f"--columns gives {self.title(first)} twice")
            return first, second
        likely = self._likely_ends()
        if pair := self._named_ends(likely):
            return pair
        if len(likely) < 2:
            raise self.job.error(
                "it has one column, and an edge needs two",
                "Separate the two ends with a space, a tab, a comma or a semicolon.",
            )
        first, second = self._likeliest_pair(likely)
        self._check_ends(first, second)
        if deeper and likely[2:] and [first, second] == likely[:2]:
            first, second = reconsider(self.job, self.cells, likely[:3], deeper, named=self.named)
        others = [i for i in likely if i not in (first, second)]
        rivals = [i for i in others if self._could_be_end(i, first, second)]
        skipped = any(any(self.cells[i]) and self.names[i] for i in range(second) if i != first)
        if rivals or skipped or (not self.given and (first, second) != (0, 1)):
            self._note_choice(first, second)
        return first, second

    def _named_ends(self, likely: list[int]) -> tuple[int, int] | None:
        """The likeliest pair by name. "From" and "to" may also head the dates of an edge."""
        dated = [i for i in range(len(self.cells)) if self.names[i] and are_moments(self.cells[i])]
        pairs = [pair for pair in vocabulary.end_pairs(self.names) if pair[0] not in dated]
        if not pairs:
            return None
        first, second = pairs[0]
        if {first, second}.isdisjoint(likely[:2]) and self._are_linked_words(*likely[:2]):
            if vocabulary.plain(self.names[first]) == "start" and all_numbers(self.cells[first]):
                return None
            pairs.append((likely[0], likely[1]))
        rivals = pairs + vocabulary.end_pairs(self.names, any_noun=True)
        variety = {(i, j): len({*self.cells[i], *self.cells[j]}) for i, j in rivals}
        if max(variety.values()) > 2 * variety[first, second]:
            self._note_choice(first, second)
        return first, second

    def _are_linked_words(self, *pair: int) -> bool:
        return all(map(self._are_words, pair)) and overlap(*(self.cells[i] for i in pair)) > 0

    def _note_choice(self, first: int, second: int) -> None:
        self.job.note(
            f"{self.title(first)} and {self.title(second)} are taken for the two ends; "
            "--columns picks others"
        )

    def _check_ends(self, *ends: int) -> None:
        """Refuse a table that has only weights, or a matrix's entries, to offer for an end."""
        entries = holds_entries(self.cells[:_WIDEST], ends[1], blank_is_zero=self.named)
        if entries and self.job.options.format != "edgelist":
            raise self.job.error(
                "it looks like a matrix, and not like a list of edges",
                "Say which with --format adjacency, or choose the two ends with --columns.",
            )
        weights = [
            i
            for i in ends
            if vocabulary.plain(self.names[i]) in ("weight", "score")
            or (len(self.cells[i]) >= 5 and are_measurements(self.cells[i]))
        ]
        if len(weights) == 1 and not overlap(*(self.cells[i] for i in ends)):
            raise self.job.error(
                f"{self.title(weights[0])} would have to be an end, but it holds measurements",
                "Choose the two ends with --columns.",
            )

    def _likely_ends(self) -> list[int]:
        """The columns in order, without those that hold something else, while two remain."""
        likely = list(range(min(len(self.cells), _WIDEST)))
        for holds_no_end in (self._is_empty, self._is_index, self._describes_edges, self._is_tag):
            if len(likely) > 2:
                rest = [i for i in likely if not holds_no_end(i)]
                likely = rest if len(rest) >= 2 else likely
        return likely

    def _is_empty(self, column: int) -> bool:
        return not any(self.cells[column])

    def _is_index(self, column: int) -> bool:
        cells = self.cells[column]
        if self.named and vocabulary.is_event(self.names[column]):
            return len(set(cells)) == len(cells)
        if column > 1 or (self.named and not vocabulary.is_index(self.names[column])):
            return False
        if self.named:
            unnamed = self.names[column] in ("", "Unnamed: 0")
            return unnamed or (len(set(cells)) == len(cells) and self._ends_follow(column))
        return column == 0 and count_rows(cells) and self._are_words(1) and self._are_words(2)

    def _ends_follow(self, column: int) -> bool:
        following = self.cells[column + 1 : column + 3]
        if len(following) < 2 or vocabulary.is_measure(self.names[column + 2]):
            return False
        return count_rows(self.cells[column]) or overlap(*following) > 0

    def _are_words(self, column: int) -> bool:
        return column < len(self.cells) and not any(map(is_number, self.cells[column]))

    def _describes_edges(self, column: int) -> bool:
        if self.named and vocabulary.is_measure(self.names[column]):
            return True
        fractional_ends = all(are_measurements(c) and all_numbers(c) for c in self.cells[:2])
        return are_measurements(self.cells[column]) and not (column < 2 and fractional_ends)

    def _is_tag(self, column: int) -> bool:
        """As in "A pp B", "A -> B" and "e 1 2"."""
        values = set(filled(self.cells[column]))
        if column == 0:
            return values in ({"e"}, {"E"}) and all(map(all_integers, self.cells[1:3]))
        return column == 1 and all(map(RELATION.fullmatch, values))

    def _likeliest_pair(self, likely: list[int]) -> tuple[int, int]:
        """The first two, unless they share no value and some other pair is clearly the ends."""
        first, second = likely[:2]
        if overlap(self.cells[first], self.cells[second]) > 0:
            return first, second
        if pair := vocabulary.end_pair([self.names[i] for i in likely], any_noun=True):
            return likely[pair[0]], likely[pair[1]]
        varied = [i for i in likely if self._are_words(i) and len(set(self.cells[i])) > 1]
        for i, j in combinations(varied, 2):
            if self.cells[i] != self.cells[j] and overlap(self.cells[i], self.cells[j]) >= 0.1:
                return i, j
        return first, second

    def _could_be_end(self, column: int, first: int, second: int) -> bool:
        if self._are_words(column):
            return True
        if self.named:
            return all_integers(self.cells[column])
        numbered = len(self.cells[first]) >= 5 and count_rows(self.cells[first])
        return numbered and column == second + 1 and all_integers(self.cells[column])

    def weight(self, ends: tuple[int, int]) -> int | None:
        options = self.job.options
        if options.weight_column is not None:
            return self.find(options.weight_column, "--weight-column")
        named = vocabulary.weight_column(self.names)
        if named is not None and named not in ends:
            return named
        numeric = [
            i
            for i, c in enumerate(self.cells)
            if i > min(ends) and i not in ends and all_numbers(c)
        ]
        if options.weighs and not numeric:  # so that the cell that is no number gets the blame
            numeric = [
                i for i, c in enumerate(self.cells) if i > max(ends) and are_mostly_numbers(c)
            ]
        if len(numeric) == 1 or (numeric and not self.named):
            return numeric[0]
        if options.weighs:
            raise self.job.error(
                "it is not clear which column --min-weight applies to"
                if numeric
                else "it has no column of weights for --min-weight",
                f"Name one with --weight-column: {listed(map(self.name, numeric), 40)}"
                * bool(numeric),
            )
        return None


def _key(name: str) -> str:
    return vocabulary.plain(name).replace(" ", "") or name
