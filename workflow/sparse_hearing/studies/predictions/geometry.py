"""Overcomplete codes in the plane: Figs 2.1, 2.9 and 2.13, and Eq 2.16 to 2.18."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.models.pursuit import basis_pursuit, closest_codes, dense_codes
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import Values, measures
from sparse_hearing.studies.predictions.settings import GeometrySettings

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


def three_features() -> dict[str, pd.DataFrame]:
    """The example of Fig 2.1, and the tuning curves of Figs 2.9 and 2.13B."""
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


def _run(spacing: str, turns: np.ndarray, theta: np.ndarray) -> dict[str, float | str]:
    """One dictionary, whose features lie at these fractions of a turn, beside the thesis's formulae."""
    size = len(turns)
    angles = 2 * np.pi * turns
    cost, susceptibility = cost_and_susceptibility(angles, theta)
    dense_cost, dense_susceptibility = dense_cost_and_susceptibility(angles, theta)
    return {
        "features": size,
        "spacing": spacing,
        "cost": cost,
        "susceptibility": susceptibility,
        "dense_cost": dense_cost,
        "dense_susceptibility": dense_susceptibility,
        "eq_2_17": size / np.pi * np.tan(np.pi / size),
        "eq_2_18": size / (2 * np.pi),
    }


def _mean_over_gaps(turns: np.ndarray) -> float:
    """Eq 2.18 as printed: the mean of 1 / sin(gap) over the gaps between features."""
    return float(np.mean(1 / np.abs(np.sin(2 * np.pi * np.diff(np.sort(turns))))))


def _measures(runs: pd.DataFrame, means_over_gaps: list[float]) -> Values:
    claimed = runs[runs.features == CLAIMED_SIZE]
    even = claimed[claimed.spacing == "even"].reset_index()
    uneven = claimed[claimed.spacing == "random"].reset_index()
    large = runs[(runs.spacing == "random") & (runs.features >= CLAIMED_SIZE)]
    return {
        "cost": uneven.cost,
        ("cost", "even"): even.cost,
        ("cost", "dense"): uneven.dense_cost,
        "susceptibility": uneven.susceptibility,
        ("susceptibility", "even"): even.susceptibility,
        ("susceptibility", "dense"): uneven.dense_susceptibility,
        ("susceptibility", "over_gaps"): np.mean(means_over_gaps),
        "cost_exponent": _exponents(large.features, large.cost - 1),
        "susceptibility_exponent": _exponents(large.features, large.susceptibility),
        ("cost_exponent", "dense"): _exponents(large.features, large.dense_cost - 1),
        ("susceptibility_exponent", "dense"): _exponents(large.features, large.dense_susceptibility),
        "excess_over_law": (uneven.cost.mean() - 1) / (uneven.eq_2_17[0] - 1),
    }


def geometry(settings: GeometrySettings, seed: int) -> dict[str, pd.DataFrame]:
    random = generator(seed, "geometry")
    rows = []
    means_over_gaps = []
    for size in SIZES:
        for _ in range(settings.dictionaries):
            layouts = {"even": np.arange(size) / size, "random": random.random(size)}
            for spacing, turns in layouts.items():
                theta = random.uniform(0, 2 * np.pi, settings.stimuli)
                rows.append(_run(spacing, turns, theta))
            if size == CLAIMED_SIZE:
                means_over_gaps.append(_mean_over_gaps(layouts["random"]))
    runs = pd.DataFrame(rows)
    means = pd.DataFrame(
        {"measure": column, "spacing": spacing, "features": size, "law": group[law].iloc[0]}
        | bootstrap(group[column])._asdict()
        for column, law in (("cost", "eq_2_17"), ("susceptibility", "eq_2_18"))
        for (spacing, size), group in runs.groupby(["spacing", "features"])
    )
    return {
        "runs": runs,
        "means": means,
        "measures": measures(_measures(runs, means_over_gaps)),
    }
