"""From the thesis's recipe to ours, one change at a time, and each single change back."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.exemplars.atoms import drawn
from sparse_hearing.models.exemplars.coding import Atoms
from sparse_hearing.models.nmf import nmf
from sparse_hearing.separator.dictionary import THESIS_EDGES_HZ, THESIS_RANK
from sparse_hearing.signals.fine_bands import FineBands
from sparse_hearing.signals.stft import Stft
from sparse_hearing.studies.measures import Values, measures
from sparse_hearing.studies.overcompleteness import listeners
from sparse_hearing.studies.overcompleteness.material import (
    Player,
    Replicate,
    Sounds,
    all_replicates,
    fine_bands,
    frames_of,
    of_kinds,
)
from sparse_hearing.studies.overcompleteness.mixtures import Listener, left_ear, mixed, score_db
from sparse_hearing.studies.overcompleteness.settings import Settings
from sparse_hearing.studies.overcompleteness.summary import means, side_by_side


@dataclass(frozen=True)
class Recipe:
    """By default, the thesis's."""

    code: Literal["signed", "nonnegative", "ours", "dense"] = "signed"
    atoms: Literal["nmf", "few", "many"] = "nmf"
    exponent: int = 2  # of the magnitudes that are fitted
    bands: Literal["semitone", "low", "fine"] = "semitone"
    is_relative: bool = False  # this and the next are of our code alone
    has_l1: bool = True


class Change(NamedTuple):
    words: str
    fields: dict[str, Any]


UP = {
    "thesis": Change("the thesis's recipe", {}),
    "nonnegative": Change("no negative rates", {"code": "nonnegative"}),
    "squared_error": Change("our solver, with a squared error", {"code": "ours"}),
    "frames": Change("whole frames as atoms", {"atoms": "few"}),
    "many_atoms": Change("many more atoms", {"atoms": "many"}),
    "magnitudes": Change("magnitudes, not powers", {"exponent": 1}),
    "relative_error": Change("a relative error", {"is_relative": True}),
    "fine_bands": Change("fine bands", {"bands": "low"}),
    "ours": Change("bands above 4 kHz: our recipe", {"bands": "fine"}),
}
BACK = {
    "no_l1": Change("no L1 term", {"has_l1": False}),
    "dense": Change("a dense, signed code", {"code": "dense"}),
    "nmf_atoms": Change("15 NMF atoms a kind", {"atoms": "nmf"}),
    "few_atoms": Change("15 frames a kind", {"atoms": "few"}),
    "powers": Change("powers, not magnitudes", {"exponent": 2}),
    "plain_error": Change("an unweighted error", {"is_relative": False}),
    "low_bands": Change("fine bands only to 4 kHz", {"bands": "low"}),
    "semitone_bands": Change("the thesis's semitone bands", {"bands": "semitone"}),
}


def recipes() -> dict[str, Recipe]:
    """By the name of the step."""
    up = {}
    recipe = Recipe()
    for step, change in UP.items():
        recipe = replace(recipe, **change.fields)
        up[step] = recipe
    return up | {step: replace(up["ours"], **change.fields) for step, change in BACK.items()}


@cache
def _bands(name: str, rate_hz: int) -> FineBands:
    if name == "semitone":
        return FineBands(Stft(rate_hz), THESIS_EDGES_HZ)
    return fine_bands(rate_hz, THESIS_EDGES_HZ[-1]) if name == "low" else fine_bands(rate_hz)


class Trial:
    """One replicate's mixtures, which every recipe hears."""

    def __init__(self, replicate: Replicate, responses: np.ndarray, settings: Settings) -> None:
        self.replicate = replicate
        self.responses = responses
        self.settings = settings
        self.stft = fine_bands(settings.rate_hz).stft
        player = Player(replicate.test, settings.rate_hz, settings.seconds)
        self.mixtures = mixed(
            player, settings.ladder.mixtures, responses, self.stft, replicate.random("ladder")
        )
        self.learned: dict[tuple[FineBands, int], np.ndarray] = {}
        front_ends = [_bands(name, settings.rate_hz) for name in ("semitone", "low", "fine")]
        for piece in replicate.train:
            piece.analyse(*front_ends)

    def _nmf_atoms(self, kind: str, bands: FineBands, exponent: int) -> np.ndarray:
        settings = self.settings.ladder
        frames = frames_of(of_kinds(self.replicate.train, kind), bands)
        frames = drawn(frames, settings.frames, self.replicate.random("nmf")).astype(float) ** exponent
        frames /= np.linalg.norm(frames, axis=1, keepdims=True)
        return nmf(
            frames, THESIS_RANK, iterations=settings.iterations, restarts=1, seed=self.replicate.seed
        ).atoms

    def _atoms(self, recipe: Recipe, bands: FineBands) -> np.ndarray:
        kinds = self.replicate.kinds
        if recipe.atoms == "nmf":
            key = bands, recipe.exponent
            if key not in self.learned:
                self.learned[key] = np.concatenate([self._nmf_atoms(kind, *key) for kind in kinds])
            return self.learned[key]
        count = self.settings.atoms if recipe.atoms == "many" else THESIS_RANK * len(kinds)
        frames = drawn(frames_of(self.replicate.train, bands), count, self.replicate.random("atoms"))
        return frames**recipe.exponent

    def _listener(self, recipe: Recipe, bands: FineBands) -> Listener:
        atoms = self._atoms(recipe, bands)
        gains = bands.gains(self.responses) ** recipe.exponent
        if recipe.code == "dense":
            return listeners.Tuning(self.replicate, self.responses, self.settings).dense(atoms)
        if recipe.code != "ours":
            return listeners.pursuit(atoms, gains, recipe.code == "nonnegative")
        coding = listeners.OURS if recipe.is_relative else replace(listeners.OURS, power=0)
        return listeners.sparse(Atoms(atoms), gains, coding if recipe.has_l1 else replace(coding, l1=0))

    def score_db(self, recipe: Recipe) -> float:
        bands = _bands(recipe.bands, self.settings.rate_hz)
        listener = self._listener(recipe, bands)
        exponent = recipe.exponent
        return score_db(self.mixtures, bands, lambda frames: listener(frames**exponent) ** (1 / exponent))


def measure(scores: pd.DataFrame) -> pd.DataFrame:
    wide = side_by_side(scores, "step")
    values: Values = {("loss_db", step): wide.ours - wide[step] for step in BACK}
    values["lead_db"] = wide.ours - wide.thesis
    values["lead_db", "dense"] = wide.dense - wide.thesis
    values["in_stretches"] = float(scores.in_stretches.any())
    return measures(values, condition="all/ladder")


def run(sounds: Sounds, hrtf: Hrtf, settings: Settings, seed: int) -> dict[str, pd.DataFrame]:
    responses = left_ear(hrtf, settings.rate_hz)
    steps = recipes()
    rows = []
    for replicate in all_replicates(sounds, settings, seed):
        trial = Trial(replicate, responses, settings)
        by_recipe = {recipe: trial.score_db(recipe) for recipe in dict.fromkeys(steps.values())}
        rows += [
            replicate.labels | {"step": step, "improvement_db": by_recipe[recipe]}
            for step, recipe in steps.items()
        ]
    scores = pd.DataFrame(rows)
    return {"ladder": means(scores, ["step"]), "scores": scores, "measures": measure(scores)}
