"""Every name, argument and flag of the last release is still there."""

import inspect
import json
from pathlib import Path

import pytest
import typer

import quasiclique as qc
from quasiclique.cli import _build_app

# An argument that can only be given by keyword has a star.
RELEASED = json.loads((Path(__file__).parent / "stored/interface.json").read_text())


@pytest.mark.parametrize(("name", "arguments"), RELEASED["functions"].items())
def test_a_function_takes_its_arguments_with_their_defaults(name, arguments):
    offered = [
        "*" * (each.kind == each.KEYWORD_ONLY)
        + each.name
        + f"={each.default!r}" * (each.default is not each.empty)
        for each in inspect.signature(getattr(qc, name)).parameters.values()
    ]
    released = arguments.split(", ")
    positional = [each for each in released if not each.startswith("*")]
    assert offered[: len(positional)] == positional
    assert set(released) <= set(offered)
    assert all("=" in each for each in set(offered) - set(released))


@pytest.mark.parametrize(("name", "attributes"), RELEASED["classes"].items())
def test_a_class_has_its_attributes(name, attributes):
    kind = getattr(qc, name)
    assert set(attributes.split()) <= {*dir(kind), *getattr(kind, "__dataclass_fields__", ())}


@pytest.mark.parametrize(("name", "flags"), RELEASED["commands"].items())
def test_a_command_has_its_flags(name, flags):
    parameters = typer.main.get_command(_build_app()).commands[name].params
    offered = {flag for each in parameters for flag in each.opts + each.secondary_opts}
    assert set(flags.split()) <= offered
