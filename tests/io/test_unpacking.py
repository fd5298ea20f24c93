"""Compression, archives, encodings, and the ways to name a source."""

import bz2
import gzip
import io
import lzma
import sys
import tarfile
import zipfile

import pytest
from support.reading import edges_of, pairs, refusal, understand

from quasiclique import read_graph
from quasiclique.io.source.unpacking import compression_module

PATH = b"1 2\n2 3\n"
EDGES = pairs("1-2 2-3")
COMPRESSORS = [gzip.compress, bz2.compress, lzma.compress, compression_module("zstd").compress]


def zipped(members, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def tarred(members):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        for name, data in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return file.getvalue()


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_compression_is_recognised_and_checked(compress):
    assert understand(compress(PATH)).edges == EDGES
    assert understand(compress(PATH[:4]) + compress(PATH[4:])).edges == EDGES
    assert understand(compress(tarred({"README": b"7 8", "g.txt": PATH}))).edges == EDGES
    data = compress(b"".join(b"%d %d\n" % (v, v * v) for v in range(9000)))
    assert "cut short" in refusal(data[: len(data) // 2])
    assert "cut short" in refusal(data[:-2])


def test_a_wrong_checksum_is_refused():
    data = bytearray(gzip.compress(PATH))
    data[-6] ^= 1
    assert "damaged" in refusal(bytes(data))
    assert "damaged" in refusal(zipped({"g": PATH}, zipfile.ZIP_STORED).replace(b"2 3\n", b"2 4\n"))


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.parametrize(
    "members",
    [
        {"readme.html": b"<p>", "g.edges": PATH, "g.node_labels": b"1 1\n"},
        {"g/README.g": b"a b", "g/meta.g": b"a b", "g/out.g": PATH, "g/ent.g.name": b"a b"},
        {"nodes.csv": b"7,8\n", "network.csv": PATH, "__MACOSX/._network.csv": b"\0"},
        {"g/g_coord.mtx": b"7 8\n", "g/g.mtx.gz": gzip.compress(PATH)},
    ],
)
def test_the_graph_is_found_in_an_archive(pack, members):
    assert understand(pack(members)).edges == EDGES


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_every_zip_method(method):
    assert understand(zipped({"g.txt": PATH}, method)).edges == EDGES


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_of_several_graphs_asks_which(pack, tmp_path):
    path = tmp_path / "graphs"
    path.write_bytes(pack({"d/a.txt": b"7 8\n", "d/b.txt": PATH * 300}))
    assert f"{path}/d/a.txt" in refusal(path)
    assert understand(path / "d/b.txt").edges == understand(path / "b.txt").edges == EDGES
    assert "no 'c.txt'" in refusal(path / "c.txt")
    assert "no graph file" in refusal(pack({"README": PATH}))
    assert "cut short" in refusal(pack({"b.txt": PATH * 300})[: 2000 if pack is tarred else 60])


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, ending):
    read = understand(ending.join(["source,target", "Zoë,Œdipe", "", "Zoë,€"]).encode(encoding))
    assert read.edges == pairs("Zoë-Œdipe Zoë-€")
    assert ("--encoding" in read.notes) == (encoding == "cp1252")


def test_another_code_page_gives_the_same_graph_and_a_flag_gives_its_names():
    text = "宝玉,黛玉\n黛玉,宝钗\n"
    assert understand(text.encode("gbk")).graph.vertex_count == 3
    assert understand(text.encode("gbk"), encoding="gbk").edges == pairs("宝玉-黛玉 黛玉-宝钗")
    assert "not a known encoding" in refusal(text, encoding="hex")
    assert "not valid utf-16" in refusal(text.encode("utf-16")[:-1])


def test_files_that_were_joined():
    part = "\ufeffsource,target\r\n{},2\r\n"
    assert understand(part.format(1) + part.format(3) + "\x1a").edges == EDGES


@pytest.mark.parametrize(
    "data", [bytes(range(256)), PATH + b"\0" * 9 + PATH * 99, b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"]
)
def test_binary_data_is_no_edge_list(data):
    assert "binary data" in refusal(data)


def test_standard_input_and_open_files(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(zipped({"g.txt": PATH}))))
    assert edges_of(read_graph("-")) == EDGES
    assert edges_of(read_graph(io.StringIO("é b\n"))) == pairs("é-b")


def test_a_path_that_is_no_file(tmp_path):
    (tmp_path / "karate.mtx").write_bytes(PATH)
    assert f"Did you mean {tmp_path}/karate.mtx?" in refusal(tmp_path / "karate.mxt")
    assert "inside it" in refusal(tmp_path)
    assert "no archive or workbook" in refusal(tmp_path / "karate.mtx" / "x")


def test_a_missing_extra_is_named(monkeypatch):
    for module in ("compression.zstd", "backports.zstd"):
        monkeypatch.setitem(sys.modules, module, None)
    assert "the extra 'formats'" in refusal(COMPRESSORS[-1](PATH))


def test_a_session_of_cytoscape_gives_its_network():
    network = '<graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph>'
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as session:
        session.writestr("CytoscapeSession-1/networks/8-hits.xgmml", network)
        session.writestr("CytoscapeSession-1/views/9-10-hits.xgmml", "<graph/>")
        session.writestr(
            "CytoscapeSession-1/tables/8-hits/default+edge.cytable", "SUID,name\n3,x\n"
        )
    assert understand(file.getvalue(), "hits.cys").edges == pairs("a-b")
