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
    if full is None:
        return grey.astype(np.float32), None
    return grey.astype(np.float32), opacity(samples[..., colours], full)


def _main_page(tiff: Any) -> Any:
    """The first that is no thumbnail."""
    for number in range(len(tiff.pages)):
        page = tiff.pages.get(number)
        if not getattr(page, "is_reduced", 0):
            return page
    return tiff.pages.first


def _full_scale(samples: np.ndarray, bits: int) -> int:
    if samples.dtype.kind == "f":
        return 1
    is_signed = samples.dtype.kind == "i"
    return 2 ** (bits - 1) - 1 if is_signed else 2**bits - 1


def read_tiff(file: BinaryIO, most_pixels: int) -> Grey | None:
    """The first page that is no thumbnail. None for one bit, a palette, CMYK and the like, which Pillow converts."""
    import tifffile

    kinds = tifffile.PHOTOMETRIC
    with tifffile.TiffFile(file) as tiff:
        page = _main_page(tiff)
        is_ours = (
            page.photometric in (kinds.MINISBLACK, kinds.MINISWHITE, kinds.RGB) and page.bitspersample != 1
        )
        if page.imagewidth * page.imagelength > most_pixels:
            raise OverflowError
        if max(np.add(page.dataoffsets, page.databytecounts)) > tiff.filehandle.size:
            raise EOFError  # some decoders would fill in the rest
        if not is_ours:
            is_too_deep = page.bitspersample > 8 and page.photometric != kinds.SEPARATED
            if is_too_deep or page.photometric > kinds.CIELAB:
                colour_space = getattr(page.photometric, "name", "unknown")
                raise NotImplementedError(f"{page.bitspersample}-bit {colour_space}")
            return None
        planes = page.asarray(squeeze=False)[:, 0]  # (separate samples, rows, columns, adjacent samples)
        samples = np.moveaxis(planes, 0, -1).reshape(*planes.shape[1:3], -1)
        samples = upright(samples, int(page.tags.valueof("Orientation", 1)))
    full = _full_scale(samples, page.bitspersample)
    alpha = page.extrasamples[0] if page.extrasamples else tifffile.EXTRASAMPLE.UNSPECIFIED
    colours = 3 if page.photometric == kinds.RGB else 1
    grey, shown = greyed(samples, colours, full if alpha else None)
    if alpha == tifffile.EXTRASAMPLE.ASSOCALPHA and shown is not None:  # the colours are multiplied by it
        grey = grey / np.maximum(shown, 1e-6)
    if page.photometric == kinds.MINISWHITE:
        grey = full - grey
    return grey, shown
