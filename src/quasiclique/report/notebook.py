"""Results as HTML, for notebooks."""

from collections.abc import Iterable
from html import escape
from typing import Any

from quasiclique.model.printable import printable
from quasiclique.model.result import Solution, Solutions
from quasiclique.report import Outcome, groups_of
from quasiclique.report.summary import facts, headline, table

_MOST_LABELS = 300
_MOST_ROWS = 100


def as_html(outcome: Outcome) -> str:
    rows = _list(outcome) if isinstance(outcome, Solutions) else _single(outcome)
    # The classes, and <code> around each label, keep MathJax from typesetting $x$.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><strong>{escape(headline(outcome))}</strong></p><table>{''.join(rows)}</table></div>"
    )


def _single(result: Solution) -> list[str]:
    rows = [(name, escape(value)) for name, value in facts(result)]
    if result.size:
        rows.append(("members", _members(result)))
    return [f"<tr>{_cells('th', [name])}{_cells('td', [value])}</tr>" for name, value in rows]


def _list(results: Solutions[Any]) -> list[str]:
    header, rows = table(results)
    cells = [[escape(cell) for cell in row] for row in rows]
    if results._question.name != "profile":
        header.append("members")
        for row, (_, group) in zip(cells[:_MOST_ROWS], groups_of(results), strict=False):
            row.append(_members(group))
        if len(cells) > _MOST_ROWS:
            cells[_MOST_ROWS:] = [["…"] * (len(header) - 1) + [f"{len(cells) - _MOST_ROWS} more"]]
    body = [f"<tr>{_cells('td', row)}</tr>" for row in cells]
    return [f"<tr>{_cells('th', header)}</tr>", *body] if body else []


def _members(result: Solution) -> str:
    shown = [f"<code>{escape(printable(each))}</code>" for each in result.vertices[:_MOST_LABELS]]
    rest = result.size - len(shown)
    return ", ".join(shown) + (f" and {rest} more" if rest else "")


def _cells(tag: str, contents: Iterable[str]) -> str:
    return "".join(f'<{tag} style="text-align:left">{html}</{tag}>' for html in contents)
