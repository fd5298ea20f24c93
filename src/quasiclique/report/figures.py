"""The figures: one group, several groups, and a profile."""

import io
import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from quasiclique.model.links import Links
from quasiclique.model.result import Solution, Solutions
from quasiclique.report import Outcome, groups_of
from quasiclique.report.lettering import Lettering
from quasiclique.report.summary import bound_text, decimal, density_of, gamma_ranges, headline

# Light against dark, and blue against vermilion: apart in grey print and to the colour-blind.
_PRESENT, _MISSING, _INK = "#a9cbe6", "#d1410c", "#1d4e79"
_MOST_DRAWN = 14  # members of a drawing; a larger group is a matrix
_MOST_LABELLED = 300  # rows of a matrix
_MOST_CELLS = 1000  # on a matrix's side; past that, a cell stands for several members
_MOST_PANELS = 24


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """Lets a notebook show the figure though pyplot was never loaded."""
        picture = io.BytesIO()
        self.savefig(picture, format="png", bbox_inches="tight")
        return picture.getvalue()


def figure_of(outcome: Outcome, lettering: Lettering) -> Figure:
    figure = _Figure(figsize=(7, 4.5), layout="constrained", facecolor="white")
    title = headline(outcome)
    groups = groups_of(outcome)
    if not groups:
        figure.set_size_inches(7, 1)
    elif isinstance(outcome, Solution):
        lettering.prepare(outcome.vertices)
        side = float(np.clip(2.5 + 0.13 * outcome.size, 6.5, 20))
        figure.set_size_inches(side, side if outcome.size > _MOST_DRAWN else 5)
        _draw_group(figure.add_subplot(), outcome._links, lettering, side, longest=28)
        _add_edge_legend(figure)
        title += f"\n{_caption(outcome)}"
    elif outcome._question.name == "profile":
        _draw_profile(figure.add_subplot(), outcome)
    else:
        _draw_groups(figure, groups[:_MOST_PANELS], lettering)
        _add_edge_legend(figure)
        title += f"\nthe first {_MOST_PANELS} are shown" * (len(groups) > _MOST_PANELS)
    figure.suptitle(title.replace("gamma", "γ ="), fontsize=max(11, figure.get_figwidth() * 1.1))
    return figure


def _caption(result: Solution) -> str:
    caption = f"density {decimal(density_of(result), 3)}, {result.missing_edges} missing"
    return caption if result.optimal else f"{caption}; at most {bound_text(result)}"


def _add_edge_legend(figure: Figure) -> None:
    marks = [Line2D([], [], color=colour, linewidth=6) for colour in (_PRESENT, _MISSING)]
    points = max(10, figure.get_figwidth() * 0.9)
    names = ["edge", "missing edge"]
    figure.legend(marks, names, loc="outside lower center", ncols=2, frameon=False, fontsize=points)


def _draw_groups(figure: Figure, groups: list[tuple[int, Solution]], lettering: Lettering) -> None:
    lettering.prepare(label for _, group in groups for label in group.vertices)
    columns = len(groups) if len(groups) <= 3 else math.ceil(math.sqrt(len(groups) * 1.3))
    rows = math.ceil(len(groups) / columns)
    side = 6.5 if columns == 1 else 3.8
    figure.set_size_inches(columns * side, rows * side + 0.9)
    for place, (number, group) in enumerate(groups, 1):
        axes = figure.add_subplot(rows, columns, place)
        _draw_group(axes, group._links, lettering, side, longest=14)
        axes.set_title(f"group {number}: {group.size} vertices\n{_caption(group)}", fontsize=10)


def _draw_group(
    axes: Axes, links: Links, lettering: Lettering, inches: float, longest: int
) -> None:
    """Draw a group about `inches` wide, with labels of at most `longest` characters."""
    edges = links.edges()
    adjacency = coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(links.size, links.size))
    # Each piece stays together, with its best-linked members first.
    order = np.lexsort((-links.degrees, connected_components(adjacency, directed=False)[1]))
    labels = lettering.texts((links.labels[member] for member in order), longest)
    place = np.argsort(order)
    if links.size <= _MOST_DRAWN:
        points = min(10, 2.0 * inches)
        _draw_circle(axes, place[edges], place[links.missing()], labels, lettering, points)
    else:
        _draw_matrix(axes, place[edges], labels, lettering, inches)


