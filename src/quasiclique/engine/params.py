"""Every tuning constant of the engine, with its reason. None changes an answer, only its time.

*Effort* is counted work, in units of about a microsecond. No clock enters a decision, so a run on
one thread repeats exactly.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from quasiclique import _core


@dataclass(frozen=True)
class Tuning:
    """The parameters that the core reads, and the switches that tests and benchmarks turn."""

    instructions: str | None = None  # by default, the widest set of whichever processor runs it

    # Each technique can be switched off, to test it and to measure what it is worth.
    heuristics: bool = True
    cover: bool = True
    partition: bool = True
    colouring: bool = True
    twins: bool = True
    rest: bool = True
    surrogate: bool = True
    regrouping: bool = True
    cuts: bool = True  # triangle inequalities in the relaxation
    # How long each of these waits, as a multiple of what its own rule says.
    relaxation_patience: float = 1
    wide_patience: float = 1
    line_patience: float = 1  # against the wide plan, too
    counting_patience: float = 1
    splitting_patience: float = 1
    bisection_after: int = 300_000  # effort; nobody reads the bound of a shorter search

    # Graphs.
    tiny_graph: int = 17  # vertices; with more, a ladder is quicker than trying every subset
    matrix_limit: int = 8192  # vertices; with more, counts would overflow their 16 bits
    largest_grown: int = 8  # vertices; under a loose cap, such a set is best grown along its edges
    skeleton_from: int = 20_000  # edges; a smaller graph is not tested for being mostly twins
    large_graph: int = 200_000  # vertices; above this, vertices of low degree wait until needed
    region_from: int = 20_000  # edges; below, cutting out a region costs more than all roots do

    # Blocks.
    screening_patience: int = 1_500  # effort for a goal, which is lost if it then needs a ladder

    # Threads, in effort.
    solo_effort: int = 1_500  # before other threads are woken, which takes about 100
    least_shared: int = 300  # that a search has had, for each thread, before it is split
    shortest_slice: int = 2_000  # and the least between two wakings of Python, which take 50 each
    longest_slice: int = 30_000  # so that shares are kept, and a checkpoint is up to date
    slices_a_thread: int = 8  # of the effort so far, between those two limits
    candidates_a_thread: int = 150  # of a relaxation whose loops are shared; with fewer, they wait
    shortest_trip: int = 50_000  # a slice on a cluster, where Dask spends about 10,000
    longest_trip: int = 500_000
    # For open relaxations. The aim for a whole run is 150 MB plus 60 bytes an edge.
    bytes_a_thread: int = 26 << 20
    least_bytes: int = 52 << 20

    # A rung's search: see cpp/engine/rung_search.hpp and portfolio.hpp.
    root_patience: int = 500  # effort; most roots die within this, and the others are set aside
    most_subproblems: int = 64  # past these two, the graph is hard all over
    most_hard_roots: int = 6_000
    sweep_share: float = 1 / 4  # of the price of relaxing all its roots, at which a sweep ends
    fixed_price: float = 2_000  # the effort of a relaxation whose bound is tight, as measured
    price_a_pair: float = 1 / 2
    most_odds: float = 8  # of one solver's share against the other's
    win_memory: float = 1 / 2  # of a win, at the next one
    prior_effort: float = 3_000  # credited to each solver, so that a trifling win does not decide
    trial_after: float = 3  # prices that branching spends before a relaxation surely gets one
    spare_shares: float = 2  # times its share that the weaker solver may have of idle threads

    # The heuristics: see cpp/engine/heuristics.hpp.
    first_survey: float = 0.8  # an ego is peeled if it might hold this share of the largest clique
    wide_survey: float = 0.4  # the same, after two rounds
    survey_slice: int = 1_000  # effort between two updates of that clique
    most_survey: int = 3_000_000  # effort; on a huge graph, outer roots are left to the search
    most_roots: int = 5_000  # whose egos are tried as starts
    starts: tuple[int, int, int] = 3, 3, 500  # of a round: at first, their growth, and at most
    patience: tuple[int, int, int] = 20, 2, 2_000  # the same, for swaps without a gain
    least_pool: int = 96  # outsiders that a climb looks at, beyond the size of its set
    pool_a_step: int = 4  # more for each swap of patience
    most_pool: int = 496

    @cached_property
    def core(self) -> _core.Params:
        """The same, as the core holds them."""
        from quasiclique.engine.instruction_sets import widest_instruction_set

        name = self.instructions
        return _core.Params(self, _core.InstructionSet[name] if name else widest_instruction_set())

    def __getstate__(self) -> dict[str, Any]:
        """Another machine chooses its own instruction set."""
        return {name: value for name, value in vars(self).items() if name != "core"}


DEFAULT = Tuning()

# The driver.
TICKS = 16  # Python revises the shares whenever the effort so far has grown by one in so many
RUNGS_A_THREAD = 2  # that are open at once, so that no thread waits for Python to begin the next
FIRST_OPEN, PROVEN_AN_OPEN = 3, 12  # rungs that a new plan may open, and that earn it one more
SPARE_PLAN = 1 / 4  # of the effort of the plan that is due, which idle threads may give the other
BRIEF_GRAPH = 20  # vertices; any search of these ends before a thread would have started

# Ordering a large graph.
FIRST_ORDERED = 1 / 16  # of its vertices
ORDER_MARGIN = 3 / 4  # a new order goes this much further out than it must, so that few are needed
DEGREE_SAMPLE = 20_000
VARIED_DEGREES = 1.5  # high over low; with less, leaving out low degrees would leave out all

# Caps, as shares of the size.
LOCAL_CAP = 2 / 5  # near a half, a root's subproblem stops being local
LOCAL_REQUIRED_CAP = 9 / 20  # the same with required vertices, which fill some of the set
SMALL_CAP = 0.15  # beyond it, subproblems grow fast with the cap
TAIL_CAP = 3 / 5  # a larger cap is that of a tail of loosely linked members
LOOSE_TAIL_CAP = 3 / 4  # and a larger one still leaves most vertices of a sparse graph in play
WEIGHT_STEPS = 10  # to a full weight. Finer plans gain nothing, and coarser ones loosen small caps.
MOST_SHARED_BOUNDS = 256  # lower bounds that a rung carries; they are copied for each slice

# Wide plans.
WIDE_PRICES = 2  # with a wide cap a relaxation holds many weak vertices, and takes this much longer
WIDE_CORE_STEP = 0.6  # the cores that are tried, each this share of the last
WIDE_RISK = 200_000  # effort that each rung counts for beyond its price, as its bound may be weak
LOOSE_SHARE = 1 / 3  # of its price, which a loose rung of the narrow plan takes, starting warm
WIDE_NEAR = 3 / 4  # of the budget; a relaxation that has proven this much seldom needs a deep tree

# Lines.
LINE_SLOPES = 1, 0.9, 0.8, 0.65, 0.5  # that are tried, as shares of the steepest that would do
LINE_ENDS = (
    3 / 4,
    1 / 2,
    1 / 4,
)  # of the narrow plan, where a line to the top leaves too large a part
LAST_SLOPE_SPAN = 1 / 8  # of the sizes; one step of a profile says little of the next ones
MOST_SIFTED = 40_000  # vertices; a larger core does not shrink to fit a relaxation
LEAST_SIFTED = 1 / 3  # of a core; sifting seldom leaves less
SIFTING_SHARE = 1 / 2  # of the effort so far, or of the price of a line that is chosen
COLD_PRICES, WARM_PRICES = 2.5, 0.15  # that a line's first relaxation takes, and each later one
LINE_LEAD = 2.5  # times sooner for a line to the top under loose caps, whose forecast is mostly low
SHORT_LINE = 1 / 2  # of its worth; the rungs that it spares would have sharpened the next sieve
LINE_EASE = 1 / 4  # nearer to the profile, a relaxation takes more rounds than the rungs it spares
LINE_PATIENCE, LINE_PRICES_A_RUNG = 4, 2  # prices that a line may take alone, and that a rung earns
LINE_TRUST = 24  # prices, up to which its rungs are forecast by their price alone
LINE_ODDS = 64  # of a line's relaxations against its branch and bound
LINE_HELPED = 2  # times the least candidates for a thread; with fewer, it better opens another rung

# Bisection. Its effort against the search's is the gap over the value, within these odds: the
# wider the gap stays, the less likely the search is to end.
BISECTION_ODDS = 1 / 5, 1
CLOSE_GAP = 1 / 32  # of the value; so small a gap is as hard to narrow as to close
# With a wider gap than this share of the value, the bound waits for a line only until this effort.
FAR_GAP, FAR_AFTER = 2 / 5, 2_000_000
FIRST_BISECTION = 1 / 3  # of the gap, from the best known value
NEAR_BOUND = 1 / 8  # of the gap; a value that resists so near the bound gets more patience
PATIENCE_GROWTH = 4
BISECTION_WIDE_PATIENCE = 1 / 16  # a value far from any set seldom needs more than a relaxation
BISECTION_PRICES = 3  # a value gets the price of so many relaxations of its core

# The heuristics' effort. Most of what they find, they find early, so their share falls.
FIRST_HEURISTICS = 1_500  # enough for the optimum of most real graphs
HEURISTICS_AN_EDGE = 1 / 8  # a small graph is sooner searched than climbed for that long
EARLY_SHARE, LATE_SHARE, EARLY_LEAD = 1 / 16, 1 / 50, 15_000
FIRST_CONSTRAINED = 3_000  # under a constraint they get more, since no survey gives them a start
CONSTRAINED_SHARE = 1 / 8
FIRST_WEIGHTED, WEIGHTED_AN_EDGE = 150_000, 4  # for `densest`: weights leave few ties to drift on
MOST_HEURISTIC, HEURISTIC_AN_EDGE = 400_000, 100  # for the method "heuristic"
MOST_OFF = 3  # edges by which that method takes the best known set to miss more than the best
# That method's penalties pay where swaps have too many near-equal vertices to choose from: in a
# core of at most so many vertices and at least this density, where a member misses so few.
PENALTY_CORE, PENALTY_DENSITY, PENALTY_MISSED = 2_000, 1 / 4, 1
MOST_PENALTY, PENALTY_AN_EDGE = 1_600_000, 25  # some four times what a hidden clique takes to find

# Counts, in effort for each edge beside a fixed part: that a search has had before one is tried,
# the same where the whole graph must first be ordered, and that one count may take.
LEAST_COUNT, COUNT_AFTER, COUNT_AFTER_ORDERING, MOST_COUNT = 5_000, 1 / 500, 1 / 20, 1 / 4
BESIDE_A_COUNT = 2  # times the last count's effort, for searches that the next may make needless
COUNT_WASTE = 1 / 32  # of the search's effort, beyond that of one count
# The same for a split, which must pay for ordering the rest of the graph.
LEAST_SPLIT, SPLIT_AFTER, SPLIT_AFTER_ORDERING = 20_000, 1 / 10, 1 / 2
SPLIT_COUNT_SHARE = 1 / 16  # of the search's effort, for the count of one turn
SPLIT_ODDS = 2  # the split's effort against the search's own, while it may succeed
MOST_SPLITS = 2  # one within another; each holds a copy of the graph

# Required vertices, and connected sets that hold them.
WIDE_NEIGHBOURHOOD = 1 / 4  # of the graph; two hops from such a vertex reach nearly all
GROWING_POOL, GROWING_PATIENCE = 300, 30  # of a climb among a set's own neighbours
BRIDGES_TRIED = 8  # shortest paths to the best set
MANY_CHILDREN = 8  # so many branches that an exact lower bound for them all is worth its rungs
MOST_LADDERS = 50_000  # that are kept, since each serves again at the next size
NO_ROOM = 1 / 6  # of the size; under such a cap there is no room for a bridge
# Each unit that a cap has beyond one step of the profile spares rungs below, and makes those that
# are left harder. So this leeway grows while rungs are cheap, up to a share of the size.
CHEAP_RUNG, LEEWAY_GAIN, LEEWAY_KEPT, MOST_LEEWAY = 1_000, 1 / 4, 4 / 5, 1 / 4

# Lists of groups. The heuristics' effort on one group: in a draft, in a list of their own, and to
# reach a level that is proven.
DRAFT_EFFORT, LISTING_EFFORT, PICKING_EFFORT = 10_000, 100_000, 1_000_000
MOST_LISTING = 1_000_000  # for all the levels of a list of their own; the rest of it is greedy
ORDER_AN_EDGE = 1 / 4  # what each of those levels counts for beside, to order and survey its graph
FIRST_PICKING, PICKING_AN_EDGE = 1_000, 2  # more would be of no use to a small graph
FIRST_DRAFT_SECONDS = 0.05  # a list that is proven in this time needs no draft
DRAFT_SHARE = 1 / 4  # of the time so far, after which a draft begins no more levels in one turn
# A sweep for ties may waste about what it costs to remove the groups and start a new ladder.
LEAST_LADDER, LADDER_AN_EDGE, CALL_EFFORT = 3_000, 1 / 8, 50
TIE_ATTEMPTS = 3  # at a root whose sets meet earlier groups
# A series may waste as much, beside the effort that an easy search takes and that a group earns.
SERIES_A_SEARCH, SERIES_A_GROUP = 30, 1_000
FIRST_PICKING_TURN = 16_000  # effort; where the heuristics reach a level, they mostly do in this
GREEDY_TRIES = 3  # groups, of which the largest says how large the next level is at least
WORTH_NARROWING = 1 / 2  # of the vertices; a larger core saves less than its copy costs

# Listings, with which an enumeration begins.
LEAST_LISTED = 12  # vertices; the walk comes up to smaller sets as soon as a listing would
FEW_VISITS = 2_000  # take the walk some 50 ms, which is less than a wider cap may cost one rung
# Whenever a walk has spent 10,000 in vain, a search with relaxations gets a turn. The longer the
# walk has failed, the less likely it is to end, so each turn adds one in so many of those before.
FIRST_GATHERING, GATHERING_GROWTH, MOST_GATHERING = 4_000, 32, 80_000
MOST_GATHERED = 1 << 20  # members of the sets that it holds
MUCH_SLACK = 8  # edges; if it is kept, the rungs below have far more sets than are largest
SLACK_TAKEN = 1 / 4  # by each later cap; with a sixth, a clique's subsets are too many

# Blocks. Their heuristics get a first effort and so much for each edge, and then a share.
FIRST_BLOCK_HEURISTICS, BLOCKS_AN_EDGE, BLOCK_HEURISTICS_SHARE = 400, 1 / 32, 1 / 16
HEURISTICS_WHILE_EASY = 1 / 4  # of that first effort; the rest waits until a goal resists
FIRST_GOAL = 1_000  # effort before a goal gets a ladder, whose rungs each cost Python about 100
# A goal's own search against its ladder, if its budget is over this share of its width, and if not.
# So small a budget is a tight cap already.
TIGHT_GOAL, GOAL_ODDS = 1 / 4, (1 / 24, 12)
# A leap drops this share of a goal's free rows, and may take so many times the last goal's effort.
FIRST_LEAP, LEAP_ODDS = 1 / 4, 4
NEAR_SQUARE = 2  # width over height; a wider shape gains too little from caps on its columns
BLOCK_LEAD_AN_EDGE = 1 / 2  # before easier targets begin, as each sweeps the whole graph
FIRST_BLOCK_PATIENCE = 200_000  # effort, for a target that lowers the bound
BLOCK_RETREAT = 2 / 3  # of the step from the bound, after a target has resisted
FIRST_WAIT = 100_000  # effort that a goal has had before a relaxation, which takes about as much
WAIT_AN_EDGE = 1 / 16  # beyond that, as each relaxation first peels the graph
WAIT_AFTER_WIN, WAIT_AFTER_LOSS = 1 / 8, 2  # a graph that suits one relaxation suits most
# A relaxation is first tried on a shape that is smaller by these powers of the target's leeway.
SHRINKAGES = 1 / 2, 1 / 4, 0

# Certificates.
SEARCH_SHARE = 0.4  # of a time limit, since the certificate takes longer than the search
STEPS_IN_MEMORY = 8 << 20  # bytes of one rung or lemma; the rest waits in a temporary file

# Checkpoints.
WORTH_KEEPING = 2_000  # effort; a finished rung that took less is searched again
MOST_KEPT_RUNGS = 1_000  # those that took the least effort go first
MOST_STORED = 200_000  # vertices of good sets, beyond those of the largest

# Clusters.
LOANS_AT_ONCE = 8  # Dask handles one at a time, so with each so many out, all must last longer
MOST_STRETCH = 100  # trips; a loan that is given up must be a small loss
DRIVER_SHARE = 1 / 4  # of the shortest trip; a search that takes less is not worth sending
GROW_AFTER = 2.0  # seconds for which all workers are busy before more are asked for
