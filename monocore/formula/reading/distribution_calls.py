"""Densities, distribution functions and quantile functions, as each program names them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from monocore.errors import MonocoreError
from monocore.formula.tree import FALSE, ONE, TRUE, ZERO, Node, apply, difference, number


@dataclass(frozen=True)
class Signature:
    """`parameters` is as in "shape rate=1". `convert` turns their values into those of the law.

    SciPy's `loc`, and a `scale` that the law has no parameter for, shift and stretch the result.
    """

    law: str
    parameters: str
    convert: Callable[..., tuple[Node, ...]] = lambda *values: values
    kind: str = "density"
    stretched: bool = False
    logarithm: bool = False


def _rate(*values: Node) -> tuple[Node, ...]:
    """From a last parameter that is a scale."""
    return *values[:-1], 1 / values[-1]


def _swapped(first: Node, second: Node) -> tuple[Node, ...]:
    return second, first


_R = {
    "norm": "mean=0 sd=1",
    "exp": "rate=1",
    "gamma": "shape rate=1",
    "weibull": "shape scale=1",
    "lnorm": "meanlog=0 sdlog=1",
    "pareto": "shape minimum=1",
    "beta": "shape1 shape2",
    "logis": "location=0 scale=1",
    "cauchy": "location=0 scale=1",
    "t": "df",
    "chisq": "df",
    "unif": "min=0 max=1",
}
_AS_IN_R = {law: Signature(law, parameters) for law, parameters in _R.items()}
_GAMMA_BY_SCALE = Signature("gamma", "shape scale=1", _rate)
_PLACED = "loc=0 scale=1"
_SCIPY = {
    "norm": Signature("norm", "mean=0 scale=1"),
    "expon": Signature("exp", _PLACED, _rate),
    "gamma": Signature("gamma", f"a {_PLACED}", _rate),
    "weibull_min": Signature("weibull", f"c {_PLACED}"),
    "lognorm": Signature(
        "lnorm", f"s {_PLACED}", lambda s, scale: (ZERO if scale == ONE else apply("ln", scale), s)
    ),
    "pareto": Signature("pareto", f"b {_PLACED}"),
    "beta": Signature("beta", f"a b {_PLACED}", stretched=True),
    "logistic": Signature("logis", "location=0 scale=1"),
    "cauchy": Signature("cauchy", "location=0 scale=1"),
    "t": Signature("t", f"df {_PLACED}", stretched=True),
    "chi2": Signature("chisq", f"df {_PLACED}", stretched=True),
    "uniform": Signature("unif", "min=0 scale=1", lambda low, width: (low, low + width)),
}
# Desmos, Julia and Mathematica make the distribution first.
OBJECTS = {
    **dict.fromkeys(("normaldist", "normal", "normaldistribution"), _AS_IN_R["norm"]),
    **dict.fromkeys(("tdist", "studenttdistribution"), _AS_IN_R["t"]),
    **dict.fromkeys(("chisqdist", "chisquaredistribution"), _AS_IN_R["chisq"]),
    "uniformdist": _AS_IN_R["unif"],
    "exponentialdistribution": _AS_IN_R["exp"],
    "gammadistribution": _GAMMA_BY_SCALE,
    "weibulldistribution": _AS_IN_R["weibull"],
    "lognormaldistribution": _AS_IN_R["lnorm"],
    "paretodistribution": Signature("pareto", "minimum shape", _swapped),
    "betadistribution": _AS_IN_R["beta"],
    "logisticdistribution": _AS_IN_R["logis"],
    "cauchydistribution": _AS_IN_R["cauchy"],
}
_MATLAB = {
    **{law: _AS_IN_R[law] for law in ("norm", "beta", "t", "unif")},
    "exp": Signature("exp", "mean=1", _rate),
    "gam": _GAMMA_BY_SCALE,
    "wbl": Signature("weibull", "scale=1 shape=1", _swapped),
    "logn": _AS_IN_R["lnorm"],
    "chi2": _AS_IN_R["chisq"],
}
_SPREADSHEET = {
    **{law: _AS_IN_R[law] for law in ("norm", "weibull", "beta", "t", "chisq")},
    "norm.s": Signature("norm", "", lambda: (ZERO, ONE)),
    "expon": _AS_IN_R["exp"],
    "gamma": _GAMMA_BY_SCALE,
    "lognorm": _AS_IN_R["lnorm"],
}
_CUMULATIVE = "by its last argument"  # as in NORM.DIST(x, 0, 1, TRUE)
_METHODS = {
    "pdf": "density",
    "cdf": "cdf",
    "sf": "survival",
    "ppf": "quantile",
    "isf": "upper quantile",
}
_METHODS |= {"inversecdf": "quantile", "quantile": "quantile", "survivalfunction": "survival"}


def _named(families: Mapping[str, Signature], forms: Mapping[str, str]) -> dict[str, Signature]:
    return {
        form.format(family): replace(signature, kind=kind, logarithm=".log" in form)
        for family, signature in families.items()
        for form, kind in forms.items()
    }


SIGNATURES = {
    **_named(_AS_IN_R, {"d{}": "density", "p{}": "cdf", "q{}": "quantile"}),
    **_named(_SCIPY | OBJECTS, {f"{{}}.{name}": kind for name, kind in _METHODS.items()}),
    **_named(_SCIPY, {f"{{}}.log{name}": _METHODS[name] for name in ("pdf", "cdf", "sf")}),
    **_named(_MATLAB, {"{}pdf": "density", "{}cdf": "cdf", "{}inv": "quantile"}),
    **_named(_SPREADSHEET, {"{}.dist": _CUMULATIVE, "{}.inv": "quantile"}),
    **_named({"norms": _SPREADSHEET["norm.s"]}, {"{}dist": "cdf", "{}inv": "quantile"}),
    "normdist": replace(_AS_IN_R["norm"], kind=_CUMULATIVE),
    "normalpdf": _AS_IN_R["norm"],
}
FAMILIES = (*_SCIPY, *OBJECTS)
METHODS = ("pdf", "cdf", "inversecdf", "quantile", "survivalfunction")
_OTHER_TAIL = {"cdf": "survival", "quantile": "upper quantile"}
_LOCATIONS = ("mean", "location", "min")  # SciPy calls each loc


def standard(kind: str, law: str, x: Node) -> Node:
    return Node(kind, (x, ZERO, ONE), law)


def distribution_call(name: str, args: list[Node], named: dict[str, Node]) -> Node:
    signature, named = SIGNATURES[name], dict(named)
    kind, logarithm = signature.kind, signature.logarithm
    if kind == _CUMULATIVE:
        kind = "cdf" if args[1:] and _flag(args[-1], name, "last argument") else "density"
        args = args[:-1]
    if kind in _OTHER_TAIL and not _flag(named.pop("lower.tail", TRUE), name, "lower.tail"):
        kind = _OTHER_TAIL[kind]
    if not kind.endswith("quantile"):
        logarithm |= _flag(named.pop("log" if kind == "density" else "log.p", FALSE), name, "log")
    if name[1:] == "gamma" and "scale" in named:
        signature = _GAMMA_BY_SCALE
    x, values = _arguments(name, signature, args, named)
    shift = values.pop("loc", ZERO)
    stretch = values.pop("scale") if signature.stretched else ONE
    parameters = signature.convert(*values.values())
    if kind.endswith("quantile"):
        return shift + stretch * Node(kind, (x, *parameters), signature.law)
    node = Node(
        kind.replace("survival", "cdf"), ((x - shift) / stretch, *parameters), signature.law
    )
    node = {"density": node / stretch, "cdf": node, "survival": difference(ONE, node)}[kind]
    return apply("ln", node) if logarithm else node


def _arguments(
    name: str, signature: Signature, args: list[Node], named: dict[str, Node]
) -> tuple[Node, dict[str, Node]]:
    defaults = dict(part.partition("=")[::2] for part in f"x {signature.parameters}".split())
    location = next((key for key in defaults if key in _LOCATIONS), "loc")
    aliases = {"q": "x", "p": "x", "loc": location}
    given = {aliases.get(key, key): value for key, value in named.items()}
    free = [key for key in defaults if key not in given]
    given |= dict(zip(free, args, strict=False))
    missing = [key for key in defaults if key not in given and not defaults[key]]
    if unknown := [key for key in given if key not in defaults] or missing or args[len(free) :]:
        fault = f"has no argument {unknown[0]}" if unknown[0] in given else "has other arguments"
        form = ", ".join(f"x {signature.parameters}".split())
        last = ", TRUE" if signature.kind == _CUMULATIVE else ""
        raise MonocoreError(f"{name} {fault}. Write {name}({form}{last}).")
    x, *values = (given.get(key) or number(default) for key, default in defaults.items())
    return x, dict(zip(list(defaults)[1:], values, strict=True))


def _flag(value: Node, name: str, what: str) -> bool:
    spelled = {"T": TRUE, "F": FALSE, "1": TRUE, "0": FALSE}.get(value.text, value)
    if spelled not in (TRUE, FALSE):
        raise MonocoreError(f"The {what} of {name} must be TRUE or FALSE. Write one of them.")
    return spelled == TRUE
