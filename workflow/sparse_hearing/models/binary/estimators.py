"""The two models as estimators: the paper's initialisation and annealing, progress and checkpoints."""

import hashlib
import warnings
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from math import comb
from numbers import Real
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from sparse_hearing.errors import InputError, Note
from sparse_hearing.models.binary.checkpoint import Checkpoint
from sparse_hearing.models.binary.em import SMALLEST_SIGMA, Combination, Parameters, Truncation
from sparse_hearing.models.binary.escape import escape
from sparse_hearing.models.binary.linear import NonNegativeSum, Sum
from sparse_hearing.models.binary.maximal import Maximum
from sparse_hearing.models.estimator import Estimator, checked_signals
from sparse_hearing.parallel import serial_blas

MAX_STATES = 100_000
SMALL_MODEL = 32
PATIENCE = 6
CLUSTERED = 0.05  # how near to 1 the mean number of causes is, in a fit that only clusters


class CollapsedWarning(Note):
    """Each point has one cause, so the fields are cluster centres, as those of k-means are."""


@dataclass(eq=False)
class BinaryCauses(Estimator):
    """What `MaximalCauses` and `BinarySparseCoding` share. Each of them documents the arguments."""

    n_components: int
    n_candidates: int = 10
    max_active: int = 6
    max_iter: int = 70
    random_state: Any = None
    _: KW_ONLY
    temperature: float = 10
    escapes: int | None = None
    checkpoint: str | Path | None = None
    progress: bool = False
    threads: int | None = None

    _code_dtype = "float32"

    def _combination(self) -> type[Combination]:
        raise NotImplementedError

    def _cooled(self, theta: Parameters) -> Parameters:
        """What the second half of the fit starts from."""
        return theta

    def _truncation(self) -> Truncation:
        self._check_counts("n_components", "n_candidates", "max_active", "max_iter")
        candidates = min(self.n_candidates, self.n_components)
        active = min(self.max_active, candidates)
        if sum(comb(candidates, size) for size in range(active + 1)) > MAX_STATES:
            raise InputError(
                f"n_candidates={candidates} and max_active={active} give over {MAX_STATES:,} states"
            )
        if not (isinstance(self.temperature, Real) and 1 <= self.temperature < np.inf):
            raise InputError(f"temperature must be at least 1, not {self.temperature}")
        return Truncation(self._combination(), candidates, active, self.threads)

    def _initial(self, y: np.ndarray) -> Parameters:
        sigma = max(float(np.sqrt(y.var(axis=0, dtype=float).mean())), SMALLEST_SIGMA)
        noise = np.random.default_rng(self.random_state).normal(0, sigma / 2, (self.n_components, y.shape[1]))
        # The paper's π = 30 / H is no probability for a small model.
        return Parameters(y.mean(axis=0, dtype=float) + noise, sigma, min(30 / self.n_components, 0.2))

    def _fingerprint(self, y: np.ndarray) -> str:
        settings = self.get_params() | dict.fromkeys(["checkpoint", "progress", "threads"])
        if not isinstance(self.random_state, int | np.integer):
            del settings["random_state"]
        digest = hashlib.sha256(y.data)
        for source in sorted(Path(__file__).parent.glob("[a-z]*.py")):  # a fit is not resumed by other code
            digest.update(source.read_bytes())
        return f"{type(self).__name__} {settings} {y.shape} {digest.hexdigest()}"

    def _scaled(self, signals: np.ndarray) -> np.ndarray:
        return np.divide(signals, self.scale_, out=np.empty(signals.shape, np.float32))

    def _patience(self) -> int:
        if self.escapes is not None:
            return self.escapes
        return PATIENCE if self.n_components <= SMALL_MODEL else 0

    def _anneal(
        self, em: Truncation, y: np.ndarray, checkpoint: Checkpoint
    ) -> tuple[Parameters, list[float]]:
        """The paper's fit, from where the checkpoint left it: Θ, and the free energy at each iteration."""
        saved = checkpoint.load()
        if saved:
            theta = Parameters(saved["fields"], saved["sigma"].item(), saved["pi"].item())
            energies = list(saved["energies"])
        else:
            theta = self._initial(y)
            energies = []

        half = self.max_iter // 2
        temperatures = np.r_[np.linspace(self.temperature, 1, half), np.ones(self.max_iter - half)].tolist()
        remaining: Iterable[float] = temperatures[len(energies) :]
        # Even a disabled bar takes a system lock, of which Python 3.14 warns when a job ends.
        if self.progress:
            remaining = tqdm(
                remaining, type(self).__name__, self.max_iter, initial=len(energies), mininterval=2
            )
        for temperature in remaining:
            if len(energies) == half:
                theta = self._cooled(theta)
            theta, free_energy = em.step(y, theta, temperature)
            energies.append(free_energy)
            checkpoint.save(**theta._asdict(), energies=energies)
        return theta, energies

    def fit(self, X: ArrayLike, y: None = None) -> Self:
        signals = checked_signals(X)
        mean_square = np.einsum("nd,nd->", signals, signals, dtype=float) / signals.size
        self.scale_ = float(np.sqrt(mean_square)) or 1.0
        em = self._truncation()
        points = self._scaled(signals)
        checkpoint = Checkpoint(self.checkpoint, self._fingerprint(points) if self.checkpoint else "")
        with serial_blas():
            theta, energies = self._anneal(em, points, checkpoint)
            if self._patience() > 0:
                for better, free_energy in escape(em, points, theta, self._patience()):
                    theta = better
                    energies.append(free_energy)
        checkpoint.remove()

        self.components_ = theta.fields * self.scale_
        self.sigma_ = float(theta.sigma * self.scale_)
        self.pi_ = float(theta.pi)
        self.n_iter_ = self.max_iter
        self._keep_names(X)
        self.free_energy_ = np.array(energies) - points.shape[1] * np.log(self.scale_)
        return self

    def _infer(self, X: ArrayLike) -> tuple[np.ndarray, float]:
        signals = self._new_signals(X)
        theta = Parameters(self.components_ / self.scale_, self.sigma_ / self.scale_, self.pi_)
        with serial_blas():
            return self._truncation().infer(self._scaled(signals), theta)

    def transform(self, X: ArrayLike) -> np.ndarray:
        """The code of each signal.

        Parameters
        ----------
        X : array_like of shape (T, N)
            One signal a row.

        Returns
        -------
        ndarray of shape (T, n_components)
            ⟨s⟩: the posterior probability that each atom is on.
        """
        return self._as_output(self._infer(X)[0], X)

    def score(self, X: ArrayLike, y: None = None) -> float:
        """How well the model explains these signals.

        Parameters
        ----------
        X : array_like of shape (T, N)
            One signal a row.
        y : None
            Unused. scikit-learn's pipelines pass it.

        Returns
        -------
        float
            The free energy in nats a signal, which is a lower bound on the log-likelihood.
        """
        return self._infer(X)[1] - self.components_.shape[1] * np.log(self.scale_)


