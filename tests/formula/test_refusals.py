import pytest

from monocore import MonocoreError, analyze
from tests.catalogue import reference

# Words that the message must hold, for each cause that is not quoted word for word.
WORDS = {
    "not integrable near t = pi/2": ["not integrable near t = π/2"],
    "no branch covers [0.5, 1]": ["no branch covers", "[0.5, 1]"],
    "number too large": ["number", "too large"],
    "decimal comma; suggest 0.5t": ["decimal comma", "0.5t"],
    "unknown function; suggest sin": ["unknown function", "mean sin?"],
    "empty formula": ["formula is empty"],
    "unexpected character at column 2": ["unexpected character", "column 2"],
}


def refusal(typed, domain=(0, 1)):
    with pytest.raises(MonocoreError) as raised:
        analyze(typed, domain)
    return str(raised.value)


@pytest.mark.parametrize("case", reference("syntax")["refusals"], ids=lambda case: case["cause"])
def test_reference_refusals(case):
    message = refusal(case["typed"], case["domain"]).lower()
    for words in WORDS.get(case["cause"], [case["cause"].split(" (library")[0]]):
        assert words in message


@pytest.mark.parametrize(
    ("typed", "domain", "place"),
    [
        ("1/(t - 0.3)", (0, 1), "0.3"),
        ("1/(t - 1/pi)^2", (0, 1), "0.31831"),
        ("sin t + 1e-9/(t - 0.3)", (0, 1), "0.3"),
        ("-1/t", (0, 1), "0"),
        ("1/(1 - t)", (0, 1), "1"),
        ("tan t", (0, "pi/2"), "π/2"),
        ("1/(t ln t)", (0, 0.5), "0"),
        ("1/ln t", (0.5, 2), "1"),
        ("1/(1 - sin t)", (0, 3), "π/2"),
        ("1/(t^2 - 0.6t + 0.09)", (0, 1), "0.3"),
        ("t/(1 - cos t)", (0, 1), "0"),
        ("sin(1/t)/t", (0, 1), "0"),
        ("1/sqrt(t) + 1e-9/t", (0, 1), "0"),
        ("gamma(t)", (-1.5, -0.5), "-1"),
        ("{t < 0.7: 0, 1/(t - 0.7)}", (0, 1), "0.7"),
        ("1/(t - 1000.1)", (1000, 1001), "1000.1"),
    ],
)
def test_poles_that_are_not_integrable(typed, domain, place):
    assert f"not integrable near t = {place}:" in refusal(typed, domain)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("coss(t)", "cos"),
        ("sqr(t)", "sqrt"),
        ("sqt(t)", "sqrt"),
        ("epx(t)", "exp"),
        ("arcos(t)", "arccos"),
        ("flor(3t)", "floor"),
        ("sine(t)", "sin"),
        ("sinn t", "sin"),
        ("In(t)", "ln"),
        ("heavyside(t)", "heaviside"),
        ("tna(t)", "tan"),
        (r"\sinn(t)", "sin"),
    ],
)
def test_mistyped_names_get_a_suggestion(typed, meant):
    assert f"Did you mean {meant}?" in refusal(typed)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("sqrt(|t - 0.3| - 1e-9)", "not real on (0.299999999, 0.300000001)"),
        ("1/floor(t)", "divides by zero on [0, 1)"),
        ("(-1)^t", "not real"),
        ("foo(t)", "Unknown function"),
        ("t)", "column 2 was never opened"),
        ("|t", "bar opened at column 1"),
        ("t +", "ends too soon"),
        ("t * / 2", "column 5"),
        ("sin(t, 2)", "takes one argument"),
        ("sin(0,5t)", "decimal comma"),
        ("1 000 t", "side by side"),
        ("t2", "t^2"),
        ("{t: 1, 0}", "needs a condition"),
        ("1e999 t", "too large"),
        ("__import__('os')", "column 1"),
        ("t+" * 1000 + "t", "2,000 characters"),
        ("(" * 200 + "t" + ")" * 200, "nested"),
        ("-" * 500 + "t", "nested"),
        ("t^" * 500 + "t", "nested"),
        ("(0<" * 40 + "t" + "<1)" * 40, "parts"),
        ("+".join(f"a_{i}" for i in range(13)), "12 parameters"),
        ("max(" + ",".join(f"sin({i}t)" for i in range(60)) + ")", "work limit"),
    ],
    ids=lambda text: text[:24],
)
def test_other_refusals(typed, cause):
    assert cause in refusal(typed)
