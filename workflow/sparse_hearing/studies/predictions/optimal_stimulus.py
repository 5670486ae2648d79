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
from sparse_hearing.studies.predictions.patches import POSITIONS_DEG, listener, played_at, respond
from sparse_hearing.vectors import on_sphere

FRONT = POSITIONS_DEG.index(0)
FEW = 10
SUBSETS = 10  # other neurons, as a tetrode or two might give; such groups for each target


def linear_decoder(gram: np.ndarray, moments: np.ndarray, neurons: np.ndarray) -> np.ndarray:
    """The first neuron's row of the least-squares decoder (CᵀC)⁻¹CᵀY of these neurons, with length 1."""
    block = gram[np.ix_(neurons, neurons)]
    block += np.diag(1e-10 * block.diagonal())  # neurons that fired once, together, make it singular
    decoder = np.linalg.solve(block, np.arange(len(neurons)) == 0) @ moments[neurons]
    return decoder / np.linalg.norm(decoder)


class Experiment:
    """Cello sounds from the front. The targets are the most often active neurons that have a cello's atom."""

    def __init__(
        self,
        dictionary: pd.DataFrame,
        stimuli: pd.DataFrame,
        gains: pd.DataFrame,
        coding: dict[str, Any],
        targets: int,
    ) -> None:
        self.model = model = listener(dictionary, gains, POSITIONS_DEG, **coding)
        self.cello = played_at(model, np.stack(stimuli.power[stimuli.source == "cello"]), FRONT)
        codes, self.feasible = model.encode(self.cello)
        self.codes = codes.reshape(len(self.cello), -1)
        self.features = on_sphere(model.features)
        self.by_neuron = csr_array(self.codes.T)
        self.gram = self.by_neuron @ self.codes
        self.moments = self.by_neuron @ self.cello
        uses = np.count_nonzero(self.codes, axis=0)
        self.active = np.flatnonzero(uses)
        is_cello = np.tile(dictionary.source == "cello", len(POSITIONS_DEG))[self.active]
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
        own = self.codes[:, target]
        gram = self.gram.copy()
        moments = self.by_neuron @ self.cello[order]
        gram[target] = gram[:, target] = self.by_neuron @ own[order]
        gram[target, target] = own @ own
        moments[target] = self.moments[target]
        return gram, moments

    def _own_is_best_dense(self) -> float:
        encoder = np.linalg.pinv(self.model.features)[:, self.ranked]
        return np.mean(
            (self.features[self.ranked] @ encoder).diagonal() >= np.abs(self.cello @ encoder).max(axis=0)
        )

    def measures(self, seed: int) -> Values:
        targets = self.best.index.to_numpy()
        random = generator(seed, "other trials")
        rebuilt = self.gram @ self.model.features
        decoders: dict[str, list] = defaultdict(list)
        for target in targets:
            together = (self.gram, self.moments)
            apart = self._recorded_apart(target, random)
            every = self._with_all(target)
            groups = [np.r_[target, random.permutation(every[1:])[:FEW]] for _ in range(SUBSETS)]
            cases = {
                "alone": (together, [every[:1]]),
                "together": (together, [every]),
                "apart": (apart, [every]),
                "rebuilt": ((self.gram, rebuilt), [every]),
                "few": (together, groups),
                "few_apart": (apart, groups),
            }
            for name, (moments, neurons) in cases.items():
                decoders[name] += [linear_decoder(*moments, each) for each in neurons]
        rates = {
            name: self.rates(each, targets.repeat(len(each) // len(targets))).mean()
            for name, each in decoders.items()
        }
        # The nearest orthonormal features. Such a neuron's rate is a plain inner product.
        left, _, right = np.linalg.svd(self.features[targets], full_matrices=False)
        orthogonal = left @ right
        own_decoders = on_sphere(orthogonal @ self.cello.T @ self.cello)
        rates["orthogonal"] = np.sum(own_decoders * orthogonal, axis=1).mean()
        values: Values = {("rate", name): rate for name, rate in rates.items()}
        return values | {"own_is_best": self.own_is_best, ("own_is_best", "dense"): self._own_is_best_dense()}


def optimal_stimulus(
    dictionary: pd.DataFrame,
    stimuli: pd.DataFrame,
    gains: pd.DataFrame,
    coding: dict[str, Any],
    targets: int,
    subsets: int,
    sizes: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """The targets take turns through the random subsets."""
    run = Experiment(dictionary, stimuli, gains, coding, targets)
    random = generator(seed, "optimal stimulus")
    rows = []
    decoders = []
    for size in np.unique(np.geomspace(1, len(run.active), sizes).round().astype(int)):
        # With one neuron, or with all, there is only one subset for each target.
        for target in np.resize(run.best.index, len(run.best) if size in (1, len(run.active)) else subsets):
            others = random.choice(run.active[run.active != target], size - 1, replace=False)
            decoders.append(linear_decoder(run.gram, run.moments, np.r_[target, others]))
            rows.append((size, target))
    trials = pd.DataFrame(rows, columns=["neurons", "target"])
    trials["rate"] = run.rates(decoders, trials.target.to_numpy())
    trials["cosine"] = np.sum(decoders * run.features[trials.target], axis=1)
    curve = pd.DataFrame(
        {"neurons": size, "cosine": group.cosine.mean()} | bootstrap(group.rate, group.target)._asdict()
        for size, group in trials.groupby("neurons")
    )
    values = run.measures(seed) | {"infeasible": 1 - np.mean(run.feasible)}
    other = Experiment(
        dictionary, stimuli, gains, coding | {"renormalise": not coding["renormalise"]}, targets
    )
    values["own_is_best", "other_lengths"] = other.own_is_best
    return {"trials": trials, "curve": curve, "measures": measures(values)}
