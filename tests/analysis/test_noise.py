import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.signal import lfilter

from monocore import MonocoreError, figure, monotonicity_test, read_data
from monocore.analysis.noise.windows import Windows

X = np.arange(1, 101) / 100


def noise(seed, count=100):
    return np.random.default_rng(seed).standard_normal(count)


def test_a_score_is_the_least_squares_slope_in_standard_errors():
    x, y = np.sort(noise(0, 40)), noise(1, 40)
    windows = Windows.over(x, 10)
    scores = windows.scores(y[:, None], np.full((40, 1), 4.0))[:, 0]
    for first, stop, score in zip(windows.first, windows.stop, scores, strict=True):
        slope = stats.linregress(x[first:stop], y[first:stop]).slope
        assert score == pytest.approx(
            -slope * x[first:stop].std() * (stop - first) ** 0.5 / 2, rel=1e-6
        )


@pytest.mark.parametrize("size", [np.ones(100), 0.1 + X], ids=["even", "growing"])
def test_a_flat_curve_is_seldom_rejected(size):
    p = np.array([monotonicity_test(size * noise(i), X, seed=i).p_value for i in range(120)])
    assert np.mean(p <= 0.05) < 0.1
    assert 0.3 < np.mean(p <= 0.5) < 0.65


def test_a_fall_is_found_where_it_is_and_only_there():
    y = np.minimum(X, 3.4 - 3 * X) + noise(3) / 30
    found = monotonicity_test(y, X)
    assert found.p_value < 0.01
    assert all(stop > 0.85 and start > 0.7 for start, stop in found.falls)
    assert "More than noise" in found.verdict
    turned = monotonicity_test(-y, X, decreasing=True)
    assert (turned.p_value, turned.falls) == (found.p_value, found.falls)
    assert "no proof of a rise" in monotonicity_test(X + noise(3) / 30, X).verdict


def test_the_seed_settles_it_whatever_the_units_and_the_order():
    x, y = X.round(1), noise(4) - X
    order, p = np.random.default_rng(0).permutation(100), monotonicity_test(y, x).p_value
    assert monotonicity_test(y[order], x[order]).p_value == p
    assert monotonicity_test(1e6 + y / 1e3, 7e9 + 1e3 * x).p_value == pytest.approx(p, abs=0.005)
    assert pickle.loads(pickle.dumps(monotonicity_test(y, x))).p_value == p


def test_replicates_are_evidence_even_if_listed_by_size():
    doses = np.repeat([1.0, 2, 3, 4], 40)
    y = np.sort(noise(5, 160).reshape(4, 40), axis=1).ravel()
    assert monotonicity_test(y, doses).p_value > 0.05
    curve = read_data(pd.DataFrame({"dose": doses, "y": y - 1.5 * (doses == 3)}))
    assert len(curve.y) == 4
    assert curve.test().falls == ((2, 3),)
    assert curve.test().smooth.low[160] < -1.5 < curve.test().smooth.high[160]


def test_correlated_noise_is_named_and_allowed_for():
    tests = [monotonicity_test(lfilter([1], [1, -0.7], noise(i, 300))) for i in range(20)]
    assert all("serial correlation" in " ".join(test.notices) for test in tests)
    assert np.median([test.correlation for test in tests]) == pytest.approx(0.7, abs=0.15)
    assert sum(test.p_value <= 0.05 for test in tests) <= 5


def test_many_rows_are_averaged_in_runs():
    x = np.linspace(0, 1, 50_000)
    found = monotonicity_test(x - 0.5 * (x > 0.7) + noise(6, 50_000), x)
    assert [start < 0.7 < stop for start, stop in found.falls] == [True]


def test_the_band_holds_the_truth_and_rearranging_keeps_it():
    held = 0
    for seed in range(10):
        smooth = monotonicity_test(X**2 + noise(seed) / 10, X).smoothed(0.06)
        ordered, truth = smooth.rearranged, smooth.x**2
        is_held = ((smooth.low <= truth) & (truth <= smooth.high)).all()
        assert not is_held or ((ordered.low <= truth) & (truth <= ordered.high)).all()
        assert ordered.I == 0
        assert np.abs(ordered.y - truth).sum() <= np.abs(smooth.y - truth).sum() + 1e-9
        assert np.mean(smooth.high - smooth.low) < 0.25
        held += is_held
    assert held >= 8


@pytest.mark.parametrize(
    ("y", "options", "cause"),
    [
        (noise(0, 8), {}, "at least 15 rows"),
        (noise(0), {"x": np.ones(100)}, "two or more x"),
        (X, {}, "no noise"),
        (np.abs(X - 0.5), {}, "no noise"),
        (noise(0), {"level": 95}, "level must be"),
        (noise(0), {"seed": "a"}, "seed must be"),
    ],
)
def test_refusals(y, options, cause):
    with pytest.raises(MonocoreError, match=cause):
        monotonicity_test(y, **options)


def test_a_computed_curve_is_explained():
    assert "next to no noise" in monotonicity_test(np.sin(5 * X), X).notices[0]


@pytest.mark.parametrize("ending", ["svg", "html", "tex", "csv"])
def test_its_figure_with_dates(ending):
    days = pd.date_range("2020-01-01", periods=100)
    found = monotonicity_test(noise(0) - 4 * X, days)
    assert "[2020-0" in found.verdict
    assert b"2020" in figure(found, smoothing=0.1).render(ending)
