"""How two solvers of one problem share effort."""


class Portfolio:
    """Each gets half, so the two together take at most twice as long as the better."""

    odds = direct = 1.0
