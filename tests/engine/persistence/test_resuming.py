"""Searches that are cut short again and again, and resumed each time, against brute force."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest
from support.engine import groups as top
from support.engine import largest as constrained
from support.engine import largest as ladder
from support.engine import profile
from support.graphs import GAMMAS, random_graph, small_cases
from support.oracle import Oracle
from support.tunings import LADDER, SLICED, StoppedAfter

import quasiclique as qc
from quasiclique.engine.context import Context
from quasiclique.engine.params import Tuning
from quasiclique.engine.persistence.checkpoint import file
from quasiclique.engine.persistence.checkpoint.journal import Journal
from quasiclique.model.question import Question
from quasiclique.model.result import Answer

TUNINGS = {
    "sliced": SLICED,
    "lists": replace(SLICED, matrix_limit=0),
    "relaxations": replace(
        SLICED, root_patience=1, relaxation_patience=0, wide_patience=0, bisection_after=0
    ),
    "large": replace(SLICED, large_graph=0),
    "heuristics": replace(LADDER, shortest_slice=1, longest_slice=1),
    "lines": replace(SLICED, relaxation_patience=0, wide_patience=0, line_patience=0),
}


@pytest.fixture(autouse=True)
def _no_waiting_for_the_disk(monkeypatch):
    monkeypatch.setattr("os.fsync", lambda descriptor: None)


def attempt(method, graph, path, reports=None, threads=1):
    """One run on the checkpoint at `path`: its answer, and whether it was cut short."""
    run = Context(method.keywords.get("tuning", LADDER), threads=threads)
    run.journal = Journal(path, graph, Question("solve"))
    if reports is not None:
        StoppedAfter(run, reports)
    answer = ask(method, graph, run)
    run.journal.save()
    return answer, run.stopped


def ask(method, graph, run=None):
    """The answer of a partial function, whose keyword `tuning` is for the run."""
    terms = dict(method.keywords)
    tuning = terms.pop("tuning", LADDER)
    answer = method.func(graph, run=run or Context(tuning, threads=1), **terms)
    return answer if isinstance(answer, Answer) else list(answer)


def in_pieces(method, graph, path, seed):
    """The answer of runs that get a little longer each time, on one thread or three."""
    rng, reports, stopped = random.Random(seed), 3, True
    while stopped:
        reports += rng.randrange(1 + reports // 2)
        answer, stopped = attempt(method, graph, path, reports, rng.choice([1, 1, 3]))
    return answer


def cases(number, name, folder):
    seed = 700 + list(TUNINGS).index(name)
    for index, (graph, gamma) in enumerate(small_cases(number, seed=seed, max_vertices=13)):
        yield index, graph, gamma, folder / f"{index}.json"


@pytest.mark.parametrize("name", TUNINGS)
def test_a_checkpoint_left_at_one_gamma_serves_another(name, tmp_path):
    for index, graph, gamma, path in cases(26, name, tmp_path):
        oracle, rng = Oracle(graph), random.Random(index)
        other = partial(ladder, gamma=rng.choice(GAMMAS), tuning=TUNINGS[name])
        attempt(other, graph, path, rng.randrange(30))
        answer = in_pieces(partial(other, gamma=gamma), graph, path, index)
        assert len(set(answer.vertices)) == answer.upper_bound == oracle.largest(gamma)
        assert oracle.qualifies(answer.vertices, gamma)


@pytest.mark.parametrize("name", TUNINGS)
def test_every_rung_of_a_resumed_profile_is_exact(name, tmp_path):
    for index, graph, _, path in cases(12, name, tmp_path):
        oracle = Oracle(graph)
        method = partial(profile, gamma=Fraction(1, 100), tuning=TUNINGS[name])
        answers = in_pieces(method, graph, path, index)
        found = [oracle.missing_of(answer.vertices) for answer in answers]
        assert found == list(oracle.fewest_missing())[1 : len(found) + 1]
        assert len(found) == oracle.largest(Fraction(1, 100))


@pytest.mark.parametrize("name", ["sliced", "heuristics"])
@pytest.mark.parametrize(("count", "connected"), [(0, True), (2, False), (1, True), (2, True)])
def test_constraints(name, count, connected, tmp_path):
    for index, graph, gamma, path in cases(15, name, tmp_path):
        rng = random.Random(index)
        contains = sorted(rng.sample(range(graph.vertex_count), min(count, graph.vertex_count)))
        method = partial(constrained, tuning=TUNINGS[name], contains=contains, connected=connected)
        attempt(partial(method, gamma=rng.choice(GAMMAS)), graph, path, rng.randrange(60))
        answer = in_pieces(partial(method, gamma=gamma), graph, path, index)
        unbroken = ask(partial(method, gamma=gamma), graph)
        assert len(answer.vertices) == answer.upper_bound == unbroken.upper_bound


@pytest.mark.parametrize("connected", [False, True])
@pytest.mark.parametrize("name", ["sliced", "heuristics"])
def test_top_gives_the_same_groups(name, connected, tmp_path):
    for index, graph, gamma, path in cases(13, name, tmp_path):
        method = partial(top, gamma=gamma, tuning=TUNINGS[name], connected=connected)
        for terms in ({"count": 1}, {"min_size": 1}, {"min_size": 4}, {"count": 2}):
            answers = in_pieces(partial(method, **terms), graph, path, index)
            unbroken = ask(partial(method, **terms), graph)
            assert [a.vertices for a in answers] == [a.vertices for a in unbroken]


@pytest.mark.parametrize("connected", [False, True])
def test_short_runs_repeat_next_to_nothing(connected, tmp_path):
    graph, path = random_graph(60, 0.5), tmp_path / "saved"
    tuning = Tuning(
        shortest_slice=200, longest_slice=200, relaxation_patience=1e9, wide_patience=1e9
    )
    method = partial(constrained, contains=[3], connected=True) if connected else ladder
    method = partial(method, gamma=Fraction(8, 10), tuning=tuning)
    unbroken = ask(method, graph)
    nodes, runs, stopped = 0, 0, True
    while stopped and runs < 200:
        answer, stopped = attempt(method, graph, path, reports=20)
        nodes, runs = nodes + answer.stats["nodes"], runs + 1
    assert answer.upper_bound == unbroken.upper_bound
    assert runs > 2
    assert nodes < 1.3 * unbroken.stats["nodes"]


@pytest.mark.parametrize("method", ["ladder", "eqc-pro", "eqc-bu"])
def test_a_finished_search_is_not_repeated(method, tmp_path, monkeypatch):
    graph, path = random_graph(48, 0.5), tmp_path / "saved"
    efforts, advance = [], Context.advance
    monkeypatch.setattr(
        Context, "advance", lambda *terms: efforts.append(advance(*terms)) or efforts[-1]
    )
    first = qc.max_quasi_clique(graph, 0.8, method=method, checkpoint=path, threads=1)
    whole = sum(efforts)
    again = qc.max_quasi_clique(graph, 0.8, method=method, checkpoint=path, threads=1)
    assert (again.size, again.status) == (first.size, "optimal")
    assert sum(efforts) - whole < whole / 4


def test_another_gamma_gets_a_head_start_and_loses_nothing(tmp_path):
    graph, path = random_graph(90, 0.5), tmp_path / "saved"
    solve = partial(qc.max_quasi_clique, graph, threads=1)
    solve(0.85, checkpoint=path)
    cold, warm = solve(0.83), solve(0.83, checkpoint=path)
    assert (warm.size, warm.status) == (cold.size, "optimal")
    assert warm.stats["rungs"] < cold.stats["rungs"]
    solve(1, checkpoint=path)
    solve(0.9, checkpoint=path, time_limit=0)
    assert solve(0.83, checkpoint=path).stats["effort"] == 0


def test_a_profile_leaves_nothing_to_search_at_a_higher_gamma(tmp_path):
    graph, path = random_graph(70, 0.5), tmp_path / "saved"
    qc.density_profile(graph, 0.9, checkpoint=path)
    for gamma in (0.95, 0.98):
        result = qc.max_quasi_clique(graph, gamma, checkpoint=path)
        assert (result.size, result.stats["effort"]) == (qc.max_quasi_clique(graph, gamma).size, 0)


def test_branches_of_another_version_give_way_to_lower_bounds_and_sets(tmp_path, monkeypatch):
    graph, path = random_graph(90, 0.5), tmp_path / "saved"
    method = partial(ladder, gamma=Fraction(8, 10))
    attempt(method, graph, path, reports=8)
    before = file.read(path)
    monkeypatch.setattr(file, "BRANCH_VERSION", -1)
    after = file.read(path)
    assert before.rungs
    assert (after.rungs, after.families) == ([], before.families)
    assert attempt(method, graph, path)[0].upper_bound == ask(method, graph).upper_bound
