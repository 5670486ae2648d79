"""`Population` by the recipe `exemplars`, against SciPy's transform and solvers, planted sources and differences."""

import json
import tracemalloc
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
import soundfile
from scipy.optimize import nnls

from sparse_hearing import InputError, Population, mix
from sparse_hearing.config.load import load_config
from sparse_hearing.config.population import PopulationSettings
from sparse_hearing.errors import Note
from sparse_hearing.io.bundled import CORPUS, HRTF
from sparse_hearing.io.sounds import read_sources
from sparse_hearing.io.tables import read_table, write_table
from sparse_hearing.models.exemplars.coding import RelativeCoding
from sparse_hearing.population.recipe import FINE_TOP_HZ, ExemplarRecipe, Recipe
from sparse_hearing.signals.fine_bands import EDGES_HZ
from sparse_hearing.studies.stimuli import figures, responses

pytestmark = pytest.mark.filterwarnings("error::sparse_hearing.errors.Note")  # so no test gets a stray note

RATE = 16000


def buzz(hz, seconds=0.5, rate_hz=RATE):
    """Equal harmonics up to 7 kHz, in faint noise."""
    time_s = np.arange(round(seconds * rate_hz)) / rate_hz
    harmonics = np.sin(2 * np.pi * np.outer(time_s, np.arange(hz, 7000, hz))).sum(axis=1)
    return (harmonics + 0.3 * np.random.default_rng(hz).normal(size=len(time_s))) / 50, rate_hz


KINDS = {"low": [buzz(hz) for hz in (210, 260)], "high": [buzz(hz) for hz in (370, 450)]}
CHORD = buzz(210)[0] + buzz(450)[0], RATE


def learned(sounds=KINDS, azimuths=(90, -90), **choices):
    return Population.learn(sounds, azimuths, **{"recipe": "exemplars", "atoms": 12} | choices)


@pytest.fixture(scope="module")
def model():
    return learned()


@pytest.fixture(scope="module")
def mixture():
    sides = [mix([buzz(hz)], [azimuth], hrtf=HRTF)[0] for hz, azimuth in ((210, 90), (450, -90))]
    return [(samples, RATE) for samples in (sum(sides), *sides)]


def missed(fitted, truth):
    return abs(fitted - truth).sum() / truth.sum()


# Atoms and bands


def test_atoms_are_frames_of_their_kind_and_the_seed_chooses_them(model):
    for kind, atoms in zip(KINDS, np.split(model.atoms, 2)):
        frames = np.vstack([model.spectra(sound) for sound in KINDS[kind]])
        frames /= frames.max(axis=1, keepdims=True)
        assert abs(atoms[:, None] - frames).max(axis=2).min(axis=1) == pytest.approx(0, abs=1e-5)
    assert len(np.unique(model.atoms, axis=0)) == 24
    assert np.array_equal(learned().atoms, model.atoms)
    assert not np.array_equal(learned(seed=1).atoms, model.atoms)


def test_a_short_sound_gives_the_atoms_that_it_has():
    with pytest.warns(Note, match="low: has 24 audible frames, so it gets 24 atoms, not 1024"):
        assert len(Population.learn({"low": KINDS["low"]}, recipe="exemplars").neurons) == 72


@pytest.mark.parametrize(("rate_hz", "top_hz"), [(16000, 8000), (22050, 11025), (48000, 16000)])
def test_the_bands_end_where_the_sounds_do(rate_hz, top_hz):
    model = learned({"a": buzz(300, rate_hz=rate_hz)})
    assert 0.98 * top_hz < model.frequencies_hz[-1] < top_hz
    assert model.respond(buzz(300, rate_hz=rate_hz), played_from=0).any()
    assert EDGES_HZ[-1] == FINE_TOP_HZ


