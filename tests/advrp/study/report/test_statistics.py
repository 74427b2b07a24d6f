"""Against the numbers printed in the paper's Tables 7, 8 and 13."""

import pytest
from scipy import stats

from advrp.study.report.statistics import gap, holm, improvement, paper_t, t_value, welch_p


def test_equation_13():
    found = [improvement(1381.78, mean) for mean in (1352.07, 1356.70, 1353.37, 1346.72)]
    assert [round(each, 2) for each in found] == [2.20, 1.85, 2.10, 2.60]


@pytest.mark.parametrize(
    ("rival", "adp", "printed"),
    [
        ((1352.07, 26.52), (1346.72, 24.07), 1.05),
        ((1356.70, 23.92), (1346.72, 24.07), 2.06),
        ((1353.37, 23.13), (1346.72, 24.07), 1.39),
        ((1371.03, 16.70), (1356.47, 21.52), 3.74),
    ],
)
def test_equation_14_gives_table_8_with_samples_of_50_and_not_the_stated_20(rival, adp, printed):
    assert round(t_value((*rival, 50), (*adp, 50)), 2) == printed
    assert t_value((*rival, 20), (*adp, 20)) == pytest.approx(0.62 * printed, rel=0.01)


def test_equation_15():
    assert round(gap(1976, 1974), 2) == 0.10


def test_our_t_is_welchs():
    first, second = [3, 9, 4, 7, 8], [1, 2, 2, 5]
    welch = stats.ttest_ind(first, second, equal_var=False)
    assert (paper_t(first, second), welch_p(first, second)) == pytest.approx(
        (welch.statistic, welch.pvalue)
    )
    assert (paper_t([4, 4], [4, 4]), welch_p([4, 4], [4, 4])) == (None, None)


def test_holm():
    assert holm([0.04, None, 0.01, 0.03, 0.9]) == pytest.approx([0.09, None, 0.04, 0.09, 0.9])
