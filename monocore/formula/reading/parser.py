"""Text to a formula, step by step. No text is ever evaluated as code."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from monocore.errors import About, MonocoreError, Notice
from monocore.formula.reading import names
from monocore.formula.reading.brackets import nested
from monocore.formula.reading.calls import can_jump
from monocore.formula.reading.context import Context
from monocore.formula.reading.definitions import Definitions
from monocore.formula.reading.derivative_headings import with_plain_headings
from monocore.formula.reading.dialects import dialect_of
from monocore.formula.reading.headings import separated
from monocore.formula.reading.libraries import imports_in
from monocore.formula.reading.patterns import begins, fits, holds, parts_of
from monocore.formula.reading.spellings import FILLER
from monocore.formula.reading.statements import Statement, likely_variables, statements_of
from monocore.formula.reading.surroundings import without_surroundings
from monocore.formula.reading.tokenizer import tokenize
from monocore.formula.reading.tokens import Tokens, content
from monocore.formula.reading.variable import LISTED_RANGE, chosen_variable
from monocore.formula.tree import (
    BINDERS,
    ENDLESS,
    INFINITY,
    ONE,
    TRUE,
    VARIABLE,
    E,
    Node,
    parameter,
    substitute,
)

MOST_CHARACTERS = 2000
MOST_PARAMETERS = 12
_HEADING = re.compile(
    r"""(?:^|[;\n]|\bdef\s) \s* \w+ \s* \( ([\w\s,]+) \) \s* (?: =(?!=) | : )  # f(x) =, def f(x):
    | (?:\bfunction|@) \s* \( ([\w\s,]+) \)
    | \blambda \s ([\w\s,]+) :
    """,
    re.VERBOSE,
)
_LIKE_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2}\{?,\}?\d{3}(?!\d)")  # 12,345 or 12{,}345
_CONSTANTS = {"e": "2.718", "pi": "3.142"}


@dataclass(frozen=True)
class Formula:
    tree: Node
    variable: str = "t"
    notices: tuple[Notice, ...] = ()  # each choice that was made in reading it
    text: str = ""
    conditions: tuple[tuple[Node, str], ...] = ()  # stated beside it, each with its text in quotes
    other_sides: tuple[tuple[Node, str], ...] = ()  # said to equal the side that is quoted
    either_way: tuple[tuple[str, str], ...] = ()  # letters that could be parameters or functions
    gives_slope: bool = False  # the tree is the function's derivative, as after f'(x) =
    text_as_function: str = ""  # if so, the text in which the same tree is the function itself
    in_short: Node | None = None  # for a statement, if the tree has its distributions written out


@lru_cache(maxsize=512)
def parse(text: str, given: frozenset[str] = frozenset(), *, constant: bool = False) -> Formula:
    """Read a function, in which the `given` names have values.

    With `constant`, read a value, in which no letter is the variable.
    """
    if len(text) > MOST_CHARACTERS:
        raise MonocoreError(
            f"The formula is longer than {MOST_CHARACTERS:,} characters", "Shorten it."
        )
    try:
        formula = _read(text, given, constant) if constant else _with_own_names(text, given)
    except MonocoreError as refusal:
        raise _with_comma_hint(refusal, text, given, constant) from None
    # A letter that is a parameter in one place is one everywhere.
    as_functions = {letter for letter, _ in formula.either_way} - given
    if used := as_functions.intersection(formula.tree.parameters()):
        return parse(text, given | used, constant=constant)
    if len(formula.tree.parameters()) > MOST_PARAMETERS:
        raise MonocoreError(
            f"The formula has over {MOST_PARAMETERS} parameters", "Replace some with numbers."
        )
    return formula


def _with_own_names(text: str, given: frozenset[str]) -> Formula:
    """The usual reading, unless it leaves a value unused, or finds no variable."""
    declared = _declared_function_names(text)
    usual = _attempt(text, given, declared)
    own = declared | _unused_names(text, given, usual)
    best = usual if own == declared else _attempt(text, given, own)
    if isinstance(best, MonocoreError) and isinstance(usual, Formula):
        own, best = declared, usual

    word = _only_unknown_word(text, given | declared)
    if word and _lacks_a_variable(best, given, word):
        named = _attempt(text, given, own | {word})
        if isinstance(named, Formula) and named.variable == word:
            # The reading must stay the same once its parameters have been given values.
            with_values = given | set(named.tree.parameters())
            best = named if _lacks_a_variable(best, with_values, word) else best
    if isinstance(best, MonocoreError):
        raise best
    return _with_notices_on(best, own - declared)


def _words(text: str) -> list[tuple[str, bool]]:
    """Each word, and whether a bracket follows it."""
    found = re.findall(r"(?<![\w.])([A-Za-z]\w*)(\s*[(\[])?", text.replace("π", " pi "))
    return [(word, bool(bracket)) for word, bracket in found]


def _declared_function_names(text: str) -> frozenset[str]:
    """The names of functions that a heading makes its arguments, as lr(step) = … does."""
    lists = (listed for found in _HEADING.findall(text) for listed in found)
    arguments = {word for listed in lists for word in re.findall(r"\w+", listed)}
    # A Greek letter, such as gamma, is a letter anyway where nothing is applied to it.
    words = {word for word in arguments if not names.symbol_name(word)}
    return frozenset(word for word in words if word.lower() in names.FUNCTION_NAMES)


def _unused_names(text: str, given: frozenset[str], usual: Formula | MonocoreError) -> set[str]:
    """The names that have a value, and that the usual reading takes for something else."""
    unused = {word for word, _ in _words(text) if word in given and _has_a_meaning(word)}
    if isinstance(usual, Formula):
        unused -= {*usual.tree.parameters(), usual.variable}
        if "e" in given and E in usual.tree.walk():
            unused.add("e")  # it may be part of a word, as in ex
    return unused


def _only_unknown_word(text: str, known: frozenset[str]) -> str | None:
    """The word that could be the variable's name, if there is just one."""
    unknown = {
        word
        for word, is_called in _words(text)
        if not is_called and word not in known and _could_be_a_name(word)
    }
    unknown = {word for word in unknown if f"\\{word}" not in text}  # a command of LaTeX
    return unknown.pop() if len(unknown) == 1 else None


