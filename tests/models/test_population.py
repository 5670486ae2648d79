"""`Population`, against the head's own file, general solvers, planted sources and closed forms."""

import inspect
import json
import re
import warnings

import h5py
import numpy as np
import pandas as pd
import pytest
import soundfile
from scipy.optimize import linprog
from scipy.signal import freqz

import sparse_hearing
from sparse_hearing import InputError, Population, basis_pursuit
from sparse_hearing.errors import Note
from sparse_hearing.io.bundled import CORPUS, HRTF
from sparse_hearing.population.recipe import ExemplarChoices, ExemplarRecipe, Recipe
from sparse_hearing.studies.separation.settings import Settings

pytestmark = pytest.mark.filterwarnings("error::sparse_hearing.errors.Note")  # so no test gets a stray note

RATE = 8000
QUICK = {"iterations": 60, "restarts": 1, "train": 400}
SMALL = {"lowest_hz": 250, "highest_hz": 3500, "bands_per_octave": 6, "hop_ms": 10, "atoms": 3, **QUICK}


def tone(hz, seconds=0.3, rate_hz=RATE):
    return np.sin(2 * np.pi * hz * np.arange(round(seconds * rate_hz)) / rate_hz)


def note(hz):
    return tone(hz) + tone(2 * hz) / 2 + tone(3 * hz) / 3


KINDS = {
    "low": [(note(hz), RATE) for hz in (250, 315, 397)],
    "high": [(note(hz), RATE) for hz in (561, 707, 891)],
}
CHORD = note(315) + note(891)


def learned(sounds=KINDS, azimuths=(90, -90), **choices):
    return Population.learn(sounds, azimuths, **SMALL | choices)


@pytest.fixture(scope="module")
def model():
    """12 neurons for 24 bands."""
    return learned()


@pytest.fixture(scope="module")
def speech():
    """The thesis's bands, and more neurons than those."""
    sounds = {name: sorted((CORPUS / name).glob("*.ogg"))[:-2] for name in ("speaker_2", "speaker_3")}
    return Population.learn(sounds, hop_ms=20, iterations=200, restarts=1)


def notes_of(function, *args, **kwargs):
    with warnings.catch_warnings(record=True, action="always") as caught:
        function(*args, **kwargs)
    return "\n".join(str(each.message) for each in caught if issubclass(each.category, Note))


# The equations


@pytest.mark.parametrize(("ears", "rows"), [("left", [0]), ("right", [1]), ("both", [0, 1])])
def test_a_feature_is_its_atom_times_the_power_gain_in_the_sofa_file(ears, rows):
    model = learned(azimuths=[90, 0], elevations=[0, 30], ears=ears, patch_frames=2)
    with h5py.File(HRTF) as file:
        positions = file["SourcePosition"][:, :2]
        responses = file["Data.IR"][:]
        rate_hz = file["Data.SamplingRate"][0]
    assert len(model.neurons) == len(model.features) == 12
    for neuron in model.neurons.itertuples():
        (place,) = np.flatnonzero(
            np.isclose(positions, [neuron.azimuth_deg, neuron.elevation_deg]).all(axis=1)
        )
        gains = [
            abs(freqz(responses[place, row], worN=model.frequencies_hz, fs=rate_hz)[1]) ** 2 for row in rows
        ]
        atom = model.atoms[3 * list(KINDS).index(neuron.kind) + neuron.atom].reshape(-1, 2)
        assert model.features[neuron.Index] == pytest.approx(
            (np.array(gains)[..., None] * atom).ravel(), rel=1e-5
        )


def test_the_atoms_peak_at_the_planted_notes(model):
    peaks_hz = model.frequencies_hz[model.atoms.argmax(axis=1)]
    assert peaks_hz == pytest.approx([250, 315, 397, 561, 707, 891], rel=0.01)


