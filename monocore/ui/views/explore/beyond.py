"""What a function does outside the interval that was asked for, and the way to see all of it."""

from dataclasses import dataclass
from functools import partial

from monocore.analysis.intervals.result import MonotoneIntervals
from monocore.analysis.intervals.search import intervals_around
from monocore.core.arrays import Interval
from monocore.errors import MonocoreError
from monocore.figures.live.frames import Frame
from monocore.figures.live.stage import slot
from monocore.figures.live.stamps import stamp
from monocore.formula.problem import Problem
from monocore.formula.reading.parser import Formula
from monocore.ui.controls.offers import stated_ends
from monocore.ui.page.elements import deliver
from monocore.ui.page.link import Link
from monocore.ui.work.answers import later_result

BEYOND = (
    f'<span class="mc-beyond">{slot("beyond")}</span>'
    '<button class="mc-show-all" data-pick="all" data-live="show-all"></button>'
)
NOTHING_BEYOND = {"beyond": "", "show-all": ""}


@dataclass(frozen=True)
class Beyond:
    """The words alone, for a view that has no overview to bring them."""

    problem: Problem
    decreasing: bool

    def finish(self) -> None:
        deliver("beyond", stamp(self), partial(later_result, _delivery, self))


def _delivery(beyond: Beyond) -> str:
    try:
        found = intervals_around(beyond.problem)
    except MonocoreError:
        return Frame({}, NOTHING_BEYOND).to_json()
    return Frame({}, texts_beyond(found, beyond.problem.domain, beyond.decreasing)).to_json()


def texts_beyond(found: MonotoneIntervals, interval: Interval, decreasing: bool) -> dict[str, str]:
    (a, b), (low, high) = interval, found.window
    has_more = any(x < a or b < x for x in found.course.places if low < x < high)
    against = 1 if decreasing else -1
    has_more |= any(start < a or b < stop for start, stop in found.course.intervals(against))
    return {
        "beyond": found.wording.beyond(interval, against),
        "show-all": "Show it all" if has_more else "",
    }


def whole_ends(formula: Formula) -> tuple[str, str]:
    return stated_ends(formula) or ("-∞", "∞")


def show_it_all(link: Link, formula: Formula) -> None:
    start, stop = whole_ends(formula)
    link.update({"view": "table", "from": start, "to": stop, "window": None})
