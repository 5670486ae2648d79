"""Atoms learned through the code (after Pearlmutter and Olsson 2006), against whole frames as atoms.

    python benchmarks/learned_atoms.py PERFORMANCES [--known A.sofa ...] [--unknown B.sofa ...] [--tune]

PERFORMANCES has Bach10's parts as INSTRUMENT/chorale_04.flac to chorale_07.flac. Chorales 4 and 5 train, and 6 and 7
test; with --tune, 4 trains and 5 is scored. Learning hears the first bundled head and the known ones. The second
bundled head and the unknown ones are only tested on.
"""

import argparse
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from mixtures import BANDS, Mixture, frames_of, head, mixture, score, sound
from scipy import sparse

from sparse_hearing.io import bundled
from sparse_hearing.models.exemplars.atoms import drawn
from sparse_hearing.models.exemplars.coding import Atoms, RelativeCoding, encode
from sparse_hearing.parallel import serial_blas
from sparse_hearing.signals.fine_bands import EDGES_HZ

INSTRUMENTS = "violin", "clarinet", "saxophone", "bassoon"
FRAMES_A_STEP = 128
MIXTURES = 12  # for each head and task
WIDTHS = (np.diff(EDGES_HZ) / 100).astype(np.float32)


@dataclass(frozen=True)
class BandCoding(RelativeCoding):
    """The same code, with a learned weight on each band's error."""

    band_weights: np.ndarray | float = 1.0

    def weights(self, frames: np.ndarray, fitted: np.ndarray) -> np.ndarray:
        return super().weights(frames, fitted) * self.band_weights


def masked_error(heard: np.ndarray, sources: np.ndarray, fits: np.ndarray) -> tuple[float, np.ndarray]:
    """Σ log |mask × mixture - source|² over directions, and its gradient in `fits` (frames, directions, bands)."""
    spectra = sources.sum(axis=1, keepdims=True)
    power = heard[:, None] ** 2
    shared = BANDS.bands.pool((sources * spectra.conj()).real)
    total = np.sum(fits**2, axis=1, keepdims=True) + 1e-12
    masks = fits**2 / total
    errors = np.sum(WIDTHS * (masks**2 * power - 2 * masks * shared + BANDS.magnitudes(sources) ** 2), (0, 2))
    slopes = 2 * WIDTHS * (masks * power - shared) / errors[:, None]
    return np.log(errors).sum(), 2 * fits / total * (slopes - np.sum(slopes * masks, axis=1, keepdims=True))


def gradients(
    sources: np.ndarray, gains: np.ndarray, spectra: np.ndarray, coding: RelativeCoding
) -> tuple[float, np.ndarray]:
    """The masked error, and its gradient in the logarithms of the atoms and, as a last row, of the band weights.

    `sources` is (frames, directions, bins). The active set and the fit's share in the weights are held fixed, so the
    activities solve a linear system, through which the gradient passes by one more solve.
    """
    heard = BANDS.magnitudes(sources.sum(axis=1))
    code = encode(heard, Atoms(spectra), gains, coding)
    levels = heard.mean(axis=1, keepdims=True)
    frames = heard / levels
    fits = code.sources * gains[:, 0] / levels[:, None]
    error, fit_slopes = masked_error(heard, sources, fits)

    first_weights = coding.weights(frames, frames)
    scale = np.sum(first_weights * frames**2, axis=1, keepdims=True)
    first_weights /= scale
    weights = coding.weights(frames, fits.sum(axis=1)) / scale
    residuals = weights * (frames - fits.sum(axis=1))

    most = np.count_nonzero(code.activities, axis=1).max()
    directions, atoms, activities, rates = (values[:, :most] for values in code[:4])
    inverse_lengths = (rates / levels / np.where(activities > 0, activities, 1)).astype(np.float32)
    features = gains[directions, 0] * spectra[atoms] * inverse_lengths[..., None]
    slopes = fit_slopes[np.arange(len(frames))[:, None], directions]
    gram = (features * weights[:, None]) @ features.swapaxes(1, 2) + 2 * coding.l2 * np.eye(most)
    adjoint = np.linalg.solve(gram, np.einsum("tkn,tkn->tk", features, slopes)[..., None]).astype(np.float32)
    moved = (adjoint.swapaxes(1, 2) @ features)[:, 0]

    slopes -= (weights * moved)[:, None]
    slopes *= activities[..., None].astype(np.float32)
    slopes += adjoint * residuals[:, None]
    slopes *= features
    # A feature keeps its length of 1, and the weights keep their Σ v y².
    stretch = slopes.sum(axis=2, keepdims=True) * first_weights[:, None] * features**2
    by_band = residuals * moved - stretch.sum(axis=1) / 2
    by_band -= by_band.sum(axis=1, keepdims=True) * first_weights * frames**2
    places = np.arange(atoms.size)
    owners = sparse.csr_array(
        (np.ones(atoms.size, np.float32), (atoms.ravel(), places)), (len(spectra), atoms.size)
    )
    return error, np.vstack([owners @ (slopes - stretch).reshape(atoms.size, -1), by_band.sum(axis=0)])


