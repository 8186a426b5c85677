"""`variation_table`, and what it returns."""

from dataclasses import dataclass, replace
from functools import cached_property

from monocore.analysis.intervals.result import MonotoneIntervals
from monocore.analysis.intervals.search import monotone_intervals
from monocore.analysis.intervals.words import Wording
from monocore.core.arrays import Interval
from monocore.core.naming import place_text
from monocore.errors import About, Notice
from monocore.exact.citing import as_a_theorem, rerun
from monocore.exact.closed_forms import ClosedForm
from monocore.exact.findings import check_seconds, findings_of, turn_for, why_stopped
from monocore.exact.phrases import joined_words, values_of, words
from monocore.exact.proving.sign_table import TableProof
from monocore.exact.table.absolute_extremes import absolute_extremes
from monocore.exact.table.as_latex import as_latex
from monocore.exact.table.as_text import as_text
from monocore.exact.table.columns import (
    ColumnWriter,
    bands_of,
    places_of,
    repeating_places,
    shown_places,
)
from monocore.exact.table.labels import Typeset, typeset_name
from monocore.exact.table.layout import TableColumn, TableLayout, with_levels
from monocore.exact.table.records import Forms, Quantity, TablePoint
from monocore.exact.table.theorem import table_theorem
from monocore.formula.latex import symbol_latex
from monocore.formula.problem import Domain, FunctionLike, Params

TABLE_SECONDS = 5.0
_FOR_THE_PROOF = 0.4  # of the time


