"""Section 2.4.2 on model neurons (Fig 2.8 B and D): decoding is linear, and encoding is not."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.analysis.information import entropy, gaussian_information, quality
from sparse_hearing.models.pursuit import basis_pursuit
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import claims_table
from sparse_hearing.studies.predictions.linearity import growth_claim, lead_claim, single_cell_rows, summarise

DIMENSIONS, NEURONS, BINS = 25, 75, 32
SIZES = [1, 2, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]


def held_out_error(inputs: np.ndarray, outputs: np.ndarray) -> np.ndarray:
    """Of least squares fitted to the first half of the rows, on the second. Both have a mean of zero."""
    (x, unseen_x), (y, unseen_y) = np.split(inputs, 2), np.split(outputs, 2)
    return unseen_y - unseen_x @ np.linalg.lstsq(x.T @ x, x.T @ y)[0]


def asymmetry(dictionaries: int, samplings: int, stimuli: int, seed: int) -> dict[str, pd.DataFrame]:
    cell_rows, subset_rows = [], []
    for run in range(dictionaries):
        random = generator(seed, "asymmetry", run)
        dictionary = random.normal(size=(NEURONS, DIMENSIONS))
        dictionary /= np.linalg.norm(dictionary, axis=1, keepdims=True)
        signals = random.normal(size=(2 * stimuli, DIMENSIONS))
        codes = basis_pursuit(signals, dictionary, 0.0)
        y, c = signals[stimuli:], codes[stimuli:]
        missed, power = np.sum(held_out_error(signals, codes) ** 2, axis=0), np.sum(c**2, axis=0)
        for cell in range(NEURONS):
            # Bins of equal width, one of them centred on silence.
            levels = np.round(c[:, cell] * BINS / np.ptp(c[:, cell]))
            error = held_out_error(codes[:, [cell]], signals)
            total = entropy(np.unique(levels, return_counts=True)[1])
            encoded = gaussian_information(power[cell], missed[cell])
            cell_rows.append((run, cell, total, encoded, gaussian_information(y.T @ y, error.T @ error)))
        for size in SIZES:
            for _ in range(samplings):
                chosen = random.choice(NEURONS, size, replace=False)
                decoding = quality(np.sum(held_out_error(codes[:, chosen], signals) ** 2), np.sum(y**2))
                subset_rows.append((run, size, quality(missed, power)[chosen].mean(), decoding))

    cells = pd.DataFrame(
        cell_rows, columns=["dictionary", "cell", "total_bits", "encoded_bits", "decoded_bits"]
    )
    subsets = pd.DataFrame(subset_rows, columns=["dictionary", "cells", "encoding", "decoding"])
    lead = (subsets.decoding - subsets.encoding).groupby([subsets.cells, subsets.dictionary]).mean()
    note = f"Intervals are over {dictionaries} dictionaries."
    one = subsets[subsets.cells == 1].mean()
    start = (
        f"With one cell, encoding scores {one.encoding:.2f} and decoding {one.decoding:.2f}; the thesis calls them "
        f"comparable. A cell informs about one of {DIMENSIONS} dimensions, and Eq 2.13 scores them all."
    )
    claims = [
        *single_cell_rows(
            "model", cells, cells.dictionary, f"The total is the entropy in {BINS} bins. {note}"
        ),
        growth_claim("model").effect(
            bootstrap(lead[NEURONS] - lead[1]), "decoding grows faster", above=0, note=f"{note} {start}"
        ),
        lead_claim("model").effect(bootstrap(lead[NEURONS]), "decoding is better", above=0, note=note),
    ]
    return {"cells": cells, "subsets": subsets, **summarise(cells, subsets), "claims": claims_table(claims)}
