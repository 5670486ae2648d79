"""Mixtures of three sources under each condition, separated and scored."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.io.dictionaries import from_table
from sparse_hearing.io.horizon import horizon
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.seeds import generator
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.models.build import listen
from sparse_hearing.separator.models.wiener import ideal_mask
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.stream import METHODS, Separator
from sparse_hearing.signals.spatial import convolved
from sparse_hearing.studies.positions import SIDES
from sparse_hearing.studies.waveforms.material import MATERIALS, SOUNDS, playable, string_together

HARDSHIPS = [
    ("identical", 0),
    ("wrong_head", 0),
    *product(["position_error_deg"], (5, 10, 15, 20)),
    *product(["noise_snr_db"], (30, 20, 10)),
]


class Trial(NamedTuple):
    """A mixture's number decides its sounds, so all conditions hear the same ones."""

    material: str
    condition: str
    amount: float
    mixture: int


@dataclass
class Stage:
    dictionaries: pd.DataFrame
    pieces: pd.DataFrame
    heads: list[Hrtf]
    seconds: float
    seed: int

    def __post_init__(self) -> None:
        self.rate_hz = int(self.pieces.rate_hz.iloc[0])
        self.known = {name: from_table(rows) for name, rows in self.dictionaries.groupby("material")}
        self.horizons = {head: horizon(head, self.rate_hz) for head in self.heads}

    def perform(
        self, trial: Trial
    ) -> Iterator[tuple[list[str], np.ndarray, np.ndarray, dict[str, np.ndarray]]]:
        """For the left ear, then both: the sources' names, their sound there, the mixture, and the estimates."""
        material = MATERIALS[trial.material]
        random = generator(self.seed, trial.material, trial.mixture)
        own = self.pieces[self.pieces.material == trial.material]
        names = random.permutation(material.sources)[:3].tolist()
        sounds = [string_together(own[own.source == name], self.seconds, random) for name in names]
        if trial.condition == "identical":
            names[2] = names[1]
            sounds[2] = sounds[1]
        azimuths = SIDES * (trial.amount if trial.condition == "separation_deg" else 90)
        errors = random.choice([-1, 1], 3) * (trial.amount if trial.condition == "position_error_deg" else 0)
        true = self.heads[material.other_head].impulse_responses(azimuths, self.rate_hz)
        assumed = self.heads[material.other_head != (trial.condition == "wrong_head")]
        told = assumed.impulse_responses(azimuths + errors, self.rate_hz)
        images = np.stack([convolved(sound, responses) for sound, responses in zip(sounds, true)])
        mixture = images.sum(axis=0)
        if trial.condition == "noise_snr_db":
            mixture += random.normal(0, mixture.std() * 10 ** (-trial.amount / 20), mixture.shape)
        for ears in (1, 2):
            heard = mixture[:ears]
            sources = images[:, :ears]
            known = self.known[trial.material]
            around = self.horizons[assumed]
            with warnings.catch_warnings(action="ignore", category=UserWarning):  # the scores say it better
                scene = listen(
                    Recording.of(heard, self.rate_hz),
                    around._replace(responses=around.responses[:, :ears]),
                    known,
                    learned=True,
                    places=Layout(azimuths + errors, told[:, :ears]),
                )
                thesis = Separator(known, told[:, :ears], self.rate_hz, "thesis")
                estimates = {"persistent": scene.splitter(heard), "thesis": thesis(heard)}
            yield names, sources, heard, estimates | {"ideal_mask": ideal_mask(sources, heard, self.rate_hz)}

    def scores(self, trial: Trial) -> list[tuple]:
        """The ears, method, place, source, SI-SDR and its improvement, each averaged over the ears."""
        rows = []
        for names, sources, mixture, estimates in self.perform(trial):
            floor = si_sdr(sources, mixture).mean(axis=1)
            for method, estimate in estimates.items():
                for place, score in enumerate(si_sdr(sources, estimate).mean(axis=1)):
                    rows.append((len(mixture), method, place, names[place], score, score - floor[place]))
        return rows


def score_part(
    dictionaries: pd.DataFrame,
    pieces: pd.DataFrame,
    other_dictionaries: pd.DataFrame,
    other_pieces: pd.DataFrame,
    hrtf: Hrtf,
    other_hrtf: Hrtf,
    seconds: float,
    mixtures: int,
    varied: int,
    angles_deg: list[int],
    part: int,
    jobs: int,
    seed: int,
    plain: bool,
) -> pd.DataFrame:
    """Every `jobs`-th of the plain trials or the varied ones: a row for each source, number of ears and method.

    Mixtures take the splits in turn.
    """
    if plain:
        counts = dict.fromkeys(MATERIALS, mixtures) | {"unseen_notes": varied}
        trials = [Trial(name, "plain", 0, i) for name, count in counts.items() for i in range(count)]
    else:
        conditions = [*product(["separation_deg"], angles_deg), *HARDSHIPS]
        trials = [Trial("instruments", *condition, i) for condition in conditions for i in range(varied)]
    fits = [(dictionaries, pieces)]
    fits += [(own, other_pieces[other_pieces.fit == fit]) for fit, own in other_dictionaries.groupby("fit")]
    stages = [Stage(*fit, [hrtf, other_hrtf], seconds, seed) for fit in fits]
    rows = [
        (*trial, fit, *row)
        for trial in trials[part::jobs]
        for fit in [trial.mixture % len(fits)]
        for row in stages[fit].scores(trial)
    ]
    return pd.DataFrame(
        rows,
        columns=[*Trial._fields, "fit", "ears", "method", "place", "source", "si_sdr_db", "improvement_db"],
    )


def examples(
    dictionaries: pd.DataFrame, pieces: pd.DataFrame, hrtf: Hrtf, other_hrtf: Hrtf, seconds: float, seed: int
) -> pd.DataFrame:
    """The first mixtures of instruments and of speech, to listen to. `samples` has the ears interleaved."""
    stage = Stage(dictionaries, pieces, [hrtf, other_hrtf], seconds, seed)
    rows = []
    for material in ("instruments", "speech"):
        for names, sources, mixture, estimates in stage.perform(Trial(material, "plain", 0, 0)):
            roles = {"original": sources} | {name: estimates[name] for name in METHODS}
            seats = [f"{name} at {90 * side}°" for name, side in zip(names, SIDES)]
            rows += playable(material, mixture, roles, seats, stage.rate_hz)
    return pd.DataFrame(rows, columns=SOUNDS)
