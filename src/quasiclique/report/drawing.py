"""One group in a plot: a drawing if it is small, and else its matrix, which weights make a heat
map. A block is a matrix of its left side by its right."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.image import AxesImage, PcolorImage
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

from quasiclique.model.result import Solution
from quasiclique.report.colours import HEAT, INK, MISSING, PRESENT, REQUIRED
from quasiclique.report.lettering import Lettering
from quasiclique.report.members import (
    required_members,
    short_captions,
    strongest_first,
    weak_members,
)
from quasiclique.report.summary import side_nouns

_MOST_DRAWN = 14  # a group with more members is shown as a matrix
MOST_LABELLED = 300  # a matrix with more rows has no labels
_MOST_CELLS = 1000  # on a matrix's side; past that, a cell stands for several members
_LONGEST_NOUN = 30  # letters of a side's title
_MOST_OBLONG = 3  # a block's long side over its short one; past that, its cells are stretched

_LINKS = LinearSegmentedColormap.from_list("links", [MISSING, PRESENT])
_WEIGHTS = LinearSegmentedColormap.from_list("weights", HEAT)


class _Members:
    """A group's members in the order that they are drawn, with their labels and marks."""

    def __init__(self, group: Solution, lettering: Lettering, longest: int) -> None:
        self.links, self.lettering = group._links, lettering
        order = strongest_first(group)
        self.place = np.argsort(order)
        shown = short_captions(self.links, longest)
        self.labels = lettering.texts((shown[member] for member in order), longest)
        self.rows = self.columns = range(group.size)  # places
        if shape := self.links.shape:
            self.rows, self.columns = range(shape[0]), range(shape[0], group.size)
        self.weak, self.required = weak_members(self.links)[order], required_members(group)[order]

    def style(self, place: int, points: float) -> dict[str, Any]:
        """Matplotlib's keywords for a member's label."""
        return self.lettering.style(points) | {
            "color": MISSING if self.weak[place] else "black",
            "fontweight": "bold" if self.required[place] else "normal",
        }


class _Cells(AxesImage):
    """A matrix that is coloured first and then enlarged. Matplotlib's own image enlarges its
    floats, which takes 45 bytes a pixel. SVG and PDF take the cells as they are, `unsampled`."""

    def make_image(self, renderer: Any, magnification: float = 1, unsampled: bool = False) -> Any:
        if unsampled:
            return super().make_image(renderer, magnification, unsampled)
        cells: Any = self.get_array()
        left, right, bottom, top = self.get_extent()
        xs = np.linspace(left, right, cells.shape[1] + 1)
        ys = np.linspace(top, bottom, cells.shape[0] + 1)
        coloured = PcolorImage(self.axes, xs, ys, self.to_rgba(cells, bytes=True))
        return coloured.make_image(renderer, magnification)


def is_matrix(group: Solution) -> bool:
    return group.size > _MOST_DRAWN or group.weight is not None or group.left is not None


def proportions(group: Solution) -> tuple[float, float]:
    """The width and the height of a group's picture, as shares of the greater."""
    rows, columns = group._links.shape or (1, 1)
    longer = max(rows, columns)
    return max(columns / longer, 1 / _MOST_OBLONG), max(rows / longer, 1 / _MOST_OBLONG)


def draw_group(
    axes: Axes, group: Solution, lettering: Lettering, inches: float, longest: int
) -> None:
    """Draw a group about `inches` wide, with labels of at most `longest` characters."""
    members = _Members(group, lettering, longest)
    if is_matrix(group):
        width, height = proportions(group)
        _draw_matrix(axes, members, width * inches, height * inches)
    else:
        _draw_circle(axes, members, points=min(10, 2.0 * inches))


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
    if (question := groups[0]._question).contains or question.seeds:
        name = "seed" if question.seeds else "required"
        marks[name] = Line2D([], [], color=REQUIRED, marker="D", linewidth=0)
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


def _draw_matrix(axes: Axes, members: _Members, width: float, height: float) -> None:
    rows, columns, weighted = members.rows, members.columns, members.links.weights is not None
    left, right, top, bottom = (
        end - 0.5 for side in (columns, rows) for end in (side.start, side.stop)
    )
    cells = _Cells(
        axes,
        cmap=_WEIGHTS if weighted else _LINKS,
        norm=Normalize(-1 if weighted else 0, 1),
        interpolation="none",
        origin="upper",
        extent=(left, right, bottom, top),
    )
    cells.set_data(_mean_weights(members))
    cells.set_clip_path(axes.patch)
    axes.add_image(cells)
    aspect = (height / len(rows)) / (width / len(columns))
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect=aspect)
    _label(axes.xaxis, members, columns, width, rotation=90)
    _label(axes.yaxis, members, rows, height, rotation=0)
    if members.links.is_right is not None:
        nouns = members.lettering.texts(side_nouns(members.links), _LONGEST_NOUN)
        for axis, noun in zip((axes.yaxis, axes.xaxis), nouns, strict=True):
            axis.set_label_text(noun, **members.lettering.style(10))
    if len(rows) <= min(15 * height, 100) and len(columns) <= min(15 * width, 100):
        axes.hlines(np.arange(top, bottom + 1), left, right, colors="white", linewidths=0.4)
        axes.vlines(np.arange(left, right + 1), top, bottom, colors="white", linewidths=0.4)

    above: dict[str, Any] = {"color": REQUIRED, "clip_on": False, "zorder": 3}
    for place in np.flatnonzero(members.required).tolist():
        if place in rows:
            frame = Rectangle((left, place - 0.5), len(columns), 1, fill=False, lw=1.5, **above)
            axes.add_patch(frame)
        if place in columns:
            axes.add_patch(Rectangle((place - 0.5, top), 1, len(rows), fill=False, lw=1.5, **above))
        x, y = place if place in columns else right, place if place in rows else top
        axes.plot(x, y, "D", markeredgecolor=INK, scalex=False, scaley=False, **above)
    axes.tick_params(length=0)
    axes.set_frame_on(False)


def _label(axis: Axis, members: _Members, places: range, inches: float, rotation: int) -> None:
    """Name the members along one side of a matrix, if their labels could be read."""
    points = min(9, 0.62 * 72 * inches / len(places))
    if len(places) > MOST_LABELLED or points < 2.9:
        axis.set_ticks([])
        return
    labels = [members.labels[place] for place in places]
    axis.set_ticks(places, labels, rotation=rotation, parse_math=False)
    for place, text in zip(places, axis.get_ticklabels(), strict=True):
        text.set(**members.style(place, points))


def _mean_weights(members: _Members) -> NDArray[np.float64]:
    """For each cell, the share of the full weight that its pairs have."""
    links, rows, columns = members.links, members.rows, members.columns
    row_cell, column_cell = (
        np.arange(len(side)) * min(len(side), _MOST_CELLS) // len(side) for side in (rows, columns)
    )
    pairs = np.outer(np.bincount(row_cell), np.bincount(column_cell))
    ends = members.place[links.edges()]  # in a block, the lesser place is the row
    cells = row_cell[ends.min(axis=1)], column_cell[ends.max(axis=1) - columns.start]
    total = np.zeros(pairs.shape)
    np.add.at(total, cells, 1 if links.weights is None else links.weights / links.unit)
    if rows == columns:
        total, pairs = total + total.T, pairs - np.diag(np.bincount(row_cell))
    return np.where(pairs > 0, total / np.maximum(pairs, 1), np.nan)
