"""Closed forms, on request."""

from functools import lru_cache

import streamlit as st

from monocore.exact.closed_forms import TIME_LIMIT, ClosedForm, find_closed_forms
from monocore.formula.latex import symbol_latex
from monocore.formula.problem import Problem
from monocore.ui.inputs import Entry
from monocore.ui.messages import notify, refusals, remark

_found = lru_cache(maxsize=64)(find_closed_forms)


def closed_forms_button(entry: Entry | None, parameter: str | None, decreasing: bool) -> None:
    if st.button("Closed forms", type="tertiary", disabled=entry is None) and entry:
        _dialog(entry.problem, parameter, decreasing)


@st.dialog("Closed forms", width="medium")
def _dialog(problem: Problem, parameter: str | None, decreasing: bool) -> None:
    with refusals():
        with st.spinner(f"Deriving, for at most {TIME_LIMIT:g} seconds…"):
            forms = _found(problem, parameter, decreasing)
        variable = problem.formula.variable
        for form in forms.general:
            _show(form, variable)
        if forms.general:
            st.divider()
        for form in filter(None, (forms.I, forms.L, forms.rearrangement)):
            _show(form, variable)
        missing = [name for name, form in (("ℐ", forms.I), ("ℒ", forms.L)) if not form]
        if missing:
            notify(
                [f"No closed form was found for {' or '.join(missing)}. Most functions have none."]
            )


def _show(form: ClosedForm, variable: str) -> None:
    name = (
        f"I_h({symbol_latex(variable)})"
        if form.name == "rearrangement"
        else rf"\mathcal{{{form.name}}}"
    )
    relation = "=" if form.digits is None else r"\approx"
    latex = f"{name} {relation} {form.latex}"
    typeset, source = st.columns([3, 2], vertical_alignment="center")
    with typeset:
        st.latex(latex)
    with source, st.container(gap="xxsmall"):
        remark(form.status[0].upper() + form.status[1:])
        st.code(latex, language=None)
