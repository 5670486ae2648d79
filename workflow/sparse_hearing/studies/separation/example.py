"""A trumpet and two identical harps: their separation (Fig 2.3) and its neural activity (Fig 2.6)."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sparse_hearing.analysis.snr import decibels, power_ratio
from sparse_hearing.models.tagged import Coding, level_only, shuffle_tags
from sparse_hearing.population.model import Population
from sparse_hearing.seeds import generator
from sparse_hearing.studies.positions import SIDES, gains_at
from sparse_hearing.studies.separation.methods import tuned_coding
from sparse_hearing.studies.separation.mixtures import LOWEST_NOISE, as_assumed, draw
from sparse_hearing.studies.separation.refits import replicates
from sparse_hearing.studies.separation.settings import CodingSettings

PLAYERS = [0, 1, 1]  # of the example's two kinds: the trumpet, and the harp twice
AZIMUTHS_DEG = 90 * SIDES
# Shares of a frame's largest activity.
ACTIVE = 1e-5
SUBSTANTIAL = 0.1


def _players(example: pd.DataFrame) -> list[str]:
    kinds = example.source.unique()
    return [kinds[player] for player in PLAYERS]


def example_sources(example: pd.DataFrame) -> np.ndarray:
    """(frames, 3, bands)."""
    return np.stack([np.stack(example.power[example.source == name]) for name in _players(example)], axis=1)


def ideal_listener(atoms: np.ndarray, filters: np.ndarray, coding: Coding) -> Population:
    """The listener of the thesis's theory: features of length 1 (Eq 2.15), and its lowest noise level."""
    return Population(atoms, filters, replace(coding, renormalise=True, noise_levels=[LOWEST_NOISE]))


def whole_snr_db(sources: np.ndarray, estimates: np.ndarray) -> np.ndarray:
    """Of each of the sources (frames, 3, bands), over all its frames."""
    whole_sources = sources.swapaxes(0, 1).reshape(3, -1)
    whole_estimates = estimates.swapaxes(0, 1).reshape(3, -1)
    return decibels(power_ratio(whole_sources, whole_estimates))


def mixture_code(model: Population, sources: np.ndarray) -> np.ndarray:
    """The code c of each frame's mixture y, as (frames, 3 × atoms)."""
    codes, _ = model.encode(model.hear(sources).sum(axis=1))
    return codes.reshape(len(sources), -1)


def solo_code(model: Population, sources: np.ndarray, position: int) -> np.ndarray:
    """The same, with the other two positions silent."""
    return mixture_code(model, sources * np.eye(3)[position, :, None])


def parts_and_whole(model: Population, sources: np.ndarray) -> dict[str, np.ndarray]:
    """Panels A and B of Fig 2.6, each (frames, 3 × atoms)."""
    alone = {f"source {i + 1} alone": solo_code(model, sources, i) for i in range(3)}
    return alone | {
        "sum of the three": np.sum(list(alone.values()), axis=0),
        "mixture": mixture_code(model, sources),
    }


