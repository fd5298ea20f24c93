"""NumPy's files, and MATLAB's."""

import gzip
import io
import pickle
import zipfile

import networkx as nx
import numpy as np
import pytest
import scipy.io
from scipy import sparse
from support.reading import pairs, refusal, understand

from quasiclique.io import job

CLUB = nx.karate_club_graph()
MATRIX = nx.to_scipy_sparse_array(CLUB)
EDGES = np.array(CLUB.edges)


def saved(save, *arguments, **keywords):
    save(file := io.BytesIO(), *arguments, **keywords)
    return file.getvalue()


def parts(prefix, matrix):
    return {prefix + name: getattr(matrix, name) for name in ("data", "indices", "indptr", "shape")}


@pytest.mark.parametrize(
    "content",
    [
        *(saved(sparse.save_npz, MATRIX.asformat(f)) for f in ("csr", "csc", "coo", "bsr", "dia")),
        saved(np.savez, **parts("adj_", MATRIX), **parts("attr_", sparse.eye_array(34).tocsr())),
        saved(np.savez, **parts("adj_matrix.", MATRIX), metadata={"pickled": 1}),
        saved(np.savez_compressed, MATRIX.toarray()),
        saved(np.save, np.asfortranarray(MATRIX.toarray()).astype(">f4")),
        gzip.compress(saved(np.save, MATRIX.toarray())),
    ],
    ids=lambda content: "",
)
def test_matrices(content):
    read = understand(content, "graph", weighted=True, full_weight=10)
    assert read.weights == {f"{u}-{v}": 100_000 * w for u, v, w in CLUB.edges(data="weight")}


@pytest.mark.parametrize(
    "content",
    [
        saved(np.save, EDGES),
        saved(np.savez, edges=EDGES, features=np.eye(34)),
        saved(np.savez, edge_index=EDGES.T),
    ],
    ids=["npy", "edges", "edge_index"],
)
def test_edges(content):
    assert understand(content).edges == pairs(*CLUB.edges)


def test_text_and_names():
    for kind in (str, bytes):
        assert understand(saved(np.save, np.array([["a", "b"]], dtype=kind))).edges == pairs("a-b")
    path = sparse.csr_array(np.eye(3, k=1))
    named = saved(np.savez, **parts("adj_", path), node_names=["x", "y", "z"])
    assert understand(named).edges == pairs("x-y y-z")


def test_a_format_says_how_to_take_an_array():
    content = saved(np.save, np.array([[0, 2], [1, 2]]))
    assert "adjacency" in refusal(content, format="npy")
    assert understand(content, format="adjacency").edges == pairs("0-1")
    assert understand(content, format="edgelist").edges == pairs("0-2 1-2")


def test_one_of_several_arrays(tmp_path):
    np.savez(path := tmp_path / "both.npz", before=np.ones((4, 4)), after=np.eye(5, k=1))
    assert "both.npz/before" in refusal(path)
    assert understand(path / "after").graph.edge_count == 4


def test_no_pickle_is_loaded(monkeypatch):
    array = np.array([[1, "a"]], dtype=object)
    contents = saved(np.save, array), saved(np.savez, edges=array)
    monkeypatch.setattr(pickle, "load", lambda *_, **__: pytest.fail("a pickle was loaded"))
    for content in contents:
        assert "pickled" in refusal(content)


def test_damage_and_false_claims(monkeypatch):
    monkeypatch.setattr(job, "free_memory", lambda: 1 << 28)
    whole = saved(np.save, np.ones((9, 9)))
    assert "not a whole NumPy file" in refusal(whole[:-1])
    assert "not a whole" in refusal(saved(np.save, np.array([["a", "b"]]))[:-1] + b"\xff")
    assert "more follows" in refusal(whole + whole)
    claim = whole.replace(b"(9, 9), }        ", b"(99999, 99999), }")
    assert "of memory" in refusal(claim)
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("adj.npy", claim)
    assert "of memory" in refusal(file.getvalue())
    for change in ({"adj_indices": MATRIX.indices + 9}, {"adj_indptr": np.eye(35, dtype=int)[3]}):
        assert "not a whole" in refusal(saved(np.savez, **parts("adj_", MATRIX) | change))
    huge = sparse.coo_array(([1], ([0], [1])), shape=(2**31 - 1,) * 2)
    assert "of memory" in refusal(saved(sparse.save_npz, huge))


@pytest.mark.parametrize(
    "matrix", [MATRIX.astype(float), MATRIX.toarray()], ids=["sparse", "dense"]
)
def test_matlab_4_and_a_named_format(matrix):
    content = saved(scipy.io.savemat, {"A": matrix}, format="4")
    assert understand(content, format="mat").edges == pairs(*(EDGES + 1).tolist())
    assert "not a whole MATLAB file" in refusal(content[:-9])
