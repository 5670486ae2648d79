"""Mixtures of three sources under each condition, separated and scored."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.io.dictionaries import from_table
from sparse_hearing.io.horizon import horizon
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.seeds import generator
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.models.wiener import ideal_mask
from sparse_hearing.separator.pipeline import separate
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.request import Request
from sparse_hearing.signals.spatial import convolved
from sparse_hearing.studies.positions import SIDES
from sparse_hearing.studies.waveforms.choice import Materials
from sparse_hearing.studies.waveforms.material import SOUNDS, labelled, playable, string_together
from sparse_hearing.studies.waveforms.settings import TrialSettings

MISHAPS = ["identical", "wrong_head"]  # conditions with no amount


class Trial(NamedTuple):
    """A mixture's number decides its sounds, so all conditions hear the same ones."""

    material: str
    condition: str
    amount: float
    mixture: int


COLUMNS = Trial.__annotations__ | {
    "amount": int,
    "fit": int,
    "ears": int,
    "method": str,
    "place": int,
    "source": str,
    "si_sdr_db": float,
    "improvement_db": float,
}


class Outcome(NamedTuple):
    """A trial at one ear or two. Sounds are (sources, ears, samples)."""

    names: list[str]
    sources: np.ndarray
    mixture: np.ndarray  # (ears, samples)
    estimates: dict[str, np.ndarray]  # by method


@dataclass
class Stage:
    """One replicate's dictionaries and test pieces, and the two heads."""

    dictionaries: pd.DataFrame
    pieces: pd.DataFrame
    materials: Materials
    heads: list[Hrtf]
    seconds: float
    seed: int

    def __post_init__(self) -> None:
        self.rate_hz = int(self.pieces.rate_hz.iloc[0])
        self.known = {name: from_table(rows) for name, rows in self.dictionaries.groupby("material")}
        self.horizons = {head: horizon(head, self.rate_hz) for head in self.heads}

    def _dry_sounds(self, trial: Trial, random: np.random.Generator) -> tuple[list[str], list[np.ndarray]]:
        pieces = self.pieces[self.pieces.material == trial.material]
        kinds = self.materials.by_name[trial.material].sources
        # Of only two kinds, one plays at both sides, with a sound of its own at each.
        names = [kinds[index] for index in np.resize(random.permutation(len(kinds)), 3)]
        sounds = [string_together(pieces[pieces.source == name], self.seconds, random) for name in names]
        if trial.condition == "identical":
            names[2] = names[1]
            sounds[2] = sounds[1]
        return names, sounds

    def _true_and_assumed_heads(self, trial: Trial) -> tuple[Hrtf, Hrtf]:
        true, other = self.heads
        if self.materials.by_name[trial.material].other_head:
            true, other = other, true
        return true, other if trial.condition == "wrong_head" else true

    def _estimates(self, sources: np.ndarray, mixture: np.ndarray, request: Request) -> dict[str, np.ndarray]:
        """Ours has the name `persistent`, whichever model it chooses."""
        recording = Recording.of(mixture, self.rate_hz)
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # the scores say it better
            return {
                "persistent": separate(recording, request).sounds(),
                "thesis": separate(recording, request._replace(model="thesis")).sounds(),
                "ideal_mask": ideal_mask(sources, mixture, self.rate_hz),
            }

    def perform(self, trial: Trial) -> Iterator[Outcome]:
        """For the left ear, then both."""
        random = generator(self.seed, trial.material, trial.mixture)
        names, sounds = self._dry_sounds(trial, random)
        apart_deg = trial.amount if trial.condition == "separation_deg" else 90
        error_deg = trial.amount if trial.condition == "position_error_deg" else 0
        azimuths_deg = SIDES * apart_deg
        given_deg = azimuths_deg + random.choice([-1, 1], 3) * error_deg
        true_head, assumed_head = self._true_and_assumed_heads(trial)
        responses = true_head.impulse_responses(azimuths_deg, self.rate_hz)
        places = Layout(given_deg, assumed_head.impulse_responses(given_deg, self.rate_hz))
        images = np.stack(list(map(convolved, sounds, responses)))
        mixture = images.sum(axis=0)
        if trial.condition == "noise_snr_db":
            mixture += random.normal(0, mixture.std() * 10 ** (-trial.amount / 20), mixture.shape)
        for ears in (slice(1), slice(2)):
            request = Request(
                head=self.horizons[assumed_head].at_ears(ears),
                dictionary=self.known[trial.material],
                learned=True,
                places=places.at_ears(ears),
            )
            sources = images[:, ears]
            yield Outcome(names, sources, mixture[ears], self._estimates(sources, mixture[ears], request))

    def scores(self, trial: Trial) -> Iterator[dict[str, object]]:
        """A row for each number of ears, method and source. A score is the mean over the ears."""
        for names, sources, mixture, estimates in self.perform(trial):
            floor_db = si_sdr(sources, mixture).mean(axis=1)
            for method, estimate in estimates.items():
                for place, score_db in enumerate(si_sdr(sources, estimate).mean(axis=1)):
                    yield {
                        "ears": len(mixture),
                        "method": method,
                        "place": place,
                        "source": names[place],
                        "si_sdr_db": score_db,
                        "improvement_db": score_db - floor_db[place],
                    }


