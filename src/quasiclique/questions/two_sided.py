"""A warning for a question that a two-sided graph can only answer with a handful of vertices."""

import logging
from fractions import Fraction

from quasiclique import _core
from quasiclique.model.gamma import gamma_text
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question

_log = logging.getLogger("quasiclique")


def warn_if_two_sided(graph: Graph, question: Question) -> None:
    """Warn if the graph is two-sided and γ is over a half. A set of 2h or 2h − 1 vertices is
    densest when split evenly between the sides, and its density is then at most h/(2h − 1)."""
    shares = filter(None, (question.gamma, question.min_gamma, question.member_gamma))
    gamma = max(shares, default=Fraction(0))
    if question.blocks or 2 * gamma.numerator <= gamma.denominator or graph.edge_count < 2:
        return
    if _core.is_two_sided(graph._offsets, graph._targets):
        _log.warning(
            f"the graph is two-sided, so no set of over {2 * (gamma // (2 * gamma - 1))} vertices "
            f"reaches gamma {gamma_text(gamma)}; ask `biclique` for a dense block, or "
            "use --shared N to link the vertices of one side that have N neighbours in common"
        )
