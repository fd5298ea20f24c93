"""Run this folder's tests on a core that was built with sanitizers: `make sanitize`."""

import importlib.util
import sys
from pathlib import Path

import pytest

if __name__ == "__main__":
    for name in "_core", "_checker":
        (library,) = Path(sys.argv[1]).glob(f"{name}*.so")
        spec = importlib.util.spec_from_file_location(f"quasiclique.{name}", library)
        sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)

    from quasiclique import _checker, _core

    for module in _checker, _core:
        assert Path(module.__file__).parent.samefile(sys.argv[1]), "it is the ordinary module"
    # A sanitizer ends the process, so its report must not wait in pytest's capture.
    sys.exit(pytest.main(["-q", "--capture=no", str(Path(__file__).parent)]))
