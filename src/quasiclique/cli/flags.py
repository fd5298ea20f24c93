"""Flags that several commands share, each declared once.

A group of flags is a dataclass whose fields are annotated as Typer parameters. A command takes
the group as one parameter, and `with_groups` shows Typer the fields in its place::

    def info(source: GraphSource, as_json: JsonFlag = False) -> None:
        graph = source.read()

Help lists a group under its `heading`, if it has one, and otherwise with the command's own flags.
"""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

_SECTIONS = ("Arguments", "Options", "Output", "The search", "Reading the graph")

JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """`command`, with each dataclass parameter spread into its fields. Groups may nest."""
    flat = _spread(command)

    @functools.wraps(command)
    def spread_command(**values: Any) -> None:
        _call(command, values)

    spread_command.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    spread_command.__annotations__ = {field.name: field.annotation for field in flat}
    return spread_command


def with_headings(command: Callable[..., None]) -> type[TyperCommand]:
    """A class for `command` whose help has a section for each group of flags."""

    class Sectioned(TyperCommand):
        def format_options(self, ctx: Any, formatter: Any) -> None:
            headings = {
                field.name: getattr(parameter.annotation, "heading", "Options")
                for parameter in inspect.signature(command, eval_str=True).parameters.values()
                if _is_group(parameter)
                for field in _spread(parameter.annotation)
            }
            sections: dict[str, list[tuple[str, str]]] = {heading: [] for heading in _SECTIONS}
            for flag in self.get_params(ctx):
                heading = headings.get(flag.name or "", "Options")
                if entry := flag.get_help_record(ctx):
                    is_argument = flag.param_type_name == "argument"
                    sections["Arguments" if is_argument else heading].append(entry)
            for heading, entries in sections.items():
                if entries:
                    with formatter.section(heading):
                        formatter.write_dl(entries)

    return Sectioned


def _spread(function: Callable[..., Any]) -> list[inspect.Parameter]:
    flat = []
    for parameter in inspect.signature(function, eval_str=True).parameters.values():
        if _is_group(parameter):
            flat += _spread(parameter.annotation)
        else:
            flat.append(parameter.replace(kind=parameter.KEYWORD_ONLY))
    return flat


def _call(function: Callable[..., Any], values: dict[str, Any]) -> Any:
    return function(
        **{
            name: _call(parameter.annotation, values) if _is_group(parameter) else values[name]
            for name, parameter in inspect.signature(function, eval_str=True).parameters.items()
        }
    )


def _is_group(parameter: inspect.Parameter) -> bool:
    return isinstance(parameter.annotation, type) and dataclasses.is_dataclass(parameter.annotation)
