"""Whether a population's bands suit a sound or a head."""

import numpy as np

from sparse_hearing.errors import warn
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.decoding.stream import regrouped
from sparse_hearing.population.front_end import FrontEnd

LEAST_HEARD = 0.5  # of a sound's power


def _share_within(
    recordings: list[Audio], channels: list[int] | None, low_hz: float, high_hz: float
) -> float:
    """Of the power of the recordings. Silence has none outside."""
    inside = 0.0
    total = 0.0
    for audio in recordings:
        for piece in regrouped(audio.pieces(mono=channels is None), audio.rate_hz):
            signals = piece[:, None] if channels is None else piece[:, channels]
            spectra = np.fft.rfft(signals - signals.mean(axis=0), axis=0)
            power = np.abs(spectra) ** 2 / (len(piece) * audio.rate_hz)
            hz = np.fft.rfftfreq(len(piece), 1 / audio.rate_hz)
            inside += power[(low_hz <= hz) & (hz <= high_hz)].sum()
            total += power.sum()
    return inside / total if total else 1


def note_bands(
    name: str, recordings: list[Audio], front_end: FrontEnd, channels: list[int] | None = None
) -> None:
    """Says if the bands miss most of the `channels`, or of their mean, or reach above all that the sound can hold."""
    low_hz, high_hz = front_end.range_hz
    share = _share_within(recordings, channels, low_hz, high_hz)
    if share < LEAST_HEARD:
        warn(
            f"{name}: {1 - share:.0%} of its power lies outside the population's bands, {low_hz:.0f} to "
            f"{high_hz:.0f} Hz, so the neurons cannot represent that; learn with other bands, by highest_hz or the "
            "thesis's lowest_hz"
        )
    top_hz = front_end.reach_hz
    held_hz = min(audio.rate_hz for audio in recordings) / 2
    if held_hz < top_hz:
        warn(
            f"{name}: holds nothing above {held_hz:.0f} Hz, so the bands from there to {top_hz:.0f} Hz are empty"
        )
