"""The NS1 ferret recordings of Harper et al. 2016, in the MATLAB files that https://osf.io/ayw2p/ has."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.lab.session import Session, natural, note

INDEX = "MetadataSHEnCneurons.mat"
DATA = "spikesandwav"
SOUNDS = "SH.En.C"
CLIPS = 20  # a unit's further stimuli are random chords, whose sounds are not published
ATTRIBUTES = {"NoiseRatio": "noise_ratio", "singleT": "single_unit", "depth": "depth_um"}


def sound_files(index: Path) -> list[Path]:
    """WAV files with no suffix, in the order of each unit's stimuli: frozen.2 comes before frozen.10."""
    folder = index.parent / DATA / SOUNDS
    files = sorted(folder.glob("source.[12].*"), key=lambda file: natural(file.name))
    if len(files) != CLIPS:
        raise InputError(
            f"{folder}: holds {len(files)} of NS1's {CLIPS} clips; unpack {DATA}.zip beside {INDEX}"
        )
    return files


def unit_files(index: Path) -> list[Path]:
    return sorted((index.parent / DATA).rglob("[!.]*.mat"))


def _load(path: Path, variable: str) -> Any:
    from scipy.io import loadmat  # slow to import, and the workflow lists these files at each start

    try:
        return loadmat(path, simplify_cells=True, variable_names=[variable])[variable]
    except Exception as error:  # a damaged file can raise almost anything
        raise InputError(
            f"{path}: is not a MATLAB file with NS1's variable `{variable}`, or is damaged"
        ) from error


def _structures(value: Any) -> list[dict[str, Any]]:
    """SciPy gives an array of one structure as that structure."""
    return value if isinstance(value, list) else [value]


def _unit_file(index: Path, name: str) -> Path:
    listed = index.parent / DATA / name.replace("\\", "/")
    if listed.is_file():
        return listed
    renamed = listed.with_stem(f"{listed.stem}_1")
    if not renamed.is_file():
        raise InputError(f"{listed}: is missing, though {INDEX} lists it")
    note(listed, f"is read from {renamed.name}, as the archive names it")
    return renamed


def _spikes(path: Path, clips: list[str]) -> pd.DataFrame:
    data = _load(path, "data")
    try:
        trials = [
            (clip, trial, np.atleast_1d(repeat["t"]).astype(float) / 1000)
            for clip, heard in zip(clips, _structures(data["set"]))
            for trial, repeat in enumerate(_structures(heard["repeats"]))
        ]
    except (KeyError, IndexError, TypeError, ValueError) as error:
        raise InputError(f"{path}: has no spike times in data.set(i).repeats(j).t") from error
    # A blank time marks a silent trial.
    rows = [
        (clip, trial, time_s) for clip, trial, times_s in trials for time_s in times_s.tolist() or [np.nan]
    ]
    return pd.DataFrame(rows, columns=["stimulus", "trial", "time_s"])


def read_ns1(index: Path, sounds: list[Path]) -> Session:
    neurons = pd.DataFrame(_structures(_load(index, "neuron")))
    if "path" not in neurons:
        raise InputError(f"{index}: its neurons have no `path`, so it is not NS1's")
    clips = [file.name for file in sounds]
    spikes = pd.concat(
        [_spikes(_unit_file(index, name), clips).assign(unit=unit) for unit, name in enumerate(neurons.path)],
        ignore_index=True,
    )
    note(index, f"only each unit's first {CLIPS} stimuli are read, as NS1 has no sounds for the others")
    units = neurons.filter(list(ATTRIBUTES)).rename(columns=ATTRIBUTES).astype(str)
    units.insert(0, "unit", neurons.path.str.removesuffix(".mat"))
    spikes = spikes.astype({"stimulus": "category"})
    trials = spikes[["unit", "stimulus", "trial"]].drop_duplicates(ignore_index=True)
    trials["unit"] = units.unit.to_numpy()[trials.unit]
    return Session(index, units, spikes, trials, index)