def _attempt(text: str, given: frozenset[str], own: frozenset[str]) -> Formula | MonocoreError:
    try:
        return _read(text, given, False, own)
    except MonocoreError as refusal:
        return refusal


def _has_a_meaning(word: str) -> bool:
    return word in ("e", "pi") or word.lower() in names.FUNCTION_NAMES


def _could_be_a_name(word: str) -> bool:
    has_a_meaning = _has_a_meaning(word) or names.is_taken(word) or names.is_like_a_function(word)
    return len(word) > 1 and not has_a_meaning and not names.CUSTOMARY.fullmatch(word)


def _lacks_a_variable(read: Formula | MonocoreError, given: frozenset[str], word: str) -> bool:
    """Whether the word must be the variable. Otherwise it is a product of letters."""
    if isinstance(read, MonocoreError):
        return names.is_no_product(word)
    letters = names.letters_in(word)
    has_no_values = letters.isdisjoint(given)
    return not read.tree.varies and has_no_values and len(letters) > 1


def _with_notices_on(formula: Formula, own: frozenset[str]) -> Formula:
    """The formula, with a notice for each name that is a parameter only since it has a value."""
    notices = []
    for name in sorted(own & set(formula.tree.parameters())):
        shown, meaning = names.display_name(name), _CONSTANTS.get(name, "the function")
        words = f"{shown} has a value, so it is a parameter, not {meaning}."
        notices.append(Notice(About.READING, words))
    return replace(formula, notices=(*notices, *formula.notices))


def _read(
    text: str, given: frozenset[str], constant: bool, own: frozenset[str] = frozenset()
) -> Formula:
    notices: list[Notice] = []
    bare = without_surroundings(text, notices)
    dialect = dialect_of(bare.replace(FILLER, ""))
    context = Context(dialect, given, notices, own, "%" in bare, imports_in(text))
    tokens = nested(tokenize(bare, context))
    if not tokens:
        example = "a number, such as 2pi" if constant else "a function of t, such as sin(3t)"
        raise MonocoreError(
            f"The {'field' if constant else 'formula'} is empty", f"Type {example}."
        )
    context.variables = likely_variables(tokens, context)
    statements = statements_of(separated(tokens, context, text), context)
    definitions = Definitions(statements, context, text)
    tree = definitions.tree(definitions.main)
    # With several branches, a condition chooses among them, and states nothing.
    unbranched = [statement for statement in statements if len(statement.branches) == 1]
    stated = [condition for one in unbranched for condition in one.branches[0].conditions]
    headed = [definitions.main, *(one for one in statements if not one.branches)]
    variable = "" if constant else chosen_variable(tree.parameters(), headed, stated, context)
    _check(tree, variable, context)
    if tree.is_condition and _is_typed_as_a_condition(definitions.main):
        context.note("The whole formula is a condition: 1 where it holds, and 0 elsewhere.")

    conditions = [(_condition(c, variable, definitions), definitions.quote(c)) for c in stated]
    # Desmos's {0 < x < 1}, which is 1 or has no value.
    restrictions = (n.args[0] for n in tree.walk() if n.op == "cases" and n.args[1:] == (ONE,))
    conditions += [(node, "") for node in restrictions]

    def in_the_variable(node: Node) -> Node:
        return substitute(node, {parameter(variable): VARIABLE})

    slopes = definitions.slope_headings
    return Formula(
        tree=in_the_variable(tree),
        variable=variable or "t",
        notices=tuple(dict.fromkeys(notices)),
        text=text,
        conditions=tuple((in_the_variable(c), quote) for c, quote in conditions if c != TRUE),
        other_sides=tuple((in_the_variable(s), quote) for s, quote in definitions.other_sides),
        either_way=tuple(context.either_way.items()),
        gives_slope=bool(slopes),
        text_as_function=with_plain_headings(text, slopes) if slopes else "",
    )


