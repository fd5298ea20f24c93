"""What the cells of a column look like."""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest

HANDFUL = 12  # values or vertices
BLANKS = frozenset(["", "-", ".", "?", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", "\\N"])
# Labels that may mean no value, as R, pandas, SQL and spreadsheets write them. But Na is sodium.
PLACEHOLDERS = frozenset(
    {"-", "--", ".", "?", "\\N", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null"}
    | {"Null", "(null)", "None", "none", "NONE", "undefined", "unknown", "Unknown", "UNKNOWN"}
)
TRUTHS = {"true": 1, "yes": 1, "1": 1, "false": 0, "no": 0, "0": 0}
TOTAL = re.compile(r"(?i)((grand |sub)?totals?|sum|summe|gesamt|totale|итого|合计|合計):?")
CURRENCY = re.compile(r"[A-Z]{0,2}\$|[€£¥₹₽₩%]|\b(USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD)\b")

_NUMBER = re.compile(
    r"[+-]?((\d++([.,]\d*+)?|[.,]\d++)([eE][+-]?\d+)?|nan|inf|NaN|Inf|Infinity"
    r"|\d{1,3}((,\d{3})+(\.\d+)?|(\.\d{3})+,\d+"  # with thousands, unlike 10.100.200.250
    r"|([ '\xa0\u202f]\d{3})+[.,]\d+))"
)
_FRACTION = re.compile(r"(?<!^0\d{3})[.,]0*[1-9]\d*$|\d[eE]-\d+$")  # 0704.0001 is a name
_INTEGER = re.compile(r"[+-]?\d+")
_TIME = re.compile(
    r"(\d{4}[-/]\d\d[-/]\d\d|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d)([ T].*)?"
    r"|\d\d?:\d\d(:\d\d)?|\d\d?[- ][A-Z][a-z]{2}[- ]\d{2,4}|[A-Z][a-z]{2} \d\d?,? \d{4}"
)


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_integer(cell: str) -> bool:
    return _INTEGER.fullmatch(cell) is not None


def is_money(cell: str) -> bool:
    """Whether the cell is a number with a currency or a percent sign."""
    bare, signs = CURRENCY.subn("", cell)
    return signs == 1 and is_number(re.sub(r"[\s()']", "", bare))


def filled(cells: Iterable[str]) -> list[str]:
    return [cell for cell in cells if cell not in BLANKS]


def all_numbers(cells: Iterable[str]) -> bool:
    return bool(values := filled(cells)) and all(is_number(v) or is_money(v) for v in values)


def all_integers(cells: Iterable[str]) -> bool:
    return bool(values := filled(cells)) and all(map(is_integer, values))


def are_amounts(cells: Sequence[str]) -> bool:
    """Fractions or money, which are seldom the names of vertices."""
    return all_numbers(cells) and any(_FRACTION.search(c) or is_money(c) for c in cells)


def are_times(cells: Iterable[str]) -> bool:
    return bool(values := filled(cells)) and all(map(_TIME.fullmatch, values))


def count_rows(cells: Sequence[str]) -> bool:
    """Whether the cells run 0, 1, 2 and so on, or 1, 2, 3."""
    return any(all(c == str(i) for i, c in enumerate(cells, start)) for start in (0, 1))


def overlap(one: Iterable[str], other: Iterable[str]) -> float:
    """The share of values that two columns have in common, as the two ends of edges do."""
    ours, theirs = set(one) - BLANKS, set(other) - BLANKS
    return len(ours & theirs) / max(1, min(len(ours), len(theirs)))


def pieces_of(cell: str, separator: str) -> list[str]:
    """The vertices that a cell lists, also as Python prints a list or a set.

    >>> pieces_of("a; b;", ";"), pieces_of("['a', 'b']", ",")
    (['a', 'b'], ['a', 'b'])
    """
    if cell[:1] + cell[-1:] in ("[]", "{}"):
        return [
            piece for each in cell[1:-1].split(separator) if (piece := each.strip().strip("'\""))
        ]
    return list(filter(None, map(str.strip, cell.split(separator))))


def columns_of(rows: Sequence[Sequence[str]], width: int) -> list[list[str]]:
    columns = zip_longest([""] * width, *rows, fillvalue="")
    return [list(column[1:]) for _, column in zip(range(width), columns, strict=False)]