def learn(
    sounds: list[np.ndarray],
    heads: list[Path],
    start: np.ndarray,
    steps: int,
    rate: float,
    random: np.random.Generator,
) -> tuple[np.ndarray, RelativeCoding]:
    """Adam, on mixtures of any three training frames, through each head in turn. Its rate falls to 0."""
    responses = [head(path) for path in heads]
    filters = [BANDS.stft.response(taps[:, 0]).astype(np.complex64) for taps in responses]
    gains = [BANDS.gains(taps) for taps in responses]
    dry = np.vstack([BANDS.stft(samples / samples.std()) for samples in sounds])
    logs = np.log(np.vstack([start + 1e-6, np.ones(BANDS.count)])).astype(np.float32)
    mean = np.zeros_like(logs)
    square = np.zeros_like(logs)
    for step in range(1, steps + 1):
        sources = dry[random.integers(len(dry), size=(FRAMES_A_STEP, 3))] * filters[step % len(heads)]
        coding = BandCoding(band_weights=np.exp(logs[-1]))
        _, slopes = gradients(sources, gains[step % len(heads)], np.exp(logs[:-1]), coding)
        mean += 0.1 * (slopes - mean)
        square += 0.01 * (slopes**2 - square)
        direction = mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-10)
        logs -= rate * (1 - step / steps) * direction
    return np.exp(logs[:-1]), BandCoding(band_weights=np.exp(logs[-1]))


def trials(
    chorales: list[list[np.ndarray]], heads: list[Path], random: np.random.Generator
) -> dict[str, list[Mixture]]:
    """For each head, mixtures of three instruments, and then as many of one instrument at three places in its part."""
    mixtures = {}
    for path in heads:
        responses = head(path)
        choices = [random.permutation(4)[:3] for _ in range(MIXTURES)]
        choices += [[number // 2 % 4] * 3 for number in range(MIXTURES)]
        mixtures[path.stem] = [
            mixture([chorales[number % len(chorales)][i] for i in choice], responses, random)
            for number, choice in enumerate(choices)
        ]
    return mixtures


def scores(mixtures: dict[str, list[Mixture]], spectra: np.ndarray, coding: RelativeCoding) -> np.ndarray:
    """(heads, tasks, mixtures), in dB."""
    atoms = Atoms(spectra)
    values = [score(m, encode(m.heard, atoms, m.gains, coding)) for rows in mixtures.values() for m in rows]
    return np.reshape(values, (len(mixtures), 2, MIXTURES))


def report(name: str, values: np.ndarray, reference: np.ndarray) -> None:
    by_head = "  ".join(f"{three:5.1f} {one:4.1f}" for three, one in values.mean(axis=2))
    lead = (values - reference).ravel()
    margin = 1.96 * lead.std(ddof=1) / np.sqrt(lead.size)
    print(
        f"{name:40} {by_head}  mean {values.mean():4.1f}  lead {lead.mean():+.2f} ±{margin:.2f}", flush=True
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("performances", type=Path)
    parser.add_argument("--known", type=Path, nargs="*", default=[])
    parser.add_argument("--unknown", type=Path, nargs="*", default=[])
    parser.add_argument("--tune", action="store_true")
    parser.add_argument("--counts", type=int, nargs="+", default=[256, 1024])
    parser.add_argument("--steps", type=int, default=700)
    parser.add_argument("--rates", type=float, nargs="+", default=[0.03])
    options = parser.parse_args()
    training, scored = (
        [[sound(options.performances / kind / f"chorale_0{n}.flac") for kind in INSTRUMENTS] for n in numbers]
        for numbers in ([[4], [5]] if options.tune else [[4, 5], [6, 7]])
    )
    sounds = [samples for parts in training for samples in parts]
    frames = frames_of(sounds)
    known = [bundled.HRTF, *options.known]
    heads = known if options.tune else [*known, bundled.OTHER_HRTF, *options.unknown]
    mixtures = trials(scored, heads, np.random.default_rng(0))
    print(
        f"dB for three instruments and for one thrice, on {', '.join(mixtures)}; the lead is over all frames"
    )

    reference = scores(mixtures, frames, RelativeCoding())
    report(f"all {len(frames)} frames", reference, reference)
    for count in options.counts:
        for size in (count, 10 * count):
            if size < len(frames):
                some = drawn(frames, size, np.random.default_rng(1))
                report(f"{size} frames", scores(mixtures, some, RelativeCoding()), reference)
        start = drawn(frames, count, np.random.default_rng(1))
        for rate in options.rates:
            began = time.process_time()
            spectra, coding = learn(sounds, known, start, options.steps, rate, np.random.default_rng(2))
            name = f"{count} learned, rate {rate:g}, {time.process_time() - began:.0f} CPU s"
            report(name, scores(mixtures, spectra, coding), reference)
            report(
                "  without the learned band weights", scores(mixtures, spectra, RelativeCoding()), reference
            )


if __name__ == "__main__":
    with serial_blas():
        main()
