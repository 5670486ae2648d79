"""Fig 2.4: each replicate's mixtures, separated by each method."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.models.tagged import Coding
from sparse_hearing.seeds import generator
from sparse_hearing.studies.positions import AZIMUTHS_DEG, level_only_gains
from sparse_hearing.studies.separation.dictionaries import LEARNERS
from sparse_hearing.studies.separation.mixtures import (
    LOWEST_NOISE,
    Mixtures,
    as_assumed,
    draw,
    numbered,
    separate,
    sparse_coding,
    tuned,
)
from sparse_hearing.studies.separation.refits import Replicate, replicates, share
from sparse_hearing.studies.separation.settings import (
    CodingSettings,
    MixtureSettings,
    SeparationRefitSettings,
)

SEARCHED = 200_000  # mixtures of frames, for those that meet the thesis's condition


@dataclass(frozen=True)
class Method:
    """One way to separate."""

    atoms: np.ndarray
    coding: Coding
    count: int  # it takes this many of the random mixtures, from the first
    has_claim: bool = True  # if so, it also takes the mixtures that meet the thesis's condition
    level_only: bool = False  # its head changes only the level

    def separates_as(self, other: "Method") -> bool:
        same_listener = self.coding == other.coding and self.level_only == other.level_only
        return same_listener and np.array_equal(self.atoms, other.atoms)


class MixtureSets(NamedTuple):
    """What all the methods of one replicate hear."""

    tuning: Mixtures
    random: Mixtures
    sparsest: Mixtures  # these meet the thesis's condition, and there may be none
    gains: pd.DataFrame
    separation_deg: float


def _spread(mixtures: Mixtures, random: np.random.Generator) -> Mixtures:
    """Over evenly spaced directions. Each takes a dictionary of its own, which costs more than a mixture does."""
    labels = mixtures.labels
    directions = np.clip(len(labels) // 20, 6, len(AZIMUTHS_DEG))
    steps = random.integers(len(AZIMUTHS_DEG)) + np.arange(directions) * len(AZIMUTHS_DEG) // directions
    centres_deg = np.resize(AZIMUTHS_DEG.take(steps, mode="wrap"), len(labels))
    return Mixtures(labels.assign(centre_deg=centres_deg), mixtures.sources)


def _tuning_mixtures(replicate: Replicate, count: int, sources: int, random: np.random.Generator) -> Mixtures:
    return _spread(draw(replicate.frames, "tune", count, sources, replicate.seed), random)


def _sparsest(
    frames: pd.DataFrame, sparseness_index: np.ndarray, count: int, sources: int, random: np.random.Generator
) -> Mixtures:
    """Test mixtures whose sparseness indices sum to 1 or less: the condition under Fig 2.4."""
    picks = random.integers(len(sparseness_index), size=(SEARCHED, sources))
    meets_condition = sparseness_index[picks].sum(axis=1) <= 1 + 1e-9
    picks = picks[meets_condition][:count]
    labels = pd.DataFrame(picks, columns=numbered("frame", sources)).assign(ensemble=frames.ensemble.iloc[0])
    return Mixtures(labels, np.stack(frames.power[frames.split == "test"])[picks])


def _methods(replicate: Replicate, sparse: Coding, count: int, few: int) -> dict[str, Method]:
    """The main methods take `count` random mixtures, and their variants only a `few`."""
    atoms = replicate.atoms()
    combined = replicate.combined_atoms()
    third = max(count // 3, few)  # a third from each ensemble makes up the combined panel
    methods = {
        "sparse": Method(atoms, sparse, count),
        "dense": Method(atoms, sparse.pseudoinverse(), count),
        "dense_regularised": Method(atoms, replace(sparse, prior="dense"), count),
        "level_only": Method(atoms, sparse, count, level_only=True),
        "combined": Method(combined, sparse, third),
        "combined_dense": Method(combined, sparse.pseudoinverse(), third, has_claim=False),
        "nonnegative": Method(atoms, replace(sparse, nonnegative=True), few, has_claim=False),
        "two_ears": Method(atoms, replace(sparse, ears="both"), few, has_claim=False),
        "not_renormalised": Method(atoms, replace(sparse, renormalise=False), few, has_claim=False),
        "renormalised": Method(atoms, replace(sparse, renormalise=True), few, has_claim=False),
        "p_1": Method(atoms, sparse.with_norm(1), few),
        "p_2": Method(atoms, sparse.with_norm(2), few),
        "p_inf": Method(atoms, sparse.with_norm(np.inf), few),
    }
    for learner in LEARNERS:
        methods[learner] = Method(replicate.atoms(learner), sparse, few)
    return methods


def _score(method: Method, sets: MixtureSets, every_level: bool = False) -> dict[str, pd.DataFrame]:
    """The tables `mixtures` and perhaps `sparsest`. Rows at the tuned noise level are `chosen`."""
    if method.level_only:
        sets = sets._replace(gains=level_only_gains(sets.gains))
    best = tuned(sets.tuning, method.atoms, sets.gains, method.coding, sets.separation_deg)
    coding = method.coding if every_level else best
    table = separate(sets.random.first(method.count), method.atoms, sets.gains, coding, sets.separation_deg)
    tables = {"mixtures": table.assign(chosen=table.noise == best.noise_levels[0])}
    if method.has_claim and len(sets.sparsest.labels):
        table = separate(sets.sparsest, method.atoms, sets.gains, best, sets.separation_deg)
        tables["sparsest"] = table.assign(chosen=True)
    return tables


def _score_as_assumed(method: Method, sets: MixtureSets) -> pd.DataFrame:
    """Why the sparsest mixtures separate badly: the same ones, of sources that the dictionary fits."""
    fitted = Mixtures(sets.sparsest.labels, as_assumed(sets.sparsest.sources, method.atoms))
    coding = replace(method.coding, noise_levels=[LOWEST_NOISE])
    return separate(fitted, method.atoms, sets.gains, coding, sets.separation_deg).assign(chosen=True)


def _score_all(
    methods: dict[str, Method], sets: MixtureSets
) -> Iterator[tuple[str, dict[str, pd.DataFrame]]]:
    """Each method's name and tables. A variant that is the configured method shares its rows."""
    configured = methods["sparse"]
    configured_tables = _score(configured, sets, every_level=True)
    for name, method in methods.items():
        if method is configured:
            yield name, configured_tables
        elif method.separates_as(configured):
            rows = configured_tables["mixtures"]
            yield name, configured_tables | {"mixtures": rows[rows.chosen & (rows.mixture < method.count)]}
        else:
            yield name, _score(method, sets)
    if len(sets.sparsest.labels):
        yield "fitted", {"sparsest": _score_as_assumed(configured, sets)}


