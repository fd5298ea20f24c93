"""The marks of two columns that number different things, so that user 7 is not film 7.

Such columns meet only by chance. They have about as many loops, mutual pairs and triangles as
shuffled rows would, and a number's rows in one column say nothing of its rows in the other.
"""

import math

import numpy as np
from numpy.typing import NDArray

from quasiclique.io.job import Job, column_title
from quasiclique.io.rows import Labels, Rows
from quasiclique.io.words.cells import HANDFUL
from quasiclique.io.words.vocabulary import Kinds, kinds_of, words
from quasiclique.model.labels import Integers

_EXAMINED = 1 << 18  # rows
_DRAWN = 2000  # paths of two rows, to see how many a third row closes
_FEW = 3  # loops or pairs, which may be an accident
_MOST = 0.9  # of the numbers in a range, which a column that counts its own things has
_NEARLY_ALL = 0.95

Numbers = NDArray[np.int64]


def are_two_sides(job: Job, rows: Rows, sides: list[Labels]) -> bool:
    """Whether the columns clearly hold different things under the same labels.

    If they probably do, the table is refused. If they only may, that is noted.
    """
    table, options, count = job.table, job.options, len(sides[0])
    if not table or not job.columns or table.is_export or sides[1:] or any(rows.lone):
        return False
    numbered = isinstance(sides[0], range | Integers)
    if options.mutual or options.format == "edgelist" or not (numbered or job.titles):
        return False
    loops = rows.count_loops()
    if not (_ranges_meet(rows) if numbered else loops):
        return False
    kinds = kinds_of(job.titles) if job.titles else Kinds.UNKNOWN
    if kinds == Kinds.SAME or not (numbered or kinds == Kinds.DIFFERENT):
        return False
    titles = " and ".join(map(column_title, job.columns))
    shared = f"{titles} share {'their numbers' if numbered else 'some labels'}"

    if not numbered:
        clear = _share_few_names(rows, count)
    elif kinds == Kinds.UNKNOWN:
        filled = _own_ranges_filled(rows, count)
        least = 0 if table.ratings else 0.5 if loops >= _FEW else _MOST
        clear = filled > least and _share_a_label(rows, count) and not _meet_by_design(rows)
        # A network of regulators, with a few that regulate themselves, can look the same. So a bare
        # list of pairs, the commonest form of any graph, keeps its one numbering.
        if clear and table.width == 2:
            job.doubt(
                f"CHECK THE COLUMNS: {shared}, but seem to number different things; "
                "each number is one vertex unless you use --bipartite"
            )
            return False
        if clear and loops < (1 if filled == 1 else 2 * _FEW):
            raise _refusal(job, shared)
        if not clear and loops and (filled > 0.5 or (table.ends_guessed and not job.titles)):
            _note_one_numbering(job, shared)
    elif not loops and not _share_a_label(rows, count):
        clear = False
    elif kinds == Kinds.UNRELATED:
        likely = loops >= _FEW or _own_ranges_filled(rows, count) > _MOST
        if not (clear := likely and not _meet_by_design(rows)):
            _note_one_numbering(job, shared)
    elif not (clear := loops > 0 or not _meet_by_design(rows)):  # the rows belie their titles
        if any("id" in words(title) for title in job.columns):
            raise _refusal(job, shared)
        _note_one_numbering(job, shared)
    if clear:
        job.note(
            f"{shared}, and are taken for two kinds of vertex; "
            "if each label is one vertex, use --format edgelist"
        )
    return clear


def _note_one_numbering(job: Job, shared: str) -> None:
    job.note(
        f"{shared}, and each number is one vertex; if they number different things, use --bipartite"
    )


def _refusal(job: Job, shared: str) -> Exception:
    return job.error(
        f"{shared}, and may number different things",
        "If they do, use --bipartite.",
        "If each number is one vertex, use --format edgelist.",
    )


def _share_a_label(rows: Rows, count: int) -> bool:
    return bool(np.logical_and(*rows.present([count, count])).any())


def _share_few_names(rows: Rows, count: int) -> bool:
    """Names that meet often are names of the same things."""
    left, right = rows.present([count, count])
    return bool(10 * (left & right).sum() < min(left.sum(), right.sum()))