@pytest.mark.parametrize("nonnegative", [False, True])
def test_the_sparse_rates_solve_the_thesiss_linear_program(nonnegative):
    model = learned(nonnegative=nonnegative, noise=0.3)
    heard = model.spectra((CHORD, RATE), played_from=1)
    rates = model.respond((CHORD, RATE), played_from=1)
    neurons, bands = model.features.shape
    is_rate = np.repeat([1, 0], [2 * neurons, 2 * bands])  # c+, c-, e+ and e- of Eq 2.8'
    matrix = np.hstack(
        [model.features.T, -model.features.T * (not nonnegative), np.eye(bands), -np.eye(bands)]
    )
    for y, ours in zip(heard[::8], rates[::8]):
        best = linprog(is_rate, [1 - is_rate], [0.3 * y.sum()], matrix, y, method="highs")
        assert abs(ours).sum() == pytest.approx(best.fun, rel=1e-5)
        assert abs(ours @ model.features - y).sum() <= 0.30001 * y.sum()
    assert rates.min() >= 0 or not nonnegative


def test_the_dense_rates_are_the_pseudoinverses(model):
    expected = model.spectra((CHORD, RATE)) @ np.linalg.pinv(model.features)
    assert model.respond((CHORD, RATE), code="dense") == pytest.approx(expected, rel=1e-6, abs=1e-8)


def test_receptive_fields_are_the_slopes_of_the_rates():
    """Exact codes use as many neurons as there are bands, so Eq 2.11 holds for a step in any band."""
    model = learned(lowest_hz=250, highest_hz=2800, bands_per_octave=1, noise=0)
    context = model.respond((CHORD, RATE))[5]
    y = model.spectra((CHORD, RATE))[5]
    assert np.count_nonzero(context) == len(y) < len(context)
    steps = 1e-5 * np.eye(len(y))
    slopes = (
        basis_pursuit(y + steps, model.features, 0) - basis_pursuit(y - steps, model.features, 0)
    ) / 2e-5
    assert model.receptive_fields(context) == pytest.approx(slopes.T, rel=1e-3, abs=1e-4)


def test_the_fields_of_a_dense_context_give_the_dense_rates_and_silence_has_none(model):
    rates = model.respond((CHORD, RATE), "dense")
    assert model.spectra((CHORD, RATE)) @ model.receptive_fields(rates[0]).T == pytest.approx(rates, abs=1e-7)
    assert not model.receptive_fields(np.zeros(12)).any()


@pytest.mark.parametrize("renormalise", [False, True])
def test_reconstruct_gives_back_planted_sources(renormalise):
    model = learned(azimuths=[90, 0, -90], renormalise=renormalise)
    sources = np.array([2 * model.atoms[0], 0 * model.atoms[0], model.atoms[4] + model.atoms[0]])
    at_the_ear = sources * model.gains[:, 0]
    rates = basis_pursuit(at_the_ear.sum(axis=0)[None], model.features, noise=0)
    assert model.reconstruct(rates)[:, 0] == pytest.approx(at_the_ear, abs=1e-5)
    assert model.reconstruct(rates, at_the_ear=False)[:, 0] == pytest.approx(sources, abs=1e-5)


def test_playing_a_source_from_a_direction_is_like_mixing_it_there(model):
    sound = tone(500) + tone(2000), RATE
    bands = np.isin(model.frequencies_hz.round(), [500, 2000])
    played = model.spectra(sound, played_from=1)[10, bands]
    mixed = sparse_hearing.mix([sound], [-90], hrtf=HRTF)
    assert len(played) == 2
    assert model.spectra(mixed)[10, bands] == pytest.approx(played, rel=0.01)


# The axes, and sounds in all their forms


def test_a_tone_at_full_scale_has_power_1_in_its_band(model):
    heard = model.spectra((tone(1000, rate_hz=44100), 44100))
    assert set(model.frequencies_hz[heard.argmax(axis=1)].round()) == {1000}
    assert heard.max(axis=1) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("frames", [1, 4])
