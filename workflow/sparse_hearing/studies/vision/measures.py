"""Every measure of one replicate's bases, and the tables of all replicates."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.measures import measures, wide
from sparse_hearing.studies.vision.activity import activity, kurtosis_of, randomised
from sparse_hearing.studies.vision.bases import learn, network
from sparse_hearing.studies.vision.ica import dropped_out, ica
from sparse_hearing.studies.vision.probes import Apart, Linear, suppression, tuning
from sparse_hearing.studies.vision.shapes import Measured, criteria, dimensions, shapes

DIMENSIONS = 100  # that the paper finds in its patches


def _measured(
    bases: pd.DataFrame, controls: pd.DataFrame, held_out: pd.DataFrame, ica_updates: int, seed: int
) -> Measured:
    net = network(bases[bases.main])
    random = generator(seed, "vision", "random basis")
    patches, corners = (np.stack(held_out[name]).astype(float) for name in ("patch", "no_low_pass"))
    rivals = {"random": randomised(net, random), "apart": Apart.of(net), "linear": Linear.of(net)}
    gaussian = network(controls[controls.control == "gaussian"])
    parts = [
        shapes(bases, controls),
        dimensions(patches, net.components_),
        activity(net, rivals["random"], patches, held_out.group.to_numpy()),
        tuning(net),
        suppression(net),
    ]
    values = {key: value for _, each in parts for key, value in each.items()}
    values |= dimensions(patches, gaussian.components_, "gaussian")[1]
    coders = {"apart": rivals["apart"], "linear": rivals["linear"], "gaussian": gaussian}
    for name, coder in (coders | {"apart_doubled": Apart.of(net, 2), "sparse": net}).items():
        code = coder.transform(patches)
        values.setdefault(("kurtosis", name), kurtosis_of(code))
        values["error", name] = np.sum((patches - code @ coder.components_) ** 2) / np.sum(patches**2)
    for rival, other in rivals.items():
        values |= {
            (str(name), rival): value for name, value in (tuning(other)[1] | suppression(other)[1]).items()
        }
    unfiltered = np.stack(controls.function[controls.control == "no_low_pass"])
    values |= dimensions(corners, unfiltered, "no_low_pass")[1]
    values |= {
        "dropped": dropped_out(patches, random, ica_updates),
        ("dropped", "no_low_pass"): dropped_out(corners, random, ica_updates),
    }
    return {name: table for each, _ in parts for name, table in each.items()}, values


def refit(fit: int, ica_updates: int, seed: int, **learning: Any) -> dict[str, pd.DataFrame]:
    """The measures of bases with their own start and patches."""
    own = reseeded(seed, "vision", fit)
    tables = learn(seed=own, **learning)
    values = _measured(tables["bases"], tables["controls"], tables["held_out"], ica_updates, own)[1]
    return {"refit": pd.DataFrame([{"fit": fit} | wide(values)]), "measures": measures(values, fit)}


def measure(
    bases: pd.DataFrame,
    controls: pd.DataFrame,
    longer: pd.DataFrame,
    others: pd.DataFrame,
    held_out: pd.DataFrame,
    refits: pd.DataFrame,
    mixtures: int,
    updates: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    tables, values = _measured(bases, controls, held_out, updates, seed)
    fits = pd.concat([pd.DataFrame([{"fit": 0} | wide(values)]), refits])
    runs = ica(mixtures, updates, seed)
    sweep = pd.DataFrame(
        {"prior": prior, "sparseness": value} | replicated(fits[f"gabor_like_{prior}_{value:g}"])._asdict()
        for prior, value in bases.groupby(["prior", "sparseness"]).groups
    )
    for system, basis in [("longer", longer), *others.groupby("control")]:
        values |= {(name, system): share for name, share in criteria(basis).mean().items()}
    patches = np.stack(held_out.patch).astype(float)
    axes = np.linalg.eigh(patches.T @ patches).eigenvectors[:, -DIMENSIONS:]
    values["beyond"] = 1 - np.sum((patches @ axes) ** 2) / np.sum(patches**2)
    random = generator(seed, "vision", "reduced")
    faint = random.normal(
        0, 1e-3 * patches.std(), patches.shape
    )  # with none, the rule would learn rounding errors
    values["dropped", "reduced"] = dropped_out(patches @ axes @ axes.T + faint, random, updates)
    values |= {
        "rule_error": runs.error,
        "cosine": runs.sparse_infomax,
        ("cosine", "random"): runs.random_planted,
    }
    return tables | {"fits": fits, "sweep": sweep, "ica": runs, "measures": measures(values)}