def _ranges_meet(rows: Rows) -> bool:
    start = max(min(int(ends.min()) for ends in rows.side(side)) for side in (0, 1))
    return start < _shorter_stop(rows)


def _shorter_stop(rows: Rows) -> int:
    """Vertices are ranked by their numbers. Only one column has this rank or a higher one."""
    return 1 + min(max(int(ends.max()) for ends in rows.side(side)) for side in (0, 1))


def _own_ranges_filled(rows: Rows, count: int) -> float:
    """If one column stops before the other, the least share of that stretch that either has."""
    stop = _shorter_stop(rows)
    if not HANDFUL < stop < _NEARLY_ALL * count:
        return 0
    return min(float(used[:stop].mean()) for used in rows.present([count, count]))


def _first_pairs(rows: Rows) -> tuple[Numbers, Numbers]:
    """The distinct pairs among the first rows."""
    heads, room = [], _EXAMINED
    for block in rows.blocks:
        heads.append(block.firsts[:room].astype(np.int64) << 32 | block.seconds[:room])
        room -= len(heads[-1])
    keys = np.sort(np.concatenate(heads))
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    return keys >> 32, keys & 0xFFFFFFFF


def _meet_by_design(rows: Rows) -> bool:
    """Whether the rows show that a number is the same vertex in both columns."""
    us, vs = _first_pairs(rows)
    count = 1 + int(max(us.max(), vs.max()))
    left, right = (np.bincount(ends, minlength=count) for ends in (us, vs))
    both = (left > 0) & (right > 0)
    loops, chance = int(np.count_nonzero(us == vs)), float(left @ right.astype(float)) / len(us)
    # Numbers that are given out as rows come keep pace, so near misses may be the better guide.
    expected = max(chance, np.count_nonzero(np.abs(us - vs) == 1) / 2)
    if not expected / 3 - 1.5 < loops < 3 * expected + _FEW:
        return True
    if (us <= vs).all() or (us >= vs).all():  # as an undirected graph or a tree is often listed
        return True
    if not both.any():
        return False
    # A crawl numbers each vertex when it finds it, from a vertex that it found earlier.
    found = np.isin(np.flatnonzero(left), vs[us < vs])
    if not loops and found.mean() > _NEARLY_ALL:
        return True
    # A pair that is given both ways round is a closed walk of two steps, as a loop is of one.
    inner = both[us] & both[vs] & (us != vs)
    mutual = np.isin(vs[inner] * count + us[inner], us[inner] * count + vs[inner]).sum()
    if mutual > 3 * chance**2 + 2 * _FEW or mutual == inner.sum() > 2 * _FEW:
        return True
    return _are_related(left[both], right[both]) or _have_triangles(us, vs, left)


def _have_triangles(us: Numbers, vs: Numbers, degrees: Numbers) -> bool:
    """Whether u shares more second ends with v, where (u, v) is a row, than with v's next number.

    The rows are sorted, and `degrees` counts those of each first end.
    """
    keys, starts, firsts = us << 32 | vs, degrees.cumsum() - degrees, np.flatnonzero(degrees)
    rng = np.random.default_rng(0)
    drawn = rng.choice(np.flatnonzero(degrees[vs] > 0), _DRAWN)
    u, v = us[drawn], vs[drawn]
    other = firsts.take(firsts.searchsorted(v) + 1, mode="wrap")
    u, v, other = (ends[(u != v) & (u != other)] for ends in (u, v, other))
    found = []
    for middle in (v, other):
        w = vs[starts[middle] + rng.integers(degrees[middle])]
        closed = keys.take(keys.searchsorted(u << 32 | w), mode="clip") == u << 32 | w
        found.append(len({*zip(u[closed], middle[closed], strict=True)}))
    return found[0] > 1.5 * found[1] + 3 * math.sqrt(found[1] + 1)


def _are_related(left: Numbers, right: Numbers) -> bool:
    """Whether a number with many rows in one column has many in the other.

    It is compared with the number before it, since both columns may put their busiest first.
    """
    if len(left) <= HANDFUL:
        return False
    steps = np.diff(np.log([left, right]))
    if steps.std(axis=1).min() < 0.3:
        return False  # nearly equal counts show nothing
    correlation = np.corrcoef(steps)[0, 1]
    return bool(correlation > min(0.7, 4 / math.sqrt(len(left))))
