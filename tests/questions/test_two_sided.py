import re
from fractions import Fraction

import networkx as nx
import pytest
from support.graphs import graph_of
from support.oracle import Oracle

from quasiclique import _core
from quasiclique.model.question import Question
from quasiclique.questions.two_sided import warn_if_two_sided

FULL = graph_of(nx.complete_bipartite_graph(6, 6).edges)


def test_agrees_with_networkx():
    for index in range(200):
        graph = nx.gnp_random_graph(12, 0.15, seed=index)
        ours = graph_of(graph.edges, 12)
        assert _core.is_two_sided(ours._offsets, ours._targets) == nx.is_bipartite(graph)


@pytest.mark.parametrize("gamma", ["1", "0.9", "2/3", "0.61", "3/5", "0.56"])
def test_the_warning_gives_the_largest_size_and_the_remedy(gamma, caplog):
    warn_if_two_sided(FULL, Question("solve", Fraction(gamma)))
    largest = max(map(len, Oracle(FULL).maximal(Fraction(gamma), 1)))
    assert re.search(rf"two-sided, so no set of over {largest} .*--shared", caplog.text)


def test_a_half_or_an_odd_cycle_gets_none(caplog):
    warn_if_two_sided(FULL, Question("solve", Fraction(1, 2)))
    warn_if_two_sided(FULL, Question("densest", size=4))
    warn_if_two_sided(graph_of(nx.cycle_graph(9).edges), Question("solve", Fraction(1)))
    assert not caplog.text
