"""Whiten the pictures (Fig 6), and learn a basis for each prior and λ (Fig 7)."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.gabor import fit_gabors
from sparse_hearing.errors import InputError
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.seeds import generator
from sparse_hearing.signals.whitening import filtered, response, sample_patches, split, whiten

# With fewer pictures than this, intervals resample blocks of the pictures instead.
ENOUGH_PICTURES, BLOCK_PX = 5, 32
LONGER = 4


def network(basis: pd.DataFrame) -> SparseNet:
    """The network that learned these rows of the table of bases."""
    first = basis.iloc[0]
    net = SparseNet(len(basis), prior=first.prior, sparseness=float(first.sparseness), revive=False)
    net.components_, net.scale_ = np.stack(basis.function), float(first.sigma)
    return net


def preprocessing(picture: np.ndarray, white: np.ndarray) -> pd.DataFrame:
    """The arrays of Fig 6, flattened: a picture before and after, neighbouring pixels, and the filter."""
    side = min(picture.shape)
    frequency, impulse = np.fft.fftshift(np.fft.fftfreq(128)), np.zeros((128, 128))
    impulse[64, 64] = 1
    arrays = {
        "picture": picture[:side, :side],
        "whitened": white[:side, :side],
        "frequency": frequency,
        "response": response(np.hypot(frequency[:, None], frequency)),
        "kernel": filtered(impulse)[64, 56:73],
    }
    return pd.DataFrame({"name": list(arrays), "values": [array.ravel() for array in arrays.values()]})


def learn(
    pictures: pd.DataFrame,
    functions: int,
    updates: int,
    patches: int,
    held_out_patches: int,
    sparseness: float,
    sweep: dict[str, list[float]],
    seed: int,
) -> dict[str, Any]:
    """Every basis starts from the same random functions and sees the same patches. The first is `main`.

    The weakest Cauchy prior learns slowest, so it is also trained for longer, as a control.
    """
    whitened = [whiten(pixels) for pixels in pictures.pixels]
    training_parts, held_out_parts = zip(*map(split, whitened))
    try:
        training, _ = sample_patches(training_parts, patches, generator(seed, "vision", "training"))
        unseen, places = sample_patches(held_out_parts, held_out_patches, generator(seed, "vision", "test"))
    except InputError as error:
        raise InputError(f"vision.pictures: {error}") from None
    blocks = np.unique(places // [1, BLOCK_PX, BLOCK_PX], axis=0, return_inverse=True)[1]
    held_out = pd.DataFrame(
        {
            "file": pictures.file.to_numpy()[places[:, 0]],
            "group": places[:, 0] if len(set(places[:, 0])) >= ENOUGH_PICTURES else blocks,
            "patch": list(unseen.astype(np.float32)),
        }
    )
    variants = [("cauchy", sparseness), *((prior, value) for prior in sweep for value in sweep[prior])]

    def basis(prior: str, value: float, updates: int) -> pd.DataFrame:
        random = generator(seed, "vision", "basis")
        net = SparseNet(functions, updates, random, prior=prior, sparseness=value, revive=False).fit(training)
        about = {
            "prior": prior,
            "sparseness": value,
            "main": (prior, value) == variants[0],
            "sigma": net.scale_,
        }
        rows = pd.DataFrame(about | {"unit": range(functions), "function": list(net.components_)})
        return rows.join(fit_gabors(net.components_))

    return {
        "preprocessing": preprocessing(pictures.pixels.iloc[-1], whitened[-1]),
        "held_out": held_out,
        "bases": pd.concat([basis(*each, updates) for each in dict.fromkeys(variants)], ignore_index=True),
        "longer": basis(*min(variants), LONGER * updates),
    }
