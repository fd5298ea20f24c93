"""Searches on real scheduler and worker processes, some of which die, against local ones."""

import json
import signal
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest
from support.cluster import Processes, deaf_socket, wait_until
from support.command import command, edge_file, start
from support.graphs import random_graph
from support.tunings import BARE

import quasiclique as qc
from quasiclique.engine.agenda import Roots, Rung
from quasiclique.engine.cluster import connecting
from quasiclique.engine.ranked import Ranked
from quasiclique.model.run import Run
from quasiclique.questions.methods.constrained import constrained
from quasiclique.questions.methods.densest import profile
from quasiclique.questions.methods.ladder import ladder
from quasiclique.questions.methods.top import top

distributed = pytest.importorskip("distributed")

from quasiclique.engine.cluster import remote  # noqa: E402
from quasiclique.engine.cluster.dispatch import Cluster  # noqa: E402

EAGER = replace(BARE, shortest_trip=0, longest_trip=2_000)  # every slice is sent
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
def run_on(client):
    run = Run(client=client)
    with connecting.cluster_of(run) as run.cluster:
        yield run


def sizes(answers):
    answers = answers if isinstance(answers, list) else [answers]
    return [(len(answer.vertices), answer.upper_bound) for answer in answers]


def assert_as_local(client):
    with run_on(client) as run:
        answer = ladder(GRAPH, GAMMA, run, replace(BARE, shortest_trip=1_000, longest_trip=1_000))
    assert sizes(answer) == sizes(ladder(GRAPH, GAMMA, Run(threads=1)))


@pytest.mark.parametrize(
    "method",
    [
        ladder,
        profile,
        partial(constrained, connected=True),
        partial(constrained, contains=[0]),
        partial(constrained, contains=[0, 1], connected=True),
    ],
    ids=["solve", "profile", "connected", "contains", "both"],
)
def test_every_question_has_the_local_answer(method, client, traffic):
    windows = replace(EAGER, root_patience=1, window_patience=0)
    cases = [(random_graph(12, 0.4, seed), Fraction(7, 10)) for seed in range(2)]
    with run_on(client) as run:
        for place, (graph, gamma) in enumerate(cases):
            answer = method(graph, gamma, run, windows if place % 2 else EAGER)
            assert sizes(answer) == sizes(method(graph, gamma, Run(threads=1)))
    assert traffic["back"]


def test_top_has_the_local_groups(client, traffic):
    graph = random_graph(20, 0.5)
    with run_on(client) as run:
        groups = top(graph, GAMMA, run, EAGER)
    assert [g.vertices for g in groups] == [g.vertices for g in top(graph, GAMMA, Run(threads=1))]
    assert traffic["back"]


def test_each_worker_gets_the_graph_once_and_drops_it(client, traffic):
    assert_as_local(client)
    assert [traffic[worker] for worker in client.nthreads()] == [1, 1]

    def graphs_held():
        from quasiclique.engine.cluster import remote

        return len(remote._graphs)

    wait_until(lambda: not any(client.run(graphs_held).values()))


def test_a_slice_that_is_called_off_frees_its_worker(client, traffic):
    def searching():
        return any(client.run(lambda dask_worker: dask_worker.state.executing_count).values())

    with run_on(client) as run:
        ranked, task = Ranked.of(ENDLESS, run.stop), Roots((), range(400)[::-1])
        endless = run.cluster.send(ranked, BARE, Rung(30, 87), task, 10**12)
        wait_until(lambda: any(traffic[worker] for worker in client.nthreads()) and searching())
        endless.cancel()
        wait_until(lambda: not searching())
    assert endless.cancelled()


def test_the_command_and_a_paper_method(client, processes, traffic, tmp_path):
    graph = random_graph(48, 0.5)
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
    graph, path = random_graph(100, 0.5), tmp_path / "saved"
    flags = "-g", 0.9, "--checkpoint", path, "--scheduler", processes.address, "--json"
    line = "solve", edge_file(graph, tmp_path), *flags
    monkeypatch.setenv("QUASICLIQUE_CHECKPOINT_SECONDS", "0")
    with start(*line) as driver:
        wait_until(lambda: any(client.processing().values()) or driver.poll() is not None)
        driver.kill()
    assert driver.returncode
    assert json.loads(path.read_text())["content"]["families"]
    monkeypatch.delenv("QUASICLIQUE_CHECKPOINT_SECONDS")
    result = json.loads(command(*line).out)
    assert (result["size"], result["status"]) == (qc.max_quasi_clique(graph, 0.9).size, "optimal")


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
        wait_until(lambda: not traffic.cluster.threads())
        processes.add_worker()
        wait_until(traffic.cluster.threads)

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