@dataclass(frozen=True, eq=False, repr=False)
class VariationTable:
    """The derivative, the critical points and the table of variations. It prints as that table.

    Attributes
    ----------
    derivative : ClosedForm or None
        Factored as a textbook leaves it. None if no form was found in time.
    points : tuple of TablePoint
        Those of `monotone_intervals`. Each also has `exact_x` and `exact_value`: a ClosedForm, in
        the parameters' letters, or None.
    signs : tuple
        Of the derivative between neighbouring points: 1, -1 or 0. None where the function has no
        values, or the sign is undecided.
    proved : bool
        Whether it is proved that each sign is right, and that there are no other turns.
    statement, argument : str
        If so, what is proved, and how.
    latex : str
        A picture for the package tkz-tab.
    intervals : MonotoneIntervals
        The answer of which it is a view.

    Examples
    --------
    >>> table = monocore.variation_table("x^2 ln x", seconds=60)
    >>> table.derivative.text, table.signs
    ('x*(2*log(x) + 1)', (-1, 1))
    >>> print(table.points[1].exact_value.latex)
    -\\frac{1}{2 e}
    """

    intervals: MonotoneIntervals
    forms: Forms | None = None  # None until they have been looked for
    window: Interval | None = None  # of many points, those nearest to it are shown
    proof: TableProof | None = None  # None until one has been tried
    interruption: str = ""  # why the work for its forms ended early

    def with_forms(self, forms: Forms) -> "VariationTable":
        return replace(self, forms=forms)

    def with_proof(self, proof: TableProof) -> "VariationTable":
        """The table with this proof. If that contradicts the search, it wins."""
        intervals = self.intervals
        if proof.wrong_at is not None:
            course = intervals.course.refuted_at(proof.wrong_at, proof.true_sign)
            intervals = replace(intervals, course=course)
        return replace(self, intervals=intervals, proof=proof)

    @property
    def proved(self) -> bool:
        return bool(self.proof and self.proof.proved)

    @property
    def statement(self) -> str:
        return "".join(line.text for line in self.theorem()[:1])

    @property
    def argument(self) -> str:
        return "\n".join(line.text for line in self.theorem()[1:])

    def theorem(self, name: str = "h") -> list[Typeset]:
        """The statement, and then the lines of its argument. Empty unless it is proved."""
        problem, proof = self.intervals.problem, self.proof
        return table_theorem(problem, proof, name) if problem and proof and proof.proved else []

    def theorem_latex(self, name: str = "h") -> str:
        """A proved table as a theorem in LaTeX, with a citation."""
        assert self.intervals.problem
        statement, *argument = self.theorem(name)
        return as_a_theorem(statement, argument, rerun(self.intervals.problem, "variation_table"))

    @property
    def derivative(self) -> ClosedForm | None:
        form = self.forms.derivative if self.forms else None
        return form.closed if form else None

    @property
    def points(self) -> tuple[TablePoint, ...]:
        return tuple(
            TablePoint(*point, self._closed(point.x, "x"), self._closed(point.x, "value"))
            for point in self.intervals.points
        )

    @property
    def signs(self) -> tuple[int | None, ...]:
        places = [point.x for point in self.intervals.points]
        return tuple(band.sign for band in bands_of(self.intervals.course, places))

    @property
    def notices(self) -> tuple[Notice, ...]:
        cut_short = f"The search for exact forms {self.interruption}, so some may be missing."
        own = [Notice(About.ACCURACY, cut_short)] if self.interruption else []
        return *self.intervals.notices, *own

    @property
    def latex(self) -> str:
        return as_latex(self.layout(), notes=True)

    @cached_property
    def places(self) -> list[float]:
        """The places of its columns."""
        return shown_places(self.intervals, self.window)

    def layout(self, name: str = "h") -> TableLayout:
        """Its layout, with this letter for the function."""
        found = self.intervals
        columns = self._writer.columns(self.places)
        bands = with_levels(bands_of(found.course, self.places), columns)
        letter = found.problem.formula.variable if found.problem else found.variable
        variable = Typeset(found.variable, symbol_latex(letter))
        form = self.forms.derivative if self.forms else None
        notes = (*self._on_extent(), *self._on_values_at_bars(columns, name), *self._on_letters())
        return TableLayout(
            variable, name, tuple(columns), tuple(bands), form and form.typeset, notes
        )

    @cached_property
    def wording(self) -> Wording:
        """The wording of the intervals, with the derived forms in place of numbers."""
        forms = self.forms.of_points if self.forms else {}
        derived = {key: form.typeset.text for key, form in forms.items() if not form.closed.digits}
        for x in self.forms.rounded if self.forms else ():
            derived[x, "x"] = self._writer.place(x).text
            if value := self._writer.height(x, "value"):
                derived[x, "value"] = value.text
        multiple = self.forms.repeat.multiple if self.forms and self.forms.repeat else ""
        return replace(self.intervals.wording, exact=derived, multiple=multiple, cuts_at_holes=True)

    @property
    def sentences(self) -> list[str]:
        """What a textbook concludes from the table."""
        return [*self.wording.stretches(), *self.wording.on_turns(), *self.on_absolute_extremes]

    @property
    def on_absolute_extremes(self) -> list[str]:
        return absolute_extremes(self.wording) if self.intervals.problem else []

    @property
    def evidence(self) -> str:
        proved = "Proved: each sign is right, and there are no other turns."
        return proved if self.proved else self.wording.on_search()

    @property
    def paragraphs(self) -> list[str]:
        """All of it as text, but for the notices."""
        layout = self.layout()
        slope = layout.derivative
        heading = [f"h′({layout.variable.text}) = {slope.text}"] if slope else []
        conclusions = [*layout.notes, *self.sentences, self.evidence]
        return [*heading, as_text(layout), "\n".join(conclusions)]

    def __repr__(self) -> str:
        return "\n".join(["\n\n".join(self.paragraphs), *self.notices])

    @property
    def _writer(self) -> ColumnWriter:
        return ColumnWriter(self.intervals, self.forms)

    def _closed(self, x: float, quantity: Quantity) -> ClosedForm | None:
        form = self.forms.of_points.get((x, quantity)) if self.forms else None
        return form.closed if form else None

    def _on_extent(self) -> list[Typeset]:
        """What the table leaves out."""
        cycle, count = self.intervals.cycle, len(self.places)
        notes = []
        if cycle:
            repeat = self.forms.repeat if self.forms else None
            period = repeat.period if repeat else typeset_name(place_text(cycle.period))
            notes.append(words("The derivative has the period ${p}$.", p=period))
        if count < len(repeating_places(self.intervals)):
            which = "nearest to the window" if self._skips_no_place() else "that lie outermost"
            notes.append(words(f"The table shows only the {count} points {which}."))
        elif cycle:
            is_just_one = (self.places[0], self.places[-1]) == (cycle.start, cycle.stop)
            notes.append(words(f"The table shows one period{'' if is_just_one else ' and more'}."))
        return notes

    def _skips_no_place(self) -> bool:
        """Whether it shows every place between its first and its last."""
        first, last = self.places[0], self.places[-1]
        return self.places == [x for x in places_of(self.intervals.course) if first <= x <= last]

    def _on_values_at_bars(self, columns: list[TableColumn], name: str) -> list[Typeset]:
        """The sentences on values at double bars. A double bar has only limits beside it."""
        values = [(c.place, self._writer.height(c.x, "value")) for c in columns if c.has_bar]
        equations = [
            words(f"${name}({{x}}) {'' if y.text[0] == '≈' else '= '}{{y}}$", x=x, y=y)
            for x, y in values
            if y
        ]
        return [words("Here {each}.", each=joined_words(equations))] if equations else []

    def _on_letters(self) -> list[Typeset]:
        """The signs hold for these values, though the forms are in letters."""
        problem = self.intervals.problem
        if not (problem and problem.params):
            return []
        return [words("The table is for {values}.", values=values_of(problem))]


