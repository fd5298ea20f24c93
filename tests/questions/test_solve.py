import inspect

import networkx as nx
import pytest
from support.graphs import graph_of, random_graph

import quasiclique as qc


def test_takes_another_librarys_graph_and_answers_in_its_labels():
    graph = nx.les_miserables_graph()
    result = qc.max_quasi_clique(graph, 1)
    assert (result.optimal, result.method, result.gamma) == (True, "ladder", 1)
    assert set(result.vertices) in map(set, nx.find_cliques(graph))
    assert result.size == max(map(len, nx.find_cliques(graph)))


def test_an_empty_graph_has_an_optimal_empty_set():
    result = qc.max_quasi_clique(graph_of([]), 0.9)
    assert (result.status, result.size, result.density, result.connected) == ("optimal", 0, 1, True)


def test_an_interrupt_carries_a_checked_result():
    def interrupt(progress):
        if progress.size:
            raise KeyboardInterrupt

    graph = random_graph(400, 0.5)
    with pytest.raises(KeyboardInterrupt) as caught:
        qc.max_quasi_clique(graph, 0.7, progress=interrupt)
    result = caught.value.result
    assert result.status == "interrupted"
    assert 0 < result.size < result.upper_bound
    assert qc.verify(graph, result.vertices, 0.7)


def test_the_shared_keywords_show_in_the_signature_and_the_docstring():
    parameters = inspect.signature(qc.max_quasi_clique).parameters
    for name in ("time_limit", "threads", "seed", "progress", "checkpoint", "client"):
        assert parameters[name].kind is inspect.Parameter.KEYWORD_ONLY
        assert f"\n{name} : " in qc.max_quasi_clique.__doc__


def test_bad_arguments_are_refused_before_the_graph_is_read():
    with pytest.raises(TypeError, match=r"max_quasi_clique.*'timeout'"):
        qc.max_quasi_clique("absent", 0.9, timeout=1)
    with pytest.raises(qc.InputError, match="choose from ladder"):
        qc.max_quasi_clique("absent", 0.9, method="fast")
    with pytest.raises(qc.InputError, match="need the method 'ladder'"):
        qc.max_quasi_clique("absent", 0.9, method="heuristic", connected=True)
