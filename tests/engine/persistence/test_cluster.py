"""Searches on real scheduler and worker processes, some of which die, against local ones."""

import json
import signal
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from support import blocks
from support.cluster import Processes, deaf_socket, wait_until
from support.command import command, edge_file, start
from support.engine import answer as answer_to
from support.engine import densest, profile, searched
from support.engine import groups as top
from support.engine import largest as constrained
from support.engine import largest as ladder
from support.graphs import random_graph
from support.tunings import BARE
from support.weighted import FULL
from support.weighted import graph_of as weighted_graph

import quasiclique as qc
from quasiclique.engine import params
from quasiclique.engine.blocks.search import best_block
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.persistence.cluster import connecting
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import RungSearch, Workspace
from quasiclique.engine.tasks import Part, branching
from quasiclique.model.result import Answer
from quasiclique.questions.biclique import block_question

distributed = pytest.importorskip("distributed")

from quasiclique.engine.persistence.cluster import dispatch, remote  # noqa: E402
from quasiclique.engine.persistence.cluster.dispatch import Cluster  # noqa: E402

EAGER = replace(
    BARE, shortest_trip=0, longest_trip=0, root_patience=0
)  # every slice of every task is sent
WHOLE = replace(EAGER, longest_trip=2_000)  # and here, every young search
GRAPH, GAMMA = random_graph(70, 0.5), Fraction(85, 100)
ENDLESS = random_graph(400, 0.5)


@pytest.fixture(scope="module")
def processes(tmp_path_factory):
    with Processes(tmp_path_factory.mktemp("cluster")) as started:
        yield started


@pytest.fixture(scope="module")
def connection(processes):
    with distributed.Client(processes.address, set_as_default=False) as client:
        yield client


@pytest.fixture
def client(processes, connection):
    """With two workers, whatever became of the earlier ones."""
    while len(processes.workers) < 2:
        processes.add_worker()
    wait_until(lambda: len(connection.nthreads()) == 2)
    return connection


@pytest.fixture
def traffic(monkeypatch):
    """Counts slices that come back and graphs that go out. `at[n]` is done before the n-th slice
    after some have come back."""
    counts, send, tell = Counter(), Cluster.send, Cluster._tell
    counts.at = {}

    def counting_send(self, *arguments):
        counts.cluster = self
        if counts["back"]:
            counts["sent"] += 1
            counts.at.pop(counts["sent"], lambda: None)()
        future = send(self, *arguments)
        future.add_done_callback(lambda done: counts.update(back=not done.cancelled()))
        return future

    def counting_tell(self, function, arguments, workers=None):
        counts.update(workers if function == "hold" else ())
        return tell(self, function, arguments, workers)

    monkeypatch.setattr(Cluster, "send", counting_send)
    monkeypatch.setattr(Cluster, "_tell", counting_tell)
    return counts


@contextmanager
def run_on(client, tuning=EAGER):
    run = Context(tuning, client=client)
    with connecting.cluster_of(run) as run.lender:
        wait_until(run.lender.is_available)
        yield run


def sizes(answers):
    answers = answers if not isinstance(answers, Answer) else [answers]
    return [(len(answer.vertices), answer.upper_bound) for answer in answers]


def assert_as_local(client):
    one_graph = replace(BARE, shortest_trip=1_000, longest_trip=1_000, line_patience=float("inf"))
    with run_on(client, one_graph) as run:
        answer = ladder(GRAPH, GAMMA, run)
    assert sizes(answer) == sizes(ladder(GRAPH, GAMMA, Context(threads=1)))


@pytest.mark.parametrize("tuning", [EAGER, WHOLE])
def test_blocks(client, traffic, tuning):
    cells = np.random.default_rng(0).random((7, 9)) < 0.6
    question = block_question("0.8", None, (4, None), (4, None), False, "1/2")
    with run_on(client, tuning) as run:
        found = answer_to(best_block, blocks.two_sided(cells), question, run)
    assert found.upper_bound == blocks.best_value(cells, question)
    assert traffic["back"]


@pytest.mark.parametrize(
    "method",
    [
        ladder,
        profile,
        partial(constrained, connected=True),
        partial(constrained, contains=[0]),
        partial(constrained, contains=[0, 1], connected=True),
        partial(constrained, member_gamma=Fraction(7, 10)),
    ],
    ids=["solve", "profile", "connected", "contains", "both", "member rule"],
)
def test_every_question_has_the_local_answer(method, client, traffic):
    for seed, tuning in enumerate(
        [EAGER, WHOLE, replace(WHOLE, root_patience=1, relaxation_patience=0, longest_trip=100)]
    ):
        graph, gamma = random_graph(12, 0.4, seed), Fraction(7, 10)
        with run_on(client, tuning) as run:
            assert sizes(method(graph, gamma, run)) == sizes(method(graph, gamma, Context()))
    assert traffic["back"]