def _draw_circle(
    axes: Axes,
    edges: np.ndarray,
    missing: np.ndarray,
    labels: list[str],
    lettering: Lettering,
    points: float,
) -> None:
    angles = np.pi / 2 - 2 * np.pi * np.arange(len(labels)) / len(labels)
    spots = np.column_stack([np.cos(angles), np.sin(angles)])
    axes.add_collection(LineCollection(list(spots[edges]), colors=_PRESENT, linewidths=1.6))
    axes.add_collection(
        LineCollection(list(spots[missing]), colors=_MISSING, linewidths=1.4, linestyles="dashed")
    )
    axes.scatter(spots[:, 0], spots[:, 1], s=points**2, color=_INK, zorder=3)
    for (x, y), label in zip(spots, labels, strict=True):
        across = "center" if abs(x) < 0.01 else "left" if x > 0 else "right"
        upward = "center" if abs(y) < 0.7 else "bottom" if y > 0 else "top"
        offset = (0.9 * points * x, 0.8 * points * y)
        text = axes.annotate(
            label, (x, y), offset, textcoords="offset points", ha=across, va=upward
        )
        text.set(**lettering.style(points))
    axes.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.25), aspect="equal")
    axes.set_axis_off()


def _draw_matrix(
    axes: Axes, edges: np.ndarray, labels: list[str], lettering: Lettering, inches: float
) -> None:
    size = len(labels)
    cell = np.arange(size) * min(size, _MOST_CELLS) // size
    held = np.bincount(cell)
    present = np.zeros((len(held), len(held)))
    np.add.at(present, tuple(cell[edges].T), 1)
    pairs = np.outer(held, held) - np.diag(held)
    share = np.where(pairs > 0, present + present.T, np.nan) / np.maximum(pairs, 1)
    colours = LinearSegmentedColormap.from_list("links", [_MISSING, _PRESENT])
    axes.imshow(share, cmap=colours, vmin=0, vmax=1, interpolation="none")

    points = min(9, 0.62 * 72 * inches / size)
    if size <= _MOST_LABELLED and points >= 2.9:
        axes.set_xticks(range(size), labels, rotation=90, **lettering.style(points))
        axes.set_yticks(range(size), labels, **lettering.style(points))
    else:
        axes.set(xticks=[], yticks=[])
    if size <= min(15 * inches, 100):
        borders = np.arange(size + 1) - 0.5
        axes.hlines(borders, -0.5, size - 0.5, colors="white", linewidths=0.4)
        axes.vlines(borders, -0.5, size - 0.5, colors="white", linewidths=0.4)
    axes.tick_params(length=0)
    axes.set_frame_on(False)


def _draw_profile(axes: Axes, profile: Solutions[Any]) -> None:
    """Each size is a step, over the γ at which it is largest, with a dot at its own density."""
    ranges = gamma_ranges(profile)
    corners = [(float(end), each.result.size) for each in ranges for end in (each.high, each.low)]
    axes.plot(*zip(*corners, strict=True), color=_PRESENT, linewidth=2)
    for proven, name, face in ((True, "proven", _INK), (False, "best found", "white")):
        dots = [(float(r.high), r.result.size) for r in ranges if r.result.optimal == proven]
        if dots:
            xs, ys = zip(*dots, strict=True)
            axes.plot(xs, ys, "o", color=_INK, markerfacecolor=face, markersize=4.5, label=name)
    if ranges and not profile.complete:
        axes.legend(frameon=False)
    axes.set(xlabel="γ, the least share of edges", ylabel="size of the largest set")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axes.grid(color="0.92")
    axes.spines[["top", "right"]].set_visible(False)
