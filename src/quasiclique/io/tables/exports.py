"""The downloads of well-known databases, whose columns need no guess."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from quasiclique.io.words.vocabulary import plain


class Export(NamedTuple):
    """A column is given by a pattern for its name in plain words, or by its position from 0."""

    ends: tuple[str, str] | tuple[int, int]
    mark: str = ""  # matches the header in plain words, or else a row, with tabs between the cells
    no_end: str = ""  # stands for a missing partner
    weight: tuple[str | int, ...] = ()  # where no usual name points it out
    negative: tuple[int, ...] = ()  # holds "true" where the two were found not to interact
    aliases: str = ""  # stands between several ids of one end
    ids: tuple[str, ...] = ()  # of the two ends, where those are symbols that genes may share
    ordinary: bool = False  # once the user chooses its ends, it is a table like any other


_XREF = r"(-|[^\t]*\w:[^\t]+)"
_SYMBOL, _GENE = "official symbol (for )?(interactor )?", "(bio grid id )?interactor "
_SCORE = "interaction (group )?score"
_EXPORTS = [
    # PSI-MI TAB. Versions 2.5 to 2.8 differ only in how many columns follow the first 15.
    Export((0, 1), rf'{_XREF}\t{_XREF}\t.*\t(psi-mi:"?MI:\d|taxid:)', "-", (14,), (35,), "|"),
    # BioGRID's TAB1 to TAB3.
    Export((_SYMBOL + "a", _SYMBOL + "b"), no_end="-", ids=(_GENE + "a", _GENE + "b")),
    # STRING: its API, its files of links and its site's exports, and its annotations.
    Export(("preferred name a", "preferred name b")),
    Export(("(protein|node) 1", "(protein|node) 2"), r".*\tcombined score$"),
    Export(("node", "term id"), r"node\tidentifier\tcategory\t", ordinary=True),
    # DGIdb, which also has each name as its source spelled it.
    Export(("gene name", "drug name"), r".*gene claim name", weight=(_SCORE,), ordinary=True),
]


def recognise(names: Sequence[str], cells: list[list[str]]) -> Export | None:
    """The export that a table with these names, and these columns of cells, is."""
    rows = ["\t".join(column[at][:200] for column in cells[:15]) for at in (0, -1)]
    lines = ["\t".join(map(plain, names[:200])), *rows]
    marked = (e for e in _EXPORTS if any(re.match(e.mark, line) for line in lines))
    return next((export for export in marked if len(positions(export.ends, names)) == 2), None)


def is_header(cells: Sequence[str]) -> bool:
    """Whether the cells are the first row of an export, which is its header if it has one."""
    return recognise(cells, [[cell] for cell in cells]) is not None


def is_row(cells: Sequence[str]) -> bool:
    """Whether the cells are a row of an export that needs no header."""
    return recognise([""] * len(cells), [[cell] for cell in cells]) is not None


def positions(columns: Sequence[str | int], names: Sequence[str]) -> list[int]:
    """Of those of the columns that the table has."""
    known = list(enumerate(map(plain, names[:200])))
    return [
        at
        for column in columns
        for at, name in known
        if (column == at if isinstance(column, int) else re.fullmatch(column, name))
    ]
