"""The syntax tree. Unlike a SymPy expression, building it computes nothing, so it cannot hang."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Protocol

from monocore.core.arrays import Array, Floats
from monocore.errors import MonocoreError

MOST_DEPTH, MOST_NODES = 60, 1500  # as typed
_MOST_EXPANDED_DEPTH, _MOST_EXPANDED_NODES = 120, 25_000  # with sums and derivatives written out

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
LOGIC = ("and", "or", "not")
# These bind the letter in their `text` within their first argument. The others are the limits, or
# the point at which the derivative is taken.
BINDERS = ("sum", "product", "integral", "derivative")
_SPARE_LETTERS = "jlmuvwrszyqpicba"


class IntegralTable(Protocol):
    """An integral as a function of its upper limit. `evaluation/antiderivative.py` makes one."""

    @property
    def integrand(self) -> "Node": ...

    @property
    def breakpoints(self) -> Array: ...

    def at(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The integral up to x, a bound on its error, and its slope."""

    def slope_error(self, x: float) -> float: ...


@dataclass(frozen=True)
class Node:
    """An operation and its arguments.

    Leaves are "variable", and "number", "constant" and "parameter" with their `text`. The rest
    are "+", "*", "/", "^", "neg", comparisons, logic, binders, function names, and "cases", whose
    arguments are condition, value, condition, value, ... and perhaps a last value for the rest.
    Python's operators build nodes too, and leave out terms that are 0 and factors that are 1.
    """

    op: str
    args: tuple["Node", ...] = ()
    text: str = ""
    table: IntegralTable | None = None  # an "antiderivative" carries its values
    size: int = field(init=False, compare=False, repr=False)
    depth: int = field(init=False, compare=False, repr=False)
    varies: bool = field(init=False, compare=False, repr=False)
    _hash: int = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        self.__dict__.update(
            size=1 + sum(arg.size for arg in self.args),
            depth=1 + max((arg.depth for arg in self.args), default=0),
            varies=self.op == "variable" or any(arg.varies for arg in self.args),
            _hash=hash((self.op, self.args, self.text, self.table)),
        )
        self.check_size(_MOST_EXPANDED_DEPTH, _MOST_EXPANDED_NODES)

    def check_size(self, depth: int = MOST_DEPTH, size: int = MOST_NODES) -> None:
        if self.depth > depth:
            raise MonocoreError(f"The formula is nested over {depth} deep", "Simplify it.")
        if self.size > size:
            state = "" if size == MOST_NODES else ", once it is written out"
            raise MonocoreError(f"The formula has over {size:,} parts{state}", "Simplify it.")

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Node, (self.op, self.args, self.text, self.table)  # hashes differ between processes

    @property
    def is_condition(self) -> bool:
        return self.op in COMPARISONS or self.op in LOGIC

    @property
    def whole(self) -> int | None:
        """Its value, if it is written as a whole number that floats hold exactly."""
        digits = self.args[0] if self.op == "neg" else self
        if digits.op != "number" or not digits.text.isdigit() or len(digits.text) > 15:
            return None
        return -int(digits.text) if self.op == "neg" else int(digits.text)

    def walk(self) -> Iterator["Node"]:
        """Every node, arguments before their operation."""
        for arg in self.args:
            yield from arg.walk()
        yield self

    def parameters(self) -> tuple[str, ...]:
        """The letters that nothing binds, in order of appearance."""
        return self._parameters

    @cached_property
    def _parameters(self) -> tuple[str, ...]:
        if self.op == "parameter":
            return (self.text,)
        found = [arg.parameters() for arg in self.args]
        if self.op in BINDERS:
            found[0] = tuple(name for name in found[0] if name != self.text)
        return tuple(dict.fromkeys(name for names in found for name in names))

    def with_args(self, *args: "Node") -> "Node":
        return Node(self.op, args, self.text, self.table)

    def __add__(self, other: "Node | float") -> "Node":
        other = as_node(other)
        if self.whole is not None and other.whole is not None:
            return number(self.whole + other.whole)
        if self == ZERO:
            return other
        return self if other == ZERO else chain("+", self, other)

    def __mul__(self, other: "Node | float") -> "Node":
        other = as_node(other)
        if self.whole is not None and other.whole is not None:
            return number(self.whole * other.whole)
        if ZERO in (self, other):
            return ZERO
        if self == ONE:
            return other
        return self if other == ONE else chain("*", self, other)

    def __neg__(self) -> "Node":
        if self.op == "neg":
            return self.args[0]
        return self if self == ZERO else apply("neg", self)

    def __truediv__(self, other: "Node | float") -> "Node":
        return self if self == ZERO or as_node(other) == ONE else apply("/", self, as_node(other))

    def __pow__(self, other: "Node | float") -> "Node":
        other = as_node(other)
        if other == ZERO:
            return ONE
        return self if other == ONE else apply("^", self, other)

    def __sub__(self, other: "Node | float") -> "Node":
        return self + -as_node(other)

    def __radd__(self, other: float) -> "Node":
        return number(other) + self

    def __rsub__(self, other: float) -> "Node":
        return number(other) - self

    def __rmul__(self, other: float) -> "Node":
        return number(other) * self

    def __rtruediv__(self, other: float) -> "Node":
        return number(other) / self


