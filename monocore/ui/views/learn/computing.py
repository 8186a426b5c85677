"""Step 7: the paper's estimator, and how fast it converges."""

import numpy as np
import streamlit as st

from monocore.analysis.functions import estimate_from
from monocore.core.formatting import format_value
from monocore.figures.kinds import example_rates
from monocore.figures.panels import lessons as pictures
from monocore.figures.plotted_function import Subject
from monocore.teaching.examples import RATE_EXAMPLES
from monocore.teaching.lessons import SAMPLE_SIZES, Convergence, convergence
from monocore.ui.frames import Scene
from monocore.ui.messages import remark, table_html
from monocore.ui.results import index_text
from monocore.ui.views.learn.step import Chart, Control, Lesson, Question, Step, listed

_MOST_TABULATED = 12
_POINTS = {"mid": "Middle", "left": "Left", "right": "Right", "random": "Random"}


def _computing(subject: Subject, points: str) -> Lesson:
    result = subject.result
    errors = pictures.convergence_panel(convergence(result, points), result.I)
    rates = pictures.rates_panel(example_rates(points))

    def scene(shown: Subject, size: float) -> Scene:
        n = round(size)
        estimate = estimate_from(result, n, points)
        texts = {"I": index_text(result, "I"), "L": index_text(result, "L")}
        texts |= {"estimate-I": format_value(estimate.I), "estimate-L": format_value(estimate.L)}
        panels = {
            "estimator": pictures.estimator_panel(shown, n, points),
            "convergence": pictures.with_size(errors, n),
            "rates": pictures.with_size(rates, n),
        }
        return Scene(
            panels, texts, fixed={"convergence": len(errors.series), "rates": len(rates.series)}
        )

    def question() -> Question:
        slopes = {name: _slope(found) for name, found in example_rates("mid").items()}
        choices = {
            "smooth": "The smooth one",
            "jump": "The one with a jump",
            "pole": "The one with a pole",
        }
        gains = ", ".join(
            f"{10**-slope:.0f} for {choices[name].lower()}" for name, slope in slopes.items()
        )
        return Question(
            "With midpoints, on which kind of function does the error shrink most slowly?",
            tuple(choices.values()),
            choices[max(slopes, key=slopes.__getitem__)],
            f"Ten times as many points divide the error by about {gains}.",
        )

    return Lesson(
        "The paper samples one value $\\tau_i$ in each of $n$ equal cells, sorts them into "
        "$\\tau_{(i)}$, and adds up. With $w$ the width of a cell:\n\n$\\mathcal{I} \\approx w "
        "\\sum |\\tau_{(i)} - \\tau_i|$  \n$\\mathcal{L} \\approx w^2 \\sum i\\,(\\tau_{(i)} - "
        "\\tau_i)$\n\nThe error is at most twice the area between $h$ and its steps: that is the "
        "dashed bound.",
        Control("n", "n", listed(SAMPLE_SIZES), SAMPLE_SIZES.index(8) / (len(SAMPLE_SIZES) - 1)),
        scene,
        {
            "estimate-I": "<b>ℐ</b> estimated",
            "I": "<b>ℐ</b> true",
            "estimate-L": "<b>ℒ</b> estimated",
            "L": "<b>ℒ</b> true",
        },
        lambda n: {
            "estimator": Chart(
                "The samples as steps, and sorted.",
                {"kind": "estimator", "n": round(n), "points": points},
            ),
            "convergence": Chart(
                "The true error and its bound against n.", {"kind": "convergence", "points": points}
            ),
            "rates": Chart(
                "The error on a smooth function, a jump and a pole.",
                {"kind": "rates", "points": points},
            ),
        },
        question,
        lambda n: _below_the_charts(subject, round(n), points),
    )


def _below_the_charts(subject: Subject, n: int, points: str) -> None:
    _sums(subject, n, points)
    listing = "; ".join(f"{name}, {formula}" for name, formula in RATE_EXAMPLES.items())
    left_out = " Left points hit the pole, so it has no curve." if points == "left" else ""
    remark(f"Three kinds of function converge at three rates. On [0, 1]: {listing}.{left_out}")


def _slope(errors: Convergence) -> float:
    known = errors.error > 0
    return float(np.polyfit(np.log10(SAMPLE_SIZES)[known], np.log10(errors.error[known]), 1)[0])


def _sums(subject: Subject, n: int, points: str) -> None:
    if n > _MOST_TABULATED:
        remark(f"Set n to {_MOST_TABULATED} or less to see the sums written out.")
        return
    estimate = estimate_from(subject.result, n, points)
    ordered, ranks = np.sort(estimate.values), np.arange(1, n + 1)
    moved = ordered - estimate.values
    difference = "<i>τ</i><sub>(<i>i</i>)</sub> − <i>τ<sub>i</sub></i>"
    width = float(np.ptp(subject.result.domain)) / n
    rows = [
        ("<i>τ<sub>i</sub></i>", estimate.values, "", ""),
        ("<i>τ</i><sub>(<i>i</i>)</sub>", ordered, "", ""),
        (
            f"|{difference}|",
            np.abs(moved),
            f"{np.abs(moved).sum():.4g}",
            f"× {width:.4g} = {estimate.I:.4g} ≈ ℐ",
        ),
        (
            f"<i>i</i> ({difference})",
            ranks * moved,
            f"{(ranks * moved).sum():.4g}",
            f"× {width:.4g}² = {estimate.L:.4g} ≈ ℒ",
        ),
    ]
    cells = [
        [
            name,
            *(f"{v:.4g}" if abs(v) > 1e-12 * np.abs(ordered).max() else "0" for v in values),
            *ends,
        ]
        for name, values, *ends in rows
    ]
    st.html(
        table_html(
            ["<i>i</i>", *map(str, ranks), "sum", "estimate"], cells, "The estimator's two sums"
        )
    )


COMPUTING = Step(
    "Computing", "Computing the indices", _computing, {"points": ("Point in each cell", _POINTS)}
)
