"""Whether each closed form that the manual promises is found within the users' time limit."""

import sys
import time

from monocore import closed_forms
from monocore.exact.closed_forms import TIME_LIMIT
from monocore.teaching.paper import H_ALPHA, PERIODS

PROMISED = [
    *((f"{wave} t", (0, end), {}) for wave in ("sin", "cos") for end in PERIODS),
    (H_ALPHA, (0, 1), {"alpha": "0.2"}),
    ("t(1 - t)", (0, 1), {}),
    ("|t - c|", (0, 1), {"c": "1/3"}),
    ("t^3 - t", (-2, 2), {}),
    ("3t - floor(3t)", (0, 1), {}),
    ("1/sqrt(t)", (0, 1), {}),
]


def main() -> int:
    print(f"{'formula':36}{'end':>6}{'seconds':>9}{'of limit':>10}  I, L")
    missed = 0
    for formula, domain, params in PROMISED:
        start = time.perf_counter()
        forms = closed_forms(formula, domain, params)
        taken = time.perf_counter() - start
        statuses = [form.status if form else "NOT FOUND" for form in (forms.I, forms.L)]
        if formula == H_ALPHA:
            statuses.append(forms.general[0].status if forms.general else "NOT FOUND")
        missed += "NOT FOUND" in statuses
        times = f"{taken:9.1f}{taken / TIME_LIMIT:10.0%}"
        print(f"{formula:36}{domain[1]:>6}{times}  {', '.join(statuses)}")
    return missed


if __name__ == "__main__":
    sys.exit(main())
