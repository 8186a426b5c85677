"""The exact forms of a table, as they come back from the process that derives them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from monocore.analysis.intervals.records import PointKind
from monocore.exact.closed_forms import ClosedForm
from monocore.exact.table.labels import Typeset
from monocore.formula.tree import Node

Quantity = Literal["x", "value", "left", "right"]  # of a point: its place, its value, its limits


class Form(NamedTuple):
    closed: ClosedForm
    typeset: Typeset
    tree: Node | None = None  # of one that was derived


class Repeat(NamedTuple):
    period: Typeset
    multiple: str  # by any integer, as in 2πk/w


@dataclass(frozen=True)
class Forms:
    derivative: Form | None = None
    of_points: Mapping[tuple[float, Quantity], Form] = field(default_factory=dict)
    repeat: Repeat | None = None
    rounded: frozenset[float] = frozenset()  # turns that are not quite at the name of their digits


class TablePoint(NamedTuple):
    """A `Point` with its exact forms. Each is None where there is no short one."""

    x: float
    kind: PointKind
    value: float | None
    left: float | None
    right: float | None
    exact_x: ClosedForm | None = None
    exact_value: ClosedForm | None = None
