"""A folder of stimuli and the spikes that they evoked, in any of its forms. docs/guides/recordings.md has them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import read_audio
from sparse_hearing.io.files import some
from sparse_hearing.io.lab.clock import from_clock
from sparse_hearing.io.lab.folder import Folder, parts
from sparse_hearing.io.lab.ns1 import read_ns1
from sparse_hearing.io.lab.nwb import read_nwb
from sparse_hearing.io.lab.phy import read_phy
from sparse_hearing.io.lab.presentations import from_onsets
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.io.lab.repeats import once_each
from sparse_hearing.io.lab.selection import chosen
from sparse_hearing.io.lab.session import Options, Session, note
from sparse_hearing.io.lab.stimuli import Stimuli, is_catch
from sparse_hearing.io.lab.tables import read_spikes, read_trials, with_attributes, with_silent_units


def _check_options(found: Folder, options: Options) -> None:
    """They name parts of an NWB file, and a table of trials takes the place of all but its units."""
    is_nwb = found.spikes.suffix.lower() == ".nwb"
    for key, value in options._asdict().items():
        if not value:
            continue
        refusal = f"{found.spikes.parent}: {key} is for an NWB file"
        if key != "units_table" and (found.trials or not is_nwb):
            raise InputError(f"{refusal} that has no trials.csv beside it")
        if not is_nwb:
            raise InputError(refusal)


def _session(found: Folder, stimuli: Stimuli, options: Options) -> Session:
    _check_options(found, options)
    path = found.spikes
    form = path.suffix.lower()
    if form == ".nwb":
        session = read_nwb(
            path,
            find_trials=not found.trials,
            is_stimulus=lambda name: bool(stimuli.matches(name)),
            options=options,
        )
    elif form == ".mat":
        session = read_ns1(path, found.sounds)
    elif form == ".npy":
        session = read_phy(path, found.phy)
    else:
        session = read_spikes(path)
    if found.trials:
        session.trials = read_trials(found.trials)
        session.trials_path = found.trials
        session.units = with_silent_units(session.units, session.trials, found.trials)
    if found.units:
        session.units = with_attributes(session.units, found.units)
    return session


def _skip(session: Session, stimuli: Stimuli, asked: Sequence[str]) -> None:
    """Leaves out the trials of these stimuli, and the catch trials that are plainly named so and have no file."""
    tables = {part: getattr(session, part) for part in ("spikes", "trials")}
    tables = {part: table for part, table in tables.items() if table is not None and "stimulus" in table}
    named = sorted({name for table in tables.values() for name in table.stimulus.cat.categories})
    unknown = sorted(set(asked) - set(named))
    if unknown:
        raise InputError(f"skip: no trial has the stimulus {some(unknown)}; they have {some(named)}")
    skipped = [name for name in named if name in asked or (is_catch(name) and not stimuli.matches(name))]
    if skipped:
        if skipped == named:
            raise InputError(f"{session.path}: no trial is left without those of {some(skipped)}")
        note(session.trials_path or session.path, f"the trials of {some(skipped)} are left out")
        for part, table in tables.items():
            setattr(session, part, table[~table.stimulus.isin(skipped)].copy())


def _with_units(session: Session, units: pd.DataFrame) -> Session:
    """With only these units, numbered in their order."""

    def renumbered(table: pd.DataFrame) -> pd.DataFrame:
        number = units.index.get_indexer(table.unit)
        return table.assign(unit=number)[number >= 0]

    observed = None if session.observed is None else renumbered(session.observed)
    session = replace(
        session, units=units.reset_index(drop=True), spikes=renumbered(session.spikes), observed=observed
    )
    if session.spikes.time_s.isna().all():
        raise InputError(f"{session.path}: the chosen units have no spikes")
    return session


def _is_on_the_clock(session: Session) -> bool:
    spikes = session.spikes
    trials = session.trials
    has_onsets = trials is not None and "onset_s" in trials
    if "trial" not in spikes and not has_onsets:
        message = (
            f"{session.trials_path or session.path}: the onsets are unknown; spikes on the session's clock need a "
            "trials.csv with stimulus and onset_s"
        )
        if session.path.stem.lower() == "spikes":
            message += ", and spikes timed from the onset need the columns stimulus and trial"
        raise InputError(message)
    if trials is None or not has_onsets or "trial" not in spikes:
        return has_onsets
    windows = trials.columns.intersection(["start_s", "stop_s"])
    if len(trials) > 1 and trials.onset_s.nunique() == 1:
        note(
            session.path, "time_s is taken to run from the start of each trial, as onset_s is the same in all"
        )
        spikes["time_s"] -= trials.onset_s.iloc[0]
        trials[windows] -= trials.onset_s.iloc[0]
        return False
    # With both, a trial's spikes lie either near its onset or near zero.
    from_onset = abs(spikes.time_s.mean()) < abs(spikes.time_s.mean() - trials.onset_s.mean())
    from_onset &= spikes.time_s.max() < trials.onset_s.max()
    if not from_onset:
        note(session.path, "time_s is taken to run on the clock of onset_s")
        return True
    note(session.path, "time_s is taken to run from the onset")
    for name in windows:
        if (trials[name] - trials.onset_s).abs().mean() < trials[name].abs().mean():
            trials[name] -= trials.onset_s
    return False


def _number_stimuli(session: Session, stimuli: Stimuli) -> list[int]:
    """Replaces their names by numbers from 0, and gives their files' indices."""
    named = [(session.spikes, session.path), (session.trials, session.trials_path or session.path)]
    tables = [(table, path) for table, path in named if table is not None and "stimulus" in table]
    files = [stimuli.indices(table.stimulus, path) for table, path in tables]
    used = np.flatnonzero(np.bincount(np.concatenate(files)))
    for (table, _), indices in zip(tables, files):
        table["stimulus"] = np.searchsorted(used, indices)
    unused = sorted(set(range(len(stimuli.files))) - set(used))
    if unused:
        note(stimuli.folder, f"never presented: {some(stimuli.paths(unused), 8)}")
    return used.tolist()


