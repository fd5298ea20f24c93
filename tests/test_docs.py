"""The examples of the manual give what it says."""

import doctest
import gzip
import re
import shlex
import shutil
from pathlib import Path

import pytest
from support.command import command

ROOT = Path(__file__).parents[1]
_LENIENT = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE  # text wraps to the terminal


def check_page(name):
    """Run a page's sessions and commands in the working folder. Returns how many examples ran."""
    text = (ROOT / name).read_text(encoding="utf-8")

    def blocks(language):
        return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)

    session = doctest.DocTestParser().get_doctest("\n".join(blocks("pycon")), {}, name, name, 0)
    failed, count = doctest.DocTestRunner(verbose=False).run(session)
    assert not failed
    for example in "".join(blocks("console")).split("$ quasiclique ")[1:]:
        line, _, expected = example.partition("\n")
        status, out, _ = command(*shlex.split(line))
        assert status == 0, line
        assert doctest.OutputChecker().check_output(expected, out, _LENIENT), out
        count += 1
    return count


@pytest.mark.parametrize(
    ("page", "examples"),
    [
        ("README.md", 4),
        ("docs/guide/questions.md", 4),
        ("docs/guide/recipes.md", 29),
        ("docs/guide/results.md", 1),
        ("docs/guide/proofs.md", 2),
        ("docs/guide/long-searches.md", 1),
        ("docs/inside/paper.md", 3),
    ],
)
def test_a_page_that_needs_only_the_bundled_example(page, examples, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    assert check_page(page) >= examples


def test_the_blocks(shared, tmp_path, monkeypatch):
    with gzip.open(shared / "two-sided/movielens-small.mtx.gz", "rt") as file:
        _, *pairs = (line.replace(" ", ",") for line in file if not line.startswith("%"))
    (tmp_path / "ratings.csv").write_text("".join(["userId,movieId\n", *pairs]))
    monkeypatch.chdir(tmp_path)
    assert check_page("docs/guide/blocks.md") >= 1


def test_the_tutorial(shared, tmp_path, monkeypatch):
    for name in ("collins2007.txt", "CYC2008_complexes.txt"):
        shutil.copy(shared / "ppi" / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    assert check_page("docs/guide/tutorial.md") >= 15
    assert check_page("docs/guide/weights.md") >= 1  # which uses the same network
    assert {"groups.html", "first.svg", "groups.csv"} <= {p.name for p in tmp_path.iterdir()}