def cosine(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Between each row of `a` and that of `b`. It is 0 where either is empty."""
    lengths = np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1)
    return np.sum(a * b, axis=1) / np.maximum(lengths, 1e-300)


def without_cues(model: Population, filters: np.ndarray, sources: np.ndarray, seed: int) -> np.ndarray:
    """The mixture's code when all positions have the middle one's HRTF, so that each atom takes a random one."""
    no_cues = Population(model.atoms, filters[[1, 1, 1]], model.coding)
    codes = mixture_code(no_cues, sources).reshape(len(sources), 3, -1)
    return shuffle_tags(codes, generator(seed, "no cues")).reshape(len(sources), -1)


def additivity(
    model: Population, filters: np.ndarray, sources: np.ndarray, seed: int
) -> dict[str, np.ndarray]:
    """For each mixture, the cosine of its code with the sum of its sources' codes."""
    listeners = {
        "with_hrtf": model,
        "level_only": Population(model.atoms, level_only(filters), model.coding),
        "two_ears": Population(model.atoms, filters, replace(model.coding, ears="both")),
    }
    panels = {name: parts_and_whole(listener, sources) for name, listener in listeners.items()}
    panels["without_hrtf"] = panels["with_hrtf"] | {"mixture": without_cues(model, filters, sources, seed)}
    # The first of the thesis's two steps: which atoms are there, wherever they stand.
    no_cues = parts_and_whole(Population(model.atoms, filters[[1, 1, 1]], model.coding), sources)
    panels["of_atoms"] = {
        name: codes.reshape(len(sources), 3, -1).sum(axis=1) for name, codes in no_cues.items()
    }
    return {
        f"cosine_{name}": cosine(codes["mixture"], codes["sum of the three"])
        for name, codes in panels.items()
    }


def _active(codes: np.ndarray) -> float:
    return np.mean(np.abs(codes) > ACTIVE * np.abs(codes).max(axis=-1, keepdims=True))


def _positive(model: Population, sources: np.ndarray) -> float:
    """The share of the substantial activities that is positive."""
    codes = mixture_code(model, sources)
    substantial = np.abs(codes) >= SUBSTANTIAL * np.abs(codes).max(axis=1, keepdims=True)
    return np.mean(codes[substantial] > 0)


def _shift(middle: np.ndarray, right: np.ndarray) -> float:
    """The squared cosine between the two harps' codes, once the second's thirds are moved one place left."""
    moved = np.roll(right.reshape(len(right), 3, -1), -1, axis=1)
    return cosine(middle.reshape(1, -1), moved.reshape(1, -1)).item() ** 2


def _activity_scores(
    model: Population, filters: np.ndarray, played: np.ndarray, random_sources: np.ndarray
) -> dict[str, float]:
    """What Fig 2.6 says of the example's codes, and the signs of those of random mixtures."""
    atoms = model.atoms
    dense = Population(atoms, filters, model.coding.pseudoinverse())
    flat = Population(atoms, level_only(filters), model.coding)
    ideal = ideal_listener(atoms, filters, model.coding)
    alone = np.array([solo_code(model, played, position) for position in range(3)])
    flat_alone = np.array([solo_code(flat, played, position) for position in range(3)])
    assumed = as_assumed(played, atoms)
    return {
        "active": _active(alone),
        "active_level_only": _active(flat_alone),
        "shift": _shift(alone[1], alone[2]),
        "shift_level_only": _shift(flat_alone[1], flat_alone[2]),
        "shift_assumed": _shift(solo_code(ideal, assumed, 1), solo_code(ideal, assumed, 2)),
        "positive": _positive(model, random_sources),
        "positive_level_only": _positive(flat, random_sources),
        "positive_dense": _positive(dense, random_sources),
        "positive_assumed": _positive(ideal, as_assumed(random_sources, atoms)),
    }


def _separation_scores(
    model: Population, filters: np.ndarray, played: np.ndarray, seed: int
) -> dict[str, float]:
    """The mean SNR as recorded, with sources that the dictionary fits, and with features of length 1 as well."""
    assumed = as_assumed(played, model.atoms)
    lowest_noise = replace(model.coding, noise_levels=[LOWEST_NOISE])
    cases = {
        "real": (model, played),
        "fitted": (Population(model.atoms, filters, lowest_noise), assumed),
        "assumed": (ideal_listener(model.atoms, filters, model.coding), assumed),
    }
    row = {}
    for case, (listener, sources) in cases.items():
        codes = mixture_code(listener, sources).reshape(len(sources), 3, -1)
        shuffled = shuffle_tags(codes, generator(seed))
        row[case] = whole_snr_db(sources, listener.decode(codes)).mean()
        row[f"{case}_shuffled"] = whole_snr_db(sources, listener.decode(shuffled)).mean()
        flat = Population(listener.atoms, level_only(filters), listener.coding)
        row[f"{case}_level_only"] = whole_snr_db(sources, flat.recover(sources)).mean()
    return row


def _spectra(
    model: Population, two_ears: Population, sources: np.ndarray, example: pd.DataFrame
) -> pd.DataFrame:
    """The panels of Fig 2.3, with a row for each source and frame."""
    time_s = example.time_s[: len(sources)].to_numpy() - example.time_s.iloc[0]
    heard = model.hear(sources)
    estimates = model.recover(sources)
    binaural = two_ears.recover(sources)
    bands = sources.shape[-1]  # where both ears hear, the first is drawn
    parts = []
    for position, player in enumerate(_players(example)):
        columns = {
            "source": player,
            "azimuth_deg": AZIMUTHS_DEG[position],
            "time_s": time_s,
            "snr_db": whole_snr_db(sources, estimates)[position],
            "two_ears_snr_db": whole_snr_db(sources, binaural)[position],
            "two_ears": list(binaural[:, position]),
            "original": list(sources[:, position]),
            "filtered": list(heard[:, position, :bands]),
            "mixture": list(heard[:, :, :bands].sum(axis=1)),
            "output": list(estimates[:, position]),
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts)


def _pictures(
    model: Population, filters: np.ndarray, example: pd.DataFrame, seed: int
) -> dict[str, pd.DataFrame]:
    """The tables that Figs 2.3 and 2.6 draw."""
    atoms = model.atoms
    sources = example_sources(example)
    two_ears = Population(atoms, filters, replace(model.coding, ears="both"))
    dense = Population(atoms, filters, model.coding.pseudoinverse())
    ideal = ideal_listener(atoms, filters, model.coding)
    ideal_two_ears = ideal_listener(atoms, filters, two_ears.coding)
    panels = parts_and_whole(model, sources)
    panels["no HRTF cues"] = without_cues(model, filters, sources, seed)
    panels["mixture, dense"] = mixture_code(dense, sources)
    rates = [np.abs(codes).mean(axis=0) for codes in panels.values()]
    return {
        "spectra": _spectra(model, two_ears, sources, example),
        "assumed": _spectra(ideal, ideal_two_ears, as_assumed(sources, atoms), example),
        "activity": pd.DataFrame({"panel": list(panels), "rate": rates}),
    }


def separate_example(
    examples: pd.DataFrame,
    frames: pd.DataFrame,
    dictionaries: pd.DataFrame,
    gains: pd.DataFrame,
    noise_levels: pd.DataFrame,
    coding: CodingSettings,
    count: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Each replicate's example and `count` random mixtures. The pictures are of the first replicate's example."""
    filters = gains_at(gains, AZIMUTHS_DEG)
    scores = []
    additivities = []
    for replicate in replicates(frames, dictionaries, seed):
        model = Population(replicate.atoms(), filters, tuned_coding(coding, noise_levels, replicate))
        example = examples[examples.fit == replicate.number]
        played = example_sources(example)
        drawn = draw(replicate.frames, "test", count, len(PLAYERS), replicate.seed)
        cosines = additivity(model, filters, drawn.sources, replicate.seed)
        additivities.append(drawn.labels.assign(fit=replicate.number, centre_deg=0, **cosines))
        scores.append(
            {"fit": replicate.number}
            | _separation_scores(model, filters, played, replicate.seed)
            | _activity_scores(model, filters, played, drawn.sources)
        )
        if replicate.number == 0:
            pictures = _pictures(model, filters, example, seed)
    return pictures | {"scores": pd.DataFrame(scores), "additivity": pd.concat(additivities)}
