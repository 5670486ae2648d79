"""The model `exemplars`, on planted sources and on real notes."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import soxr

from sparse_hearing import InputError, learn, mix, separate
from sparse_hearing.analysis.si_sdr import si_sdr
from sparse_hearing.errors import Note
from sparse_hearing.io.bundled import CORPUS, HRTF
from sparse_hearing.io.dictionaries import read_dictionary, to_table, write_dictionary
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.io.tables import write_table
from sparse_hearing.models.exemplars import tags
from sparse_hearing.models.exemplars.colour import Colour
from sparse_hearing.models.exemplars.voices import Voices
from sparse_hearing.separator.dictionary import Kind, frames_of
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.models.exemplars import Exemplars
from sparse_hearing.separator.stream import Splitter
from sparse_hearing.signals.stft import Stft

RATE = 32000
AZIMUTHS = [90, 0, -90]
GOOD_DB = 8


def melody(timbre, seed, seconds=3.0):
    """Notes of 0.4 s from two octaves. A timbre is a smooth envelope over the harmonics' frequencies."""
    random = np.random.default_rng(seed)
    time_s = np.arange(int(0.4 * RATE)) / RATE
    notes = []
    for semitone in random.integers(24, size=int(np.ceil(seconds / 0.4))):
        hz = 220 * 2 ** (semitone / 12) * np.arange(1, 70)
        hz = hz[hz < 15000]
        heights = np.exp(0.7 * np.sin(timbre + (1 + timbre) * np.log(hz))) / hz**0.7
        phases = 2 * np.pi * (np.outer(hz, time_s) + random.random((len(hz), 1)))
        notes.append(heights @ np.sin(phases.astype(np.float32)))
    sound = np.concatenate(notes)[: int(seconds * RATE)]
    return 0.05 * sound / sound.std()


@pytest.fixture(scope="module")
def known():
    return learn({f"timbre {k}": melody(k, 100 + k, 24) for k in range(3)}, rate_hz=RATE, frames=600)


def at_the_ear(sounds, azimuths=AZIMUTHS):
    return np.array(
        [mix([x], [at], rate_hz=RATE, hrtf=HRTF, ears="left")[0] for x, at in zip(sounds, azimuths)]
    )


def gain_db(images, dictionary, azimuths=AZIMUTHS, noise=0, rate_hz=RATE, **options):
    mixture = images.sum(axis=0)
    mixture = mixture + noise * mixture.std() * np.random.default_rng(0).normal(size=len(mixture))
    parts = separate(mixture, azimuths, rate_hz=rate_hz, dictionary=dictionary, hrtf=HRTF, **options)
    np.testing.assert_allclose(parts.sum(axis=0), mixture, atol=1e-4 * np.abs(mixture).max())
    return np.mean(si_sdr(images, parts) - si_sdr(images, mixture))


@pytest.fixture(scope="module")
def trio():
    return at_the_ear([melody(k, k) for k in (2, 0, 1)])


def test_known_kinds_come_apart_in_noise_too_and_the_order_of_the_directions_matters(known, trio):
    assert gain_db(trio, known) > GOOD_DB
    assert gain_db(trio, known, noise=0.1) > GOOD_DB
    assert gain_db(trio, known, azimuths=[-90, 90, 0]) < 0


def test_one_kind_at_three_directions_comes_apart_by_the_head_alone(known):
    images = at_the_ear([melody(0, seed) for seed in range(3)])
    assert gain_db(images, {"timbre 0": known["timbre 0"]}) > GOOD_DB
    unfiltered = at_the_ear([melody(0, seed) for seed in range(3)], [0, 0, 0])
    assert gain_db(unfiltered, known, model="exemplars") < 2


def test_a_dictionary_of_an_earlier_release_and_a_low_rate_still_separate(known, trio):
    assert gain_db(trio, {name: Kind(*kind) for name, kind in known.items()}) > GOOD_DB
    assert gain_db(soxr.resample(trio.T, RATE, 16000).T, known, rate_hz=16000) > GOOD_DB


