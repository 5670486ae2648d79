"""Expectation truncation (Sheikh et al., Eq 2 to 8), for any way of combining fields.

A point's states are: no cause, each single cause, and each subset of its candidates of size 2 to γ.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from operator import add
from typing import Any, NamedTuple

import numpy as np

from sparse_hearing.models.binary.states import least, softmax
from sparse_hearing.parallel import chunks, thread_stream

SMALLEST_SIGMA = 1e-3  # of the data's RMS: float32 errors resolve no finer noise


class Parameters(NamedTuple):
    """Θ = (W, σ, π), with one field a row."""

    fields: np.ndarray
    sigma: float
    pi: float


class Posterior(NamedTuple):
    """q of Eq 5 for a chunk of points, and its sums over them."""

    candidates: np.ndarray  # (points, H′)
    singles: np.ndarray  # (points, H)
    subsets: np.ndarray  # (points, subsets)
    squared_error: float
    active: float
    free_energy: float


class MStepSums(NamedTuple):
    """The sums over points that an M-step needs."""

    numerator: np.ndarray
    denominator: np.ndarray
    squared_error: float
    active: float
    free_energy: float


def subsets(count: int, most: int) -> list[tuple[int, ...]]:
    """Of two to `most` candidates, depth first: a subset's parent is the latest one of a size less."""
    return sorted(subset for size in range(2, most + 1) for subset in combinations(range(count), size))


class Combination:
    """How active fields make a point. An instance serves one set of fields, for one iteration."""

    tempers_prior: bool

    def __init__(self, fields: np.ndarray, truncation: "Truncation") -> None:
        self.fields = fields.astype(np.float32)
        self.truncation = truncation
        self.squared_lengths = np.sum(self.fields**2, axis=1)

    def combine(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def misfits(self, y: np.ndarray, overlaps: np.ndarray) -> np.ndarray:
        """(points, H or more): the fields with the least are a point's candidates."""
        raise NotImplementedError

    def subset_errors(self, y: np.ndarray, overlaps: np.ndarray, candidates: np.ndarray) -> np.ndarray:
        """(points, subsets): ‖y − combined fields‖²."""
        raise NotImplementedError

    def statistics(self, y: np.ndarray, posterior: Posterior) -> tuple[np.ndarray, np.ndarray]:
        """The two sums over points that `new_fields` needs."""
        raise NotImplementedError

    def new_fields(self, numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
        raise NotImplementedError


@dataclass(frozen=True)
class Truncation:
    combination: type[Combination]
    n_candidates: int
    max_active: int
    threads: int | None = None
    prosper_scale: float | None = None  # the data's RMS, where MCA is to take ProSper's M-step

    @cached_property
    def membership(self) -> np.ndarray:
        """(subsets, H′) of zeros and ones."""
        slots = range(self.n_candidates)
        rows = [[slot in subset for slot in slots] for subset in subsets(self.n_candidates, self.max_active)]
        return np.array(rows, np.float32).reshape(-1, self.n_candidates)

    @cached_property
    def sizes(self) -> np.ndarray:
        return self.membership.sum(axis=1)

    def posterior(
        self, model: Combination, y: np.ndarray, theta: Parameters, temperature: float
    ) -> Posterior:
        """Over the states in this order: no cause, each single cause, and each subset of the candidates."""
        n, width = y.shape
        causes = len(model.fields)
        overlaps = y @ model.fields.T
        energy = np.vecdot(y, y)[:, None]
        candidates = np.empty((n, self.n_candidates), np.int64)
        least(model.misfits(y, overlaps), causes, candidates)
        candidates.sort()
        singles = (energy + model.squared_lengths) - 2 * overlaps
        errors = np.hstack([energy, singles, model.subset_errors(y, overlaps, candidates)])
        sizes = np.concatenate([[0], np.ones(causes), self.sizes], dtype=np.float32)

        log_prior = sizes * float(np.log(theta.pi / (1 - theta.pi)))  # Eq 2
        precision = float(0.5 / theta.sigma**2)
        q = np.empty_like(errors)  # Eq 3 and 4
        log_evidence = softmax(errors, precision, log_prior, q)
        if temperature != 1:
            tempered_prior = log_prior / temperature if model.tempers_prior else log_prior
            softmax(errors, precision / temperature, tempered_prior, q)
        constant = causes * np.log1p(-theta.pi) - width / 2 * np.log(2 * np.pi * theta.sigma**2)
        return Posterior(
            candidates,
            q[:, 1 : causes + 1],
            q[:, causes + 1 :],
            squared_error=np.vecdot(q, errors).sum(dtype=float),
            active=(q @ sizes).sum(dtype=float),
            free_energy=log_evidence + n * constant,
        )

    def marginals(self, posterior: Posterior) -> np.ndarray:
        """⟨s⟩, (points, H)."""
        means = posterior.singles.copy()
        means[np.arange(len(means))[:, None], posterior.candidates] += posterior.subsets @ self.membership
        return means

    def _chunks(self, y: np.ndarray, theta: Parameters) -> list[slice]:
        # Each chunk returns sums the size of the fields, so larger models take larger chunks.
        size = min(max(len(theta.fields), 256), 1024, 2**22 // (len(theta.fields) + len(self.membership)))
        return chunks(len(y), max(size, 1))

    def step(self, y: np.ndarray, theta: Parameters, temperature: float = 1) -> tuple[Parameters, float]:
        """One iteration: the new parameters, and the old ones' free energy for each point."""
        model = self.combination(theta.fields, self)

        def of_chunk(chunk: slice) -> MStepSums:
            q = self.posterior(model, y[chunk], theta, temperature)
            numerator, denominator = model.statistics(y[chunk], q)
            return MStepSums(numerator, denominator, q.squared_error, q.active, q.free_energy)

        zero: Any = np.float64(0)  # so that the chunks' float32 sums add up in float64
        totals = MStepSums(zero, zero, zero, zero, zero)
        for sums in thread_stream(of_chunk, self._chunks(y, theta), self.threads):
            totals = MStepSums._make(map(add, totals, sums))
        fields = model.new_fields(totals.numerator, totals.denominator)
        sigma = np.sqrt(max(totals.squared_error / y.size, SMALLEST_SIGMA**2))  # Eq 8
        pi = np.clip(totals.active / (len(y) * len(theta.fields)), 1e-9, 1 - 1e-9)
        return Parameters(fields, sigma, pi), totals.free_energy / len(y)

    def infer(self, y: np.ndarray, theta: Parameters) -> tuple[np.ndarray, float]:
        """⟨s⟩ of every point, and the free energy for each point."""
        model = self.combination(theta.fields, self)
        means = np.empty((len(y), len(theta.fields)), np.float32)

        def fill(part: slice) -> float:
            q = self.posterior(model, y[part], theta, 1)
            means[part] = np.minimum(self.marginals(q), 1)
            return q.free_energy

        free_energy = sum(thread_stream(fill, self._chunks(y, theta), self.threads))
        return means, free_energy / max(len(y), 1)
