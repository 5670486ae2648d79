import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from sparse_hearing.analysis.gabor import fit_gabors
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.signals.whitening import filtered, sample_patches, split
from sparse_hearing.studies.vision.activity import kurtosis
from sparse_hearing.studies.vision.bases import learn_main, learn_variants
from sparse_hearing.studies.vision.ica import dropped_out, ica, infomax_basis
from sparse_hearing.studies.vision.probes import Apart, Linear, suppression
from sparse_hearing.studies.vision.second_layer import copied
from sparse_hearing.studies.vision.settings import BasisLearningSettings, IcaSettings, PriorSweepSettings
from sparse_hearing.studies.vision.shapes import (
    centre_surround,
    checkerboards,
    criteria,
    diagonal_elongation,
    dimensions,
    fine_and_broad,
)


@pytest.mark.parametrize("cycles", [8, 200, 250])
def test_a_grating_is_scaled_by_equation_20(cycles):
    grating = np.tile(np.cos(2 * np.pi * cycles * np.arange(512) / 512 + 1), (31, 1))
    gain = cycles / 512 * np.exp(-((cycles / 200) ** 4))
    np.testing.assert_allclose(filtered(grating + 5), gain * grating, atol=1e-12)


def test_training_and_held_out_parts_share_no_pixel_and_skip_the_border():
    picture = np.arange(64 * 90).reshape(64, 90)
    assert sorted(np.concatenate(split(picture), axis=None)) == list(picture[4:-4, 4:-4].flat)


def test_patches_are_all_those_with_a_tenth_of_the_variance():
    random = np.random.default_rng(0)
    region = random.standard_normal((14, 40)) * np.linspace(0, 0.2, 40)
    patches, places = sample_patches([region], 3000, random)
    allowed = {(r, c) for r in range(3) for c in range(29) if region[r : r + 12, c : c + 12].var() >= 0.01}
    assert {(r, c) for _, r, c in places} == allowed and len(allowed) < 87
    np.testing.assert_array_equal(
        patches, np.float32([region[r : r + 12, c : c + 12].ravel() for _, r, c in places])
    )


def test_planted_gabors_are_recovered_and_noise_is_not_fitted():
    random = np.random.default_rng(0)
    low = [3, 3, 0.1, 0.18, 1.3, 1.5, 0]
    high = [8, 8, 3, 0.38, 2, 3, 6.3]
    x0, y0, angle, frequency, across, along, phase = random.uniform(low, high, (40, 7)).T[..., None]
    y, x = np.indices((12, 12)).reshape(2, -1)
    z = (x - x0 + 1j * (y - y0)) * np.exp(-1j * angle)
    envelope = np.exp(-((z.real / across) ** 2 + (z.imag / along) ** 2) / 2)
    fits = fit_gabors(7 * envelope * np.cos(2 * np.pi * frequency * z.real + phase))
    columns = ["x_px", "y_px", "orientation_deg", "cycles_per_px", "across_px", "along_px"]
    planted = np.hstack([x0, y0, np.degrees(angle), frequency, across, along])
    np.testing.assert_allclose(fits[columns], planted, rtol=0.01)
    octaves = 2**fits.bandwidth_octaves
    np.testing.assert_allclose((octaves + 1) / (octaves - 1), (across * frequency)[:, 0] / 0.1874, rtol=0.01)
    assert not criteria(fit_gabors(random.standard_normal((20, 144)))).any(axis=None)


def test_laplacian_kurtosis_is_three():
    values = np.random.default_rng(0).laplace(size=400_000)
    assert kurtosis(np.column_stack([values**2, values**4]), np.ones(len(values))) == pytest.approx(
        3, abs=0.2
    )


def test_dimensions_count_a_planted_subspace():
    random = np.random.default_rng(0)
    basis = np.linalg.qr(random.standard_normal((144, 30))).Q.T
    _, knees = dimensions(random.standard_normal((2000, 30)) @ basis, basis)
    assert list(knees.values()) == [30, 30]


def test_orthogonal_linear_units_do_not_suppress_each_other():
    net = SparseNet(144, sparseness=1e-9)
    net.components_ = np.linalg.qr(np.random.default_rng(0).standard_normal((144, 144))).Q
    net.scale_ = 1.0
    pairs = suppression(net).tables["pairs"]
    np.testing.assert_allclose(pairs.sparse_ratio, pairs.feedforward_ratio, atol=1e-6)


def test_infomax_climbs_the_likelihood_to_the_planted_basis():
    runs = ica(IcaSettings(mixtures=2, updates=10), seed=0)
    assert runs.error.max() < 1e-6 and runs.infomax_planted.min() > 0.99


