"""Whatever goes in, only a result or a MonocoreError may come out."""

import math
import os

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from monocore import MonocoreError, analyze
from monocore.formula.latex import to_latex
from monocore.formula.reading.names import FUNCTION_NAMES
from monocore.formula.reading.parser import parse

EFFORT = int(os.environ.get("MONOCORE_FUZZ", "1"))
PIECES = [
    *r"t x a e pi 0 1 2.5 1e9 + - * / ^ ( ) { } [ ] | , : < >= = ! _ . ² √ ½".split(),
    *r"if else and or not mod log_ log_2 sin sin^ gamma lambda True".split(),
    *r"\frac \left \sqrt & \\ \begin{cases} \end{cases}".split(),
    " ",
]
NUMBERS = st.sampled_from("0 1 2 3 0.5 0.3 (-1) (1/3) pi 50 1e-7 1e12 1e300".split())
FORMULAS = st.recursive(
    st.just("t") | st.just("(t - 0.3)") | NUMBERS,
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/^%<"), inner)
        | st.builds("{}({})".format, st.sampled_from(sorted(FUNCTION_NAMES)), inner)
        | st.builds(
            "{}({}, {})".format,
            st.sampled_from(["min", "max", "log", "atan2", "root"]),
            inner,
            inner,
        )
        | st.builds("{{{} < {}: {}, t}}".format, inner, inner, inner)
    ),
    max_leaves=8,
)


def fuzz(examples):
    return settings(
        max_examples=examples * EFFORT, deadline=None, derandomize=EFFORT == 1, database=None,
        suppress_health_check=list(HealthCheck),
    )  # fmt: skip


@fuzz(1500)
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_the_parser(text):
    try:
        formula = parse(text)
    except MonocoreError as refusal:
        assert str(refusal)
    else:
        assert "$" not in to_latex(formula.tree, formula.variable)


@fuzz(250)
@given(
    FORMULAS, st.sampled_from([(0, 1), (-1, 1), (-3, 7), (0, 1e-6), (1e6, 1e6 + 1), (-1e50, 1e50)])
)
def test_analyze(text, domain):
    try:
        result = analyze(text, domain)
    except MonocoreError as refusal:
        assert str(refusal)
    else:
        assert all(0 <= x < math.inf for x in (result.I, result.L, result.I_error, result.L_error))
        assert (
            result.L - result.L_error <= (result.I + result.I_error) * (domain[1] - domain[0]) / 2
        )
        assert result.verdict in repr(result)
        assert not result.share < 0
