"""Applications: the paper's four uses of the indices."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from monocore.analysis.result import Analysis
from monocore.applications.distributions import FAMILIES, Distribution, distribution
from monocore.applications.orders import Ordering, stochastic_order
from monocore.applications.premiums import WEIGHTS, Premium, weighted_premium
from monocore.core.formatting import format_interval, format_value
from monocore.errors import MonocoreError
from monocore.figures.figure import figure
from monocore.figures.formats.script import Call
from monocore.figures.plotted_function import plotted_ordering, plotted_premium
from monocore.formula.reading.names import display_name
from monocore.ui import inputs
from monocore.ui.charts import Charts
from monocore.ui.link import Link
from monocore.ui.messages import as_text, notify, readouts, refusals, remark
from monocore.ui.offers import show_offers
from monocore.ui.results import overlay_frame, show_overlays

Show = Callable[[Charts], None]
_SYMBOLS = {"mu": "μ of the log", "sigma": "σ of the log", "alpha": "α", "beta": "β"}
_PREMIUM_LABELS = {
    "premium": "Premium E[<i>Xw</i>(<i>X</i>)] / E[<i>w</i>(<i>X</i>)]",
    "mean": "Mean E[<i>X</i>]",
    "loading": "Loading: premium − mean",
}


def _law(
    link: Link, name: str, label: str, family: str, usual: Mapping[str, float] | None = None
) -> Callable[[], Distribution]:
    """The fields of a distribution. It is made later, so that a bad one hides no other field."""
    titles = {key: entry.title for key, entry in FAMILIES.items()}
    chosen = link.choice(
        name, label, titles, family, forget=(f"{name}.", "from", "to", "theta", "vary")
    )
    defaults = {
        key: (usual or {}).get(key, value) for key, value in FAMILIES[chosen].defaults.items()
    }
    with st.container(horizontal=True, wrap=False):
        texts = {
            key: link.text(f"{name}.{key}", f"{_SYMBOLS.get(key, key)} ({name})", f"{value:g}")
            for key, value in defaults.items()
        }
    return partial(distribution, chosen, **texts)


def _interval(link: Link) -> Callable[[Callable[[], Analysis]], Any]:
    """Fields whose empty ends stand for the default interval."""
    ends = inputs.interval_fields(link, ("", ""), placeholder="automatic")

    def complete(examine: Callable[[], Analysis]) -> tuple[Any, Any] | None:
        if all(end.strip() for end in ends):
            return ends
        if not any(end.strip() for end in ends):
            return None
        usual = examine().domain
        return ends[0].strip() or usual[0], ends[1].strip() or usual[1]

    return complete


def _called(function: Callable[..., Any], *args: Any) -> Call:
    return Call(function.__name__, args, result=function(*args))


def _show_figure(
    charts: Charts, key: str, description: str, call: Call, height: int = 270, **options: Any
) -> None:
    made = figure(call, **options)
    charts.show(key, made.drawing.panels[0], description, lambda: made, height)


def _show_ordering(charts: Charts, call: Call) -> None:
    ordering: Ordering = call.result
    frame = overlay_frame(plotted_ordering(ordering))
    show_overlays(charts, frame.with_texts(verdict=ordering.verdict), partial(figure, call), 300)


def _order(order: str, link: Link) -> Show:
    likelihood = order == "likelihood"
    first = _law(link, "X", "Distribution of X", "normal" if likelihood else "exponential")
    second = _law(link, "Y", "Distribution of Y", "normal" if likelihood else "weibull", {"sd": 2})
    interval = _interval(link)
    X, Y = first(), second()
    domain = interval(lambda: stochastic_order(X, Y, order).ratio)
    call = _called(stochastic_order, X, Y, order, domain)
    notify(call.result.ratio.notices)
    return partial(_show_order, call)


def _show_order(call: Call, charts: Charts) -> None:
    _show_ordering(charts, call)
    _show_figure(charts, "distributions", "The two distributions.", call, kind="distributions")


def _family(link: Link) -> Show:
    first = _law(link, "X", "Family, at θ₁", "cauchy")
    names = {key: _SYMBOLS.get(key, key) for key in FAMILIES[link.get("X", "cauchy")].defaults}
    with st.container(horizontal=True, wrap=False):
        name = link.choice("vary", "Parameter θ", names, forget=("theta",))
        second = link.text("theta", "θ₂", "", placeholder="θ₁ + 1")
    interval = _interval(link)
    X = first()
    start = dict(X.params)[name]
    Y = X.with_value(name, second.strip() or start + 1)
    step = dict(Y.params)[name] - start
    if step <= 0:
        raise MonocoreError(f"θ₂ must be larger than θ₁, which is {start:g}.")
    usual = (-5, 5) if distribution("cauchy") == X else None
    domain = interval(lambda: stochastic_order(X, Y, domain=usual).ratio) or usual
    call = _called(stochastic_order, X, Y, "likelihood", domain)
    notify(call.result.ratio.notices)
    if name == "rate" or (X.family, name) in (("pareto", "shape"), ("beta", "beta")):
        notify([f"A larger {name} makes the loss smaller, so expect the ratio to fall throughout."])
    return partial(_show_family, call, {"parameter": name, "over": (start, start + 3 * step)})


def _show_family(call: Call, moving: Mapping[str, Any], charts: Charts) -> None:
    _show_ordering(charts, call)
    X = distribution("cauchy" if call.result.X.family == "normal" else "normal")
    location = next(iter(dict(X.params)))
    contrast = _called(stochastic_order, X, X.with_value(location, 1), "likelihood", (-5, 5))
    curves = (
        ("family", "", call, moving),
        ("contrast", "For contrast, ", contrast, {"parameter": location, "over": (0, 3)}),
    )
    description = "The indices as θ₂ moves away."
    for column, (key, lead, shown, options) in zip(st.columns(2), curves, strict=True):
        with column:
            remark(f"{lead}{shown.result.X} on {format_interval(*shown.result.ratio.domain)}")
            _show_figure(charts, key, description, shown, 250, kind="family", **options)


def _premium(link: Link) -> Show:
    loss = _law(link, "X", "Distribution of the loss X", "exponential")
    weight = _weight(link)
    interval = _interval(link)
    if weight is None:
        return lambda _: None
    X = loss()
    domain = interval(lambda: weighted_premium(X, *weight).weight)
    call = _called(weighted_premium, X, *weight, domain)
    notify(call.result.weight.notices)
    return partial(_show_premium, call)


def _weight(link: Link) -> tuple[str, dict[str, str]] | None:
    """Its formula and its parameters' values, if the formula can be read."""

    def load(key: str) -> None:
        link.update({"w": WEIGHTS[key]})

    current = {text: key for key, text in WEIGHTS.items()}.get(link.get("w", WEIGHTS["esscher"]))
    titles = {key: key.capitalize() for key in WEIGHTS}
    link.picker("weight", "Weight", titles, current, load, placeholder="Your own weight")
    text, formula = inputs.formula_field(link, "w", "Formula for w(x)", WEIGHTS["esscher"])
    with st.container():
        if formula is None:
            return None
        inputs.typeset(formula, "w")
        show_offers(link, formula, None)
        labels = {n: as_text(display_name(n)) for n in formula.tree.parameters()}
        with st.container(horizontal=True):
            return text, {n: link.text(f"p.{n}", label, "0.5") for n, label in labels.items()}


