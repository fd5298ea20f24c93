"""Where a table's rows begin: below any title, and below the header if it has one."""

import re
from collections import Counter
from dataclasses import dataclass

from quasiclique.io.job import Job, counted, quoted
from quasiclique.io.tables import exports
from quasiclique.io.tables.sample import Row, Sample
from quasiclique.io.tables.scanning import split_line
from quasiclique.io.words import vocabulary
from quasiclique.io.words.cells import (
    BLANKS,
    all_integers,
    all_numbers,
    are_times,
    columns_of,
    count_rows,
    filled,
    is_number,
)

_MOST_TITLES = 60
_WIDEST = 200  # columns that are examined
# As programs head columns that have no names.
_LETTERS = re.compile(r"(?i)a b|u v|i j|x y|([cnvx])1 \1[2]|_c0 _c1")
_TRAITS = re.compile(r"\d").search, re.compile("[A-Z]").match
_TYPE = re.compile(
    r"(?i)<?(str(ing)?|text|(var)?char(acter)?|chr|fct|factor|object|(big|u)?int(eger)?\d*|[iuf]\d\d"
    r"|long|float\d*|double|dbl|real|decimal|num(eric|ber)?|bool(ean)?|lgl|date(time)?|time(stamp)?"
    r"|categor(y|ical)|continuous|discrete)(\([\d, ]+\))?>?"
)


@dataclass
class Table:
    sample: Sample
    titles: list[Row]
    header: Row | None  # unless it is in a comment, or there is none
    names: list[str] | None
    body: list[Row]
    guessed: bool = False  # the header could be an edge
    types: Row | None = None  # a second row of the header

    def columns(self) -> list[list[str]]:
        width = max([len(self.names or ()), *(row.width for row in self.body)])
        return columns_of([row.cells for row in self.body], width)

    def note_skipped(self, job: Job) -> None:
        if self.titles:
            first = quoted(" ".join(filter(None, self.titles[0].cells)))
            job.note(f"skipped {counted(len(self.titles), 'line')} above the table, from {first}")
        if self.types:
            job.note(f"line {self.types.line} is taken for the types or units of the columns")
        if self.header and self.guessed:
            job.note(
                f"line {self.header.line} is taken for a header; "
                "if it is an edge, use --format edgelist"
            )


def find_table(sample: Sample, job: Job) -> Table:
    rows = sample.rows
    names = _commented_header(sample, job)
    if rows and exports.is_row(rows[0].cells):
        return Table(sample, [], None, names, rows)
    if names and not (vocabulary.end_pair(rows[0].cells) and _is_unlike(rows[0].cells, rows[1:])):
        return Table(sample, [], None, names, rows)
    for at, row in enumerate(rows[:_MOST_TITLES]):
        if all_numbers(row.cells[:2]) and len(filled(row.cells[:2])) == 2:
            break
        sure = _is_surely_header(row.cells, rows[at + 1 :], job, spaced=sample.spaced)
        sure |= at == 1 and _is_below_groups(rows)
        if sure and _are_apart(rows[:at], rows[at:]):
            return _headed(sample, at)
    at = 0
    while at < min(len(rows) - 1, _MOST_TITLES) and _is_title(rows[at], rows[at + 1 :], sample):
        at += 1
    if rows:
        cells, body = rows[at].cells, rows[at + 1 :]
        unlike = _is_unlike(cells, body) and not _recur(cells[:2], body)
        typed = body[1:] and (
            _are_types(body[0].cells) or _are_type_letters(body[0].cells, body[1:])
        )
        typed = typed and not _recur(cells[:2], body)
        if typed or _heads_row_numbers(cells, body) or (unlike and _has_known_name(cells)):
            return _headed(sample, at)
        likely = unlike or _is_likely_header(cells, body, sample)
        mark = (job.options.split or "").strip()  # which a title is unlikely to have
        if (
            likely
            and not (mark and mark in "".join(cells[:2]))
            and job.options.format != "edgelist"
        ):
            return _headed(sample, at, guessed=True)
    return Table(sample, rows[:at], None, None, rows[at:])


def _headed(sample: Sample, at: int, *, guessed: bool = False) -> Table:
    header = sample.rows[at]
    body = [row for row in sample.rows[at + 1 :] if row.cells != header.cells]
    names = [name.strip() for name in header.cells[: header.width]]
    names[0] = names[0].lstrip("#% ")
    types = body.pop(0) if body[1:] and _gives_types(body[0].cells, body[1:]) else None
    if body and all(row.width == len(names) + 1 for row in body):  # R leaves row names unnamed
        firsts = [row.cells[0] for row in body]
        if count_rows(firsts) and len(body) > 1 and _has_no_weight_last(body):
            names.insert(0, "")
    return Table(sample, sample.rows[:at], header, names, body, guessed, types)


