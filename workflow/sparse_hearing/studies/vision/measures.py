"""Every measure of one replicate's bases, and the tables of all replicates."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.replicates import replicated
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.measures import MODEL, Values, measures, wide
from sparse_hearing.studies.vision.activity import activity, kurtosis_of, randomised
from sparse_hearing.studies.vision.bases import gaussian_patches, learn_main, learn_variants, network
from sparse_hearing.studies.vision.ica import dropped_out, infomax_basis
from sparse_hearing.studies.vision.probes import Apart, Linear, suppression, tuning
from sparse_hearing.studies.vision.second_layer import central_units, copied
from sparse_hearing.studies.vision.settings import BasisLearningSettings
from sparse_hearing.studies.vision.shapes import (
    BasisMeasures,
    criteria,
    dimensions,
    lattice_marks,
    shapes,
    tiling,
)

DIMENSIONS = 100  # that the paper finds in its patches


def _squared_error(coder: SparseNet, code: np.ndarray, patches: np.ndarray) -> float:
    """The share of the patches' energy that the code misses."""
    return np.sum((patches - code @ coder.components_) ** 2) / np.sum(patches**2)


def _patches(column: pd.Series) -> np.ndarray:
    return np.stack(column).astype(float)


def _experiments(net: SparseNet, random_net: SparseNet, held_out: pd.DataFrame) -> list[BasisMeasures]:
    """Those of Figs 8 to 11 that need one basis."""
    patches = _patches(held_out.patch)
    return [
        dimensions(patches, net.components_),
        activity(net, random_net, patches, held_out.group.to_numpy()),
        tuning(net),
        suppression(net),
    ]


def _random_net(net: SparseNet, seed: int) -> SparseNet:
    return randomised(net, generator(seed, "vision", "random basis"))


def code_tables(main_basis: pd.DataFrame, held_out: pd.DataFrame, seed: int) -> dict[str, pd.DataFrame]:
    """The tables of Figs 8 to 11."""
    net = network(main_basis)
    tables = {"tiling": tiling(main_basis)}
    for experiment in _experiments(net, _random_net(net, seed), held_out):
        tables |= experiment.tables
    return tables


def _rivals(net: SparseNet, random_net: SparseNet, gaussian: SparseNet, patches: np.ndarray) -> Values:
    """The measures of Figs 8 to 11, of systems that lack the learning, the competition or the sparse cost."""
    values = dimensions(patches, gaussian.components_, "gaussian").values
    apart = Apart.of(net)
    linear = Linear.of(net)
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
    for rival, coder in {"random": random_net, "apart": apart, "linear": linear}.items():
        probed = tuning(coder).values | suppression(coder).values
        values |= {(str(name), rival): value for name, value in probed.items()}
    return values


def _second_layer(net: SparseNet, patches: np.ndarray, units: np.ndarray, seed: int) -> Values:
    """On the code of the patches, and on that of noise, which the first layer's cost makes sparse too."""
    random = generator(seed, "vision", "second layer")
    inputs = {MODEL: patches, "noise": gaussian_patches(patches, random)}
    return {
        ("copied", system): copied(net.transform(seen)[:, units], net.sparseness, random)
        for system, seen in inputs.items()
    }


def _infomax(infomax: pd.DataFrame, patches: np.ndarray, updates: int, seed: int) -> Values:
    """Bell and Sejnowski's basis, and what their rule does with the paper's low-passed patches."""
    low_passed = infomax_basis(patches, generator(seed, "vision", "drop out"), updates)
    return lattice_marks(infomax, "infomax") | {
        ("gabor_like", "infomax"): criteria(infomax).gabor_like.mean(),
        "dropped": dropped_out(low_passed),
        ("dropped", "no_low_pass"): dropped_out(np.stack(infomax.function)),
    }


def _measure_bases(
    bases: pd.DataFrame,
    controls: pd.DataFrame,
    infomax: pd.DataFrame,
    held_out: pd.DataFrame,
    ica_updates: int,
    second_layer_units: int,
    seed: int,
) -> Values:
    """Of the main basis, and then of its rivals."""
    main = bases[bases.main]
    net = network(main)
    random_net = _random_net(net, seed)
    patches = _patches(held_out.patch)
    values = shapes(bases, controls)
    for experiment in _experiments(net, random_net, held_out):
        values |= experiment.values
    values["error", "sparse"] = _squared_error(net, net.transform(patches), patches)
    values["kurtosis", "random_filters"] = kurtosis_of(patches @ random_net.components_.T)
    values |= _second_layer(net, patches, central_units(main, second_layer_units), seed)

    values |= _rivals(net, random_net, network(controls[controls.control == "gaussian"]), patches)
    unfiltered_basis = np.stack(controls.function[controls.control == "no_low_pass"])
    values |= dimensions(_patches(held_out.no_low_pass), unfiltered_basis, "no_low_pass").values
    return values | _infomax(infomax, patches, ica_updates, seed)


def measure_bases(
    bases: pd.DataFrame,
    controls: pd.DataFrame,
    infomax: pd.DataFrame,
    held_out: pd.DataFrame,
    ica_updates: int,
    second_layer_units: int,
    seed: int,
    replicate: int = 0,
) -> dict[str, pd.DataFrame]:
    """One replicate's measures: as a row for people, and as rows for the judge."""
    values = _measure_bases(bases, controls, infomax, held_out, ica_updates, second_layer_units, seed)
    # Every replicate has the same columns, though not all learn this basis.
    blank = dict.fromkeys(["gabor_like_printed_start", "collapsed_printed_start"], np.nan)
    return {
        "refit": pd.DataFrame([{"fit": replicate} | blank | wide(values)]),
        "measures": measures(values, replicate),
    }


def measure_replicate(
    pictures: pd.DataFrame,
    replicate: int,
    learning: BasisLearningSettings,
    held_out_patches: int,
    ica_updates: int,
    second_layer_units: int,
    printed_start: bool,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """The measures of bases with their own start and patches."""
    replicate_seed = reseeded(seed, "vision", replicate)
    main = learn_main(pictures, learning, held_out_patches, replicate_seed)
    learned = learn_variants(
        pictures, main["main_basis"], learning, ica_updates, replicate_seed, printed_start
    )
    return measure_bases(
        learned["bases"],
        learned["controls"],
        learned["infomax"],
        main["held_out"],
        ica_updates,
        second_layer_units,
        replicate_seed,
        replicate,
    )


def _in_the_papers_dimensions(patches: np.ndarray, ica_updates: int, seed: int) -> Values:
    """The energy beyond the leading `DIMENSIONS`, and the functions that drop out once it is removed."""
    axes = np.linalg.eigh(patches.T @ patches).eigenvectors[:, -DIMENSIONS:]
    random = generator(seed, "vision", "reduced")
    # With no noise at all, the rule would learn rounding errors.
    faint_noise = random.normal(0, 1e-3 * patches.std(), patches.shape)
    reduced = patches @ axes @ axes.T + faint_noise
    return {
        "beyond": 1 - np.sum((patches @ axes) ** 2) / np.sum(patches**2),
        ("dropped", "reduced"): dropped_out(infomax_basis(reduced, random, ica_updates)),
    }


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
        values |= lattice_marks(basis, str(system))
    values |= _in_the_papers_dimensions(_patches(held_out.patch), ica_updates, seed)
    values["rule_error"] = mixtures.error
    values["cosine"] = mixtures.sparse_infomax
    values["cosine", "random"] = mixtures.random_planted
    return pd.concat([main_measures, measures(values)])
