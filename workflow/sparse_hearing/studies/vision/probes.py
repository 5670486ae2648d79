"""Probe the units as a physiologist would: with spots and gratings (Fig 10), and with edges (Fig 11).

Every stimulus has the energy of an average training patch, and inference stops as it does in learning.
"""

from functools import cache
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import cho_factor, cho_solve

from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.parallel import chunks
from sparse_hearing.signals.whitening import PATCH_PX, filtered
from sparse_hearing.studies.measures import Values
from sparse_hearing.studies.vision.shapes import BasisMeasures
from sparse_hearing.vectors import on_sphere

SILENCED = 0.5  # of a neighbour's relative output
FREQUENCIES = np.fft.fftshift(np.fft.fftfreq(25))


def responses(net: SparseNet, stimuli: np.ndarray, converge: bool = False) -> dict[str, np.ndarray]:
    """Feedforward (Eq 22) and sparsified outputs (units, stimuli), on one scale: a lone linear unit's."""
    basis = net.components_
    stimuli = stimuli * PATCH_PX * net.scale_
    lengths = np.linalg.norm(basis, axis=1, keepdims=True)
    sparse = net.transform(stimuli, converge=converge)
    return {"feedforward": basis @ stimuli.T / lengths, "sparse": sparse.T * lengths}


@cache
def gratings() -> np.ndarray:
    """Cosines, then sines, at every (f_y, f_x), with a mean energy of 1."""
    waves = np.stack(np.meshgrid(FREQUENCIES, FREQUENCIES, indexing="ij")).reshape(2, -1).T
    phase = 2 * np.pi * waves @ (np.indices((PATCH_PX, PATCH_PX)).reshape(2, -1) - (PATCH_PX - 1) / 2)
    return np.vstack([np.cos(phase), np.sin(phase)]) * np.sqrt(2) / PATCH_PX


