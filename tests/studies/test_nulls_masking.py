"""Every published row of Sheikh et al. fails on noise, or on a system that lacks its effect."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.parallel import serial_blas
from sparse_hearing.studies.masking import claims, explaining_away, strfs
from sparse_hearing.studies.masking.log_max import log_max
from sparse_hearing.studies.masking.populations import valley_share
from sparse_hearing.studies.masking.settings import Settings
from sparse_hearing.studies.masking.tuning import tuning, with_refits

FRONT_END = Settings().cochleagram
MODELS = ["mca", "bsc", "nonnegative_bsc"]
FITS = 6  # the main one, and five that stand for the smaller ones
SIDE = 7  # channels, and frames, of the planted units
UNITS = 12
CELLS = 36
SYMMETRY = "flanking_inhibition.symmetry*"


@pytest.fixture(autouse=True)
def one_thread():
    with serial_blas():
        yield


def test_each_group_of_claims_has_its_nulls_here():
    groups = {
        name
        for name, function in vars(claims).items()
        if getattr(function, "__module__", "") == claims.__name__ and not name.startswith("_")
    }
    assert groups == {"log_max", "fields", "explaining_away", "tuning", "model_tuning"}


def mixed(envelope):
    """Six recordings of noise with a slow `envelope`, from each of two sources."""
    random = np.random.default_rng(0)
    rows = [
        (source, take, 44100, random.normal(size=11000) * envelope(random).repeat(1000))
        for source in "ab"
        for take in range(6)
    ]
    sounds = pd.DataFrame(rows, columns=["source", "recording", "rate_hz", "samples"])
    return log_max(sounds, FRONT_END, frames=15, count=10, max_s=10, seed=0)


def test_white_noises_are_not_sparse(judged, all_fail):
    verdicts = judged(mixed(lambda random: np.ones(11)), "masking.log_max")
    all_fail(verdicts)
    assert verdicts.verdict["log_max"] == "reproduced"  # which is why it is not counted


def test_bursts_are_sparse(judged):
    verdicts = judged(mixed(lambda random: random.lognormal(0, 2, 11)), "masking.log_max")
    assert verdicts.verdict["log_max.sparsity"] == "reproduced"


@pytest.fixture
def of_units(monkeypatch, judged):
    def of_units(respond):
        """The verdicts on Fig 2, where `respond(y)` takes the place of each fit's posterior."""
        random = np.random.default_rng(0)
        snippets = pd.DataFrame({"snippet": list(random.normal(size=(1200, SIDE**2))), "half": 0})

        def restored(fit):
            fields = random.random((UNITS, SIDE**2))
            return SimpleNamespace(components_=fields, transform=respond, score=lambda y: 0.0)

        monkeypatch.setattr(strfs, "restored", restored)
        rows = [
            {"fit": fit, "model": model, "snippets": random.permutation(1200)[:600], "sigma": 1, "pi": 0.1}
            for fit in range(FITS)
            for model in MODELS
        ]
        learned = pd.DataFrame(rows)
        main = learned[learned.fit == 0].drop(columns="fit")
        tables = [
            strfs.estimate(fits, snippets, SIDE, 0.7, seed=0)["measures"]
            for fits in (main, learned[learned.fit > 0])
        ]
        return judged({"measures": pd.concat(tables)}, "masking.fields")

    return of_units


