"""The bars test: pictures whose true causes are known."""

import numpy as np


def bars(
    rows: int, columns: int, masking: bool, seed: int, points: int = 1000
) -> tuple[np.ndarray, np.ndarray]:
    """(bars, pictures): each bar is on with probability 0.2, under noise of σ = 2.

    Bars have height 10 on a square grid, and heights from 9 to 11 on any other.
    """
    random = np.random.default_rng(seed)
    fields = np.vstack([np.repeat(np.eye(rows), columns, axis=1), np.tile(np.eye(columns), rows)])
    fields *= 10 if rows == columns else random.uniform(9, 11, (len(fields), 1))
    is_on = random.random((points, len(fields), 1)) < 0.2
    active = np.where(is_on, fields, 0)
    clean = active.max(axis=1) if masking else active.sum(axis=1)
    return fields, random.normal(clean, 2)


def bars_found(truth: np.ndarray, learned: np.ndarray) -> int:
    """How many bars have a field that is within a third of their height at every pixel."""
    gaps = np.abs(truth[:, None] - learned).max(axis=2).min(axis=1)
    return int(np.sum(gaps < truth.max(axis=1) / 3))
