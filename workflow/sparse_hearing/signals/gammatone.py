"""One channel of Slaney's gammatone bank. It gives what `gammatone.filters.erb_filterbank` gives, in one pass."""

import numpy as np

from sparse_hearing.compiling import cached


@cached(nogil=True, error_model="numpy")
def _squared_band(sound: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
    """Four second-order sections, in transposed direct form II, which differ only in their zero."""
    a0 = coefficients[0]
    zeros = coefficients[1:5].copy()
    a2 = coefficients[5]
    b1 = coefficients[7]
    b2 = coefficients[8]
    gain = coefficients[9]
    squares = np.empty(len(sound))
    first = np.zeros(4)
    second = np.zeros(4)
    for t, x in enumerate(sound):
        for section in range(4):
            y = first[section] + a0 * x
            first[section] = second[section] + x * zeros[section] - y * b1
            second[section] = x * a2 - y * b2
            x = y
        squares[t] = (x / gain) ** 2
    return squares


def band_power(sound: np.ndarray, coefficients: np.ndarray, window: int, hop: int) -> np.ndarray:
    """The mean square in each window, for one row of `make_erb_filters`."""
    squares = _squared_band(sound, np.ascontiguousarray(coefficients))
    return np.lib.stride_tricks.sliding_window_view(squares, window)[::hop].mean(axis=1)