def test_a_narrow_kind_or_head_ends_the_bands_with_a_note():
    with pytest.warns(Note, match="end at 8000 Hz, because of the sampling rate of narrow"):
        learned({"wide": buzz(300, rate_hz=32000), "narrow": buzz(300)})
    with pytest.warns(Note, match="because of the sampling rate of the head"):
        assert ExemplarRecipe().suited_to({"a": 44100}, 16000).highest_hz == 8000


@pytest.mark.parametrize("level", [1, 1e-25, 1e25])
def test_a_tone_is_in_its_band_and_a_click_at_its_time(model, level):
    heard = model.spectra((level * np.sin(2 * np.pi * 250 * np.arange(20 * RATE) / RATE), RATE)) / level
    assert model.frequencies_hz[heard.argmax(axis=1)] == pytest.approx(250, abs=5)
    assert heard.max(axis=1) == pytest.approx(0.9, abs=0.1)  # its band is a little wider than a bin
    heard = model.spectra((level * np.eye(1, 20 * RATE, 18 * RATE)[0], RATE))
    assert np.average(model.times_s(heard), weights=heard.sum(axis=1)) == pytest.approx(18, abs=1e-3)


def test_playing_a_source_from_a_direction_is_like_mixing_it_there(mixture):
    model = learned(ears="both")
    assert missed(model.spectra(buzz(450), played_from=1), model.spectra(mixture[2])) < 0.05


# Rates


@pytest.mark.parametrize("ears", ["left", "right", "both"])
def test_the_rates_describe_a_mixture_and_part_it_by_direction(mixture, ears):
    model = learned(ears=ears)
    heard, *truth = map(model.spectra, mixture)
    rates = model.respond(mixture[0])
    sources = model.reconstruct(rates)
    assert rates.min() == 0
    assert missed(rates @ model.features, heard) < 0.25
    assert sources.sum(axis=0) == pytest.approx(rates @ model.features, rel=1e-4)
    assert missed(sources, np.array(truth)) < missed(heard / 2, np.array(truth)) / 2
    strongest = model.neurons.assign(rate=rates.sum(axis=0)).groupby(["kind", "azimuth_deg"]).rate.sum()
    assert set(strongest.nlargest(2).index) == {("low", 90), ("high", -90)}


