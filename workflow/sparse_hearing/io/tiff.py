"""TIFF pictures as grey levels at their full depth, however their samples are laid out."""

import io
import logging
import struct
from collections.abc import Callable
from typing import Any, BinaryIO

import numpy as np

from sparse_hearing.io.tiff_channels import read_channels, rgb_order, series_of
from sparse_hearing.io.tiff_pages import (
    all_pages,
    check_whole,
    full_size,
    is_plain,
    main_page,
    mask_of,
    size_of,
)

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


def _full_scale(samples: np.ndarray, bits: int) -> int:
    if samples.dtype.kind == "f":
        return 1
    is_signed = samples.dtype.kind == "i"
    return 2 ** (bits - 1) - 1 if is_signed else 2**bits - 1


def _samples(pixels: np.ndarray, page: Any) -> np.ndarray:
    """(rows, columns, samples) of the page's first depth."""
    planes = pixels.reshape(page.shaped)[:, 0]  # (separate samples, rows, columns, adjacent samples)
    return np.moveaxis(planes, 0, -1).reshape(*planes.shape[1:3], -1)


def _combined(channels: list[np.ndarray], order: list[int] | None, notes: list[str]) -> np.ndarray:
    if len(channels) == 1:
        return channels[0].astype(np.float32)
    if order and len(channels) == 3:
        notes.append("its red, green and blue channels are made grey, as in a colour picture")
        return (np.dstack([channels[number] for number in order]) @ LUMA).astype(np.float32)
    notes.append(f"its {len(channels)} channels are averaged, as it does not call them red, green and blue")
    return np.asarray(np.mean(channels, axis=0, dtype=np.float32))


def _levels(pixels: np.ndarray, page: Any, order: list[int] | None, notes: list[str]) -> Grey:
    """Of one page. A grey page's further samples are channels, unless they are opacity."""
    import tifffile

    samples = _samples(pixels, page)
    count = samples.shape[2]
    full = _full_scale(samples, page.bitspersample)
    extras = dict(enumerate(page.extrasamples, max(count - len(page.extrasamples), 1)))
    alpha = next((number for number, kind in extras.items() if kind and number < count), None)
    channels = [samples[..., number] for number in range(count) if number != alpha]
    if page.photometric == tifffile.PHOTOMETRIC.RGB and len(channels) >= 3:
        grey = greyed(samples, 3, None)[0]
        if len(channels) > 3:
            notes.append(f"of its {len(channels)} channels, only red, green and blue are used")
    else:
        grey = _combined(channels, order, notes)
    shown = None if alpha is None else opacity(samples[..., alpha], full)
    if alpha and shown is not None and extras[alpha] == tifffile.EXTRASAMPLE.ASSOCALPHA:
        grey = grey / np.maximum(shown, 1e-6)  # the colours are multiplied by it
    if page.photometric == tifffile.PHOTOMETRIC.MINISWHITE:
        grey = full - grey
    return grey, shown


def _starting_at(file: BinaryIO, tiff: Any, page: Any) -> BinaryIO:
    """The file with this page first, since Pillow cannot reach a SubIFD."""
    file.seek(0)
    if page.offset == tiff.pages.first.offset:
        return file
    copy = io.BytesIO(file.read())
    copy.seek(8 if tiff.is_bigtiff else 4)
    copy.write(struct.pack(tiff.tiff.offsetformat, page.offset))
    copy.seek(0)
    return copy


def _turned(levels: Grey, orientation: int) -> Grey:
    grey, shown = levels
    return upright(grey, orientation), None if shown is None else upright(shown, orientation)


def _note_others(pages: list[Any], page: Any, series: Any, used: int, notes: list[str]) -> None:
    """A stack may hold more pictures than it lists pages."""
    listed = sum(other.imagedepth for other in full_size(pages))
    stacked = series.size // page.size if series is not None and series.is_truncated else 0
    others = max(listed, stacked) - used
    if others > 0:
        notes.append(
            f"only its first picture of {size_of(page)} pixels is used, and {others} more passed over; "
            "save each as a file of its own to use them"
        )


def read_tiff(
    file: BinaryIO, most_pixels: int, convert: Callable[[BinaryIO], Grey], notes: list[str]
) -> Grey:
    """The main picture, upright. What was combined or passed over is added to `notes`.

    `convert` reads the first page of a file, and turns it: we leave it one bit, a palette, CMYK and the like.
    """
    import tifffile

    with tifffile.TiffFile(file) as tiff:
        pages = all_pages(tiff)
        page = main_page(pages, notes)
        if page.imagewidth * page.imagelength > most_pixels:
            raise OverflowError
        check_whole(page)
        series = series_of(tiff, page)
        order = rgb_order(tiff, series)
        channels = read_channels(tiff, series, page, notes)
        _note_others(pages, page, series, len(channels) or 1, notes)
        # TIFF/EP and DNG give the orientation once, beside the thumbnail.
        inherited = int(pages[0].tags.valueof("Orientation", 1)) if page.is_subifd else 1
        orientation = int(page.tags.valueof("Orientation", inherited))
        if channels:
            layers = [_levels(pixels, page, None, notes) for pixels in channels]
            grey = _combined([layer[0] for layer in layers], order, notes)
            grey, shown = _turned((grey, layers[0][1]), orientation)
        elif is_plain(page):
            grey, shown = _turned(_levels(page.asarray(), page, order, notes), orientation)
        else:
            if tifffile.EXTRASAMPLE.UNSPECIFIED in page.extrasamples:
                notes.append("its channels beyond the colours are passed over")
            grey, shown = convert(_starting_at(file, tiff, page))
            if "Orientation" not in page.tags:
                grey, shown = _turned((grey, shown), inherited)
        mask = mask_of(page, pages)
        if mask is not None:
            check_whole(mask)
            inside = upright(mask.asarray() > 0, orientation).astype(np.float32)
            shown = inside if shown is None else inside * shown
    return grey, shown
