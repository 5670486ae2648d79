"""What the thesis's code and the signed filters learn from sounds alone. No spike has a say."""

import numpy as np
import pandas as pd

from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.errors import InputError
from sparse_hearing.models.nmf import nmf
from sparse_hearing.models.sparsenet import SparseNet
from sparse_hearing.seeds import generator, reseeded
from sparse_hearing.studies.masking.snippets import audible_windows, levelled, pause_level
from sparse_hearing.studies.predictions.encoding.readout import front_end
from sparse_hearing.studies.predictions.settings import HearingSettings, L1RefitSettings

# Each kind gives this many patches for each that is used, which spreads them over more sound.
SPREAD = 2
SPARSENESS = 1.0  # of the signed atoms: the best of 0.1, 0.5 and 1 on every second ferret unit
SMALLEST_VARIANCE = 1e-8  # of the largest; a smaller one is an empty channel


def cut_patches(
    sounds: pd.DataFrame,
    hearing: HearingSettings,
    cochleagram: CochleagramSettings,
    frames: int,
    count: int,
    seed: int,
) -> pd.DataFrame:
    """Up to `count` audible patches (channels × frames) of the cochleagram, shared equally by the kinds."""
    analyser = front_end(hearing, cochleagram)
    of_a_kind = max(count // sounds.source.nunique(), 2)
    seconds = (SPREAD * of_a_kind + frames) * analyser.hop / analyser.rate_hz
    rows = []
    for kind, recordings in levelled(sounds, seconds).groupby("source", sort=False):
        windows = []
        for samples in recordings.samples:
            windows += audible_windows(analyser(samples), frames, pause_level(analyser))
        if len(windows) < 2:
            raise InputError(
                f"{recordings.path.iloc[0]}: is too short or too quiet for patches of {frames} frames; "
                "give more sound, or lower predictions.l1.frames"
            )
        for index in generator(seed, "patches", kind).permutation(len(windows))[:of_a_kind]:
            rows.append((kind, np.float32(windows[index].ravel())))
    return pd.DataFrame(rows, columns=["kind", "patch"])


def _nmf_atoms(patches: pd.DataFrame, count: int, iterations: int, seed: int) -> pd.DataFrame:
    """As in section 2.2.4, each kind has atoms of its own."""
    of_a_kind = max(round(count / patches.kind.nunique()), 1)
    rows = []
    for kind, chosen in patches.groupby("kind", sort=False):
        rank = min(of_a_kind, len(chosen))
        factors = nmf(
            np.stack(list(chosen.patch)), rank, iterations=iterations, restarts=1, seed=reseeded(seed, kind)
        )
        rows += [(kind, atom) for atom in factors.atoms]
    return pd.DataFrame(rows, columns=["kind", "atom"])


def half_whitening(patches: np.ndarray) -> np.ndarray:
    """The symmetric matrix that scales each principal axis by its variance to the power -¼."""
    variances, axes = np.linalg.eigh(np.cov(patches.T))
    variances = variances.clip(SMALLEST_VARIANCE * variances[-1])
    return axes * variances**-0.25 @ axes.T


def _signed_filters(patches: pd.DataFrame, count: int, updates: int, seed: int) -> pd.DataFrame:
    """Atoms of either sign, learned with an L1 cost on centred, half-whitened patches; and as many random ones."""
    signals = np.stack(list(patches.patch)).astype(float)
    signals -= signals.mean(axis=0)
    whitening = half_whitening(signals)
    network = SparseNet(
        count, updates, reseeded(seed, "signed"), prior="laplace", sparseness=SPARSENESS, gain_rate=0
    )
    learned = network.fit(signals @ whitening).components_
    random = generator(seed, "signed", "random").normal(size=learned.shape)
    return pd.DataFrame({"learned": list(learned @ whitening), "random": list(random @ whitening)})


def learn(patches: pd.DataFrame, atoms: int, iterations: int, seed: int) -> dict[str, pd.DataFrame]:
    """The atoms that test recorded neurons, and other ones for simulated neurons, which no test may know."""
    return {
        "atoms": _nmf_atoms(patches, atoms, iterations, reseeded(seed, "atoms", 0)),
        "simulated": _nmf_atoms(patches, atoms, iterations, reseeded(seed, "simulated atoms")),
    }


def learn_the_rest(
    patches: pd.DataFrame, atoms: int, iterations: int, updates: int, refits: L1RefitSettings, seed: int
) -> dict[str, pd.DataFrame]:
    """What only real recordings need. `fit` 0 has the full size, and the others are smaller replicates."""
    filters = [_signed_filters(patches, atoms, updates, reseeded(seed, "filters", 0)).assign(fit=0)]
    smaller = []
    for fit in range(1, refits.count + 1):
        smaller.append(
            _nmf_atoms(patches, refits.atoms, iterations, reseeded(seed, "atoms", fit)).assign(fit=fit)
        )
        signed = _signed_filters(patches, refits.atoms, updates, reseeded(seed, "filters", fit))
        filters.append(signed.assign(fit=fit))
    return {"filters": pd.concat(filters), "refits": pd.concat(smaller)}