def _plain_trials(materials: Materials, settings: TrialSettings) -> list[Trial]:
    counts = {
        name: settings.varied if material.is_extra else settings.mixtures
        for name, material in materials.by_name.items()
    }
    return [Trial(name, "plain", 0, mixture) for name, count in counts.items() for mixture in range(count)]


def _varied_trials(material: str, settings: TrialSettings) -> list[Trial]:
    conditions = [
        *product(["separation_deg"], settings.angles_deg),
        *product(MISHAPS, [0]),
        *product(["position_error_deg"], settings.position_errors_deg),
        *product(["noise_snr_db"], settings.noise_snr_db),
    ]
    return [
        Trial(material, condition, amount, mixture)
        for condition, amount in conditions
        for mixture in range(settings.varied)
    ]


def score_part(
    dictionaries: pd.DataFrame,
    pieces: pd.DataFrame,
    other_dictionaries: pd.DataFrame,
    other_pieces: pd.DataFrame,
    hrtf: Hrtf,
    other_hrtf: Hrtf,
    materials: Materials,
    settings: TrialSettings,
    seconds: float,
    group: Literal["plain", "mishaps", "curves"],
    part: int,
    seed: int,
) -> pd.DataFrame:
    """One job's share of a group of trials. Mixtures take the replicates in turn."""
    replicates = [(dictionaries, pieces)]
    for replicate, atoms in other_dictionaries.groupby("fit"):
        replicates.append((atoms, other_pieces[other_pieces.fit == replicate]))

    @cache
    def stage(replicate: int) -> Stage:
        return Stage(*replicates[replicate], materials, [hrtf, other_hrtf], seconds, seed)

    if group == "plain":
        trials = _plain_trials(materials, settings)[part :: settings.jobs]
    else:
        varied = _varied_trials(materials.varied, settings)[part :: settings.jobs]
        trials = [trial for trial in varied if (trial.condition in MISHAPS) == (group == "mishaps")]
    rows = []
    for trial in trials:
        replicate = trial.mixture % len(replicates)
        rows += [trial._asdict() | {"fit": replicate} | row for row in stage(replicate).scores(trial)]
    # A share may be empty, and its columns would then make text of the others' numbers.
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)


def examples(
    dictionaries: pd.DataFrame,
    pieces: pd.DataFrame,
    hrtf: Hrtf,
    other_hrtf: Hrtf,
    materials: Materials,
    seconds: float,
    seed: int,
) -> pd.DataFrame:
    """The first mixture of each material that is played, to listen to. `samples` has the ears interleaved."""
    stage = Stage(dictionaries, pieces, materials, [hrtf, other_hrtf], seconds, seed)
    rows = []
    for material in (name for name, material in materials.by_name.items() if material.is_played):
        for names, sources, mixture, estimates in stage.perform(Trial(material, "plain", 0, 0)):
            roles = {
                "original": sources,
                "persistent": estimates["persistent"],
                "thesis": estimates["thesis"],
            }
            seats = [
                f"{name} at {90 * side}°" for name, side in zip(labelled(pieces, material, names), SIDES)
            ]
            rows += playable(material, mixture, roles, seats, stage.rate_hz)
    return pd.DataFrame(rows, columns=SOUNDS)
