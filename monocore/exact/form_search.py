"""The symbolic work for closed forms, in a process of its own. Each finding is checked."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import sympy as sp
from sympy.printing.latex import LatexPrinter

from monocore.analysis.functions import analyze_problem
from monocore.analysis.result import Analysis
from monocore.core.arrays import GOLDEN
from monocore.core.fit import TIGHT
from monocore.exact.derive import Derivation, valid_range
from monocore.exact.monotone_pieces import Comparisons, SympyWriter, T, monotone_pieces
from monocore.exact.process import Finding, report
from monocore.exact.recognise import recognise
from monocore.formula.latex import symbol_latex
from monocore.formula.problem import Problem
from monocore.formula.reading.names import display_name
from monocore.formula.tree import number


class _FormPrinter(LatexPrinter):  # type: ignore[misc]
    def _print_Relational(self, relation: Any) -> Any:
        """t ≤ α, where SymPy would write α ≥ t."""
        return super()._print_Relational(relation.reversed if relation.rhs == T else relation)


class _FormSearch:
    def __init__(self, problem: Problem, decreasing: bool) -> None:
        self.problem, self.decreasing = problem, decreasing
        self.sign = -1 if decreasing else 1
        self.rough = analyze_problem(problem, decreasing=decreasing)
        self.result = analyze_problem(problem, TIGHT, decreasing=decreasing)
        self.symbols = {T: problem.formula.variable}

    def recognised(self) -> Iterator[Finding]:
        for name in "IL" if self.rough.converged else "":
            value, rough = self.result.indices[name].value, self.rough.indices[name].value
            if value == 0:
                yield self._finding(name, sp.S.Zero, digits=12)
                continue
            # The finer run is at least ten times closer than the two are to each other.
            doubt = max(abs(value - rough) / value / 10, 1e-12)
            for digits in range(math.floor(-math.log10(doubt)), 9, -1):
                if (guess := recognise(value, digits)) is not None:
                    yield self._finding(name, guess, digits=digits)
                    break

    def derived(self) -> Iterator[Finding]:
        derivation = self._derivation(None)
        for name, derive in (("L", derivation.second_index), ("I", derivation.first_index)):
            with suppress(Exception):
                form = derive()
                if _agrees(form, self.result, name):
                    yield self._finding(name, form)
        form = derivation.rearrangement()
        if _is_rearrangement(self.sign * form, self.result):
            yield self._finding("rearrangement", self.sign * form)

    def general(self, name: str) -> Iterator[Finding]:
        symbol = sp.Dummy(name, real=True)
        self.symbols[symbol] = name
        derivation = self._derivation((name, symbol))
        forms = {"I": derivation.first_index(), "L": derivation.second_index()}
        rearrangement = self.sign * derivation.rearrangement()
        low, high = valid_range(derivation.comparisons, symbol)
        value = float(self.problem.numbers[name])
        # The formulas are checked here, and toward both ends of the range claimed for them.
        for end in (value, max(float(low), value - 1), min(float(high), value + 1)):
            trial = value + 0.9 * (end - value)
            variant = self.problem.with_value(name, number(trial))
            result = analyze_problem(variant, decreasing=self.decreasing)
            agree = [_agrees(form.subs(symbol, trial), result, key) for key, form in forms.items()]
            if not (all(agree) and _is_rearrangement(rearrangement.subs(symbol, trial), result)):
                return
        parts = [part for part in (low, symbol, high) if not part.is_infinite]
        condition = " < ".join(map(self._text, parts)) if len(parts) > 1 else ""
        for key, form in (forms | {"rearrangement": rearrangement}).items():
            yield self._finding(key, form, parameter=name, condition=condition)

    def _derivation(self, free: tuple[str, Any] | None) -> Derivation:
        plain = SympyWriter({}, Comparisons({}))
        params = {name: plain.write(value) for name, value in self.problem.params.items()}
        comparisons = Comparisons({free[1]: params[free[0]]} if free else {})
        params |= dict([free] if free else [])
        start, stop = (SympyWriter(params, comparisons).write(end) for end in self.problem.ends)
        comparisons.compare(start, stop)
        pieces = monotone_pieces(self.problem.expanded, start, stop, params, comparisons)
        oriented = [type(s)(s.start, s.stop, self.sign * s.expression) for s in pieces]
        return Derivation(oriented, comparisons)

    def _finding(self, name: str, form: Any, **details: Any) -> Finding:
        form = sp.piecewise_fold(form)
        return {"name": name, "text": self._text(form), "latex": self._latex(form), **details}

    def _text(self, form: Any) -> str:
        shown = {symbol: sp.Symbol(display_name(name)) for symbol, name in self.symbols.items()}
        return str(form.xreplace(shown))

    def _latex(self, form: Any) -> str:
        names = {symbol: symbol_latex(name) for symbol, name in self.symbols.items()}
        settings = {"symbol_names": names, "ln_notation": True, "inv_trig_style": "full"}
        return str(_FormPrinter(settings).doprint(form))


def _agrees(form: Any, result: Analysis, name: str) -> bool:
    value, error = result.indices[name]
    tolerance = 1e-6 if result.unbounded else 1e-9
    return abs(complex(sp.N(form, 30)) - value) <= min(error, tolerance * value) + 1e-14 * value


def _is_rearrangement(form: Any, result: Analysis) -> bool:
    a, b = result.domain
    t = a + (b - a) * (np.arange(23) + GOLDEN) / 23
    values = np.array([complex(form.subs(T, point)) for point in t])
    expected = result.rearrangement(t)
    return bool(
        np.abs(values - expected).max() <= 1e-5 * np.ptp(expected) + 1e-12 * abs(expected).max()
    )


def _findings(problem: Problem, decreasing: bool, parameter: str | None) -> Iterator[Finding]:
    search = _FormSearch(problem, decreasing)
    for step in (
        search.recognised(),
        search.derived(),
        search.general(parameter) if parameter else (),
    ):
        try:
            yield from step
        except MemoryError:
            raise
        except Exception:  # SymPy gives up in many ways, and all of them mean "none found"
            continue


if __name__ == "__main__":
    report(_findings)
