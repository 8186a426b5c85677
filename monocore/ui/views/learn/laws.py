"""Step 6: what shifting, scaling, flipping and stretching do to the indices."""

from monocore.analysis.functions import analyze_problem
from monocore.analysis.sweep import stops_between
from monocore.core.fit import FULL, PLOTTING
from monocore.core.formatting import format_value
from monocore.figures.kinds import law_panels
from monocore.figures.plotted_function import Subject
from monocore.figures.thinning import FINE
from monocore.formula.tree import number
from monocore.teaching.lessons import predicted_factors, transformed
from monocore.ui.frames import Scene
from monocore.ui.results import index_text, result_of
from monocore.ui.views.learn.step import Chart, Control, Lesson, Question, Step

_TEXTS = {
    "shift": (
        "**$h + c$.** Lifting the graph changes no difference between two values, so neither "
        "index moves."
    ),
    "scale": (
        "**$c\\,h$, for $c \\ge 0$.** Every height is multiplied by $c$, and with it both areas."
    ),
    "flip": (
        "**Turn the graph by half a circle**: $-h(1 - t)$ on $[0, 1]$. A pair that was out of "
        "order still is, and by as much. Neither index moves."
    ),
    "stretch": (
        "**Stretch the interval by a factor $M$.** The area ℐ becomes $M$ times as wide. The area "
        "ℒ becomes $M$ times as wide and, as its curves are integrals, $M$ times as high: a "
        "factor $M^2$. This is the paper's Theorem 5.1."
    ),
}
_ASKED = {
    "shift": "Add {c} to $h$.",
    "scale": "Multiply $h$ by {c}.",
    "flip": "Turn the graph by half a circle.",
    "stretch": "Make the interval {c} times as long.",
}
_ASKED_AMOUNT = 3


def _laws(subject: Subject, law: str) -> Lesson:
    before = subject.result
    reach = float(f"{subject.y_range[1] - subject.y_range[0]:.1g}")
    controls = {
        "shift": Control("shift", "c", stops_between(-reach, reach), 0.7, moves_axes=True),
        "scale": Control("scale", "c", stops_between("0", "3"), 0.5, moves_axes=True),
        "stretch": Control("stretch", "M", stops_between("0.5", "3"), 0.6, moves_axes=True),
    }

    def scene(shown: Subject, amount: float) -> Scene:
        preview = shown.columns < FINE
        after = analyze_problem(
            transformed(subject.formula, law, number(amount)), PLOTTING if preview else FULL
        )
        texts = {}
        for which, factor in zip("IL", predicted_factors(law, amount), strict=True):
            value, error = getattr(before, which), getattr(before, f"{which}_error")
            texts[which] = index_text(after, which, preview=preview)
            texts[f"law-{which}"] = format_value(factor * value, factor * error)
        panels = law_panels(shown, shown.showing(after, shown.columns))
        return Scene(dict(zip(("rearrangement", "convex"), panels, strict=True)), texts)

    def question() -> Question:
        after = result_of(transformed(subject.formula, law, number(_ASKED_AMOUNT)))
        factors = (1, _ASKED_AMOUNT, _ASKED_AMOUNT**2)
        choices = (
            "It stays the same",
            *(f"It is multiplied by {factor}" for factor in factors[1:]),
        )
        nearest = min(range(3), key=lambda i: abs(after.L - factors[i] * before.L))
        return Question(
            _ASKED[law].format(c=_ASKED_AMOUNT) + " What happens to ℒ?",
            choices,
            choices[nearest],
            f"It was {index_text(before, 'L')}, and is then {index_text(after, 'L')}.",
        )

    factors = {
        "scale": ("<i>c</i> × ", "<i>c</i> × "),
        "stretch": ("<i>M</i> × ", "<i>M</i>² × "),
    }.get(law, ("", ""))
    return Lesson(
        _TEXTS[law] + "\n\nThe changed function is analysed afresh, to check the law.",
        controls.get(law),
        scene,
        {
            "I": "<b>ℐ</b> measured",
            "law-I": f"The law: {factors[0]}old <b>ℐ</b>",
            "L": "<b>ℒ</b> measured",
            "law-L": f"The law: {factors[1]}old <b>ℒ</b>",
        },
        lambda amount: {
            key: Chart(
                f"The changed {what}, with the old one behind it.",
                {"kind": "law", "law": law, "amount": amount},
            )
            for key, what in (("rearrangement", "function"), ("convex", "integral"))
        },
        question,
    )


LAWS = Step("Laws", "Four laws", _laws, {"law": ("Change", {law: law.title() for law in _TEXTS})})
