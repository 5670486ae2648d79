"""Whiten the pictures (Fig 6), and learn a basis for each prior and λ (Fig 7)."""

import numpy as np
import pandas as pd

from sparse_hearing.analysis.gabor import fit_gabors
from sparse_hearing.errors import InputError
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.seeds import generator
from sparse_hearing.signals.whitening import VARIANCE, filtered, response, sample_patches, split, whiten
from sparse_hearing.studies.vision.ica import infomax_basis
from sparse_hearing.studies.vision.probes import Linear
from sparse_hearing.studies.vision.settings import BasisLearningSettings

# With fewer pictures than this, intervals resample blocks of the pictures instead.
ENOUGH_PICTURES = 5
BLOCK_PX = 32
TRAINING = 0  # the two parts of a picture
HELD_OUT = 1
PRIORS = {"cauchy": "cauchy", "laplace": "smooth_laplace"}  # both by conjugate gradients, as in the paper


def network(basis: pd.DataFrame) -> SparseNet:
    """The network that learned these rows of the table of bases."""
    first = basis.iloc[0]
    net = SparseNet(
        n_components=len(basis),
        prior=PRIORS[first.prior],
        sparseness=float(first.sparseness),
        inference_tol=first.inference_tol,
        program_stop=bool(first.program_stop),
    )
    net.components_ = np.stack(basis.function)
    net.scale_ = float(first.sigma)
    return net


def preprocessing(pictures: pd.DataFrame) -> pd.DataFrame:
    """The arrays of Fig 6, flattened: a picture before and after, neighbouring pixels, and the filter."""
    picture = pictures.pixels.iloc[-1]
    white = whiten(picture)
    side = min(picture.shape)
    frequency = np.fft.fftshift(np.fft.fftfreq(128))
    impulse = np.zeros((128, 128))
    impulse[64, 64] = 1
    arrays = {
        "picture": picture[:side, :side],
        "whitened": white[:side, :side],
        "frequency": frequency,
        "response": response(np.hypot(frequency[:, None], frequency)),
        "kernel": filtered(impulse)[64, 56:73],
    }
    return pd.DataFrame({"name": list(arrays), "values": [array.ravel() for array in arrays.values()]})