def test_a_click_is_at_its_time_in_each_frame_of_a_patch(frames):
    model = learned(hop_ms=1, patch_frames=frames)
    heard = model.spectra((np.eye(1, 4000, 2400)[0], RATE))
    power = heard.reshape(len(heard), -1, frames).sum(axis=1)
    assert model.times_s(heard)[power.argmax(axis=0)] + model.lags_s == pytest.approx(0.3, abs=5e-4)


@pytest.mark.parametrize("rate_hz", [RATE, 44100])
def test_no_neuron_fires_in_the_silence_around_a_stimulus(model, rate_hz):
    burst = tone(561, 0.1, rate_hz) + 0.01
    rates = model.respond((np.pad(burst, rate_hz // 2), rate_hz))
    from_middle_s = abs(model.times_s(rates) - 0.55)
    assert rates[from_middle_s < 0.05].any(axis=1).all()
    assert not rates[from_middle_s > 0.12].any()


def test_files_folders_arrays_and_pairs_are_alike(model, tmp_path):
    for kind, pairs in KINDS.items():
        (tmp_path / kind).mkdir()
        for number, pair in enumerate(pairs):
            soundfile.write(tmp_path / kind / f"{number}.wav", *pair, "DOUBLE")
    arrays = {kind: [samples for samples, _ in pairs] for kind, pairs in KINDS.items()}
    iterators = {kind: iter(pairs) for kind, pairs in KINDS.items()}
    for other in (
        learned([tmp_path / "low", tmp_path / "high"]),
        learned(arrays, rate_hz=RATE),
        learned(iterators),
    ):
        assert np.array_equal(other.features, model.features)
        assert other.neurons.equals(model.neurons)
    assert np.array_equal(model.spectra(tmp_path / "low/0.wav"), model.spectra((RATE, note(250))))


def test_each_ear_hears_its_channel_even_in_opposite_phase(model):
    stereo = np.c_[CHORD, -2 * CHORD], RATE
    left = model.spectra((CHORD, RATE))
    assert model.spectra(stereo) == pytest.approx(left)
    assert learned(ears="both").spectra(stereo) == pytest.approx(np.hstack([left, 4 * left]))
    assert model.spectra((np.c_[CHORD, tone(50) * 10], RATE)) == pytest.approx(left)


def test_a_mouses_calls_each_drive_their_own_neuron():
    calls = [tone(hz, 0.03, 250_000) for hz in (50e3, 63e3, 80e3)]
    bands = {"lowest_hz": 40e3, "highest_hz": 100e3, "hop_ms": 1, "atoms": 3, **QUICK}
    model = Population.learn({"mouse": calls}, hrtf=False, rate_hz=250_000, **bands)
    assert [model.respond((call, 250_000)).mean(axis=0).argmax() for call in calls] == [0, 1, 2]


# Files


@pytest.mark.parametrize(
    "choices", [{}, {"p": np.inf, "ears": "both", "patch_frames": 2, "renormalise": True}]
)
def test_a_saved_population_is_the_same(choices, tmp_path):
    names = ["007", "NA", "", "<b>é, 'x'\n", "not UTF-8 \udcff"]
    model = learned(dict.fromkeys(names, KINDS["low"]), [0, 0], elevations=[-30, 30], **choices)
    for _ in range(2):
        model.save(tmp_path / "model")
    table = pd.read_parquet(tmp_path / "model")
    json.loads(table.about[0], parse_constant=pytest.fail)  # other languages refuse Infinity
    table.to_parquet(tmp_path / "copy.parquet")
    for loaded in map(Population.load, [tmp_path / "model", tmp_path / "copy.parquet"]):
        assert np.array_equal(loaded.features, model.features)
        assert loaded.neurons.equals(model.neurons)
        assert loaded.neurons.kind.unique().tolist() == [*names[:4], "not UTF-8 ?"]
        assert (loaded.coding, loaded.front_end) == (model.coding, model.front_end)


def test_a_sorted_table_still_loads(model):
    assert np.array_equal(Population.load(model.table()[::-1]).atoms, model.atoms[::-1])


@pytest.mark.parametrize("name", ["sound.wav", "sound.parquet"])
def test_saving_spares_a_sound(model, name, tmp_path):
    soundfile.write(tmp_path / name, CHORD / 4, RATE, format="WAV")
    with pytest.raises(InputError, match="would be overwritten"):
        model.save(tmp_path / name)
    assert soundfile.info(tmp_path / name).frames == len(CHORD)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda table: table.drop(columns="about"), "not a population"),
        (lambda table: table[1:], "describes 0"),
        (lambda table: pd.concat([table, learned(noise=0).table()]), "describes 2"),
        (lambda table: table.assign(about="{"), "damaged"),
        (lambda table: table.assign(kind=None), "a name in every row"),
        (lambda table: table.assign(spectrum="text"), "damaged"),
        (lambda table: table.assign(spectrum=[row[1:] for row in table.spectrum]), "24 finite values"),
        (lambda table: table.assign(spectrum=[row * np.nan for row in table.spectrum]), "24 finite values"),
    ],
)
def test_a_damaged_table_is_refused_by_name(model, damage, message, tmp_path):
    damage(model.table()).to_parquet(tmp_path / "bad.parquet")
    with pytest.raises(InputError, match=rf"bad\.parquet: .*{message}"):
        Population.load(tmp_path / "bad.parquet")


