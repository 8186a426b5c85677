"""`sweep`: both indices in full accuracy, as a parameter moves."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from monocore.analysis.functions import Domain, Params, analyze, warn_of_unused_params
from monocore.core.arrays import Array
from monocore.errors import MonocoreError
from monocore.formula.problem import Value, evaluate, is_sympy, read_problem, read_value
from monocore.formula.reading.names import parameter_name

_MOST_VALUES = 100_000
_PATIENCE = 1.5  # seconds before a progress bar appears


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """One entry for each of `values`. Where the function is refused, NaN and the reason."""

    parameter: str
    values: Array
    I: Array
    L: Array
    I_error: Array
    L_error: Array
    refusals: tuple[str, ...]

    def to_frame(self) -> Any:
        import pandas as pd

        name = "parameter" if self.parameter in ("I", "L") else self.parameter
        columns = {key: getattr(self, key) for key in ("I", "L", "I_error", "L_error")}
        return pd.DataFrame({name: self.values, **columns})

    def __repr__(self) -> str:
        refused = f", {count} refused" if (count := sum(map(bool, self.refusals))) else ""
        span = f"{len(self.values)} values from {self.values[0]:g} to {self.values[-1]:g}"
        return f"<monocore sweep of {self.parameter}: {span}{refused}>"


def sweep(
    f: Any,
    parameter: str,
    over: tuple[Value, Value],
    domain: Domain = (0, 1),
    params: Params = None,
    *,
    n: int = 101,
    decreasing: bool = False,
) -> Sweep:
    """`analyze` at n even values of the parameter, from the first end of `over` to the second.

    These replace any value that it has in `params`.
    """
    from tqdm import tqdm

    if isinstance(n, bool) or not isinstance(n, int | np.integer) or not 2 <= n <= _MOST_VALUES:
        raise MonocoreError(f"n must be a whole number from 2 to {_MOST_VALUES:,}, not {n!r}.")
    if isinstance(over, str) or np.shape(over) != (2,):
        raise MonocoreError("over must be a pair of ends, such as (0, 1). Set their number with n.")
    low, high = (evaluate(read_value(end, "over")) for end in over)
    values = np.array([low, *(float(f"{x:.15g}") for x in np.linspace(low, high, n)[1:-1]), high])
    name, fixed = str(parameter), dict(params or {})
    if not callable(f) or is_sympy(f):
        name, fixed = parameter_name(name), {parameter_name(str(k)): v for k, v in fixed.items()}
        problem = read_problem(f, domain, fixed | {name: low})
        if name not in problem.params:
            raise MonocoreError(f"The formula has no parameter {parameter} to sweep.")
        warn_of_unused_params(problem)
    numbers, refusals = np.full((4, n), np.nan), [""] * n
    exact = [over[0], *values[1:-1], over[1]]
    for i, value in enumerate(tqdm(exact, desc=name, delay=_PATIENCE, leave=False)):
        try:
            result = analyze(f, domain, fixed | {name: value}, decreasing=decreasing)
        except MonocoreError as refusal:
            refusals[i] = str(refusal)
        else:
            numbers[:, i] = result.I, result.L, result.I_error, result.L_error
    if len(set(refusals)) == 1 and refusals[0].startswith("The callable"):
        raise MonocoreError(refusals[0])
    I, L, I_error, L_error = numbers
    return Sweep(name, values, I, L, I_error, L_error, tuple(refusals))
