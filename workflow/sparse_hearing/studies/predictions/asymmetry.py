"""Section 2.4.2 on model neurons (Fig 2.8 B and D): decoding is linear, and encoding is not."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.information import entropy, gaussian_information, quality
from sparse_hearing.models.pursuit import basis_pursuit, dense_codes
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import MODEL, Values, measures
from sparse_hearing.studies.predictions.linearity import summarise
from sparse_hearing.studies.predictions.settings import AsymmetrySettings
from sparse_hearing.vectors import on_sphere

DIMENSIONS = 25
NEURONS = 75
BINS = 32
SIZES = [1, 2, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]
FEW = 2
MANY = 25  # cells; with all of them, decoding is perfect by algebra
THRESHOLD = 1.5  # of their drive's deviation
ROUNDING = 1e-8  # keeps a perfect fit's error from falling below zero


class Scores(NamedTuple):
    """Of linear encoders and decoders: a row for each cell, and one for each random subset of cells."""

    cells: pd.DataFrame
    subsets: pd.DataFrame


class Halves:
    """Least squares between stimuli and codes, fitted to the first half of the rows and scored on the second.

    Both have a mean of zero, so the halves' second moments are all that it takes.
    """

    def __init__(self, signals: np.ndarray, codes: np.ndarray) -> None:
        first, second = np.split(np.hstack([codes, signals]), 2)
        self.fitted = first.T @ first
        self.unseen = second.T @ second

    def error(self, inputs: np.ndarray, outputs: np.ndarray) -> np.ndarray:
        """The held-out error's second moments."""
        gram = self.fitted[np.ix_(inputs, inputs)]
        moments = self.fitted[np.ix_(inputs, outputs)]
        weights = np.linalg.lstsq(gram, moments)[0]
        residual = np.vstack([-weights, np.eye(len(outputs))])
        both = np.r_[inputs, outputs]
        error = residual.T @ self.unseen[np.ix_(both, both)] @ residual
        return error + ROUNDING * np.diag(self.unseen.diagonal()[outputs])


def _score(signals: np.ndarray, codes: np.ndarray, samplings: int, random: np.random.Generator) -> Scores:
    """`encoding_all` predicts silence for the cells that are not recorded."""
    halves = Halves(signals, codes)
    neurons = np.arange(NEURONS)
    stimulus = NEURONS + np.arange(DIMENSIONS)
    missed = halves.error(stimulus, neurons).diagonal()
    power = halves.unseen.diagonal()[neurons]
    signal = halves.unseen[NEURONS:, NEURONS:]
    cells = []
    subsets = []
    for cell, responses in enumerate(codes[len(codes) // 2 :].T):
        levels = np.round(responses * BINS / np.ptp(responses))  # one bin is centred on silence
        total = entropy(np.unique(levels, return_counts=True)[1])
        decoded = gaussian_information(signal, halves.error(neurons[[cell]], stimulus))
        cells.append((cell, total, gaussian_information(power[cell], missed[cell]), decoded))
    for size in np.repeat(SIZES, samplings):
        chosen = random.choice(NEURONS, size, replace=False)
        decoding = quality(halves.error(chosen, stimulus).trace(), signal.trace())
        of_all = quality(power.sum() - (power - missed)[chosen].sum(), power.sum())
        subsets.append((size, decoding, of_all, quality(missed, power)[chosen].mean()))
    return Scores(
        pd.DataFrame(cells, columns=["cell", "total_bits", "encoded_bits", "decoded_bits"]),
        pd.DataFrame(subsets, columns=["cells", "decoding", "encoding_all", "encoding_recorded"]),
    )


def _measures(cells: pd.DataFrame, subsets: pd.DataFrame) -> pd.DataFrame:
    """A row for each dictionary."""
    bits = cells.groupby("dictionary").mean()
    difference = 2 * (bits.decoded_bits - bits.encoded_bits) / (bits.decoded_bits + bits.encoded_bits)
    ahead = (subsets.decoding - subsets.encoding).groupby([subsets.cells, subsets.dictionary]).mean()
    return pd.DataFrame(
        {
            "difference": difference,
            "share": bits[["encoded_bits", "decoded_bits"]].max(axis=1) / bits.total_bits,
            "few": ahead[FEW],
            "growth": ahead[NEURONS] - ahead[1],
            "lead": ahead[MANY],
        }
    )


def _score_systems(settings: AsymmetrySettings, seed: int) -> dict[str, Scores]:
    """The sparse code and its two rivals, on the same random dictionaries and stimuli."""
    cells = defaultdict(list)
    subsets = defaultdict(list)
    for replicate in range(settings.dictionaries):
        random = generator(seed, "asymmetry", replicate)
        dictionary = on_sphere(random.normal(size=(NEURONS, DIMENSIONS)))
        signals = random.normal(size=(2 * settings.stimuli, DIMENSIONS))
        drives = signals @ dictionary.T
        systems = {
            MODEL: basis_pursuit(signals, dictionary, 0.0),
            "dense": dense_codes(signals, dictionary),
            "thresholded": drives - drives.clip(-THRESHOLD, THRESHOLD),
        }
        for system, codes in systems.items():
            samplings = settings.samplings if system == MODEL else 1
            scores = _score(signals, codes, samplings, random)
            cells[system].append(scores.cells.assign(dictionary=replicate))
            subsets[system].append(scores.subsets.assign(dictionary=replicate))
    return {system: Scores(pd.concat(cells[system]), pd.concat(subsets[system])) for system in cells}


def _encoding_on(subsets: pd.DataFrame, all_cells: bool) -> pd.DataFrame:
    """With `encoding`: the encoder's quality on all cells, or on the recorded ones."""
    return subsets.assign(encoding=subsets.encoding_all if all_cells else subsets.encoding_recorded)


def asymmetry(settings: AsymmetrySettings, seed: int) -> dict[str, pd.DataFrame]:
    scores = _score_systems(settings, seed)
    values: Values = {}
    for system, (cells, subsets) in scores.items():
        for name, column in _measures(cells, _encoding_on(subsets, settings.all_cells)).items():
            values[name, system] = column
    cells = scores[MODEL].cells
    subsets = _encoding_on(scores[MODEL].subsets, settings.all_cells)
    values["few", "other_cells"] = _measures(cells, _encoding_on(subsets, not settings.all_cells)).few
    return {"cells": cells, "subsets": subsets, **summarise(cells, subsets), "measures": measures(values)}