def test_a_head_that_was_measured_at_a_low_rate_is_used_only_in_the_bands_that_it_has(known, trio):
    head = read_hrtf(HRTF)
    responses = soxr.resample(head.responses.reshape(-1, head.responses.shape[-1]).T, head.rate_hz, 16000).T
    narrow = replace(head, responses=responses.reshape(len(head.directions), 2, -1), rate_hz=16000)
    stft = Stft(RATE)

    def model(hrtf):
        places = Layout(np.array(AZIMUTHS), hrtf.impulse_responses(AZIMUTHS, RATE)[:, :1])
        return Exemplars(known, stft, places.steering(stft))

    mixture = trio.sum(axis=0, keepdims=True)
    assert model(head).block(stft(mixture)).centres_hz[-1] > 14000
    assert 6500 < model(narrow).block(stft(mixture)).centres_hz[-1] < 8000
    parts = next(Splitter(model(narrow), 3, 1, RATE).stream([mixture]))[:, 0]
    assert np.mean(si_sdr(trio, parts) - si_sdr(trio, mixture[0])) > GOOD_DB


def test_held_notes_of_strangers_are_placed_with_a_note_and_speech_is_left_alone(trio):
    with pytest.warns(Note, match="the dictionary lacks these sounds"):
        assert gain_db(trio, learn([CORPUS / "trumpet", CORPUS / "cello"], frames=500)) > 3
    talk = [CORPUS / "speaker_1/002_desc_be.ogg", CORPUS / "speaker_4/stop_desc_fr.ogg"]
    mixture, rate_hz = mix(talk, [90, -90], hrtf=HRTF, ears="left")
    with pytest.warns(Note, match="no evidence for a split"):
        parts = separate(
            (mixture, rate_hz), [90, -90], dictionary=learn([CORPUS / "flute"]), model="exemplars"
        )
    np.testing.assert_array_equal(*parts)


@pytest.mark.parametrize("azimuths", [[90, -90], [90, 45, 0, -45, -90, 180]])
@pytest.mark.parametrize("kind", ["short", "gap", "click"])
def test_any_count_of_directions_and_odd_sounds_give_finite_parts(known, trio, azimuths, kind):
    sound = trio.sum(axis=0)[: RATE // 7 if kind == "short" else RATE].copy()
    if kind != "short":
        sound[1 if kind == "click" else RATE // 4 : -1] = 0
    for dictionary in (known, None):
        with warnings.catch_warnings(action="ignore", category=Note):
            parts = separate(
                sound, azimuths, rate_hz=RATE, dictionary=dictionary, hrtf=HRTF, model="exemplars"
            )
        np.testing.assert_allclose(parts.sum(axis=0), sound, atol=1e-5)


def test_the_model_needs_one_ear(trio):
    with pytest.raises(InputError, match="model: exemplars needs one ear"):
        separate(trio[:2].T, AZIMUTHS, rate_hz=RATE, model="exemplars")


def test_frames_are_stored_whole_and_leave_the_rows_and_the_pair_as_they_were(known, tmp_path):
    write_dictionary(known, tmp_path / "new.parquet")
    table = pd.read_parquet(tmp_path / "new.parquet")
    for name, kind in read_dictionary(tmp_path / "new.parquet").items():
        atoms, _ = kind
        assert len(atoms) == sum(table.source == name)
        assert kind.frames.shape == (600, 384)
        np.testing.assert_array_equal(kind.frames, known[name].frames)
    older = to_table(known).drop(columns="frames").assign(source="older")[:9]
    write_table(pd.concat([older, table]), tmp_path / "joined.parquet")
    assert len(frames_of(read_dictionary(tmp_path / "joined.parquet")["older"])) == 9
    write_table(table.assign(frames=[row[1:] for row in table.frames]), tmp_path / "cut.parquet")
    with pytest.raises(InputError, match="frames should hold whole frames"):
        read_dictionary(tmp_path / "cut.parquet")


def planted_voices(frames=12):
    """Three voices, each with every third band to itself."""
    masks = np.tile(np.eye(3, dtype=np.float32), (frames, 1, 40))
    return Voices(masks / np.sqrt(40), np.full((frames, 3, 3), 1 / 9), masks, masks, masks)


def test_a_notes_other_frames_outvote_one_that_errs():
    voices = planted_voices()
    votes = np.tile(3 * np.eye(3), (12, 1, 1))
    votes[5] = votes[5, ::-1]
    assert tags.masks_by_votes(votes, voices)[0, 5, 0] < 0.1
    assert tags.masks_by_votes(tags.pooled_over_notes(votes, voices), voices)[0, 5, 0] > 0.9


def test_colour_finds_the_gains_that_a_voice_passed_through_at_any_level():
    random = np.random.default_rng(0)
    gains = np.exp(random.normal(size=(3, 1, 120)))
    voices = planted_voices()
    voices = voices._replace(heard=1e-9 * voices.masks * gains[[2, 0, 1], 0])
    votes = Colour(np.ones((5, 120))).votes(voices, gains)
    assert (votes.argmax(axis=2) == [2, 0, 1]).all()
