"""Section 2.4.4 and Fig 2.11: cello neurons that expect their sound from the wrong direction."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import MODEL, Values, measures
from sparse_hearing.studies.positions import level_only_gains
from sparse_hearing.studies.predictions.cast import AS_IN_THE_THESIS, Cast
from sparse_hearing.studies.predictions.patches import listener, played_at, respond, with_other_lengths
from sparse_hearing.studies.predictions.settings import ExpectationSettings, PatchCodingSettings

TRUE_DEG = 205
MISLED_DEG = 180  # clockwise, as in the thesis
HALVED = 0.55  # within a tenth of "two-fold"
ROUNDING = 1e-9
# Under these conditions a neuron's own atom drives it hardest at the true direction, by algebra.
EXACT = PatchCodingSettings(nonnegative=True, renormalise=True).model_copy(update={"noise": 0})


class ExpectationExperiment:
    """Each neuron hears the held-out cello patch that is most like its atom.

    The patch is chosen before the HRTF. To choose it by the response at 205° would favour that direction.
    """

    def __init__(
        self,
        dictionary: pd.DataFrame,
        held_out: pd.DataFrame,
        settings: ExpectationSettings,
        seed: int,
        cast: Cast,
    ) -> None:
        self.dictionary = dictionary
        self.directions_deg = sorted({*range(0, 360, settings.step_deg), TRUE_DEG, MISLED_DEG})
        cello = np.flatnonzero(dictionary.source == cast.cello)
        self.cells = generator(seed, "expectation").permutation(cello)[: settings.neurons]
        self.atoms = np.stack(dictionary.power)[self.cells]
        patches = np.stack(held_out.power[held_out.source == cast.cello]).astype(float)
        likeness = self.atoms @ patches.T / np.linalg.norm(patches, axis=1)
        self.patches = patches[likeness.argmax(axis=1)]

    def rates(
        self,
        sounds: np.ndarray,
        gains: pd.DataFrame,
        coding: PatchCodingSettings,
        directions_deg: Iterable[int] = (),
        from_deg: int = TRUE_DEG,
    ) -> pd.DataFrame:
        """A row for each neuron with its sound, and a column for each expected direction."""
        stimuli = played_at(listener(self.dictionary, gains, [-from_deg], coding), sounds, 0)
        responses = {}
        for expected_deg in directions_deg or self.directions_deg:
            model = listener(self.dictionary, gains, [-expected_deg], coding)
            responses[expected_deg] = np.abs(respond(model, stimuli)[:, self.cells].diagonal())
        rates = pd.DataFrame(responses, index=pd.Index(self.cells, name="neuron"))
        return rates.rename_axis(columns="expected_deg")


def _relative(rates: pd.DataFrame) -> pd.DataFrame:
    """Over the response at 205°, of the neurons that have one."""
    firing = rates[rates[TRUE_DEG] > 0]
    return firing.div(firing[TRUE_DEG], axis=0)


def _peaks(rates: pd.DataFrame) -> pd.Series:
    """For each neuron that fires at all: whether it fires most when it expects 205°."""
    firing = rates[rates.any(axis=1)]
    return firing.drop(columns=TRUE_DEG).max(axis=1) < (1 - ROUNDING) * firing[TRUE_DEG]


def _ratio_of_sums(pairs: np.ndarray, weights: np.ndarray) -> float:
    """A mean of ratios would follow the neurons that barely fire."""
    above, below = weights @ pairs
    return above / below if below else np.nan


def _summed(rates: pd.DataFrame, expected_deg: int) -> Estimate:
    return bootstrap(rates[[expected_deg, TRUE_DEG]], statistic=_ratio_of_sums)


def _falls(rates: pd.DataFrame, system: str) -> Values:
    """The response when expecting 180°, against that when expecting 205°."""
    summed = _ratio_of_sums(rates[[MISLED_DEG, TRUE_DEG]].to_numpy(), np.ones(len(rates)))
    ratios = _relative(rates)[MISLED_DEG]
    return {
        ("misled", system): round(summed, 9),  # rounding error is no fall
        ("decile", system): ratios.quantile(0.1),
        ("halved", system): (ratios < HALVED).mean(),
    }


def _level_only(
    experiment: ExpectationExperiment, gains: pd.DataFrame, coding: PatchCodingSettings
) -> pd.DataFrame:
    """Such a head only scales the code, so a neuron fires most at the quietest direction, and no other is needed."""
    flat = level_only_gains(gains)
    levels = flat.set_index(-flat.azimuth_deg % 360).left.map(np.mean)
    quietest_deg = levels[experiment.directions_deg].idxmin()
    return experiment.rates(experiment.patches, flat, coding, sorted({TRUE_DEG, MISLED_DEG, quietest_deg}))


def measure(
    experiment: ExpectationExperiment, gains: pd.DataFrame, coding: PatchCodingSettings
) -> tuple[pd.DataFrame, Values]:
    """The sounds come from 205°, while all features are filtered for the expected direction."""
    rates = experiment.rates(experiment.patches, gains, coding)
    values: Values = {}
    for system, table in {MODEL: rates, "level_only": _level_only(experiment, gains, coding)}.items():
        values["peak", system] = _peaks(table).mean()
        values |= _falls(table, system)
    # Here 180° is no mismatch, so whatever falls does so for another reason.
    matched = experiment.rates(experiment.patches, gains, coding, [MISLED_DEG, TRUE_DEG], MISLED_DEG)
    return rates, values | _falls(matched, "matched")


def at_its_noise(coding: PatchCodingSettings, settings: ExpectationSettings) -> PatchCodingSettings:
    return coding.model_copy(update={"noise": settings.noise})


def expectation(
    dictionary: pd.DataFrame,
    held_out: pd.DataFrame,
    gains: pd.DataFrame,
    coding: PatchCodingSettings,
    settings: ExpectationSettings,
    seed: int,
    cast: Cast = AS_IN_THE_THESIS,
) -> dict[str, pd.DataFrame]:
    coding = at_its_noise(coding, settings)
    experiment = ExpectationExperiment(dictionary, held_out, settings, seed, cast)
    rates, values = measure(experiment, gains, coding)
    curve = pd.DataFrame({"expected_deg": angle} | _summed(rates, angle)._asdict() for angle in rates)

    # The caption can also be read to say that the sound is the atom itself.
    values["peak", "atom"] = _peaks(experiment.rates(experiment.atoms, gains, coding)).mean()
    exact = experiment.rates(experiment.atoms, gains, EXACT)
    values["peak", "exact_atom"] = bootstrap(_peaks(exact))
    values |= _falls(exact, "exact_atom")
    other_lengths = experiment.rates(experiment.atoms, gains, with_other_lengths(EXACT))
    values["peak", "other_lengths"] = _peaks(other_lengths).mean()
    values |= _falls(other_lengths, "other_lengths")
    return {
        "rates": _relative(rates).stack().rename("rate").reset_index(),
        "curve": curve,
        "measures": measures(values),
    }
