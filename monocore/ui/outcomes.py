"""Full analyses, which pages and viewers share."""

from functools import lru_cache

from monocore.analysis.functions import analyze_problem
from monocore.analysis.result import Analysis
from monocore.analysis.sweep import Outcome
from monocore.errors import MonocoreError
from monocore.formula.problem import Problem


@lru_cache(maxsize=8)  # few, because a result at the work limit holds some 70 MB
def outcome_of(problem: Problem, decreasing: bool = False) -> Outcome:
    try:
        return analyze_problem(problem, decreasing=decreasing)
    except MonocoreError as refusal:
        return MonocoreError(str(refusal))


def result_of(problem: Problem) -> Analysis:
    outcome = outcome_of(problem)
    if isinstance(outcome, MonocoreError):
        raise MonocoreError(str(outcome))
    return outcome
