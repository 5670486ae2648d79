"""What the learned models share: scikit-learn's conventions, and checked arguments."""

import sys
from dataclasses import fields
from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from sparse_hearing.arrays import float_array
from sparse_hearing.errors import InputError

OUTPUTS = "default", "pandas"


# Where a message says a thing twice, the second wording is the one that scikit-learn's checks look for.
def _checked_rows(X: ArrayLike) -> np.ndarray:
    signals = float_array("X", X)
    if signals.ndim != 2:
        raise InputError(f"X must have one signal a row, but its shape is {signals.shape}. Reshape your data")
    if signals.shape[1] == 0:
        raise InputError(f"X has 0 feature(s) (shape={signals.shape}) while a minimum of 1 is required.")
    finite = np.isfinite(signals).all(axis=1)
    if not finite.all():
        raise InputError(f"row {finite.argmin()} of X holds NaN or infinity")
    return signals


def checked_signals(X: ArrayLike) -> np.ndarray:
    """To learn from."""
    signals = _checked_rows(X)
    if len(signals) < 2:
        raise InputError(f"X must have at least two rows to learn from, not {len(signals)} sample(s)")
    return signals


def _column_names(X: ArrayLike) -> list[str]:
    """Of a data frame, unless its columns are only numbered."""
    names = list(getattr(X, "columns", ()))
    return names if all(isinstance(name, str) for name in names) else []


def _scikit_learn_is_in_use() -> bool:
    return sys.modules.get("sklearn") is not None


class Estimator:
    """The base of dataclasses with `fit` and `transform`."""

    __dataclass_fields__: Any
    components_: np.ndarray
    _code_dtype = "float64"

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

    def set_output(self, *, transform: str | None = None) -> Self:
        """Have `transform` give a data frame ("pandas") or an array ("default"). None changes nothing."""
        if transform is not None:
            if transform not in OUTPUTS:
                raise InputError(f"transform must be 'default' or 'pandas', not {transform!r}")
            self._sklearn_output_config = {"transform": transform}  # under this name, `clone` copies it
        return self

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        """A name for each column of the codes, such as sparsenet0. The names of X's columns are only checked."""
        self._check_fitted()
        if input_features is not None:
            self._check_columns("input_features", len(input_features), list(input_features))
        prefix = type(self).__name__.lower()
        return np.array([f"{prefix}{atom}" for atom in range(len(self.components_))], object)

    @property
    def n_features_in_(self) -> int:
        """Absent until there are atoms."""
        return self.components_.shape[1]

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "components_")

    def __sklearn_tags__(self) -> Any:
        from sparse_hearing.models.scikit_learn import transformer_tags

        return transformer_tags([self._code_dtype])

    def _check_counts(self, *names: str) -> None:
        for name in names:
            value = getattr(self, name)
            if not isinstance(value, Integral) or int(value) < 1:
                raise InputError(f"{name} must be a whole number of at least 1, not {value!r}")

    def _check_fitted(self) -> None:
        if self.__sklearn_is_fitted__():
            return
        message = f"this {type(self).__name__} is not fitted yet: call fit first"
        if _scikit_learn_is_in_use():
            from sparse_hearing.models.scikit_learn import NotFittedError

            raise NotFittedError(message)
        raise InputError(message)

    def _keep_names(self, X: ArrayLike) -> None:
        vars(self).pop("feature_names_in_", None)
        if names := _column_names(X):
            self.feature_names_in_ = np.array(names, object)

    def _check_columns(self, name: str, count: int, columns: list[str]) -> None:
        width = self.n_features_in_
        if count != width:
            raise InputError(
                f"{name} has {count} features, but {type(self).__name__} is expecting {width} features as input, "
                f"as it was fitted to {width} columns"
            )
        for given, fitted in zip(columns, getattr(self, "feature_names_in_", ())):
            if given != fitted:
                raise InputError(f"{name} has the column {given!r} where the model was fitted to {fitted!r}")

    def _new_signals(self, X: ArrayLike) -> np.ndarray:
        self._check_fitted()
        signals = _checked_rows(X)
        self._check_columns("X", signals.shape[1], _column_names(X))
        return signals

    def _as_output(self, codes: np.ndarray, X: ArrayLike) -> Any:
        """The codes of X, as `set_output` or else scikit-learn's own setting asks."""
        output = getattr(self, "_sklearn_output_config", {}).get("transform")
        if output is None and _scikit_learn_is_in_use():
            from sparse_hearing.models.scikit_learn import configured_output

            output = configured_output()
        if output != "pandas":
            return codes
        import pandas as pd

        index = X.index if isinstance(X, pd.DataFrame) else None
        return pd.DataFrame(codes, index, self.get_feature_names_out())
