"""Pickles that name only the public package, so that a class may move to another module.

An object is pickled as a call of `quasiclique._unpickle` with the name of its class. Earlier
releases named private modules, and an import hook keeps those names alive.
"""

import copyreg
import sys
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Each class that a pickle may hold, and its module. Stored pickles rest on these names.
_HOMES = {
    "Graph": "quasiclique.model.graph",
    "GraphSummary": "quasiclique.model.links",
    "Holdings": "quasiclique.model.origin",
    "InputError": "quasiclique.model.errors",
    "Integers": "quasiclique.model.labels",
    "Links": "quasiclique.model.links",
    "Names": "quasiclique.model.labels",
    "Origin": "quasiclique.model.origin",
    "Progress": "quasiclique.model.progress",
    "ProofReport": "quasiclique.questions.checking",
    "Question": "quasiclique.model.question",
    "Result": "quasiclique.questions.result",
    "Results": "quasiclique.questions.result",
    "Sides": "quasiclique.model.origin",
    "Surroundings": "quasiclique.model.surroundings",
    "Verification": "quasiclique.questions.verify",
    "_FrozenDict": "quasiclique.model.result",
}
# The modules that the pickles of earlier releases name, whether or not they still exist.
_RELEASED_MODULES = {
    "quasiclique._": "errors graph labels links progress question result verify",
    "quasiclique.model.": "errors graph labels links progress question result surroundings",
    "quasiclique.questions.": "checking result verify",
}
_HOOKED = {
    *_HOMES.values(),
    *(start + end for start, ends in _RELEASED_MODULES.items() for end in ends.split()),
}


def _class_named(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"this version of quasiclique has no {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def _unpickle(name: str, skips_init: bool, *arguments: object) -> object:
    kind = _class_named(name)
    return kind.__new__(kind, *arguments) if skips_init else kind(*arguments)


_unpickle.__module__ = "quasiclique"


def _reduce(value: Any) -> tuple[Any, ...]:
    """The object's own recipe for pickle, with the name of its class in place of the class."""
    kind = type(value)
    make, arguments, *contents = value.__reduce_ex__(2)
    if make is kind:
        return _unpickle, (kind.__name__, False, *arguments), *contents
    if make is copyreg.__newobj__:  # type: ignore[attr-defined]
        return _unpickle, (kind.__name__, True, *arguments[1:]), *contents
    raise TypeError(f"{kind.__name__}.__reduce__ must return its own class")


class _Finder:
    """Gives each hooked module a `_Loader` when it is imported, so start-up need not load NumPy."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if name not in _HOOKED:
            return None
        later = sys.meta_path[sys.meta_path.index(self) + 1 :]
        found = (each.find_spec(name, path, target) for each in later if hasattr(each, "find_spec"))
        spec = next(filter(None, found), None) or ModuleSpec(name, None)
        spec.loader = _Loader(spec.loader)
        return spec


class _Loader(Loader):
    """Runs a module if it exists, registers its classes, and lets it find those that moved."""

    def __init__(self, usual: Loader | None) -> None:
        self._usual = usual

    def __getattr__(self, name: str) -> Any:
        return getattr(self._usual, name)  # such as `get_source`, for tracebacks

    def exec_module(self, module: ModuleType) -> None:
        if self._usual is not None:
            self._usual.exec_module(module)
        for name, home in _HOMES.items():
            if home == module.__name__:
                copyreg.pickle(getattr(module, name), _reduce)
        vars(module).setdefault("__getattr__", _class_named)


def install_import_hook() -> None:
    sys.meta_path.insert(0, _Finder())
