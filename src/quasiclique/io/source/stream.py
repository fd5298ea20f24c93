"""Bytes that are read once, from start to end, with a look ahead."""

import lzma
import shutil
import tempfile
import zlib
from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import PurePath
from typing import IO, Any

from quasiclique.io.job import Job
from quasiclique.io.limits import MOST_SWELLING, in_units, most_unpacked
from quasiclique.model.errors import InputError

CHUNK = 1 << 21
_REMEMBERED = 1 << 16


class Stream:
    """A file, a pipe, or what another stream unpacks to.

    `name` hints at the format. A stream that unpacks another has `packed`, which tells how many
    bytes of the original file have gone into it, and `faults`, its decompressor's own errors.
    """

    def __init__(
        self,
        job: Job,
        read: Callable[[int], bytes],
        name: str,
        *,
        file: IO[bytes] | None = None,
        size: int | None = None,
        packed: Callable[[], int] | None = None,
        faults: tuple[type[Exception], ...] = (),
    ) -> None:
        self.job, self.name = job, name
        self._read, self._file, self._size, self._packed = read, file, size, packed
        self._faults: tuple[type[Exception], ...] = (OSError, zlib.error, lzma.LZMAError, *faults)
        self._ahead = b""
        self._unpacked: deque[bytes] = deque()
        self._taken = 0

    @property
    def suffix(self) -> str:
        return PurePath(self.name).suffix.lower()

    @property
    def size(self) -> int:
        """All of its bytes, where that is known beforehand, and otherwise 0."""
        return self._size or 0

    def packed_bytes(self) -> int:
        return self._packed() if self._packed else self._taken

    def peek(self, count: int) -> bytes:
        """The next `count` bytes, or all that are left, without taking them."""
        parts, have = [self._ahead], len(self._ahead)
        while have < count and (more := self._pull(count - have)):
            parts.append(more)
            have += len(more)
        self._ahead = b"".join(filter(None, parts))
        return self._ahead[:count]

    def start(self, count: int) -> bytes:
        """The first bytes of an unread stream, even if its file has been searched out of order."""
        if self._file is None:
            return self.peek(count)
        place = self._file.tell()
        self._file.seek(0)
        data = self._file.read(count)
        self._file.seek(place)
        return data

    def read(self, count: int = CHUNK) -> bytes:
        """The next `count` bytes, or all that are left."""
        data = self.peek(count)
        self._ahead = self._ahead[count:]
        return data

    def drain(self) -> None:
        """Read to the end, where a compressed file has its checksum."""
        while self.read():
            pass

    def keep_as_file(self, stack: ExitStack) -> IO[bytes]:
        """The whole stream as a file, for the formats that have to be read out of order."""
        if self._file is None:
            self._file = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            start = self.peek(_REMEMBERED)
            self.copy_to(self._file)
            self._ahead = start  # its format is still to be recognised
        self._file.seek(0)
        return self._file

    def packed_size(self) -> int:
        """The size on disk that the stream came from, once it is kept as a file."""
        return self._size if self._size and not self._packed else self.packed_bytes()

    def copy_to(self, file: Any) -> None:
        shutil.copyfileobj(self, file, CHUNK)
        file.seek(0)

    def _pull(self, count: int) -> bytes:
        """More bytes. A stream that swells is unpacked ahead, to be refused unparsed."""
        if not self._unpacked:
            self._unpacked.append(self._take(count))
            limit = self._taken + 2 * most_unpacked(0)
            while self._unpacked[-1] and self._taken < limit and self._swells():
                self._unpacked.append(self._take(CHUNK))
        return self._unpacked.popleft()

    def _swells(self) -> bool:
        return bool(self._packed) and self._taken > CHUNK + MOST_SWELLING * self.packed_bytes()

    def _take(self, count: int) -> bytes:
        try:
            data = self._read(min(count, CHUNK))
        except InputError:
            raise
        except EOFError:
            raise self.job.error("the compressed data is cut short", "Fetch it again.") from None
        except self._faults as error:
            cause = (
                "the packed data is damaged or cut short" if self._packed else "it cannot be read"
            )
            raise self.job.error(f"{cause} ({error})") from None
        self._taken += len(data)
        if self._packed:
            check_unpacked(self.job, self._taken, self._packed())
        if self._size:
            self.job.show("reading", min(1, self._taken / self._size))
        elif not self._packed:
            self.job.show(f"reading, {in_units(self._taken)} so far")
        return data


def check_unpacked(job: Job, unpacked: int, packed: int) -> None:
    if unpacked > most_unpacked(packed):
        raise job.error(
            f"it unpacks to {in_units(unpacked)} or more, over {MOST_SWELLING} times its size, "
            "which is far beyond any usual graph file",
            "If you trust it, unpack it first.",
        )
