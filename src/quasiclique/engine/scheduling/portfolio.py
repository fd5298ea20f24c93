"""How branch and bound and the semidefinite search share effort on one problem.

Neither can tell how long it needs, so both run, and the first to end settles it (a portfolio, as of
Gomes and Selman). The next slice goes to whichever has had less than its share. The shares are
those of recent wins. A win counts for the effort that the loser spent in vain, and each win halves
those before it. Neither share falls below a ninth, so a problem takes at most nine times the effort
of the better solver, and about 9/8 of it while the same one keeps winning. A relaxation is of no
use until it has had its *price*, so it starts only once its share would pay that. However seldom it
has won, it gets one price when branch and bound has spent three.

Only efforts enter the rule, and no clock or count of threads.
"""

MOST_ODDS = 8
_MEMORY = 1 / 2
_PRIOR = 3_000  # effort that each is credited with, so that a trifle of a win does not decide
_TRIAL_AFTER = 3  # prices


class Portfolio:
    """The record of problems of one kind."""

    def __init__(self, favours_relaxation: bool = False) -> None:
        self._branching = 0.0  # their wins
        self._relaxation = MOST_ODDS * _PRIOR if favours_relaxation else 0.0

    @property
    def odds(self) -> float:
        """The relaxation's share over that of branch and bound."""
        odds = (self._relaxation + _PRIOR) / (self._branching + _PRIOR)
        return min(max(odds, 1 / MOST_ODDS), MOST_ODDS)

    def relaxation_is_due(self, branching: float, relaxation: float, price: float) -> bool:
        """Given the effort that each has had on this problem."""
        trial = price if branching >= _TRIAL_AFTER * price else 0
        return max(relaxation, price) <= max(self.odds * branching, trial)

    def record(self, branching: float, relaxation: float, relaxation_won: bool) -> None:
        """Learn from a problem that both have worked on."""
        self._branching = _MEMORY * self._branching + (0 if relaxation_won else relaxation)
        self._relaxation = _MEMORY * self._relaxation + (branching if relaxation_won else 0)
