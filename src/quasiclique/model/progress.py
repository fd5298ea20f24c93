"""What a running search tells its caller, and the display that shows it."""

import sys
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

if TYPE_CHECKING:
    from quasiclique.model.graph import Graph

Best = tuple["Graph", Sequence[int]] | None  # a set, as vertices of some part of the input


@dataclass(frozen=True)
class Progress:
    """The state of a search, as a `progress` callback gets it about ten times a second.

    Attributes
    ----------
    phase : str
        What the method is doing, in words for people.
    size : int
        The size of the best set so far.
    upper_bound : int or float
        The bound proven so far, as in `Result`.
    seconds : float
        Time since the search began.
    vertices : tuple
        The best set so far, in the input's own labels. It is made only if it is read.
    """

    phase: str
    size: int
    upper_bound: int | float
    seconds: float

    # Not a field, so that `dataclasses.asdict` leaves it out.
    _best: ClassVar[Best] = None

    @cached_property
    def vertices(self) -> tuple[Hashable, ...]:
        return self._best[0]._labels_of(sorted(self._best[1])) if self._best else ()

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the set, and not the graph."""
        return {**asdict(self), "vertices": self.vertices}


Watcher = Callable[[Progress], object]


def _line(now: Progress) -> str:
    return f"{now.phase} · best {now.size} · bound {now.upper_bound:.10g} · {now.seconds:.1f} s"


@contextmanager
def display() -> Iterator[Watcher]:
    """Show progress on standard error: live in a terminal or a notebook, else line by line."""
    from rich.console import Console

    console = Console(stderr=True)
    if not (console.is_interactive or console.is_jupyter):
        yield _Log()
    elif console.is_jupyter:  # Rich's live display needs widgets there; a carriage return does not
        yield lambda now: print(f"\r{_line(now):<72}", end="", file=sys.stderr, flush=True)
        print(file=sys.stderr)
    else:
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        spinner = Spinner("dots" if console.encoding.startswith("utf") else "line", style="cyan")
        with Live(
            spinner, console=console, auto_refresh=False, transient=True, redirect_stdout=False
        ) as live:

            def show(now: Progress) -> None:
                spinner.update(text=Text(_line(now)))
                live.refresh()

            yield show


class _Log:
    """A line when the set or the bound improves, and otherwise one every few seconds."""

    _QUIET_SECONDS = 5.0

    def __init__(self) -> None:
        self._shown: Progress | None = None

    def __call__(self, now: Progress) -> None:
        last = self._shown
        if (
            last is None
            or (now.size, now.upper_bound) != (last.size, last.upper_bound)
            or now.seconds >= last.seconds + self._QUIET_SECONDS
        ):
            print(_line(now), file=sys.stderr, flush=True)
            self._shown = now
