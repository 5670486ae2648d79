"""The published claims on separation fail for noise."""

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.config.front_ends import SpectrogramSettings
from sparse_hearing.io.bundled import HRTF
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.models.tagged import Coding
from sparse_hearing.studies.positions import hrtf_gains
from sparse_hearing.studies.separation import measures, sweep
from sparse_hearing.studies.separation.averaging import mean_db
from sparse_hearing.studies.separation.example import separate_example
from sparse_hearing.studies.separation.methods import compare_methods
from sparse_hearing.studies.separation.notes import like_notes
from sparse_hearing.studies.separation.refits import code_alone
from sparse_hearing.studies.separation.settings import (
    AngleSweepSettings,
    CodingSettings,
    MixtureSettings,
    SeparationRefitSettings,
    SparsenessSettings,
)

SPECTROGRAM = SpectrogramSettings()
ATOMS = 6
REPLICATES = 5


def noise(random, count, **labels):
    """In each replicate, that many spectra."""
    fit = np.arange(REPLICATES).repeat(count)
    return pd.DataFrame(
        {"fit": fit, "ensemble": "music", "power": list(random.random((len(fit), 75))), **labels}
    )


def test_noise_for_sounds_for_atoms_and_for_codes(monkeypatch, judged, all_fail):
    random = np.random.default_rng(0)
    solve = Coding.solve

    def random_code(coding, signals, features):
        """Ten times as wrong with another norm or dictionary, which the papers say make no difference."""
        if coding.prior == "dense":
            return solve(coding, signals, features)
        size = 1 if (coding.p, len(features)) == (1, 3 * ATOMS) else 10
        shape = len(coding.noise_levels), len(signals)
        return random.normal(0, 100 * size, (*shape, len(features))), np.ones(shape, bool)

    monkeypatch.setattr(Coding, "solve", random_code)
    head = read_hrtf(HRTF)
    gains = hrtf_gains(head, SPECTROGRAM)
    frames = pd.concat([noise(random, 20, split=split, unit="a", source="a") for split in ("test", "tune")])
    frames["power"] = [power * (random.random(75) < random.random() + 0.1) + 1e-3 for power in frames.power]
    atoms = noise(random, ATOMS, learner="nmf", configured=True)
    atoms = pd.concat([atoms, atoms.assign(learner="sparsenet", configured=False)])
    all_atoms = pd.concat([atoms, atoms.assign(ensemble="speech")])
    coding = CodingSettings(noise_levels=[0.1])
    levels = pd.DataFrame({"ensemble": "music", "fit": range(REPLICATES), "noise": 0.1})
    examples = pd.concat([noise(random, 4, source=source, time_s=0.0) for source in ("trumpet", "harp")])

    alone = code_alone(frames, atoms, SparsenessSettings(), 0)
    alone["sparseness"]["sparseness_index"] += random.normal(0, 0.01, len(alone["sparseness"]))
    sizes = (
        MixtureSettings(count=50, variants=50),
        SeparationRefitSettings(count=REPLICATES, mixtures=10, tuning=10),
    )
    monkeypatch.setattr(
        "sparse_hearing.studies.separation.methods._spread",
        lambda mixtures, _: mixtures._replace(labels=mixtures.labels.assign(centre_deg=0)),
    )
    compared = compare_methods(frames, all_atoms, gains, alone["sparseness"], coding, *sizes, 0)
    example = separate_example(examples, frames, atoms, gains, levels, coding, 10, 0)
    angles = AngleSweepSettings(angles_deg=[0, 30, 90], centre_step_deg=120, frames=2, jobs=1)
    parts = sweep.sweep_part(frames, atoms, levels, head, SPECTROGRAM, coding, angles, 3, 0, 0, examples)
    swept = sweep.gather(parts, angles)

    tables = [
        measures.of_ensemble(**alone, **compared)["measures"],
        measures.of_atoms(atoms, gains, 0),
        measures.of_examples(**swept, scores=example["scores"], additivity=example["additivity"])["measures"],
    ]
    tables += [tables[0].assign(condition=ensemble) for ensemble in ("natural", "speech")]
    all_fail(judged({"measures": pd.concat(tables)}, "separation.claims"))


def test_a_note_is_told_from_a_lone_peak_and_from_peaks_that_are_not_harmonic():
    atoms = np.zeros((3, 75))
    atoms[0, [20, 32, 39, 44]] = [1, 0.3, 0.2, 0.1]
    atoms[1, 20] = 1
    atoms[2, [20, 25, 35]] = 1
    assert like_notes(atoms, SPECTROGRAM.analyser().centres_hz).tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("averaging", "expected"), [("mixture", 10), ("all", 10 * np.log10(50.5)), ("source", -2)]
)
def test_the_orders_of_averaging(averaging, expected):
    mixtures = pd.DataFrame({"fit": 0, "snr_db": [0.0, 20], "mean_of_snr_db": [-5, 1]})
    assert mean_db(mixtures, "snr_db", averaging).tolist() == pytest.approx([expected])
