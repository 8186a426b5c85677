"""From a function to its result."""

from dataclasses import replace
from functools import partial

import numpy as np

from monocore.analysis.result import Analysis
from monocore.core.arrays import Array
from monocore.core.cells import Cells
from monocore.core.falls import find_falls
from monocore.core.fit import Accuracy, fit
from monocore.core.graph import Graph
from monocore.core.sampled_function import SampledFunction
from monocore.formula.problem import Problem

_OUT_OF_WORK = (
    "The work limit came before full accuracy, so fewer digits are certain. "
    "A shorter interval may help."
)
_NOISY = "Rounding in floating point limits the accuracy here, so fewer digits are certain."
_SLACK, _POLE_SLACK = 2.2, 100  # on the tolerance: converged means a bound of 1e-6, or 5e-5
_ZERO_ERROR = 1e-9  # in lengths; an index of 0 with a larger bound is in doubt


def analyze_sampled(
    function: SampledFunction,
    accuracy: Accuracy,
    *,
    decreasing: bool,
    notices: tuple[str, ...] = (),
    cells: Cells | None = None,
    problem: Problem | None = None,
) -> Analysis:
    oriented = replace(function, sample=partial(_negated, function)) if decreasing else function
    with np.errstate(all="ignore"):
        fitted = fit(oriented, accuracy, cells)
    tolerance = accuracy.tolerance * (_POLE_SLACK if fitted.tails else _SLACK)
    converged = fitted.I_error <= tolerance * fitted.I and fitted.L_error <= tolerance * fitted.L
    if fitted.I == 0:
        converged = function.opaque or fitted.I_error <= _ZERO_ERROR * float(
            np.ptp(function.domain)
        )
    if fitted.I == 0 and fitted.I_error > 0 and not function.opaque:
        notices += ("The function is constant as far as floating point can tell.",)
    if not converged:
        notices += (_OUT_OF_WORK if fitted.out_of_work or function.unsearched else _NOISY,)
    sign = -1.0 if decreasing else 1.0
    graph = Graph(fitted.cells.edges, fitted.cells.pieces(), function.offset, sign)
    return Analysis(
        fitted.I, fitted.L, fitted.I_error, fitted.L_error, function.domain, converged, notices,
        graph, fitted.moved == 0, partial(find_falls, oriented, fitted.cells), fitted.rearranged,
        function, fitted=True, poles=tuple(fitted.tails), problem=problem,
        variable=function.variable,
    )  # fmt: skip


def _negated(function: SampledFunction, t: Array) -> tuple[Array, Array]:
    values, noise = function.sample(t)
    return -values, noise
