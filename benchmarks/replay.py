"""Predict the speed-up on a large cluster. This is a simulation.

    python -m benchmarks replay --rows brock200_2:0.9 --workers 8 64 512

How tasks are cut depends on how many workers wait. So for each number the real driver runs, each
of its tasks is searched here and its processor time recorded, and the tasks are replayed on the
clocks of that many workers. The driver's own time counts in full.

With --stretch-to, a short search stands for a long one: searching takes so many times longer on
every clock, and slices hold so many times less of it. Messages and the driver cost what they did.
"""

import argparse
import heapq
import itertools
import math
import sys
import time
from collections import deque
from concurrent.futures import Future
from dataclasses import replace
from unittest import mock

from benchmarks.common import rows
from benchmarks.common.measuring import timing
from quasiclique import _core
from quasiclique.engine.cluster.pool import ClusterPool
from quasiclique.engine.context import Context
from quasiclique.engine.ladders.heuristics import Heuristics
from quasiclique.engine.scheduling import scheduler
from quasiclique.engine.scheduling.tasks import Relaxation, RemoteStart
from quasiclique.engine.scheduling.worker import Worker
from quasiclique.engine.tuning import DEFAULT
from quasiclique.questions.solve import ladder

_WORK = Worker.work  # as it is when the driver's own calls are not being timed
_NOTICE_SECONDS = 0.03
_SLICES = ("shortest_slice", "shortest_trip", "longest_trip")


class Simulated:
    """Stands for both the cluster and the queue that the scheduler's slices come back on."""

    def __init__(self, workers, stretch, options):
        self.slices, self.busy, self.longest = 0, 0.0, 0.0
        self._stretch, self._options = stretch, options
        self._free = [0.0] * workers  # when each worker is
        self._running, self._finished, self._order = [], deque(), itertools.count()
        self._threads, self._starts = dict.fromkeys(map(str, range(workers)), 1), {}
        self._offset = -time.thread_time()
        self._waited = 0.0

    @property
    def now(self):
        """The driver's clock."""
        return time.thread_time() + self._offset

    @property
    def driver_seconds(self):
        return self.now - self._waited

    @property
    def searched(self):
        """Seconds that workers have spent searching, without what they have yet to do."""
        now = self.now
        return self.busy - sum(max(0, free - now) for free in self._free)

    def stretch(self, seconds):
        """The driver has searched for so long itself."""
        self._offset += seconds * (self._stretch - 1)

    def workers(self):
        return self._threads

    def send(self, address, worker, rung, task, effort):
        sent, began, place = self.now + self._options.message_cost, time.thread_time(), int(address)
        if isinstance(task, Relaxation):  # a warm start serves only the worker that holds it
            start = self._starts.pop(task.start, None)
            task = task._replace(start=start if start and task.start.worker == address else None)
        report = _WORK(worker, rung, task, effort, _core.StopFlag())
        report = report._replace(rest=[self._leave_start(each, address) for each in report.rest])
        seconds = (time.thread_time() - began) * self._stretch
        start = max(self._free[place], sent + self._options.latency) + self._options.task_cost
        end = self._free[place] = start + seconds
        self.slices, self.busy = self.slices + 1, self.busy + seconds
        self.longest = max(self.longest, seconds)
        future = Future()
        event = end + self._options.latency, next(self._order), future, report
        heapq.heappush(self._running, event)
        future.add_done_callback(lambda _: self._release(place, start, end))
        self._offset = sent - time.thread_time()
        return future

    def _leave_start(self, task, address):
        if not isinstance(task, Relaxation):
            return task
        self._starts[key := RemoteStart(address, next(self._order))] = task.start
        return task._replace(start=key)

    def _release(self, place, start, end):
        """A slice that is called off frees its worker, unless the next is already queued there."""
        if self._free[place] == end:
            self._free[place] = min(end, max(start, self.now + _NOTICE_SECONDS))
            self.busy -= end - self._free[place]

    def put(self, future):
        self._finished.append(future)

    def get(self, timeout):
        while not self._finished:
            end, _, future, report = heapq.heappop(self._running)
            if not future.cancelled():
                wait = max(0, end - self.now)
                self._offset, self._waited = self._offset + wait, self._waited + wait
                future.set_result(report)
        return self._finished.popleft()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=math.inf)
    parser.add_argument("--workers", type=int, nargs="+", default=[8, 64, 512])
    parser.add_argument("--stretch-to", type=float, metavar="SECONDS")
    for name, seconds, meaning in [
        ("--latency", 0.008, "each way between the driver and a worker"),
        ("--message-cost", 0.004, "of the driver's and scheduler's time, for each slice"),
        ("--task-cost", 0.005, "of a worker's time, for each slice"),
    ]:
        parser.add_argument(name, type=float, default=seconds, metavar="SECONDS", help=meaning)


def run(options: argparse.Namespace) -> None:

    for row in rows.chosen(options):
        graph, gamma, began = row.graph, row.gamma, time.thread_time()
        alone = ladder(graph, gamma, Context(threads=1))
        seconds = time.thread_time() - began
        stretch = options.stretch_to / seconds if options.stretch_to else 1
        print(f"{row}: {seconds:.1f} s on one thread, stretched {stretch:.0f} times")
        for workers in options.workers:
            cluster = Simulated(workers, stretch, options)
            answer = replay(graph, gamma, cluster, stretch)
            if (len(answer.vertices), answer.upper_bound) != (alone.upper_bound,) * 2:
                sys.exit("the answers differ")
            whole, end = seconds * stretch, cluster.now
            print(
                f"{workers:5} workers: speed-up {whole / end:.1f}, "
                f"efficiency {whole / end / workers:.0%}; work {cluster.searched / whole:.0%}, "
                f"workers busy {cluster.searched / end / workers:.0%}, "
                f"driver busy {cluster.driver_seconds / end:.0%}, "
                f"{cluster.slices} slices, the longest {cluster.longest:.1f} s of {end:.1f} s",
            )


def replay(graph, gamma, cluster, stretch):
    shorter = {name: max(1, round(getattr(DEFAULT, name) / stretch)) for name in _SLICES}
    with (
        mock.patch.object(scheduler, "SimpleQueue", return_value=cluster),
        timing(Heuristics, "spend", cluster.stretch, time.thread_time),
        timing(Worker, "work", cluster.stretch, time.thread_time),
    ):
        run = Context(replace(DEFAULT, **shorter), threads=1)
        run.scheduler.cluster = ClusterPool(cluster, run.scheduler.alone, run.tuning)
        return ladder(graph, gamma, run)