def _show_premium(call: Call, charts: Charts) -> None:
    premium: Premium = call.result
    texts = {
        "premium": format_value(premium.premium, premium.error),
        "mean": format_value(premium.mean),
        "loading": format_value(premium.loading, premium.error),
    }
    readouts(_PREMIUM_LABELS, texts)
    frame = overlay_frame(plotted_premium(premium)).with_texts(verdict=_premium_verdict(premium))
    show_overlays(charts, frame, partial(figure, call), 270, name="w")
    description = "The loss, its mean and the premium."
    _show_figure(charts, "distributions", description, call, 230, kind="distributions")


def _premium_verdict(premium: Premium) -> str:
    weight = premium.weight.verdict.replace("Non-", "is non-").replace("Falls", "falls")
    side = "below" if premium.loading < 0 else "above" if premium.loading else "equal to"
    where = format_interval(*premium.weight.domain)
    return f"On {where} the weight {weight}. The premium is {side} the mean."


_USES: dict[str, tuple[str, str, Callable[[Link], Show]]] = {
    "likelihood": (
        "Likelihood-ratio order",
        "If $f_Y/f_X$ never falls, $Y$ is the larger loss under every deductible and policy limit.",
        partial(_order, "likelihood"),
    ),
    "hazard": (
        "Hazard-rate order",
        "If the ratio $S_Y/S_X$ of survival functions never falls, $Y$ is the larger loss above "
        "every deductible.",
        partial(_order, "hazard"),
    ),
    "family": (
        "Monotone likelihood ratio",
        r"If $f_{\theta_2}/f_{\theta_1}$ never falls, a larger observation is always better "
        r"evidence for the larger $\theta$, and one-sided tests are the most powerful.",
        _family,
    ),
    "premium": (
        "Weighted premium",
        "A weight that never falls guarantees a premium of at least the expected loss. One that "
        "falls may undercharge.",
        _premium,
    ),
}


def choose_use(link: Link) -> str:
    titles = {key: title for key, (title, _, _) in _USES.items()}
    forget = ("X", "Y", "from", "to", "theta", "vary")
    return link.choice(
        "use", "Application", titles, buttons=True, forget=forget, label_visibility="collapsed"
    )


def controls(link: Link, use: str) -> Show | None:
    title, reason, build = _USES[use]
    st.title(title)
    st.markdown(reason)
    with refusals():
        return build(link)
    return None
