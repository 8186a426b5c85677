"""The steps of a formula that are taken at every point, and those that never succeed."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from monocore.formula.evaluation.balls import rational
from monocore.formula.tree import BINDERS, LOGIC, Node, parameter, substitute

_FAULTS = {"/": "divides by 0", "ln": "takes the logarithm of 0"}


def steps_always_taken(node: Node) -> Iterator[Node]:
    yield node
    for argument in () if node.op in ("cases", *LOGIC, *BINDERS) else node.args:
        yield from steps_always_taken(argument)


def constant_fault(tree: Node, params: Mapping[str, Node]) -> str | None:
    """What it does with a constant 0, as exp(−x/s) does for s = 0. Floats would go on with ±∞."""
    values = {parameter(name): value for name, value in params.items()}
    for step in _steps_that_fail_at_zero(tree):
        if rational(substitute(step.args[-1], values)) == 0:
            return _FAULTS[step.op]
    return None


@lru_cache(maxsize=256)
def _steps_that_fail_at_zero(tree: Node) -> list[Node]:
    steps = dict.fromkeys(steps_always_taken(tree))
    return [step for step in steps if step.op in _FAULTS and not step.args[-1].varies]