def _gives_types(cells: list[str], body: list[Row]) -> bool:
    """Whether a row below the header has only words: of types, or above numbers."""
    words = filled(cells)
    if len(words) < 2 or any(map(is_number, words)) or _recur(cells[:2], body):
        return False
    units = len(body) > 2 and all(map(str.isalpha, words[2:])) and _is_unlike(cells, body)
    return units or _are_types(cells)


def _are_types(cells: list[str]) -> bool:
    return len(filled(cells)) > 1 and all(map(_TYPE.fullmatch, filled(cells)))


def _are_type_letters(cells: list[str], body: list[Row]) -> bool:
    """Whether the row is Orange's, with c for continuous, d for discrete and so on."""
    return set(cells) <= {*"cdst"} and len(body) > 2 and _is_unlike(cells, body)


def _has_no_weight_last(body: list[Row]) -> bool:
    """Tells an unnamed first column from an unnamed last one."""
    first, second, third = columns_of([row.cells for row in body], 3)
    return all_integers(second) == all_integers(third) and (
        not all_integers(second) or len(first) > 20 or bool(set(second) & set(third))
    )


def _usual_width(rows: list[Row]) -> int:
    return Counter(row.width for row in rows).most_common(1)[0][0] if rows else 0


def _recur(cells: list[str], body: list[Row]) -> bool:
    """Whether any of the cells is also a vertex below, so that it heads nothing."""
    wanted = set(filter(None, cells))
    return any(not wanted.isdisjoint(row.cells[:3]) for row in body if row.cells[:2] != cells[:2])


def _are_apart(titles: list[Row], rest: list[Row]) -> bool:
    return not any(row.width > 1 and _recur(row.cells[:2], rest) for row in titles)


def _names_wanted(cells: list[str], job: Job) -> bool:
    """Whether the row holds the names that the user gave for columns."""
    given = [*(job.options.columns or ()), job.options.weight_column]
    wanted = {
        vocabulary.plain(name) for name in given if isinstance(name, str) and not name.isdecimal()
    }
    return bool(wanted) and wanted <= set(map(vocabulary.plain, cells[:_WIDEST]))


def _is_surely_header(cells: list[str], body: list[Row], job: Job, *, spaced: bool) -> bool:
    pair, wanted = vocabulary.end_pair(cells), _names_wanted(cells, job)
    if not (pair or wanted) or sum(map(bool, cells)) < 2:
        return False
    if body and len(cells) < min(_usual_width(body) - 1, 3):
        return False
    if wanted or not pair:
        return True
    if spaced and body and len(cells) > max(len(row.cells) for row in body) + 1:
        return False  # a sentence, such as "Edges from A to B"
    # In "node1 node2" above "node3 node4", the first row is an edge like the rest.
    stem = vocabulary.stem(cells[pair[0]])
    siblings = re.compile(re.escape(stem) + r"(\d+|[a-zA-Z])")
    below = [cell for row in body if row.cells != cells for cell in row.cells[: max(pair) + 1]]
    if siblings.fullmatch(cells[pair[1]]) and any(map(siblings.fullmatch, below)):
        return _is_unlike(cells, body)
    return {cells[pair[0]], cells[pair[1]]}.isdisjoint(below) or _is_unlike(cells, body)


def _is_title(row: Row, rest: list[Row], sample: Sample) -> bool:
    width, usual = row.width, _usual_width(rest)
    if sum(map(bool, row.cells)) < 2:
        return usual > 1 and not (width == 1 and len(row.cells) > 1 and _recur(row.cells, rest))
    if (width, usual) == (3, 2) and all_integers(row.cells):  # the sizes of two sides, and edges
        return not any(is_number(cell) for later in rest for cell in later.cells)
    if all_numbers(row.cells[:2]) or _recur(row.cells[:2], rest):
        return False
    even = all(later.width == usual for later in rest[-max(1, len(rest) - 5) :])
    if width == usual or not even or (width == usual - 1 and not sample.spaced):
        return False
    numeric_below = all_integers(cell for later in rest[-20:] for cell in later.cells[:2])
    return numeric_below or (sample.spaced and width > usual and not all_numbers(row.cells[2:]))


