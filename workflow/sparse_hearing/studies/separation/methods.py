"""Fig 2.4: each replicate's mixtures, separated by each method."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.models.tagged import Coding
from sparse_hearing.seeds import generator
from sparse_hearing.studies.positions import AZIMUTHS_DEG
from sparse_hearing.studies.separation.dictionaries import LEARNERS
from sparse_hearing.studies.separation.mixtures import (
    FRAMES,
    LOWEST_NOISE,
    Mixtures,
    as_assumed,
    draw,
    separate,
    tuned,
)
from sparse_hearing.studies.separation.refits import Replicate, replicates, share

SEARCHED = 200_000  # triples of frames, for those that meet the thesis's condition
# The others take only the first few random mixtures.
MAIN = ["sparse", "dense", "dense_regularised"]
NO_CLAIM = ["nonnegative", "two_ears", "not_renormalised", "renormalised", "combined_dense"]


def _spread(mixtures: Mixtures, random: np.random.Generator) -> Mixtures:
    """Over evenly spaced directions. Each takes a dictionary of its own, which costs more than a mixture does."""
    about, sources = mixtures
    count = np.clip(len(about) // 20, 6, len(AZIMUTHS_DEG))
    steps = random.integers(len(AZIMUTHS_DEG)) + np.arange(count) * len(AZIMUTHS_DEG) // count
    return about.assign(centre_deg=np.resize(AZIMUTHS_DEG.take(steps, mode="wrap"), len(about))), sources


def _sparsest(frames: pd.DataFrame, index: np.ndarray, count: int, random: np.random.Generator) -> Mixtures:
    """Test mixtures whose sparseness indices sum to 1 or less: the condition under Fig 2.4."""
    picks = random.integers(len(index), size=(SEARCHED, 3))
    picks = picks[index[picks].sum(axis=1) <= 1 + 1e-9][:count]
    about = pd.DataFrame(picks, columns=FRAMES).assign(ensemble=frames.ensemble.iloc[0])
    return about, np.stack(frames.power[frames.split == "test"])[picks]


def _methods(each: Replicate, sparse: Coding) -> dict[str, tuple[np.ndarray, Coding]]:
    own = each.atoms()
    combined = np.stack(each.dictionaries.power[each.dictionaries.configured])
    return {
        "sparse": (own, sparse),
        "dense": (own, sparse.pseudoinverse()),
        "dense_regularised": (own, replace(sparse, prior="dense")),
        "combined": (combined, sparse),
        "combined_dense": (combined, sparse.pseudoinverse()),
        "nonnegative": (own, replace(sparse, nonnegative=True)),
        "two_ears": (own, replace(sparse, ears="both")),
        "not_renormalised": (own, replace(sparse, renormalise=False)),
        "renormalised": (own, replace(sparse, renormalise=True)),
        **{f"p_{p:g}": (own, sparse.with_norm(p)) for p in (1, 2, np.inf)},
        **{learner: (each.atoms(learner), sparse) for learner in LEARNERS},
    }


def _compare(
    each: Replicate,
    index: np.ndarray,
    gains: pd.DataFrame,
    sparse: Coding,
    sizes: dict[str, int],
    angle: float,
) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """Which mixtures, which method, and their scores."""
    random = generator(each.seed, "methods")
    methods = _methods(each, sparse)
    trial = _spread(draw(each.frames, "tune", sizes["tuning"], each.seed), random)
    about, sources = _spread(draw(each.frames, "test", sizes["count"], each.seed), random)
    sparsest = _spread(_sparsest(each.frames, index, sizes["sparsest"], random), random)
    configured: dict[str, pd.DataFrame] = {}
    for name, (atoms, how) in methods.items():
        count = sizes["count" if name in MAIN else "combined" if "combined" in name else "variants"]
        if configured and how == sparse and np.array_equal(atoms, methods["sparse"][0]):
            tables = configured | {"mixtures": configured["mixtures"].query("chosen and mixture < @count")}
        else:
            best = tuned(trial, atoms, gains, how, angle)
            table = separate(
                (about[:count], sources[:count]), atoms, gains, best if configured else how, angle
            )
            tables = {"mixtures": table.assign(chosen=table.noise == best.noise_levels[0])}
            if name not in NO_CLAIM and len(sparsest[0]):
                tables["sparsest"] = separate(sparsest, atoms, gains, best, angle).assign(chosen=True)
        configured = configured or tables
        yield from ((which, name, table) for which, table in tables.items())
    if len(sparsest[0]):  # the experiment on why they separate badly
        fitted = (sparsest[0], as_assumed(sparsest[1], each.atoms()))
        lowest = replace(sparse, noise_levels=[LOWEST_NOISE])
        yield "sparsest", "fitted", separate(fitted, each.atoms(), gains, lowest, angle).assign(chosen=True)


def compare_methods(
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    gains: pd.DataFrame,
    sparseness: pd.DataFrame,
    coding: dict[str, Any],
    mixtures: dict[str, int],
    refits: dict[str, int],
    seed: int,
) -> dict[str, pd.DataFrame]:
    """The replicates share the random `mixtures`. `frame_1` to `frame_3` are rows of `sparseness`."""
    count, few = (share(mixtures[key], refits["count"]) for key in ("count", "variants"))
    sizes = {
        "count": count,
        "variants": min(few, count),
        "tuning": refits["tuning"],
        "sparsest": refits["mixtures"],
    }
    sizes["combined"] = max(count // 3, sizes["variants"])  # a third from each ensemble makes up its panel
    found: dict[str, list[pd.DataFrame]] = {"mixtures": [], "sparsest": []}
    for each in replicates(frames, dictionaries, seed):
        rows = np.flatnonzero(sparseness.fit == each.fit)
        index = sparseness.sparseness_index.to_numpy()[rows]
        for which, name, table in _compare(
            each, index, gains, Coding(**coding), sizes, mixtures["separation_deg"]
        ):
            picks = table[FRAMES].to_numpy()
            table = table.assign(fit=each.fit, method=name, summed_sparseness=index[picks].sum(axis=1))
            table[FRAMES] = rows[picks]
            found[which].append(
                table if which == "sparsest" else table.assign(mixture=table.mixture + each.fit * count)
            )
    return {which: pd.concat(tables or [found["mixtures"][0][:0]]) for which, tables in found.items()}


def tuned_coding(coding: dict[str, Any], mixtures: pd.DataFrame, fit: int) -> Coding:
    """The configured coding, at the noise level that a replicate's tuning mixtures chose."""
    noise = mixtures.noise[(mixtures.method == "sparse") & mixtures.chosen & (mixtures.fit == fit)]
    return replace(Coding(**coding), noise_levels=[noise.iloc[0]])
