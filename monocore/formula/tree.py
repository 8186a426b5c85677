"""The syntax tree. Unlike a SymPy expression, building it computes nothing, so it cannot hang."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from monocore.errors import MonocoreError

MOST_DEPTH = 60
MOST_NODES = 1500

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
LOGIC = ("and", "or", "not")


@dataclass(frozen=True)
class Node:
    """An operation and its arguments.

    Leaves are "variable", and "number", "constant" and "parameter" with their `text`. The rest
    are "+", "*", "/", "^", "neg", comparisons, logic, function names, and "cases", whose
    arguments are condition, value, condition, value, ... and perhaps a last value for the rest.
    """

    op: str
    args: tuple["Node", ...] = ()
    text: str = ""
    size: int = field(init=False, compare=False, repr=False)
    depth: int = field(init=False, compare=False, repr=False)
    varies: bool = field(init=False, compare=False, repr=False)
    _hash: int = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        derived = {
            "size": 1 + sum(arg.size for arg in self.args),
            "depth": 1 + max((arg.depth for arg in self.args), default=0),
            "varies": self.op == "variable" or any(arg.varies for arg in self.args),
            "_hash": hash((self.op, self.args, self.text)),
        }
        for name, value in derived.items():
            object.__setattr__(self, name, value)
        if self.depth > MOST_DEPTH:
            raise MonocoreError(f"The formula is nested over {MOST_DEPTH} deep. Simplify it.")
        if self.size > MOST_NODES:
            raise MonocoreError(f"The formula has over {MOST_NODES:,} parts. Simplify it.")

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type["Node"], tuple[str, tuple["Node", ...], str]]:
        return Node, (self.op, self.args, self.text)  # another process hashes text differently

    @property
    def is_condition(self) -> bool:
        return self.op in COMPARISONS or self.op in LOGIC

    def walk(self) -> Iterator["Node"]:
        """Every node, arguments before their operation."""
        for arg in self.args:
            yield from arg.walk()
        yield self

    def parameters(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(node.text for node in self.walk() if node.op == "parameter"))


VARIABLE = Node("variable")
PI = Node("constant", text="pi")
E = Node("constant", text="e")


def number(value: float | str) -> Node:
    text = str(value)
    return apply("neg", number(text[1:])) if text.startswith("-") else Node("number", text=text)


def apply(op: str, *args: Node) -> Node:
    return Node(op, args)


def chain(op: str, left: Node, right: Node) -> Node:
    """A sum or product, kept flat so that a long one does not count as deep."""
    return Node(op, (*left.args, right) if left.op == op else (left, right))


def difference(left: Node, right: Node) -> Node:
    return chain("+", left, apply("neg", right))


def branches(cases: Node) -> tuple[list[tuple[Node, Node]], Node | None]:
    """The (condition, value) pairs of a "cases" node, and its value for the rest."""
    pairs = list(zip(cases.args[::2], cases.args[1::2], strict=False))
    return pairs, cases.args[-1] if len(cases.args) % 2 else None
