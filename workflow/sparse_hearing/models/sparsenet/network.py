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
# η is 5, 2.5 and 1 from updates 0, 600 and 1,200 of 2,000: here as shares of the run.
SECOND_STAGE = 0.3
LAST_STAGE = 0.6
CONVERGED_ITERATIONS = 5000
CONVERGED_TOLERANCE = 1e-13
# Shortening a function raises its variance only until the cost silences it; Eq 18 would then erase it.
SHORTEST = 0.25
NOT_ZERO = 0.01
# Of the running average ⟨a²⟩: one batch of a heavy-tailed code gives a poor estimate.
VARIANCE_RATE = 0.1
REVIVE_EVERY = 50
DUPLICATE_COSINE = 0.9
DEAD_SHARE = 0.1


@dataclass(eq=False)
class SparseNet(Estimator):
    """Olshausen and Field's network, which learns atoms that code its input sparsely.

    The code a of a signal x minimises Eq 14, and the atoms Φ follow the Hebbian rule of Eq 17::

        E = ‖x − aΦ‖² + λ Σ S(a)        ΔΦ = η ⟨aᵀ (x − aΦ)⟩

    Eq 18 adapts each atom's length, so that all activities have one variance. X is not centred.

    Parameters
    ----------
    n_components : int
        The number of atoms, which the paper calls basis functions.
    max_iter : int, default=2000
        Updates of the atoms.
    random_state : int or numpy.random.Generator, optional
        Of the first atoms and the batches.
    prior : {"cauchy", "laplace", "smooth_laplace"}, default="cauchy"
        S(a) is log(1 + a²), ``abs(a)`` or √(a² + 0.01). "laplace" takes coordinate descent, since its corner stalls the
        conjugate gradients that the others take.
    sparseness : float, default=0.1
        The paper's λ/σ_I.
    batch_size : int, default=100
        Random rows of X in each update.
    learning_rate : float, default=5.0
        η. It falls to a half after 30% of the updates, and to a fifth after 60%.
    gain_rate : float, default=0.01
        α of Eq 18. At 0 every atom keeps length 1.
    inference_iter : int, default=10
        The most iterations for one code.
    inference_tol : float, default=0.01
        The search for a code stops when E changes by less than this share.
    gain_spread : float or None, default=1.1
        Holds each length within this factor of the geometric mean. It is not in the paper; None switches it off.
    revive : bool, default=True
        Restarts dead and duplicated atoms during the first 60% of the updates. It is not in the paper.
    safeguards : bool, default=True
        Caps η where it would raise the error, and keeps lengths over 0.25 instead of 0.01. It is not in the paper.
    scaled_start : bool, default=True
        Divides the first guess at a code (Eq 21) by each squared length, as the author's program does.
    program_stop : bool, default=False
        Takes `inference_tol` as a share of ``abs(E − ‖x‖²)``, as the author's program does, and so stops sooner.

    Attributes
    ----------
    components_ : ndarray of shape (n_components, N)
        The atoms. ``transform(X) @ components_`` approximates X.
    scale_ : float
        The root mean square of X, σ_I.
    n_iter_, n_revived_ : int
        The updates made, and the atoms restarted.

    References
    ----------
    Olshausen and Field (1997), "Sparse coding with an overcomplete basis set: a strategy employed by V1?",
    Vision Research 37: 3311.

    Examples
    --------
    These signals are sparse in the four axes, and the network finds them.

    >>> import numpy as np
    >>> from sparse_hearing import SparseNet
    >>> X = np.random.default_rng(0).laplace(size=(2000, 4)) ** 3
    >>> atoms = SparseNet(4, random_state=0).fit(X).components_
    >>> sorted(np.abs(atoms).argmax(axis=1).tolist())
    [0, 1, 2, 3]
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
            value = getattr(self, name)
            if not (isinstance(value, Real) and 0 < float(value) < np.inf):
                raise InputError(f"{name} must be a positive number, not {value!r}")
        for name in ("gain_rate", "inference_tol"):
            value = getattr(self, name)
            if not (isinstance(value, Real) and 0 <= float(value) < 1):
                raise InputError(f"{name} must be at least 0 and below 1, not {value!r}")
        if not (self.gain_spread is None or (isinstance(self.gain_spread, Real) and self.gain_spread >= 1)):
            raise InputError(f"gain_spread must be None or at least 1, not {self.gain_spread!r}")

    def _infer(self, x: np.ndarray, basis: np.ndarray, converge: bool = False) -> np.ndarray:
        if converge:
            iterations = CONVERGED_ITERATIONS
            tolerance = CONVERGED_TOLERANCE
        else:
            iterations = int(self.inference_iter)
            tolerance = float(self.inference_tol)
        if self.prior == "laplace":
            return laplace_codes(x, basis, self.weight, iterations, tolerance)
        return cauchy_codes(
            x,
            basis,
            self.weight,
            iterations,
            tolerance,
            scaled=self.scaled_start,
            program_stop=bool(self.program_stop and not converge),
            laplace=self.prior == "smooth_laplace",
        )

    def fit(self, X: ArrayLike, y: None = None) -> Self:
        self._check()
        signals = checked_signals(X)
        rng = np.random.default_rng(self.random_state)
        peak = float(max(signals.max(), -signals.min()))
        if peak == 0:
            raise InputError("X is all zeros: there is nothing to learn")
        points = np.divide(signals, peak, out=np.empty(signals.shape, np.float32))
        level = float(np.sqrt(np.einsum("nd,nd->", points, points, dtype=float) / points.size))
        points /= level
        with serial_blas():
            self.components_ = self._learn(points, rng).astype(float)
        self.scale_ = peak * level
        self.n_iter_ = self.max_iter
        self._keep_names(X)
        return self

    def _adapted(self, lengths: np.ndarray, variance: np.ndarray) -> np.ndarray:
        """Eq 18: a function whose activity varies more than the pixels do gets longer."""
        lengths = lengths * variance ** float(self.gain_rate)
        lengths = np.maximum(lengths, SHORTEST if self.safeguards else NOT_ZERO)
        if self.gain_spread is None:
            return lengths
        middle = np.exp(np.log(lengths).mean())
        return lengths.clip(middle / self.gain_spread, middle * self.gain_spread)

    def _learn(self, points: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        units = self.n_components
        width = points.shape[1]
        basis = on_sphere(rng.standard_normal((units, width), np.float32))
        lengths = np.ones(units, np.float32)
        variance = np.ones(units, np.float32)
        change = _capped if self.safeguards else _hebbian
        self.n_revived_ = 0
        for update in range(self.max_iter):
            done = update / self.max_iter
            x = points[rng.integers(len(points), size=self.batch_size)]
            a = self._infer(x, basis)
            residual = x - a @ basis
            rate = self.learning_rate * PAPER_VARIANCE * _rate_share(done)
            basis += change(a, residual, float(rate))

            variance += VARIANCE_RATE * (np.einsum("ni,ni->i", a, a) / len(a) - variance)
            lengths = self._adapted(lengths, variance)
            if self.revive and (update + 1) % REVIVE_EVERY == 0 and done < LAST_STAGE:
                self.n_revived_ += _revive(basis, lengths, variance, residual)
            basis *= (lengths / np.sqrt(np.einsum("id,id->i", basis, basis)))[:, None]
        return basis

    def transform(self, X: ArrayLike, *, converge: bool = False) -> np.ndarray:
        """The code of each signal.

        Parameters
        ----------
        X : array_like of shape (T, N)
            One signal a row.
        converge : bool, default=False
            Search until the code is exact, instead of stopping early as learning does.

        Returns
        -------
        ndarray of shape (T, n_components)
            The activities, in the units of X.
        """
        signals = self._new_signals(X)
        self._check()
        codes = np.empty((len(signals), len(self.components_)))
        with serial_blas():
            for rows in chunks(len(signals), 256):
                codes[rows] = self._infer(
                    signals[rows].astype(float) / self.scale_, self.components_, converge
                )
        return self._as_output(codes * self.scale_, X)


def _rate_share(done: float) -> float:
    """η over its first value, once this share of the updates is done."""
    if done >= LAST_STAGE:
        return 0.2
    return 0.5 if done >= SECOND_STAGE else 1.0


def _hebbian(a: np.ndarray, residual: np.ndarray, rate: float) -> np.ndarray:
    """Eq 17: η⟨a r⟩."""
    return rate / len(a) * a.T @ residual


def _capped(a: np.ndarray, residual: np.ndarray, rate: float) -> np.ndarray:
    """The same, with η capped where a longer step would raise the batch's own error."""
    change = a.T @ residual
    effect = a @ change
    curvature = float(np.vdot(effect, effect))
    if curvature == 0:
        return change
    return min(rate / len(a), 2 * float(np.vdot(change, change)) / curvature) * change


def _idle(basis: np.ndarray, power: np.ndarray) -> np.ndarray:
    """The units that explain next to nothing, or that duplicate a busier unit."""
    directions = on_sphere(basis)
    duplicates = (np.abs(directions @ directions.T) > DUPLICATE_COSINE) & (power[:, None] < power)
    return np.flatnonzero(duplicates.any(axis=1) | (power < DEAD_SHARE * np.median(power)))


def _revive(basis: np.ndarray, lengths: np.ndarray, variance: np.ndarray, residual: np.ndarray) -> int:
    """Restart idle units, in place, as the batch's largest residuals. Returns their number."""
    idle = _idle(basis, variance * lengths**2)
    errors = np.linalg.norm(residual, axis=1)
    count = min(len(idle), int(np.count_nonzero(errors)))
    revived = idle[:count]
    basis[revived] = residual[np.argsort(-errors)[:count]]
    lengths[revived] = np.median(lengths)
    variance[revived] = 1
    return count
