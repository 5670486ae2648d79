"""Section 2.4.3 and Fig 2.10: a trumpet neuron's receptive field beside a clarinet and beside a flute."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.errors import InputError, warn
from sparse_hearing.models.pursuit import closest_codes, dense_codes
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import Values, measures
from sparse_hearing.studies.predictions.cast import AS_IN_THE_THESIS, Cast
from sparse_hearing.studies.predictions.patches import (
    FRONT,
    LEFT,
    POSITIONS_DEG,
    listener,
    played_at,
    respond,
)
from sparse_hearing.studies.predictions.settings import ContextSettings, PatchCodingSettings
from sparse_hearing.vectors import on_sphere

CONTEXTS = ("clarinet", "flute")  # the tables name these parts, whichever kinds play them
EXAMPLE_HZ = 880
EXAMPLE_TRIALS = 20
AS_LARGE = 0.9
# Rates that may be negative, with little noise, make larger active sets, nearer the thesis's. They are slow.
CROWDED = {"nonnegative": False, "noise": 0.01}
CROWDED_NEURONS = 20


class NoNeuronFires(InputError):
    """Then there is no receptive field to compare."""


def measured_slope(
    features: np.ndarray,
    stimulus: np.ndarray,
    neuron: int,
    direction: np.ndarray,
    noise: float,
    nonnegative: bool,
) -> float:
    """The encoder's central difference along a direction, with β held still."""
    step = 1e-7
    beta = noise * np.linalg.norm(stimulus)
    up, down = (
        closest_codes(y, features, beta / np.linalg.norm(y), p=2, nonnegative=nonnegative)[0][neuron]
        for y in (stimulus + step * direction, stimulus - step * direction)
    )
    return (up - down) / (2 * step)


def _semitones(one: Any, other: Any) -> np.ndarray:
    return 12 * np.abs(np.log2(np.divide(one, other)))


def _trumpet_atoms(
    dictionary: pd.DataFrame, kind: str, neurons: int, random: np.random.Generator
) -> np.ndarray:
    """The atom nearest 880 Hz for each trial of the example, and then others at random."""
    trumpet = np.flatnonzero(dictionary.source == kind)
    distances = _semitones(dictionary.peak_hz.to_numpy()[trumpet], EXAMPLE_HZ)
    nearest_first = trumpet[np.argsort(distances, kind="stable")]
    others = random.permutation(nearest_first[1:])[: neurons - 1]
    return np.r_[[nearest_first[0]] * EXAMPLE_TRIALS, others]


class ContextExperiment:
    """Each neuron hears its own feature from the front, with an equally strong held-out patch from the left.

    The first `EXAMPLE_TRIALS` rows are the thesis's example, the neuron nearest 880 Hz, each with other patches.
    """

    def __init__(
        self,
        dictionary: pd.DataFrame,
        stimuli: pd.DataFrame,
        gains: pd.DataFrame,
        coding: PatchCodingSettings,
        neurons: int,
        seed: int,
        cast: Cast,
    ) -> None:
        self.coding = coding
        self.model = listener(dictionary, gains, POSITIONS_DEG, coding)
        self.centres_hz = gains.frequency_hz[0]
        random = generator(seed, "context")
        atoms = _trumpet_atoms(dictionary, cast.trumpet, neurons, random)
        preferred = on_sphere(self.model.features[FRONT * len(dictionary) + atoms])
        self.heard = {}
        for name, kind in zip(CONTEXTS, (cast.clarinet, cast.flute)):
            patches = random.choice(np.stack(stimuli.power[stimuli.source == kind]), len(atoms))
            self.heard[name] = preferred + played_at(self.model, patches, LEFT)
        self.codes = {name: respond(self.model, heard) for name, heard in self.heard.items()}
        # Of an atom's three copies, the neuron is the one that fires most in both contexts.
        copies = atoms[:, None] + len(dictionary) * np.arange(len(POSITIONS_DEG))
        rates = np.min(
            [np.abs(np.take_along_axis(codes, copies, 1)) for codes in self.codes.values()], axis=0
        )
        self.cells = copies[range(len(atoms)), rates.argmax(axis=1)]
        self.firing = np.flatnonzero(rates.any(axis=1))
        if not len(self.firing):
            raise NoNeuronFires(
                f"config: predictions.coding.noise: no neuron of {cast.trumpet} fires in both contexts; lower it, "
                "raise predictions.patches.atoms, or name another kind under examples.trumpet"
            )
        self.fields = self._fields()

    def _fields(self) -> pd.DataFrame:
        features = self.model.features
        cells = self.cells[self.firing]
        fields = pd.DataFrame({"neuron": cells, "feature": list(features[cells])})
        for name, codes in self.codes.items():
            strfs = np.vstack([self.model.receptive_fields(codes[i], [self.cells[i]]) for i in self.firing])
            bands = strfs.reshape(len(strfs), len(self.centres_hz), -1).sum(axis=2).argmax(axis=1)
            fields[name] = list(strfs)
            fields[f"{name}_band_hz"] = self.centres_hz[bands]
        clarinet = np.stack(fields.clarinet)
        flute = np.stack(fields.flute)
        active = [np.count_nonzero(codes[self.firing], axis=1) for codes in self.codes.values()]
        return fields.assign(
            difference=_difference(clarinet, flute),
            shape_difference=_difference(on_sphere(clarinet), on_sphere(flute)),
            active=np.mean(active, axis=0),
            example=self.firing < EXAMPLE_TRIALS,
        )

    @property
    def neurons(self) -> pd.DataFrame:
        """With one trial of the example."""
        return self.fields[~self.fields.example | (self.fields.index == 0)]

    @property
    def as_large(self) -> float:
        """The share of neurons whose two STRFs differ by about their own length."""
        return np.mean(self.neurons.shape_difference >= AS_LARGE)

    def example_kept(self) -> tuple[float, float]:
        """How often the example's main band stays, and how often any neuron's in the second context is as near."""
        example = self.fields[self.fields.example]
        kept = _kept(example.clarinet_band_hz, example.flute_band_hz)
        chance = _kept(example.clarinet_band_hz.to_numpy()[:, None], self.neurons.flute_band_hz.to_numpy())
        return kept, chance

    def measures(self) -> Values:
        neurons = self.neurons
        kept, chance = self.example_kept()
        return {
            "example_kept": kept,
            ("example_kept", "shuffled"): chance,
            "example_lead": kept - chance,
            "kept": _kept(neurons.clarinet_band_hz, neurons.flute_band_hz),
            ("kept", "shuffled"): _kept(neurons.clarinet_band_hz, np.roll(neurons.flute_band_hz, 1)),
            "active_share": neurons.active.median() / self.model.features.shape[1],
            "as_large": self.as_large,
            ("as_large", "dense"): np.mean(self._dense_differences() >= AS_LARGE),
        }

    def _dense_differences(self) -> np.ndarray:
        """The dense code's STRFs in the two contexts, as its responses to a step in each input."""
        features = self.model.features
        cells = self.neurons.neuron
        steps = np.vstack([np.zeros(features.shape[1]), np.eye(features.shape[1])])
        stimuli = np.vstack([heard[0] + steps for heard in self.heard.values()])
        clarinet, flute = np.split(dense_codes(stimuli, features)[:, cells], 2)
        return _difference((clarinet[1:] - clarinet[0]).T, (flute[1:] - flute[0]).T)

    def slopes(self, seed: int) -> pd.DataFrame:
        """Out of the active features' span, a step only changes the error that the noise level absorbs."""
        features = self.model.features
        first = self.firing[0]
        random = generator(seed, "slopes")
        rows = []
        for name in CONTEXTS * 3:
            span = features[self.codes[name][first] != 0]
            cell = self.cells[first]
            direction = random.normal(size=len(span)) @ span / np.sqrt(len(span)) + features[cell]
            slope = measured_slope(
                features, self.heard[name][first], cell, direction, self.coding.noise, self.coding.nonnegative
            )
            rows.append({"context": name, "measured": slope, "strf": self.fields[name][0] @ direction})
        return pd.DataFrame(rows)


