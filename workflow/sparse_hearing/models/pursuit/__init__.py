"""Sparse (Eq 2.8) and dense (Eq 2.9) codes of signals in a dictionary. See docs/reference/solver.md."""

from sparse_hearing.models.pursuit.dense import dense_codes
from sparse_hearing.models.pursuit.sparse import (
    InfeasibleError,
    UncertifiedWarning,
    basis_pursuit,
    closest_codes,
)

__all__ = ["InfeasibleError", "UncertifiedWarning", "basis_pursuit", "closest_codes", "dense_codes"]
