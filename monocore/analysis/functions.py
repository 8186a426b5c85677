"""`analyze` and `estimate`: any kind of function in, a result out."""

import inspect
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from monocore.analysis.comonotonicity import Comonotonicity, compare_orders
from monocore.analysis.estimator import Estimate, sample_points, step_indices
from monocore.analysis.from_fit import analyze_source
from monocore.analysis.result import Analysis
from monocore.core.fit import FULL, PLOTTING, Accuracy
from monocore.core.sampled_function import Source, callable_source
from monocore.errors import MonocoreError
from monocore.formula.problem import (
    Problem,
    Value,
    evaluate,
    is_sympy,
    read_ends,
    read_problem,
    read_value,
)
from monocore.formula.reading.parser import Formula
from monocore.formula.tree import VARIABLE

Domain = tuple[Value, Value]
Params = Mapping[str, Value] | None


def analyze(
    f: Any, domain: Domain = (0, 1), params: Params = None, *, decreasing: bool = False
) -> Analysis:
    """Measure how far f is from being non-decreasing on the domain.

    f is formula text, a SymPy expression, or a callable, which gets `params` as keywords. The
    domain's ends and the parameters' values are numbers or text such as "3pi/2", and an end may
    name a parameter. With `decreasing`, measure the distance from non-increasing instead.
    """
    source, notices = read_source(f, domain, params, FULL)
    return analyze_source(source, FULL, decreasing=decreasing, notices=notices)


def analyze_problem(
    problem: Problem, accuracy: Accuracy = FULL, *, decreasing: bool = False
) -> Analysis:
    source = problem.source(accuracy)
    return analyze_source(source, accuracy, decreasing=decreasing, notices=problem.formula.notices)


def estimate(
    f: Any,
    domain: Domain = (0, 1),
    n: int = 100_000,
    points: str = "mid",
    *,
    params: Params = None,
    seed: int = 0,
) -> Estimate:
    """The paper's estimator, from the "left", "mid", "right" or a "random" point of n equal cells.

    It can be far off on jumps, poles and narrow features; `analyze` is not.
    """
    # A rough analysis refuses what has no indices, and supplies the limits at removable holes.
    source, _ = read_source(f, domain, params, PLOTTING)
    return estimate_from(analyze_source(source, PLOTTING, decreasing=False), n, points, seed)


def estimate_from(result: Analysis, n: int, points: str, seed: int = 0) -> Estimate:
    t = sample_points(result.domain, n, points, seed)
    values = result.h(t)
    if not np.isfinite(values).all():
        place = t[np.isfinite(values).argmin()]
        raise MonocoreError(
            f"The sample point {place:g} lies on a pole. Choose other points or another n."
        )
    return Estimate(*step_indices(values, result.domain[1] - result.domain[0]), t, values)


def read_source(
    f: Any, domain: Domain, params: Params, accuracy: Accuracy
) -> tuple[Source, tuple[str, ...]]:
    if callable(f) and not is_sympy(f):
        return _callable_source(f, domain, params or {}), ()
    problem = read_problem(f, domain, params)
    return problem.source(accuracy), problem.formula.notices


def _callable_source(
    function: Callable[..., Any], domain: Domain, params: Mapping[str, Value]
) -> Source:
    interval = read_problem(Formula(VARIABLE, variable=""), domain, params)
    for_ends = {name for end in read_ends(domain) for name in end.parameters()}
    keywords = {
        name: evaluate(read_value(value, name))
        for name, value in params.items()
        if name not in for_ends or _accepts(function, name)
    }
    try:
        inspect.signature(function).bind(0.0, **keywords)
    except TypeError as error:
        raise MonocoreError(f"The callable does not fit t and the given params: {error}.") from None
    except ValueError:
        pass  # some built-in functions have no signature
    with np.errstate(all="ignore"):
        return callable_source(partial(function, **keywords), interval.domain)


def _accepts(function: Callable[..., Any], keyword: str) -> bool:
    try:
        inspect.signature(function).bind_partial(0.0, **{keyword: 0.0})
    except (TypeError, ValueError):
        return False
    return True


def comonotonic(h: Any, g: Any, domain: Domain = (0, 1), params: Params = None) -> Comonotonicity:
    """Test that no s, t have h(s) < h(t) and g(s) > g(t). Ties and flat parts are allowed.

    h and g are anything that `analyze` takes, or results of it or of `analyze_data`. The answer
    is true or false in a condition, and its `pair` is an (s, t) that shows a failure.
    """
    first, second = (f if isinstance(f, Analysis) else analyze(f, domain, params) for f in (h, g))
    return compare_orders(first, second)
