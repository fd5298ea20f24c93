"""How a column writes its weights: with which decimal mark, currency or name of a score."""

import math
import re
from collections import Counter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quasiclique.io.job import Job, quoted
from quasiclique.io.tables.coding import Column, as_list, is_missing
from quasiclique.io.words.cells import BLANKS, CURRENCY, TRUTHS, filled, is_money, is_number

_SCORE = re.compile(r"(?:^|\|)([^|:]*[^|:\d]):\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?)(?![^|(])")
_ANY_SCORE = "*"
_THREE_PLACES = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SURELY_GROUPED = re.compile(r"\d([.,])\d{3}\1\d|\d[ '\xa0\u202f]\d{3}")


class Notation(NamedTuple):
    decimal_comma: bool = True
    plain: bool = True  # nothing but numbers, as the core reads them
    score: str = ""  # the name before the number, as in PSI-MI TAB's intact-miscore:0.55

    def value(self, cell: Any) -> float:
        """The weight, or NaN if there is none. Raises `ValueError` or `TypeError` otherwise."""
        if not isinstance(cell, str):
            return float(cell)
        if self.score == _ANY_SCORE and (scores := _SCORE.findall(cell)):
            return float(max(scores, key=lambda score: "miscore" in score[0])[1])
        if self.score and not is_number(cell):
            return float(dict(_SCORE.findall(cell)).get(self.score, "nan"))
        if cell in BLANKS:
            return math.nan
        if cell.lower() in TRUTHS:
            return TRUTHS[cell.lower()]
        if not self.plain:  # an account puts a negative amount in brackets
            cell = re.sub(r"^\((.*)\)$", r"-\1", re.sub(r"[\s']", "", CURRENCY.sub("", cell)))
        both = "," in cell and "." in cell
        if cell.rfind(",") > cell.rfind(".") and (both or self.decimal_comma):
            return float(cell.replace(".", "").replace(",", "."))
        grouped = not self.plain and self.decimal_comma and not both
        return float(cell.replace("." if grouped else ",", ""))


_USUAL = Notation()


def notation_of(
    job: Job, cells: list[str], separator: str = ",", *, scored: bool = False
) -> Notation:
    """The notation of a column's first cells. One that could be read in two ways is refused."""
    if scores := Counter(name for cell in cells for name, _ in _SCORE.findall(cell)):
        score = max(scores, key=lambda name: ("miscore" in name, scores[name]))
        if len(scores) > 1:
            job.note(f"of the scores in a cell, {quoted(score)} is the weight")
        return Notation(plain=False, score=score)
    if scored and not filled(cells):
        return Notation(plain=False, score=_ANY_SCORE)
    if (words := filled(cells)) and all(w.isalpha() and w.lower() in TRUTHS for w in words):
        return Notation(plain=False)
    if any(is_money(cell) or _SURELY_GROUPED.search(cell) for cell in cells):
        # Money has no three decimals, so a mark before three digits is between thousands.
        commas = re.compile(r",(\d\d?|\d{4,})(\D*$)|\b0,|[1-9]\.\d{3}[.,]|^\D*[1-9]\d*\.\d{3} ?€")
        return Notation(any(map(commas.search, cells)), plain=False)
    commas_used = [cell for cell in cells if "," in cell]
    if commas_used and all(map(_THREE_PLACES.fullmatch, commas_used)) and separator != ";":
        raise job.error(
            f"the comma in the weight {quoted(commas_used[0])} could mark decimals or thousands",
            "Save the weights with a decimal point, and no mark between thousands.",
        )
    bare = next(filter(_THREE_PLACES.fullmatch, cells), None)
    if bare and any("." in cell for cell in commas_used):
        raise job.error(
            f"some weights mark their thousands, so {quoted(bare)} could be read in two ways",
            "Save the weights with no mark between thousands.",
        )
    return Notation(bool(commas_used) or separator != ",")


def as_weights(job: Job, column: Column, notation: Notation = _USUAL) -> NDArray[Any]:
    """The weights in a column of values. NaN is none, and floats keep their precision."""
    if isinstance(column, np.ndarray) and column.dtype.kind in "biuf":
        return np.ma.filled(column.astype(np.result_type(column, np.float32), copy=False), np.nan)
    weights, blanks = np.full(len(column), np.nan), set(map(str, job.options.missing))
    for at, value in enumerate(as_list(column)):
        try:
            if not is_missing(value) and not (blanks and str(value) in blanks):
                # By its digits, float32's 0.7 stays 0.7.
                weights[at] = notation.value(str(value) if type(value) is np.float32 else value)
        except (TypeError, ValueError, OverflowError):
            raise job.error(f"the weight {quoted(value)} is no number") from None
    return weights