def with_trough(channel, frame):
    """Units with a peak at channel 1 and the middle frame, and a trough here."""
    weights = np.zeros((SIDE, SIDE))
    weights[1, SIDE // 2] = 1
    weights[channel, frame] = -0.8
    return lambda y: np.tile(y @ weights.reshape(-1, 1) > 0, UNITS).astype(float)


def test_coin_flips_have_no_shape_and_no_favourites(of_units, all_fail):
    random = np.random.default_rng(1)
    verdicts = of_units(lambda y: (random.random((len(y), UNITS)) < 0.2).astype(float))
    all_fail(verdicts, unless=[SYMMETRY])
    assert "reproduced" not in set(verdicts.verdict.filter(like="symmetry"))


def test_a_far_and_early_trough_is_neither_flanking_nor_symmetric(of_units, all_fail):
    verdicts = of_units(with_trough(channel=SIDE - 1, frame=2))
    all_fail(verdicts.filter(like="flanking_inhibition", axis=0))
    assert verdicts.verdict["inhibitory_subfields"] == "reproduced"


def test_a_trough_at_random_is_near_as_often_as_the_rival_says():
    images = np.zeros((2, 9, 9))
    images[0, 4, 4] = 1
    images[1, 0, 0] = 1
    np.testing.assert_allclose(strfs._flanks(images), [(7 / 9) ** 2, (4 / 9) ** 2])


def test_units_that_ignore_each_other_show_no_explaining_away(monkeypatch, judged, all_fail):
    def linear_units(fields, random):
        return random.normal(size=(300, fields.shape[1])), lambda y: y @ fields.T > 0

    monkeypatch.setattr(
        explaining_away, "exact_model", lambda fields, _, random: linear_units(fields, random)
    )
    monkeypatch.setattr(explaining_away, "truncated_model", linear_units)
    monkeypatch.setattr(explaining_away, "COUNTS", (6, 200))  # the two that the claim compares
    all_fail(judged(explaining_away.explain(dictionaries=30, seed=0), "masking.explaining_away"))


def gabors(random, rate_hz=24, scale_cpo=1, octaves=1, duration_s=0.03):
    """A number, or one for each of the cells."""
    x = np.log2(FRONT_END.analyser().centres_hz / 1000)[:, None]
    t = np.arange(-7, 8) / 100
    fields = []
    for rate, scale, width, duration, _ in np.broadcast(
        rate_hz, scale_cpo, octaves, duration_s, range(CELLS)
    ):
        offsets = x - random.normal(2.2, 0.01)
        envelope = np.exp(-((offsets / width) ** 2) - (t / duration) ** 2)
        fields.append((envelope * np.sin(2 * np.pi * (rate * t + scale * offsets))).ravel())
    return fields


@pytest.fixture(scope="module")
def of_strfs(judged):
    def of_strfs(mca, bsc, recorded=None, r=0.5, repeats=True):
        """The verdicts on Figs 4 and 5. Each source is a function from a generator to its STRFs."""
        random = np.random.default_rng(0)
        fits = pd.concat(
            pd.DataFrame({"fit": fit, "model": model, "rank": range(CELLS), "strf": source(random)})
            for fit in range(FITS)
            for model, source in {"mca": mca, "bsc": bsc}.items()
        )
        fits = fits.assign(control_strf=fits.strf, repeats=repeats)
        units = pd.DataFrame({"strf": recorded(random) if recorded else []}).assign(unit="a", r=r)
        settings = {
            "cochleagram": FRONT_END,
            "share": 0.5,
            "rate_bin_hz": 8,
            "scale_bin_cpo": 0.25,
            "seed": 0,
        }
        main = tuning(fits[fits.fit == 0], units, True, **settings)["measures"]
        result = {"measures": with_refits(main, fits[fits.fit > 0], units, **settings)}
        return pd.concat([judged(result, "masking.tuning"), judged(result, "masking.model_tuning")])

    return of_strfs


def noise(random):
    return list(random.normal(size=(CELLS, 480)))


def test_models_that_lack_each_effect_fail(of_strfs, all_fail):
    """MCA's STRFs are fast, fine and small. BSC's are the units', but its less used ones are slow."""
    narrow_or_broad = np.resize([0.15, 1], CELLS)

    def like_the_units(random, rate_hz=24):
        return gabors(random, rate_hz, octaves=1.5 * narrow_or_broad, duration_s=0.08 * narrow_or_broad)

    verdicts = of_strfs(
        mca=lambda random: gabors(random, rate_hz=-40, scale_cpo=2, octaves=0.2, duration_s=0.015),
        bsc=lambda random: like_the_units(random, np.where(np.arange(CELLS) < CELLS / 2, 24, 0)),
        recorded=like_the_units,
    )
    all_fail(verdicts)


def test_models_that_have_each_effect_pass(of_strfs):
    one_group = np.resize([0.5, 0.6], CELLS)
    verdicts = of_strfs(
        mca=lambda random: gabors(random, np.where(np.arange(CELLS) < CELLS / 2, 24, 0), 0.5, one_group),
        bsc=lambda random: gabors(random, 24, 0.5, one_group),
    )
    of_the_models = verdicts[(verdicts.kind == "published") & (verdicts.verdict != "needs data")]
    assert of_the_models.verdict.tolist() == ["reproduced"] * 8


def test_model_strfs_of_noise_give_no_verdict(of_strfs):
    """They would be too wide in time, and as wide as each other."""
    assert set(of_strfs(noise, noise, recorded=gabors, repeats=False).verdict) == {"inconclusive"}


def test_recorded_strfs_of_noise_are_not_compared(of_strfs):
    """They would have fewer slow rates than BSC's."""
    verdicts = of_strfs(gabors, gabors, recorded=noise, r=np.resize([-0.05, 0.05], CELLS))
    assert verdicts.note[verdicts.verdict == "needs data"].str.contains("held-out").sum() == 6


def test_only_two_groups_of_widths_leave_a_valley():
    random = np.random.default_rng(0)
    assert valley_share(random.gamma(4, 2, 240)) < claims.ONE_PEAK
    assert valley_share(random.normal(np.resize([5, 15], 240), 2)) > claims.ONE_PEAK
    assert np.isnan(valley_share(np.array([np.nan])))
