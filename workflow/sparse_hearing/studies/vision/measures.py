"""Every measure of one replicate's bases, and the tables of all replicates."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.measures import Values, measures, wide
from sparse_hearing.studies.vision.activity import activity, kurtosis_of, randomised
from sparse_hearing.studies.vision.bases import learn, network
from sparse_hearing.studies.vision.ica import dropped_out
from sparse_hearing.studies.vision.probes import Apart, Linear, suppression, tuning
from sparse_hearing.studies.vision.settings import BasisLearningSettings
from sparse_hearing.studies.vision.shapes import BasisMeasures, criteria, dimensions, shapes

DIMENSIONS = 100  # that the paper finds in its patches


def _squared_error(coder: SparseNet, code: np.ndarray, patches: np.ndarray) -> float:
    """The share of the patches' energy that the code misses."""
    return np.sum((patches - code @ coder.components_) ** 2) / np.sum(patches**2)


def _measure_bases(
    bases: pd.DataFrame, controls: pd.DataFrame, held_out: pd.DataFrame, ica_updates: int, seed: int
) -> BasisMeasures:
    """Figs 7 to 11 of the main basis, and then the same measures of its rivals."""
    net = network(bases[bases.main])
    random = generator(seed, "vision", "random basis")
    patches = np.stack(held_out.patch).astype(float)
    unfiltered_patches = np.stack(held_out.no_low_pass).astype(float)
    random_net = randomised(net, random)
    apart = Apart.of(net)
    linear = Linear.of(net)
    gaussian = network(controls[controls.control == "gaussian"])

    tables: dict[str, pd.DataFrame] = {}
    values: Values = {}
    for experiment in (
        shapes(bases, controls),
        dimensions(patches, net.components_),
        activity(net, random_net, patches, held_out.group.to_numpy()),
        tuning(net),
        suppression(net),
    ):
        tables |= experiment.tables
        values |= experiment.values

    values |= dimensions(patches, gaussian.components_, "gaussian").values
    coders = {
        "apart": apart,
        "linear": linear,
        "gaussian": gaussian,
        "apart_doubled": Apart.of(net, times_lambda=2),
    }
    for rival, coder in coders.items():
        code = coder.transform(patches)
        values["kurtosis", rival] = kurtosis_of(code)
        values["error", rival] = _squared_error(coder, code, patches)
    values["error", "sparse"] = _squared_error(net, net.transform(patches), patches)
    for rival, coder in {"random": random_net, "apart": apart, "linear": linear}.items():
        probed = tuning(coder).values | suppression(coder).values
        values |= {(str(name), rival): value for name, value in probed.items()}
    unfiltered_basis = np.stack(controls.function[controls.control == "no_low_pass"])
    values |= dimensions(unfiltered_patches, unfiltered_basis, "no_low_pass").values
    values["dropped"] = dropped_out(patches, random, ica_updates)
    values["dropped", "no_low_pass"] = dropped_out(unfiltered_patches, random, ica_updates)
    return BasisMeasures(tables, values)


def measure_replicate(
    pictures: pd.DataFrame,
    replicate: int,
    learning: BasisLearningSettings,
    held_out_patches: int,
    ica_updates: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """The measures of bases with their own start and patches."""
    replicate_seed = reseeded(seed, "vision", replicate)
    learned = learn(pictures, learning, held_out_patches, replicate_seed)
    _, values = _measure_bases(
        learned["bases"], learned["controls"], learned["held_out"], ica_updates, replicate_seed
    )
    return {
        "refit": pd.DataFrame([{"fit": replicate} | wide(values)]),
        "measures": measures(values, replicate),
    }


def _in_the_papers_dimensions(patches: np.ndarray, ica_updates: int, seed: int) -> Values:
    """The energy beyond the leading `DIMENSIONS`, and the functions that drop out once it is removed."""
    axes = np.linalg.eigh(patches.T @ patches).eigenvectors[:, -DIMENSIONS:]
    random = generator(seed, "vision", "reduced")
    # With no noise at all, the rule would learn rounding errors.
    faint_noise = random.normal(0, 1e-3 * patches.std(), patches.shape)
    reduced = patches @ axes @ axes.T + faint_noise
    return {
        "beyond": 1 - np.sum((patches @ axes) ** 2) / np.sum(patches**2),
        ("dropped", "reduced"): dropped_out(reduced, random, ica_updates),
    }


def measure_main(
    bases: pd.DataFrame, controls: pd.DataFrame, held_out: pd.DataFrame, ica_updates: int, seed: int
) -> dict[str, pd.DataFrame]:
    """Replicate 0, with the tables of Figs 8 to 11."""
    tables, values = _measure_bases(bases, controls, held_out, ica_updates, seed)
    return tables | {"refit": pd.DataFrame([{"fit": 0} | wide(values)]), "measures": measures(values)}


def sweep(bases: pd.DataFrame, refits: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The Gabor-like share under each prior and λ/σ, with its interval over `refits`: a row for each replicate."""
    rows = []
    for prior, sparseness in bases.groupby(["prior", "sparseness"]).groups:
        share = replicated(refits[f"gabor_like_{prior}_{sparseness:g}"])
        rows.append({"prior": prior, "sparseness": sparseness} | share._asdict())
    return {"fits": refits, "sweep": pd.DataFrame(rows)}


def measure(
    main_measures: pd.DataFrame,
    longer: pd.DataFrame,
    others: pd.DataFrame,
    held_out: pd.DataFrame,
    mixtures: pd.DataFrame,
    ica_updates: int,
    seed: int,
) -> pd.DataFrame:
    """Replicate 0's measures, and those of the experiments that are made only once."""
    values: Values = {}
    for system, basis in [("longer", longer), *others.groupby("control")]:
        values |= {(name, system): share for name, share in criteria(basis).mean().items()}
    values |= _in_the_papers_dimensions(np.stack(held_out.patch).astype(float), ica_updates, seed)
    values["rule_error"] = mixtures.error
    values["cosine"] = mixtures.sparse_infomax
    values["cosine", "random"] = mixtures.random_planted
    return pd.concat([main_measures, measures(values)])
