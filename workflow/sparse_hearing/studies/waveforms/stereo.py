"""Ordinary stereo, separated with nothing given, beside two blind methods that are told the count."""

import warnings
from itertools import product

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.io import bundled
from sparse_hearing.io.dictionaries import from_table
from sparse_hearing.io.horizon import horizon
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.parallel import chunks
from sparse_hearing.seeds import generator
from sparse_hearing.separator.dictionary import Dictionary
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.locate.mono import find_mono
from sparse_hearing.separator.pipeline import separate
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.request import Request
from sparse_hearing.signals.stereo import BLOCK_S
from sparse_hearing.studies.waveforms.choice import FOR_TALKERS
from sparse_hearing.studies.waveforms.material import SOUNDS, labelled, playable, voices
from sparse_hearing.studies.waveforms.microphones import Setup, staged
from sparse_hearing.studies.waveforms.peer import auxiva, fastmnmf2
from sparse_hearing.studies.waveforms.settings import Scene, StereoSettings

SCENES: dict[Scene, Setup] = {
    "a phone": Setup(),
    "a phone, talkers in turn": Setup(in_turn=True),
    "a phone in noise": Setup(snr_db=10),
    "a phone with hum": Setup(hum_db=10),
    "microphones far apart": Setup(spacings_m=(0.6, 1), rt60_s=0.35),
    "a panned mix": Setup(pans_db=(3, -3)),
}
PLAYED = {"a phone": "speech on a phone", "a panned mix": "speech in a panned mix"}


def matched(images: np.ndarray, sounds: np.ndarray, mixture: np.ndarray) -> np.ndarray:
    """Each talker's own output, in the best order. One who is left without gets the mixture."""
    talkers, outputs = linear_sum_assignment(si_sdr(images[:, None], sounds).mean(axis=-1), maximize=True)
    best = np.repeat(mixture[None], len(images), axis=0)
    best[talkers] = sounds[outputs]
    return best


def _separate_untold(mixture: np.ndarray, rate_hz: int, head: Layout, dictionary: Dictionary) -> np.ndarray:
    """As the command `separate` does when it is given only the sound. What it takes for mono is not split."""
    recording = Recording.of(mixture, rate_hz)
    blocks = (mixture[:, part] for part in chunks(mixture.shape[1], BLOCK_S * rate_hz))
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # the scores say it better
        if find_mono(blocks, recording):
            return mixture[None]
        return separate(recording, Request(head, dictionary, learned=False)).sounds()


def score_part(
    dictionaries: pd.DataFrame,
    pieces: pd.DataFrame,
    settings: StereoSettings,
    part: int,
    jobs: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Every `jobs`-th pair of a scene and a mixture. The dictionary lacks the talkers."""
    rate_hz = settings.rate_hz
    known = from_table(dictionaries[dictionaries.material.isin(FOR_TALKERS)])
    head = horizon(read_hrtf(bundled.HRTF), rate_hz)
    scores = []
    played = []
    scenes = [scene for scene in SCENES if scene in settings.scenes]
    for scene, number in list(product(scenes, range(settings.mixtures)))[part::jobs]:
        random = generator(seed, "stereo", scene, number)
        names, speech = voices(pieces, SCENES[scene].talkers, settings.seconds, rate_hz, random)
        mixture, images = staged(SCENES[scene], np.array(speech), rate_hz, random)
        strangers = {name: kind for name, kind in known.items() if name not in names}
        # The peers divide by zero where a panned talker is exactly silent, so they get a hiss 80 dB down.
        hissing = mixture + random.normal(0, 1e-4 * mixture.std(), mixture.shape)
        outputs = {
            "ours": _separate_untold(mixture, rate_hz, head, strangers),
            "fastmnmf2": fastmnmf2(hissing, rate_hz, len(names), seed, settings.peer),
            "auxiva": auxiva(hissing, rate_hz, settings.peer),
        }
        best = {method: matched(images, sounds, mixture) for method, sounds in outputs.items()}
        for method, sounds in best.items():
            gain_db = np.mean(si_sdr(images, sounds) - si_sdr(images, mixture))
            scores.append((scene, number, method, len(names), len(outputs[method]), gain_db))
        if scene in PLAYED and number == 0:
            roles = {"original": images, "persistent": best["ours"]}
            played += playable(PLAYED[scene], mixture, roles, labelled(pieces, "speech", names), rate_hz)
    return {
        "scores": pd.DataFrame(
            scores, columns=["scene", "mixture", "method", "talkers", "found", "improvement_db"]
        ),
        "sounds": pd.DataFrame(played, columns=SOUNDS),
    }


def summarise(scores: pd.DataFrame, sounds: pd.DataFrame) -> dict[str, pd.DataFrame]:
    scores = scores.sort_values(["scene", "method", "mixture"])
    means = [
        (*key, len(rows), np.mean(rows.found == rows.talkers), *bootstrap(rows.improvement_db))
        for key, rows in scores.groupby(["scene", "method"])
    ]
    columns = ["scene", "method", "mixtures", "counted", "improvement_db", "low_db", "high_db"]
    return {
        "scores": scores,
        "sounds": sounds.sort_values("material", kind="stable"),
        "summary": pd.DataFrame(means, columns=columns),
    }
