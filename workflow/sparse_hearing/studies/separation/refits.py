"""The replicates behind the verdicts: the whole recipe again, each time with its own split and dictionary."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import slope
from sparse_hearing.models.tagged import Coding, TaggedDictionary, shuffle_tags
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.measures import MODEL, Values, measures
from sparse_hearing.studies.positions import AZIMUTHS_DEG, SIDES, gains_at
from sparse_hearing.studies.separation import example
from sparse_hearing.studies.separation.dictionaries import LEARNERS, learn, sparseness
from sparse_hearing.studies.separation.frames import Analysis, example_frames, sample
from sparse_hearing.studies.separation.mixtures import FRAMES, draw, scores, separate

TEST_FRAMES, DIRECTIONS = 150, 6  # of each source; of the middle source
ANGLES_DEG, EXAMPLE_FRAMES = range(0, 121, 15), 4
SUBSTANTIAL = 0.1  # of a frame's largest activity
SEARCHED = 200_000  # triples of frames, for those that meet the thesis's condition
RIVALS = ["shuffled", "loudest", "dense", "level_only", "with_hrtf", "without_hrtf"]
Mixtures = tuple[pd.DataFrame, np.ndarray]


def refit(
    sounds: pd.DataFrame,
    ensemble: str,
    spectrogram: dict[str, Any],
    frames: dict[str, Any],
    dictionary: dict[str, Any],
    count: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Each replicate's held-out frames, and its atoms by each learner."""
    held_out, atoms, analysis = [], [], Analysis(sounds, ensemble, spectrogram, seed)
    for fit in range(count):
        own, sizes = reseeded(seed, "refit", fit), {"test": min(frames["test"], TEST_FRAMES)}
        sampled = sample(analysis.split_again(sounds, own), **frames | sizes)
        held_out.append(sampled[sampled.split != "train"].assign(fit=fit))
        for learner in LEARNERS:
            learned = learn(sampled, own, **dictionary | {"learner": learner})
            atoms.append(
                learned.assign(fit=fit, learner=learner, configured=learner == dictionary["learner"])
            )
    return {"frames": pd.concat(held_out), "dictionaries": pd.concat(atoms)}


def _replicates(
    frames: pd.DataFrame, dictionaries: pd.DataFrame, seed: int
) -> Iterator[tuple[int, pd.DataFrame, pd.DataFrame, int]]:
    for fit, own in frames.groupby("fit"):
        yield fit, own, dictionaries[dictionaries.fit == fit], reseeded(seed, "refit", fit)


def _slope(x: Any, y: Any) -> float:
    return slope(np.column_stack([x, y]), np.ones(len(x)))


def _from_few_directions(mixtures: Mixtures) -> Mixtures:
    """Each direction takes a dictionary of its own, which costs more than a mixture does."""
    about, sources = mixtures
    return about.assign(centre_deg=np.resize(about.centre_deg[:DIRECTIONS], len(about))), sources


def _sparsest(frames: pd.DataFrame, index: np.ndarray, count: int, seed: int) -> Mixtures:
    """Test mixtures whose sparseness indices sum to 1 or less: the condition under Fig 2.4."""
    random = generator(seed, "sparsest")
    picks = random.integers(len(index), size=(SEARCHED, 3))
    picks = picks[index[picks].sum(axis=1) <= 1 + 1e-9][:count]
    about = pd.DataFrame({"centre_deg": random.choice(AZIMUTHS_DEG, len(picks))})
    return _from_few_directions((about, np.stack(frames.power[frames.split == "test"])[picks]))


def _alone(frames: pd.DataFrame, atoms: pd.DataFrame, settings: dict[str, Any], seed: int) -> dict[str, Any]:
    """Fig 2.2B, and its controls on a fifth of the frames: dictionaries of the same size that learned nothing."""
    raw, coded = np.stack(frames.power[frames.split == "tune"]), sparseness(frames, atoms, **settings)
    unlearned = {
        "_frames": generator(seed, "raw").permutation(raw)[: len(atoms)],
        "_bands": np.eye(raw.shape[1]),
    }
    tables = {"": coded} | {
        name: sparseness(frames[::5], pd.DataFrame({"power": list(each)}), **settings)
        for name, each in unlearned.items()
    }
    row = {"indices": coded.sparseness_index.to_numpy(), "infeasible": 1 - coded.feasible.mean()}
    for name, table in tables.items():
        row[f"sparseness_index{name}"] = table.sparseness_index.median()
        row[f"reconstruction_snr{name}"] = table.snr_db.median()
    return row


