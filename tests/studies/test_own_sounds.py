"""Limits, masking and waveforms, with the user's ensembles and with replaced sources."""

import numpy as np
import pandas as pd
import pytest
import soundfile
from scipy.signal import butter, sosfilt

from sparse_hearing.config.design import design_of
from sparse_hearing.config.root import Config
from sparse_hearing.io.bundled import CORPUS, ENSEMBLES, HRTF, SOURCES, WIDE_BAND
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.io.reach import narrow_kinds
from sparse_hearing.studies.judge import judge
from sparse_hearing.studies.limits import conditions
from sparse_hearing.studies.limits.claims import claims as limit_claims
from sparse_hearing.studies.limits.figures import limits
from sparse_hearing.studies.limits.settings import Settings as LimitSettings
from sparse_hearing.studies.limits.summary import summarise
from sparse_hearing.studies.masking.snippets import check_bandwidth
from sparse_hearing.studies.masking.training import training_in_words, training_kinds
from sparse_hearing.studies.waveforms import choice
from sparse_hearing.studies.waveforms.claims import claims as waveform_claims
from sparse_hearing.studies.waveforms.material import prepare
from sparse_hearing.studies.waveforms.settings import MaterialSettings
from sparse_hearing.studies.waveforms.trials import Stage, Trial

PAIR = {"low": "low.wav", "high": "high.wav"}


def planned(ensembles=None, **sources):
    settings = Config().model_dump()
    settings["sources"] = {name: str(CORPUS / name) for name in SOURCES} | sources
    settings["ensembles"] = ensembles
    return settings, design_of(settings)


def noises(rate_hz, seconds=5):
    """Noises in two bands that do not overlap."""
    noise = np.random.default_rng(0).normal(size=seconds * rate_hz)
    bands = [
        butter(6, edges_hz, "bandpass", fs=rate_hz, output="sos") for edges_hz in ((200, 900), (1800, 3500))
    ]
    samples = [sosfilt(band, noise) for band in bands]
    columns = {"source": list(PAIR), "path": list(PAIR.values()), "samples": samples}
    return pd.DataFrame(columns).assign(recording="take", rate_hz=rate_hz)


def test_one_file_of_a_low_rate_makes_its_kind_narrow(tmp_path):
    for name, rate_hz in {"mixed/a": 44100, "mixed/b": 16000, "wide/a": 32000}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        soundfile.write(tmp_path / f"{name}.wav", np.ones(100) / 2, rate_hz)
    assert narrow_kinds({name: str(tmp_path / name) for name in ("mixed", "wide")}, 15000) == ["mixed"]


def test_the_bandwidth_claim_is_not_decided_on_empty_bands(monkeypatch):
    monkeypatch.setattr(conditions, "_score", lambda condition: dict.fromkeys(conditions.SCORES, 1.0))
    toy = LimitSettings(refits=2, train=50, atoms=2, iterations=2, mixtures=10, tuning=2)
    _, design = planned({name: PAIR for name in ["narrow", *"abcdefg"]})
    sounds = noises(32000, 2)
    narrow = conditions.vary(sounds, read_hrtf(HRTF), "narrow", toy, 0, narrow=["low"])
    wide = conditions.vary(sounds, read_hrtf(HRTF), "a", toy, 0)
    assert set(wide.amount) - set(narrow.amount) == {15000}

    tables = summarise(pd.concat([narrow, *(wide.assign(ensemble=name) for name in "abcdefg")]))
    verdicts = judge(tables["measures"], limit_claims(toy, design)).set_index("id")
    assert list(verdicts.index[verdicts.verdict == "needs data"]) == ["one_ear.bandwidth"]
    assert "not so for narrow." in verdicts.note["one_ear.bandwidth"]
    assert "3 atoms, not 4," in verdicts.statement["one_ear.sparseness"]
    assert "narrow is low, high" in verdicts.departures["one_ear.misfit"]
    figure = limits(tables["curves"], design)
    assert {text.get_text() for text in figure.legends[0].texts} >= set(design.ensembles)
    assert "of 4\n" in figure.axes[1].get_xlabel()


def test_masking_takes_the_bundled_speech_unless_there_are_ensembles():
    assert list(training_kinds(*planned())) == [*ENSEMBLES["speech"], *WIDE_BAND]
    assert training_in_words(*planned(cello="viola.wav")) == ""
    assert "leaves, stones, wood, rain" in training_in_words(*planned(water="rain.wav"))

    own = planned({"a": PAIR, "b": {"low": "low.wav", "high": "other.wav", "water": "tap.wav"}})
    assert {name: kind.path for name, kind in training_kinds(*own).items()} == {
        "low": "low.wav",
        "high (a)": "high.wav",
        "high (b)": "other.wav",
        "water (b)": "tap.wav",
    } | {name: str(CORPUS / name) for name in WIDE_BAND}


def test_a_narrow_source_is_named_once_and_by_its_key():
    front_end = Config().masking.cochleagram.analyser()
    sounds = noises(44100, 1).assign(samples=[np.sin(np.arange(44100) / 10)] * 2)
    with pytest.warns(UserWarning, match=r"^ensembles\.a\.high: ") as caught:
        check_bandwidth(sounds, front_end, {"high": "ensembles.a.high"}, noted=["low"])
    assert len(caught) == 1


def test_two_kinds_fill_three_places_and_are_separated():
    materials = choice.materials_of(planned({"noises": PAIR})[1])
    labels = {name: name for name in PAIR}
    tables = prepare(noises(8000), materials.by_name["noises"], labels, MaterialSettings(atoms=2), 0)
    stage = Stage(**tables, materials=materials, heads=[read_hrtf(HRTF)] * 2, seconds=0.3, seed=0)
    scores = pd.DataFrame(stage.scores(Trial("noises", "plain", 0, 0)))
    left, middle, right = scores[(scores.method == "persistent") & (scores.ears == 2)].itertuples()
    assert left.source == right.source != middle.source
    assert middle.improvement_db > 10


def waveform_bounds(settings, design):
    materials = choice.materials_of(design)
    heard = {
        name: choice.in_words(settings, design, material) for name, material in materials.by_name.items()
    }
    claims = waveform_claims(Config().waveforms, materials, heard)
    return {claim.id.removeprefix("waveform_separation."): claim.above for claim in claims}


def test_only_the_bundled_sounds_are_held_to_their_targets():
    assert min(waveform_bounds(*planned()).values()) > 0
    replaced = waveform_bounds(*planned(cello="viola.wav"))
    assert {name for name in replaced if not replaced[name]} == {
        "instruments_one_ear",
        "instruments_two_ears",
    }
    assert waveform_bounds(*planned({"speech": PAIR})) == {"speech_one_ear": 0, "speech_two_ears": 0}


def test_an_ensemble_named_speech_does_not_replace_the_talkers():
    settings, design = planned({"speech": PAIR}, speaker_2="anna.wav")
    assert choice.materials_of(design).by_name["speech"].folder != choice.BUNDLED["speech"].folder
    assert "not use your ensembles; the talkers are speaker_1, anna," in choice.talkers_in_words(
        settings, design
    )
    assert choice.talkers_in_words(*planned()) == ""
