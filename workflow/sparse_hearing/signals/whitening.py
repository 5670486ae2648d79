"""Olshausen and Field's preprocessing: whiten and low-pass the pictures, then cut patches."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sparse_hearing.errors import InputError

# 200 cycles in a picture of 512 pixels. In cycles/pixel, the filter is the same for any size and shape.
CUTOFF = 200 / 512
PATCH_PX = 12
BORDER_PX = 4
# As in Olshausen's program.
VARIANCE = 0.1
MIN_VARIANCE = 0.1 * VARIANCE
HELD_OUT = 0.25


def response(frequency: np.ndarray, whitening: bool = True, low_pass: bool = True) -> np.ndarray:
    """Eq 19, 20: R(f) = W(f) L(f) = f exp(−(f/f₀)⁴), with f in cycles/pixel. The mean is always removed."""
    gain = frequency if whitening else np.where(frequency > 0, 1.0, 0.0)
    roll_off = np.exp(-((frequency / CUTOFF) ** 4)) if low_pass else 1.0
    return gain * roll_off


def filtered(picture: np.ndarray, *, whitening: bool = True, low_pass: bool = True) -> np.ndarray:
    """The picture through R, with zero phase."""
    rows, columns = picture.shape
    frequency = np.hypot(np.fft.fftfreq(rows)[:, None], np.fft.rfftfreq(columns))
    return np.fft.irfft2(np.fft.rfft2(picture) * response(frequency, whitening, low_pass), picture.shape)


def whiten(picture: np.ndarray, *, whitening: bool = True, low_pass: bool = True) -> np.ndarray:
    """Filtered, then scaled to one variance, so that exposure and bit depth do not weigh a picture."""
    white = filtered(picture, whitening=whitening, low_pass=low_pass)
    return white * np.sqrt(VARIANCE / white.var())


def split(picture: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The picture without its border, cut across its longer side: a part to train on, and one held out."""
    inner = picture[BORDER_PX:-BORDER_PX, BORDER_PX:-BORDER_PX]
    axis = 1 if inner.shape[1] >= inner.shape[0] else 0
    training, held_out = np.split(inner, [round((1 - HELD_OUT) * inner.shape[axis])], axis)
    return training, held_out


def sample_patches(
    regions: Sequence[np.ndarray], count: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Patches (count, 144) of whitened regions in single precision, and the region, row and column (count, 3) of each.

    They are drawn evenly, with replacement, from all that have 10% of the pictures' variance or more.
    """
    allowed = [np.flatnonzero(_patch_variances(region) >= MIN_VARIANCE) for region in regions]
    sizes = np.array([len(corners) for corners in allowed])
    if not sizes.any():
        raise InputError("no patch has 10% of the pictures' variance; add pictures with detail throughout")
    patches = []
    places = []
    for number, share in enumerate(random.multinomial(count, sizes / sizes.sum())):
        windows = sliding_window_view(regions[number].astype(np.float32), (PATCH_PX, PATCH_PX))
        rows, columns = np.divmod(random.choice(allowed[number], share), windows.shape[1])
        patches.append(windows[rows, columns].reshape(share, PATCH_PX**2))
        places.append(np.column_stack([np.full(share, number), rows, columns]))
    order = random.permutation(count)
    return np.concatenate(patches)[order], np.concatenate(places)[order]


def _patch_variances(region: np.ndarray) -> np.ndarray:
    return _patch_means(region**2) - _patch_means(region) ** 2


def _patch_means(region: np.ndarray) -> np.ndarray:
    """Of every patch, by its top left corner: a running mean down the columns, and then along the rows."""
    for _ in range(2):
        sums = np.cumsum(np.pad(region, ((1, 0), (0, 0))), axis=0)
        region = (sums[PATCH_PX:] - sums[:-PATCH_PX]).T / PATCH_PX
    return region
