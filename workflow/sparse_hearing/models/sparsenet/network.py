"""The outer loop: Hebbian learning (Eq 17) and gain adaptation (Eq 18)."""

from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from sparse_hearing.errors import InputError
from sparse_hearing.models.estimator import Estimator, checked_signals
from sparse_hearing.models.sparsenet.inference import cauchy_codes, laplace_codes
from sparse_hearing.parallel import chunks, serial_blas
from sparse_hearing.vectors import on_sphere

# The paper's λ and η presume the pixel variance of its author's program. We work at variance 1, and convert.
PAPER_VARIANCE = 0.1
# η is 5, 2.5 and 1 from updates 0, 600 and 1,200 of 2,000: here as shares of the first η and of the run.
SCHEDULE = ((0.6, 0.2), (0.3, 0.5), (0.0, 1.0))
CONVERGED = (5000, 1e-13)
# Shortening a function raises its variance only until the cost silences it; Eq 18 would then erase it.
SHORTEST, NOT_ZERO = 0.25, 0.01
# Of the running average ⟨a²⟩: one batch of a heavy-tailed code gives a poor estimate.
VARIANCE_RATE = 0.1
REVIVE_EVERY, DUPLICATE_COSINE, DEAD_SHARE = 50, 0.9, 0.1


@dataclass(eq=False)
class SparseNet(Estimator):
    """`n_components` basis functions, learned in `max_iter` updates of `batch_size` random rows of X.

    `prior` is "cauchy", S(a) = log(1 + a²), or "laplace", S(a) = |a|. "smooth_laplace" rounds that corner, and so
    takes conjugate gradients as "cauchy" does. `sparseness` is the paper's λ/σ_I,
    `learning_rate` its first η and `gain_rate` its α; with `gain_rate=0` every function keeps length 1.
    Inference stops after `inference_iter` iterations, or when E changes by less than `inference_tol`. With
    `program_stop` that is a share of |E − ‖x‖²|, as in the author's program, and conjugate gradients stop sooner.

    Four steps go beyond the paper, and `None` or `False` switches each off. `gain_spread` holds each length
    within that factor of the geometric mean. `revive` restarts dead and duplicated functions. `safeguards` caps
    η and keeps each length over 0.25. `scaled_start` divides Eq 21 by the squared length, as the author's program
    does.

    After `fit`: `components_`, `n_iter_`, `n_revived_`, and `scale_`, the root mean square of X (σ_I).
    `transform(X) @ components_` approximates X, which is not centred.
    """

    n_components: int
    max_iter: int = 2000
    random_state: Any = None
    _: KW_ONLY
    prior: str = "cauchy"
    sparseness: float = 0.1
    batch_size: int = 100
    learning_rate: float = 5.0
    gain_rate: float = 0.01
    inference_iter: int = 10
    inference_tol: float = 0.01
    gain_spread: float | None = 1.1
    revive: bool = True
    safeguards: bool = True
    scaled_start: bool = True
    program_stop: bool = False

    @property
    def weight(self) -> float:
        """The weight of Σ S(a / σ_I) against ‖x − aΦ‖² / σ_I² in Eq 14."""
        return float(self.sparseness / PAPER_VARIANCE**0.5)

    def _check(self) -> None:
        self._check_counts("n_components", "max_iter", "batch_size", "inference_iter")
        if self.prior not in ("cauchy", "laplace", "smooth_laplace"):
            raise InputError(f"prior must be 'cauchy' or 'laplace', or 'smooth_laplace', not {self.prior!r}")
        for name in ("sparseness", "learning_rate"):
            if not (isinstance(value := getattr(self, name), Real) and 0 < float(value) < np.inf):
                raise InputError(f"{name} must be a positive number, not {value!r}")
        for name in ("gain_rate", "inference_tol"):
            if not (isinstance(value := getattr(self, name), Real) and 0 <= float(value) < 1):
                raise InputError(f"{name} must be at least 0 and below 1, not {value!r}")
        if not (self.gain_spread is None or (isinstance(self.gain_spread, Real) and self.gain_spread >= 1)):
            raise InputError(f"gain_spread must be None or at least 1, not {self.gain_spread!r}")

    def _infer(self, x: np.ndarray, basis: np.ndarray, converge: bool = False) -> np.ndarray:
        stop = CONVERGED if converge else (int(self.inference_iter), float(self.inference_tol))
        if self.prior == "laplace":
            return laplace_codes(x, basis, self.weight, *stop)
        program_stop = bool(self.program_stop and not converge)
        return cauchy_codes(
            x, basis, self.weight, *stop, self.scaled_start, program_stop, self.prior != "cauchy"
        )

    def fit(self, X: ArrayLike, y: None = None) -> Self:
        self._check()
        signals, rng = checked_signals(X), np.random.default_rng(self.random_state)
        if not (peak := float(max(signals.max(), -signals.min()))):
            raise InputError("X is all zeros: there is nothing to learn")
        points = np.divide(signals, peak, out=np.empty(signals.shape, np.float32))
        level = float(np.sqrt(np.einsum("nd,nd->", points, points, dtype=float) / points.size))
        points /= level
        with serial_blas():
            self.components_ = self._learn(points, rng).astype(float)
        self.scale_, self.n_iter_ = peak * level, self.max_iter
        return self

    def _learn(self, points: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        units, width = self.n_components, points.shape[1]
        basis = on_sphere(rng.standard_normal((units, width), np.float32))
        lengths, variance = np.ones(units, np.float32), np.ones(units, np.float32)
        self.n_revived_ = 0
        for update in range(self.max_iter):
            done = update / self.max_iter
            x = points[rng.integers(len(points), size=self.batch_size)]
            a = self._infer(x, basis)
            residual = x - a @ basis
            rate = self.learning_rate * PAPER_VARIANCE * next(share for at, share in SCHEDULE if done >= at)
            basis += (_capped if self.safeguards else _hebbian)(a, residual, float(rate))

            variance += VARIANCE_RATE * (np.einsum("ni,ni->i", a, a) / len(a) - variance)
            lengths = lengths * variance ** float(self.gain_rate)  # Eq 18
            lengths = np.maximum(lengths, SHORTEST if self.safeguards else NOT_ZERO)
            if self.gain_spread is not None:
                middle = np.exp(np.log(lengths).mean())
                lengths = lengths.clip(middle / self.gain_spread, middle * self.gain_spread)
            if self.revive and update % REVIVE_EVERY == REVIVE_EVERY - 1 and done < SCHEDULE[0][0]:
                idle = _idle(basis, variance * lengths**2)[: len(x)]
                errors = np.linalg.norm(residual, axis=1)
                worst = np.argsort(-errors)[: min(len(idle), np.count_nonzero(errors))]
                idle = idle[: len(worst)]
                basis[idle], lengths[idle], variance[idle] = residual[worst], np.median(lengths), 1
                self.n_revived_ += len(idle)
            basis *= (lengths / np.sqrt(np.einsum("id,id->i", basis, basis)))[:, None]
        return basis

    def transform(self, X: ArrayLike, *, converge: bool = False) -> np.ndarray:
        """The activities (signals, units), in X's units. `converge` runs inference to its end, for probing."""
        signals = self._new_signals(X)
        self._check()
        codes = np.empty((len(signals), len(self.components_)))
        with serial_blas():
            for rows in chunks(len(signals), 256):
                codes[rows] = self._infer(
                    signals[rows].astype(float) / self.scale_, self.components_, converge
                )
        return codes * self.scale_


def _hebbian(a: np.ndarray, residual: np.ndarray, rate: float) -> np.ndarray:
    """Eq 17: η⟨a r⟩."""
    return rate / len(a) * a.T @ residual


def _capped(a: np.ndarray, residual: np.ndarray, rate: float) -> np.ndarray:
    """The same, with η capped where a longer step would raise the batch's own error."""
    change = a.T @ residual
    effect = a @ change
    if not (curvature := float(np.vdot(effect, effect))):
        return change
    return min(rate / len(a), 2 * float(np.vdot(change, change)) / curvature) * change


def _idle(basis: np.ndarray, power: np.ndarray) -> np.ndarray:
    """The units that explain next to nothing, or that duplicate a busier unit."""
    directions = on_sphere(basis)
    duplicates = (np.abs(directions @ directions.T) > DUPLICATE_COSINE) & (power[:, None] < power)
    return np.flatnonzero(duplicates.any(axis=1) | (power < DEAD_SHARE * np.median(power)))
