import pytest

from monocore.teaching import paper


@pytest.mark.parametrize("table", ["4.1", "5.1"])
def test_the_papers_tables(table):
    values = [value for case in paper.cases(table) for value in (case.I, case.L)]
    assert len(values) == 16
    for value in values:
        assert round(value.computed, 4) == round(value.estimated, 4) == value.printed


def test_rise_and_fall_patterns():
    cases = paper.cases("4.1")
    assert [c.pattern for c in cases] == "+ +− +−− +−−+ − −− −−+ −−++".split()
    assert [c.merged_pattern for c in cases] == "+ +− +− +−+ − − −+ −+".split()
    assert [(c.wave, c.period) for c in cases if c.pattern != c.printed_pattern] == [("cos", "π")]
