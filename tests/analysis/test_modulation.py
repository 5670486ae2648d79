import numpy as np
import pytest

from sparse_hearing.analysis.modulation import best_modulation, chi_squared, histogram_shares, tuning_widths
from sparse_hearing.config.front_ends import CochleagramSettings

TIMES = np.arange(15) / 100


def ripple(centres, rate, scale, phase=0.0):
    return np.cos(2 * np.pi * (rate * TIMES + scale * np.log2(centres)[:, None]) + phase)


# From 100 Hz, ERB spacing is far from even in octaves, so these fail without resampling.
@pytest.mark.parametrize(("low_hz", "scales"), [(1000, [0.4, 1, 2, 2.8]), (100, [0.3, 0.6, 0.9])])
@pytest.mark.parametrize("rate", [-37, -12, 0, 8, 25])
def test_ripples_give_back_their_rate_and_scale(low_hz, scales, rate):
    centres = CochleagramSettings(low_hz=low_hz).analyser().centres_hz
    found = best_modulation(np.array([ripple(centres, rate, s, s) for s in scales]), centres, 0.01)
    assert found["rate_hz"] == pytest.approx(rate, abs=1)
    assert found["scale_cpo"] == pytest.approx(scales, abs=0.04)
    assert found["direction"] == pytest.approx(np.sign(rate), abs=0.2)  # the edges leak some power


def test_a_rising_tone_has_a_negative_rate_and_a_flutter_has_no_direction():
    centres = CochleagramSettings().analyser().centres_hz
    rising = np.cos((np.arange(32)[:, None] - np.arange(15)) * 0.8)
    found = best_modulation(np.array([rising, rising[:, ::-1], ripple(centres, -20, 0)]), centres, 0.01)
    assert np.sign(found["rate_hz"]).tolist() == [-1, 1, 1]
    assert found["scale_cpo"][2] == 0 and found["direction"][2] == pytest.approx(0, abs=1e-9)


def test_widths_add_up_the_bins_above_half_the_squared_height():
    strfs = np.zeros((2, 32, 15))
    strfs[:, [3, 4, 9], 2:4] = 1
    strfs[:, 20, 2:4] = 0.7  # squared, just under a half
    strfs[0, 12:17, 6:12] = -0.1
    widths = tuning_widths(strfs, 500 * 2 ** (np.arange(32) / 4), 0.01)
    np.testing.assert_allclose(list(widths.values()), [[0.75, 0.75], [20, 20], [1.25, np.nan], [60, np.nan]])


def test_a_cell_without_direction_counts_half_each_way():
    shares = histogram_shares(np.array([1.2, -0.8]), np.array([0.3, 0.9]), (1, 1))
    assert shares.tolist() == [[[0.5, 0, 0.5], [0, 0, 0]], [[0, 0, 0], [1, 0, 0]]]


def test_chi_squared_by_hand():
    others = np.array([[5, 5, 0, 0], [0, 0, 3, 0], [1, 0, 0, 0]])
    assert chi_squared(np.array([1, 1, 0, 0]), others) == pytest.approx([0, 1, 1 / 3])
