"""The fields for a formula, its interval and its parameters."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import streamlit as st

from monocore.analysis.sweep import default_range, stops_between
from monocore.errors import MonocoreError
from monocore.formula.expansion.expand import count_parameters
from monocore.formula.latex import symbol_latex, to_latex
from monocore.formula.problem import Problem, evaluate, read_ends, read_problem, read_value
from monocore.formula.reading.names import display_name, parameter_name
from monocore.formula.reading.parser import Formula, parse
from monocore.teaching.examples import Example, ExamplePair
from monocore.ui.link import Link
from monocore.ui.messages import refusals
from monocore.ui.slider import Slider

PARAMETER_SETTINGS = ("p.", "min.", "max.")
Presets = Mapping[str, tuple[str, str, str]]

_SYNTAX = """
| To get | Type |
| --- | --- |
| products and powers | `2t(1 - t)`, `t^2`, `e^-t`, `sin^2(3t)` |
| roots, absolute value | `sqrt(t)`, `t^(1/3)`, `abs(t - 1/2)` |
| branches | `{t < 1/2: t, 1 - t}`, `{0.2 < t < 0.6: 1, 0}` |
| a slider | any other letter: `a`, `M`, `alpha`, `k_1` |
| sums and products | `sum(sin(kt)/k, k, 1, n)`, `prod(t - k, k, 0, 3)` |
| derivatives, integrals | `d/dt (t^3 - t)`, `integrate(cos(s^2), s, 0, t)` |
| definitions | `g(u) = u(1 - u); h(t) = g(t/2)` |
| distributions | `dnorm(t, 0, 1)`, `pgamma(t, 2)`, `qt(t, 5)`, `Phi(t)` |

The variable is `t` or `x`. The interval's ends may be `2pi`, or a letter.

Functions: sin, cos, tan, their inverse and hyperbolic forms, exp, ln, log10, floor, ceil, round,
mod, sign, min, max, Heaviside, erf, gamma, beta, choose, besselj, LambertW, Si, logistic.

You can paste from LaTeX, Wikipedia, Desmos, Mathematica, R, MATLAB, Python or a spreadsheet.
"""


@dataclass(frozen=True)
class Entry:
    """A function as it was typed."""

    text: str
    ends: tuple[str, str]
    params: Mapping[str, str]

    @property
    def problem(self) -> Problem:
        return read_problem(*self.arguments)

    @property
    def arguments(self) -> tuple[str, tuple[str, str], dict[str, str]]:
        """For the public functions."""
        return self.text, self.ends, dict(self.params)


def given_names(link: Link) -> frozenset[str]:
    """The parameters that the viewer or the link has set, and those that the interval names."""
    names = {parameter_name(key[2:]) for key in link.values if key.startswith("p.")}
    with suppress(MonocoreError):  # the interval's fields say what is wrong with them
        ends = read_ends([link.values.get(end, "0") for end in ("from", "to")])
        names |= {name for end in ends for name in end.parameters()}
    return frozenset(names)


def formula_field(link: Link, name: str, label: str, default: str) -> tuple[str, Formula | None]:
    formula = None
    with st.container(key=f"formula-{name}", gap="xsmall"):
        text = link.text(name, label, default, placeholder="such as t + sin(5t)")
        with refusals():
            formula = parse(text, given_names(link))
    return text, formula


def interval_fields(
    link: Link, default: tuple[str, str] = ("0", "1"), **look: Any
) -> tuple[str, str]:
    with st.container(horizontal=True, wrap=False):
        start = link.text("from", "From", default[0], **look)
        return start, link.text("to", "To", default[1], **look)


def typeset(formula: Formula, name: str = "h") -> None:
    """The formula as it was understood. Only our own printer's output reaches LaTeX."""
    st.latex(
        f"{name}({symbol_latex(formula.variable)}) = {to_latex(formula.tree, formula.variable)}"
    )


def parameter_sliders(
    link: Link, names: Sequence[str], presets: Presets, formulas: Iterable[Formula | None]
) -> dict[str, Slider]:
    link.rename(_standard_setting)
    counts = {name for formula in formulas if formula for name in count_parameters(formula.tree)}
    return {
        name: _parameter_slider(link, name, presets.get(name), whole=name in counts)
        for name in names
    }


def _parameter_slider(
    link: Link, name: str, preset: tuple[str, str, str] | None, *, whole: bool
) -> Slider:
    start = preset[0] if preset else "5" if whole else "1"
    text, value, fault = link.get(f"p.{name}", start), 1.0, ""
    try:
        value = evaluate(read_value(text, display_name(name)))
    except MonocoreError as refusal:
        fault = str(refusal)
    usual = (preset[1], preset[2]) if preset else default_range(value, whole=whole)
    settings = f"min.{name}", f"max.{name}"
    low, high = map(link.get, settings, usual)
    try:
        stops = stops_between(low, high, whole=whole)
        if not fault:  # a value beyond the range widens it
            low = text if value < stops[0].value - 1e-12 * abs(value) else low
            high = text if value > stops[-1].value + 1e-12 * abs(value) else high
            stops = stops_between(low, high, whole=whole)
    except MonocoreError as refusal:
        stops, fault = stops_between("-5", "5"), fault or str(refusal)
    link.keep(dict(zip(settings, (low, high), strict=True)))  # a range stays as the value moves
    return Slider(f"p.{name}", display_name(name), text, value, stops, settings, (low, high), fault)


def _standard_setting(setting: str) -> str:
    prefix, dot, name = setting.partition(".")
    return prefix + dot + parameter_name(name) if prefix + dot in PARAMETER_SETTINGS else setting


def preset_settings(preset: Example | ExamplePair) -> dict[str, str]:
    if isinstance(preset, ExamplePair):
        settings = {"h": preset.h, "g": preset.g, "from": "0", "to": "1"}
    else:
        settings = {"f": preset.formula, "from": preset.domain[0], "to": preset.domain[1]}
    for name, texts in preset.params.items():
        settings |= {
            prefix + name: text for prefix, text in zip(PARAMETER_SETTINGS, texts, strict=True)
        }
    return settings


def syntax_help() -> None:
    with st.popover("Syntax"):
        st.markdown(_SYNTAX)
