"""The links of a set, counted afresh or from those of the last set, against the matrix."""

import pickle

import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components
from support.outcomes import with_weights

from quasiclique import Graph
from quasiclique.model import surroundings
from quasiclique.model.links import Links


@pytest.mark.parametrize("seed", range(3))
def test_a_walk_through_similar_sets_counts_each_exactly(seed, monkeypatch):
    rng, afresh, count = np.random.default_rng(seed), [], Links._count
    monkeypatch.setattr(Links, "_count", lambda *a: afresh.append(1) or count(*a))
    share = np.where(rng.random(150) < 0.03, 0.01, 0.8)  # a few members may have no link
    upper = np.triu(rng.random((150, 150)) < np.outer(share, share), 1)
    matrix, labels = upper | upper.T, [("v", v) for v in range(150)]
    graph = Graph.from_edges(
        ((labels[u], labels[v]) for u, v in np.argwhere(upper)), vertices=labels
    )
    held, walk = rng.random(150) < 0.6, []
    for step in range(100):
        held[rng.integers(0, 150, 80 if step == 5 else rng.integers(4))] ^= True  # and one leap
        walk.append((np.flatnonzero(held), Links(graph, np.flatnonzero(held))))
    assert 1 < len(afresh) < 50
    for members, links in pickle.loads(pickle.dumps(walk)):
        own = matrix[np.ix_(members, members)]
        assert links.labels == tuple(labels[v] for v in members)
        assert links.degrees.tolist() == own.sum(axis=1).tolist()
        assert links.edges_out == matrix[members].sum() - own.sum()
        assert links.edges().tolist() == np.argwhere(np.triu(own)).tolist()
        assert links.is_connected() == (connected_components(own)[0] == 1)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("share", [0.02, 0.1, 0.6])
def test_a_set_and_its_surroundings_are_counted_exactly(share, weighted, monkeypatch):
    monkeypatch.setattr(surroundings, "_MOST_OUTSIDERS", 9)
    monkeypatch.setattr(surroundings, "_MOST_LINKS", 40)
    rng = np.random.default_rng(0)
    pairs = list(map(tuple, np.argwhere(np.triu(rng.random((70, 70)) < share, 1)).tolist()))
    weights = {pair: int(rng.choice([-2, 1, 3, 10])) for pair in pairs}
    graph = with_weights(weights, 10) if weighted else Graph.from_edges(pairs)
    matrix, step = graph.to_scipy().toarray(), 100_000
    for size in (0, 1, 2, 8, 9, 30, graph.vertex_count):
        members = np.sort(rng.choice(graph.vertex_count, size, replace=False))
        links, own = Links(graph, members, surroundings=True), matrix[np.ix_(members, members)]
        assert links.edges().tolist() == np.argwhere(np.triu(own)).tolist()
        assert links.degrees.tolist() == np.count_nonzero(own, axis=1).tolist()
        assert links.is_connected() == (size < 2 or connected_components(own > 0)[0] == 1)

        pull = matrix[:, members].clip(0)
        pull[members] = 0
        best = np.argsort(-pull.sum(axis=1), kind="stable")[:9]
        counts = np.count_nonzero(pull[best], axis=1)
        best, around = best[(counts > 0) & (counts.cumsum() <= 40)], links.surroundings
        assert around.labels == graph._labels_of(best)
        assert sorted(around.links.tolist()) == np.argwhere(pull[best]).tolist()
        if weighted:
            assert (links.weights == step * own[tuple(links.edges().T)]).all()
            assert (around.weights == step * pull[best][tuple(around.links.T)]).all()
