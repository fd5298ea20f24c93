"""The command. Its modules import NumPy and the solver only inside a command, so help is quick."""

import io
import logging
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated, NoReturn

import typer

from quasiclique.cli import (
    biclique,
    defective,
    densest,
    discover,
    enumeration,
    files,
    solve,
    top,
    verify,
)
from quasiclique.cli.flags import with_groups, with_headings
from quasiclique.cli.terminal import note, report_error
from quasiclique.model.errors import InputError

# In the order that help lists them. A command ends with another status by raising `typer.Exit`.
_COMMANDS: dict[str, Callable[..., None]] = {
    "discover": discover.discover,
    "solve": solve.solve,
    "top": top.top,
    "profile": densest.profile,
    "biclique": biclique.biclique,
    "densest": densest.densest,
    "defective": defective.defective,
    "enumerate": enumeration.enumerate_sets,
    "verify": verify.verify,
    "info": files.info,
    "convert": files.convert,
}


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print("quasiclique", version("quasiclique"))
        except PackageNotFoundError:
            print("quasiclique (not installed)")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Find the dense groups in a graph, and prove that none is larger."""


def _build_app() -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,  # Rich takes longer to load than help may take
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    for name, command in _COMMANDS.items():
        summary = (command.__doc__ or "").partition("\n")[0]  # Typer would cut it short
        app.command(name, cls=with_headings(command), short_help=summary)(with_groups(command))
    return app


class _Notes(logging.Handler):
    """Shows what the library logs as the command's notes."""

    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command and exit: 0 with an answer, 1 for bad input, 2 for bad usage, 130 on ^C."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a label the terminal cannot encode
    log, notes = logging.getLogger("quasiclique"), _Notes()
    log.addHandler(notes)
    try:
        try:
            _build_app()(arguments, prog_name="quasiclique")
        finally:
            log.removeHandler(notes)
            sys.stdout.flush()
    except BrokenPipeError:
        # The reader has left. Python flushes once more as it exits, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        sys.exit(130)
    except (InputError, OSError) as error:
        report_error(str(error))
    except MemoryError:
        report_error("out of memory: this graph needs more than the machine has free")
    sys.exit(1)
