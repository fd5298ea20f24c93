"""One group in a plot: a drawing if it is small, and else its matrix. Weights make a heat map."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

from quasiclique.model.result import Solution
from quasiclique.report.colours import HEAT, INK, MISSING, PRESENT, REQUIRED
from quasiclique.report.lettering import Lettering
from quasiclique.report.members import required_members, strongest_first, weak_members

MOST_DRAWN = 14  # members of a drawing; a larger group is a matrix
_MOST_LABELLED = 300  # rows of a matrix
_MOST_CELLS = 1000  # on a matrix's side; past that, a cell stands for several members

_LINKS = LinearSegmentedColormap.from_list("links", [MISSING, PRESENT])
_WEIGHTS = LinearSegmentedColormap.from_list("weights", HEAT)


class _Members:
    """A group's members in the order that they are drawn, with their labels and marks."""

    def __init__(self, group: Solution, lettering: Lettering, longest: int) -> None:
        self.links, self._lettering = group._links, lettering
        order = strongest_first(self.links)
        self.place = np.argsort(order)
        self.labels = lettering.texts((group.vertices[member] for member in order), longest)
        self.weak, self.required = weak_members(self.links)[order], required_members(group)[order]

    def style(self, place: int, points: float) -> dict[str, Any]:
        """Matplotlib's keywords for a member's label."""
        return self._lettering.style(points) | {
            "color": MISSING if self.weak[place] else "black",
            "fontweight": "bold" if self.required[place] else "normal",
        }


def draw_group(
    axes: Axes, group: Solution, lettering: Lettering, inches: float, longest: int
) -> None:
    """Draw a group about `inches` wide, with labels of at most `longest` characters."""
    members = _Members(group, lettering, longest)
    if group.size <= MOST_DRAWN and group.weight is None:
        _draw_circle(axes, members, points=min(10, 2.0 * inches))
    else:
        _draw_matrix(axes, members, inches)


def add_key(figure: Figure, groups: list[Solution]) -> None:
    """Say what the colours of these groups mean."""
    marks, links = {}, groups[0]._links
    if links.weights is None:
        marks["edge"] = Line2D([], [], color=PRESENT, linewidth=6)
        marks["missing edge"] = Line2D([], [], color=MISSING, linewidth=6)
    else:
        full = float(links.full_weight)
        scale = ScalarMappable(Normalize(-full, full), _WEIGHTS)
        bar = figure.colorbar(scale, ax=figure.axes, label="weight", shrink=0.6, aspect=30)
        if not any(group._links.has_negative_weight for group in groups):
            bar.ax.set_ylim(0, full)
    if any(weak_members(group._links).any() for group in groups):
        marks["weak member"] = Line2D(
            [], [], color=MISSING, marker="$Aa$", markersize=13, markeredgewidth=0, linewidth=0
        )
    if groups[0]._question.contains:
        marks["required"] = Line2D([], [], color=REQUIRED, marker="D", linewidth=0)
    if marks:
        points = max(10, figure.get_figwidth() * 0.9)
        figure.legend(
            marks.values(),
            marks,
            loc="outside lower center",
            ncols=4,
            frameon=False,
            fontsize=points,
        )


def _draw_circle(axes: Axes, members: _Members, points: float) -> None:
    links = members.links
    angles = np.pi / 2 - 2 * np.pi * np.arange(links.size) / links.size
    spots = np.column_stack([np.cos(angles), np.sin(angles)])
    edges, missing = (
        list(spots[members.place[pairs]]) for pairs in (links.edges(), links.missing())
    )
    axes.add_collection(LineCollection(edges, colors=PRESENT, linewidths=1.6))
    axes.add_collection(
        LineCollection(missing, colors=MISSING, linewidths=1.4, linestyles="dashed")
    )
    axes.scatter(spots[:, 0], spots[:, 1], s=points**2, color=INK, zorder=3)
    if members.required.any():
        x, y = spots[members.required].T
        axes.scatter(x, y, s=1.3 * points**2, color=REQUIRED, edgecolor=INK, marker="D", zorder=4)
    for place, (x, y) in enumerate(spots):
        across = "center" if abs(x) < 0.01 else "left" if x > 0 else "right"
        upward = "center" if abs(y) < 0.7 else "bottom" if y > 0 else "top"
        offset = (1.1 * points * x, points * y)
        text = axes.annotate(
            members.labels[place], (x, y), offset, textcoords="offset points", ha=across, va=upward
        )
        text.set(**members.style(place, points))
    axes.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.25), aspect="equal")
    axes.set_axis_off()


def _draw_matrix(axes: Axes, members: _Members, inches: float) -> None:
    size, weighted = members.links.size, members.links.weights is not None
    axes.imshow(
        _mean_weights(members),
        cmap=_WEIGHTS if weighted else _LINKS,
        norm=Normalize(-1 if weighted else 0, 1),
        interpolation="none",
        extent=(-0.5, size - 0.5, size - 0.5, -0.5),
    )
    points = min(9, 0.62 * 72 * inches / size)
    if size <= _MOST_LABELLED and points >= 2.9:
        axes.set_xticks(range(size), members.labels, rotation=90, parse_math=False)
        axes.set_yticks(range(size), members.labels, parse_math=False)
        for texts in (axes.get_xticklabels(), axes.get_yticklabels()):
            for place, text in enumerate(texts):
                text.set(**members.style(place, points))
    else:
        axes.set(xticks=[], yticks=[])
    if size <= min(15 * inches, 100):
        borders = np.arange(size + 1) - 0.5
        axes.hlines(borders, -0.5, size - 0.5, colors="white", linewidths=0.4)
        axes.vlines(borders, -0.5, size - 0.5, colors="white", linewidths=0.4)
    for place in np.flatnonzero(members.required).tolist():
        frame: dict[str, Any] = {
            "fill": False,
            "color": REQUIRED,
            "linewidth": 1.5,
            "clip_on": False,
            "zorder": 3,
        }
        axes.add_patch(Rectangle((-0.5, place - 0.5), size, 1, **frame))
        axes.add_patch(Rectangle((place - 0.5, -0.5), 1, size, **frame))
        axes.plot(place, place, "D", color=REQUIRED, markeredgecolor=INK, clip_on=False, zorder=4)
    axes.tick_params(length=0)
    axes.set_frame_on(False)


def _mean_weights(members: _Members) -> NDArray[np.float64]:
    """For each cell, the share of the full weight that its pairs have."""
    links = members.links
    cell = members.place * min(links.size, _MOST_CELLS) // links.size
    held = np.bincount(cell)
    total = np.zeros((len(held), len(held)))
    weights = 1 if links.weights is None else links.weights / links.unit
    np.add.at(total, tuple(cell[links.edges()].T), weights)
    pairs = np.outer(held, held) - np.diag(held)
    return np.where(pairs > 0, (total + total.T) / np.maximum(pairs, 1), np.nan)