@dataclass(eq=False)
class MaximalCauses(BinaryCauses):
    """Maximal causes analysis (MCA): each atom is on or off, and where atoms overlap the largest wins.

    Each s_h is 1 with probability π, and a signal is Gaussian about their maximum (Eqs 2 and 3)::

        p(y | s) = N(y; max_h s_h W_h, σ²I)

    Parameters
    ----------
    n_components : int
        H, the number of atoms, which the paper calls generative fields or causes.
    n_candidates : int, default=10
        H′: for each signal, only this many atoms are tried together.
    max_active : int, default=6
        γ: the most atoms that are on at once. Over 100,000 combinations are refused.
    max_iter : int, default=70
        Iterations of expectation maximisation.
    random_state : int or numpy.random.Generator, optional
        Of the first atoms.
    temperature : float, default=10
        It smooths the posterior, and falls to 1 over the first half of the iterations.
    escapes : int, optional
        After the fit, the least needed atom is swapped for another until this many swaps in a row have failed. 0 is the
        paper's algorithm. The default is 6 for up to 32 atoms, where it is cheap, and else 0.
    checkpoint : str or Path, optional
        A file from which a killed fit resumes. A finished fit removes it.
    progress : bool, default=False
        Show a progress bar.
    threads : int, optional
        By default ``OMP_NUM_THREADS``, or else every core. It never changes the result.
    m_step : {"printed", "prosper"}, default="printed"
        Eq 6, or the update of the authors' library, ProSper, which weights each state with one cause by W². That
        depends on the units of X: for signals of length 1, the atoms learn mostly from states with several causes.

    Attributes
    ----------
    components_ : ndarray of shape (n_components, N)
        The atoms W.
    sigma_, pi_ : float
        The noise σ, and the probability π that an atom is on.
    free_energy_ : ndarray
        In nats a signal, after each iteration and each swap that was kept.
    n_iter_ : int
        The iterations made.

    References
    ----------
    Sheikh et al. (2019), "STRFs in primary auditory cortex emerge from masking-based statistics of natural sounds",
    PLoS Comput Biol 15: e1006595.

    Examples
    --------
    Learn back the ten bars of which some small pictures are made.

    >>> from sparse_hearing import MaximalCauses
    >>> from sparse_hearing.signals.bars import bars
    >>> truth, pictures = bars(5, 5, masking=True, seed=0)
    >>> atoms = MaximalCauses(10, random_state=0).fit(pictures).components_
    >>> sorted((atoms > atoms.max() / 2).tolist()) == sorted((truth > 0).tolist())
    True
    """

    _: KW_ONLY
    m_step: str = "printed"

    def _truncation(self) -> Truncation:
        if self.m_step not in ("printed", "prosper"):
            raise InputError(f"m_step must be 'printed' or 'prosper', not {self.m_step!r}")
        prosper_scale = self.scale_ if self.m_step == "prosper" else None
        return replace(super()._truncation(), prosper_scale=prosper_scale)

    def _combination(self) -> type[Combination]:
        return Maximum


