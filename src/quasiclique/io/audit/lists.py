"""The mark of cells that list several vertices: labels that are other labels, joined."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, islice

from quasiclique.io.audit.labels import LabelText, sample_of
from quasiclique.io.job import Job, flag, quoted
from quasiclique.io.rows import Labels, Rows
from quasiclique.io.words.cells import is_number, pieces_of

_SEPARATORS = ",;|\n"
_ADDRESS = re.compile(r"[^\s@]+@[\w.-]+")  # of email, which is one vertex wherever it stands
_PLURAL = re.compile(r"(?i)(?<![su])(?<!specie)s$")  # a title such as "output addresses"
_EXAMINED = 300  # labels that have a separator
_GLANCE, _ALIKE = 500, 20  # labels, and those of one form among them, that show plain names
_ROWS_EXAMINED = 5000
_MOSTLY_KNOWN = 0.6  # of the pieces; the rest may be recipients who never have a mail of their own


def find_separator(job: Job, rows: Rows, sides: list[Labels]) -> str | None:
    """What stands between the vertices of a list, if one column clearly holds lists."""
    if job.options.split or job.options.format == "edgelist" or (job.table and job.table.is_export):
        return None
    texts = [LabelText.of(job, labels) for labels in sides]
    for separator in _SEPARATORS:
        if not any(separator.encode() in text.packed for text in texts):
            continue
        if not sides[1:] and _are_plain_names(texts[0], separator):
            continue
        samples = list(map(sample_of, sides))
        known = {str(label) for sample in samples for label in sample.values()}
        for side, sample in zip((0, 1) if sides[1:] else (None,), samples, strict=True):
            lists = dict(islice(_lists_among(sample.items(), separator), _EXAMINED))
            if lists and _judge(job, rows, lists, known, separator, side):
                return separator
    return None


def _lists_among(
    labels: Iterable[tuple[int, Hashable]], separator: str
) -> Iterator[tuple[int, list[str]]]:
    """The vertices whose labels have several pieces, with those."""
    for vertex, label in labels:
        joined = isinstance(label, str) and separator in label and not is_number(label)
        if joined and (pieces := pieces_of(str(label), separator))[1:]:
            yield vertex, pieces


def _are_plain_names(text: LabelText, separator: str) -> bool:
    """Whether most labels are like "Lee, Ann": as many pieces each, of which none is a vertex."""
    joined = _lists_among(enumerate(text.labels[: 2 * _ALIKE]), separator)
    lists = [own for _, own in islice(joined, _ALIKE)]
    pieces = set(chain(*lists))
    if len(lists) < _ALIKE or len(set(map(len, lists))) > 1 or "@" in "".join(pieces):
        return False
    return not text.like([*pieces]) or pieces.isdisjoint(text.labels[:_GLANCE])


def _judge(
    job: Job,
    rows: Rows,
    lists: dict[int, list[str]],
    known: set[str],
    separator: str,
    side: int | None,
) -> bool:
    """Whether these labels clearly are lists. If they only may be, that is noted."""
    pieces = [piece for own in lists.values() for piece in own]
    share = sum(piece in known or bool(_ADDRESS.fullmatch(piece)) for piece in pieces) / len(pieces)
    # In "China, Macao" only the first piece is a label.
    later = any(piece in known for own in lists.values() for piece in own[1:])
    likely = (share >= _MOSTLY_KNOWN / 2 and (later or separator != ",")) or _are_shuffled(
        list(lists.values())
    )
    plurals = [at for at in (0, 1) if job.titles and _PLURAL.search(job.titles[at])]
    titled = bool(plurals) and (likely or (share > 0 and separator != ","))
    if not (share >= _MOSTLY_KNOWN or likely or titled):
        return False
    vertex = max(lists, key=lambda v: all(piece in known for piece in lists[v]))
    place = next(rows.places_of(vertex, (0, 1) if side is None else (side,)))
    example = f"{quoted(separator.join(lists[vertex]))} in {rows.describe(place)}"
    # Complexes such as "CD8A|CD8B" are vertices in their own right, and stand at either end.
    head = rows.blocks[0].take(slice(_ROWS_EXAMINED))
    ends = (head.firsts, head.seconds)
    columns = [at for at in (0, 1) if not lists.keys().isdisjoint(ends[at].tolist())]
    clear = share >= _MOSTLY_KNOWN and (side is not None or len(columns) == 1)
    clear |= titled and bool(columns) and {*columns} <= {*plurals}
    if clear and len(lists) > 1:
        job.note(
            f"a cell such as {example} is taken for a list of vertices; "
            "if each is one name, use --format edgelist"
        )
        return True
    job.doubt(
        f"CHECK THE LABELS: {example} is taken for one vertex; "
        f"if it lists several, use {flag('split', separator)}"
    )
    return False


def _are_shuffled(lists: list[list[str]]) -> bool:
    """In lists, but not in names such as "Lee, Ann", the same pieces recur in any position."""
    counts = Counter(piece for own in lists for piece in own)
    firsts = {own[0] for own in lists}
    mobile = firsts.intersection(piece for own in lists for piece in own[1:])
    varied = len(set(map(len, lists))) > 1
    return varied and len(mobile) >= max(3, len(firsts) / 4) and counts.total() > 1.5 * len(counts)
