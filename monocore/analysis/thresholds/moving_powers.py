"""A parameter in the exponent of a base that can be negative, as n is in x^n.

Such a power is real for n = 1/3 and not for n = 1/2, and these two kinds lie arbitrarily close. So
whole exponents are tried one by one, and all others count only where the base is not negative.
Those of (1 + kx)^(−1/k) crowd without end, and there the base must never be negative.
"""

import math
from dataclasses import replace

from monocore.analysis.intervals.of_problem import SEARCH_WORK, course_of_problem
from monocore.core.arrays import GOLDEN, Interval
from monocore.core.budget import TooIntricateError, Work
from monocore.errors import About, MonocoreError, Notice
from monocore.formula.evaluation.breakpoints import is_affine
from monocore.formula.problem import Problem, evaluate
from monocore.formula.reading.names import display_name
from monocore.formula.reading.parser import Formula
from monocore.formula.tree import VARIABLE, Node, apply, number, parameter, replaced, substitute

_MOST_WHOLE = 40


class MovingPowers:
    def __init__(self, problem: Problem, name: str, over: Interval) -> None:
        self.name, self._params = name, problem.params
        low, high = over
        values = low, low + GOLDEN * (high - low), high  # the base may move with it too
        tried = [problem.with_value(name, number(value)) for value in values]
        self._powers = [
            node
            for node in dict.fromkeys(problem.formula.tree.walk())
            if self._is_moving(node, problem)
            and any(_can_be_negative(node.args[0], own) for own in tried)
        ]
        self._linear = [power for power in self._powers if self._is_linear(power.args[1])]

    def _is_moving(self, node: Node, problem: Problem) -> bool:
        if node.op != "^" or node.args[1].varies or not node.args[0].varies:
            return False
        is_free = set(node.parameters()) <= set(problem.params)  # no sum binds a letter of it
        return is_free and self.name in node.args[1].parameters()

    def _is_linear(self, exponent: Node) -> bool:
        return is_affine(substitute(exponent, {parameter(self.name): VARIABLE}))

    def candidates(self, low: float, high: float) -> list[float]:
        """The values at which an exponent is whole."""
        found: set[float] = set()
        for _, exponent in (power.args for power in self._linear):
            at_0, at_1 = (
                evaluate(exponent, {**self._params, self.name: number(n)}) for n in (0, 1)
            )
            if (rate := at_1 - at_0) and math.isfinite(rate):
                found |= {(whole - at_0) / rate for whole in range(-_MOST_WHOLE, _MOST_WHOLE + 1)}
        return sorted(value for value in found if low <= value <= high)

    def with_real_bases(self, problem: Problem) -> Problem:
        """The same, with no value where a base is negative, unless its whole exponent counts."""
        tree = problem.formula.tree
        for power in reversed(self._powers):
            base, exponent = power.args
            if power not in self._linear or problem.constants.whole(exponent) is None:
                tree = replaced(tree, power, apply("^", apply("sqrt", base), 2 * exponent))
        return replace(problem, formula=replace(problem.formula, tree=tree))

    @property
    def notices(self) -> list[Notice]:
        scope = "Unless that is whole, the" if self._linear == self._powers else "The"
        words = (
            f"{display_name(self.name)} is in an exponent. {scope} power counts only where its "
            "base is not negative, so odd roots as in x^(1/3) are left out."
        )
        return [Notice(About.SCOPE, words, on_subject=True)] if self._powers else []


def _can_be_negative(base: Node, problem: Problem) -> bool:
    """Whether √(−base) has values on a part of the interval."""
    root = Formula(apply("+", VARIABLE, apply("sqrt", -base)), problem.formula.variable)
    try:
        return course_of_problem(replace(problem, formula=root), Work(SEARCH_WORK / 8)).has_values
    except TooIntricateError:
        return True
    except MonocoreError:  # this value of the parameter gives no function, or no interval
        return False
