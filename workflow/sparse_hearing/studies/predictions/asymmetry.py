"""Section 2.4.2 on model neurons (Fig 2.8 B and D): decoding is linear, and encoding is not."""

from collections import defaultdict

import numpy as np
import pandas as pd

from sparse_hearing.analysis.information import entropy, gaussian_information, quality
from sparse_hearing.models.pursuit import basis_pursuit, dense_codes
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import MODEL, Values, measures
from sparse_hearing.studies.predictions.linearity import summarise
from sparse_hearing.vectors import on_sphere

DIMENSIONS = 25
NEURONS = 75
BINS = 32
SIZES = [1, 2, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]
FEW = 2
MANY = 25  # cells; with all of them, decoding is perfect by algebra
THRESHOLD = 1.5  # of their drive's deviation
ROUNDING = 1e-8  # keeps a perfect fit's error from falling below zero


class Halves:
    """Least squares between stimuli and codes, fitted to the first half of the rows and scored on the second.

    Both have a mean of zero, so the halves' second moments are all that it takes.
    """

    def __init__(self, signals: np.ndarray, codes: np.ndarray) -> None:
        self.fitted, self.unseen = (half.T @ half for half in np.split(np.hstack([codes, signals]), 2))

    def error(self, inputs: np.ndarray, outputs: np.ndarray) -> np.ndarray:
        """The held-out error's second moments."""
        weights = np.linalg.lstsq(self.fitted[np.ix_(inputs, inputs)], self.fitted[np.ix_(inputs, outputs)])[
            0
        ]
        residual = np.vstack([-weights, np.eye(len(outputs))])
        both = np.r_[inputs, outputs]
        error = residual.T @ self.unseen[np.ix_(both, both)] @ residual
        return error + ROUNDING * np.diag(self.unseen.diagonal()[outputs])


def _population(
    signals: np.ndarray, codes: np.ndarray, samplings: int, random: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Its single cells, and its subsets. `encoding_all` predicts silence for the cells that are not recorded."""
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
    return (
        pd.DataFrame(cells, columns=["cell", "total_bits", "encoded_bits", "decoded_bits"]),
        pd.DataFrame(subsets, columns=["cells", "decoding", "encoding_all", "encoding_recorded"]),
    )


def _measures(cells: pd.DataFrame, subsets: pd.DataFrame) -> pd.DataFrame:
    """A row for each dictionary."""
    bits = cells.groupby("dictionary").mean()
    ahead = (subsets.decoding - subsets.encoding).groupby([subsets.cells, subsets.dictionary]).mean()
    return pd.DataFrame(
        {
            "difference": 2
            * (bits.decoded_bits - bits.encoded_bits)
            / (bits.decoded_bits + bits.encoded_bits),
            "share": bits[["encoded_bits", "decoded_bits"]].max(axis=1) / bits.total_bits,
            "few": ahead[FEW],
            "growth": ahead[NEURONS] - ahead[1],
            "lead": ahead[MANY],
        }
    )


def asymmetry(
    dictionaries: int, samplings: int, stimuli: int, seed: int, all_cells: bool = True
) -> dict[str, pd.DataFrame]:
    populations = defaultdict(list)
    for run in range(dictionaries):
        random = generator(seed, "asymmetry", run)
        dictionary = on_sphere(random.normal(size=(NEURONS, DIMENSIONS)))
        signals = random.normal(size=(2 * stimuli, DIMENSIONS))
        drives = signals @ dictionary.T
        codes = {
            MODEL: basis_pursuit(signals, dictionary, 0.0),
            "dense": dense_codes(signals, dictionary),
            "thresholded": drives - drives.clip(-THRESHOLD, THRESHOLD),
        }
        for name, code in codes.items():
            tables = _population(signals, code, samplings if name == MODEL else 1, random)
            populations[name].append([table.assign(dictionary=run) for table in tables])
    scored, other = ("encoding_all", "encoding_recorded")[:: 1 if all_cells else -1]
    joined = {}
    for name, each in populations.items():
        cells, subsets = (pd.concat(part) for part in zip(*each))
        joined[name] = cells, subsets.assign(encoding=subsets[scored])
    values: Values = {
        (name, system): column for system, each in joined.items() for name, column in _measures(*each).items()
    }
    cells, subsets = joined[MODEL]
    values["few", "other_cells"] = _measures(cells, subsets.assign(encoding=subsets[other])).few
    return {"cells": cells, "subsets": subsets, **summarise(cells, subsets), "measures": measures(values)}
