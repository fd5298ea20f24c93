"""The one graph in a zip or tar archive, among the readme and the other files beside it."""

import re
import struct
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import PurePosixPath
from typing import IO

from quasiclique.io.job import Job, listed, quoted
from quasiclique.io.limits import MOST_MEMBERS
from quasiclique.io.source.signatures import is_npz
from quasiclique.io.source.stream import Stream, check_unpacked
from quasiclique.model.errors import InputError

_NO_GRAPH = re.compile(
    r"^(\.|read_?me|licen[cs]e|copying|citation|change(s|log)|manifest|about\.|meta\.|ent\.|rel\.|thumbs)"
    r"|\.(html?|md|rst|pdf|docx?|rtf|png|jpe?g|gif|svg|bib|tex|py|r|m|sh|ya?ml|n3|log)$"
)
# Folders. A session of Cytoscape keeps its drawings and attributes apart from its networks.
_NO_GRAPHS = re.compile(r"__MACOSX|^CytoscapeSession-[\d_-]+/(?!networks/)")
_ABOUT_VERTICES = re.compile(
    r"(^|[._ -])(nodes?|vertices|nodelist|nodenames?|labels?|names|coords?|features|feat|target"
    r"|types|content|indicator|attrs|attributes|info|notes|description|metadata|readme)"
    r"[._ -]*(\.\w+)?$|_[bx]\.mtx$|\.json$"
)
_A_GRAPH = re.compile(
    r"^out\.|edge|links"
    r"|\.(mtx|clq|col|dimacs|b|graph|metis|net|paj|gml|graphml|gexf|sif|mat|cites)(\.|$)"
)
_FAULTS = (zipfile.BadZipFile, tarfile.TarError, struct.error)


def _promise(member: str) -> int:
    """How much a member's name suggests that it is the graph: 0 for not at all."""
    name = PurePosixPath(member).name.lower()
    if _NO_GRAPHS.search(member) or _NO_GRAPH.search(name):
        return 0
    if _ABOUT_VERTICES.search(name) and not name.startswith("out."):
        return 1
    return 3 if _A_GRAPH.search(name) else 2


def _rank(member: str, wanted: str | None) -> int:
    if wanted is None:
        return _promise(member)
    path = PurePosixPath(member)
    return 2 if path == PurePosixPath(wanted) else int(path.name == wanted)


def _choose(job: Job, members: Sequence[str], wanted: str | None) -> int:
    ranks = [_rank(member, wanted) for member in members]
    best = max(ranks, default=0)
    if best == 0:
        lacking = "no graph file" if wanted is None else f"no {quoted(wanted)}"
        raise job.error(f"the archive holds {lacking}", f"It has: {listed(members) or 'nothing'}")
    chosen = ranks.index(best)
    if ranks.count(best) > 1:
        rivals = [member for member, rank in zip(members, ranks, strict=True) if rank == best]
        raise job.error(
            f"the archive holds several files that could be the graph: {listed(rivals)}",
            *(f"Try {job.path_to(member)}." for member in rivals[:3]),
        )
    if wanted is None and (others := [m for m in members if 0 < _promise(m) < best]):
        job.note(f"read {quoted(members[chosen])} from the archive, and not {listed(others, 3)}")
        job.other_parts = [job.path_to(m) for m in sorted(others, key=_promise, reverse=True)[:3]]
    job.name = f"{job.name}/{members[chosen]}"
    return chosen


@contextmanager
def refusing_damage(job: Job) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_FAULTS, EOFError, ValueError, OverflowError, OSError) as error:
        raise job.error(f"the archive is damaged or cut short ({error})") from None
    except RuntimeError as error:  # a password, or a method that Python lacks
        cause = "it needs a password" if "password" in str(error) else error
        raise job.error(f"the archive cannot be opened: {cause}", "Unpack it first.") from None


def from_zip(stream: Stream, stack: ExitStack) -> Stream | None:
    """The graph's member, or nothing if the archive is itself a workbook or an .npz."""
    job = stream.job
    file = stream.keep_as_file(stack)
    with refusing_damage(job):
        archive = stack.enter_context(zipfile.ZipFile(file))
        members = [info for info in archive.infolist() if not info.filename.endswith("/")]
        names = [info.filename for info in members]
        if {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(names):
            return None
        _check_count(job, len(members))
        if is_npz(stream.peek(1024)) and all(name.endswith(".npy") for name in names):
            return None
        return zip_member(stream, archive, members[_choose(job, names, job.take_part())], stack)


def zip_member(
    stream: Stream, archive: zipfile.ZipFile, info: zipfile.ZipInfo, stack: ExitStack
) -> Stream:
    packed = min(info.compress_size, stream.packed_size())
    check_unpacked(stream.job, info.file_size, packed)
    if info.compress_type == zipfile.ZIP_BZIP2:
        # zipfile would unpack it without a bound. As stored, it is a bzip2 file like any other.
        info.compress_type, info.file_size = zipfile.ZIP_STORED, info.compress_size
        del info.CRC
    member = stack.enter_context(archive.open(info))
    step = 4096 if info.compress_type == zipfile.ZIP_LZMA else info.file_size + 1  # likewise
    return Stream(
        stream.job,
        lambda count: member.read(min(count, step)),
        PurePosixPath(info.filename).name,
        size=info.file_size,
        packed=lambda: packed,
        faults=_FAULTS,
    )


def from_tar(stream: Stream, stack: ExitStack) -> Stream:
    """A tar has no index, so the best member so far waits in a temporary file."""
    job, wanted = stream.job, stream.job.take_part()
    names: list[str] = []
    kept: IO[bytes] = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    best = size = 0
    with refusing_damage(job), tarfile.open(fileobj=stream, mode="r|") as archive:  # type: ignore[call-overload]
        for seen, info in enumerate(archive):
            _check_count(job, seen)
            if not info.isfile():
                continue
            names.append(info.name)
            if (rank := _rank(info.name, wanted)) > best:
                best, size = rank, info.size
                kept.truncate(0)
                member = archive.extractfile(info).read
                Stream(job, member, "", packed=stream.packed_bytes, faults=_FAULTS).copy_to(kept)
            elif info.size:
                _skip(archive.extractfile(info), stream)
    stream.drain()
    name = PurePosixPath(names[_choose(job, names, wanted)]).name
    return Stream(job, kept.read, name, file=kept, size=size, packed=stream.packed_bytes)


def _skip(member: IO[bytes], stream: Stream) -> None:
    """Read past a member. Left to itself, tarfile would seek a claimed size without end."""
    Stream(stream.job, member.read, "", packed=stream.packed_bytes, faults=_FAULTS).drain()


def _check_count(job: Job, members: int) -> None:
    if members > MOST_MEMBERS:
        raise job.error(f"the archive holds over {MOST_MEMBERS:,} files", "Unpack it first.")
