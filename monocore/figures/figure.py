"""`figure`: from any kind of input to a figure."""

import inspect
from typing import Any

from monocore.analysis.functions import Domain, Params, analyze, analyze_problem
from monocore.analysis.result import Analysis
from monocore.applications.orders import Ordering
from monocore.applications.premiums import Premium
from monocore.data.curve import Curve
from monocore.errors import MonocoreError
from monocore.figures.export import Figure
from monocore.figures.formats.script import Call
from monocore.figures.kinds import KINDS, WITHOUT_FUNCTION
from monocore.figures.plotted_function import (
    PlottedFunction,
    plotted_curve,
    plotted_formula,
    plotted_ordering,
    plotted_premium,
)
from monocore.formula.latex import symbol_latex
from monocore.formula.problem import is_sympy, read_problem

_FUNCTION_OPTIONS = ("decreasing", "interpolation", "name")


def figure(
    f: Any = None,
    domain: Domain = (0, 1),
    params: Params = None,
    *,
    kind: str = "rearrangement",
    **options: Any,
) -> Figure:
    """A figure of f, to `save` or to show in a notebook.

    f is anything that `analyze` takes, or a result of `analyze`, `analyze_data`, `read_data`,
    `stochastic_order` or `weighted_premium`. The main kinds are "rearrangement", "convex", "curve"
    and "combined"; docs/figures.md lists all of them, with their options.
    """
    builder = {**KINDS, **WITHOUT_FUNCTION}.get(kind)
    if builder is None:
        raise MonocoreError(
            f"kind must be one of {', '.join([*KINDS, *WITHOUT_FUNCTION])}, not {kind!r}."
        )
    call = _as_call(f, domain, params, {"kind": kind, **options})
    if isinstance(f, Call):
        f = f.result
    about = {name: options.pop(name) for name in _FUNCTION_OPTIONS if name in options}
    functions = [] if kind in WITHOUT_FUNCTION else [_plotted(f, domain, params, **about)]
    if "other" in options:
        options["other"] = _plotted(options["other"], domain, params, name="g")
    try:
        inspect.signature(builder).bind(*functions, **options)
    except TypeError as error:
        raise MonocoreError(f'The options do not fit the kind "{kind}": {error}.') from None
    return Figure(builder(*functions, **options), call)


def _as_call(f: Any, domain: Domain, params: Params, options: dict[str, Any]) -> Call:
    """What a script has to say, which leaves out every default."""
    if is_sympy(f):
        f = str(f)
    keywords = {
        "domain": domain if isinstance(f, str) else None,
        "params": params or None,
        **options,
    }
    needed = {
        name: value
        for name, value in keywords.items()
        if value is not None and value is not False and (name, value) != ("interpolation", "linear")
    }
    return Call("figure", () if f is None else (f,), needed)


def _plotted(
    f: Any,
    domain: Domain,
    params: Params,
    *,
    decreasing: bool = False,
    interpolation: str = "linear",
    name: str = "h",
) -> PlottedFunction:
    name = symbol_latex(name)
    if isinstance(f, Curve):
        return plotted_curve(f, f.analyze(interpolation, decreasing=decreasing))
    if isinstance(f, Ordering):
        return plotted_ordering(f)
    if isinstance(f, Premium):
        return plotted_premium(f)
    if callable(f) and not is_sympy(f):
        f = analyze(f, domain, params, decreasing=decreasing)
    if isinstance(f, Analysis):
        return PlottedFunction(f, name=name)
    problem = read_problem(f, domain, params)
    return plotted_formula(problem, analyze_problem(problem, decreasing=decreasing), name)