def test_a_line_sends_its_part_to_the_workers(client, monkeypatch):
    sent, packed = set(), remote.packed
    monkeypatch.setattr(remote, "packed", lambda own: sent.add(len(own.ordered)) or packed(own))
    graph, gamma = random_graph(30, 0.17), Fraction(1, 2)
    with run_on(client, replace(EAGER, wide_patience=0, line_patience=0)) as run:
        answer = ladder(graph, gamma, run)
    assert sizes(answer) == sizes(ladder(graph, gamma, Context(threads=1)))
    assert min(sent) < graph.vertex_count


def test_top_has_the_local_groups(client, traffic):
    graph = random_graph(20, 0.5)
    with run_on(client, WHOLE) as run:
        groups = top(graph, GAMMA, run)
    assert [g.vertices for g in groups] == [
        g.vertices for g in top(graph, GAMMA, Context(EAGER, threads=1))
    ]
    assert traffic["back"]


def test_each_worker_gets_the_graph_once_and_drops_it(client, traffic):
    assert_as_local(client)
    assert [traffic[worker] for worker in client.nthreads()] == [1, 1]

    def graphs_held():
        from quasiclique.engine.persistence.cluster import remote

        return len(remote._graphs)

    wait_until(lambda: not any(client.run(graphs_held).values()))


def test_a_slice_that_is_called_off_frees_its_worker(client, traffic):
    def searching():
        return any(client.run(lambda dask_worker: dask_worker.state.executing_count).values())

    with run_on(client) as run:
        workspace = Workspace(OrderedGraph.of(ENDLESS, run.stop), BARE)
        search, task = (
            RungSearch(run.pool, workspace, Rung(30, 87), run.portfolio),
            branching((), range(400)[::-1]),
        )
        endless = run.lender._cluster.send(min(client.nthreads()), "work", search, task, 10**12)
        wait_until(lambda: any(traffic[worker] for worker in client.nthreads()) and searching())
        endless.cancel()
        wait_until(lambda: not searching())
    assert endless.cancelled()


def test_the_command_and_a_paper_method(client, processes, traffic, tmp_path):
    graph = random_graph(130, 0.5)
    flags = "-g", 0.8, "--method", "eqc-pro", "--scheduler", processes.address, "--json"
    status, out, err = command("solve", edge_file(graph, tmp_path), *flags)
    assert (status, err, json.loads(out)["status"]) == (0, "", "optimal")
    assert json.loads(out)["size"] == qc.max_quasi_clique(graph, 0.8).size
    assert traffic["back"]


def test_ctrl_c_progress_and_a_checkpoint(client, traffic, tmp_path):
    def interrupt(progress):
        if traffic["back"] > 3:
            signal.default_int_handler(signal.SIGINT, None)

    solve = partial(qc.max_quasi_clique, ENDLESS, 0.8, client=client, checkpoint=tmp_path / "saved")
    with pytest.raises(KeyboardInterrupt) as interrupted:
        solve(progress=interrupt)
    first, second = interrupted.value.result, solve(time_limit=0.5)
    assert (first.status, second.status) == ("interrupted", "time_limit")
    assert first.size <= second.size < second.upper_bound <= first.upper_bound
    assert json.loads((tmp_path / "saved").read_text())["content"]["rungs"]


def test_a_killed_driver_resumes(client, processes, tmp_path, monkeypatch):
    graph, path = random_graph(150, 0.5), tmp_path / "saved"
    flags = "-g", 0.9, "--checkpoint", path, "--scheduler", processes.address, "--json"
    line = "solve", edge_file(graph, tmp_path), *flags
    monkeypatch.setenv("QUASICLIQUE_CHECKPOINT_SECONDS", "0")

    def is_under_way():
        is_saved = path.exists() and json.loads(path.read_text())["content"]["families"]
        return is_saved and any(client.processing().values())

    with start(*line) as driver:
        wait_until(lambda: is_under_way() or driver.poll() is not None)
        driver.kill()
    assert driver.returncode
    monkeypatch.delenv("QUASICLIQUE_CHECKPOINT_SECONDS")
    result = json.loads(command(*line).out)
    assert (result["size"], result["status"]) == (qc.max_quasi_clique(graph, 0.9).size, "optimal")


def test_a_relaxation_keeps_its_warm_start(client):
    graph = random_graph(120, 0.2)
    tuning = replace(EAGER, shortest_slice=1, longest_slice=1)  # a round a slice
    ordered, rung = OrderedGraph.of(graph, Context().stop), Rung(40, 430)
    # Branch and bound has had so much that it gets no more.
    part = Part([branching((), range(120)[::-1])], range(120), [((), range(120), 0)], (10**12, 0))
    with run_on(client, tuning) as away:
        efforts = [
            searched(ordered, rung, run, [part]).effort
            for run in (away, Context(tuning, threads=1))
        ]
    assert efforts[0] == efforts[1] > 10**12


