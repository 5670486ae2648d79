"""No published claim of Olshausen and Field comes out of systems that lack its effect."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sparse_hearing.analysis.gabor import fit_gabors
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.parallel import serial_blas
from sparse_hearing.studies.judge import judge
from sparse_hearing.studies.measures import measures
from sparse_hearing.studies.vision.activity import activity, randomised
from sparse_hearing.studies.vision.claims import claims
from sparse_hearing.studies.vision.ica import dropped_out, infomax_basis
from sparse_hearing.studies.vision.probes import Linear, suppression, tuning
from sparse_hearing.studies.vision.second_layer import copied
from sparse_hearing.studies.vision.settings import Settings
from sparse_hearing.studies.vision.shapes import criteria, dimensions, lattice_marks, shapes
from sparse_hearing.vectors import on_sphere

REPLICATES = 5
CONTROLS = ["gaussian", "gaussian_prior", "no_whitening", "no_low_pass"]
# Noise has no Gabors, so it leaves these undefined.
OF_GABORS = ["bandwidth_narrows", "lattice.diagonals"]


def fitted(functions):
    return fit_gabors(functions).assign(function=list(functions))


def network(kind, functions):
    net = kind(len(functions))
    net.components_ = functions
    net.scale_ = 1.0
    return net


def shapes_of(draw):
    """With a basis from `draw` in the place of each that the study learns."""
    variants = Settings().learning.variants()
    bases = [
        draw().assign(prior=prior, sparseness=sparseness, main=(prior, sparseness) == variants[0])
        for prior, sparseness in variants
    ]
    controls = [draw().assign(control=name) for name in CONTROLS]
    return shapes(pd.concat(bases, ignore_index=True), pd.concat(controls, ignore_index=True))


def without_structure(random):
    """Functions and patches of white noise, and orthogonal, linear units, which cannot compete."""
    patches = random.standard_normal((1000, 144))
    sparse = network(SparseNet, on_sphere(random.standard_normal((144, 144))))
    linear = network(Linear, np.linalg.qr(random.standard_normal((144, 20))).Q.T)
    groups = np.arange(len(patches)) % 5

    values = shapes_of(lambda: fitted(random.standard_normal((6, 144))))
    values |= dimensions(patches, random.standard_normal((144, 144))).values
    values |= tuning(linear).values | suppression(linear).values
    values |= activity(sparse, randomised(sparse, random), patches, groups).values
    # A first layer with no sparse cost would hand the second such a code.
    values["copied"] = copied(patches[:, :16], 0.1, random)

    infomax = infomax_basis(patches, random, updates=40, rotated=True)
    fits = fit_gabors(infomax[:12])
    values |= lattice_marks(fits, "infomax")
    values["gabor_like", "infomax"] = criteria(fits).gabor_like.mean()
    values["dropped"] = dropped_out(infomax_basis(patches[:, :16], random, updates=500))
    return values


def without_the_cost(random):
    """Sparse patches, coded by linear units."""
    patches = random.laplace(size=(1000, 16))
    linear = network(Linear, np.linalg.qr(random.standard_normal((16, 16))).Q)
    return activity(linear, randomised(linear, random), patches, np.arange(len(patches)) % 5).values


def self_similar(random):
    """Gabors of every frequency and orientation, whose shapes depend on neither."""
    y, x = np.indices((12, 12)).reshape(2, -1) - 5.5
    low = [0, 0.2, 0.35, 0.5]
    high = [np.pi, 0.35, 0.45, 0.6]
    angle, frequency, across, along = random.uniform(low, high, (20, 4)).T[..., None]
    z = (x + 1j * y) * np.exp(-1j * angle) * frequency
    fits = fitted(np.exp(-((z.real / across) ** 2 + (z.imag / along) ** 2) / 2) * np.sin(2 * np.pi * z.real))
    return shapes_of(lambda: fits)


def verdicts(system, wanted):
    """Of the published claims that are `wanted`, by their own measures and ranges, without rivals or words."""
    with serial_blas():
        table = pd.concat(measures(system(np.random.default_rng(seed)), seed) for seed in range(REPLICATES))
    published = [claim for claim in claims(Settings()) if claim.kind == "published" and wanted(claim.id)]
    return judge(table, [replace(claim, rivals=(), note="", cause="", departures=()) for claim in published])


def test_noise_passes_no_claim(all_fail):
    # A new claim is judged here, and raises an error until this system has its measure.
    all_fail(verdicts(without_structure, lambda id: id not in [*OF_GABORS, "sparser_code.feedforward"]))


def test_a_linear_code_is_no_sparser_than_its_feedforward_outputs(all_fail):
    all_fail(verdicts(without_the_cost, lambda id: id == "sparser_code.feedforward"))


def test_self_similar_gabors_neither_narrow_nor_stretch_along_diagonals(all_fail):
    all_fail(verdicts(self_similar, lambda id: id in OF_GABORS))
