"""The tests that gave a slope its sign, in words."""

from collections.abc import Sequence

from monocore.exact.phrases import joined_words, words
from monocore.exact.proving.decision import ProvedPiece
from monocore.exact.proving.sign_table import ProvedPart
from monocore.exact.proving.signs import Reason, SignTest
from monocore.exact.table.labels import Typeset, typeset_tree
from monocore.formula.expansion.factors import factors
from monocore.formula.latex import symbol_latex
from monocore.formula.reading.names import display_name
from monocore.formula.tree import ENDLESS, VARIABLE, Node, joined, substitute

_LONGEST_NAMED = 48  # characters
_TESTS = {
    SignTest.RANGE: "interval arithmetic",
    SignTest.FORM: "the signs of its parts",
    SignTest.TAYLOR: "a Taylor polynomial with a bounded remainder",
    SignTest.SERIES: "the first term of its series at an end",
    SignTest.SERIES_FAR_OUT: "the first term of its series in $1/{x}$",
    SignTest.SMALL_ANGLES: "writing the arctangent of a large argument as that of a small one",
    SignTest.LARGEST_TERM: "its largest term, which outweighs the others",
    SignTest.SLOPE: "its slope, which leads away from $0$",
}
_PLAIN = {SignTest.RANGE, SignTest.FORM}  # a factor that needs no more is not named
BY_HOSPITAL = (
    "${h} = f/g$, where $f$ and $g$ tend to $0$, and $(f′/g′)′ {sign}$, {why}. "
    "By l'Hôpital's rule for monotonicity, ${h}′ {sign}$"
)


def is_a_tail(part: ProvedPiece | ProvedPart) -> bool:
    return part.start in ENDLESS or part.stop in ENDLESS


def by_tests(reasons: Sequence[Reason], variable: str) -> Typeset:
    """All the tests that were needed, as in "by interval arithmetic"."""
    used = {test for reason in reasons for test in reason.tests} or {SignTest.RANGE}
    template = " and ".join(f"by {name}" for test, name in _TESTS.items() if test in used)
    return words(template, x=Typeset(display_name(variable), symbol_latex(variable)))


def because(reasons: Sequence[Reason], variable: str, start: Node) -> Typeset:
    """Which factor passed which test, on the interval that has this `start`."""
    if len(reasons) <= 1 and not any(reason.is_a_factor for reason in reasons):
        return by_tests(reasons, variable)
    reasons = list(dict.fromkeys(reasons))
    hard = [reason for reason in reasons if not set(reason.tests) <= _PLAIN]
    if not hard:
        return words("since each factor keeps one sign, {by}", by=by_tests(reasons, variable))
    clauses = []
    for reason in hard:
        # A tail toward −∞ is looked at in a mirror.
        factor = _unmirrored(reason.tree) if start in ENDLESS else reason.tree
        name = typeset_tree(factor, variable)
        is_readable = len(name.text) <= _LONGEST_NAMED and not _has_a_squared_root(reason.tree)
        subject = "${name}$" if is_readable else "one of them"
        clauses.append(words(subject + " {by}", name=name, by=by_tests([reason], variable)))
    if plain := [reason for reason in reasons if reason not in hard]:
        clauses.append(words("the rest {by}", by=by_tests(plain, variable)))
    return words("since each factor keeps one sign: {each}", each=joined_words(clauses, "; "))


def _has_a_squared_root(factor: Node) -> bool:
    """Whether factoring has left a term such as (√2)², which it takes for a letter's square."""
    return any(node.op == "^" and node.args[0].op == "sqrt" for node in factor.walk())


def _unmirrored(factor: Node) -> Node:
    """The factor in the true variable, but for a constant multiple."""
    _, *found = factors(_without_double_signs(substitute(factor, {VARIABLE: -VARIABLE})))
    return joined("*", [own.tree**own.power for own in found])


def _without_double_signs(node: Node) -> Node:
    args = [_without_double_signs(arg) for arg in node.args]
    return -args[0] if node.op == "neg" else node.with_args(*args)
