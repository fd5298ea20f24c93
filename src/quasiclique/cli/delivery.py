"""Sending an answer to several places, so that one that fails does not cost the others."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

import typer

from quasiclique.cli.terminal import report_error
from quasiclique.model.errors import InputError


class Delivery:
    """Reports each failure as it happens. If there was one, the block ends with exit status 1."""

    def __init__(self) -> None:
        self._has_failed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, raised: type[BaseException] | None, *_: object) -> None:
        if self._has_failed and raised is None:
            raise typer.Exit(1)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """A block that writes one file."""
        try:
            yield
        except (InputError, OSError) as error:
            self._fail(str(error))

    @contextmanager
    def printing(self) -> Iterator[None]:
        """A block that prints. It ends quietly if the output pipe is closed, as by `head`."""
        try:
            yield
            sys.stdout.flush()
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for later flushes
            if not isinstance(error, BrokenPipeError):
                self._fail(f"cannot write to standard output: {error.strerror or error}")

    def _fail(self, message: str) -> None:
        report_error(message)
        self._has_failed = True
