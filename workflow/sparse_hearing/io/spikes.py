"""A folder of stimuli and the spikes that they evoked. docs/recordings.md gives the format."""

import difflib
import re
import unicodedata
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import SOUND, audio_files, read_audio
from sparse_hearing.io.spreadsheet import named_columns, numbers, read_spreadsheet

COLUMNS = ["unit", "stimulus", "trial", "time_s"]
TABLES = ["spikes.parquet", "spikes.csv", "spikes.tsv"]


@dataclass(frozen=True)
class Recordings:
    units: list[str]
    stimuli: list[str]
    sounds: list[np.ndarray]  # mono, at the files' own gain
    rate_hz: int
    trials: np.ndarray  # (units, stimuli): presentations, 0 where the unit did not hear the stimulus
    spikes: pd.DataFrame  # unit, stimulus and trial as indices from 0, and time_s; sorted by unit

    def counts(self, unit: int, bin_s: float, bins: list[int]) -> list[np.ndarray]:
        """For each stimulus, the spikes (trials, bins) in that many bins from its onset."""
        own = self.spikes.iloc[slice(*np.searchsorted(self.spikes.unit, [unit, unit + 1]))]
        stimulus, trial = own.stimulus.to_numpy(), own.trial.to_numpy()
        # A time on a bin's edge stays on it, however it was rounded when saved.
        at = np.floor(own.time_s.to_numpy() / bin_s + 1e-4).astype(int)
        counts = [np.zeros(shape, int) for shape in zip(self.trials[unit], bins)]
        for index, count in enumerate(counts):
            inside = (stimulus == index) & (at >= 0) & (at < bins[index])
            np.add.at(count, (trial[inside], at[inside]), 1)
        return counts


def recording_files(folder: str | Path) -> list[Path]:
    """The spike table, then the stimuli. Opens none of them."""
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(f"{folder}: should be a folder with stimuli/ and spikes.csv or spikes.parquet")
    found = {path.name.lower(): path for path in sorted(folder.iterdir())}
    tables = [found[name] for name in TABLES if name in found and found[name].is_file()]
    if not tables:
        raise InputError(f"{folder}: holds no spikes.csv or spikes.parquet")
    if len(tables) > 1:
        raise InputError(f"{folder}: holds both {tables[0].name} and {tables[1].name}; keep one")
    if "stimuli" not in found or not found["stimuli"].is_dir():
        raise InputError(f"{folder}: holds no stimuli folder")
    return [*tables, *audio_files(found["stimuli"])]


def _key(name: object) -> str:
    """Equal for names that a spreadsheet would confuse: `Clip` and `clip`, or 07, 7 and 7.0."""
    text = " ".join(unicodedata.normalize("NFC", str(name)).casefold().split())
    whole = re.fullmatch(r"(\d+)([.,]0+)?", text)
    return str(int(whole[1])) if whole else text


def _stimulus_key(name: object) -> str:
    path = Path(str(name).strip().replace("\\", "/"))
    return _key(path.stem if SOUND.names(path) else path.name)


def _read_spikes(path: Path) -> pd.DataFrame:
    if path.suffix.lower() == ".parquet":
        from sparse_hearing.io.tables import read_table

        table = read_table(path)
        table = table.reset_index(drop=not any(table.index.names))
        table = named_columns(table, COLUMNS, path).set_axis(range(1, len(table) + 1))
    else:
        table = read_spreadsheet(path, COLUMNS)
    columns = {name: numbers(table[name], path) for name in ("trial", "time_s")}
    for name, key in (("unit", _key), ("stimulus", _stimulus_key)):
        codes, names = pd.factorize(table[name])
        keys = pd.Categorical([*(key(text) or None for text in names), None])
        columns[name] = pd.Series(keys[codes], table.index)
    table = pd.DataFrame(columns).dropna(how="all")
    for name in COLUMNS[:3]:
        if (blank := table[name].isna()).any():
            raise InputError(f"{path}, row {blank.idxmax()}: {name} is blank")
    if (bad := (table.trial % 1 != 0) | (table.trial < 0)).any():
        raise InputError(f"{path}, row {bad.idxmax()}: trial should be a whole number from 0 or 1")
    if table.time_s.isna().all():
        raise InputError(f"{path}: holds no spikes")
    return table


def _stimulus_files(table: pd.DataFrame, files: list[Path], path: Path) -> list[Path]:
    keys = [_stimulus_key(file.name) for file in files]
    for name in table.stimulus.cat.categories:
        if keys.count(name) != 1:
            where = f"{path}, row {(table.stimulus == name).idxmax()}"
            if name in keys:
                twins = " and ".join(file.name for file, key in zip(files, keys) if key == name)
                raise InputError(f"{where}: stimulus {name!r} could be {twins}; keep one")
            nearest = files[keys.index(difflib.get_close_matches(name, keys, 1, 0)[0])]
            raise InputError(f"{where}: unknown stimulus {name!r}; the nearest in stimuli/ is {nearest.name}")
    return [files[keys.index(name)] for name in table.stimulus.cat.categories]


def _number_trials(table: pd.DataFrame) -> tuple[pd.Series, np.ndarray]:
    """Each row's trial from 0, and the presentations (units, stimuli), with silent ones filled in."""
    listed = table[COLUMNS[:3]].drop_duplicates()
    running = listed.stimulus.nunique() > 1 and not listed.duplicated(["unit", "trial"]).any()
    if running:  # numbered through the session, so a gap is another stimulus
        trial = table.groupby(["unit", "stimulus"]).trial.rank(method="dense").astype(int) - 1
    else:
        trial = (table.trial - table.trial.min()).astype(int)
    last = (trial + 1).groupby([table.unit, table.stimulus]).max().unstack(fill_value=0).to_numpy()
    filled = np.minimum(last.max(axis=1, keepdims=True), last.max(axis=0)) * (last > 0)
    return trial, last if running else filled


def read_recordings(folder: str | Path, rate_hz: int = 44100) -> Recordings:
    path, *files = recording_files(folder)
    table = _read_spikes(path)
    files = _stimulus_files(table, files, path)
    sounds = [read_audio(file, rate_hz)[0] for file in files]
    units = list(table.unit.cat.categories)
    table = table.assign(unit=table.unit.cat.codes.astype(int), stimulus=table.stimulus.cat.codes.astype(int))

    longest_s, typical = max(map(len, sounds)) / rate_hz, table.time_s.abs().median()
    if typical > 10 * (longest_s + 1):
        raise InputError(
            f"{path}: time_s looks like milliseconds, or a session's clock: its median is {typical:.4g} and "
            f"the longest stimulus lasts {longest_s:.3g} s. Give seconds from the stimulus's onset"
        )
    trial, trials = _number_trials(table)
    if not trials.all():
        warnings.warn(
            f"{path}: {(trials == 0).sum()} of {trials.size} pairs of unit and stimulus have no row, and count "
            "as not presented. If the unit was silent, add a row with a blank time_s",
            stacklevel=2,
        )
    spikes = table.assign(trial=trial).dropna().sort_values("unit", kind="stable", ignore_index=True)
    return Recordings(units, [file.stem for file in files], sounds, rate_hz, trials, spikes[COLUMNS])
