"""Grey and RGB TIFF pictures at their full depth, however their samples are laid out."""

import logging
from typing import BinaryIO

import numpy as np

# By EXIF's and TIFF's orientation: whether to transpose, and then the steps along the rows and the columns.
UPRIGHT = {
    2: (0, 1, -1),
    3: (0, -1, -1),
    4: (0, -1, 1),
    5: (1, 1, 1),
    6: (1, 1, -1),
    7: (1, -1, -1),
    8: (1, -1, 1),
}
LUMA = np.array([0.299, 0.587, 0.114], np.float32)  # ITU-R 601, as in Pillow
Grey = tuple[np.ndarray, np.ndarray | None]  # levels, and opacity from 0 to 1 if the file has any

logging.getLogger("tifffile").addHandler(logging.NullHandler())  # it logs every odd tag


def upright(pixels: np.ndarray, orientation: object) -> np.ndarray:
    transposed, rows, columns = UPRIGHT.get(orientation if isinstance(orientation, int) else 1, (0, 1, 1))
    return (pixels.swapaxes(0, 1) if transposed else pixels)[::rows, ::columns]


def greyed(samples: np.ndarray, colours: int, full: float | None) -> Grey:
    """From (rows, columns, samples). If `full` is given, the sample after the colours is opacity, up to that."""
    grey = samples[..., :3] @ LUMA if colours == 3 else samples[..., 0]
    return grey.astype(np.float32), None if full is None else (samples[..., colours] / full).astype(
        np.float32
    )


def read_tiff(file: BinaryIO, most_pixels: int) -> Grey | None:
    """The first page. None for one bit, a palette, CMYK and the like, which Pillow converts."""
    import tifffile

    kinds = tifffile.PHOTOMETRIC
    with tifffile.TiffFile(file) as tiff:
        page = tiff.pages.first
        is_ours = (
            page.photometric in (kinds.MINISBLACK, kinds.MINISWHITE, kinds.RGB) and page.bitspersample != 1
        )
        if page.imagewidth * page.imagelength > most_pixels:
            raise OverflowError
        if not is_ours:
            return None
        planes = page.asarray(squeeze=False)[:, 0]  # (separate samples, rows, columns, adjacent samples)
        samples = np.moveaxis(planes, 0, -1).reshape(*planes.shape[1:3], -1)
        samples = upright(samples, int(page.tags.valueof("Orientation", 1)))
    full = 1 if samples.dtype.kind == "f" else 2 ** (page.bitspersample - (samples.dtype.kind == "i")) - 1
    alpha = page.extrasamples[0] if page.extrasamples else tifffile.EXTRASAMPLE.UNSPECIFIED
    grey, opacity = greyed(samples, 3 if page.photometric == kinds.RGB else 1, full if alpha else None)
    if alpha == tifffile.EXTRASAMPLE.ASSOCALPHA and opacity is not None:  # the colours are multiplied by it
        grey = grey / np.maximum(opacity, 1e-6)
    return (full - grey if page.photometric == kinds.MINISWHITE else grey), opacity
