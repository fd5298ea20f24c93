"""Lets pickles load that name a class by a module which it has left."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each module that stored pickles name, and those that hold its classes today.
_FORMER = {
    "quasiclique._errors": ["model.errors"],
    "quasiclique._graph": ["model.graph"],
    "quasiclique._labels": ["model.labels"],
    "quasiclique._links": ["model.links"],
    "quasiclique._progress": ["model.progress"],
    "quasiclique._question": ["model.question"],
    "quasiclique._result": ["model.result", "questions.result"],
    "quasiclique._verify": ["questions.verify"],
}


class _FormerModules:
    """An import hook that makes each former module when it is first asked for."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _FORMER else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Leaves it to Python to make an empty one."""

    def exec_module(self, module: ModuleType) -> None:
        for home in _FORMER[module.__name__]:
            held = vars(import_module(f"quasiclique.{home}"))
            vars(module).update({name: v for name, v in held.items() if isinstance(v, type)})


def find_former_modules() -> None:
    sys.meta_path.append(_FormerModules())
