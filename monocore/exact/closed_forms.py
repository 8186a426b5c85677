"""`closed_forms`, and what it returns."""

from dataclasses import dataclass
from typing import Any

from monocore.analysis.functions import Domain, Params, analyze_problem, warn_of_unused_params
from monocore.errors import MonocoreError
from monocore.exact.process import findings_of
from monocore.formula.problem import Problem, read_problem
from monocore.formula.reading.names import parameter_name

TIME_LIMIT = 12.0


@dataclass(frozen=True)
class ClosedForm:
    """`digits` is None for a derived form. A recognised one only matches that many digits."""

    name: str
    text: str
    latex: str
    digits: int | None = None
    parameter: str | None = None
    condition: str = ""

    @property
    def status(self) -> str:
        if self.digits is not None:
            return f"matches to {self.digits} digits"
        return f"exact for {self.condition}" if self.condition else "exact"

    def __str__(self) -> str:
        return (
            f"{'I_h' if self.name == 'rearrangement' else self.name} = {self.text}  ({self.status})"
        )


@dataclass(frozen=True)
class ClosedForms:
    """Each is None if none was found. `general` holds the forms with one parameter left free."""

    I: ClosedForm | None
    L: ClosedForm | None
    rearrangement: ClosedForm | None
    general: tuple[ClosedForm, ...]
    interruption: str = ""  # why the search ended early, if it did: there may be more to find

    @property
    def found(self) -> list[ClosedForm]:
        return [form for form in (self.I, self.L, self.rearrangement, *self.general) if form]

    def __str__(self) -> str:
        forms = ("I", self.I), ("L", self.L)
        state = (
            f"not known, as the search {self.interruption}"
            if self.interruption
            else "no closed form found"
        )
        missing = [f"{name}: {state}" for name, form in forms if not form]
        return "\n".join([*map(str, self.found), *missing])


def closed_forms(
    f: Any,
    domain: Domain = (0, 1),
    params: Params = None,
    *,
    parameter: str | None = None,
    decreasing: bool = False,
    seconds: float = TIME_LIMIT,
) -> ClosedForms:
    """Exact I, L and rearrangement of a formula, each checked against the numerical result.

    For a piecewise-linear function, also the formulas in `parameter` (the first, by default).
    """
    problem = read_problem(f, domain, params)
    name = parameter_name(parameter) if parameter else next(iter(problem.params), None)
    if name is not None and name not in problem.params:
        raise MonocoreError(f"The formula has no parameter {parameter}.")
    warn_of_unused_params(problem)
    return find_closed_forms(problem, name, decreasing, seconds)


def find_closed_forms(
    problem: Problem, name: str | None, decreasing: bool, seconds: float = TIME_LIMIT
) -> ClosedForms:
    analyze_problem(problem)  # refusals are raised here, where the caller sees them
    found, interruption = findings_of(
        "monocore.exact.form_search", (problem, decreasing, name), seconds
    )
    findings = [ClosedForm(**finding) for finding in found]
    plain = {form.name: form for form in findings if not form.parameter}  # derived ones come last
    general = tuple(form for form in findings if form.parameter)
    return ClosedForms(
        plain.get("I"), plain.get("L"), plain.get("rearrangement"), general, interruption
    )
