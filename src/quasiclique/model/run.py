"""One run of a search: its options, its clock, its progress and the ways that it is stopped."""

import math
import mmap
import numbers
import os
import threading
import time
from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, nullcontext
from functools import partial
from typing import Any, Literal, Self, TypedDict, TypeVar

from quasiclique import _core
from quasiclique.model.cores import usable_cores
from quasiclique.model.errors import InputError, StopSearch
from quasiclique.model.progress import Best, Progress, Watcher, display
from quasiclique.model.question import as_labels, whole_number

T = TypeVar("T")
Cause = Literal["time_limit", "interrupted"]

TICK_SECONDS = 0.1
# A run must end within a second of being stopped. It may look for sets, and then recount them.
_GRACE_SECONDS, _LAST_SECONDS = 0.4, 0.7
_PATIENCE_SECONDS = 2.0  # a second Ctrl-C this soon would only throw the best set away
_BRIEF_SECONDS = 1.0  # the work given to `execute_briefly` surely ends within this
_THREAD_BYTES = 16 << 20  # more than a thread's stack


class Options(TypedDict, total=False):
    """The keywords that every search takes. `Run` has their defaults."""

    exclude: Iterable[Hashable]
    within: Iterable[Hashable] | None
    time_limit: float | None
    threads: int | None
    seed: int
    progress: bool | Watcher | None
    checkpoint: str | os.PathLike[str] | None
    client: Any