@dataclass(eq=False)
class BinarySparseCoding(BinaryCauses):
    """Binary sparse coding (BSC): each atom is on or off, and those that are on add up.

    Each s_h is 1 with probability π, and a signal is Gaussian about their sum (Eqs 2 and 4)::

        p(y | s) = N(y; Σ_h s_h W_h, σ²I)

    Parameters
    ----------
    n_components : int
        H, the number of atoms, which the paper calls generative fields or causes.
    n_candidates : int, default=10
        H′: for each signal, only this many atoms are tried together.
    max_active : int, default=6
        γ: the most atoms that are on at once. Over 100,000 combinations are refused.
    max_iter : int, default=70
        Iterations of expectation maximisation.
    random_state : int or numpy.random.Generator, optional
        Of the first atoms.
    temperature : float, default=10
        It smooths the posterior, and falls to 1 over the first half of the iterations.
    escapes : int, optional
        After the fit, the least needed atom is swapped for another until this many swaps in a row have failed. 0 is the
        paper's algorithm. The default is 6 for up to 32 atoms, where it is cheap, and else 0.
    checkpoint : str or Path, optional
        A file from which a killed fit resumes. A finished fit removes it.
    progress : bool, default=False
        Show a progress bar.
    threads : int, optional
        By default ``OMP_NUM_THREADS``, or else every core. It never changes the result.
    nonnegative : bool, default=False
        Keep the atoms at 0 or above.
    start_causes : int, default=1
        When the temperature reaches 1, the atoms are divided by this and π is multiplied by it. The fit then tends to
        keep that many atoms on. At 1, as in the paper, any two atoms overshoot non-negative data, so the fit can end
        as k-means does, with one atom for each signal. It then gives a `CollapsedWarning`.

    Attributes
    ----------
    components_ : ndarray of shape (n_components, N)
        The atoms W.
    sigma_, pi_ : float
        The noise σ, and the probability π that an atom is on.
    free_energy_ : ndarray
        In nats a signal, after each iteration and each swap that was kept.
    n_iter_ : int
        The iterations made.

    References
    ----------
    Sheikh et al. (2019), "STRFs in primary auditory cortex emerge from masking-based statistics of natural sounds",
    PLoS Comput Biol 15: e1006595.

    Examples
    --------
    Learn back the ten bars of which some small pictures are made.

    >>> from sparse_hearing import BinarySparseCoding
    >>> from sparse_hearing.signals.bars import bars
    >>> truth, pictures = bars(5, 5, masking=False, seed=0)
    >>> atoms = BinarySparseCoding(10, random_state=0).fit(pictures).components_
    >>> sorted((atoms > atoms.max() / 2).tolist()) == sorted((truth > 0).tolist())
    True
    """

    _: KW_ONLY
    nonnegative: bool = False
    start_causes: int = 1

    def _cooled(self, theta: Parameters) -> Parameters:
        pi = min(theta.pi * self.start_causes, max(theta.pi, 0.5))
        return Parameters(theta.fields / self.start_causes, theta.sigma, pi)

    def fit(self, X: ArrayLike, y: None = None) -> Self:
        self._check_counts("start_causes")
        super().fit(X)
        causes = self.pi_ * self.n_components
        could_have_several = min(self.n_components, self.n_candidates, self.max_active) > 1
        if could_have_several and abs(causes - 1) < CLUSTERED:
            message = (
                f"a point has {causes:.2f} causes on average, so the fit is no more than k-means; "
                "if it should have several, raise start_causes"
            )
            warnings.warn(message, CollapsedWarning, stacklevel=2)
        return self

    def _combination(self) -> type[Combination]:
        return NonNegativeSum if self.nonnegative else Sum
