"""Overcomplete codes in the plane: Figs 2.1, 2.9 and 2.13, and Eq 2.16 to 2.18."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.models.pursuit import basis_pursuit, closest_codes, dense_codes
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import MODEL, Values, measures

FEATURES_DEG = np.array([10, 60, 130])
STIMULUS_DEG = 50
SIZES = [8, 16, 32, 64, 128]
CLAIMED_SIZE = 32


def on_circle(angles: np.ndarray) -> np.ndarray:
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def coding_cost(theta: np.ndarray, angles: np.ndarray) -> np.ndarray:
    """Eq 2.16, for stimuli between the first and the last of the sorted feature angles."""
    above = np.clip(np.searchsorted(angles, theta), 1, len(angles) - 1)
    low = angles[above - 1]
    high = angles[above]
    return np.cos(theta - (low + high) / 2) / np.cos((high - low) / 2)


def _three_features() -> dict[str, pd.DataFrame]:
    angles = np.radians(FEATURES_DEG)
    features = on_circle(angles)
    stimulus = on_circle(np.radians(STIMULUS_DEG))
    example = pd.DataFrame(
        {
            "feature": list(features),
            "stimulus": [stimulus] * 3,
            "sparse": basis_pursuit(stimulus, features, 0),
            "dense": dense_codes(stimulus, features),
        }
    )
    position = np.linspace(1, 3, 81)
    path = np.stack([np.interp(position, [1, 2, 3], axis) for axis in features.T], axis=1)
    theta = np.linspace(angles[0], angles[-1], len(position))
    tuning = pd.DataFrame(
        {
            "path_position": position,
            "activities": list(basis_pursuit(path, features, 0, nonnegative=True)),
            "angle_deg": np.degrees(theta),
            "cost": basis_pursuit(on_circle(theta), features, 0, nonnegative=True).sum(axis=1),
            "eq_2_16": coding_cost(theta, angles),
        }
    )
    return {"example": example, "tuning": tuning}


def cost_and_susceptibility(angles: np.ndarray, theta: np.ndarray) -> tuple[float, float]:
    """Means over stimuli of ‖c‖₁, and of an active neuron's |dc| / ‖dy‖ in its most sensitive direction."""
    step = 1e-8
    stimuli = on_circle(theta) + step * np.array([[0, 0], [1, 0], [0, 1]])[:, None]
    codes, feasible = closest_codes(stimuli.reshape(-1, 2), on_circle(angles), 0, nonnegative=True)
    codes = codes.reshape(3, len(theta), -1)[:, feasible.reshape(3, -1).all(axis=0)]
    slopes = np.linalg.norm(codes[1:] - codes[0], axis=0) / step
    return codes[0].sum(axis=1).mean(), slopes[codes[0] > 0].mean()


def dense_cost_and_susceptibility(angles: np.ndarray, theta: np.ndarray) -> tuple[float, float]:
    """The same for the pseudoinverse."""
    encoder = np.linalg.pinv(on_circle(angles))
    return np.abs(on_circle(theta) @ encoder).sum(axis=1).mean(), np.linalg.norm(encoder, axis=0).mean()


def _exponents(features: pd.Series, values: pd.Series) -> np.ndarray:
    """The log-log slope of each series of dictionaries."""
    sizes = features.unique()
    return np.polyfit(np.log(sizes), np.log(values.to_numpy().reshape(len(sizes), -1)), 1)[0]


def geometry(dictionaries: int, stimuli: int, seed: int) -> dict[str, pd.DataFrame]:
    random = generator(seed, "geometry")
    rows = []
    cosecants = []
    for size in SIZES:
        laws = {"eq_2_17": size / np.pi * np.tan(np.pi / size), "eq_2_18": size / (2 * np.pi)}
        for _ in range(dictionaries):
            layouts = {"even": np.arange(size) / size, "random": random.random(size)}
            if size == CLAIMED_SIZE:
                cosecants.append(np.mean(1 / np.abs(np.sin(2 * np.pi * np.diff(np.sort(layouts["random"]))))))
            for spacing, turns in layouts.items():
                case = 2 * np.pi * turns, random.uniform(0, 2 * np.pi, stimuli)
                measured = *cost_and_susceptibility(*case), *dense_cost_and_susceptibility(*case)
                rows.append(
                    {"features": size, "spacing": spacing}
                    | dict(zip(("cost", "susceptibility", "dense_cost", "dense_susceptibility"), measured))
                    | laws
                )
    runs = pd.DataFrame(rows)
    means = pd.DataFrame(
        {"measure": column, "spacing": spacing, "features": size, "law": group[law].iloc[0]}
        | bootstrap(group[column])._asdict()
        for column, law in (("cost", "eq_2_17"), ("susceptibility", "eq_2_18"))
        for (spacing, size), group in runs.groupby(["spacing", "features"])
    )
    even, uneven = (rows.reset_index() for _, rows in runs[runs.features == CLAIMED_SIZE].groupby("spacing"))
    values: Values = {}
    for name in ("cost", "susceptibility"):
        values |= {
            name: uneven[name],
            (name, "even"): even[name],
            (name, "dense"): uneven[f"dense_{name}"],
        }
    values["susceptibility", "over_gaps"] = np.mean(cosecants)
    large = runs[(runs.spacing == "random") & (runs.features >= CLAIMED_SIZE)]
    for system, prefix in {MODEL: "", "dense": "dense_"}.items():
        values["cost_exponent", system] = _exponents(large.features, large[f"{prefix}cost"] - 1)
        values["susceptibility_exponent", system] = _exponents(
            large.features, large[f"{prefix}susceptibility"]
        )
    values["excess_over_law"] = (uneven.cost.mean() - 1) / (uneven.eq_2_17[0] - 1)
    return _three_features() | {"runs": runs, "means": means, "measures": measures(values)}
