"""Whether sounds and heads hold the frequencies and directions that a study asks for."""

import warnings
from contextlib import suppress
from pathlib import Path

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.audio import audio_files, open_audio
from sparse_hearing.io.files import some
from sparse_hearing.io.hrtf import Hrtf


def _tops_hz(path: str) -> list[float]:
    """Half of each file's sampling rate. The job that reads a damaged file will name it."""
    tops_hz = []
    for file in audio_files(Path(path)):
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            tops_hz.append(open_audio(file).rate_hz / 2)
    return tops_hz


def check_sounds(paths: dict[str, str], key: str, top_hz: float, refuse: bool) -> None:
    """With `refuse`, bands that no sound reaches are an error. Otherwise, or if some do, they get a note."""
    tops_hz = {kind: tops for kind, path in paths.items() if (tops := _tops_hz(path))}
    short = {kind: min(tops) for kind, tops in tops_hz.items() if min(tops) < top_hz}
    if not short:
        return
    highest_hz = max(map(max, tops_hz.values()))
    start = f"config: {key}: the bands reach {top_hz:.0f} Hz"
    if refuse and highest_hz < top_hz:
        raise InputError(
            f"{start}, and {some(list(short), 4)} hold nothing above {highest_hz:.0f} Hz; lower the bands"
        )
    listed = some([f"{kind} ({hz:.0f} Hz)" for kind, hz in short.items()], 4)
    warn(f"{start}, and are empty above what the files hold, for {listed}")


def narrow_kinds(paths: dict[str, str], top_hz: float) -> list[str]:
    """Those that `check_sounds` names: a file of theirs is sampled at under twice `top_hz`."""
    return [kind for kind, path in paths.items() if min(_tops_hz(path), default=top_hz) < top_hz]


def check_head(hrtf: Hrtf, key: str, top_hz: float, refuse: bool) -> None:
    if hrtf.rate_hz / 2 >= top_hz:
        return
    fault = (
        f"config: {key}: the bands reach {top_hz:.0f} Hz, and the head {hrtf.path} holds nothing above "
        f"{hrtf.rate_hz / 2:.0f} Hz"
    )
    if refuse:
        raise InputError(f"{fault}; lower the bands, or name another hrtf")
    warn(f"{fault}, so the bands above that are empty")


def check_directions(hrtf: Hrtf, key: str, azimuths_deg: list[float], elevations_deg: list[float]) -> None:
    try:
        hrtf.impulse_responses(azimuths_deg, hrtf.rate_hz, elevations_deg=elevations_deg, distinct=True)
    except InputError as error:
        raise InputError(f"config: {key}.azimuths and {key}.elevations: {error}") from None
