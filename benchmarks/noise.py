"""Size, power and band coverage of `monotonicity_test`, by simulation; and its time."""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from timing import seconds

import monocore

SAMPLES = int(sys.argv[1]) if sys.argv[1:] else 1000
CURVES = {
    "flat": lambda x: 0 * x,
    "a step up": lambda x: 1.0 * (x > 0.5),
    "x³": lambda x: x**3,
    "x(1 − x)": lambda x: x * (1 - x),
    "a dip": lambda x: 1 + x - 0.45 * np.exp(-((x - 0.5) ** 2) / 0.02),
    "a late fall": lambda x: np.minimum(x, 3.4 - 3 * x),
}


def autoregressive(rng, x, correlation=0.5):
    noise = rng.standard_normal(len(x))
    for i in range(1, len(x)):
        noise[i] = correlation * noise[i - 1] + (1 - correlation**2) ** 0.5 * noise[i]
    return noise


NOISES = {
    "normal": lambda rng, x: rng.standard_normal(len(x)),
    "growing": lambda rng, x: (0.2 + 1.6 * x) * rng.standard_normal(len(x)),
    "Student": lambda rng, x: rng.standard_t(3, len(x)),
    "exponential": lambda rng, x: rng.exponential(1, len(x)) - 1,
    "AR(1)": autoregressive,
}
DESIGNS = {
    "100 even": lambda _: np.arange(1, 101) / 100,
    "100 uneven": lambda rng: np.sort(rng.beta(1, 2, 100)),
    "10 × 10 replicates": lambda _: np.arange(1, 11).repeat(10) / 10,
    "30 even": lambda _: np.arange(1, 31) / 30,
    "1,000 even": lambda _: np.arange(1, 1001) / 1000,
}
CASES = [("100 even", noise) for noise in NOISES] + [(d, "normal") for d in list(DESIGNS)[1:]]


def tests(design, noise, curve, count):
    rng = np.random.default_rng(2026)
    for seed in range(count):
        x = DESIGNS[design](rng)
        yield monocore.monotonicity_test(
            CURVES[curve](x) + NOISES[noise](rng, x) / 10, x, seed=seed
        )


def rejected(case):
    count = SAMPLES // 5 if case[0].startswith("1,000") else SAMPLES
    return np.mean([(t.p_value <= 0.05, t.correlation > 0) for t in tests(*case, count)], axis=0)


def covered(case):
    bands = (test.smooth for test in tests(*case, SAMPLES // 10))
    return np.mean([(abs(CURVES[case[2]](b.x) - b.y) <= b.high - b.y).all() for b in bands])


def timed():
    rng, baseline = np.random.default_rng(0), partial(monocore.analyze, "sin t")
    baseline(), monocore.monotonicity_test(rng.random(50))  # imports
    before = seconds(baseline, 0.5)
    for rows in (100, 1000, 10_000, 100_000):
        y = rng.standard_normal(rows)
        taken = seconds(partial(monocore.monotonicity_test, y), 0.5)
        print(f"{rows:7,} rows: {taken * 1e3:5.1f} ms, {taken / before:4.1f} times the one before")
        before = taken
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")


if __name__ == "__main__":
    timed()
    with ProcessPoolExecutor() as pool:
        print("rejected, %:", *CURVES, "(correlation found)", sep=" | ")
        for case in CASES:
            shares = 100 * np.array(list(pool.map(rejected, [(*case, c) for c in CURVES])))
            print(
                *case, *(f"{s:.1f}" for s in (*shares[:, 0], shares[0, 1])), sep=" | ", flush=True
            )
        print("covered, %:", *CURVES, sep=" | ")
        for case in CASES[:2] + CASES[4:5]:
            shares = pool.map(covered, [(*case, curve) for curve in CURVES])
            print(*case, *(f"{100 * share:.0f}" for share in shares), sep=" | ", flush=True)
