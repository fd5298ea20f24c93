"""The one error that bad input raises."""


class InputError(ValueError):
    """A file, graph or argument that cannot be used. The message names the cause."""
