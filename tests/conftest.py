import os
from pathlib import Path

import pytest
from support.tunings import LADDER

from quasiclique.engine.context import Context


@pytest.fixture(scope="session")
def shared():
    """The folder of public graphs and reference tables; tests that need it skip without it."""
    folder = Path(os.environ.get("QUASICLIQUE_DATA", Path(__file__).parents[2] / "shared"))
    if not folder.is_dir():
        pytest.skip(f"no data folder at {folder}")
    return folder


@pytest.fixture(autouse=True)
def _terminal_of_100(monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")


@pytest.fixture(autouse=True)
def _ladder_on_tiny_graphs(request, monkeypatch):
    """Most tests are of graphs that brute force can check, and are there to test the ladder."""
    if not request.node.get_closest_marker("default_tuning"):
        monkeypatch.setattr(Context.__init__, "__defaults__", (LADDER, None))
