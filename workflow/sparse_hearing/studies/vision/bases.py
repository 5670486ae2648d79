"""Whiten the pictures (Fig 6), and learn a basis for each prior and λ (Fig 7)."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.gabor import fit_gabors
from sparse_hearing.errors import InputError
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.seeds import generator
from sparse_hearing.signals.whitening import VARIANCE, filtered, response, sample_patches, split, whiten

# With fewer pictures than this, intervals resample blocks of the pictures instead.
ENOUGH_PICTURES = 5
BLOCK_PX = 32
LONGER = 4
AS_PRINTED: dict[str, Any] = {"gain_spread": None, "safeguards": False, "inference_tol": 0.01}
PRIORS = {"cauchy": "cauchy", "laplace": "smooth_laplace"}  # both by conjugate gradients, as in the paper


def network(basis: pd.DataFrame) -> SparseNet:
    """The network that learned these rows of the table of bases."""
    first = basis.iloc[0]
    stop = {"inference_tol": first.inference_tol, "program_stop": bool(first.program_stop)}
    net = SparseNet(len(basis), prior=PRIORS[first.prior], sparseness=float(first.sparseness), **stop)
    net.components_ = np.stack(basis.function)
    net.scale_ = float(first.sigma)
    return net


def preprocessing(picture: np.ndarray, white: np.ndarray) -> pd.DataFrame:
    """The arrays of Fig 6, flattened: a picture before and after, neighbouring pixels, and the filter."""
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
    """Part 0 is for training, and part 1 is held out."""
    try:
        return sample_patches(
            [split(each)[part] for each in pictures], count, generator(seed, "vision", part)
        )
    except InputError as error:
        raise InputError(f"vision.pictures: {error}") from None


def _gaussian(patches: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Patches with the same covariance and no sparse structure."""
    blocks = np.array_split(patches, len(patches) // 10_000 + 1)  # which bounds the memory
    variances, axes = np.linalg.eigh(sum(block.T.astype(float) @ block for block in blocks) / len(patches))
    mixing = np.sqrt(variances.clip(0))[:, None] * axes.T
    return np.vstack([np.float32(random.standard_normal(block.shape) @ mixing) for block in blocks])


def _basis(
    patches: np.ndarray, functions: int, updates: int, seed: int, prior: str, sparseness: float, **steps: Any
) -> pd.DataFrame:
    random = generator(seed, "vision", "basis")
    net = SparseNet(
        functions,
        updates,
        random,
        prior=PRIORS[prior],
        sparseness=sparseness,
        revive=False,
        **AS_PRINTED | {"program_stop": True} | steps,
    ).fit(patches)
    about = {
        "prior": prior,
        "sparseness": sparseness,
        "sigma": net.scale_,
        "inference_tol": net.inference_tol,
        "program_stop": net.program_stop,
    }
    rows = pd.DataFrame(about | {"unit": range(functions), "function": list(net.components_)})
    return rows.join(fit_gabors(net.components_))


def learn(
    pictures: pd.DataFrame,
    functions: int,
    updates: int,
    patches: int,
    held_out_patches: int,
    sparseness: float,
    sweep: dict[str, list[float]],
    seed: int,
    **steps: Any,
) -> dict[str, Any]:
    """Every basis starts from the same random functions. The first is `main`, and `controls` are changes to it.

    `steps` are SparseNet's that a reading may switch on; by default it learns by Eqs 17 and 18 alone.
    """
    whitened = [whiten(pixels) for pixels in pictures.pixels]
    training = _patches(whitened, 0, patches, seed)[0]
    (unseen, places) = _patches(whitened, 1, held_out_patches, seed)
    blocks = np.unique(places // [1, BLOCK_PX, BLOCK_PX], axis=0, return_inverse=True)[1]
    held_out = pd.DataFrame(
        {
            "file": pictures.file.to_numpy()[places[:, 0]],
            "group": places[:, 0] if len(set(places[:, 0])) >= ENOUGH_PICTURES else blocks,
            "patch": list(unseen),
        }
    )
    variants = [("cauchy", sparseness), *((prior, value) for prior in sweep for value in sweep[prior])]

    def basis(
        data: np.ndarray, prior: str = "cauchy", value: float = sparseness, **changes: Any
    ) -> pd.DataFrame:
        rows = _basis(data, functions, updates, seed, prior, value, **steps | changes)
        return rows.assign(main=(prior, value) == variants[0])

    def without(**parts: bool) -> np.ndarray:
        return _patches([whiten(pixels, **parts) for pixels in pictures.pixels], 0, patches, seed)[0]

    corners = without(low_pass=False)
    controls = {
        "gaussian": basis(_gaussian(training, generator(seed, "vision", "gaussian"))),
        "no_whitening": basis(without(whitening=False)),
        "no_low_pass": basis(corners),
        "printed_start": basis(training, scaled_start=False),
    }
    return {
        "preprocessing": preprocessing(pictures.pixels.iloc[-1], whitened[-1]),
        "held_out": held_out.assign(no_low_pass=list(np.resize(corners, unseen.shape))),
        "bases": pd.concat([basis(training, *each) for each in dict.fromkeys(variants)], ignore_index=True),
        "controls": pd.concat(
            [rows.assign(control=name) for name, rows in controls.items()], ignore_index=True
        ),
    }


def learn_others(
    pictures: pd.DataFrame,
    functions: int,
    updates: int,
    patches: int,
    sparseness: float,
    sweep: dict[str, list[float]],
    seed: int,
    **steps: Any,
) -> dict[str, pd.DataFrame]:
    """One basis for each experiment on a cause or an omission. `longer` ones get several times the updates."""

    @cache
    def training(whitening: bool) -> np.ndarray:
        return _patches(
            [whiten(pixels, whitening=whitening) for pixels in pictures.pixels], 0, patches, seed
        )[0]

    def basis(times: int, value: float = sparseness, whitening: bool = True, **changes: Any) -> pd.DataFrame:
        return _basis(
            training(whitening), functions, times * updates, seed, "cauchy", value, **steps | changes
        )

    others = {
        "printed_stop": basis(1, program_stop=False),
        "unit_variance": basis(1, sparseness * VARIANCE**0.5),
        "longer_no_whitening": basis(LONGER, whitening=False),
    }
    if weakest := min((value for value in sweep["cauchy"] if value < sparseness), default=None):
        others[f"longer_cauchy_{weakest:g}"] = basis(LONGER, weakest)
    return {
        "longer": basis(LONGER).assign(main=True),
        "others": pd.concat([rows.assign(control=name) for name, rows in others.items()]),
    }
