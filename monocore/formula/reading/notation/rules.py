"""A rule matches the shape of tokens, at every depth, and says what to put in their place."""

import re
from collections.abc import Callable

from monocore.formula.reading.context import Context
from monocore.formula.reading.tokens import Tokens, captured, shape

# It gets the context and the tokens of each of the pattern's groups. None changes nothing.
Rewrite = Callable[..., Tokens | None]


class Rules:
    """They apply in the order in which they are defined."""

    def __init__(self, *, nested: bool = True) -> None:
        self._rules: list[tuple[re.Pattern[str], Rewrite]] = []
        self._nested = nested

    def matching(self, pattern: str) -> Callable[[Rewrite], Rewrite]:
        def register(rewrite: Rewrite) -> Rewrite:
            self._rules.append((re.compile(pattern), rewrite))
            return rewrite

        return register

    def applied(self, tokens: Tokens, context: Context) -> Tokens:
        for pattern, rewrite in self._rules:
            tokens = self._rewritten(tokens, pattern, rewrite, context)
        return tokens

    def _rewritten(
        self, tokens: Tokens, pattern: re.Pattern[str], rewrite: Rewrite, context: Context
    ) -> Tokens:
        for token in tokens if self._nested else ():
            if token.inner:
                token.inner = self._rewritten(token.inner, pattern, rewrite, context)
        result: Tokens = []
        done = 0
        for match in pattern.finditer(shape(tokens, context.variables)):
            if (new := rewrite(context, *captured(match, tokens))) is not None:
                result += [*tokens[done : match.start()], *new]
                done = match.end()
        return result + tokens[done:]
