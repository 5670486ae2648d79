"""What the learned models share: scikit-learn's conventions, and checked arguments."""

from dataclasses import fields
from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from sparse_hearing.errors import InputError


def checked_signals(X: ArrayLike, width: int | None = None) -> np.ndarray:
    try:
        signals = np.asarray(X)
        if signals.dtype != np.float32:
            signals = signals.astype(float, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"X must be an array of numbers: {error}") from error
    if signals.ndim != 2 or signals.shape[1] == 0:
        raise InputError(f"X must have one signal a row, but its shape is {signals.shape}")
    if width is None and len(signals) < 2:
        raise InputError(f"X must have at least two rows to learn from, not {len(signals)}")
    if width not in (None, signals.shape[1]):
        raise InputError(f"X has {signals.shape[1]} columns, but the model was fitted to {width}")
    finite = np.isfinite(signals).all(axis=1)
    if not finite.all():
        raise InputError(f"row {finite.argmin()} of X holds NaN or infinity")
    return signals


class Estimator:
    """The base of dataclasses with `fit` and `transform`."""

    __dataclass_fields__: Any
    components_: np.ndarray

    def fit(self, X: ArrayLike, y: None = None) -> Self:
        """Learn the atoms.

        Parameters
        ----------
        X : array_like of shape (T, N)
            One signal a row.
        y : None
            Unused. scikit-learn's pipelines pass it.

        Returns
        -------
        self
        """
        raise NotImplementedError

    def transform(self, X: ArrayLike) -> np.ndarray:
        raise NotImplementedError

    def fit_transform(self, X: ArrayLike, y: None = None) -> np.ndarray:
        """`fit`, and then `transform` of the same signals."""
        return self.fit(X).transform(X)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The arguments by name. `deep` is unused; scikit-learn passes it."""
        return {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]

    def set_params(self, **params: Any) -> Self:
        """Change arguments by name, and return the model."""
        unknown = params.keys() - self.get_params().keys()
        if unknown:
            raise InputError(f"{type(self).__name__} has no parameter {min(unknown)}")
        vars(self).update(params)
        return self

    def _check_counts(self, *names: str) -> None:
        for name in names:
            value = getattr(self, name)
            if not isinstance(value, Integral) or int(value) < 1:
                raise InputError(f"{name} must be a whole number of at least 1, not {value!r}")

    def _new_signals(self, X: ArrayLike) -> np.ndarray:
        if not hasattr(self, "components_"):
            raise InputError(f"this {type(self).__name__} is not fitted yet: call fit first")
        return checked_signals(X, self.components_.shape[1])
