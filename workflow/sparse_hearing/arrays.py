"""Numbers as a program gives them. NumPy casts a complex number to its real part, so we refuse it first."""

from typing import Any

import numpy as np

from sparse_hearing.errors import InputError


class NotNumbers(InputError, TypeError):
    """Also a TypeError, which is what NumPy and scikit-learn raise for it."""


def _holds_complex(values: Any) -> bool:
    try:
        array = np.asarray(values)
    except ValueError:  # ragged, which the caller's own conversion reports
        return False
    if array.dtype != object:
        return array.dtype.kind == "c"
    candidates = (item for item in array.flat if isinstance(item, complex | np.complexfloating | np.ndarray))
    return any(map(_holds_complex, candidates))


def refuse_complex(name: str, values: Any) -> None:
    if _holds_complex(values):
        # scikit-learn's checks look for the second sentence.
        raise InputError(f"{name} must hold real numbers. Complex data not supported")


def float_array(name: str, values: Any) -> np.ndarray:
    """Float32 is kept, since a copy may not fit in memory. All else becomes float64."""
    if hasattr(values, "toarray"):
        raise NotNumbers(f"{name} is a sparse matrix; give {name}.toarray()")
    try:
        array = np.asarray(values)
        if array.dtype != np.float32 and not _holds_complex(array):
            array = array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise NotNumbers(f"{name} must be an array of numbers: {error}") from error
    refuse_complex(name, array)
    return array
