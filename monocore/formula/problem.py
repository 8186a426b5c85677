"""A formula together with its interval and the values of its parameters."""

import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

import numpy as np

from monocore.core.arrays import Array, Interval
from monocore.core.fit import PLOTTING, Accuracy, fit
from monocore.core.naming import place_text
from monocore.core.sampled_function import SampledFunction
from monocore.errors import About, MonocoreError, Notice, Remedy
from monocore.formula.claims import Claims, stated_range
from monocore.formula.evaluation.breakpoints import Breakpoints, find_breakpoints
from monocore.formula.evaluation.certain_steps import constant_fault
from monocore.formula.evaluation.constants import Constants
from monocore.formula.evaluation.sampler import PLAIN_COST, sampled_tree
from monocore.formula.expansion.expand import expand
from monocore.formula.expansion.integrals import integrals_in, tabulate
from monocore.formula.given_numbers import as_meant, exact_meaning
from monocore.formula.reading import names
from monocore.formula.reading.parser import Formula, parse
from monocore.formula.tree import (
    ENDLESS,
    INFINITY,
    ONE,
    VARIABLE,
    ZERO,
    Node,
    apply,
    parameter,
    spare_letter,
    substitute,
)

if TYPE_CHECKING:
    from sympy import Basic

Value = float | str
Domain = tuple[Value | Node, Value | Node]
Params = Mapping[str, Value] | None
FunctionLike: TypeAlias = "str | float | Formula | Callable[..., Any] | Basic"
_INFINITE_END = re.compile(
    r"(?:(?P<minus>[-−–])|\+)?\s*(?:inf|infinity|\\?infty|oo|∞)", re.IGNORECASE
)
_LONG_SUM = 5  # a formula that grows so many times when it is written out gets as much more work


class EndlessIntervalError(MonocoreError):
    def __init__(self) -> None:
        super().__init__(
            "The interval must be finite",
            Remedy(
                "Choose ends such as 0 and 10.", "For where it rises and falls, use {intervals}."
            ),
        )


