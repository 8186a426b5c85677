"""Notation that the grammar lacks, rewritten as tokens that it has."""

from monocore.formula.reading.context import Context
from monocore.formula.reading.notation import calculus, function_calls, operators, probability
from monocore.formula.reading.tokens import Tokens


def in_plain_notation(tokens: Tokens, context: Context) -> Tokens:
    for module in (probability, calculus, function_calls, operators):
        tokens = module.RULES.applied(tokens, context)
    return tokens
