"""Modulation tuning and tuning widths of STRFs: (cells, channels low to high, frames early to late)."""

import numpy as np
from scipy.interpolate import CubicSpline

PADDING = 4  # the transform is read at a quarter of its resolution, so that histogram bins are sampled evenly


def on_octaves(strfs: np.ndarray, centres_hz: np.ndarray) -> tuple[np.ndarray, float]:
    """The STRFs on as many channels evenly spaced in octaves, and that spacing."""
    octaves = np.log2(centres_hz)
    even, step = np.linspace(octaves[0], octaves[-1], len(octaves), retstep=True)
    return CubicSpline(octaves, strfs, axis=1)(even), float(step)


def best_modulation(strfs: np.ndarray, centres_hz: np.ndarray, hop_s: float) -> dict[str, np.ndarray]:
    """The peak of the 2D Fourier transform: the ripple cos 2π(rate·t + scale·octaves) that fits best.

    A positive rate sweeps downward. At scale 0 a ripple has no direction, and the rate is given as positive.
    `direction` is the power in downward less that in upward ripples, over their sum.
    """
    even, step = on_octaves(strfs, centres_hz)
    channels, frames = (PADDING * size for size in even.shape[1:])
    power = np.abs(np.fft.rfft2(even, (frames, channels), axes=(2, 1))) ** 2
    scales = np.fft.rfftfreq(channels, step)
    rates = np.fft.fftfreq(frames, hop_s)
    row, column = np.divmod(power.reshape(len(power), -1).argmax(axis=1), frames)
    sense = np.sign(rates)
    sense[frames // 2] = 0  # the Nyquist rate has none
    moving = power[:, 1:-1].sum(axis=1)
    return {
        "rate_hz": np.where(row == 0, np.abs(rates[column]), rates[column]),
        "scale_cpo": scales[row],
        "direction": moving @ sense / np.maximum(moving @ np.abs(sense), np.finfo(float).tiny),
    }


def tuning_widths(strfs: np.ndarray, centres_hz: np.ndarray, hop_s: float) -> dict[str, np.ndarray]:
    """Sheikh's S4 Fig: rectify, square, sum over the other axis, and add up the bins at half height or more.

    Frequency is in octaves and time in ms. An STRF with no value of that sign has no width.
    """
    sizes = {"frequency": np.gradient(np.log2(centres_hz)), "time": np.full(strfs.shape[2], 1000 * hop_s)}
    widths = {}
    for part, sign in (("excitatory", 1), ("inhibitory", -1)):
        power = np.maximum(sign * strfs, 0) ** 2
        for name, weight in (("frequency", power.sum(axis=2)), ("time", power.sum(axis=1))):
            peak = weight.max(axis=1)
            width = (weight >= peak[:, None] / 2) @ sizes[name]
            widths[f"{part}_{name}"] = np.where(peak > 0, width, np.nan)
    return widths


def histogram_shares(rates: np.ndarray, scales: np.ndarray, reach: tuple[int, int]) -> np.ndarray:
    """Each cell's part (cells, scales from 0, rates from -reach) in bins centred on whole numbers.

    Rates and scales are in bins, and `reach` is the last bin of each. The lowest row straddles scale 0, so
    it also holds each peak's mirror image, and a cell there counts half each way.
    """
    last_rate, last_scale = reach
    shares = np.zeros((len(rates), last_scale + 1, 2 * last_rate + 1))
    row = np.rint(scales).astype(int)
    column = np.rint(rates).astype(int)
    for side in (column, np.where(row == 0, -column, column)):
        shares[np.arange(len(rates)), row, last_rate + side] += 0.5
    return shares


def chi_squared(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """½ Σ (p - q)² / (p + q) along the last axis, each scaled to sum to 1: 0 if equal, 1 if disjoint."""
    p = first / first.sum(axis=-1, keepdims=True)
    q = second / second.sum(axis=-1, keepdims=True)
    return np.sum((p - q) ** 2 / np.where(p + q > 0, p + q, 1), axis=-1) / 2