# Notes and refusals


@pytest.mark.parametrize("code", ["sparse", "dense"])
def test_rates_that_cancel_get_a_note_and_held_out_speech_gets_none(speech, code):
    noise = np.random.default_rng(0).normal(size=RATE), RATE
    with pytest.warns(Note, match="sound: is fitted only by rates that cancel"):
        rates = speech.respond(noise, code)
    heard = speech.spectra(noise)
    assert abs(rates @ speech.features - heard).sum() < 0.101 * heard.sum()  # so the fit alone hides it
    for name in ("speaker_2", "speaker_3"):
        for file in sorted((CORPUS / name).glob("*.ogg"))[-2:]:
            assert notes_of(speech.respond, file, code) == ""


@pytest.mark.parametrize("code", ["sparse", "dense"])
def test_a_poor_fit_gets_a_note(code):
    model = learned(hrtf=False, azimuths=None)
    assert re.fullmatch(
        "sound: the best fit misses (9.|100)% .*", notes_of(model.respond, (tone(3175), RATE), code)
    )
    assert notes_of(model.respond, (CHORD, RATE), code) == ""


def test_bands_that_do_not_suit_a_sound_get_a_note(model):
    assert "sound: 90% of its power lies outside" in notes_of(
        model.spectra, (3 * tone(100) + tone(500), RATE)
    )
    assert notes_of(model.spectra, (tone(100) + 3 * tone(500), RATE)) == ""
    assert "hum: 100% of its power lies outside" in notes_of(learned, {"hum": (tone(100), RATE)})
    wide = learned({"wide": (tone(1000, rate_hz=16000), 16000)}, highest_hz=6000)
    assert "holds nothing above 4000 Hz" in notes_of(wide.spectra, (CHORD, RATE))


def test_silence_and_sounds_too_short_to_learn_from_get_a_note(model):
    assert notes_of(model.respond, (np.zeros(RATE), RATE)) == "sound: is silent, so no neuron fires"
    assert "a: 1 of its 2 sounds are shorter" in notes_of(learned, {"a": [CHORD, CHORD[:80]]}, rate_hz=RATE)


