"""Notes and errors, which go to standard error."""

import sys

from quasiclique.model.printable import printable


def note(message: str) -> None:
    """Tell the user something on standard error, in one line."""
    print(f"note: {printable(message)}", file=sys.stderr)


def report_error(message: str) -> None:
    """Print an error, of one or two lines, on standard error."""
    print("error:", "\n".join(map(printable, message.split("\n"))), file=sys.stderr)
