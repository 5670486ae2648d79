"""Section 2.4.3 and Fig 2.10: a trumpet neuron's receptive field beside a clarinet and beside a flute."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.errors import InputError
from sparse_hearing.models.pursuit import closest_codes
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import THESIS, Topic, claims_table
from sparse_hearing.studies.predictions.patches import POSITIONS_DEG, listener, played_at, respond

CONTEXTS = ("clarinet", "flute")
EXAMPLE_HZ = 880
AS_LARGE = 0.9


def packed_strf(features: np.ndarray, code: np.ndarray, neuron: int) -> np.ndarray:
    """Eq 2.11: the neuron's row of the pseudoinverse of the active features."""
    active = np.flatnonzero(code)
    return np.linalg.lstsq(features[active], (active == neuron).astype(float))[0]


def measured_slope(
    features: np.ndarray,
    stimulus: np.ndarray,
    neuron: int,
    direction: np.ndarray,
    noise: float,
    nonnegative: bool,
) -> float:
    """The encoder's central difference along a direction, with β held still."""
    step, beta = 1e-7, noise * np.linalg.norm(stimulus)
    up, down = (
        closest_codes(y, features, beta / np.linalg.norm(y), p=2, nonnegative=nonnegative)[0][neuron]
        for y in (stimulus + step * direction, stimulus - step * direction)
    )
    return (up - down) / (2 * step)


def _claims(fields: pd.DataFrame, slopes: pd.DataFrame, note: str) -> pd.DataFrame:
    claim = Topic(THESIS, "asari_2_10", "predictions/context", "fields", prefix="context_dependence.")
    moved = 12 * np.abs(np.log2(fields.clarinet_band_hz / fields.flute_band_hz))
    agreement = Estimate(slopes.measured @ slopes.strf / (slopes.strf @ slopes.strf))
    return claims_table(
        [
            claim("main_band", "Share of neurons whose main band moves by a semitone at most").effect(
                bootstrap(moved < 1.01),
                "the main band stays",
                above=0.5,
                note=note,
                cause=f"Weight goes where a feature differs from the other active ones: in {(moved > 11.9).mean():.0%} "
                f"it jumps an octave or more. Bands may be coarse: {(moved < 2.01).mean():.0%} stay within a tone.",
            ),
            claim(
                "differences", f"Share of neurons whose STRFs differ by {AS_LARGE} of their length or more"
            ).effect(
                bootstrap(fields.difference >= AS_LARGE),
                "can be as large as the STRF",
                above=0,
                note=f"The median difference is {fields.difference.median():.2f}.",
            ),
            claim(
                "finite_differences", "The encoder's measured slope over the STRF's (Eq 2.11)", "slopes"
            ).number(
                agreement,
                1,
                note=f"Largest gap {np.abs(slopes.measured - slopes.strf).max():.1g} in the active span.",
            ),
        ]
    )


def context(
    dictionary: pd.DataFrame,
    stimuli: pd.DataFrame,
    gains: pd.DataFrame,
    coding: dict[str, Any],
    neurons: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """Each neuron hears its own feature from the front, with an equally strong held-out patch from the left."""
    model, random = listener(dictionary, gains, POSITIONS_DEG, **coding), generator(seed, "context")
    trumpet = dictionary[dictionary.source == "trumpet"]
    atoms = np.abs(np.log(trumpet.peak_hz / EXAMPLE_HZ)).sort_values(kind="stable").index.to_numpy()
    atoms = np.r_[atoms[0], random.permutation(atoms[1:])][:neurons]
    cells = POSITIONS_DEG.index(0) * len(dictionary) + atoms
    heard = {
        name: model.features[cells]
        + played_at(model, random.choice(np.stack(stimuli.power[stimuli.source == name]), len(cells)), 0)
        for name in CONTEXTS
    }
    codes = {name: respond(model, heard[name]) for name in CONTEXTS}
    firing = [i for i, cell in enumerate(cells) if all(codes[name][i, cell] for name in CONTEXTS)]
    if not firing:
        raise InputError(
            "config: predictions.coding.noise: no trumpet neuron fires in both contexts; lower it"
        )

    centres_hz = gains.frequency_hz[0]
    fields = pd.DataFrame({"neuron": cells[firing], "feature": list(model.features[cells[firing]])})
    for name in CONTEXTS:
        strfs = np.array([packed_strf(model.features, codes[name][i], cells[i]) for i in firing])
        fields[name] = list(strfs)
        fields[f"{name}_band_hz"] = centres_hz[
            strfs.reshape(len(strfs), len(centres_hz), -1).sum(axis=2).argmax(axis=1)
        ]
    one, other = (np.stack(fields[name]) for name in CONTEXTS)
    fields["difference"] = np.linalg.norm(one - other, axis=1) / np.linalg.norm([one, other], axis=2).mean(
        axis=0
    )
    fields["active"] = np.mean([np.count_nonzero(codes[name][firing], axis=1) for name in CONTEXTS], axis=0)

    # Out of the active features' span, a step only changes the error that the noise level absorbs.
    rows, first = [], firing[0]
    for name in CONTEXTS * 3:
        span = model.features[codes[name][first] != 0]
        direction = random.normal(size=len(span)) @ span / np.sqrt(len(span)) + model.features[cells[first]]
        slope = measured_slope(model.features, heard[name][first], cells[first], direction, **coding)
        rows.append({"context": name, "measured": slope, "strf": fields[name][0] @ direction})
    slopes = pd.DataFrame(rows)
    note = f"{len(firing)} of {len(cells)} neurons fired in both contexts, among {fields.active.median():.0f} active."
    return {"fields": fields, "slopes": slopes, "claims": _claims(fields, slopes, note)}
