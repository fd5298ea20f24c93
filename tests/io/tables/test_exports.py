"""The downloads of PSI-MI TAB, BioGRID and STRING."""

import io

import pandas as pd
import pytest
from support.reading import pairs, understand

MITAB_NAMES = ["#ID(s) interactor A", "ID(s) interactor B", *(f"More {i}" for i in range(2, 46))]
MITAB_NAMES[9:11] = ["Taxid interactor A", "Taxid interactor B"]


def mitab(width, header):
    def row(a, b, score, negative="false"):
        cells = [a, b, "intact:EBI-1", "intact:EBI-2", "uniprotkb:protein A (gene name)"]
        cells += ["uniprotkb:protein B (gene name)", 'psi-mi:"MI:0018"(two hybrid)', '"Odd (2001)']
        cells += ["pubmed:1", "taxid:9606(human)", "taxid:10090(mouse)", "-", "-", "-", score]
        return [*cells, *["-"] * 20, negative, *["-"] * 10]

    rows = [
        row("db:P1", "db:P2", "author score:0.1|intact-miscore:0.75"),
        row("db:P2", "db:P3", "intact-miscore:0.35|author score:high"),
        row("db:P3", "db:P1", "-"),
        row("db:P3", "-", "intact-miscore:0.9"),
        *[row("db:P1", "db:P4", "intact-miscore:0.9", "true")] * (width > 35),
    ]
    return "".join("\t".join(cells[:width]) + "\n" for cells in [MITAB_NAMES] * header + rows)


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("width", [15, 36, 42, 46])
def test_each_version_of_psi_mi_tab(width, header):
    text = mitab(width, header)
    frame = pd.read_csv(io.StringIO(text), sep="\t", header=0 if header else None, quoting=3)
    for source in (text, frame):
        read = understand(source)
        assert read.edges == pairs("db:P1-db:P2 db:P2-db:P3 db:P1-db:P3")
        assert (len(read.labels), read.graph._guessed_columns) == (3, ())
        assert ("marked negative" in read.notes) == (width > 35)
        weights = understand(source, weighted=True).weights
        assert weights == {"db:P1-db:P2": 750_000, "db:P2-db:P3": 350_000}


@pytest.mark.parametrize("symbol", ["OFFICIAL_SYMBOL_FOR_", "OFFICIAL_SYMBOL_"])
def test_biogrid_tab1_has_its_header_below_a_legend(symbol):
    names = ["INTERACTOR_A", "INTERACTOR_B", symbol + "A", symbol + "B", "ALIASES_FOR_A"]
    names += ["ALIASES_FOR_B", "EXPERIMENTAL_SYSTEM", "SOURCE", "PUBMED_ID"]
    rest = "\tN/A\tp1|p2\tTwo-hybrid\tLee A (2001)\t123\n"
    rows = ["YAL1\tYBL2\tABC1\tDEF2", "YAL1\tYCL3\tABC1\tGHI3", "YDL4\tYCL3\tABC1\tGHI3"]
    legend = "A legend of the columns follows.\n\nA.) INTERACTOR_A   The first partner\n\n"
    read = understand(legend + "\t".join(names) + "\n" + "".join(row + rest for row in rows))
    assert read.edges == pairs("ABC1-DEF2 ABC1-GHI3")
    assert "such as 'ABC1', are one vertex; --columns 1,2" in read.notes


def test_biogrid_goes_by_official_symbol():
    names = ["#BioGRID Interaction ID", "BioGRID ID Interactor A", "BioGRID ID Interactor B"]
    names += ["Official Symbol Interactor A", "Official Symbol Interactor B", "Score", "Tags"]
    rows = [
        names,
        ["1", "10", "11", "RAB6", "Gdi2", "-", '"odd'],
        ["2", "10", "12", "RAB6", "GDI2", "3.5", '5"'],
        ["3", "10", "13", "RAB6", "-", "-", "-"],
    ]
    text = "".join("\t".join(row) + "\n" for row in rows)
    assert understand(text).edges == pairs("RAB6-Gdi2 RAB6-GDI2")
    assert understand(text, min_weight=1).edges == pairs("RAB6-GDI2")
    assert "organisms" not in understand(text).notes
    clash = understand(text + "4\t99\t11\tRAB6\tGdi2\t-\t-\n")
    assert "share a symbol, such as 'RAB6', are one vertex; --columns 2,3" in clash.notes


def test_string_exports_go_by_name_and_combined_score():
    text = "#node1\tnode2\tnode1_string_id\tnode2_string_id\tfusion\tcombined_score\n"
    text += "A\tB\t9.P1\t9.P2\t0.9\t0.4\nB\tC\t9.P2\t9.P3\t0\t0.8\n"
    assert understand(text, min_weight=0.7).edges == pairs("B-C")
    text = "stringId_A\tstringId_B\tpreferredName_A\tpreferredName_B\tscore\n9.P1\t9.P2\tA\tB\t1\n"
    assert understand(text).edges == pairs("A-B")


def test_strings_annotations_link_proteins_to_terms():
    header = "#node\tidentifier\tcategory\tterm ID\tterm description\n"
    rows = "".join(f"ABC1\t9606.P1\tGO Process\tGO:{term}\tSome process\n" for term in range(9))
    assert understand(header + rows).edges == pairs(*(("ABC1", f"GO:{term}") for term in range(9)))


def test_dgidb_links_genes_to_drugs():
    text = (
        "gene_name\tgene_claim_name\tentrez_id\tdrug_claim_name\tdrug_name\tinteraction_group_score\n"
        "AB1\tAB1\t11\tx-1\tXOL\t0.8\nAB1\tab-one\t11\ty\tYIN\t0.1\nCD2\tCD2\t12\tx\tXOL\t2\n"
    )
    assert understand(text).edges == pairs("AB1-XOL AB1-YIN CD2-XOL")
    assert understand(text, min_weight=0.5).edges == pairs("AB1-XOL CD2-XOL")