def test_with_no_head_the_features_are_the_atoms_and_silence_has_no_rates():
    model = learned(azimuths=None, hrtf=False)
    assert np.array_equal(model.features, model.atoms)
    rates = model.respond((np.pad(CHORD[0], RATE // 2), RATE))
    from_middle_s = abs(model.times_s(rates) - 0.75)
    assert rates[from_middle_s < 0.2].any(axis=1).all()
    assert not rates[from_middle_s > 0.32].any()
    assert not model.receptive_fields(rates[0], spectrum=np.zeros(model.atoms.shape[1])).any()


@pytest.mark.parametrize(
    "choices",
    [{"atoms": 3, "ears": "both"}, {"atoms": 24, "azimuths": range(0, 360, 45)}],
)
def test_the_dense_rates_and_fields_are_the_pseudoinverses(mixture, choices):
    """With fewer neurons than dimensions, and with more."""
    model = learned(**choices)
    inverse = np.linalg.pinv(model.features.astype(float))
    expected = model.spectra(mixture[0]) @ inverse
    rates = model.respond(mixture[0], "dense")
    assert rates == pytest.approx(expected, abs=1e-3 * abs(expected).max())
    fields = model.receptive_fields(rates[0], code="dense")
    assert fields == pytest.approx(inverse.T, abs=1e-3 * abs(inverse).max())


# Receptive fields


def held_still(model, y, fitted):
    """The documented problem for any spectrum, by SciPy, with the weights and costs of the frame y and its fit."""
    coding = model.coding
    level = y.mean()
    first = (y / level + coding.floor) ** -coding.power
    last = (((1 - coding.fit_share) * y + coding.fit_share * fitted) / level + coding.floor) ** -coding.power
    scale = first @ (y / level) ** 2
    lengths = np.sqrt(model.features**2 @ first / scale)
    units = model.features / lengths[:, None]

    def rates(spectrum, active):
        weighted = units[active] * last / scale
        root = np.linalg.cholesky(weighted @ units[active].T + 2 * coding.l2 * np.eye(len(weighted)))
        target = np.linalg.solve(root, weighted @ spectrum / level - coding.l1)
        return nnls(root.T, target)[0] * level / lengths[active]

    return rates


def test_with_fixed_weights_the_rates_are_the_optimum(mixture):
    model = learned(fit_share=0, rounds=30)
    y = model.spectra(mixture[0])[5]
    best = held_still(model, y, y)(y, slice(None))
    assert model.respond(mixture[0])[5] == pytest.approx(best, abs=1e-3 * best.max())


@pytest.mark.parametrize("ears", ["left", "both"])
def test_fields_are_the_slopes_of_the_rates_while_the_weights_are_held(mixture, ears):
    model = learned(ears=ears)
    y = model.spectra(mixture[0])[5]
    context = model.respond(mixture[0])[5]
    active = np.flatnonzero(context)
    rates = held_still(model, y, context @ model.features)
    slopes = np.transpose([rates(y + step, active) - rates(y - step, active) for step in np.diag(1e-4 * y)])
    fields = model.receptive_fields(context, spectrum=y)
    assert fields[active] * 2e-4 * y == pytest.approx(slopes, abs=1e-3 * abs(slopes).max())
    assert not np.delete(fields, active, axis=0).any()
    some = [active[-1], 0, active[0]]
    assert np.array_equal(model.receptive_fields(context, some, spectrum=y), fields[some])


def test_with_no_weights_and_no_l1_cost_fields_are_the_slopes_of_the_code_itself(mixture):
    model = learned(power=0, l1=0, atoms=3, rounds=10)
    y = model.spectra(mixture[0])[5]
    steps = 0.003 * y * np.random.default_rng(0).normal(size=(5, len(y)))
    (above,), (below,) = (model.encode(y + sign * steps)[0] for sign in (1, -1))
    expected = steps @ model.receptive_fields(model.respond(mixture[0])[5], spectrum=y).T
    assert (above - below).reshape(5, -1) / 2 == pytest.approx(expected, abs=0.01 * abs(expected).max())


# Files and sizes


def test_a_saved_population_is_the_same(mixture, tmp_path):
    model = learned(ears="both", l1=0.1, rounds=2)
    model.save(tmp_path / "model")
    loaded = Population.load(tmp_path / "model")
    assert (loaded.coding, loaded.front_end) == (model.coding, model.front_end)
    assert loaded.neurons.equals(model.neurons)
    assert np.array_equal(loaded.respond(mixture[0]), model.respond(mixture[0]))
    assert pd.read_parquet(tmp_path / "model").spectrum[0].dtype == np.float32
    with pytest.raises(InputError, match="none may be negative"):
        Population.load(model.table().assign(spectrum=list(-model.atoms)))


def test_a_file_that_names_no_recipe_is_the_thesiss():
    about = {"azimuths_deg": [0], "elevations_deg": [0], "gains": np.ones((1, 2, 75)).tolist()}
    about["recipe"] = Recipe(noise=0.2).model_dump()
    table = pd.DataFrame({"kind": ["a"], "atom": 0, "spectrum": [np.ones(75)], "about": json.dumps(about)})
    assert Population.load(table).coding.noise_levels == [0.2]


def test_many_neurons_need_no_features_and_too_many_rates_are_refused(model):
    crowded = Population.load(pd.concat([learned(azimuths=range(0, 360, 45)).table()] * 100))
    model.respond(CHORD)  # the compiler's memory is not counted
    tracemalloc.start()
    rates = crowded.respond(CHORD, played_from=0)
    crowded.reconstruct(rates)
    crowded.receptive_fields(rates[0], [rates[0].argmax()], spectrum=crowded.spectra(CHORD, played_from=0)[0])
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < crowded.features.nbytes / 2
    with pytest.raises(InputError, match="hears up to 224 s at once"):
        crowded.respond((np.broadcast_to(1.0, 300 * RATE), RATE))


# Notes and refusals


@pytest.mark.parametrize("code", ["sparse", "dense"])
def test_a_foreign_sound_gets_a_note_and_held_out_speech_gets_none(code):
    files = sorted((CORPUS / "speaker_3").glob("*.ogg"))
    model = learned({"speaker": files[::4]}, atoms=300)
    model.respond(files[-1], code, played_from=0)
    with pytest.warns(Note, match=r"the best fit misses \d\d% of it"):
        model.respond(CORPUS / "flute/C5.ogg", code, played_from=0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"recipe": "exemplar"}, "recipe: must be thesis or exemplars"),
        ({"restarts": 1}, "restarts: belongs to the recipe thesis, not to exemplars"),
        ({"recipe": "thesis", "l1": 0}, "l1: belongs to the recipe exemplars, not to thesis"),
        ({"highest_hz": 20000}, "highest_hz: should be less than or equal to 16000"),
        ({"highest_hz": 9000}, "low holds nothing above 8000 Hz"),
        ({"sounds": {"a": (np.zeros(RATE), RATE)}}, "a: is silent or too short"),
    ],
)
def test_learn_names_a_bad_argument(arguments, message):
    with pytest.raises(InputError, match=message):
        learned(**arguments)