def compare_methods(
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    gains: pd.DataFrame,
    sparseness: pd.DataFrame,
    coding: CodingSettings,
    mixtures: MixtureSettings,
    refits: SeparationRefitSettings,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """The replicates share the random `mixtures`. `frame_1`, `frame_2` and so on are rows of `sparseness`."""
    count = share(mixtures.count, refits.count)
    few = min(share(mixtures.variants, refits.count), count)
    sources = mixtures.sources
    frame_columns = numbered("frame", sources)
    parts: dict[str, list[pd.DataFrame]] = {"mixtures": [], "sparsest": []}
    for replicate in replicates(frames, dictionaries, seed):
        frame_rows = np.flatnonzero(sparseness.fit == replicate.number)
        sparseness_index = sparseness.sparseness_index.to_numpy()[frame_rows]
        random = generator(replicate.seed, "methods")
        sets = MixtureSets(
            tuning=_tuning_mixtures(replicate, refits.tuning, sources, random),
            random=_spread(draw(replicate.frames, "test", count, sources, replicate.seed), random),
            sparsest=_spread(
                _sparsest(replicate.frames, sparseness_index, refits.mixtures, sources, random), random
            ),
            gains=gains,
            separation_deg=mixtures.apart_deg,
        )
        methods = _methods(replicate, sparse_coding(coding), count, few)
        for method, tables in _score_all(methods, sets):
            for output, table in tables.items():
                picks = table[frame_columns].to_numpy()
                summed = sparseness_index[picks].sum(axis=1)
                labelled = table.assign(fit=replicate.number, method=method, summed_sparseness=summed)
                labelled[frame_columns] = frame_rows[picks]
                if output == "mixtures":
                    labelled["mixture"] += replicate.number * count
                parts[output].append(labelled)
    if not parts["sparsest"]:
        parts["sparsest"] = [parts["mixtures"][0][:0]]  # an empty table still needs its columns
    return {output: pd.concat(tables) for output, tables in parts.items()}


def tune_noise(
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    gains: pd.DataFrame,
    coding: CodingSettings,
    mixtures: MixtureSettings,
    tuning: int,
    seed: int,
) -> pd.DataFrame:
    """Each replicate's noise level, as `compare_methods` chooses it, for the experiments that need nothing else."""
    rows = []
    for replicate in replicates(frames, dictionaries, seed):
        heard = _tuning_mixtures(replicate, tuning, mixtures.sources, generator(replicate.seed, "methods"))
        best = tuned(heard, replicate.atoms(), gains, sparse_coding(coding), mixtures.apart_deg)
        rows.append((replicate.ensemble, replicate.number, float(best.noise_levels[0])))
    return pd.DataFrame(rows, columns=["ensemble", "fit", "noise"])


def tuned_coding(settings: CodingSettings, noise_levels: pd.DataFrame, replicate: Replicate) -> Coding:
    """The configured coding, at the noise level that a replicate's tuning mixtures chose."""
    noise = noise_levels.set_index(["ensemble", "fit"]).noise[replicate.ensemble, replicate.number]
    return replace(sparse_coding(settings), noise_levels=[noise])
