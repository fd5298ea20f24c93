import sys
from fractions import Fraction
from itertools import permutations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba
from support.graphs import clique, random_graph
from support.outcomes import result_of, results_of

from quasiclique import Graph, InputError
from quasiclique.model.question import Question
from quasiclique.report.colours import MISSING, PRESENT

# Older Matplotlibs use functions and arguments that Pyparsing has since deprecated.
pytestmark = pytest.mark.filterwarnings("error", "ignore:'.* deprecated.* use ':DeprecationWarning")


def svg_texts(outcome, folder):
    outcome.plot(folder / "plot.svg")
    return {text.text for text in ElementTree.parse(folder / "plot.svg").findall(".//{*}text")}


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_the_extension_chooses_the_format(group, tmp_path, kind, start):
    group.plot(tmp_path / f"plot.{kind}")
    assert (tmp_path / f"plot.{kind}").read_bytes().startswith(start)


def test_labels_stay_text_in_a_drawing_and_in_a_matrix(top, tmp_path):
    awkward = {"=1+1", "<b>", "$x$"}
    assert awkward | {"a", "b", "c"} <= svg_texts(top, tmp_path)
    labels = [*awkward, "蛋白质", r"$\bad{$", *range(15)]
    matrix = result_of(Graph.from_edges(clique(labels)), labels)
    assert set(map(str, labels)) <= svg_texts(matrix, tmp_path)


def test_long_labels_that_differ_only_in_the_middle_stay_apart():
    labels = [f"a long shared beginning {n} and a long shared ending" for n in (7, 8, 90)] + ["b"]
    texts = result_of(Graph.from_edges(clique(labels)), labels).plot().axes[0].texts
    assert {text.get_text() for text in texts} == {"…ng 7 an…", "…ng 8 an…", "…ng 90 an…", "b"}


def test_a_drawing_marks_the_missing_edge(group):
    edges, missing, _ = group.plot().axes[0].collections
    assert (len(edges.get_segments()), len(missing.get_segments())) == (9, 1)


def test_a_matrix_marks_every_missing_edge():
    result = result_of(random_graph(320, 0.95), range(320))
    cells = result.plot().axes[0].images[0].get_array()
    assert np.sum(cells == 0) == 2 * result.missing_edges
    assert np.sum(cells == 1) == 2 * result.edges


def test_each_cell_is_painted_where_its_labels_meet():
    figure = result_of(graph := random_graph(16, 0.7), range(16)).plot()
    canvas, axes = FigureCanvasAgg(figure), figure.axes[0]
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1]
    shown = [int(label.get_text()) for label in axes.get_xticklabels()]
    for (row, u), (column, v) in permutations(enumerate(shown), 2):
        x, y = axes.transData.transform((column, row)).astype(int)
        wanted = PRESENT if (u, v) in graph.edges() else MISSING
        assert pixels[y, x] / 255 == pytest.approx(to_rgba(wanted), abs=0.01)


def test_a_profile_tells_proven_sizes_from_others(profile):
    dots = {line.get_label(): line.get_xydata().tolist() for line in profile.plot().axes[0].lines}
    assert dots["proven"] == [[1, 4], [0.9, 5]]
    assert dots["best found"] == [[2 / 3, 6]]


def test_a_character_that_no_font_has_is_spelled_out(caplog):
    labels = ["\U00030000", "b"]
    texts = result_of(Graph.from_edges([labels]), labels).plot().axes[0].texts
    spelled = "‹30000›" in {text.get_text() for text in texts}
    assert spelled == ("no installed font has" in caplog.text)
    assert spelled or len(texts[0].get_fontfamily()) > 1


def test_results_with_little_to_show(graph, tmp_path):
    top = results_of(graph, [], Question("top", Fraction(1)))
    assert "0 groups at γ = 1, proven optimal" in svg_texts(top, tmp_path)
    assert "a" in svg_texts(result_of(graph, ["a"]), tmp_path)


def test_without_matplotlib_the_extra_is_named(group, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match="extra 'plot'"):
        group.plot()


@pytest.mark.parametrize("size", [6, 20])  # a drawing, and a matrix
def test_required_and_weak_members_are_marked(size):
    graph = Graph.from_edges([*clique(range(size)), ("asked", 0), ("hanger-on", 0)])
    figure = result_of(graph, graph.labels, Question("solve", contains=("asked", 1))).plot()
    texts = figure.axes[0].texts or figure.axes[0].get_yticklabels()
    assert {t.get_text() for t in texts if t.get_fontweight() == "bold"} == {"asked", "1"}
    assert {t.get_text() for t in texts if t.get_color() != "black"} == {"asked", "hanger-on"}
    assert "required" in [text.get_text() for text in figure.legends[0].texts]


def test_a_weighted_group_is_a_heat_map(signed):
    matrix, bar = result_of(signed, "abcd").plot().axes
    assert [text.get_text() for text in matrix.get_yticklabels()] == list("acbd")
    assert matrix.images[0].get_array()[3].tolist() == [0.15, 0, -0.3, None]
    assert bar.get_ylim() == (-10, 10)


def test_a_slice_is_drawn_alone(top):
    (axes,) = top[1:].plot().axes
    assert axes.get_title().startswith("group 1: 3 vertices, not proven (≤ 4)")


def test_the_title_of_a_list_stays_above_those_of_its_panels():
    figure = results_of(random_graph(40, 0.8), [range(21), range(21, 40)], Question("top")).plot()
    figure.draw_without_rendering()
    panels = [axes.title.get_window_extent().y1 for axes in figure.axes]
    assert figure.texts[0].get_window_extent().y0 > max(panels)