def table_of(intervals: MonotoneIntervals, window: Interval | None = None) -> VariationTable:
    """The table at once, with no derivative yet.

    `monocore.exact.table.forms` finds what it lacks.
    """
    return VariationTable(intervals, window=window)


def with_exact_forms(
    table: VariationTable, seconds: float = TABLE_SECONDS, *, prove: bool = False
) -> VariationTable:
    """The table with the forms that a new process finds in this time, and then perhaps a proof."""
    table = table.with_forms(Forms())
    if table.intervals.problem is None:
        return table
    module, options = ("work", [_FOR_THE_PROOF * seconds]) if prove else ("forms", [])
    with turn_for(seconds):
        findings, stop = findings_of(f"monocore.exact.table.{module}", (table, *options), seconds)
    for found in findings:
        table = table.with_forms(found) if isinstance(found, Forms) else table.with_proof(found)
    return replace(table, interruption=why_stopped(stop, seconds)) if stop else table


def variation_table(
    f: FunctionLike,
    domain: Domain | None = None,
    params: Params = None,
    *,
    seconds: float = TABLE_SECONDS,
) -> VariationTable:
    """Show the work: the derivative, the critical points and the table of variations.

    Parameters
    ----------
    f : str, SymPy expression or callable
    domain, params : optional
        As in `monotone_intervals`.
    seconds : float, optional
        When the search for exact forms and a proof is stopped. The table comes with what it has.

    Returns
    -------
    VariationTable

    Notes
    -----
    Its points and signs are those of `monotone_intervals`. SymPy factors the derivative and solves
    for the points, and each form is checked against the numbers. A form that only matches their
    digits is marked with ≈.

    Examples
    --------
    >>> table = monocore.variation_table("x^4 - 4x^3", seconds=60)
    >>> print(*table.paragraphs[:2], sep="\\n")
    h′(x) = 4x²(x − 3)
    x    −∞     0      3      ∞
    h′       −  0  −   0   +
    h    ∞   ↘  0  ↘  −27  ↗  ∞
    """
    check_seconds(seconds)
    return with_exact_forms(table_of(monotone_intervals(f, domain, params)), seconds, prove=True)