@cache
def edges() -> np.ndarray:
    """Whitened steps of unit energy, at every 10° and at each pixel of offset."""
    y, x = np.indices((64, 64)) - 31.5
    centre = slice(32 - PATCH_PX // 2, 32 + PATCH_PX // 2)
    steps = [
        np.clip(x * np.cos(angle) + y * np.sin(angle) - offset, -0.5, 0.5)
        for angle in np.radians(range(0, 180, 10))
        for offset in range(-4, 5)
    ]
    return on_sphere(np.array([filtered(step)[centre, centre].ravel() for step in steps]))


def extent(maps: np.ndarray) -> np.ndarray:
    """The number of stimuli over which each row's energy is spread: (Σr²)² / Σr⁴."""
    return (maps**2).sum(axis=1) ** 2 / np.maximum((maps**4).sum(axis=1), 1e-300)


class RivalNet(SparseNet):
    """A network's units under another way to infer."""

    @classmethod
    def of(cls, net: SparseNet, times_lambda: float = 1) -> Self:
        rival = cls(net.n_components, sparseness=times_lambda * net.sparseness)
        rival.components_ = net.components_
        rival.scale_ = net.scale_
        return rival


class Linear(RivalNet):
    """Under the cost a², which stands for a Gaussian prior, units interact and are not sparse."""

    def _infer(self, x: np.ndarray, basis: np.ndarray, converge: bool = False) -> np.ndarray:
        """The least E has a closed form."""
        curvature = basis @ basis.T + self.weight * np.eye(len(basis), dtype=basis.dtype)
        return cho_solve(cho_factor(curvature, check_finite=False), basis @ x.T, check_finite=False).T


class Apart(RivalNet):
    """The same units under the same cost, each coding the stimulus alone, so that none competes."""

    def transform(self, X: ArrayLike, *, converge: bool = False) -> np.ndarray:
        squares = (self.components_**2).sum(axis=1)
        drive = np.asarray(X) @ self.components_.T / self.scale_
        a = drive / squares
        for rows in chunks(len(a), 256):  # which stay in the cache
            for _ in range(30):  # to the fixed point of Eq 15
                a[rows] = drive[rows] / (squares + self.weight / (1 + a[rows] ** 2))
        return a * self.scale_


def _amplitudes(pairs: np.ndarray) -> np.ndarray:
    """Of rows that hold even parts, and then as many odd parts."""
    even, odd = np.hsplit(pairs, 2)
    return np.hypot(even, odd)


def _median(ratios: ArrayLike) -> float:
    """Rounded, since a ratio that misses 1 by rounding error is no effect."""
    return round(pd.Series(ratios).median(), 6)


def tuning(net: SparseNet) -> BasisMeasures:
    """Fig 10: each unit's field as spots and as gratings map it, feedforward and sparsified."""
    spot_maps = responses(net, np.eye(PATCH_PX**2))
    grating_maps = {code: _amplitudes(outputs) for code, outputs in responses(net, gratings()).items()}
    fields = pd.DataFrame({"unit": range(len(net.components_))})
    for probe, maps in {"spots": spot_maps, "gratings": grating_maps}.items():
        for code, outputs in maps.items():
            fields[f"{probe}_{code}"] = list(outputs)
            fields[f"{probe}_{code}_extent"] = extent(outputs)
        fields[f"{probe}_ratio"] = extent(maps["sparse"]) / extent(maps["feedforward"])

    # A linear unit's map of gratings would be the spectrum of its map of spots.
    spectra_of_spots = _amplitudes(spot_maps["sparse"] @ gratings().T)
    profile_extents = {}
    for code, spectra in (grating_maps | {"spots": spectra_of_spots}).items():
        profiles = _profiles(spectra)
        fields[f"profile_{code}"] = list(profiles)
        profile_extents[code] = extent(_amplitudes(profiles))
    fields["ringing_ratio"] = profile_extents["sparse"] / profile_extents["spots"]
    medians: Values = {name: _median(fields[f"{name}_ratio"]) for name in ("spots", "gratings", "ringing")}
    return BasisMeasures({"fields": fields}, medians)


def _profiles(spectra: np.ndarray) -> np.ndarray:
    """For each row, the even and odd profiles across the stripes, from −8 to 8 pixels, that zero phase implies."""
    fy, fx = np.stack(np.meshgrid(FREQUENCIES, FREQUENCIES, indexing="ij")).reshape(2, -1)
    angles = np.arctan2(fy, fx)[spectra.argmax(axis=1), None]
    step = np.exp(2j * np.pi * 0.2 * np.abs(fx * np.cos(angles) + fy * np.sin(angles)))
    terms = spectra.astype(complex)
    waves = np.empty((len(spectra), 41), complex)
    for place in range(41):  # from 0 to 8 pixels
        waves[:, place] = terms.sum(axis=1)
        terms *= step
    waves = np.hstack([waves[:, :0:-1].conj(), waves])
    return np.hstack([waves.real, waves.imag]) / np.maximum(spectra.sum(axis=1, keepdims=True), 1e-300)


def suppression(net: SparseNet, converge: bool = False) -> BasisMeasures:
    """For each edge, the best-matched unit and the runner-up among the five that overlap that unit most."""
    stimuli = edges()
    directions = on_sphere(net.components_)
    outputs = {code: np.abs(output.T) for code, output in responses(net, stimuli, converge).items()}
    edge = np.arange(len(stimuli))
    winner = outputs["feedforward"].argmax(axis=1)
    overlap = np.abs(directions @ directions.T) - 2 * np.eye(len(directions))  # no unit is its own neighbour
    nearest = np.argsort(-overlap[winner], axis=1)[:, :5]
    nearest_outputs = np.take_along_axis(outputs["feedforward"], nearest, axis=1)
    neighbour = nearest[edge, nearest_outputs.argmax(axis=1)]
    pairs = pd.DataFrame({"edge": list(stimuli), "winner": winner, "neighbour": neighbour})
    for code, output in outputs.items():
        pairs[f"{code}_winner"] = output[edge, winner]
        pairs[f"{code}_neighbour"] = output[edge, neighbour]
        pairs[f"{code}_ratio"] = output[edge, neighbour] / np.maximum(output[edge, winner], 1e-12)
    kept = (pairs.sparse_ratio / pairs.feedforward_ratio).to_numpy()
    pairs["example"] = edge == np.argsort(kept)[len(kept) // 2]
    return BasisMeasures({"pairs": pairs}, {"kept": _median(kept), "silenced": np.mean(kept < SILENCED)})
