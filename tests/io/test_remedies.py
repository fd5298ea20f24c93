"""An error offers only advice that works, and in Python it names keywords."""

import gzip
import io
import pickle
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.feather
import pytest
from support.reading import pairs, refusal, understand

import quasiclique as qc
from quasiclique.io import dispatch


def test_advice_that_fails_is_left_out():
    lists = "1 2 3\n2 3 4 5 6\n3 4\n4 5 6 1\n"
    assert "--format adjlist" in refusal(lists)
    assert "--format edgelist" in refusal("p edge 4 3\ne 1 2\n")
    assert "--format edgelist" not in refusal("p edge 4 3\n")
    assert "--missing='#DIV/0!'" in refusal("from,to,weight\na,b,1\nb,c,#DIV/0!\n", min_weight=1)
    assert "--encoding" not in refusal(bytes(range(256)) * 4)
    assert "--encoding='utf-32-le'" in refusal("ann bob\nbob cy\n".encode("utf-32-le"))


def test_a_refusal_with_no_advice_of_its_own_has_that_of_its_class():
    assert refusal("*Vertices 2\n*Layers\n").endswith(
        "\nMend it, or save its edges as two columns of CSV."
    )
    assert refusal("graph [ node [ id 1 ]").endswith("\nDownload or save it again.")
    assert refusal("p edge 2 1\ne 1 2\n", columns="1,2").endswith("leave out that option.")
    assert refusal([(1, 2, 3), (1, 2, 3, 4)]).endswith("as pairs of labels.")


def test_advice_is_tried_on_the_start_of_a_long_file(monkeypatch):
    monkeypatch.setattr(dispatch, "_TRIED_BYTES", 64)
    rows = "".join(f"{v} {v + 1} 7\n" for v in range(1, 99))
    message = refusal("98 99 98\n" + rows)
    assert "--format edgelist" in message
    assert "--format mtx" in message


def test_pairs_that_are_marked_as_no_edges():
    rows = "".join(f"{v},{v + 2},0.5,{v % 2}\n" for v in range(20))
    text = "source,target,jaccard,class\n" + rows
    assert "--min-weight 1 with --weight-column=class" in understand(text).notes
    assert understand(text, weight_column="class", min_weight=1).graph.edge_count == 10
    assert understand(text.replace("jaccard", "time")).graph.edge_count == 20


def test_advice_is_tried_on_a_workbook(tmp_path):
    table = pd.DataFrame({"from": [*"ab"], "to": [*"bc"], "weight": [2, "none"]})
    table.to_excel(path := tmp_path / "g.xlsx", index=False)
    for source in (path, path.read_bytes()):
        assert "use --missing=none" in refusal(source, min_weight=1)


def test_another_file_of_the_archive_is_offered_if_it_is_a_graph(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "shop.zip", "w") as archive:
        archive.writestr(
            "links.csv", "itemId,catalogId,codeId\n1,031,862\n2,032,8844\n3,033,156\n4,034,313\n"
        )
        archive.writestr("notes.txt", "one\ntwo\n")
        archive.writestr("ratings.csv", "userId,itemId,rating\nu1,i1,4\nu1,i2,3\nu2,i1,5\n")
    assert refusal(path).endswith(f"for each end. Try {path}/ratings.csv.")
    assert understand(path / "ratings.csv").edges == pairs("u1-i1 u1-i2 u2-i1")


def test_python_is_told_keywords(caplog):
    with pytest.raises(qc.InputError, match=r"use read_graph\(\.\.\., format='adjacency'\)"):
        qc.max_quasi_clique(np.array([[0, 1], [1, 0]]), 1)
    with pytest.raises(qc.InputError, match=r"Try weight_column='p q'\. Try weight_column='r'\."):
        qc.read_graph(io.StringIO("from,to,p q,r\n1,2,3,4\n"), min_weight=1)
    with pytest.raises(qc.InputError, match=r"min_weight=2 is above max_weight=1$"):
        qc.read_graph([], min_weight=2, max_weight=1)
    with pytest.raises(qc.InputError, match="no column 'x --mutual y'"):
        qc.read_graph(io.StringIO("from,to\n1,2\n"), columns=("from", "x --mutual y"))
    qc.read_graph(io.StringIO("from,to,weight\n-,b,2\n"))
    assert "use read_graph(..., missing=['-'])" in caplog.text
    assert "`min_weight` keeps" in caplog.text


def feather():
    pyarrow.feather.write_feather(pa.table({"a": [1], "b": [2]}), file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "name", "export"),
    [
        (gzip.compress(b"X\n\0\0\0\3\0\4\2\1", mtime=0), "R's own", "write.csv"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3", mtime=0), "R's own", "write.csv"),
        (b"\x89HDF\r\n\x1a\n\0\0", "HDF5", "read_hdf"),
        *((pickle.dumps([(1, 2)], protocol), "pickle", "pickle.load") for protocol in (2, 3, 5)),
        (feather(), "Feather", "read_feather"),
    ],
)
def test_a_format_that_is_not_read_is_named_with_its_export(content, name, export):
    cause, remedy = refusal(content).split("\n")
    assert name in cause
    assert export in remedy
