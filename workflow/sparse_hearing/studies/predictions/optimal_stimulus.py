"""Section 2.4.1 and Fig 2.7: a neuron's best stimulus, estimated with more and more other neurons."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.errors import InputError
from sparse_hearing.seeds import generator
from sparse_hearing.studies.measures import Values, measures
from sparse_hearing.studies.predictions.cast import AS_IN_THE_THESIS, Cast
from sparse_hearing.studies.predictions.patches import (
    FRONT,
    POSITIONS_DEG,
    listener,
    played_at,
    respond,
    with_other_lengths,
)
from sparse_hearing.studies.predictions.settings import OptimalStimulusSettings, PatchCodingSettings
from sparse_hearing.vectors import on_sphere

FEW = 10  # other neurons, as a tetrode or two might give
SUBSETS = 10  # such groups for each target
OTHER_LENGTHS_STEP = 4  # the other reading has no regression, so every fourth stimulus is enough


def _weights(gram: np.ndarray, neurons: np.ndarray) -> np.ndarray:
    """The first neuron's row of (CᵀC)⁻¹, for these neurons."""
    block = gram[np.ix_(neurons, neurons)]
    block += np.diag(1e-10 * block.diagonal())  # neurons that fired once, together, make it singular
    return np.linalg.solve(block, np.arange(len(neurons)) == 0)


def linear_decoder(gram: np.ndarray, moments: np.ndarray, neurons: np.ndarray) -> np.ndarray:
    """The first neuron's row of the least-squares decoder (CᵀC)⁻¹CᵀY of these neurons, with length 1."""
    return on_sphere(_weights(gram, neurons) @ moments[neurons])


