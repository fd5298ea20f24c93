"""Late imports of the libraries that only an extra installs."""

from importlib import import_module
from typing import Any

from quasiclique.model.errors import InputError


def require(module: str, *, extra: str, purpose: str) -> Any:
    """Import `module`, or say which extra brings it. `purpose` reads like "Reading Parquet"."""
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f"{purpose} needs {module.partition('.')[0]}, which comes with the extra '{extra}'.\n"
            f'Install it from the project\'s folder: pip install ".[{extra}]"'
        ) from error
