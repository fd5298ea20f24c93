"""The methods behind the public functions, for tests that choose the tuning."""

import math
from dataclasses import replace
from fractions import Fraction

from quasiclique.engine.constraints.search import SideConstraints
from quasiclique.engine.scheduling.worker import Worker
from quasiclique.model.question import Question
from quasiclique.questions import solve, top


def largest(graph, gamma, run, contains=(), connected=False, member_gamma=None):
    return solve.ladder(graph, gamma, run, contains, SideConstraints.of(connected, member_gamma))


def groups(graph, gamma, run, prove=True, min_size=3, **terms):
    question = Question("top", Fraction(gamma), min_size=min_size, **terms)
    return list(top.top(graph, question, run, prove))


def branch_and_bound(ranked, rung, run):
    """The frontier of a whole rung, once branch and bound alone has searched it."""
    tuning = replace(run.tuning, root_patience=0, relaxation_patience=math.inf)
    return run.complete(Worker(ranked, tuning), rung).leader
