"""A vector path is used only once it has answered as the baseline does."""

import pytest

import quasiclique as qc
from quasiclique import _core
from quasiclique.engine import vector_path

PATHS = _core.supported_paths()


@pytest.fixture(autouse=True)
def _chosen_afresh():
    vector_path.widest_path.cache_clear()
    yield
    vector_path.widest_path.cache_clear()


def test_the_widest_passes(caplog):
    assert vector_path.widest_path() == PATHS[-1]
    assert not caplog.records


def test_the_problem_needs_a_search():
    _, *searches, (missing, unfinished) = vector_path._answers(PATHS[0])
    assert all(best and nodes > 20 for best, _, nodes in searches)
    assert missing > 0
    assert not unfinished


@pytest.mark.skipif(len(PATHS) < 2, reason="this processor has only the baseline")
def test_a_path_that_misses_a_set_is_not_used(monkeypatch, caplog):
    searcher, used = _core.Searcher, []

    def faulty(offsets, targets, inner, ego_cores, path):
        used.append(path)
        return searcher(offsets, targets, inner, ego_cores * (path != PATHS[-1]), path)

    monkeypatch.setattr(_core, "Searcher", faulty)
    assert vector_path.widest_path() == PATHS[-2]
    assert f"The {PATHS[-1].name} code" in caplog.text
    used.clear()
    petersen = ["ab", "bc", "cd", "de", "ea", "af", "bg", "ch", "di", "ej"]
    petersen += ["fh", "hj", "jg", "gi", "if"]
    assert qc.max_quasi_clique(qc.Graph.from_edges(petersen), 0.5).size == 5
    assert set(used) == {PATHS[-2]}
