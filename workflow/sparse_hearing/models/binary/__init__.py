"""Sheikh et al.'s models with binary causes, learned by truncated EM."""

from sparse_hearing.models.binary.estimators import BinarySparseCoding, MaximalCauses

__all__ = ["BinarySparseCoding", "MaximalCauses"]
