"""The temporary files of atomic writes, and the removal of those that a killed run left behind.

A run locks its draft, and the system drops the lock when the run ends in any way. So a draft that
is not locked is abandoned.
"""

import fcntl
import os
import re
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_MACHINE = f"{zlib.crc32(os.fsencode(os.uname().nodename)):08x}"
_DRAFT_NAME = re.compile(r"\..*\.quasiclique-(?P<machine>[0-9a-f]{8})-[0-9a-f]{8}\.tmp", re.DOTALL)
# Some network file systems hide one machine's locks from another, so another machine's draft must
# also have lain untouched for this long.
_FOREIGN_SECONDS = 30 * 24 * 3600
# A folder is not swept again for this many times as long as it took to list, so that a loop which
# fills a folder with files does not spend its time listing them.
_REST_FACTOR = 20
_resting_until: dict[Path, float] = {}


@contextmanager
def new_draft(target: Path) -> Iterator[BinaryIO]:
    """Yield a new file beside `target`. It is removed after the block, unless it was renamed."""
    _sweep(target.parent)
    while True:
        mark = f"quasiclique-{_MACHINE}-{os.urandom(4).hex()}"
        draft = target.with_name(f".{target.name[:40]}.{mark}.tmp")
        try:
            with draft.open("xb") as file:
                with suppress(OSError):  # on a file system without locks, nothing is swept either
                    fcntl.flock(file, fcntl.LOCK_EX)
                if draft.exists():  # or another run swept it away before it was locked
                    yield file
                    return
        finally:
            with suppress(OSError):
                draft.unlink()


def _sweep(folder: Path) -> None:
    began = time.monotonic()
    if began < _resting_until.get(folder, began):
        return
    with suppress(OSError):
        for name in filter(None, map(_DRAFT_NAME.fullmatch, os.listdir(folder))):
            with suppress(OSError):  # it is locked, gone already, or another user's
                _remove_if_abandoned(folder / name[0], name["machine"])
    _resting_until[folder] = began + _REST_FACTOR * (time.monotonic() - began)


def _remove_if_abandoned(draft: Path, machine: str) -> None:
    is_recent = time.time() - draft.stat().st_mtime < _FOREIGN_SECONDS
    if not draft.is_file() or (machine != _MACHINE and is_recent):
        return
    with draft.open("rb") as file:
        fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        draft.unlink()
