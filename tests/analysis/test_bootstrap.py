import numpy as np
import pytest

from sparse_hearing.analysis.bootstrap import bootstrap, median, quantile, slope
from sparse_hearing.analysis.snr import separation_snr

VALUES = np.random.default_rng(0).normal(size=400)


def test_the_interval_of_a_mean_is_the_normal_one():
    estimate = bootstrap(VALUES)
    assert estimate.high - estimate.low == pytest.approx(2 * 1.96 * VALUES.std() / 20, rel=0.1)


def test_copies_within_a_unit_add_no_confidence():
    assert bootstrap(np.repeat(VALUES, 5), np.repeat(range(400), 5)) == pytest.approx(bootstrap(VALUES))


def test_rows_that_share_units_are_as_uncertain_as_the_units():
    pairs = np.random.default_rng(1).integers(50, size=(5000, 2))
    estimate = bootstrap(VALUES[pairs].mean(axis=1), pairs)
    assert estimate.high - estimate.low == pytest.approx(2 * 1.96 * VALUES[:50].std() / 50**0.5, rel=0.2)


def test_the_interval_of_ten_units_covers_the_truth_nearly_95_times_in_100():
    estimates = map(bootstrap, np.random.default_rng(0).normal(size=(300, 10)))
    assert np.mean([low < 0 < high for _, low, high in estimates]) > 0.92


def test_statistics_match_numpy():
    assert bootstrap(VALUES[:101], statistic=median).value == np.median(VALUES[:101])
    points = VALUES.reshape(-1, 2)
    assert bootstrap(points, statistic=slope).value == pytest.approx(np.polyfit(*points.T, 1)[0])


def test_snr_averages_ratios_before_decibels():
    assert separation_snr(np.ones((2, 1)), np.array([[0.9], [0.0]])) == pytest.approx(10 * np.log10(50.5))


@pytest.mark.parametrize("share", [0.25, 0.5, 0.9])
def test_a_weighted_quantile_is_numpys(share):
    random = np.random.default_rng(0)
    for _ in range(50):
        values = random.normal(size=8)
        weights = random.multinomial(8, [1 / 8] * 8).astype(float)
        assert quantile(share)(values, weights) == np.quantile(
            values, share, weights=weights, method="inverted_cdf"
        )