@dataclass(frozen=True)
class Problem:
    formula: Formula
    ends: tuple[Node, Node]
    params: Mapping[str, Node]
    replaces_infinite_range: bool = False  # its ends are 0 and 1 for lack of finite ones
    whole_ends: tuple[Node, Node] | None = None  # of the interval on which its own is a window

    def __hash__(self) -> int:
        return hash((self.formula, self.ends, frozenset(self.params.items())))

    def with_value(self, name: str, value: Node) -> "Problem":
        return replace(self, params={**self.params, name: value})

    def on_window(self, window: Domain) -> "Problem":
        """The same on a finite part of its interval, which it remembers."""
        try:
            part = replace(self, ends=read_ends(window), whole_ends=self.ends)
            if not set(parameters_of(self.formula, part.ends)) <= set(self.params):
                raise MonocoreError("A letter has no value", "Write a number in its place.")
            a, b = part.domain
        except MonocoreError as refusal:
            raise refusal.inside("In the window") from None
        if a < self.extent[0] or self.extent[1] < b:
            raise MonocoreError("The window reaches beyond the interval", "Move its ends inward.")
        return part

    @property
    def whole(self) -> "Problem":
        """The problem on which this one is a window, or else itself."""
        return replace(self, ends=self.whole_ends, whole_ends=None) if self.whole_ends else self

    def plus(self, other: "Problem") -> "Problem":
        """The sum of two functions, on this one's interval."""
        tree = apply("+", self.function, other.function)
        text = f"({self.formula.text}) + ({other.formula.text})"
        return Problem(
            Formula(tree, self.formula.variable, text=text),
            self.ends,
            {**other.params, **self.params},
        )

    @cached_property
    def numbers(self) -> dict[str, np.float64]:
        return {name: np.float64(evaluate(value)) for name, value in self.params.items()}

    @cached_property
    def constants(self) -> Constants:
        return Constants(self.params)

    @cached_property
    def domain(self) -> Interval:
        a, b = self.extent
        if not math.isfinite(b - a):
            raise EndlessIntervalError
        return a, b

    @cached_property
    def extent(self) -> Interval:
        """The domain, of a problem whose ends may be infinite."""
        a, b = (
            ENDLESS.get(end) or self.constants.value(_written_out(end, self.constants))
            for end in self.ends
        )
        if math.isnan(a) or math.isnan(b):
            raise MonocoreError("An end of the interval is not a real number", "Check both ends.")
        if a == b:
            both = f"both ends are {a:.10g}".replace("inf", "∞")
            raise MonocoreError("The interval is empty", "Move one of them.", detail=both)
        if a > b:
            first, last = (place_text(end, a - b) for end in (a, b))
            raise MonocoreError(
                "The interval's ends are in the wrong order",
                "Swap them.",
                detail=f"{first} is above {last}",
            )
        if math.isinf(b - a):
            is_within_floats = min(abs(a), abs(b)) < 1e90 or a == -b
        else:
            is_within_floats = max(1e-9 * max(-a, b), 1e-100) <= b - a <= 1e100
        if not is_within_floats:
            raise MonocoreError(
                "The interval is too short or too long for floating point",
                "Shift or rescale the variable.",
            )
        return a, b

    @cached_property
    def function(self) -> Node:
        """The function that is asked about: the formula's tree, or the integral of a given slope.

        That is 0 at the interval's first finite end, or at 0 if it has none.
        """
        tree = self.formula.tree
        if not self.formula.gives_slope:
            return tree
        origin = next((end for end in self.ends if end not in ENDLESS), ZERO)
        letter = spare_letter({self.formula.variable, *tree.parameters(), *self.params})
        integrand = substitute(tree, {VARIABLE: parameter(letter)})
        return Node("integral", (integrand, origin, VARIABLE), letter)

    @cached_property
    def given_slope(self) -> Node | None:
        """The derivative, if that is what the formula gives, in the same form as `exact`."""
        if not self.formula.gives_slope:
            return None
        return self.constants.decided(expand(self.formula.tree, self.constants))

    @cached_property
    def expanded(self) -> Node:
        """The function with its sums, derivatives and distributions written out."""
        return expand(self.function, self.constants)

    @cached_property
    def exact(self) -> Node:
        """The one tree that all numbers and proofs are about. Its constant steps are decided."""
        return self.constants.decided(self.expanded)

    def filled(self, node: Node) -> Node:
        """A part of it, or an end, with exact values in place of the parameters."""
        values = {parameter(name): self.constants.decided(x) for name, x in self.params.items()}
        return substitute(self.constants.decided(expand(node, self.constants)), values)

    @cached_property
    def tree(self) -> Node:
        """The tree that is computed."""
        try:
            return tabulate(self.exact, self.params, self.domain)
        except MonocoreError:
            if self.formula.gives_slope:  # no integral was typed, so the derivative is to blame
                slope = replace(self, formula=replace(self.formula, gives_slope=False))
                with np.errstate(all="ignore"):
                    fit(replace(slope.sampled(PLOTTING), subject="The derivative"), PLOTTING)
            raise

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """The choices made in reading it, and where what was stated beside it does not hold."""
        claims = Claims(self.formula, self.params, self.numbers, self.domain)
        if self.replaces_infinite_range:
            return *self.formula.notices, *claims.notices_on_unit_interval()
        return *self.formula.notices, *claims.notices()

    def check_constants(self) -> None:
        if fault := constant_fault(self.given_slope or self.exact, self.params):
            remedy = "Give a parameter another value." if self.params else "Check it."
            raise MonocoreError(f"The formula {fault} everywhere", remedy)

    def sampled(
        self, accuracy: Accuracy, breakpoints: Breakpoints | None = None
    ) -> SampledFunction:
        self.check_constants()
        is_long = self.tree.size > _LONG_SUM * self.formula.tree.size
        return sampled_tree(
            self.tree,
            self.params,
            self.numbers,
            self.domain,
            accuracy,
            breakpoints,
            variable=names.display_name(self.formula.variable),
            plain_cost=PLAIN_COST * (_LONG_SUM if is_long else 1),
        )


def search_breakpoints(
    problems: Sequence[Problem], accuracy: Accuracy, effort: float = 1.0
) -> list[Breakpoints]:
    """The breakpoints of problems that differ only in their parameters' values."""
    domains, params = stacked(problems)
    with np.errstate(all="ignore"):
        return find_breakpoints(
            problems[0].tree, domains, params, accuracy.first_cells // 2, effort
        )


def stacked(problems: Sequence[Problem]) -> tuple[Array, dict[str, Array]]:
    """Their domains as rows, and each parameter as a column, or as one number if all agree."""
    columns = {name: [p.numbers[name] for p in problems] for name in problems[0].params}
    params = {name: np.array(c if len(set(c)) > 1 else c[0]) for name, c in columns.items()}
    return np.array([problem.domain for problem in problems]), params


def read_problem(
    f: FunctionLike, domain: Domain | None, params: Params, *, endless: bool = False
) -> Problem:
    """The problem that a public call is given. With no `domain`, it is on the stated range.

    Its ends may be infinite only if it is `endless`. Otherwise [0, 1] stands in for such a range.
    """
    given = named_params(params)
    formula = read_formula(f, frozenset(given))
    replaces_infinite_range = False
    if domain is not None:
        ends = read_ends(domain, endless=endless)
    elif endless or all(stated_range(formula)):
        ends = whole_range(formula)
    else:
        ends, replaces_infinite_range = (ZERO, ONE), any(stated_range(formula))
    needed = parameters_of(formula, ends)
    if missing := [names.display_name(name) for name in needed if name not in given]:
        raise MonocoreError(
            f"{', '.join(missing)} {'has' if len(missing) == 1 else 'have'} no value",
            Remedy("Write a number for each such letter.", "Or give its value, as in {params}."),
        )
    if unused := [name for name in given if name not in needed]:
        words = f"The formula has no parameter {', '.join(unused)}, so that value was not used."
        notice = Notice(About.UNUSED, words)
        formula = replace(formula, notices=(*formula.notices, notice))
    values = {name: read_value(as_meant(given[name]), names.display_name(name)) for name in needed}
    return Problem(formula, ends, values, replaces_infinite_range)


