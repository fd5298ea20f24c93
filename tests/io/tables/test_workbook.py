import datetime
import io
import zipfile

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support.reading import pairs, refusal, understand


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def parquet(**columns):
    file = io.BytesIO()
    pq.write_table(pa.table(columns), file)
    return file.getvalue()


@pytest.mark.filterwarnings("error::DeprecationWarning")
def test_a_sheet_is_read_like_a_csv():
    rows = [["Screen 4"], [], [None, "bait", "prey", "score"], [None, "007", "a, b", 0.9], []]
    data = workbook(hits=[*rows, [None, "NA", 7, 0.1]])
    assert understand(data).edges == pairs(("007", "a, b"), ("NA", "7"))
    assert understand(data, min_weight=0.5).edges == pairs(("007", "a, b"))
    assert understand(workbook(s=[[1, 2.0], [2, 3]])).edges == pairs("1-2 2-3")
    assert understand(workbook(s=[[None, "a", "b"], ["a", 0, 1], ["b", 1, 0]])).edges == pairs(
        "a-b"
    )
    assert understand(workbook(s=[])).labels == []


def test_sheets_that_each_need_columns_are_asked_for_with_those(tmp_path):
    rows = [["gene", "p", "bait"], *([f"G{i}", i / 7, f"B{i}"] for i in range(1, 9))]
    path = tmp_path / "screens.xlsx"
    path.write_bytes(workbook(one=rows, two=rows))
    assert "after a slash, and choose its two ends with --columns" in refusal(path)
    assert understand(path / "two", columns="gene,bait").graph.edge_count == 8


def test_the_sheet_of_edges_is_found_or_asked_for(tmp_path):
    edges = [["source", "target"], ["a", "b"]]
    assert understand(workbook(people=[["id", "age"], ["a", 3]], s=edges)).edges == pairs("a-b")
    path = tmp_path / "years.xlsx"
    path.write_bytes(workbook(old=edges, new=[*edges, ["b", "c"]]))
    assert "years.xlsx/old" in refusal(path)
    assert understand(path / "new").edges == pairs("a-b b-c")
    assert "no sheet 'next'" in refusal(path / "next")


@pytest.mark.parametrize(
    ("cell", "note"), [(datetime.date(2024, 9, 2), "SEPT2"), (1.2345678901234568e18, "15 digits")]
)
def test_a_name_that_the_spreadsheet_altered_gets_a_note(cell, note):
    assert note in understand(workbook(s=[["from", "to"], ["a", cell]])).notes


def test_one_far_cell_is_refused_before_it_takes_the_memory():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(file)
    assert "1,048,576 rows and 16,384 columns would take" in refusal(file.getvalue())


def test_a_damaged_sheet_is_refused():
    whole, file = zipfile.ZipFile(io.BytesIO(workbook(s=[[1, 2]]))), io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in whole.namelist():
            archive.writestr(name, whole.read(name).replace(b"</row>", b"<"))
    assert "the workbook cannot be opened" in refusal(file.getvalue())


def test_parquet():
    data = parquet(score=[0.9, 0.1, 1.0], source=["007", "b", None], target=["b", "NA", "c"])
    assert understand(data).edges == pairs(("007", "b"), ("b", "NA"))
    assert understand(data, min_weight=0.5).edges == pairs(("007", "b"))
    assert understand(parquet(u=[1, 2**62 + 1], v=["2", "1"])).edges == pairs(
        (1, 2), (2**62 + 1, 1)
    )
    assert "not a whole Parquet file" in refusal(data[:-20])
