"""The methods of `max_quasi_clique`, by name. Each is imported when it is first asked for."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from quasiclique.model.errors import InputError

if TYPE_CHECKING:
    from quasiclique.model.graph import Graph
    from quasiclique.model.result import Answer
    from quasiclique.model.run import Run

Method = Callable[["Graph", Fraction, "Run"], "Answer"]

METHODS = {
    "ladder": "quasiclique.questions.methods.ladder:ladder",
    "heuristic": "quasiclique.questions.methods.heuristic:heuristic",
    "eqc-td": "quasiclique.paper.frameworks:eqc_td",
    "eqc-bu": "quasiclique.paper.frameworks:eqc_bu",
    "eqc-pro": "quasiclique.paper.frameworks:eqc_pro",
    "eqc-nh": "quasiclique.paper.frameworks:eqc_nh",
    "degen": "quasiclique.paper.quick:degen",
    "degen-opt": "quasiclique.paper.quick:degen_opt",
    "eqc-heu": "quasiclique.paper.quick:eqc_heu",
    "eqc-heu-pro": "quasiclique.paper.quick:eqc_heu_pro",
    "fpce": "quasiclique.paper.baselines:fpce",
    "qclique": "quasiclique.paper.baselines:qclique",
}
# Those that search rungs, which a checkpoint can hold and a cluster can share out.
ON_RUNGS = ("ladder", "eqc-td", "eqc-bu", "eqc-pro", "eqc-nh")


def load(name: str) -> Method:
    """The method called `name`."""
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"there is no method {name!r}; choose from {', '.join(METHODS)}")
    module, _, function = METHODS[name].partition(":")
    method: Method = getattr(import_module(module), function)
    return method


def load_constrained(contains: Sequence[int], connected: bool) -> Method:
    """The ladder over the sets that hold the vertices `contains`, and are connected if asked."""
    constrained = import_module("quasiclique.questions.methods.constrained").constrained
    return partial(constrained, contains=contains, connected=connected)