def _is_typed_as_a_condition(statement: Statement) -> bool:
    right_side = statement.branches[0].sides[-1]
    return holds("[relation in and or]", right_side)


def _check(tree: Node, variable: str, context: Context) -> None:
    """Refuse, or note, what only the whole tree shows."""
    nodes = dict.fromkeys(tree.walk())
    without_value = set(tree.parameters()) - {variable} - context.given
    if _has_infinite_value(tree):
        raise names.NotFiniteError("Infinity is not a number", "Use a finite one.")
    for node in nodes:
        if node.op not in BINDERS:
            continue
        in_limits = any(node.text in limit.parameters() for limit in node.args[1:])
        if node.text in without_value and not in_limits:
            raise MonocoreError(
                f"{node.text} also stands outside its {node.op}, which ends at the next + or -",
                "Put the terms in brackets, or use another letter.",
            )
        if node.op == "derivative" and can_jump(node.args[0]):
            context.note("The derivative is the slope between jumps, which count for nothing.")
    if "i" in without_value:
        context.note("i is a parameter, not the imaginary unit.")


def _has_infinite_value(node: Node) -> bool:
    """Whether ∞ stands anywhere but as a limit of an integral."""
    parts = node.args
    if node.op == "integral":
        integrand, *limits = node.args
        parts = (integrand, *(limit for limit in limits if limit not in ENDLESS))
    return node == INFINITY or any(map(_has_infinite_value, parts))


def _condition(tokens: Tokens, variable: str, definitions: Definitions) -> Node:
    at = tokens[0]
    if parts := parts_of(LISTED_RANGE, content(tokens)):
        letter, ends = parts
        tokens = [*letter, at.beside("IN"), at.beside("_OPEN", "[", ends)]
    elif _is_a_bare_interval(tokens):
        tokens = [at.beside("SYMBOL", variable), at.beside("IN"), *tokens]
    elif _says_nothing_to_check(tokens, variable):
        return TRUE
    condition = definitions.read(content(tokens) or tokens, definitions.main)
    if not condition.is_condition or _has_infinite_value(condition):
        raise MonocoreError(
            f"{definitions.quote([at, tokens[-1]])} at column {at.column} is not a condition",
            "Write one, such as 0 < t < 1, or remove it.",
        )
    return condition


def _is_a_bare_interval(tokens: Tokens) -> bool:
    two_ends = "[^relation in]+ comma [^relation in]+"
    return begins("set", tokens) or (fits("bracket", tokens) and fits(two_ends, tokens[0].inner))


def _says_nothing_to_check(tokens: Tokens, variable: str) -> bool:
    """Whether it is a remark such as "for all t" or n ∈ ℕ."""
    if not fits("letter (?: in [set braces symbol] .* )?", tokens):
        return False
    letter, *membership = tokens
    if letter.text != variable or not membership:
        return True
    _, its_set, *_ = membership
    return its_set.text == "R"


def _with_comma_hint(
    refusal: MonocoreError, text: str, given: frozenset[str], constant: bool
) -> MonocoreError:
    """The refusal, or one that blames a comma if a point in its place mends the text."""
    commas = list(re.finditer(r"(?<=\d)(?:,|\{,\})(?=\d)", text))
    if not commas:
        return refusal
    one_at_a_time = [[comma] for comma in commas[:6]]
    for chosen in [*one_at_a_time, commas]:
        mended = text
        for comma in reversed(chosen):
            mended = f"{mended[: comma.start()]}.{mended[comma.end() :]}"
        try:
            _read(mended, given, constant)
        except MonocoreError:
            continue
        where = f"The comma at column {chosen[0].start() + 1}"
        if _LIKE_THOUSANDS.search(text):
            return MonocoreError(
                f"{where} may be a decimal comma, or mark thousands", "Use a point, or nothing."
            )
        suggestion = mended if len(mended) <= 40 else "0.5"
        return MonocoreError(
            f"{where} looks like a decimal comma", f"Use a point, as in {suggestion}"
        )
    return refusal
