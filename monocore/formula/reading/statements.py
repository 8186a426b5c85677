"""Tokens as statements: definitions, the formula itself, and the conditions stated with them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from monocore.errors import MonocoreError
from monocore.formula.reading.context import Context
from monocore.formula.reading.headings import is_heading
from monocore.formula.reading.tokens import (
    LETTER,
    WIDE,
    Token,
    Tokens,
    content,
    fits,
    flattened,
    mentions,
    shape,
    split_at,
)


@dataclass
class Branch:
    sides: list[Tokens]  # what stands between its equals signs
    conditions: list[Tokens] = field(default_factory=list)


@dataclass
class Statement:
    """With several branches it is piecewise. With one, its conditions are only stated."""

    name: str = ""
    arguments: tuple[str, ...] = ()
    branches: list[Branch] = field(default_factory=list)
    has_heading: bool = False
    known_side: Tokens = field(
        default_factory=list
    )  # a heading such as sinc(x), with its own value

    def mentions(self, name: str) -> bool:
        parts = (part for branch in self.branches for part in (*branch.sides, *branch.conditions))
        return name not in self.arguments and any(mentions(part, [name]) for part in parts)


def statements_of(tokens: Tokens, context: Context) -> list[Statement]:
    clauses = list(_clauses(tokens, context))
    found: list[Statement] = []
    waiting: Statement | None = None  # a function of code, whose body is still to come
    leading: list[Tokens] = []
    for position, (is_condition, clause) in enumerate(clauses):
        if is_condition:
            last = next((s for s in reversed(found) if s.branches), None)
            (last.branches[-1].conditions if last else leading).append(clause)
        elif clause[0].kind == "HEADING":
            waiting = Statement(
                clause[0].text, _arguments(clause[0], found, context), has_heading=True
            )
            found.append(waiting)
        else:
            statement = _statement(clause, found, context)
            is_conditional = bool(clauses[position + 1 :]) and clauses[position + 1][0]
            if waiting and not statement.has_heading:
                waiting.branches, waiting = statement.branches, None
            elif is_conditional and found and _continues(found[-1], statement):
                found[-1].branches += statement.branches
            else:
                found.append(statement)
    if leading:
        found.append(Statement(branches=[Branch([], leading)]))
    return found


def _continues(previous: Statement, statement: Statement) -> bool:
    """Whether it is one more branch, as in "t for t < 1, 0 otherwise"."""
    is_open = bool(previous.branches and previous.branches[-1].conditions)
    return is_open and (not statement.has_heading or statement.name == previous.name)


def _clauses(tokens: Tokens, context: Context) -> Iterator[tuple[bool, Tokens]]:
    """Each clause, and whether it is a condition."""
    parts = [part for part in split_at(tokens, "STOP") if part]
    for position, part in enumerate(parts):
        if position and fits("G", part) and fits("n", part[0].inner) and part[0].space >= WIDE:
            context.notices.append(f"({part[0].inner[0].text}) is read as the equation's number.")
        elif position and (rest := fits("[uE](.+)", part)):  # "otherwise 0"
            yield from ((False, rest[1]), (True, [part[0].beside("TRUTH", "true")]))
        elif position and (rest := fits("([^i]+)[uE]", part)):  # "0 otherwise"
            yield from ((False, rest[1]), (True, [part[-1].beside("TRUTH", "true")]))
        elif re.search("E.|[?]", shape(part)):  # a conditional expression, which the grammar reads
            yield False, part
        else:
            first, *conditions = split_at(part, "_IF")
            if first:
                yield position > 0 and _is_condition(first, context), first
            for condition in filter(None, conditions):
                is_value = (
                    fits("[sd]=.+", condition, context.variables) and not parts[position + 1 :]
                )
                yield not is_value, condition
            if conditions and not conditions[-1]:
                raise MonocoreError(
                    f'The formula ends too soon, after "{part[-1].typed}" at column '
                    f"{part[-1].column}. Add a condition, such as t < 1."
                )


def _is_condition(clause: Tokens, context: Context) -> bool:
    codes = shape(clause, context.variables)
    if codes in ("G", "B", "u", "E"):
        return codes in "uE" or bool(re.search("[<∈,]", shape(clause[0].inner)))
    if codes.startswith("v="):
        return not mentions(clause[2:], ("t", "x", *context.variables))
    return "=" not in codes and bool(re.search("[<∈]", codes))


def _statement(clause: Tokens, found: list[Statement], context: Context) -> Statement:
    sides = _sides(clause, context)
    statement = Statement()
    while len(sides) > 1 and (is_heading(sides[0]) or _is_trailing_name(sides, found, context)):
        heading = sides.pop(0 if is_heading(sides[0]) else -1)
        name = next((t for t in heading if t.kind != "FAULT"), heading[0])
        is_plain = bool(fits("[svdef]G?", heading))
        statement.name = statement.name or (name.text if is_plain else "")
        statement.has_heading = True
        if heading[-1].kind == "_OPEN" and not statement.arguments:
            statement.arguments = _arguments(heading[-1], found, context)
        if name.kind == "FUNCTION":
            statement.known_side = heading
    statement.branches = [Branch(sides)]
    return statement


def _sides(clause: Tokens, context: Context) -> list[Tokens]:
    end = next(
        (i for i, token in enumerate(clause) if token.kind in ("_IF", "_QUESTION")), len(clause)
    )
    signs = [token for token in clause[:end] if token.kind == "EQUALS"]
    sides = split_at(clause[:end], "EQUALS")
    sides[-1] += clause[end:]
    for sign, side in zip(signs, sides[1:], strict=True):
        if not side:
            raise MonocoreError(
                f'The formula ends too soon, after "{sign.typed}" at column {sign.column}. '
                "Add what should follow."
            )
        if sign.text == "∝":
            context.notices.append("∝ leaves a factor open, which is taken as 1.")
    return [side for side in sides if side]


def _is_trailing_name(sides: list[Tokens], found: list[Statement], context: Context) -> bool:
    """As in t^2 = f(t)."""
    last = sides[-1]
    is_name = bool(fits("sG", last, context.variables)) or [t.text for t in last] == ["y"]
    is_new = all(statement.name != last[0].text for statement in found)
    return is_name and is_heading(last) and is_new


def _arguments(group: Token, found: list[Statement], context: Context) -> tuple[str, ...]:
    """Their names. One with a default value is defined as that, and is no argument."""
    names: list[str] = []
    for name, *default in split_at(
        content([group]) if group.kind != "HEADING" else group.inner, "_COMMA"
    ):
        if default and names:
            found.insert(0, Statement(name.text, (), [Branch([default[1:]])], has_heading=True))
        else:
            names.append(name.text)
    return tuple(names)


def likely_variables(tokens: Tokens, context: Context) -> tuple[str, ...]:
    """Before the statements are known: a heading's first argument, t or x, or else any letter."""
    letters = [
        t.text for t in flattened(tokens) if t.kind == "SYMBOL" and t.text not in ("pi", "e")
    ]
    headings = re.finditer(f"[svdefx]'*(G)=|k[svdefx]?(G)|({LETTER})→", shape(tokens))
    groups = [tokens[match.start(match.lastindex or 0)] for match in headings]
    declared = [
        first.text
        for group in groups
        if fits(LETTER, first_ := (group.inner or [group])[:1])
        for first in first_
    ]
    usual = [name for name in "txTX" if name in letters]
    others = [name for name in dict.fromkeys(letters) if name not in context.given]
    return tuple(
        declared[::-1] or usual[:2] or context.cells or others[:1] * (len(others) == 1) or ["t"]
    )
