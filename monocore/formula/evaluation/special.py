"""SciPy's special functions: real, with bounds on their errors, and beyond the range of floats.

The bounds are in roundings. SciPy states none, so they were measured against mpmath, and
tests/formula/evaluation/test_special.py holds them to that.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

Logarithm = tuple[Any, Any, Any]  # a value's sign, the logarithm of its size, and that one's slope
_FRACTION_TERMS = 40  # where Q underflows, x is so far above a that 20 would do
_MOST_ORDER = 100  # of polygamma, whose factorial must stay within floats


def from_scipy(name: str) -> Callable[..., Any]:
    return lambda *args: getattr(_scipy(), name)(*args)


def _scipy() -> Any:
    from scipy import special  # slow to import, and few formulas need it

    return special


def polygamma(n: Any, x: Any) -> Any:
    if np.ndim(n) == 0 and n == 0:
        return _scipy().psi(x)
    valid = (n == np.rint(n)) & (n >= 0) & (n <= _MOST_ORDER) & (x > -1000)  # it steps up from x
    return np.where(valid, _scipy().polygamma(np.where(valid, n, 1), np.where(valid, x, 1)), np.nan)


def bessel_j(order: Any, x: Any) -> Any:
    if np.ndim(order) == 0 and abs(order) in (0, 1):  # these have quicker routines
        return order * _scipy().j1(x) if order else _scipy().j0(x)
    return _scipy().jv(order, x)


def lambert_w(x: Any) -> Any:
    value = _scipy().lambertw(x, tol=1e-12)
    return np.where(x > -1 / math.e, value.real, np.where(x == -1 / math.e, -1.0, np.nan))


def sine_integral(x: Any) -> Any:
    return _scipy().sici(x)[0]


def student_quantile(df: Any, p: Any) -> Any:
    """By the beta quantile, since older SciPy gives stdtrit only eleven digits."""
    tail, centre = 2 * np.minimum(p, 1 - p), np.abs(2 * p - 1)
    far, near = _scipy().betaincinv(df / 2, 0.5, tail), _scipy().betaincinv(0.5, df / 2, centre)
    return np.sign(p - 0.5) * np.sqrt(
        df * np.where((far < 0.5) | (tail < 0.1), (1 - far) / far, near / (1 - near))
    )


def relative(roundings: float) -> Callable[..., Any]:
    return lambda *args: roundings * abs(args[-1])


def absolute(roundings: float) -> Callable[..., Any]:
    """For a function that is no more accurate near its zeros than elsewhere."""
    return lambda *args: roundings * (1 + abs(args[-1]))


def erfc_rounding(x: Any, y: Any) -> Any:
    return y * (16 + np.clip(x, 0, 30) ** 2)


def polygamma_rounding(n: Any, x: Any, y: Any) -> Any:
    cancelling = np.where(x < 0, (1 - x) * _scipy().gamma(n + 1) * 2.0 ** (n + 1), n == 0)
    return (8 + 2 * n) * (
        abs(y) * (1 + (x < 0) / np.abs(np.sin(np.pi * x) + (x > 0) * 2)) + cancelling
    )


def bessel_rounding(order: Any, x: Any, y: Any) -> Any:
    """Where it oscillates, the error goes with the waves' height, and with their phase."""
    height = np.where(abs(x) > order, 1 / np.sqrt(1 + abs(x)), 0)
    return (200 + 8 * abs(order) + 2 * abs(x) + 4 * _log_size(y)) * np.maximum(abs(y), height)


def lambert_rounding(_: Any, y: Any) -> Any:
    return 4 * abs(y) * (1 + 1 / (1 + y + 1e-8))


def incomplete_rounding(*args: Any) -> Any:
    """They are computed as exponentials, whose exponents grow with the shapes and in the tails."""
    *shapes, _, y = args
    return y * (100 + 16 * sum(shapes) + 8 * _log_size(y))


def inverse_rounding(*args: Any) -> Any:
    *shapes, p, y = args
    return (
        abs(y) * (200 + 8 * _log_size(p)) * (1 + sum(1 / shape + shape / 100 for shape in shapes))
    )


def _log_size(y: Any) -> Any:
    return np.abs(np.log(np.abs(y) + 1e-300))


def of_reciprocal(logarithm: Callable[[Any], Logarithm]) -> Callable[[Any], Logarithm]:
    def reciprocal(x: Any) -> Logarithm:
        sign, size, slope = logarithm(x)
        return sign, -size, -slope

    return reciprocal


def log_sinh(x: Any) -> Logarithm:
    return np.sign(x), abs(x) + np.log(-np.expm1(-2 * abs(x)) / 2), 1 / np.tanh(x)


def log_cosh(x: Any) -> Logarithm:
    return 1.0, np.logaddexp(x, -x) - math.log(2), np.tanh(x)


def log_gamma(x: Any) -> Logarithm:
    return _scipy().gammasgn(x), _scipy().gammaln(x), _scipy().psi(x)


def log_erfc(x: Any) -> Logarithm:
    scaled = _scipy().erfcx(x)
    return 1.0, np.log(scaled) - x * x, -2 / math.sqrt(math.pi) / scaled


def log_gammainc(a: Any, x: Any) -> Logarithm:
    series = _scipy().hyp1f1(1, a + 1, np.where(x < a, x, 0))
    return np.sign(x), a * np.log(x) - x - _scipy().gammaln(a + 1) + np.log(series), a / x / series


def log_gammaincc(a: Any, x: Any) -> Logarithm:
    """By Legendre's continued fraction."""
    fraction = x + 2 * _FRACTION_TERMS + 1 - a
    for n in range(_FRACTION_TERMS, 0, -1):
        fraction = x + 2 * n - 1 - a - n * (n - a) / fraction
    return 1.0, a * np.log(x) - x - _scipy().gammaln(a) - np.log(fraction), -fraction / x