def _methods(
    dictionaries: pd.DataFrame, ensemble: str, sparse: Coding
) -> dict[str, tuple[np.ndarray, Coding]]:
    ours = dictionaries[dictionaries.ensemble == ensemble]
    own = np.stack(ours.power[ours.configured])
    return {
        "sparse": (own, sparse),
        "pseudoinverse": (own, sparse.pseudoinverse()),
        "dense": (own, replace(sparse, prior="dense")),
        "combined": (np.stack(dictionaries.power[dictionaries.configured]), sparse),
        **{f"p_{p:g}": (own, sparse.with_norm(p)) for p in (1, 2, np.inf)},
        **{learner: (np.stack(ours.power[ours.learner == learner]), sparse) for learner in LEARNERS},
    }


def _compare(
    methods: dict[str, tuple[np.ndarray, Coding]],
    trial: Mixtures,
    test: Mixtures,
    sparsest: Mixtures,
    gains: pd.DataFrame,
    separation_deg: float,
) -> dict[str, pd.DataFrame]:
    """Each method at its best noise level on `trial`. Its table is named for the mixtures that it separated."""
    tables: dict[str, pd.DataFrame] = {}
    for name, (atoms, how) in methods.items():
        if tables and how == methods["sparse"][1] and np.array_equal(atoms, methods["sparse"][0]):
            tables[f"sparsest_{name}"] = tables["sparsest_sparse"]
            continue
        best = separate(trial, atoms, gains, how, separation_deg).groupby("noise").snr_db.mean().idxmax()
        tuned = (atoms, gains, replace(how, noise_levels=[best]), separation_deg)
        if name in ("sparse", "dense", "pseudoinverse"):
            tables[name] = separate(test, *tuned)
        if name != "pseudoinverse":
            tables[f"sparsest_{name}"] = (
                separate(sparsest, *tuned) if len(sparsest[0]) else tables["sparse"][:0]
            )
    return tables


