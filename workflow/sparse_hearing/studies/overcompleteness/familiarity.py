"""What the code needs to have heard, and whether it tells two identical sources apart."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sparse_hearing.config.design import Design
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.models.exemplars.atoms import drawn
from sparse_hearing.models.exemplars.coding import Atoms
from sparse_hearing.separator.models.wiener import ideal_mask
from sparse_hearing.studies.measures import MODEL, Values, measures
from sparse_hearing.studies.overcompleteness.listeners import fixed_filter, sparse
from sparse_hearing.studies.overcompleteness.material import (
    Piece,
    Player,
    Replicate,
    Sounds,
    all_replicates,
    fine_bands,
    frames_of,
    of_kinds,
)
from sparse_hearing.studies.overcompleteness.mixtures import Mixture, left_ear, mixed, score_db, separated
from sparse_hearing.studies.overcompleteness.settings import Settings
from sparse_hearing.studies.overcompleteness.summary import means, side_by_side

Score = tuple[str, str, int, float]  # the condition, the system, the atoms and the improvement


def halves(replicate: Replicate, rate_hz: int) -> tuple[list[Piece], list[Piece]]:
    """Alternate blocks of the held-out recordings: those that may be learned from, and those that are played."""
    learned = []
    played = []
    for piece in replicate.test:
        blocks = piece.blocks(rate_hz, fewest=2)
        played += blocks[::2]
        learned += blocks[1::2]
    return learned, played


def _heard(
    replicate: Replicate, learned: list[Piece], played: list[Piece], responses: np.ndarray, settings: Settings
) -> Iterator[Score]:
    """The same mixtures, with as many atoms from each of three pools. At least one kind stays out of the mixtures."""
    bands = fine_bands(settings.rate_hz)
    gains = bands.gains(responses)
    random = replicate.random("familiarity")
    kinds = [replicate.kinds[index] for index in random.permutation(len(replicate.kinds))]
    players = kinds[: min(len(responses), len(kinds) - 1)]
    player = Player(of_kinds(played, *players), settings.rate_hz, settings.seconds)
    mixtures = mixed(player, settings.familiarity.mixtures, responses, bands.stft, random)
    pools = {
        "same_recordings": frames_of(of_kinds(replicate.train + learned, *players), bands),
        "other_recordings": frames_of(of_kinds(replicate.train, *players), bands),
        "other_kinds": frames_of(of_kinds(replicate.train, *kinds[len(players) :]), bands),
    }
    count = min(settings.atoms, *map(len, pools.values()))
    for condition, frames in pools.items():
        atoms = drawn(frames, count, replicate.random("atoms"))
        yield condition, MODEL, count, score_db(mixtures, bands, sparse(Atoms(atoms), gains))
        yield condition, "fixed_filter", count, score_db(mixtures, bands, fixed_filter(atoms, gains, bands))


def identical_scores(mixture: Mixture, estimates: np.ndarray) -> dict[str, float]:
    """The last two sources are the copies. To be rid of the third raises their score, so `apart` leaves that out:
    it is what each copy's own estimate gains over the sum of the two estimates."""
    third, *copies = mixture.improvements_db(estimates)
    _, *unsplit = mixture.improvements_db(estimates[1:].sum(axis=0))
    return {
        "third": third,
        "copies": float(np.mean(copies)),
        "apart": float(np.mean(copies) - np.mean(unsplit)),
    }


def _identical(
    replicate: Replicate,
    learned: list[Piece],
    played: list[Piece],
    pair: list[str],
    responses: np.ndarray,
    settings: Settings,
) -> Iterator[Score]:
    """As in the thesis, the atoms know the notes. With no `pair` of kinds, each mixture draws its own."""
    bands = fine_bands(settings.rate_hz)
    gains = bands.gains(responses)
    random = replicate.random("identical")
    player = Player(played, settings.rate_hz, settings.seconds)
    mixtures = []
    for _ in range(settings.familiarity.mixtures):
        third, copy = [player.excerpt(kind, random) for kind in pair] or player.draw(2, random)[1]
        mixtures.append(Mixture([third, copy, copy], responses, bands.stft))
    atoms = drawn(frames_of(replicate.train + learned, bands), settings.atoms, replicate.random("atoms"))
    estimates = {
        MODEL: separated(mixtures, bands, sparse(Atoms(atoms), gains)),
        "fixed_filter": separated(mixtures, bands, fixed_filter(atoms, gains, bands)),
        "ideal_mask": [
            ideal_mask(mixture.sources[:, None], mixture.sound[None], settings.rate_hz)[:, 0]
            for mixture in mixtures
        ],
    }
    for system, sounds in estimates.items():
        scores = pd.DataFrame(map(identical_scores, mixtures, sounds)).mean()
        yield from ((condition, system, len(atoms), score) for condition, score in scores.items())


def trumpet_and_harp(design: Design, ensemble: str) -> list[str]:
    """The kinds that play the thesis's example, if this ensemble has them."""
    pair = [design.parts.get(part, "") for part in ("trumpet", "harp")]
    return pair if ensemble == design.lead and set(pair) <= design.ensembles[ensemble].kinds.keys() else []


def measure(scores: pd.DataFrame, lead: str) -> pd.DataFrame:
    wide = side_by_side(scores, "condition", "system")
    values: Values = {"in_stretches": float(scores.in_stretches.any())}
    for system in (MODEL, "fixed_filter"):
        values["same_recordings_db", system] = wide.same_recordings[system] - wide.other_recordings[system]
        values["other_kinds_db", system] = wide.other_kinds[system]
    of_lead = side_by_side(scores[scores.ensemble == lead], "condition", "system")
    for condition in ("third", "copies", "apart"):
        values |= {(f"{condition}_db", system): of_lead[condition][system] for system in of_lead[condition]}
    return measures(values, condition="all/familiarity")


def run(sounds: Sounds, hrtf: Hrtf, design: Design, settings: Settings, seed: int) -> dict[str, pd.DataFrame]:
    responses = left_ear(hrtf, settings.rate_hz)
    rows = []
    for replicate in all_replicates(sounds, settings, seed):
        learned, played = halves(replicate, settings.rate_hz)
        pair = trumpet_and_harp(design, replicate.ensemble)
        found = [
            *_heard(replicate, learned, played, responses, settings),
            *_identical(replicate, learned, played, pair, responses, settings),
        ]
        rows += [
            replicate.labels | dict(zip(["condition", "system", "atoms", "improvement_db"], row))
            for row in found
        ]
    scores = pd.DataFrame(rows)
    return {
        "familiarity": means(scores, ["condition", "system"]),
        "scores": scores,
        "measures": measure(scores, design.lead),
    }
