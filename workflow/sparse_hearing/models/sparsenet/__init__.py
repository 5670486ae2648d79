"""Olshausen and Field's sparse coding network."""

from sparse_hearing.models.sparsenet.network import SparseNet

__all__ = ["SparseNet"]
