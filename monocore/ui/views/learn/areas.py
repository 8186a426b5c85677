"""Steps 3 to 5: the two indices as areas, and the second as a total over pairs."""

import numpy as np

from monocore.core.formatting import format_value
from monocore.figures.panels import lessons as pictures
from monocore.figures.plotted_function import Subject
from monocore.teaching.lessons import pair_drops, running_areas, running_pair_total
from monocore.ui.frames import Scene
from monocore.ui.results import index_text
from monocore.ui.views.learn.step import (
    Chart,
    Lesson,
    Question,
    Step,
    along,
    figure_text,
    place_text,
    which_is_larger,
)

_AREA = "The area between h and its rearrangement, up to t."


def _first_index(subject: Subject) -> Lesson:
    result = subject.result
    places, above, below = running_areas(result)

    def scene(shown: Subject, t: float) -> Scene:
        up, down = np.interp(t, places, above), np.interp(t, places, below)
        areas = {"above": up, "below": down, "signed": up - down, "total": up + down}
        texts = {
            name: figure_text(area, 10 * result.I) if result.I else "0"
            for name, area in areas.items()
        }
        return Scene({"area": pictures.area_panel(shown, t)}, texts)

    def question() -> Question:
        choices = ("The blue one", "The orange one", "They are equal")
        return Question(
            "When $t$ reaches the end, which area is larger?",
            choices,
            choices[which_is_larger(above[-1], below[-1], result.I or 1)],
            f"Each is {format_value(result.I / 2, result.I_error, 4)}, half of ℐ = "
            f"{index_text(result, 'I')}.",
        )

    return Lesson(
        "The first index ℐ is the whole area between $h$ and $I_h$ over the interval. It is 0 "
        "only if there was nothing to sort.\n\nSlide $t$ to collect it. Sorting only moves "
        "values, so $h$ and $I_h$ have the same integral: what $h$ has too early, it lacks later. "
        "The **signed** area therefore always ends at 0, which is why ℐ counts both colours as "
        "positive.",
        along(subject, 0.6),
        scene,
        {
            "above": "Blue area",
            "below": "Orange area",
            "signed": "Blue − orange",
            "total": "Blue + orange → <b>ℐ</b>",
        },
        lambda t: {"area": Chart(_AREA, {"kind": "area", "t": t})},
        question,
    )


def _second_index(subject: Subject, view: str) -> Lesson:
    result = subject.result
    a, b = result.domain
    size = result.I * 10

    def scene(shown: Subject, t: float) -> Scene:
        integral, convex = result.H(t), result.C(t)
        scale = size or abs(result.H(b)) or 1
        texts = {"H": figure_text(integral, scale), "C": figure_text(convex, scale)}
        texts["gap"] = figure_text(integral - convex, scale) if size else "0"
        if view == "hull":
            return Scene({"second": pictures.hull_panel(shown)}, texts)
        second = pictures.accumulation_panel if view == "accumulation" else pictures.weight_panel
        return Scene({"area": pictures.area_panel(shown, t), "second": second(shown, t)}, texts)

    def charts(t: float) -> dict[str, Chart]:
        if view == "hull":
            return {
                "second": Chart(
                    "H, its convex rearrangement and its convex hull.", {"kind": "hull"}
                )
            }
        return {
            "area": Chart(_AREA, {"kind": "area", "t": t}),
            "second": Chart("The second index, up to t.", {"kind": view, "t": t}),
        }

    def question() -> Question:
        places, above, below = running_areas(result)
        widest = float(places[(above - below).argmax()])
        choices = (
            "In the first half",
            "In the second half",
            "Right in the middle",
            "There is no gap",
        )
        side = 2 if abs(widest - (a + b) / 2) < 2e-3 * (b - a) else int(widest > (a + b) / 2)
        where = f"At $t$ ≈ {widest:.3g}, where $h$ passes from above $I_h$ to below it."
        return Question(
            "Where is the gap between $H$ and $C_H$ widest?",
            choices,
            choices[side if result.I else 3],
            where if result.I else "$h$ is in order already, so the two curves are one.",
        )

    end = place_text(subject, b)
    texts = {
        "accumulation": (
            "$H(t)$ adds up $h$ as far as $t$, and $C_H(t)$ adds up $I_h$. Sorting puts the "
            "smallest values first, so no other order can add up more slowly: **$H$ never lies "
            "below $C_H$**. They meet again at the end.\n\nThe second index ℒ = "
            f"{index_text(result, 'L')} is the area between them."
        ),
        "weight": (
            "A surplus of $h$ over $I_h$ at $t$ stays in the gap between $H$ and $C_H$ for the "
            f"rest of the interval, a length of {end} − $t$. So ℒ is also the signed area of $h - "
            f"I_h$ with the **weight {end} − $t$**.\n\nSurplus comes early and weighs more than "
            "the deficit that follows. This time the signed area ends at ℒ = "
            f"{index_text(result, 'L')}, not at 0."
        ),
        "hull": (
            "$C_H$ is convex, because its slope $I_h$ never falls. But it is **not the convex "
            "hull** of $H$.\n\nThe hull is a string pulled tight under $H$: it replaces slopes "
            "that are out of order by their average. $C_H$ keeps every slope and only reorders "
            "them, so it never lies above the hull."
        ),
    }
    labels = {
        "H": "<i>H</i>(<i>t</i>)",
        "C": "<i>C<sub>H</sub></i>(<i>t</i>)",
        "gap": "The gap: blue − orange",
    }
    control = None if view == "hull" else along(subject, 0.6)
    return Lesson(texts[view], control, scene, labels if control else {}, charts, question)


