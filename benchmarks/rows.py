"""Time and peak memory for a million rows beside 100,000, each in a process of its own."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import seconds

import monocore

SIZES = (100_000, 1_000_000)
JOBS = ("arrays", "file")


def measure(job: str, path: str) -> None:
    if job == "arrays":
        x, y = np.load(path + ".npy")
        taken = seconds(lambda: monocore.analyze_data(y, x), least=4)
    else:
        taken = seconds(lambda: monocore.read_data(path).analyze(), least=8)
    unit = 1 if sys.platform == "darwin" else 1024
    print(taken, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6)


def compare(name: str, noise: float, folder: Path) -> None:
    rng = np.random.default_rng(0)
    for size in SIZES:
        x = np.cumsum(rng.uniform(0.5, 1.5, size))
        y = np.sin(9 * x / size) + noise * rng.standard_normal(size)
        np.savetxt(
            folder / str(size), np.column_stack([x, y]), "%.10g", ",", header="x,y", comments=""
        )
        np.save(folder / str(size), [x, y])
    for job in JOBS:
        commands = ([sys.executable, __file__, job, folder / str(size)] for size in SIZES)
        (small, _), (large, memory) = (
            map(float, subprocess.check_output(c).split()) for c in commands
        )
        print(f"{name:8}{job:8}{small:10.3f}{large:10.3f}{large / small:7.1f}{memory:9.0f}")


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(*sys.argv[1:])
    else:
        print(f"{'':16}{'100k, s':>10}{'1M, s':>10}{'ratio':>7}{'peak MB':>9}")
        with tempfile.TemporaryDirectory() as scratch:
            compare("smooth", 0, Path(scratch))
            compare("noisy", 1, Path(scratch))