@pytest.mark.parametrize(
    ("sign", "spectrum", "message"),
    [
        (1, None, "spectrum: the recipe exemplars weights each band"),
        (1, np.ones(3), r"spectrum: must have the shape \(296,\)"),
        (1, np.zeros(296), "spectrum: is silent"),
        (-1, np.ones(296), "add code='dense'"),
    ],
)
def test_fields_name_a_bad_argument(model, sign, spectrum, message):
    with pytest.raises(InputError, match=message):
        model.receptive_fields(sign * np.ones(48), spectrum=spectrum)


# The workflow's section


def section(tmp_path, preset="default", **population):
    config = load_config(tmp_path / "none.yaml", {"preset": preset, "population": population})
    return PopulationSettings(**config["population"])


def test_the_config_has_each_recipes_own_defaults_and_refuses_the_others_keys(tmp_path, model):
    assert asdict(RelativeCoding()).items() <= asdict(model.coding).items()
    assert section(tmp_path).chosen_recipe() == Recipe()
    assert section(tmp_path, recipe="exemplars").chosen_recipe() == ExemplarRecipe()
    assert section(tmp_path, "smoke", recipe="exemplars").chosen_recipe() == ExemplarRecipe(atoms=4)
    with pytest.raises(InputError, match=r"config: population\.noise: belongs to the recipe thesis"):
        section(tmp_path, recipe="exemplars", noise=0.2)
    with pytest.raises(InputError, match=r"config: population\.rounds: belongs to the recipe exemplars"):
        section(tmp_path, rounds=2)


def test_the_stimulis_tables_follow_the_files_own_rate_and_make_a_picture(tmp_path):
    file = tmp_path / "a.wav"
    soundfile.write(file, *CHORD)
    paths = {"a": str(file)}
    settings = PopulationSettings(recipe="exemplars", atoms=5, head=False)
    sounds = read_sources(paths, 32000, 10)
    population = responses.learn(sounds, responses.slowest_rates_hz(paths), None, settings, 0)["population"]
    model = Population.load(population)
    assert model.frequencies_hz[-1] < 8000
    write_table(responses.respond(population, file, "a", "sparse", None)["responses"], tmp_path / "table")
    table = read_table(tmp_path / "table")
    assert np.stack(table.fitted) == pytest.approx(np.stack(table.rates) @ model.features, rel=1e-4)
    assert figures.responses(table, population).axes[1].images[0].get_array().shape == (5, len(table))