def _patches(pictures: list[np.ndarray], part: int, count: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Patches from that part of each picture, and their places: (picture, row, column)."""
    try:
        regions = [split(picture)[part] for picture in pictures]
        return sample_patches(regions, count, generator(seed, "vision", part))
    except InputError as error:
        raise InputError(f"vision.pictures: {error}") from None


def gaussian_patches(patches: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Patches with the same covariance and no sparse structure."""
    blocks = np.array_split(patches, len(patches) // 10_000 + 1)  # which bounds the memory
    variances, axes = np.linalg.eigh(sum(block.T.astype(float) @ block for block in blocks) / len(patches))
    mixing = np.sqrt(variances.clip(0))[:, None] * axes.T
    return np.vstack([np.float32(random.standard_normal(block.shape) @ mixing) for block in blocks])


def _training_patches(
    pictures: pd.DataFrame, count: int, seed: int, whitening: bool = True, low_pass: bool = True
) -> np.ndarray:
    """From pictures under both factors of the filter of Eq 20, or under one."""
    whitened = [whiten(pixels, whitening=whitening, low_pass=low_pass) for pixels in pictures.pixels]
    patches, _ = _patches(whitened, TRAINING, count, seed)
    return patches


def _held_out(pictures: pd.DataFrame, count: int, seed: int) -> pd.DataFrame:
    """Each patch with its `group`, which intervals resample: its picture, or else its block of the picture."""
    patches, places = _patches([whiten(pixels) for pixels in pictures.pixels], HELD_OUT, count, seed)
    picture = places[:, 0]
    if len(set(picture)) >= ENOUGH_PICTURES:
        group = picture
    else:
        _, group = np.unique(places // [1, BLOCK_PX, BLOCK_PX], axis=0, return_inverse=True)
    return pd.DataFrame(
        {
            "file": pictures.file.to_numpy()[picture],
            "group": group,
            "patch": list(patches),
            "no_low_pass": list(_training_patches(pictures, count, seed, low_pass=False)),
        }
    )


def _basis(
    patches: np.ndarray,
    settings: BasisLearningSettings,
    seed: int,
    prior: str = "cauchy",
    scaled_start: bool = True,
) -> pd.DataFrame:
    """A row for each function φ, with its Gabor fit. Every basis of one seed starts from the same functions."""
    learner = Linear if prior == "gaussian" else SparseNet
    net = learner(
        n_components=settings.functions,
        max_iter=settings.updates,
        random_state=generator(seed, "vision", "basis"),
        prior=PRIORS.get(prior, "cauchy"),  # Linear has its own
        sparseness=settings.sparseness,
        inference_tol=settings.inference_tol,
        gain_rate=0 if prior == "gaussian" else SparseNet.gain_rate,  # under that prior, Eq 18 erases most
        gain_spread=settings.gain_spread,
        revive=False,
        safeguards=settings.safeguards,
        scaled_start=scaled_start,
        program_stop=settings.program_stop,
    ).fit(patches)
    functions = pd.DataFrame(
        {
            "prior": prior,
            "sparseness": settings.sparseness,
            "sigma": net.scale_,
            "inference_tol": settings.inference_tol,
            "program_stop": settings.program_stop,
            "unit": range(settings.functions),
            "function": list(net.components_),
        }
    )
    return functions.join(fit_gabors(net.components_))


def learn_main(
    pictures: pd.DataFrame, settings: BasisLearningSettings, held_out_patches: int, seed: int
) -> dict[str, pd.DataFrame]:
    """The basis of Figs 7 to 11, and the patches to measure it on."""
    training = _training_patches(pictures, settings.patches, seed)
    return {
        "held_out": _held_out(pictures, held_out_patches, seed),
        "main_basis": _basis(training, settings, seed).assign(main=True),
    }


def learn_variants(
    pictures: pd.DataFrame,
    main_basis: pd.DataFrame,
    settings: BasisLearningSettings,
    ica_updates: int,
    seed: int,
    printed_start: bool = True,
) -> dict[str, pd.DataFrame]:
    """A basis for each prior and λ/σ. The first is `main`, and each of the `controls` changes one thing in it.

    `infomax` is Bell and Sejnowski's basis. Their pictures had no low-pass filter.
    """
    training = _training_patches(pictures, settings.patches, seed)
    bases = [main_basis]
    for prior, sparseness in settings.variants()[1:]:
        basis = _basis(training, settings.model_copy(update={"sparseness": sparseness}), seed, prior)
        bases.append(basis.assign(main=False))

    no_low_pass = _training_patches(pictures, settings.patches, seed, low_pass=False)
    controls = {
        "gaussian": _basis(gaussian_patches(training, generator(seed, "vision", "gaussian")), settings, seed),
        "gaussian_prior": _basis(training, settings, seed, prior="gaussian"),
        "no_whitening": _basis(
            _training_patches(pictures, settings.patches, seed, whitening=False), settings, seed
        ),
        "no_low_pass": _basis(no_low_pass, settings, seed),
    }
    if printed_start:
        controls["printed_start"] = _basis(training, settings, seed, scaled_start=False)
    infomax = infomax_basis(no_low_pass, generator(seed, "vision", "infomax"), ica_updates, rotated=True)
    return {
        "infomax": fit_gabors(infomax).assign(function=list(infomax)),
        "bases": pd.concat(bases, ignore_index=True),
        "controls": pd.concat(
            [basis.assign(main=True, control=name) for name, basis in controls.items()], ignore_index=True
        ),
    }


def weakest_sparseness(settings: BasisLearningSettings) -> float | None:
    """The least λ/σ under the Cauchy prior, unless that is the main basis's."""
    return min((value for value in settings.sweep.cauchy if value < settings.sparseness), default=None)


def learn_others(
    pictures: pd.DataFrame, settings: BasisLearningSettings, seed: int
) -> dict[str, pd.DataFrame]:
    """One basis for each experiment on a cause or an omission. `longer` ones get several times the updates."""
    training = _training_patches(pictures, settings.patches, seed)
    longer = settings.model_copy(update={"updates": settings.longer * settings.updates})
    printed_stop = settings.model_copy(update={"program_stop": False})
    unit_variance = settings.model_copy(update={"sparseness": settings.sparseness * VARIANCE**0.5})
    others = {
        "printed_stop": _basis(training, printed_stop, seed),
        "unit_variance": _basis(training, unit_variance, seed),
    }
    if settings.longer_preprocessing:
        no_whitening = _training_patches(pictures, settings.patches, seed, whitening=False)
        no_low_pass = _training_patches(pictures, settings.patches, seed, low_pass=False)
        others["longer_no_whitening"] = _basis(no_whitening, longer, seed)
        others["longer_no_low_pass"] = _basis(no_low_pass, longer, seed)
    weakest = weakest_sparseness(settings)
    if weakest is not None:
        longer_weakest = longer.model_copy(update={"sparseness": weakest})
        others[f"longer_cauchy_{weakest:g}"] = _basis(training, longer_weakest, seed)
    return {
        "longer": _basis(training, longer, seed).assign(main=True),
        "others": pd.concat([basis.assign(control=name) for name, basis in others.items()]),
    }