def given_params(params: Params) -> dict[str, Value]:
    """A caller's `params` as a new dictionary. Anything but a mapping or None is refused."""
    if params is not None and not isinstance(params, Mapping):
        raise MonocoreError(
            f"params must map names to values, but got {type(params).__name__}",
            'Give a dictionary, as in params={"a": 1}.',
        )
    return dict(params or {})


def named_params(params: Params) -> dict[str, Value]:
    """A caller's `params`, under the names that a formula knows them by."""
    return {names.parameter_name(str(name)): value for name, value in given_params(params).items()}


def shared_range(functions: Iterable[object], params: Params) -> tuple[Node, Node] | None:
    """The finite range that is stated for functions which go together, if there is just one."""
    given = frozenset(named_params(params))
    stated = {stated_range(parse(f, given)) for f in functions if isinstance(f, str)}
    finite = [(low, high) for low, high in stated if low and high]
    return finite[0] if len(finite) == 1 else None


def whole_range(formula: Formula) -> tuple[Node, Node]:
    low, high = stated_range(formula)
    return low or -INFINITY, high or INFINITY


def parameters_of(formula: Formula, ends: tuple[Node, Node]) -> tuple[str, ...]:
    in_ends = ends[0].parameters() + ends[1].parameters()
    if formula.variable in in_ends:
        raise MonocoreError(
            f"The interval cannot depend on the variable {formula.variable}", "Use another letter."
        )
    return tuple(dict.fromkeys(formula.tree.parameters() + in_ends))


def read_formula(f: FunctionLike, given: frozenset[str] = frozenset()) -> Formula:
    if isinstance(f, Formula):
        return f
    if isinstance(f, str):
        return parse(f, given)
    if is_sympy(f):
        from monocore.formula.reading.from_sympy import from_sympy

        return from_sympy(f)
    if isinstance(f, numbers.Real) and math.isfinite(f):
        return Formula(exact_meaning(f))
    if callable(f):
        raise MonocoreError(
            "This needs the function's formula, and a Python callable does not show one",
            'Give it as text, such as "sin(t)", or as a SymPy expression.',
        )
    raise MonocoreError(
        f"Expected formula text, a SymPy expression or a callable, but got {type(f).__name__}",
        "For a list of values, use analyze_data.",
    )


def read_ends(domain: Iterable[Value | Node] | None, *, endless: bool = False) -> tuple[Node, Node]:
    try:
        start, stop = [] if isinstance(domain, str | None) else list(domain)
    except (TypeError, ValueError):
        raise MonocoreError("The domain must be a pair of ends, such as (0, 1).") from None
    try:
        ends = (as_meant(start), as_meant(stop))
        first, last = ((endless and _infinite_end(end)) or _constant(end) for end in ends)
        return first, last
    except names.NotFiniteError:
        raise EndlessIntervalError from None
    except MonocoreError as error:
        raise error.inside("In the interval") from None


def _infinite_end(end: object) -> Node | None:
    if found := _INFINITE_END.fullmatch(str(end).strip()):
        return -INFINITY if found["minus"] else INFINITY
    return None


def read_value(value: Value | Node, what: str) -> Node:
    """A finite constant such as 0.2 or "3pi/2". `what` names it in a refusal."""
    try:
        node = _constant(value)
    except MonocoreError as error:
        raise error.inside(f"In the value of {what}") from None
    if node.parameters() or not math.isfinite(evaluate(node)):
        raise MonocoreError(
            f"The value of {what} must be a finite real number, such as 2 or 3pi/2."
        )
    constants = Constants({})
    written = _written_out(node, constants)
    if constants.ties:  # a proof could not check them, since they are no part of its tree
        raise MonocoreError(f"The value of {what} cannot be told exactly", "Simplify it.")
    return written


def evaluate(node: Node, params: Mapping[str, Node] | None = None) -> float:
    constants = Constants(params or {})
    return constants.value(_written_out(node, constants))


def _written_out(constant: Node, constants: Constants) -> Node:
    tree = expand(constant, constants)
    if tree is not constant and integrals_in(tree):
        raise MonocoreError("An integral can stand only in the formula", "Put its value here.")
    return tree


def is_sympy(value: object) -> bool:
    """Whether it is SymPy's, told without importing SymPy, which is slow."""
    return any(kind.__module__ == "sympy.core.basic" for kind in type(value).__mro__)


def is_python_function(f: object) -> TypeGuard[Callable[..., Any]]:
    return callable(f) and not is_sympy(f)


def _constant(value: Any) -> Node:
    if isinstance(value, Node):
        return value
    if isinstance(value, str):
        return parse(value, constant=True).tree
    if is_sympy(value):
        from monocore.formula.reading.from_sympy import from_sympy

        return from_sympy(value, constant=True).tree
    return exact_meaning(value)
