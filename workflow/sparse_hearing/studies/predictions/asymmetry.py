"""Section 2.4.2 on model neurons (Fig 2.8 B and D): decoding is linear, and encoding is not."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate
from sparse_hearing.analysis.information import entropy, gaussian_information, quality
from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.models.pursuit import basis_pursuit, dense_codes
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import Control, claims_table
from sparse_hearing.studies.predictions.linearity import (
    MARGIN,
    SAME_SUM,
    SIMILAR,
    SMALL,
    few_claim,
    growth_claim,
    lead_claim,
    similar_claim,
    small_claim,
    summarise,
)
from sparse_hearing.vectors import on_sphere

DIMENSIONS, NEURONS, BINS = 25, 75, 32
SIZES = [1, 2, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]
FEW, COMPARABLE = 2, 0.1  # cells; a tenth of the scale of quality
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
        residual, both = np.vstack([-weights, np.eye(len(outputs))]), np.r_[inputs, outputs]
        error = residual.T @ self.unseen[np.ix_(both, both)] @ residual
        return error + ROUNDING * np.diag(self.unseen.diagonal()[outputs])


def _population(
    signals: np.ndarray, codes: np.ndarray, samplings: int, random: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Its single cells, and its subsets."""
    halves, neurons, stimulus = Halves(signals, codes), np.arange(NEURONS), NEURONS + np.arange(DIMENSIONS)
    missed, power = halves.error(stimulus, neurons).diagonal(), halves.unseen.diagonal()[neurons]
    signal, cells, subsets = halves.unseen[NEURONS:, NEURONS:], [], []
    for cell, responses in enumerate(codes[len(codes) // 2 :].T):
        levels = np.round(responses * BINS / np.ptp(responses))  # one bin is centred on silence
        total = entropy(np.unique(levels, return_counts=True)[1])
        decoded = gaussian_information(signal, halves.error(neurons[[cell]], stimulus))
        cells.append((cell, total, gaussian_information(power[cell], missed[cell]), decoded))
    for size in np.repeat(SIZES, samplings):
        chosen = random.choice(NEURONS, size, replace=False)
        decoding = quality(halves.error(chosen, stimulus).trace(), signal.trace())
        subsets.append((size, quality(missed, power)[chosen].mean(), decoding))
    return (
        pd.DataFrame(cells, columns=["cell", "total_bits", "encoded_bits", "decoded_bits"]),
        pd.DataFrame(subsets, columns=["cells", "encoding", "decoding"]),
    )


def _measures(cells: pd.DataFrame, subsets: pd.DataFrame) -> dict[str, Estimate]:
    bits = cells.groupby("dictionary").mean()
    lead = (subsets.decoding - subsets.encoding).groupby([subsets.cells, subsets.dictionary]).mean()
    return {
        "difference": replicated(
            2 * (bits.decoded_bits - bits.encoded_bits) / (bits.decoded_bits + bits.encoded_bits)
        ),
        "share": replicated(bits[["encoded_bits", "decoded_bits"]].max(axis=1) / bits.total_bits),
        "few": replicated(lead[FEW]),
        "growth": replicated(lead[NEURONS] - lead[1]),
        "lead": replicated(lead[NEURONS]),
    }


def asymmetry(dictionaries: int, samplings: int, stimuli: int, seed: int) -> dict[str, pd.DataFrame]:
    populations: dict[str, list] = {"sparse": [], "dense": []}
    for run in range(dictionaries):
        random = generator(seed, "asymmetry", run)
        dictionary = on_sphere(random.normal(size=(NEURONS, DIMENSIONS)))
        signals = random.normal(size=(2 * stimuli, DIMENSIONS))
        codes = {"sparse": basis_pursuit(signals, dictionary, 0.0), "dense": dense_codes(signals, dictionary)}
        for name, code in codes.items():
            tables = _population(signals, code, samplings, random)
            populations[name].append([table.assign(dictionary=run) for table in tables])
    (cells, subsets), control = ([pd.concat(part) for part in zip(*each)] for each in populations.values())
    measured = _measures(cells, subsets)
    dense = {name: Control("the dense code", estimate) for name, estimate in _measures(*control).items()}
    claims = [
        similar_claim("model").effect(
            measured["difference"], "about equal", -SIMILAR, SIMILAR, SAME_SUM, kind="identity"
        ),
        small_claim("model").effect(
            measured["share"],
            "only a fraction",
            below=SMALL,
            note=f"The total is the entropy in {BINS} bins.",
            control=dense["share"],
        ),
        few_claim("model").effect(
            measured["few"], "comparable", -COMPARABLE, COMPARABLE, control=dense["few"]
        ),
        growth_claim("model").effect(
            measured["growth"], "decoding grows faster", above=MARGIN, control=dense["growth"]
        ),
        lead_claim("model").effect(
            measured["lead"], "decoding is better", above=MARGIN, control=dense["lead"]
        ),
    ]
    return {"cells": cells, "subsets": subsets, **summarise(cells, subsets), "claims": claims_table(claims)}
