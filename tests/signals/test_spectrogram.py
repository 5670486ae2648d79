import numpy as np
import pytest
from scipy.signal import lfilter

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.signals.spatial import power_gains

TIME_S = np.arange(8000) / 8000


def test_the_bands_are_the_thesiss():
    assert SpectrogramSettings().analyser().centres_hz[[0, -1]] == pytest.approx([55, 3951], abs=0.1)


@pytest.mark.parametrize("band", [12, 36, 70])
def test_a_tone_has_its_power_in_its_band(band):
    analyse = SpectrogramSettings().analyser()
    power = analyse(3 * np.sin(2 * np.pi * analyse.centres_hz[band] * TIME_S))
    assert len(power) == (1000 - 64) // 5 + 1
    assert set(power.argmax(axis=1)) == {band}
    assert power[:, band] == pytest.approx(9, rel=0.01)


def test_gains_predict_true_filtering():
    analyse = SpectrogramSettings().analyser()
    response = np.array([1, -0.6, 0.3])
    tone = np.sin(2 * np.pi * analyse.centres_hz[50] * TIME_S)
    ratio = analyse(lfilter(response, 1, tone))[5, 50] / analyse(tone)[5, 50]
    assert ratio == pytest.approx(power_gains(response, 8000, analyse.centres_hz)[50], rel=0.01)
