"""No search makes a negative multiplier, so a small C++ program hands one to the bound."""

import shutil
import subprocess
from pathlib import Path

import pytest

CPP = Path(__file__).parents[2] / "cpp"
SOURCE = Path(__file__).with_name("bound_from_multipliers.cpp")


@pytest.mark.skipif(
    not (CPP.is_dir() and shutil.which("c++")), reason="needs the C++ sources and a compiler"
)
def test_a_negative_multiplier_proves_nothing(tmp_path):
    program = tmp_path / "bound"
    subprocess.run(["c++", "-std=c++20", f"-I{CPP}", SOURCE, "-o", program], check=True)

    def bound(multiplier):
        return float(subprocess.check_output([program, str(multiplier)]))

    # The three vertices miss 3 edges. The three others make six entries of Z, which come off that.
    assert (bound(0), bound(0.25)) == (3, 1.5)
    assert bound(-0.25) == 0  # and not 4.5, which is false