def test_paused_workers_are_not_waited_for(client, caplog, monkeypatch):
    def set_status(name, dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = False  # or it would resume
        dask_worker.status = type(dask_worker.status)[name]

    monkeypatch.setattr(dispatch, "_QUIET_SECONDS", 0)
    client.run(set_status, "paused")
    try:
        assert qc.max_quasi_clique(random_graph(85, 0.5), GAMMA, client=client).optimal
    finally:
        client.run(set_status, "running")
    assert "is busy or paused" in caplog.text


def test_a_search_inside_a_worker_does_not_wait_for_that_worker(client):
    def search(graph):
        import distributed

        import quasiclique

        return quasiclique.max_quasi_clique(graph, 0.85, client=distributed.get_client()).status

    tasks = [
        client.submit(search, random_graph(85, 0.5), workers=[w], pure=False)
        for w in client.nthreads()
    ]
    assert [task.result(timeout=120) for task in tasks] == ["optimal"] * 2


def test_a_cluster_with_no_workers_is_sent_a_task_and_so_may_grow(client, processes):
    processes.kill_workers()
    wait_until(lambda: not client.nthreads())
    with connecting.cluster_of(Context(client=client)):
        wait_until(lambda: client.sync(client.scheduler.adaptive_target) > 0)


def test_a_busy_cluster_is_asked_to_grow(client, monkeypatch):
    def watch(progress):
        if client.sync(client.scheduler.adaptive_target) > 2:
            raise qc.StopSearch

    monkeypatch.setattr(params, "GROW_AFTER", 0)
    assert (
        qc.max_quasi_clique(ENDLESS, 0.8, client=client, progress=watch, time_limit=60).seconds < 60
    )
    wait_until(lambda: client.sync(client.scheduler.adaptive_target) <= 2)


def test_frozen_workers_leave_the_driver_time_for_a_set(client, processes):
    for worker in processes.workers:
        worker.send_signal(signal.SIGSTOP)
    try:
        assert qc.max_quasi_clique(ENDLESS, 0.8, client=client, time_limit=1).size > 10
    finally:
        for worker in processes.workers:
            worker.send_signal(signal.SIGCONT)


def test_a_worker_with_another_python_is_named(client, monkeypatch):
    monkeypatch.setattr(dispatch, "_PYTHON", "3.1")
    with pytest.raises(
        qc.InputError, match=r"worker at tcp://.* has Python 3\.\d\d, and this is Python 3\.1\."
    ):
        qc.max_quasi_clique(GRAPH, GAMMA, client=client)


def test_a_worker_with_another_version_is_named(client, monkeypatch):
    monkeypatch.setattr(remote, "version", lambda: "quasiclique 99")
    with pytest.raises(qc.InputError, match=r"worker at tcp://.* has .* this is quasiclique 99"):
        qc.max_quasi_clique(GRAPH, GAMMA, client=client)


def test_a_worker_dies_in_mid_rung(client, processes, traffic):
    traffic.at[5] = partial(processes.kill_workers, 1)
    assert_as_local(client)
    assert not traffic.at


def test_all_workers_are_replaced(client, processes, traffic):
    def replace_all():
        processes.kill_workers()
        wait_until(lambda: not traffic.cluster.workers())
        processes.add_worker()
        wait_until(traffic.cluster.workers)

    traffic.at[5] = replace_all
    assert_as_local(client)
    assert [traffic[worker] for worker in client.nthreads()] == [1]


def test_all_workers_die_and_a_late_one_lacks_the_package(client, processes, traffic, caplog):
    traffic.at[5] = processes.kill_workers
    assert_as_local(client)
    assert "has no workers" in caplog.text

    processes.add_worker("import sys; sys.modules['quasiclique'] = None")
    with pytest.raises(qc.InputError, match="has no quasiclique"):
        qc.max_quasi_clique(ENDLESS, 0.8, client=client, time_limit=60)
    processes.kill_workers()


def test_the_search_outlives_its_scheduler(tmp_path, traffic, caplog):
    with Processes(tmp_path) as own:
        own.add_worker()
        with distributed.Client(own.address, set_as_default=False) as client:
            wait_until(client.nthreads)
        traffic.at[5] = own.scheduler.kill
        assert_as_local(own.address)
    assert "is lost" in caplog.text


def test_an_unreachable_scheduler_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(connecting, "_CONNECT_SECONDS", 0.2)
    with deaf_socket() as held:
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        done = command("solve", edge_file(GRAPH, tmp_path), "-g", 0.9, "--scheduler", address)
    assert (done.status, done.out) == (1, "")
    assert done.err.startswith(f"error: cannot reach a Dask scheduler at {address}")


@pytest.mark.parametrize("client", [7, "", object()])
def test_what_is_no_client_is_refused(client):
    with pytest.raises(qc.InputError, match=r"must be a distributed\.Client"):
        qc.max_quasi_clique(GRAPH, GAMMA, client=client)


def test_a_weighted_graph_travels_with_its_weights(client):
    upper = np.triu(np.random.default_rng(0).integers(-FULL // 2, FULL, (40, 40)), 1)
    graph, run = weighted_graph(upper + upper.T), Context(WHOLE, client=client)
    with connecting.cluster_of(run) as run.lender:
        answer = densest(graph, 9, run)
    assert answer.upper_bound == densest(graph, 9, Context(threads=1)).upper_bound
