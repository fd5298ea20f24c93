"""Measure quasiclique: `python -m benchmarks COMMAND --help` says what a command does.

A command is a module of this folder, with `add_arguments(parser)` and `run(options)`.
"""

import argparse
import ast
import importlib
import logging
import pkgutil
import sys
from pathlib import Path

import quasiclique as qc
from benchmarks.common.data import Absent

FOLDER = Path(__file__).parent


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description="Measure quasiclique.")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, text in descriptions().items():
        own = commands.add_parser(
            title := name.replace("_", "-"),
            help=text.partition("\n")[0].replace("%", "%%"),
            description=text,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        if sys.argv[1:2] == [title]:
            command = importlib.import_module(f"benchmarks.{name}")
            command.add_arguments(own)
    options = parser.parse_args()
    logging.getLogger("quasiclique").setLevel(logging.ERROR)  # its notes on what files hold
    qc.max_quasi_clique([(1, 2)], 1)  # so that no row pays for the imports
    sys.stdout.reconfigure(line_buffering=True)
    try:
        command.run(options)
    except Absent as absent:
        print(f"skipped: {absent}")
    except (qc.InputError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)


def descriptions() -> dict[str, str]:
    """Each command's docstring. Only the chosen one is imported, since some need extras."""
    found = {}
    for _, name, is_package in pkgutil.iter_modules([str(FOLDER)]):
        if name not in ("common", "__main__"):
            path = FOLDER / name / "__init__.py" if is_package else FOLDER / f"{name}.py"
            found[name] = ast.get_docstring(ast.parse(path.read_bytes())) or ""
    return found


if __name__ == "__main__":
    main()
