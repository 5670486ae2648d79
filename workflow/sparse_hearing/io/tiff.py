"""Grey and RGB TIFF pictures at their full depth, however their samples are laid out."""

import logging
from typing import Any, BinaryIO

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


def opacity(alpha: np.ndarray, full: float) -> np.ndarray:
    """Floats may run to 255 and 16 bits hold 12, so one value throughout is opaque, whatever it is."""
    top = alpha.max() if alpha.min() == alpha.max() > 0 else max(full, alpha.max())
    return (alpha / top).astype(np.float32).clip(0, 1)


def greyed(samples: np.ndarray, colours: int, full: float | None) -> Grey:
    """From (rows, columns, samples). If `full` is given, the sample after the colours is opacity, up to that."""
    grey = samples[..., :3] @ LUMA if colours == 3 else samples[..., 0]
    return grey.astype(np.float32), None if full is None else opacity(samples[..., colours], full)


def read_tiff(file: BinaryIO, most_pixels: int) -> Grey | None:
    """The first page that is no thumbnail. None for one bit, a palette, CMYK and the like, which Pillow converts."""
    import tifffile

    kinds = tifffile.PHOTOMETRIC
    with tifffile.TiffFile(file) as tiff:
        page: Any = next(
            (
                each
                for each in map(tiff.pages.get, range(len(tiff.pages)))
                if not getattr(each, "is_reduced", 0)
            ),
            tiff.pages.first,
        )
        is_ours = (
            page.photometric in (kinds.MINISBLACK, kinds.MINISWHITE, kinds.RGB) and page.bitspersample != 1
        )
        if page.imagewidth * page.imagelength > most_pixels:
            raise OverflowError
        if max(np.add(page.dataoffsets, page.databytecounts)) > tiff.filehandle.size:
            raise EOFError  # some decoders would fill in the rest
        if not is_ours and (
            (page.bitspersample > 8 and page.photometric != kinds.SEPARATED)
            or page.photometric > kinds.CIELAB
        ):
            raise NotImplementedError(
                f"{page.bitspersample}-bit {getattr(page.photometric, 'name', 'unknown')}"
            )
        if not is_ours:
            return None
        planes = page.asarray(squeeze=False)[:, 0]  # (separate samples, rows, columns, adjacent samples)
        samples = np.moveaxis(planes, 0, -1).reshape(*planes.shape[1:3], -1)
        samples = upright(samples, int(page.tags.valueof("Orientation", 1)))
    full = 1 if samples.dtype.kind == "f" else 2 ** (page.bitspersample - (samples.dtype.kind == "i")) - 1
    alpha = page.extrasamples[0] if page.extrasamples else tifffile.EXTRASAMPLE.UNSPECIFIED
    grey, shown = greyed(samples, 3 if page.photometric == kinds.RGB else 1, full if alpha else None)
    if alpha == tifffile.EXTRASAMPLE.ASSOCALPHA and shown is not None:  # the colours are multiplied by it
        grey = grey / np.maximum(shown, 1e-6)
    return (full - grey if page.photometric == kinds.MINISWHITE else grey), shown