class Run:
    """One run of a search. A method polls `stopped`, and hands the flag `stop` to the core."""

    def __init__(
        self,
        *,
        exclude: Iterable[Hashable] = (),
        within: Iterable[Hashable] | None = None,
        time_limit: float | None = None,
        threads: int | None = None,
        seed: int = 0,
        progress: bool | Watcher | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
        client: Any = None,
    ) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress must be True, False or a function, not {progress!r}")
        threads = usable_cores() if threads is None else threads
        self.threads = whole_number("threads", threads, least=1, most=4096)
        self.seed = whole_number("seed", seed, least=0, most=2**63 - 1)
        self.time_limit = _checked_time_limit(time_limit)
        self.checkpoint = _checked_path(checkpoint)
        self.client = client
        # These become terms of the question, once there is a graph to look them up in.
        self.exclude, self.within = (
            as_labels(exclude),
            None if within is None else as_labels(within),
        )
        self.stop = _core.StopFlag()
        # Raised a little after `stop`. Until then, a list may still be filled with unproven sets.
        self.overdue = _core.StopFlag()
        self.topic = ""  # what the phases belong to, such as one group of a list
        self._stopped_at = math.inf
        self.cause: Cause | None = None
        self._progress = progress
        self._state: dict[str, Any] = {"phase": "starting", "upper_bound": 0}
        self._best: Best = None
        self._began = time.perf_counter()
        self._own_tick: Callable[[], float] | None = None  # if no other thread minds the clock
        self._next_tick = 0.0

    @property
    def stopped(self) -> bool:
        """Whether the method should return what it has."""
        return self.stop.is_set()

    @property
    def is_watched(self) -> bool:
        """Whether anyone is told of its progress."""
        return bool(self._progress)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def must_return(self) -> bool:
        """Whether it was stopped so long ago that not even one more set may be recounted."""
        return time.perf_counter() >= self._stopped_at + _LAST_SECONDS

    def report(
        self, *, phase: str | None = None, best: Best = None, upper_bound: float | None = None
    ) -> None:
        """Note what has changed, for the next tick of progress. Cheap, and safe on any thread."""
        if phase is not None:
            self._state["phase"] = f"{self.topic}: {phase}" if self.topic else phase
        if best is not None:
            self._best = best
        if upper_bound is not None:
            self._state["upper_bound"] = upper_bound
        if self._own_tick and self.seconds >= self._next_tick:
            self._next_tick = self.seconds + self._own_tick()

    def refuse_long_search(self, who: str) -> None:
        """Raise if a checkpoint or a cluster was asked for, which `who` cannot use."""
        if self.checkpoint is not None or self.client is not None:
            raise InputError(f"{who} cannot use a checkpoint or a cluster")

    def halt(self, cause: Cause) -> None:
        """Stop the search. The first cause given is the status of what it leaves unproven."""
        self.cause = self.cause or cause
        self._stopped_at = min(self._stopped_at, time.perf_counter())
        self.stop.set()

    def execute(self, work: Callable[[Self], T]) -> T:
        """Start the clock and the display, and return `work(self)`."""
        with self.started() as watcher:
            return self.attend(work, watcher)

    def execute_briefly(self, work: Callable[[Self], T]) -> T:
        """As `execute`, for work that ends sooner than a thread would start."""
        if self.is_watched or self.time_limit < _BRIEF_SECONDS:
            return self.execute(work)
        self._began = time.perf_counter()
        try:
            return work(self)
        except KeyboardInterrupt as interrupt:
            self.halt("interrupted")
            self.overdue.set()
            interrupt.result = work(self)  # type: ignore[attr-defined]
            raise

    @contextmanager
    def started(self) -> Iterator[Watcher | None]:
        """Start the clock, and yield whoever is to be told of progress while the block lasts."""
        callback = self._progress if callable(self._progress) else None
        with display() if self._progress is True else nullcontext(callback) as watcher:
            self._began = time.perf_counter()
            yield watcher

    def attend(self, work: Callable[[Self], T], watcher: Watcher | None) -> T:
        """Return `work(self)`, which runs on a thread of its own.

        The calling thread stays free for signals, the time limit and progress. If it meets an
        exception, `work` is stopped and awaited first; a KeyboardInterrupt then carries what
        `work` returned as its `result`. If no thread can start, `work` runs on the caller's, and
        looks at the clock itself whenever it reports.
        """
        outcome: Future[T] = Future()

        def attempt() -> None:
            if outcome.set_running_or_notify_cancel():
                try:
                    outcome.set_result(work(self))
                except BaseException as error:
                    outcome.set_exception(error)

        try:
            pause = self.tick(watcher)
            if not _start_thread(attempt):
                self._own_tick = partial(self.tick, watcher)
                attempt()
            while not wait([outcome], pause).done:
                pause = self.tick(watcher)
            if not outcome.exception():
                self._tell(watcher)
        except BaseException as error:
            self.halt("interrupted")
            # Work that has not begun can be done here, since it will return at once.
            if is_unbegun := outcome.cancel():
                self.overdue.set()
            result = work(self) if is_unbegun else self._await(outcome)
            if isinstance(error, KeyboardInterrupt):
                error.result = result  # type: ignore[attr-defined]
            raise
        return outcome.result()

    def tick(self, watcher: Watcher | None) -> float:
        """Enforce the time limit and tell `watcher`. Returns the seconds until the next tick."""
        if self.seconds >= self.time_limit:
            self.halt("time_limit")
        self._end_grace()
        self._tell(watcher)
        left = math.inf if self.stopped else self.time_limit - self.seconds
        return max(0.0, min(TICK_SECONDS, left))

    def _end_grace(self) -> None:
        if time.perf_counter() >= self._stopped_at + _GRACE_SECONDS:
            self.overdue.set()

    def _await(self, outcome: Future[T]) -> T:
        patient_until = time.perf_counter() + _PATIENCE_SECONDS
        while True:
            try:
                if wait([outcome], TICK_SECONDS).done:
                    break
                self._end_grace()
            except KeyboardInterrupt:
                if time.perf_counter() > patient_until:
                    raise
        return outcome.result()

    def _tell(self, watcher: Watcher | None) -> None:
        if watcher is None:
            return
        best = self._best
        now = Progress(**self._state, size=len(best[1]) if best else 0, seconds=self.seconds)
        vars(now)["_best"] = best
        try:
            watcher(now)
        except StopSearch:
            self.halt("time_limit")


def _start_thread(target: Callable[[], None]) -> bool:
    try:
        # `start` waits for ever on a thread that gets a stack, but no memory for its first frame.
        mmap.mmap(-1, _THREAD_BYTES).close()
        threading.Thread(target=target, name="quasiclique", daemon=True).start()
    except (OSError, RuntimeError):
        return False
    return True


def _checked_path(value: object) -> str | None:
    if value is None:
        return None
    path = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(path, str) or not path or "\0" in path:
        raise InputError(f"checkpoint must be the path of a file, not {value!r}")
    return path


def _checked_time_limit(value: object) -> float:
    if value is None:
        return math.inf
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not float(value) >= 0:
        raise InputError(f"time_limit must be a number of seconds, 0 or more, not {value!r}")
    return float(value)
