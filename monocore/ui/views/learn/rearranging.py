"""Steps 1 and 2: what the rearrangement is."""

import numpy as np

from monocore.analysis.functions import estimate_from
from monocore.analysis.sweep import stops_between
from monocore.core.formatting import format_value
from monocore.figures.panels import lessons as pictures
from monocore.figures.plotted_function import Subject
from monocore.teaching.lessons import length_below
from monocore.ui.frames import Scene
from monocore.ui.views.learn.step import (
    Chart,
    Control,
    Lesson,
    Question,
    Step,
    figure_text,
    place_text,
)


def _sorting(subject: Subject, bars: str) -> Lesson:
    n = int(bars)
    values = estimate_from(subject.result, n, "mid").values
    travel = np.abs(values.argsort(kind="stable") - np.arange(n))  # of each bar, lowest first

    def scene(shown: Subject, progress: float) -> Scene:
        texts = {"moving": f"{np.count_nonzero(travel)} of {n}"}
        return Scene({"sorting": pictures.sorting_panel(shown, n, progress)}, texts)

    choices = ("The tallest", "The shortest", "Another one", "None moves")
    farthest = 0 if travel[-1] == travel.max() else 1 if travel[0] == travel.max() else 2
    question = Question(
        "Which bar has the longest way to go? In a tie, take the taller.",
        choices,
        choices[farthest if travel.any() else 3],
        f"The longest way is {travel.max()} places. The tallest bar goes {travel[-1]}, and the "
        f"shortest {travel[0]}.",
    )
    return Lesson(
        f"Cut the function $h$ into {n} bars. Press play, and they slide into order, the lowest "
        "to the left.\n\nNo bar changes its height. With ever thinner bars, their tops trace the "
        "dashed curve $I_h$, the **non-decreasing rearrangement**: the same values as $h$, "
        "sorted.",
        Control("progress", "sorted", stops_between("0", "1")[::2], 0),
        scene,
        {"moving": "Bars that must move"},
        lambda progress: {
            "sorting": Chart(
                "Bars sliding into order.", {"kind": "sorting", "n": n, "progress": progress}
            )
        },
        lambda: question,
    )


def _definition(subject: Subject) -> Lesson:
    result = subject.result
    a, b = result.domain
    low, high = subject.y_range

    def scene(shown: Subject, level: float) -> Scene:
        length = length_below(result, level)
        point = f"({a + length:.4g}, {level:g})" if 0 < length < (b - a) * (1 - 1e-12) else "none"
        panels = dict(zip(("set", "point"), pictures.level_panels(shown, level), strict=True))
        return Scene(panels, {"G": figure_text(length, b - a), "point": point})

    def question() -> Question:
        mean, median = result.H(b) / (b - a), result.rearrangement((a + b) / 2)
        share = length_below(result, mean) / (b - a)
        choices = ("Less than half", "More than half", "Exactly half")
        return Question(
            f"The mean of $h$ is {figure_text(mean, high - low)}. On how much of the interval is "
            "$h$ at most its mean?",
            choices,
            choices[2 if abs(share - 0.5) < 1e-5 else int(share > 0.5)],
            f"On {format_value(100 * share, most=4)}% of it. The level that halves the interval "
            f"is the median, $I_h$ at the middle: {figure_text(median, high - low)}.",
        )

    start = "" if a == 0 else f"{place_text(subject, a)} + "
    scaled = "" if b - a == 1 else ", divided by the length of the interval,"
    return Lesson(
        "Drag the level $x$. The green bands mark where $h \\le x$; call their total length "
        f"$G(x)$. Push them together at the left, and they end at {start}$G(x)$. That is where "
        "$I_h$ reaches $x$.\n\nIf $t$ is drawn at random, $h(t)$ is a random variable. Then "
        f"$G${scaled} is its **cdf**, and $I_h$, the inverse of $G$, is its **quantile function**.",
        Control("x", "level x", stops_between(low, high)[1:-1], 0.6),
        scene,
        {
            "G": "<i>G</i>(<i>x</i>), the length where <i>h</i> ≤ <i>x</i>",
            "point": "The point of <i>I<sub>h</sub></i> that it gives",
        },
        lambda level: {
            "set": Chart("The set where h is at most the level.", {"kind": "level", "x": level}),
            "point": Chart("The same length gathered at the left.", {"kind": "level", "x": level}),
        },
        question,
    )


SORTING = Step(
    "Sorting",
    "Rearranging is sorting",
    _sorting,
    {"bars": ("Bars", {n: n for n in ("20", "50", "120")})},
)
DEFINITION = Step("Definition", "The definition, level by level", _definition)
