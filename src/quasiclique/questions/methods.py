"""The methods of `max_quasi_clique`, by name. Each is imported when it is first asked for."""

from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import TYPE_CHECKING

from quasiclique.model.errors import InputError

if TYPE_CHECKING:
    from quasiclique.engine.context import Context
    from quasiclique.engine.problem import Problem
    from quasiclique.model.result import Answer

Method = Callable[["Problem", "Context"], "Answer"]

METHODS = {
    "ladder": "quasiclique.engine.solve.largest:largest",
    "heuristic": "quasiclique.questions.heuristic:heuristic",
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
FRAMEWORKS = ("eqc-td", "eqc-bu", "eqc-pro", "eqc-nh")  # each calls one of DEFECT_SOLVERS
DEFECT_SOLVERS = ("ladder", "kdc-two")
# The methods that search rungs, which a checkpoint can hold and a cluster can share out.
ON_RUNGS = ("ladder", *FRAMEWORKS)
FOR_TOP = ("ladder", "heuristic")

_imported = cache(import_module)


def load(name: str, defect_solver: str = "ladder") -> Method:
    """The method called `name`. One of the paper's frameworks will call `defect_solver`."""
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"there is no method {name!r}; choose from {', '.join(METHODS)}")
    if not isinstance(defect_solver, str) or defect_solver not in DEFECT_SOLVERS:
        choices = ", ".join(DEFECT_SOLVERS)
        raise InputError(f"there is no defect solver {defect_solver!r}; choose from {choices}")
    if defect_solver != "ladder" and name not in FRAMEWORKS:
        raise InputError(
            f"the method {name!r} calls no defect solver; "
            f"for {defect_solver!r}, choose a method from {', '.join(FRAMEWORKS)}"
        )
    module, _, function = METHODS[name].partition(":")
    method: Callable[..., Answer] = getattr(_imported(module), function)
    if name in FRAMEWORKS:
        method = partial(method, defect_solver=defect_solver)
    if module.startswith("quasiclique.paper"):  # these know only a graph and a γ
        return lambda problem, run: method(problem.graph, problem.question.gamma, run)
    return method


def check_for_top(name: str) -> str:
    """`name`, if it is a method of `top_quasi_cliques`."""
    if not isinstance(name, str) or name not in FOR_TOP:
        raise InputError(f"top has no method {name!r}; choose from {', '.join(FOR_TOP)}")
    return name
