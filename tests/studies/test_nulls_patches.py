"""Each published claim about the dictionary of patches fails on noise, or on a system that lacks its effect."""

import numpy as np
import pandas as pd

from sparse_hearing.studies.measures import measures
from sparse_hearing.studies.positions import AZIMUTHS_DEG, level_only_gains
from sparse_hearing.studies.predictions import context, expectation, optimal_stimulus, short_paper
from sparse_hearing.studies.predictions.settings import Settings

SETTINGS = Settings(
    optimal_stimulus={"targets": 3, "subsets": 2, "sizes": 2},
    expectation={"step_deg": 180},
    short_paper={"mixtures": 10},
    refits={"count": 4},
)
REPLICATES = 5
BANDS = 16
KINDS = ["cello", "trumpet", "clarinet", "flute"]


def table(patches, frames=1):
    """Atoms or sounds, which the kinds take in turn."""
    return pd.DataFrame(
        {"source": np.resize(KINDS, len(patches)), "power": list(patches), "peak_hz": 880, "frames": frames}
    )


def head(random=None, bands=BANDS):
    """With random spectral cues, or the same in all directions."""
    shape = (len(AZIMUTHS_DEG), bands)
    gains = list(random.lognormal(0, 0.5, shape) if random else np.ones(shape))
    centres_hz = 110 * 2 ** (np.arange(bands) / 3)
    return pd.DataFrame(
        {"azimuth_deg": AZIMUTHS_DEG, "left": gains, "right": gains, "frequency_hz": [centres_hz] * shape[0]}
    )


def replicated(experiment):
    """The measures of `experiment(random, seed)`, with its own draws in each replicate."""
    tables = [
        experiment(np.random.default_rng(seed), seed)["measures"].assign(replicate=seed)
        for seed in range(REPLICATES)
    ]
    return {"measures": pd.concat(tables)}


def decoded(hum):
    """Orthogonal features that sound one at a time, over a hum that no neuron stands for."""

    def experiment(random, seed):
        atoms = np.eye(BANDS)[:-1]
        sounds = atoms[random.integers(len(atoms), size=200)]
        sounds[:, -1] = hum
        return optimal_stimulus.optimal_stimulus(
            table(atoms), table(sounds), head(), SETTINGS.coding, SETTINGS.optimal_stimulus, seed
        )

    return replicated(experiment)


def test_orthogonal_neurons_need_no_others_to_find_their_best_sounds(judged, all_fail):
    verdicts = judged(decoded(hum=0), "predictions.optimal_stimulus.claims")
    all_fail(verdicts, unless=["optimal_stimulus.population"])
    assert verdicts.verdict["optimal_stimulus.population"] == "reproduced"


def test_no_population_finds_the_best_sound_if_the_code_misses_half_of_each_stimulus(judged, all_fail):
    verdicts = judged(decoded(hum=1), "predictions.optimal_stimulus.claims")
    all_fail(verdicts.loc[["optimal_stimulus.population"]])


def in_context(frames):
    """Orthogonal features, whose fields no context can change: one for each band, or all in one band."""

    def experiment(random, seed):
        atoms = np.eye(BANDS * frames)[:BANDS]
        sounds = random.random((16, BANDS)) @ atoms
        return context.context(
            table(atoms, frames), table(sounds), head(), SETTINGS.coding, SETTINGS.context, seed
        )

    return replicated(experiment)


def test_fixed_fields_in_one_band_neither_change_nor_keep_a_band_of_their_own(judged, all_fail):
    all_fail(judged(in_context(frames=BANDS), "predictions.context.claims"))


def test_fields_in_bands_of_their_own_keep_them(judged):
    verdicts = judged(in_context(frames=1), "predictions.context.claims")
    assert verdicts.verdict["context_dependence.example_band"] == "reproduced"


def expecting(sounds_of, gains_of, noise=SETTINGS.expectation.noise):
    settings = SETTINGS.expectation.model_copy(update={"noise": noise})

    def experiment(random, seed):
        atoms = random.random((60, BANDS)) ** 4
        sounds = table(sounds_of(atoms, random))
        return expectation.expectation(
            table(atoms), sounds, gains_of(head(random)), SETTINGS.coding, settings, seed
        )

    return replicated(experiment)


def test_a_head_without_spectral_cues_makes_no_expectation_wrong(judged, all_fail):
    result = expecting(lambda atoms, random: atoms, level_only_gains)
    all_fail(judged(result, "predictions.expectation.claims"))


def test_responses_to_noise_do_not_favour_the_true_direction(judged, all_fail):
    """Some do halve, by chance. That claim's rival, which has no mismatch, shows it."""
    result = expecting(lambda atoms, random: random.random((8, BANDS)), lambda gains: gains)
    verdicts = judged(result, "predictions.expectation.claims")
    all_fail(verdicts, unless=["spatial_expectation.two_fold"])
    assert verdicts.support["spatial_expectation.two_fold"] != "specific"


def test_sounds_that_are_atoms_favour_the_true_direction(judged):
    result = expecting(lambda atoms, random: atoms, lambda gains: gains, noise=0)
    assert set(judged(result, "predictions.expectation.claims").verdict) == {"reproduced"}


def test_noise_does_not_separate_at_a_head_that_is_the_same_all_round(judged, all_fail, monkeypatch):
    def noise(sounds, hrtf, settings, seed, shrink):
        random = np.random.default_rng(seed)
        return {
            "dictionary": table(random.normal(size=(160, BANDS))),
            "held_out": table(random.normal(size=(200, BANDS))),
            "gains": head(),
        }

    monkeypatch.setattr(short_paper, "learn", noise)
    sizes = (SETTINGS.patches, SETTINGS.refits, SETTINGS.short_paper)
    scores = [
        short_paper.score(None, None, ensemble, *sizes, seed, players=["flute", "flute", "cello"])
        for seed, ensemble in enumerate(["music", "natural", "speech"])
    ]
    all_fail(judged(short_paper.summarise(pd.concat(scores)), "predictions.short_paper.claims"))


def test_subadditivity_has_no_published_claim_that_would_need_a_null(judged):
    names = ["ratio", "largest_ratio", "scaling", "largest_gap"]
    result = {"measures": measures(dict.fromkeys(names, 1.0))}
    assert set(judged(result, "predictions.subadditivity.claims").kind) == {"identity"}
