"""Rows as directions."""

import numpy as np


def on_sphere(vectors: np.ndarray) -> np.ndarray:
    """Each vector along the last axis, scaled to length 1."""
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