def test_one_picture_of_the_smallest_size_is_enough():
    pictures = pd.DataFrame({"file": ["a"], "pixels": [np.random.default_rng(0).random((64, 64))]})
    sweep = PriorSweepSettings(cauchy=[0.1], laplace=[])
    settings = BasisLearningSettings(functions=10, updates=2, patches=200, sparseness=0.1, sweep=sweep)
    tables = learn_main(pictures, settings, held_out_patches=200, seed=0)
    tables |= learn_variants(pictures, tables["main_basis"], settings, ica_updates=2, seed=0)
    assert len(tables["bases"]) == 10 and tables["held_out"].group.nunique() > 1


def test_a_unit_apart_codes_as_a_network_of_that_unit_alone():
    random = np.random.default_rng(0)
    net = SparseNet(5)
    alone = SparseNet(1)
    signals = random.standard_normal((20, 9))
    net.components_ = random.standard_normal((5, 9)) / 3
    net.scale_ = 2.0
    alone.components_ = net.components_[:1]
    alone.scale_ = 2.0
    np.testing.assert_allclose(
        Apart.of(net).transform(signals)[:, :1], alone.transform(signals, converge=True), atol=1e-5
    )


def test_infomax_drops_the_dimensions_that_the_data_lack():
    random = np.random.default_rng(0)
    sources = random.laplace(size=(5000, 10))
    assert dropped_out(infomax_basis(sources, random, updates=2000)) == 0
    faint = sources * np.repeat([1, 1e-3], [7, 3])
    assert dropped_out(infomax_basis(faint, random, updates=2000)) == pytest.approx(0.3)


def test_a_round_function_is_not_oriented_though_a_gabor_fits_it():
    met = criteria(fit_gabors(centre_surround()[::13]))
    assert met.fit.all() and not met.oriented.any()


def test_a_short_odd_gabor_is_bandpass_and_a_blob_is_not():
    y, x = np.indices((12, 12)).reshape(2, -1) - 5.5
    blob = np.exp(-(x**2 + (y / 2) ** 2) / 2)
    assert list(criteria(fit_gabors(np.array([blob * np.sin(0.8 * x), blob]))).bandpass) == [True, False]


def gabor(degrees, frequency, across_px, along_px):
    y, x = np.indices((12, 12)).reshape(2, -1) - 5.5
    z = (x + 1j * y) * np.exp(-1j * np.radians(degrees))
    envelope = np.exp(-((z.real / across_px) ** 2 + (z.imag / along_px) ** 2) / 2)
    return envelope * np.sin(2 * np.pi * frequency * z.real)


def test_a_checkerboard_must_be_local_and_is_no_diagonal_gabor():
    y, x = np.indices((12, 12)).reshape(2, -1)
    board = (-1.0) ** (x + y)
    local = board * np.exp(-((x - 4) ** 2 + (y - 7) ** 2) / 8)
    others = np.array([board, gabor(45, 0.55, 2, 2), centre_surround()[66]])
    assert checkerboards(fit_gabors(local[None])) == 1
    assert checkerboards(fit_gabors(others)) == 0


def test_planted_diagonal_elongation_is_recovered():
    planted = [
        gabor(0, 0.25, 1.5, 2),
        gabor(45, 0.25, 1.5, 3),
        gabor(90, 0.25, 1.5, 2),
        gabor(135, 0.25, 1.5, 3),
    ]
    assert diagonal_elongation(fit_gabors(np.array(planted))) == pytest.approx(1.5, rel=0.02)


@pytest.mark.parametrize("frequency, across_px, share", [(0.3, 1, 1), (0.3, 3, 0), (0.12, 2.5, 0)])
def test_only_a_short_gabor_of_high_frequency_is_fine_and_broad(frequency, across_px, share):
    assert fine_and_broad(fit_gabors(gabor(20, frequency, across_px, 2)[None])) == share


def test_a_second_layer_copies_independent_units_and_not_mixed_ones():
    random = np.random.default_rng(0)
    code = random.laplace(size=(5000, 16)) * (random.random((5000, 16)) < 0.3)
    rotation = np.linalg.qr(random.standard_normal((16, 16))).Q
    assert copied(code, 0.1, random) > 0.9
    assert copied(code @ rotation, 0.1, random) < 0.25


def test_the_linear_code_has_no_slope_of_its_energy():
    random = np.random.default_rng(0)
    signals = random.standard_normal((50, 9))
    net = Linear(12, max_iter=5, random_state=0).fit(signals)
    code = net.transform(signals)
    pull = (signals - code @ net.components_) @ net.components_.T
    np.testing.assert_allclose(pull, net.weight * code, atol=1e-9)


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs Olshausen's basis")
def test_the_authors_own_basis_passes_every_criterion():
    basis = np.load(Path(os.environ["SPARSE_HEARING_TEST_DATA"], "olshausen/basis_144.npy")).astype(float)
    assert criteria(fit_gabors(basis)).mean().min() > 0.75
