"""Fig 2.8C: how well groups of recorded cells are encoded and decoded."""

from functools import cached_property

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import from_resamples, with_resamples
from sparse_hearing.analysis.information import quality
from sparse_hearing.analysis.responses import Responses, decode
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import Values
from sparse_hearing.studies.predictions.settings import RecordedSettings

SUBSETS = ["cells", "encoding", "decoding"]


def _squares(predicted: np.ndarray, actual: np.ndarray) -> np.ndarray:
    """The error's and the signal's (frames, 2), which are zero where nothing was predicted."""
    actual = np.where(np.isnan(predicted), np.nan, actual)
    return np.nansum(np.square([actual - predicted, actual - np.nanmean(actual, axis=0)]), axis=2).T


def _quality(squares: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Eq 2.13 from squares (stretches, models, 2), for each row of the stretches' weights.

    It is the mean over the models that have a signal.
    """
    error, signal = np.moveaxis(np.tensordot(weights, squares, 1), -1, 0)
    has_signal = signal > 0
    qualities = np.where(has_signal, quality(error, np.where(has_signal, signal, 1)), 0)
    return qualities.sum(axis=1) / has_signal.sum(axis=1).clip(1)


def _groups(cells: int, size: int, subsets: int, random: np.random.Generator) -> list[np.ndarray]:
    """Every group of one cell or of all, and else random ones."""
    if size in (1, cells):
        return list(np.arange(cells).reshape(-1, size))
    return [random.permutation(cells)[:size] for _ in range(subsets)]


class LinearModels:
    """The encoders and decoders of some `units`. A group is a list of places among those."""

    def __init__(
        self, responses: Responses, units: np.ndarray, encoded: np.ndarray, settings: RecordedSettings
    ) -> None:
        self.responses = responses
        self.units = units
        self.encoded = encoded
        self.settings = settings
        self._frames = np.concatenate(responses.cochleagrams)
        self._pool = np.equal.outer(np.unique(responses.stretch), responses.stretch).astype(float)
        self._decoded: dict[bytes, np.ndarray] = {}

    @cached_property
    def _by_unit(self) -> np.ndarray:
        """The encoders' squares (stretches, units, 2)."""
        actual = self.responses.mean[:, self.units]
        squares = [_squares(guess[:, None], mean[:, None]) for guess, mean in zip(self.encoded.T, actual.T)]
        return np.stack([self._pool @ by_frame for by_frame in squares], axis=1)

    def _decoders(self, groups: list[np.ndarray]) -> np.ndarray:
        """Squares (stretches, groups, 2)."""
        for group in groups:
            if group.tobytes() not in self._decoded:
                decoded = decode(self.responses, self.units[group], self.settings.lags, self.settings.folds)
                self._decoded[group.tobytes()] = self._pool @ _squares(decoded, self._frames)
        return np.stack([self._decoded[group.tobytes()] for group in groups], axis=1)

    def _encoders(self, groups: list[np.ndarray], recorded: np.ndarray) -> np.ndarray:
        """Squares (stretches, models, 2). Scored on all `recorded` cells, a group leaves the others at their mean."""
        if not self.settings.all_cells:
            return self._by_unit[:, np.concatenate(groups)]
        error = self._by_unit[..., 0]
        power = self._by_unit[..., 1]
        signal = power[:, recorded].sum(axis=1)
        explained = [(power[:, group] - error[:, group]).sum(axis=1) for group in groups]
        return np.stack([np.stack([signal - part, signal], axis=1) for part in explained], axis=1)

    def measures(self, recorded: np.ndarray) -> Values:
        """Of an experiment that recorded this group. The intervals are over the stretches of sound."""
        stretches = len(self._pool)
        weights = with_resamples(stretches)
        single_cells = list(recorded[:, None])
        decoding = _quality(self._decoders([recorded]), weights)
        encoding = _quality(self._encoders([recorded], recorded), weights)
        decoding_of_one = _quality(self._decoders(single_cells), weights)
        encoding_of_one = _quality(self._encoders(single_cells, recorded), weights)
        lead = decoding - encoding
        lead_of_one = decoding_of_one - encoding_of_one
        return {
            "growth": from_resamples(lead - lead_of_one, stretches),
            "lead": from_resamples(lead, stretches),
            "lead_of_one": lead_of_one[0],
            "decoding": decoding[0],
            "encoding": encoding[0],
            "stimuli": stretches if self.responses.has_many_stimuli else 0,
            "stretches": 0 if self.responses.has_many_stimuli else stretches,
        }

    def by_size(self, seed: int) -> pd.DataFrame:
        """A row for each of some groups, from one cell to all."""
        random = generator(seed, "recorded")
        cells = len(self.units)
        equally = np.ones((1, len(self._pool)))
        rows = []
        for size in np.unique(np.geomspace(1, cells, self.settings.sizes).round().astype(int)):
            for group in _groups(cells, size, self.settings.subsets, random):
                (encoding,) = _quality(self._encoders([group], np.arange(cells)), equally)
                (decoding,) = _quality(self._decoders([group]), equally)
                rows.append((size, encoding, decoding))
        return pd.DataFrame(rows, columns=SUBSETS)
