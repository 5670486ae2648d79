"""Sparse coding in hearing and vision."""
