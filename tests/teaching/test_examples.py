import pytest

from monocore import analyze
from monocore.teaching.examples import PAIRS


def test_the_pairs_show_what_their_titles_say():
    def three(key):
        pair = PAIRS[key]
        return analyze(pair.h), analyze(pair.g), analyze(f"{pair.h} + {pair.g}")

    h, g, total = three("comonotonic")
    assert pytest.approx((h.I + g.I, h.L + g.L)) == (total.I, total.L)
    h, g, total = three("cancelling")
    assert total.L < 0.9 * (h.L + g.L)
    h, g, total = three("raising")
    assert pytest.approx((1, 0, 2)) == (h.I, g.I, total.I)
    h, g, _ = three("disagreeing")
    assert h.I > g.I
    assert h.L < g.L