def number(value: float | str) -> Node:
    text = str(value)
    return apply("neg", number(text[1:])) if text.startswith("-") else Node("number", text=text)


def as_node(value: Node | float) -> Node:
    return value if isinstance(value, Node) else number(value)


def parameter(name: str) -> Node:
    return Node("parameter", text=name)


def apply(op: str, *args: Node | float) -> Node:
    return Node(op, tuple(map(as_node, args)))


VARIABLE = Node("variable")
PI, E, INFINITY = (Node("constant", text=name) for name in ("pi", "e", "inf"))
ENDLESS = {INFINITY: float("inf"), apply("neg", INFINITY): float("-inf")}
ZERO, ONE = number(0), number(1)
TRUE, FALSE = apply("==", ONE, ONE), apply("==", ZERO, ONE)


def chain(op: str, left: Node, right: Node) -> Node:
    """A sum or product, kept flat so that a long one does not count as deep."""
    return Node(op, (*left.args, right) if left.op == op else (left, right))


def joined(op: str, parts: Sequence[Node]) -> Node:
    """A sum or a product of any number of parts, with nothing left out."""
    if not parts:
        return ZERO if op == "+" else ONE
    return apply(op, *parts) if len(parts) > 1 else parts[0]


def difference(left: Node, right: Node) -> Node:
    return chain("+", left, apply("neg", right))


def branches(cases: Node) -> tuple[list[tuple[Node, Node]], Node | None]:
    """The (condition, value) pairs of a "cases" node, and its value for the rest."""
    pairs = list(zip(cases.args[::2], cases.args[1::2], strict=False))
    return pairs, cases.args[-1] if len(cases.args) % 2 else None


def extreme_as_cases(extreme: Node) -> Node:
    """A "min" or "max" node as cases: its first argument where that wins, and else the rest."""
    first, *others = extreme.args
    rest = apply(extreme.op, *others) if len(others) > 1 else others[0]
    wins = apply("<" if extreme.op == "min" else ">", first, rest)
    return apply("cases", wins, first, rest)


def replaced(node: Node, old: Node, new: Node) -> Node:
    return new if node == old else node.with_args(*(replaced(arg, old, new) for arg in node.args))


def spare_letter(taken: Collection[str]) -> str:
    """A letter for a sum or an integral to bind."""
    spare = (*_SPARE_LETTERS, *(f"k_{n}" for n in range(len(taken) + 1)))
    return next(name for name in spare if name not in taken)


def substitute(node: Node, values: Mapping[Node, Node]) -> Node:
    """Replace the variable or free parameters. A bound letter that is in the way gets another."""
    values = {
        old: new
        for old, new in values.items()
        if (node.varies if old == VARIABLE else old.text in node.parameters())
    }
    if not values or not node.args:
        return values.get(node, node)
    if node.op not in BINDERS:
        return node.with_args(*(substitute(arg, values) for arg in node.args))
    body, *limits = node.args
    bound = parameter(node.text)
    inner = {old: new for old, new in values.items() if old != bound}
    arriving = {name for new in inner.values() for name in new.parameters()}
    if node.text in arriving:
        node = replace(node, text=spare_letter({*arriving, *body.parameters()}))
        inner[bound] = parameter(node.text)
    return node.with_args(substitute(body, inner), *(substitute(x, values) for x in limits))
