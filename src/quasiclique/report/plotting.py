"""Results as pictures. Matplotlib, from the extra `plot`, is loaded only through here."""

import os
import warnings
from typing import Any

from quasiclique.model.atomic import atomic_write
from quasiclique.model.extras import require
from quasiclique.report import Outcome, file_kind

# SVG keeps its text as text, and PDF embeds TrueType, so that both can be searched and edited.
_SETTINGS = {"svg.fonttype": "none", "pdf.fonttype": 42, "text.usetex": False}


def picture_kind(path: str | os.PathLike[str] | None) -> str:
    """The format to draw `path` in, or an error if it cannot be drawn."""
    kind = "png" if path is None else file_kind(path, ("png", "svg", "pdf"))
    require("matplotlib", extra="plot", purpose="Drawing")
    return kind


def plot(outcome: Outcome, path: str | os.PathLike[str] | None) -> Any:
    kind = picture_kind(path)
    import matplotlib

    from quasiclique.report.figures import figure_of
    from quasiclique.report.lettering import Lettering

    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # an SVG uses its viewer's fonts
        figure = figure_of(outcome, Lettering(embedded=kind != "svg"))
        if path is not None:
            with atomic_write(path) as file:
                figure.savefig(file, format=kind, dpi=150, bbox_inches="tight", pad_inches=0.2)
    return figure
