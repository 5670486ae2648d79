"""Units, the stimuli that each one heard, and its spikes in the windows that were recorded."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Recordings:
    """Units, stimuli and trials are indices from 0, times run from the onset, and both tables are sorted."""

    units: list[str]
    stimuli: list[str]
    sounds: list[np.ndarray]  # mono, at the files' own gain
    rate_hz: int
    presentations: pd.DataFrame  # unit, stimulus, trial, and the window start_s to stop_s
    spikes: pd.DataFrame  # presentation, a row of that table, and time_s
    properties: pd.DataFrame = field(default_factory=pd.DataFrame)  # what else is known of each unit, as text

    @cached_property
    def lengths_s(self) -> np.ndarray:
        return np.array([len(sound) for sound in self.sounds]) / self.rate_hz

    @cached_property
    def trials(self) -> np.ndarray:
        """(units, stimuli): presentations, 0 where the unit did not hear the stimulus."""
        trials = np.zeros((len(self.units), len(self.stimuli)), int)
        np.add.at(trials, (self.presentations.unit, self.presentations.stimulus), 1)
        return trials

    def of(self, unit: int) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Its presentations and its spikes."""
        rows = np.searchsorted(self.presentations.unit, [unit, unit + 1])
        spikes = self.spikes.iloc[slice(*np.searchsorted(self.spikes.presentation, rows))]
        spikes = spikes.assign(presentation=spikes.presentation - rows[0])
        return self.presentations.iloc[slice(*rows)], spikes

    def counts(self, unit: int, bin_s: float, bins: list[int]) -> list[np.ndarray]:
        """For each stimulus, the spikes (trials, bins) in that many bins from its onset; NaN where not recorded."""
        heard, spikes = self.of(unit)
        # A time on a bin's edge stays on it, however it was rounded when saved.
        spike_bin = np.floor(spikes.time_s.to_numpy() / bin_s + 1e-4).astype(int)
        width = max(bins)
        cells = (spikes.presentation.to_numpy() * width + spike_bin)[(spike_bin >= 0) & (spike_bin < width)]
        counts = np.bincount(cells, minlength=len(heard) * width).reshape(len(heard), width).astype(float)
        counts[np.arange(width) + 0.99 > heard[["stop_s"]].to_numpy() / bin_s] = np.nan
        parts = np.split(counts, np.cumsum(self.trials[unit])[:-1])
        return [part[:, :count] for part, count in zip(parts, bins)]

    def rates(self) -> pd.DataFrame:
        """A row for each unit. A rate is NaN where nothing was recorded."""
        heard = self.presentations
        time_s = self.spikes.time_s.to_numpy()
        presentation = self.spikes.presentation.to_numpy()
        during_s = np.minimum(self.lengths_s[heard.stimulus], heard.stop_s)
        by_presentation = {
            "trials": 1,
            "spikes": np.bincount(presentation, minlength=len(heard)),
            "during": np.bincount(
                presentation, (time_s >= 0) & (time_s < during_s.to_numpy()[presentation]), len(heard)
            ),
            "before": np.bincount(presentation, time_s < 0, len(heard)),
            "during_s": during_s,
            "before_s": 0 - heard.start_s,
        }
        sums = (
            pd.DataFrame(by_presentation)
            .groupby(heard.unit)
            .sum()
            .reindex(range(len(self.units)), fill_value=0)
        )
        return pd.DataFrame(
            {
                "unit": self.units,
                "trials": sums.trials,
                "spikes": sums.spikes,
                "evoked_hz": sums.during / sums.during_s,
                "spontaneous_hz": sums.before / sums.before_s,
                "baseline_s": (sums.before_s / (heard.start_s < 0).groupby(heard.unit).sum()),
            }
        ).reset_index(drop=True)