def score(
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    gains: pd.DataFrame,
    coding: dict[str, Any],
    alone: dict[str, Any],
    mixtures: int,
    tuning: int,
    separation_deg: float,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """A row for each replicate of one ensemble. A column named after a method is its mean SNR in dB.

    It is over random mixtures, or after `sparsest_` over those that meet the thesis's condition.
    """
    ensemble, rows = frames.ensemble.iloc[0], []
    for fit, held_out, atoms, own in _replicates(frames, dictionaries, seed):
        row = _alone(held_out, atoms[atoms.configured & (atoms.ensemble == ensemble)], alone, own)
        indices = row.pop("indices")
        tables = _compare(
            _methods(atoms, ensemble, Coding(**coding)),
            _from_few_directions(draw(held_out, "tune", tuning, own)),
            _from_few_directions(draw(held_out, "test", mixtures, own)),
            _sparsest(held_out, indices, mixtures, own),
            gains=gains,
            separation_deg=separation_deg,
        )
        sparse = tables["sparse"]
        summed = indices[sparse[FRAMES].to_numpy()].sum(axis=1)
        row |= {name: table.snr_db.mean() for name, table in tables.items()}
        for prefix, rival in product(("", "sparsest_"), ("floor", "shuffled", "loudest")):
            row[prefix + rival] = tables[f"{prefix}sparse"][f"{rival}_snr_db"].mean()
        row |= {
            "noise": sparse.noise[0],
            "share_sparsest": np.mean(summed <= 1),
            "trend": _slope(summed, sparse.snr_db),
            "trend_shuffled": _slope(summed, sparse.shuffled_snr_db),
        }
        rows.append({"ensemble": ensemble, "fit": fit} | row)
    fits = pd.DataFrame(rows)
    values: Values = {name: fits[name] for name in ("infeasible", "share_sparsest", "trend")}
    values |= {("trend", "shuffled"): fits.trend_shuffled, ("snr_db", "silence"): 0 * fits.fit}
    for name in ("sparseness_index", "reconstruction_snr"):
        values |= {name: fits[name]} | {(name, each): fits[f"{name}_{each}"] for each in ("frames", "bands")}
    for name in [*tables, *(a + b for a in ("", "sparsest_") for b in ("floor", "shuffled", "loudest"))]:
        system = name.removeprefix("sparsest_")
        values[name.removesuffix(system) + "snr_db", MODEL if system == "sparse" else system] = fits[name]
    return {"refits": fits, "measures": measures(values, condition=ensemble)}


def _sweep(
    atoms: np.ndarray, gains: pd.DataFrame, how: Coding, played: np.ndarray, frames: pd.DataFrame, seed: int
) -> Iterator[tuple[str, float]]:
    """Fig 2.5, from evenly spaced directions with a random start, on the example and on random mixtures."""
    random = generator(seed, "sweep")
    played = played[random.integers(len(played), size=(DIRECTIONS, EXAMPLE_FRAMES))]
    played = np.concatenate([np.roll(played, place, axis=2) for place in range(3)], axis=1)
    others = draw(frames, "test", played.shape[0] * played.shape[1], seed)[1].reshape(played.shape)
    centres = random.choice(AZIMUTHS_DEG) + np.arange(DIRECTIONS) * 360 // DIRECTIONS
    for name, material in {"example": played, "random": others}.items():
        results = [
            {"angle": angle} | {key: values.mean() for key, values in scores(model, sources).items()}
            for angle in ANGLES_DEG
            for centre, sources in zip(centres, material)
            for model in [TaggedDictionary(atoms, gains_at(gains, centre + angle * SIDES), how)]
        ]
        curve = pd.DataFrame(results).groupby("angle").mean()
        yield from ((f"{name}_at_{at}", curve.snr_db[at] - curve.floor_snr_db[at]) for at in (0, 90))
        apart = curve.iloc[1:]
        yield f"{name}_slope", _slope(apart.index / 90, apart.snr_db)
        yield f"{name}_slope_shuffled", _slope(apart.index / 90, apart.shuffled_snr_db)
        yield f"{name}_slope_loudest", _slope(apart.index / 90, apart.loudest_snr_db)


def _positive(model: TaggedDictionary, sources: np.ndarray) -> float:
    codes = example.mixture_code(model, sources)
    return np.mean(codes[np.abs(codes) >= SUBSTANTIAL * np.abs(codes).max(axis=1, keepdims=True)] > 0)


def examples(
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    refits: pd.DataFrame,
    gains: pd.DataFrame,
    sounds: pd.DataFrame,
    spectrogram: dict[str, Any],
    coding: dict[str, Any],
    mixtures: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Figs 2.3, 2.5 and 2.6: a row for each replicate of music, whose split decides its trumpet and harp."""
    rows, filters = [], gains_at(gains, 90 * SIDES)
    for fit, held_out, learned, own in _replicates(frames, dictionaries, seed):
        atoms = np.stack(learned.power[learned.configured])
        how = replace(Coding(**coding), noise_levels=[refits.noise[fit]])
        model, dense = (TaggedDictionary(atoms, filters, each) for each in (how, how.pseudoinverse()))
        played = example.example_sources(example_frames(sounds, spectrogram, own))
        three = draw(held_out, "test", mixtures, own)[1]
        row: dict[str, float] = {"fit": fit}
        assumed = example.as_assumed(played, atoms)
        cases = {
            "real": (model, played),
            "fitted": (
                TaggedDictionary(atoms, filters, replace(how, noise_levels=[example.LOWEST_NOISE])),
                assumed,
            ),
            "assumed": (example.exacting(atoms, filters, how), assumed),
        }
        for name, (listener, sources) in cases.items():
            codes = listener.encode(listener.hear(sources).sum(axis=1))[0][0]
            for column, each in {
                name: codes,
                f"{name}_shuffled": shuffle_tags(codes, generator(own)),
            }.items():
                row[column] = example.whole_snr_db(sources, listener.decode(each)).mean()
        row |= {
            name: values.mean() for name, values in example.additivity(model, filters, three, own).items()
        }
        row |= {"positive": _positive(model, three), "positive_dense": _positive(dense, three)}
        rows.append(row | dict(_sweep(atoms, gains, how, played, held_out, own)))
    fits, values = pd.DataFrame(rows), Values()
    for name in fits.columns[1:]:
        rival = next((each for each in RIVALS if name.endswith(each)), MODEL)
        key = (
            (name.replace("at_90", "at_0"), "apart")
            if "at_90" in name
            else (name.removesuffix(f"_{rival}"), rival)
        )
        values[key] = fits[name]
    return {"examples": fits, "measures": measures(values)}
