"""In words, what a proof leaves out, and why there is none."""

import math

from monocore.core.formatting import format_place
from monocore.core.naming import place_text
from monocore.errors import About, Notice
from monocore.exact.proving.decision import Decision, Obstacle
from monocore.exact.proving.search import Bounds
from monocore.formula.problem import (
    Problem,
)
from monocore.formula.reading.names import display_name


def _at(place: float, problem: Problem) -> str:
    a, b = problem.extent
    text = format_place(place, b - a, 6) if math.isfinite(b - a) else place_text(place)
    return f"{display_name(problem.formula.variable)} = {text}"


def remarks_on(decision: Decision, bounds: list[Bounds], problem: Problem) -> list[Notice]:
    remarks = []
    if decision.exceptions:
        where = _at(decision.exceptions[0], problem)
        if len(decision.exceptions) > 1:
            where += " and other lone points"
        remarks.append(f"The proof leaves out the value at {where}, which changes neither index.")
    if bounds and bounds[-1].gap is not None:
        where = _at(bounds[-1].gap, problem)
        remarks.append(
            f"It could not be shown that the function is defined near {where}. So the indices have "
            "no upper bound, and the lower ones hold only if they exist."
        )
    elif bounds and bounds[-1].pole is not None:
        where = _at(bounds[-1].pole, problem)
        remarks.append(
            f"No bound on the values was found near {where}, so the indices have no upper one."
        )
    return [Notice(About.SCOPE, words) for words in remarks]


def why_undecided(decision: Decision, problem: Problem, *, is_positive: bool) -> str:
    if decision.obstacle is Obstacle.TIME:
        if is_positive:
            return "ℐ is above 0, but the search for a pair that shows it ran out of time."
        if math.isinf(problem.extent[1] - problem.extent[0]):
            return "the search ran out of time."
        share = math.floor(100 * decision.proved_share)
        return f"the search ran out of time, with {share}% of the interval proved."
    if decision.obstacle is Obstacle.TAIL:
        return f"neither a rise nor a fall could be shown toward {place_text(decision.place)}."
    where = _at(decision.place, problem)
    if decision.obstacle is Obstacle.NO_VALUES:
        doubt = f"it could not be shown that the function is defined near {where}"
        return f"{doubt}, or its values are too large there."
    if is_positive:
        return f"ℐ is above 0, but no pair was found that shows it near {where}."
    return f"neither a rise nor a fall could be shown near {where}."
