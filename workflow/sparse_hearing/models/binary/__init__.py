"""Sheikh et al.'s models with binary causes, learned by truncated EM."""

from sparse_hearing.models.binary.estimators import BinarySparseCoding, CollapsedWarning, MaximalCauses

__all__ = ["BinarySparseCoding", "CollapsedWarning", "MaximalCauses"]