def _kept(one_hz: Any, other_hz: Any) -> float:
    """The share of main bands that move by a semitone at most."""
    return float(np.mean(_semitones(one_hz, other_hz) < 1.01)) if len(one_hz) else np.nan


def _difference(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The distance between STRFs, over their mean length."""
    return np.linalg.norm(one - other, axis=1) / np.linalg.norm([one, other], axis=2).mean(axis=0)


def measure(
    dictionary: pd.DataFrame,
    stimuli: pd.DataFrame,
    gains: pd.DataFrame,
    coding: PatchCodingSettings,
    settings: ContextSettings,
    seed: int,
    cast: Cast,
) -> tuple[ContextExperiment, Values]:
    """With the rival that learned nothing: the same atoms, each with its values in a random order."""
    shuffled = generator(seed, "random atoms").permuted(np.stack(dictionary.power), axis=1)
    unlearned = dictionary.assign(power=list(shuffled))
    experiment = ContextExperiment(dictionary, stimuli, gains, coding, settings.neurons, seed, cast)
    values = experiment.measures()
    try:
        rival = ContextExperiment(unlearned, stimuli, gains, coding, settings.neurons, seed, cast)
        values["as_large", "random_atoms"] = rival.as_large
        values["example_lead", "random_atoms"] = np.subtract(*rival.example_kept())
    except NoNeuronFires:
        warn("with one set of random atoms no neuron fires in both contexts, so that rival has a value fewer")
        values["as_large", "random_atoms"] = np.nan
        values["example_lead", "random_atoms"] = np.nan
    return experiment, values


def _crowded(
    dictionary: pd.DataFrame,
    stimuli: pd.DataFrame,
    gains: pd.DataFrame,
    coding: PatchCodingSettings,
    seed: int,
    cast: Cast,
) -> Values:
    """The same measures with many more neurons active."""
    names = ("active_share", "example_kept", "as_large")
    coding = coding.model_copy(update=CROWDED)
    try:
        values = ContextExperiment(dictionary, stimuli, gains, coding, CROWDED_NEURONS, seed, cast).measures()
    except NoNeuronFires:
        return {(name, "crowded"): np.nan for name in names}
    return {(name, "crowded"): values[name] for name in names}


def context(
    dictionary: pd.DataFrame,
    stimuli: pd.DataFrame,
    gains: pd.DataFrame,
    coding: PatchCodingSettings,
    settings: ContextSettings,
    seed: int,
    cast: Cast = AS_IN_THE_THESIS,
) -> dict[str, pd.DataFrame]:
    experiment, values = measure(dictionary, stimuli, gains, coding, settings, seed, cast)
    slopes = experiment.slopes(seed)
    feasible = [experiment.model.encode(heard)[1] for heard in experiment.heard.values()]
    values |= _crowded(dictionary, stimuli, gains, coding, seed, cast)
    values |= {
        "slope_ratio": bootstrap(slopes.measured / slopes.strf),
        "infeasible": 1 - np.mean(feasible),
        "active": experiment.neurons.active.median(),
        "shape_difference": experiment.neurons.shape_difference.median(),
    }
    return {"fields": experiment.neurons, "slopes": slopes, "measures": measures(values)}
