"""The exact meaning of a number that is given as a Python object."""

import math
import numbers
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

import numpy as np

from monocore.core.naming import is_decimal, name_of
from monocore.errors import MonocoreError
from monocore.formula.reading.names import NotFiniteError
from monocore.formula.tree import Node, apply, number

_LARGEST_DENOMINATOR = 1000
_TYPED_DIGITS = 14  # a float that prints with more was computed, and may stand for a fraction
_LAST_DIGIT = 3e-16  # relative
_FLOAT_DIGITS, _MOST_DIGITS = 300, 4000


def exact_meaning(value: Any) -> Node:
    """A number means what it prints as. But the float that is nearest to 1/3 means 1/3."""
    try:
        as_float = float(value)
    except (TypeError, ValueError, OverflowError):
        raise MonocoreError(f"Expected a number or text, but got {type(value).__name__}.") from None
    if not math.isfinite(as_float):
        raise NotFiniteError(f"{as_float} is not a finite number.")
    if isinstance(value, numbers.Rational):
        return fraction_node(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal | np.float16 | np.float32) or value != as_float:
        return _as_printed(value)
    simple = Fraction(as_float).limit_denominator(_LARGEST_DENOMINATOR)
    # Every large float is the nearest to some simple fraction.
    if is_computed(as_float) and abs(as_float) < 1e6 and float(simple) == as_float:
        return fraction_node(simple.numerator, simple.denominator)
    return number(as_float)


def as_meant(value: Any) -> Any:
    """The name "π/2" for the float math.pi/2, and likewise for e or √3. All else stays as it is."""
    is_a_computed_float = isinstance(value, float) and math.isfinite(value) and is_computed(value)
    name = name_of(value, _LAST_DIGIT) if is_a_computed_float else None
    is_irrational = name and not is_decimal(name.replace("/", ""))
    return name if is_irrational else value


def is_computed(value: float) -> bool:
    return float(f"{value:.{_TYPED_DIGITS}g}") != value


def fraction_node(top: int, bottom: int) -> Node:
    longest = max(abs(top), bottom)
    if longest >= 10**_MOST_DIGITS:
        raise MonocoreError(f"A fraction may have {_MOST_DIGITS:,} digits", "Round it.")
    if bottom == 1:
        return number(top)
    if longest < 10**_FLOAT_DIGITS:
        return apply("/", top, bottom)
    shift = len(str(bottom))  # so that floats can hold both
    return apply("/", number(f"{top}e-{shift}"), number(f"{bottom}e-{shift}"))


def _as_printed(value: Any) -> Node:
    try:
        return number(str(Decimal(str(value))).lower())
    except InvalidOperation:
        return number(float(value))
