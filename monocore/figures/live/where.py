"""Where a function rises and falls, on a stage: its graph, h′, and its table of variations."""

from dataclasses import dataclass, replace
from functools import cache

from monocore.analysis.intervals.search import intervals_of, monotone_intervals
from monocore.analysis.sweep import Stop
from monocore.core.arrays import Interval
from monocore.errors import MonocoreError
from monocore.exact.table.result import VariationTable, table_of
from monocore.figures.drawn_table import DrawnTable
from monocore.figures.formats.table_html import slope_html, table_html
from monocore.figures.formats.theorem_html import proved_html
from monocore.figures.live.animation import Animation
from monocore.figures.live.frames import Frame
from monocore.figures.live.stage import Chart, ChartRow, StageRow, slot
from monocore.figures.live.stamps import stamp
from monocore.figures.panels.whole_graph import view_around, whole_graph
from monocore.formula.problem import Problem

WHERE = "Where it rises and falls"
SEARCHED = "This rests on a search, and is no proof."
PROOF_SLOT = ' <span data-markup="proof"></span>'
_MOST_LISTED = 3  # stretches of each direction, in the verdict
_MOST_TURNS = 4  # in words; more are read from the table
_TABLE = (
    '<mc-variations><div class="mc-slope mc-fit" data-markup="slope"></div>'
    '<div class="mc-reveal"><button data-remote="back">Back</button>'
    '<button data-remote="next"></button></div>'
    '<div class="mc-scroll" data-markup="table"></div></mc-variations>'
)
_PATTERNS = (
    f'<div class="mc-patterns"><span class="mc-basis">{slot("searched")}</span> '
    f"<b>{slot('patterns')}</b>{slot('strictly')}</div>"
)


def table_at(problem: Problem, window: Interval | None) -> VariationTable:
    """The problem's table. Its `window` is the part of the graph that is shown."""
    found = intervals_of(problem)
    return table_of(found, view_around(found, window))


def subject_of(table: VariationTable) -> str:
    """Equal for tables with one derivative. A parameter may count terms, or choose a branch."""
    problem = table.intervals.problem
    assert problem
    tree = problem.given_slope or problem.exact
    return stamp((tree, problem.formula.gives_slope, problem.formula.variable, problem.ends))


def table_frame(table: VariationTable) -> Frame:
    """All but the graph. Without a derivative, that of its subject stays."""
    layout, turns = table.layout(), table.wording.on_turns()
    extremes = [*(turns if len(turns) <= _MOST_TURNS else ()), *table.on_absolute_extremes]
    texts = {
        "verdict": " ".join(table.wording.stretches(most=_MOST_LISTED)),
        "details": " ".join([*extremes, *layout.notes]),
        "basis": "" if table.proved else SEARCHED,
    }
    markup = {"table": table_html(DrawnTable(layout)), "proof": proof_of(table)}
    if layout.derivative:
        markup["slope"] = slope_html(DrawnTable(layout))
    return Frame({}, texts, markup=markup, subject=subject_of(table))


def proof_of(table: VariationTable) -> str:
    """The table's proof as HTML. It is empty unless the table is proved."""
    return proved_html(table.theorem(), table.theorem_latex()) if table.proved else ""


def where_frame(table: VariationTable, columns: int = 800) -> Frame:
    graph = whole_graph(table.intervals, table.window or table.intervals.window, columns)
    return replace(table_frame(table), panels={"intervals": graph})


def where_rows(
    frame: Frame, beyond: str = "", *, beside: Chart | None = None, has_patterns: bool = False
) -> list[StageRow]:
    """The stage's rows for a table.

    `beyond` is HTML that follows the verdict. A chart may stand `beside` the graph.
    """
    chart = Chart("intervals", frame.panels["intervals"], WHERE, more={"isWhole": True})
    conclusion = (
        f'<div class="mc-conclusion"><p><span role="status">{slot("verdict")}</span>{beyond}</p>'
        f'<div>{slot("details")} <span class="mc-basis">{slot("basis")}</span>'
        f"{PROOF_SLOT}</div>{_PATTERNS * has_patterns}</div>"
    )
    return [ChartRow([chart, beside] if beside else [chart]), _TABLE, conclusion]


def blank_where_frame(reason: str) -> Frame:
    """An empty graph over an empty table."""
    table, frame = _template()
    markup = {"table": table_html(DrawnTable(table.layout(), answers=False)), "proof": ""}
    return replace(frame.emptied(reason).with_texts(details="", basis=""), markup=markup)


@cache
def _template() -> tuple[VariationTable, Frame]:
    table = table_of(monotone_intervals("x"))
    return table, where_frame(table)


@dataclass(frozen=True)
class WhereAnimation(Animation):
    """The table at each stop.

    Each stop is searched in full, so that a frame differs from the answer only in its forms.
    """

    problem: Problem
    name: str
    window: Interval | None
    columns: int = 300  # points of its graph

    def frame(self, stop: Stop, _: None) -> Frame:
        table = table_at(self.problem.with_value(self.name, stop.node), self.window)
        return where_frame(table, self.columns)

    def refused(self, stop: Stop, refusal: MonocoreError) -> Frame:
        return blank_where_frame(refusal.headline)
