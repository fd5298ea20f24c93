"""What a newcomer is told: the help, and the advice that follows an answer."""

import re

import pytest
from support.command import EXAMPLE, command
from support.outcomes import result_of
from typer.main import get_command

import quasiclique as qc
from quasiclique.cli import _build_app
from quasiclique.model.question import Question

COMMANDS = get_command(_build_app()).commands


@pytest.mark.parametrize("name", COMMANDS)
def test_help_lists_every_flag_once(name):
    status, out, _ = command(name, "--help")
    listed = re.findall(r"^  (?:-\w, )?(-[-\w]+)", out, re.MULTILINE)
    flags = [each for each in COMMANDS[name].params if each.param_type_name == "option"]
    assert status == 0
    assert len(set(listed) - {"--help"}) == len(listed) - 1 == sum(not f.hidden for f in flags)


def test_help_begins_with_the_question_and_ends_with_the_reading():
    out = command("solve", "--help").out
    assert "Options:\n  -g, --gamma" in out
    assert out.index("Output:") < out.index("Reading the graph:") < out.index("--min-weight")
    assert "...\n" not in command("--help").out.partition("Commands:")[2]


def test_a_missing_gamma_gets_an_example():
    status, _, err = command("solve", EXAMPLE)
    assert (status, "--gamma 0.8" in err) == (2, True)


@pytest.fixture
def two_shops(tmp_path):
    """Thirty accounts that all pay the same two merchants, as a matrix."""
    cells = "".join(f"{account} {shop}\n" for account in range(1, 31) for shop in (1, 2))
    path = tmp_path / "shops.mtx"
    path.write_text(f"%%MatrixMarket matrix coordinate pattern general\n30 2 60\n{cells}")
    return path


def test_a_strip_of_a_block_gets_advice_unless_it_was_asked_for(two_shops):
    assert "--min-left 5" in command("biclique", two_shops, "-k", 0).err
    assert "--min-left 5" not in command("biclique", two_shops, "-k", 0, "--max-right", 2).err


def test_discover_is_not_warned_off_a_two_sided_graph(two_shops):
    assert "`biclique`" in command("info", two_shops).err
    assert "`biclique`" not in command("discover", two_shops).err


def test_a_search_that_stops_with_no_block_says_so(two_shops):
    question = Question("biclique", k=1, blocks=True)
    block = result_of(qc.read_graph(two_shops), [], question, bound=60)
    assert str(block).startswith("no block found missing at most 1 edge, but one may exist")
