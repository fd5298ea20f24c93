"""The time and peak memory of --shared on payments, and of --weighted on correlations.

It needs Linux. There are 100,000 payments by 30,000 accounts, of which 30 are a ring.
"""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common.measuring import Cost, cost_of_command

ACCOUNTS, MERCHANTS, PAYMENTS = 30_000, 3_000, 100_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seeds", type=int, default=3)


def run(options: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        table, matrix = Path(scratch, "payments.csv"), Path(scratch, "correlations.npy")
        for seed in range(options.seeds):
            ring = write_payments(table, np.random.default_rng(seed))
            cost = cost_of_command("solve", table, "--shared", 5, "--gamma", 0.95, "--json")
            is_exact = set(json.loads(cost.printed)["vertices"]) == ring
            show(f"payments {seed}, {'exactly' if is_exact else 'NOT'} the ring", cost)
        np.save(matrix, np.corrcoef(np.random.default_rng(0).normal(size=(2000, 50))))
        show("reading 2,000 by 2,000 weights", cost_of_command("info", matrix, "--weighted"))


def write_payments(path: Path, rng: np.random.Generator) -> set[str]:
    """Merchants are popular by Zipf's law. The ring, which is returned, pays 12 obscure ones."""
    merchants = (MERCHANTS ** rng.random(PAYMENTS)).astype(int)
    payments = [*zip(rng.integers(ACCOUNTS, size=PAYMENTS), merchants, strict=True)]
    ring = rng.choice(ACCOUNTS, 30, replace=False)
    payments += [(a, MERCHANTS - m) for a in ring for m in rng.permutation(12)[:10]]
    lines = (f"A{account},M{merchant}\n" for account, merchant in rng.permutation(payments))
    path.write_text("account,merchant\n" + "".join(lines))
    return {f"A{account}" for account in ring}


def show(what: str, cost: Cost) -> None:
    print(f"{what:34} {cost.seconds:5.2f} s {cost.peak / 1e6:4.0f} MB")
