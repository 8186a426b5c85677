import numpy as np
import pytest

from monocore import analyze_data, figure


def dots(made):
    """The open and the closed dots of h."""
    *_, limits, values = made.drawing.panels[0].series
    return [sorted(zip(s.x.round(4), s.y.round(2), strict=True)) for s in (limits, values)]


@pytest.mark.parametrize(
    ("formula", "end", "limits", "values"),
    [
        ("{t < 1/3: 1, 0}", 1, [(0.3333, 1)], [(0.3333, 0)]),
        ("{t <= 1/3: 1, 0}", 1, [(0.3333, 0)], [(0.3333, 1)]),
        ("{t^2 > 2: 1, 0}", 2, [(1.4142, 1)], [(1.4142, 0)]),
        ("floor(49t)", 0.03, [(0.0204, 0)], [(0.0204, 1)]),
        ("ceil(49t)", 0.03, [(0.0204, 2)], [(0.0204, 1)]),
        ("mod(t, 0.7)", 1, [(0.7, 0.7)], [(0.7, 0)]),
        ("{floor(2t) > 0.5: 3, 1}", 0.9, [(0.5, 1)], [(0.5, 3)]),
        ("sign(sin t)", 5, [(3.1416, -1), (3.1416, 1)], [(3.1416, 0)]),
        ("|t - 0.3|/(t - 0.3)", 1, [(0.3, -1), (0.3, 1)], []),
        ("tanh(5000(t - 0.5))", 1, [], []),
        ("1/sqrt(|t - 0.4|)", 1, [], []),
    ],
)
def test_a_closed_dot_is_at_the_value_and_an_open_one_at_each_other_limit(
    formula, end, limits, values
):
    assert dots(figure(formula, (0, end))) == [limits, values]


def test_steps_of_data_hold_from_their_own_x():
    assert dots(figure(analyze_data([2, 0, 5], [0, 1, 3], "step"))) == [[(1, 2)], [(1, 0)]]


def test_a_jump_breaks_the_line_but_not_the_area():
    panel = figure("{t < 1/2: 1, 0}").drawing.panels[0]
    [(_, x, y)] = panel.shaded_areas()
    assert np.isnan(panel.series[0].y).sum() == 1
    assert np.isfinite(x + y).all()