def test_a_sound_too_long_for_memory_is_refused_before_it_is_read(model):
    long = np.broadcast_to(1.0, 3000 * RATE), RATE
    crowded = Population.load(pd.concat([model.table()] * 50))
    with pytest.raises(InputError, match="lasts 3000 s, and this population hears up to 2237 s"):
        crowded.respond(long)  # its spectra would fit, but not its rates
    with pytest.raises(InputError, match=r"a: lasts 3000 s.*raise hop_ms"):
        learned({"a": long}, hop_ms=0.125)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sounds": []}, "sounds: give at least one"),
        ({"sounds": None}, "must be a path"),
        ({"sounds": {"a": []}}, "a: has no sounds"),
        ({"sounds": {1: KINDS["low"], "1": KINDS["high"]}}, "two kinds are named '1'"),
        ({"sounds": {"a": (np.zeros(RATE), RATE)}}, "a: is silent or too short"),
        ({"sounds": [CHORD]}, "needs rate_hz"),
        ({"sounds": [CHORD], "rate_hz": "8k"}, "rate_hz: must be"),
        ({"azimuths": [0, 360]}, "azimuths: repeated"),
        ({"elevations": [0]}, "elevations: 1 given for 2"),
        ({"hrtf": True}, "hrtf: must be"),
        ({"hrtf": False}, "with no head all directions sound alike"),
        ({"highest_hz": 6000}, "low holds nothing above 4000 Hz"),
        ({"highest_hz": 90000}, "sofa holds nothing above"),
        ({"atoms": 11, "train": 10}, "train: 10 frames are too few"),
        ({"p": 3}, "p: should be 1, 2 or inf"),
        ({"rank": 3}, "rank: unknown argument"),
        ({"seed": -1}, "seed: must be"),
    ],
)
def test_learn_names_a_bad_argument(arguments, message):
    with pytest.raises(InputError, match=message):
        learned(**arguments)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda model: model.respond((CHORD, RATE), "L1"), "code: must be"),
        (lambda model: model.respond((CHORD, RATE), played_from=90), "played_from: must count"),
        (lambda model: model.respond((CHORD[:80], RATE)), "too short"),
        (lambda model: model.respond((np.c_[CHORD, CHORD, CHORD], RATE)), "has 3 channels"),
        (lambda model: learned(ears="both").respond((CHORD, RATE)), "is mono"),
        (lambda model: model.reconstruct(np.zeros(12)), r"shape \(frames, 12\)"),
        (lambda model: model.reconstruct([[1], [1, 2]]), "array of numbers"),
        (lambda model: model.receptive_fields(np.full(12, np.nan)), "must be finite"),
        (lambda model: model.save(None), "path: must be"),
        (lambda model: model.load(HRTF), "not a Parquet table"),
    ],
)
def test_a_method_names_a_bad_argument(model, call, message):
    with pytest.raises(InputError, match=message):
        call(model)


# Defaults


def test_the_defaults_are_the_separation_studys():
    recipe = Recipe()
    study = Settings()
    assert recipe.front_end().spectrogram == study.spectrogram.analyser()
    theirs = dict(study.frames) | dict(study.dictionary) | dict(study.coding) | dict(study.sparseness)
    theirs["atoms"] = theirs["rank"]
    of_the_front_end = {
        "lowest_hz",
        "highest_hz",
        "bands_per_octave",
        "hop_ms",
        "max_window_ms",
        "patch_frames",
    }
    ours = recipe.model_dump(exclude=of_the_front_end)
    assert ours == {name: theirs[name] for name in ours}
    assert (recipe.bands, recipe.atoms, recipe.train, recipe.iterations, recipe.restarts) == (
        75,
        15,
        5000,
        500,
        10,
    )


def test_the_docstring_has_the_recipes_defaults():
    thesis, exemplars = (
        {name: eval(value) for name, value in re.findall(r"``(\w+)=(.+?)``", part)}
        for part in inspect.getdoc(Population.learn).split("Of the recipe ``exemplars``")
    )
    assert thesis == Recipe().model_dump()
    assert exemplars == ExemplarRecipe().model_dump(exclude=set(ExemplarChoices.model_fields))


def test_the_package_lists_it():
    assert "Population" in dir(sparse_hearing)