def _pairs(subject: Subject) -> Lesson:
    result = subject.result
    places, totals = running_pair_total(result)
    heat = pictures.heat_panel(subject)
    # The grid of pairs misses some of a spike or a pole: show only the digits that it gets right.
    error = max(abs(totals[-1] - result.L), 1e-4 * result.L)

    def scene(shown: Subject, t: float) -> Scene:
        total = float(np.interp(t, places, totals)) if result.L else 0.0
        texts = {
            "pairs": format_value(
                total if total > 1e-9 * result.L else 0, min(error, total / 20), 3
            ),
            "L": index_text(result, "L"),
        }
        panels = {"drops": pictures.drops_panel(shown, t), "pairs": pictures.with_row(heat, t)}
        return Scene(panels, texts, fixed={"pairs": len(heat.series)})

    def question() -> Question:
        _, drops = pair_drops(result, 600)
        share = (
            float((drops > 1e-9 * np.ptp(subject.y_range)).sum() / (600 * 599 / 2))
            if result.L
            else 0.0
        )
        choices = ("Under a quarter", "A quarter to three quarters", "Over three quarters")
        return Question(
            "Pick $s < t$ at random. What is the chance that they are out of order?",
            choices,
            choices[(round(share, 2) >= 0.25) + (round(share, 2) > 0.75)],
            f"About {100 * share:.0f}%, the coloured part of the triangle. ℒ also weighs each "
            "pair by its drop.",
        )

    return Lesson(
        "Two points $s < t$ are **out of order** if $h(s) > h(t)$. Slide $t$: the purple area "
        "adds up how far the earlier values lie above $h(t)$. It is one row of the heat "
        "map.\n\nAll rows together give ℒ, with no sorting at all:\n\n$\\mathcal{L} = "
        "\\iint_{s<t} \\max(h(s) - h(t), 0)\\,ds\\,dt$\n\nThis form is ours; it is not in the "
        "paper.",
        along(subject, 0.85),
        scene,
        {"pairs": "Total of the rows up to <i>t</i>", "L": "<b>ℒ</b>, from sorting"},
        lambda t: {
            "drops": Chart("Earlier values that lie above h(t).", {"kind": "drops", "t": t}),
            "pairs": Chart("Heat map of the drop of every pair.", {"kind": "pairs", "t": t}),
        },
        question,
    )


_VIEWS = {"accumulation": "Adding up", "weight": "The weight", "hull": "Not the hull"}
FIRST_INDEX = Step("Index ℐ", "ℐ is an area", _first_index)
SECOND_INDEX = Step(
    "Index ℒ", "ℒ lies between the integrals", _second_index, {"view": ("View", _VIEWS)}
)
PAIRS = Step("Pairs", "ℒ adds up disordered pairs", _pairs)
