"""The downloads of well-known databases, whose columns need no guess."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from quasiclique.io.tables.vocabulary import plain


class Export(NamedTuple):
    """A column is given by its name in plain words, or by its position from 0."""

    mark: str  # matches the header in plain words, or else a row, with tabs between the cells
    ends: tuple[str, str] | tuple[int, int]
    weight: str | int
    no_end: str = ""  # stands for a missing partner
    negative: str | int = ""  # holds "true" where the two were found not to interact
    ids: tuple[str, ...] = ()  # of the two ends, where those are symbols that genes may share


_XREF = r"(-|[^\t]*\w:[^\t]+)"
_SYMBOLS = "official symbol interactor a", "official symbol interactor b"
_GENES = "bio grid id interactor a", "bio grid id interactor b"
_EXPORTS = [
    # PSI-MI TAB. Versions 2.5 to 2.8 differ only in how many columns follow the first 15.
    Export(rf'{_XREF}\t{_XREF}\t.*\t(psi-mi:"?MI:\d|taxid:)', (0, 1), 14, "-", negative=35),
    # BioGRID: TAB2 and TAB3, and then TAB1.
    Export(r"bio grid interaction id\t", _SYMBOLS, "score", "-", ids=_GENES),
    Export(r"interactor a\t", ("official symbol a", "official symbol b"), ""),
    # STRING: its API, its files of links, and its site's exports.
    Export(r"string id a\t", ("preferred name a", "preferred name b"), "score"),
    Export(r".*\tcombined score$", ("protein 1", "protein 2"), "combined score"),
    Export(r".*\tcombined score$", ("node 1", "node 2"), "combined score"),
]


def recognise(names: Sequence[str], cells: list[list[str]]) -> Export | None:
    """The export that a table with these names, and these columns of cells, is."""
    rows = ["\t".join(column[at][:200] for column in cells[:15]) for at in (0, -1)]
    lines = ["\t".join(map(plain, names[:200])), *rows]
    for export in _EXPORTS:
        if any(re.match(export.mark, line) for line in lines) and positions(export.ends, names)[1:]:
            return export
    return None


def positions(columns: Sequence[str | int], names: Sequence[str]) -> list[int]:
    """Of those of the columns that the table has."""
    places = {key: at for at, name in enumerate(names[:200]) for key in (at, plain(name) or at)}
    return [places[column] for column in columns if column in places]
