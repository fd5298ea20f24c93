"""Seeded graphs of the kinds that users have."""

from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, spatial

import quasiclique as qc

Pairs = NDArray[np.int_]


def uniform(count: int, density: float) -> qc.Graph:
    """Each pair is an edge by the same chance, as in a dense core."""
    matrix = np.random.default_rng(0).random((count, count)) < density
    return qc.Graph.from_edges(np.argwhere(np.triu(matrix, 1)), vertices=range(count))


def planted(count: int, size: int, density: float) -> qc.Graph:
    """One dense group among hubs and leaves, as in a network of followers."""
    rng = np.random.default_rng(0)
    noise = (count * rng.random((5 * count, 2)) ** [1, 3]).astype(int)
    return _graph_of(noise, _thinned(rng, rng.choice(count, size, replace=False), density))


def friends(count: int, degree: int) -> qc.Graph:
    """People who lie close in four dimensions are mostly friends, and some have many more."""
    rng = np.random.default_rng(0)
    places = rng.random((count, 4))
    near = spatial.KDTree(places).query(places, 3 * degree)[1]
    activity = np.minimum(1, rng.lognormal(-0.9, 0.6, count))
    kept = rng.random(near.shape) < np.sqrt(activity[:, None] * activity[near])
    return _graph_of(np.column_stack([np.nonzero(kept)[0], near[kept]]))


def complexes(count: int, groups: int) -> qc.Graph:
    """Overlapping groups that each lack some of their edges, as in a network of proteins."""
    rng = np.random.default_rng(0)
    sizes = np.minimum(90, 3 + rng.pareto(1.5, groups) * 5).astype(int)
    members = (rng.choice(count, size, replace=False) for size in sizes)
    parts = [_thinned(rng, each, rng.uniform(0.6, 0.98)) for each in members]
    return _graph_of(rng.integers(0, count, (2 * count, 2)), *parts)


def papers(count: int, largest: int) -> qc.Graph:
    """A clique for each list of authors, of which a few are very long."""
    rng = np.random.default_rng(0)
    sizes = np.minimum(largest, rng.zipf(2.2, count // 2) + 1)
    authors = ((count * rng.random(size) ** 1.5).astype(int) for size in sizes)
    return _graph_of(*(_thinned(rng, each, 1) for each in authors))


def triangles(nodes: int) -> Pairs:
    """The elements of an irregular sheet."""
    side = int(nodes**0.5)
    grid = np.indices((side, side)).reshape(2, -1).T
    return spatial.Delaunay(grid + np.random.default_rng(0).random(grid.shape) * 0.7).simplices


def cells(nodes: int, dimensions: int) -> Pairs:
    """The elements of a regular grid of squares or cubes."""
    side = round(nodes ** (1 / dimensions))
    grid = np.arange(side**dimensions).reshape([side] * dimensions)
    corners = product([slice(-1), slice(1, None)], repeat=dimensions)
    return np.stack([grid[corner].ravel() for corner in corners], axis=1)


def mesh(elements: Pairs, unknowns: int) -> qc.Graph:
    """Each node has several unknowns, and all the unknowns of one element are joined."""
    owners = np.repeat(np.arange(len(elements)), elements.shape[1])
    holds = sparse.csr_array((np.ones(elements.size, dtype=bool), (owners, elements.ravel())))
    joined = sparse.kron(holds.T @ holds, np.ones((unknowns, unknowns), dtype=bool))
    edges = sparse.triu(joined, 1, format="coo")
    return _graph_of(np.stack([edges.row, edges.col], axis=1))


def _thinned(rng: np.random.Generator, vertices: Pairs, density: float) -> Pairs:
    pairs = np.array(list(combinations(vertices.tolist(), 2)))
    return pairs[rng.random(len(pairs)) < density]


def _graph_of(*parts: Pairs) -> qc.Graph:
    return qc.Graph.from_edges(np.concatenate(parts))
