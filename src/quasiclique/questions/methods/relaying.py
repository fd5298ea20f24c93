"""Views of a run, for a ladder whose own idea of progress is not the question's."""

import copy
from collections.abc import Callable

from quasiclique.model.run import Run


def reporting_to(report: Callable[..., None], run: Run) -> Run:
    """The same run, but that `report` hears of its progress."""
    view = copy.copy(run)
    view.report = report  # type: ignore[method-assign]
    return view


def without_size(run: Run) -> Run:
    """For a ladder that ignores a constraint: its bound holds, but its sets are no answers."""
    return reporting_to(lambda *, size=None, **rest: run.report(**rest), run)