def _commented_header(sample: Sample, job: Job) -> list[str] | None:
    """The last comment, if it names the columns, as in SNAP's, STRING's and BioGRID's files."""
    if not sample.comments or not sample.rows:
        return None
    cells = split_line(sample.comments[-1].lstrip("#% "), sample.dialect) or []
    if len(cells) < 2 or not any(row.width <= len(cells) <= len(row.cells) for row in sample.rows):
        return None
    pair = vocabulary.end_pair(cells)
    named = pair is not None or vocabulary.weight_column(cells) is not None
    named |= not sample.spaced and all(map(vocabulary.is_known, cells))
    named |= not sample.spaced and exports.is_header(cells)
    if sample.spaced and pair and max(pair) > 1:
        named = False  # any sentence has fields, such as "Format: source target"
    return cells if named or _names_wanted(cells, job) else None


def _is_below_groups(rows: list[Row]) -> bool:
    """Whether the second row is the header, and the first has a title for each group of columns."""
    groups, titles = rows[0].cells, rows[1].cells
    merged = groups[1:2] == [""] and all(titles) and not _are_types(titles)
    return merged and _has_known_name(titles) and _is_unlike(titles, rows[2:])


def _has_known_name(cells: list[str]) -> bool:
    lettered = _LETTERS.fullmatch(" ".join(cells[:2]))
    return bool(lettered) or any(map(vocabulary.is_known, cells[:_WIDEST]))


def _heads_row_numbers(cells: list[str], body: list[Row]) -> bool:
    """Whether the row is pandas': nothing above its index, and perhaps 0, 1 and so on for names."""
    if len(cells) > 2 and not cells[0] and body and all(row.cells[0] for row in body):
        return count_rows(cells[1:]) or not any(map(is_number, cells[1:3]))
    if len(cells) < 2 or not count_rows(cells) or not body:
        return False
    if (
        cells[2:3] == ["2"]
        and len(body) > 2
        and all("." in "".join(row.cells[2:3]) for row in body)
    ):
        return True
    return not any(is_number(cell) for row in body for cell in row.cells[:2])


def _is_unlike(cells: list[str], body: list[Row]) -> bool:
    """Whether a word stands above a column of numbers or dates."""
    columns = columns_of(
        [row.cells for row in body if row.cells != cells], min(len(cells), _WIDEST)
    )
    if not columns[0] or len(cells) < 2:
        return False
    if any(map(is_number, cells[:2])) or any(cell in BLANKS for cell in cells[:2]):
        return False
    if all_integers(columns[0]) and all_integers(columns[1]):
        return True
    if any(not are_times([cell]) and are_times(c) for cell, c in zip(cells, columns, strict=False)):
        return True
    return any(
        cell not in BLANKS and not is_number(cell) and all_numbers(column)
        for cell, column in zip(cells[2:], columns[2:], strict=False)
    )


def _is_likely_header(cells: list[str], body: list[Row], sample: Sample) -> bool:
    if not sample.spaced and vocabulary.are_roles(cells):  # even if "from" is a vertex too
        return True
    ends = [cell for row in body for cell in row.cells[:2] if cell]
    if len(cells) < 2 or any(map(is_number, cells[:2])) or _recur(cells[:2], body):
        return False
    if _LETTERS.fullmatch(" ".join(cells[:2])) and ends:
        letters = "a-z" if cells[0].islower() else "A-Z"
        return not any(
            re.fullmatch(rf"[{letters}]|[{cells[0][0]}{cells[1][0]}]\d+", e) for e in ends
        )
    if all(map(vocabulary.is_known, cells[:2])):
        return True
    columns = columns_of([row.cells for row in body], min(len(cells), _WIDEST))
    if len(body) >= 3 and any(map(all_numbers, columns[:2])):
        return True
    if len(body) >= 5 and _has_only_title(cells[:2], ends):
        return True
    return len(body) >= 5 and sum(map(_stands_out, cells, columns)) >= 2


def _has_only_title(cells: list[str], ends: list[str]) -> bool:
    """Whether a cell ends in name or id, or is a word such as gene, as no vertex below is."""

    def is_title(cell: str) -> bool:
        noun = len(cell) > 3 and vocabulary.is_vertex(cell) and vocabulary.is_known(cell)
        return noun or vocabulary.words(cell)[-1:] in (["name"], ["id"])

    return any(map(is_title, cells)) and not any(map(is_title, ends))


def _stands_out(cell: str, column: list[str]) -> bool:
    """Whether the cell lacks the digit or capital that all others have, or is none of their few."""
    if (cells := filled(column)) and any(all(map(has, cells)) > bool(has(cell)) for has in _TRAITS):
        return True
    return (
        cell not in {*column, *BLANKS} and not is_number(cell) and 8 * len({*column}) < len(column)
    )
