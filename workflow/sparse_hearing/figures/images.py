"""Vectors drawn as pictures, alone or side by side."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes


def square(values: np.ndarray) -> np.ndarray:
    return np.reshape(values, (round(len(values) ** 0.5), -1))


def show(axes: Axes, image: np.ndarray, title: str) -> None:
    """Zero is mid grey."""
    limit = np.nanmax(np.abs(image)) or 1
    axes.imshow(image, cmap="gray", vmin=-limit, vmax=limit)
    axes.set_title(title)
    axes.axis("off")


def to_peak(image: np.ndarray) -> np.ndarray:
    return image / (np.abs(image).max() or 1)


def tiled(images: Iterable[np.ndarray], columns: int, upward: bool = False) -> np.ndarray:
    """Images in reading order, each scaled to its peak, with NaN between. `upward` is for origin="lower"."""
    tiles = [np.pad(to_peak(image), (0, 1), constant_values=np.nan) for image in images]
    tiles += [np.full_like(tiles[0], np.nan)] * (-len(tiles) % columns)
    lines = [tiles[start : start + columns] for start in range(0, len(tiles), columns)]
    return np.block(lines[::-1] if upward else lines)