def read_recordings(
    folder: str | Path,
    rate_hz: int = 44100,
    *,
    units: Sequence[str] = (),
    skip: Sequence[str] = (),
    baseline_s: float | None = None,
    **nwb: str | None,
) -> Recordings:
    """Each assumption is a warning. `nwb` has the fields of `Options`."""
    found = parts(folder)
    stimuli = Stimuli(found.stimuli, found.sounds)
    session = _session(found, stimuli, Options(**nwb))
    _skip(session, stimuli, skip)
    session = _with_units(session, chosen(session.units, units, session.path))
    on_the_clock = _is_on_the_clock(session)
    used = _number_stimuli(session, stimuli)
    sounds = [read_audio(stimuli.files[index], rate_hz)[0] for index in used]
    lengths_s = np.array([len(sound) for sound in sounds]) / rate_hz
    into_presentations = from_clock if on_the_clock else from_onsets
    trials, spikes = into_presentations(session, lengths_s, baseline_s)

    heard = np.unique(trials.unit)
    unheard = session.units.unit.drop(heard).tolist()
    if unheard:
        note(session.path, f"units that were observed in no presentation are left out: {some(unheard)}")
    trials = trials.assign(unit=np.searchsorted(heard, trials.unit))
    trials = trials.sort_values(["unit", "stimulus", "order"])
    trials["trial"] = trials.groupby(["unit", "stimulus"]).cumcount()
    presentation = np.argsort(trials.index.to_numpy())[spikes.presentation]
    order = np.lexsort([spikes.time_s, presentation])
    spikes = once_each(spikes.assign(presentation=presentation).iloc[order], session.path)
    return Recordings(
        units=session.units.unit[heard].tolist(),
        stimuli=stimuli.names(used),
        sounds=sounds,
        rate_hz=rate_hz,
        presentations=trials[["unit", "stimulus", "trial", "start_s", "stop_s"]].reset_index(drop=True),
        spikes=spikes.reset_index(drop=True),
        properties=session.units.loc[heard].reset_index(drop=True),
    )
