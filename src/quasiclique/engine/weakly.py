"""Callbacks that make no reference cycle. One would keep a ranked graph until a collection."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar
from weakref import WeakMethod

P = ParamSpec("P")
T = TypeVar("T")


def weakly(method: Callable[P, T]) -> Callable[P, T]:
    """A bound method that does not keep its object. It must not be called once that is gone."""
    reference = WeakMethod(method)

    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        alive = reference()
        assert alive
        return alive(*arguments, **keywords)

    return call
