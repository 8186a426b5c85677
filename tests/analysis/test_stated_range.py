"""With no domain, each public call answers for the range that the text states."""

import json

import pytest

import monocore
from monocore.cli import main
from monocore.errors import notices_on_subject

FINITE, INFINITE = "(x - 2)^2, 1 <= x <= 2", "x e^-x, x >= 0"
CALLS = {
    "analyze": monocore.analyze,
    "estimate": monocore.estimate,
    "prove": lambda f, **more: monocore.prove(f, seconds=60, **more),
    "closed_forms": lambda f, **more: monocore.closed_forms(f, seconds=0.5, **more),
    "sweep": lambda f, **more: monocore.sweep(f"a {f}", "a", (1, 2), n=2, **more),
    "comonotonic": lambda f, **more: monocore.comonotonic(f, "x", **more),
    "figure": monocore.figure,
    "map": lambda f, **more: monocore.figure(
        f"b + a {f}", kind="map", parameter=("a", "b"), over=((1, 2), (1, 2)), **more
    ),
}


def test_a_finite_range_is_the_interval():
    expected = monocore.analyze("(x - 2)^2", (1, 2)).I
    assert monocore.analyze(FINITE).domain == (1, 2)
    assert not monocore.analyze(FINITE).notices
    assert monocore.estimate(FINITE).I == pytest.approx(expected)
    assert monocore.sweep(f"a {FINITE}", "a", (1, 2), n=2).I[0] == pytest.approx(expected)
    assert monocore.closed_forms("-x, 0 < x < 2", seconds=60).I.text == "2"
    assert "on [1, 2]" in repr(monocore.figure(FINITE))


def test_a_given_domain_wins():
    assert monocore.analyze(FINITE, (0, 1)).domain == (0, 1)
    assert not notices_on_subject(monocore.analyze(INFINITE, (0, 1)).notices)


def test_a_stated_end_may_name_a_parameter():
    assert monocore.analyze("x, 0 < x < b", params={"b": 3}).domain == (0, 3)
    assert monocore.sweep("-x, 0 < x < b", "b", (1, 2), n=2).I == pytest.approx([0.5, 2])
    both = {"kind": "map", "parameter": ("a", "b"), "over": ((0, 1), (2, 3))}
    assert "on [a, b]" in repr(monocore.figure("-x, a < x < b", **both))
    with pytest.raises(monocore.MonocoreError, match="b has no value"):
        monocore.analyze("x, 0 < x < b")


def test_two_functions_share_the_range_that_one_states():
    assert monocore.comonotonic("(x - 1)^2, 1 <= x <= 2", "x")
    assert "on [1, 2]" in repr(monocore.figure(FINITE, kind="pair", other="x"))
    with pytest.raises(monocore.MonocoreError, match="same interval"):
        monocore.comonotonic(FINITE, "x, 2 < x < 3")


@pytest.mark.parametrize("name", [name for name in CALLS if name != "prove"])
def test_a_result_says_that_it_kept_the_unit_interval(name):
    result = CALLS[name](INFINITE)
    [notice] = notices_on_subject(result.notices)
    assert "x ≥ 0, is infinite, so the answer is about [0, 1]" in notice
    assert notice in str(result)


@pytest.mark.parametrize(
    ("stated", "relation"),
    [
        ("x > 0", "is only a part of"),
        ("x >= 2", "lies outside"),
        ("x < 0", "lies outside"),
        ("x > 1/2", "goes outside"),
    ],
)
def test_the_notice_says_where_the_unit_interval_lies(stated, relation):
    [notice] = monocore.analyze(f"x^2, {stated}").notices
    assert f"which {relation} that range" in notice


@pytest.mark.parametrize(
    ("arguments", "verdict"),
    [
        ((INFINITE,), "Proved not non-decreasing on [0, ∞): "),
        (("x^2, 1 <= x <= 2",), "Proved non-decreasing on [1, 2]."),
        (("t", (-0.123456789, "e")), "Proved non-decreasing on [−0.123456789, e]."),
        (("sin t", (0, "pi")), "Proved not non-decreasing on [0, π]: h(2) > h(3)."),
        (("integrate(exp(s^2), s, 0, t)", (0, 2)), "Not decided on [0, 2]: "),
    ],
)
def test_a_proof_names_its_interval(arguments, verdict):
    assert monocore.prove(*arguments, seconds=60).verdict.startswith(verdict)


def test_the_shell_uses_the_range_or_says_that_it_did_not(capsys, tmp_path):
    assert main(["index", FINITE, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["domain"] == [1, 2]
    for words in (["index"], ["figure", "-o", str(tmp_path / "figure.csv")]):
        assert main([*words, INFINITE]) == 0
        assert "so the answer is about [0, 1]" in capsys.readouterr().err


@pytest.mark.parametrize("params", [[1], [], "a=1", 3, [("a", 1)]], ids=repr)
def test_params_must_be_a_mapping(params):
    loss, result = monocore.distribution("exponential", rate=1), monocore.analyze("x")
    calls = [
        *(lambda call=call: call("x", params=params) for call in CALLS.values()),
        lambda: monocore.analyze(abs, params=params),
        lambda: monocore.sweep(pow, "exp", (1, 2), params=params),
        lambda: monocore.comonotonic(result, result, params=params),
        lambda: monocore.figure(result, params=params),
        lambda: monocore.monotone_intervals("x", params=params),
        lambda: monocore.weighted_premium(loss, "x", params),
    ]
    for call in calls:
        with pytest.raises(monocore.MonocoreError, match="params must map names to values"):
            call()


def test_a_given_slope_keeps_the_open_ends_of_its_range():
    found = monocore.monotone_intervals("g'(t) = t^2 - 1, 0 < t <= 2")
    assert found.verdict == "Rises on [1, 2]. Falls on (0, 1]."
