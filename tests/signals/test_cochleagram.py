import numpy as np
import pytest
from gammatone.filters import erb_filterbank, make_erb_filters

from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.signals.gammatone import band_power


@pytest.mark.parametrize("channel", [0, 15, 31])
def test_a_tone_stands_at_its_level_in_its_channel(channel):
    front_end = CochleagramSettings(level_db=60).analyser()
    assert front_end.centres_hz[[0, -1]] == pytest.approx([1000, 20121], abs=1)
    tone = 0.1 * np.sqrt(2) * np.sin(2 * np.pi * front_end.centres_hz[channel] * np.arange(4410) / 44100)
    frames = front_end(tone)
    assert frames.shape == (9, 32)
    assert frames[-1].argmax() == channel
    assert frames[-1, channel] == pytest.approx(40, abs=0.1)


def test_causal_frames_hold_nothing_from_later_bins():
    click = np.zeros(4410)
    click[5 * 441] = 1
    frames = CochleagramSettings().analyser().causal(click)
    assert len(frames) == 10
    assert not frames[:5].any() and frames[5].all()


def test_a_band_has_the_power_that_the_gammatone_package_gives():
    sound = np.random.default_rng(0).normal(size=4000)
    filters = make_erb_filters(44100, np.array([1000.0, 15000.0]))
    for coefficients, band in zip(filters, erb_filterbank(sound, filters)):
        expected = (band**2).reshape(-1, 500).mean(axis=1)
        np.testing.assert_allclose(band_power(sound, coefficients, 500, 500), expected, rtol=1e-9)
