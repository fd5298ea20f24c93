"""Notes on an answer that is right but may not be what was wanted, with the flags to try."""

from collections.abc import Iterator
from fractions import Fraction

from quasiclique.model.result import Solution
from quasiclique.report import Outcome, groups_of
from quasiclique.report.members import WEAK_SHARE, weak_members
from quasiclique.report.summary import weakest_text

_STRIP_LENGTH = 20  # a block that is two wide and longer than this is seldom what was wanted


def advice(outcome: Outcome) -> Iterator[str]:
    question, groups = outcome._question, [group for _, group in groups_of(outcome)]
    graph = outcome._links.graph
    has_low_score = any(group.surprise is not None and group.surprise <= 0 for group in groups)
    if graph and "shared" in graph.reading and (has_low_score or question.name == "discover"):
        yield (
            "after --shared, a group's own links raise its degrees and lower its surprise; "
            "discover without --shared scores the table itself"
        )
    if question.name == "biclique" and any(map(_is_strip, groups)):
        yield (
            "this block is just two busy vertices and their neighbours; --min-left 5 --min-right 5 "
            "asks for a wider one, and discover finds the blocks that chance does not explain"
        )
    if question.name not in ("solve", "top"):  # only they have the flags below
        return
    single = isinstance(outcome, Solution)

    if loose := sum(not group.connected for group in groups):
        which = (
            "this set is" if single else f"{loose} of these groups {'are' if loose > 1 else 'is'}"
        )
        yield f"{which} not connected; --connected allows only connected sets"

    weak = [group for group in groups if group._links.least_share < WEAK_SHARE]
    if weak and question.member_gamma is None:
        worst = min(weak, key=_least_share)
        if single:
            count = int(weak_members(worst._links).sum())
            which = "1 member is" if count == 1 else f"{count} members are"
        else:
            which = f"{len(weak)} of these groups {'have' if len(weak) > 1 else 'has'} a member"
        lack = "linked to under half of the others"
        if worst.weight is not None:
            lack = "linked to the others by under half of the full weight"
        yield (
            f"{which} {lack}; the weakest is {weakest_text(worst)}. "
            "--member-gamma 0.5 allows only sets in which each member has half"
        )


def _is_strip(block: Solution) -> bool:
    """Whether the block is long and only two wide, though the question allowed a wider one."""
    width, length = sorted(block._links.shape or (0, 0))
    is_limited = block._question.max_left or block._question.max_right
    return width == 2 and length > _STRIP_LENGTH and not is_limited


def _least_share(group: Solution) -> Fraction:
    return group._links.least_share
