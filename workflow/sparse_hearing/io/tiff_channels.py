"""Stacks whose channels lie on pages of their own, as ImageJ and OME-TIFF store them."""

import math
from typing import Any
from xml.etree import ElementTree

import numpy as np

from sparse_hearing.io.tiff_pages import check_whole

PRIMARIES = ["red", "green", "blue"]
OME_COLOURS = {0xFF0000: "red", 0x00FF00: "green", 0x0000FF: "blue"}
LUT_ENDS = {(255, 0, 0): "red", (0, 255, 0): "green", (0, 0, 255): "blue"}


def _place(series: Any, page: Any) -> int | None:
    """The page's number in the stack, which in OME-TIFF may run over several files."""
    for number, found in enumerate(series):
        if found is not None and found.parent is page.parent and found.offset == page.offset:
            return number
    return None


def series_of(tiff: Any, page: Any) -> Any:
    """The stack that holds this page, or None."""
    try:
        return next((series for series in tiff.series if _place(series, page) is not None), None)
    except Exception:  # its parsers raise many kinds on odd metadata, which leave the page itself whole
        return None


def _channel_numbers(series: Any, page: Any) -> list[int]:
    """Where in the stack the channels of the page's time and depth are."""
    if "C" not in series.axes:
        return [0]
    axis = series.axes.index("C")
    step = math.prod(series.shape[axis + 1 :]) // page.size
    if not step:  # the channels are the samples of one page
        return [0]
    count = series.shape[axis]
    place = _place(series, page) or 0
    first = place - (place // step % count) * step
    return [first + channel * step for channel in range(count)]


def read_channels(tiff: Any, series: Any, page: Any, notes: list[str]) -> list[np.ndarray]:
    """The channels that go with the page, if there are several, and otherwise none."""
    numbers = [0] if series is None else _channel_numbers(series, page)
    if len(numbers) == 1:
        return []
    if series.is_truncated:  # only the first page is listed, and the others' pixels follow its own
        kind = tiff.byteorder + page.dtype.char
        starts = [series.dataoffset + number * page.nbytes for number in numbers]
        return [tiff.filehandle.read_array(kind, page.size, start) for start in starts]
    pages = [series[number] for number in numbers if number < len(series)]
    here = [found for found in pages if found is not None and found.parent is tiff]
    if len(here) < len(numbers):
        notes.append(f"holds only {len(here)} of its picture's {len(numbers)} channels")
    for found in here:
        check_whole(found)
    return [found.asarray() for found in here] if len(here) > 1 else []


def _imagej_colours(metadata: dict[str, Any]) -> list[str]:
    if metadata.get("mode") not in ("composite", "color"):
        return []
    if "LUTs" not in metadata:  # ImageJ's default
        return PRIMARIES
    return [LUT_ENDS.get(tuple(table[:, -1]), "") for table in metadata["LUTs"] if np.ndim(table) == 2]


def _ome_colours(xml: str, number: int) -> list[str]:
    images = ElementTree.fromstring(xml).findall("{*}Image")
    colours = []
    for channel in images[number].findall("{*}Pixels/{*}Channel"):
        if "Color" in channel.attrib:  # RGBA in a signed integer
            colours.append(OME_COLOURS.get((int(channel.attrib["Color"]) >> 8) & 0xFFFFFF, ""))
        else:
            colours.append(channel.get("Name", "").lower())
    return colours


def rgb_order(tiff: Any, series: Any) -> list[int] | None:
    """Which channels are red, green and blue, if the file says that it has just those."""
    colours = []
    try:
        if series is not None and series.kind == "ome":
            colours = _ome_colours(tiff.ome_metadata, tiff.series.index(series))
        elif tiff.is_imagej:
            colours = _imagej_colours(tiff.imagej_metadata)
    except (ValueError, IndexError, ElementTree.ParseError):
        return None
    if sorted(colours) != sorted(PRIMARIES):
        return None
    return [colours.index(colour) for colour in PRIMARIES]