class DecoderExperiment:
    """Cello sounds from the front. The targets are the most often active neurons that have a cello's atom."""

    def __init__(
        self,
        dictionary: pd.DataFrame,
        stimuli: pd.DataFrame,
        gains: pd.DataFrame,
        coding: PatchCodingSettings,
        targets: int,
        cast: Cast,
    ) -> None:
        model = listener(dictionary, gains, POSITIONS_DEG, coding)
        self.model = model
        self.cello = played_at(model, np.stack(stimuli.power[stimuli.source == cast.cello]), FRONT)
        codes, self.feasible = model.encode(self.cello)
        self.codes = codes.reshape(len(self.cello), -1)
        self.features = on_sphere(model.features)
        self.by_neuron = csr_array(self.codes.T)
        self.gram = self.by_neuron @ self.codes
        self.moments = self.by_neuron @ self.cello
        uses = np.count_nonzero(self.codes, axis=0)
        self.active = np.flatnonzero(uses)
        is_cello = np.tile(dictionary.source == cast.cello, len(POSITIONS_DEG))[self.active]
        ranked = self.active[np.lexsort((-uses[self.active], ~is_cello))][: 4 * targets]
        # Where features differ in length, a longer one may take over, and a silent neuron has no maximum.
        best = respond(model, self.features[ranked])[range(len(ranked)), ranked]
        self.own_is_best = np.mean(best >= np.abs(self.codes[:, ranked]).max(axis=0))
        self.ranked = ranked
        self.best = pd.Series(best, ranked)[best > 0].iloc[:targets]
        if self.best.empty:
            raise InputError(
                "config: predictions.coding.noise: no neuron responds to its own feature; lower it"
            )

    def rates(self, decoders: Any, targets: Any) -> np.ndarray:
        """Each target's response to its decoder, over that to its own feature."""
        responses = respond(self.model, np.array(decoders))[range(len(targets)), targets]
        return responses / self.best[targets].to_numpy()

    def _with_all(self, target: int) -> np.ndarray:
        return np.r_[target, self.active[self.active != target]]

    def _recorded_apart(self, target: int, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """The two moments when the other neurons' responses come from other trials."""
        order = random.permutation(len(self.codes))
        responses = self.codes[:, target]
        gram = self.gram.copy()
        moments = self.by_neuron @ self.cello[order]
        gram[target] = gram[:, target] = self.by_neuron @ responses[order]
        gram[target, target] = responses @ responses
        moments[target] = self.moments[target]
        return gram, moments

    def _own_is_best_dense(self) -> float:
        encoder = np.linalg.pinv(self.model.features)[:, self.ranked]
        to_own_feature = (self.features[self.ranked] @ encoder).diagonal()
        return np.mean(to_own_feature >= np.abs(self.cello @ encoder).max(axis=0))

    def _orthogonal_rate(self, targets: np.ndarray) -> float:
        """For the nearest orthonormal features. Such a neuron's rate is a plain inner product."""
        u, _, vt = np.linalg.svd(self.features[targets], full_matrices=False)
        orthogonal = u @ vt
        decoders = on_sphere(orthogonal @ self.cello.T @ self.cello)
        return np.sum(decoders * orthogonal, axis=1).mean()

    def _decoders(self, targets: np.ndarray, seed: int) -> dict[str, list[np.ndarray]]:
        """For each way to record the other neurons, the targets' decoders in turn."""
        random = generator(seed, "other trials")
        together = (self.gram, self.moments)
        rebuilt = self.gram @ self.model.features  # the code's reconstructions in place of the sounds
        decoders = defaultdict(list)
        for target in targets:
            apart = self._recorded_apart(target, random)
            neurons = self._with_all(target)
            decoders["alone"].append(linear_decoder(*together, neurons[:1]))
            weights = _weights(self.gram, neurons)
            decoders["together"].append(on_sphere(weights @ self.moments[neurons]))
            decoders["apart"].append(linear_decoder(*apart, neurons))
            decoders["rebuilt"].append(on_sphere(weights @ rebuilt[neurons]))
            for _ in range(SUBSETS):
                few = np.r_[target, random.permutation(neurons[1:])[:FEW]]
                decoders["few"].append(linear_decoder(*together, few))
                decoders["few_apart"].append(linear_decoder(*apart, few))
        return decoders

    def measures(self, seed: int) -> Values:
        targets = self.best.index.to_numpy()
        values: Values = {}
        for system, decoders in self._decoders(targets, seed).items():
            values["rate", system] = self.rates(
                decoders, targets.repeat(len(decoders) // len(targets))
            ).mean()
        values["rate", "orthogonal"] = self._orthogonal_rate(targets)
        values["own_is_best"] = self.own_is_best
        values["own_is_best", "dense"] = self._own_is_best_dense()
        return values


def _trials(experiment: DecoderExperiment, settings: OptimalStimulusSettings, seed: int) -> pd.DataFrame:
    """A row for each random subset of neurons. The targets take turns through the subsets."""
    random = generator(seed, "optimal stimulus")
    active = experiment.active
    targets = experiment.best.index
    rows = []
    decoders = []
    for size in np.unique(np.geomspace(1, len(active), settings.sizes).round().astype(int)):
        # With one neuron, or with all, there is only one subset for each target.
        subsets = len(targets) if size in (1, len(active)) else settings.subsets
        for target in np.resize(targets, subsets):
            others = random.choice(active[active != target], size - 1, replace=False)
            decoders.append(linear_decoder(experiment.gram, experiment.moments, np.r_[target, others]))
            rows.append((size, target))
    trials = pd.DataFrame(rows, columns=["neurons", "target"])
    trials["rate"] = experiment.rates(decoders, trials.target.to_numpy())
    trials["cosine"] = np.sum(decoders * experiment.features[trials.target], axis=1)
    return trials


def optimal_stimulus(
    dictionary: pd.DataFrame,
    stimuli: pd.DataFrame,
    gains: pd.DataFrame,
    coding: PatchCodingSettings,
    settings: OptimalStimulusSettings,
    seed: int,
    cast: Cast = AS_IN_THE_THESIS,
) -> dict[str, pd.DataFrame]:
    experiment = DecoderExperiment(dictionary, stimuli, gains, coding, settings.targets, cast)
    trials = _trials(experiment, settings, seed)
    curve = pd.DataFrame(
        {"neurons": size, "cosine": group.cosine.mean()} | bootstrap(group.rate, group.target)._asdict()
        for size, group in trials.groupby("neurons")
    )
    values = experiment.measures(seed)
    values["infeasible"] = 1 - np.mean(experiment.feasible)
    other_lengths = DecoderExperiment(
        dictionary, stimuli[::OTHER_LENGTHS_STEP], gains, with_other_lengths(coding), settings.targets, cast
    )
    values["own_is_best", "other_lengths"] = other_lengths.own_is_best
    return {"trials": trials, "curve": curve, "measures": measures(values)}
