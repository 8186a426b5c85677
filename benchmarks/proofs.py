"""How many of the reference formulas `prove` settles to five digits within four seconds."""

import json
import statistics
import time
from pathlib import Path

import monocore

CASES = json.loads((Path(__file__).parents[1] / "tests/reference/formulas.json").read_text("utf-8"))

if __name__ == "__main__":
    times = []
    for case in CASES:
        start = time.perf_counter()
        proof = monocore.prove(case["formula"], case["domain"], seconds=3.9)
        is_close = all(high - low <= 1e-5 * low for low, high in (proof.I, proof.L))
        if proof.monotone is not None and is_close:
            times.append(time.perf_counter() - start)
        else:
            print(f"{case['formula']}: {proof!r}\n")
    print(f"{len(times)} of {len(CASES)}; median {statistics.median(times):.1f} s")
