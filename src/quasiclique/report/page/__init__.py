"""Results as one HTML page that needs no network. Bokeh, an extra, is loaded only here."""

from quasiclique.model.extras import require
from quasiclique.report import Outcome


def require_bokeh() -> None:
    require("bokeh", extra="html", purpose="Writing a page")


def as_page(outcome: Outcome) -> str:
    require_bokeh()
    from quasiclique.report.page.document import document

    return document(outcome)
