"""SIGTERM, put off for as long as it takes to stop a search and keep what it has."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def termination_deferred() -> Iterator[None]:
    """Within the block SIGTERM acts as Ctrl-C does, and after it the signal ends the process.

    A program that has a handler of its own keeps it.
    """
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    received = False

    def interrupt(*_: object) -> None:
        nonlocal received
        if not received:  # a launcher may pass on a signal that the whole job was sent
            received = True
            raise KeyboardInterrupt

    try:
        signal.signal(signal.SIGTERM, interrupt)
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if received:
            with suppress(OSError, ValueError):
                sys.stdout.flush()
            signal.raise_signal(signal.SIGTERM)
            sys.exit(128 + signal.SIGTERM)  # a container's first process outlives the signal
