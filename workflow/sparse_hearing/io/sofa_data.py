"""The arrays of a SOFA file, with their axes in one order whatever its convention.

SOFA names its axes: M measurements, R receivers (the ears), E emitters, N taps or frequencies,
C coordinates, and I for one value that holds throughout.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from sparse_hearing.errors import InputError
from sparse_hearing.io.transfer_functions import as_impulse_responses

# Emitters came before the taps in the standard's first version, and come after them since.
ORDERS = {
    "fire": "MREN",
    "tfe": "MREN",
    "generalfire": "MREN",
    "multispeakerbrir": "MREN",
    "fir-e": "MRNE",
    "tf-e": "MRNE",
    "generalfir-e": "MRNE",
    "generaltf-e": "MRNE",
    "singleroommimosrir": "MRNE",
}


def text(attributes: Mapping[str, Any], name: str) -> str:
    """In lower case, and empty if it is not there."""
    value = attributes.get(name, "")
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip().lower()


def _axis_names(variable: Any) -> str:
    """Empty if the file does not name them all."""
    try:
        return "".join(axis[0].name.rpartition("/")[2] for axis in variable.dims).upper()
    except (RuntimeError, LookupError, AttributeError, ValueError, OSError):
        return ""


def _in_order(values: np.ndarray, names: str, order: str) -> np.ndarray:
    """Axes without such names are in the standard's order, which may leave out the last."""
    for missing in [axis for axis in order if axis not in names]:
        names = names.replace("I", missing, 1)
    if len(names) == values.ndim and sorted(names) == sorted(order):
        return values.transpose([names.index(axis) for axis in order])
    if values.ndim == 1 and len(order) > 1:  # a bare pair of ears, or one point
        values = values[None]
    return values.reshape(values.shape + (1,) * (len(order) - values.ndim))


def _finite(path: Path, file: Any, name: str) -> np.ndarray:
    try:
        values = np.asarray(file[name], float)
    except (ValueError, TypeError) as error:
        raise InputError(f"{path}: {name} is not numbers") from error
    if not np.isfinite(values).all():
        raise InputError(f"{path}: {name} holds non-finite values (NaN or infinity)")
    return values


def numbers(path: Path, file: Any, name: str, order: str, shape: tuple[int, ...]) -> np.ndarray:
    """A variable with its axes in this order, and repeated to this shape."""
    values = _finite(path, file, name)
    try:
        return np.broadcast_to(_in_order(values, _axis_names(file[name]), order), shape)
    except ValueError as error:
        raise InputError(
            f"{path}: {name} has shape {values.shape}, which does not match the responses"
        ) from error


def _order_with_emitters(path: Path, file: Any, name: str) -> str:
    """For four axes without names: by the number of emitters, or else by the convention."""
    emitters = len(np.atleast_2d(file["EmitterPosition"])) if "EmitterPosition" in file else 1
    fitting = [order for order in ("MRNE", "MREN") if file[name].shape[order.index("E")] == emitters]
    if len(fitting) == 1:
        return fitting[0]
    for attribute in ("DataType", "SOFAConventions"):
        if text(file.attrs, attribute) in ORDERS:
            return ORDERS[text(file.attrs, attribute)]
    raise InputError(
        f"{path}: nothing says which axis of {name}, of shape {file[name].shape}, is the emitters; "
        "give it an EmitterPosition for each, and the DataType FIR-E if they come last or FIRE if the taps do"
    )


def _by_emitter(path: Path, file: Any, name: str) -> np.ndarray:
    """(emitters, measurements, 2, taps or frequencies)"""
    values = _finite(path, file, name)
    if values.ndim in (3, 4) and values.size:
        names = _axis_names(file[name])
        if values.ndim == 3:
            arranged = _in_order(values, names, "MRN")[None]
        elif sorted(names) == sorted("EMRN"):
            arranged = _in_order(values, names, "EMRN")
        else:
            arranged = _in_order(values, _order_with_emitters(path, file, name), "EMRN")
        if arranged.shape[2] == 2:
            return arranged
    raise InputError(
        f"{path}: {name} has shape {values.shape}, not (directions, 2 ears, samples), with or without emitters"
    )


def _rate_hz(path: Path, file: Any) -> float:
    rates_hz = np.unique(_finite(path, file, "Data.SamplingRate"))
    if len(rates_hz) != 1 or rates_hz[0] <= 0:
        raise InputError(f"{path}: Data.SamplingRate must be one positive rate")
    return float(rates_hz[0])


def _from_transfer_functions(path: Path, file: Any) -> tuple[np.ndarray, float]:
    real = _by_emitter(path, file, "Data.Real")
    imaginary = _by_emitter(path, file, "Data.Imag")
    frequencies_hz = _finite(path, file, "N").ravel()
    if imaginary.shape != real.shape or len(frequencies_hz) != real.shape[-1]:
        raise InputError(f"{path}: Data.Real, Data.Imag and the frequencies in N do not match in shape")
    units = text(file["N"].attrs, "Units")
    if units not in ("", "hertz", "hz"):
        raise InputError(f"{path}: the frequencies in N must be in hertz, not {units}")
    stated_hz = _rate_hz(path, file) if "Data.SamplingRate" in file else None
    return as_impulse_responses(path, real + 1j * imaginary, frequencies_hz, stated_hz)


def read_responses(path: Path, file: Any) -> tuple[np.ndarray, np.ndarray, float]:
    """Impulse responses (emitters, measurements, 2, taps), the delay of each in samples, and their rate."""
    is_spectrum = "Data.Real" in file and "Data.IR" not in file
    needed = ["Data.Imag", "N"] if is_spectrum else ["Data.IR", "Data.SamplingRate"]
    for name in (*needed, "SourcePosition"):
        if name not in file:
            raise InputError(
                f"{path}: not a SOFA file of impulse responses or transfer functions, as it has no {name}"
            )
    if is_spectrum:
        responses, rate_hz = _from_transfer_functions(path, file)
    else:
        responses = _by_emitter(path, file, "Data.IR")
        rate_hz = _rate_hz(path, file)
    emitters, count = responses.shape[:2]
    delays = np.zeros((count, 2, emitters))
    if "Data.Delay" in file:
        delays = numbers(path, file, "Data.Delay", "MRE", delays.shape)
    if np.abs(delays).max() > rate_hz:
        raise InputError(f"{path}: Data.Delay is over a second")
    if not responses.any():
        raise InputError(f"{path}: every impulse response is zero")
    return responses, np.moveaxis(delays, 2, 0), rate_hz
