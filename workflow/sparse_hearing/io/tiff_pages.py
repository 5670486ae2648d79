"""Which page of a TIFF file is the picture, among thumbnails, pyramids, masks and stacks."""

from contextlib import suppress
from typing import Any

import numpy as np


def all_pages(tiff: Any) -> list[Any]:
    """The chain of pages, and then the SubIFDs that hang from them. A damaged one is left out."""
    import tifffile

    pages = {}  # by offset, as a page may be listed twice
    chains = [tiff.pages]
    for chain in chains:
        for number in range(len(chain)):
            with suppress(tifffile.TiffFileError, IndexError, ValueError, RuntimeError):
                page = chain.get(number)
                if page.offset not in pages and page.shape:
                    pages[page.offset] = page
                    if page.subifds:
                        chains.append(page.pages)
    return list(pages.values())


def check_whole(page: Any) -> None:
    if max(np.add(page.dataoffsets, page.databytecounts)) > page.parent.filehandle.size:
        raise EOFError  # some decoders would fill in the rest


def is_mask(page: Any) -> bool:
    import tifffile

    return bool(page.is_mask or page.photometric == tifffile.PHOTOMETRIC.MASK)


def is_plain(page: Any) -> bool:
    """Grey or RGB, which need no conversion."""
    import tifffile

    kinds = tifffile.PHOTOMETRIC
    return page.photometric in (kinds.MINISBLACK, kinds.MINISWHITE, kinds.RGB) and page.bitspersample != 1


def _is_readable(page: Any) -> bool:
    """Pillow converts the other kinds, but only at 8 bits, unless they are CMYK."""
    import tifffile

    kinds = tifffile.PHOTOMETRIC
    if is_plain(page) or page.photometric == kinds.SEPARATED:
        return True
    return bool(page.photometric <= kinds.CIELAB and page.bitspersample <= 8)


def _rank(page: Any) -> tuple[bool, int]:
    """Size counts too, as not every writer marks its thumbnails."""
    return not page.is_reduced, page.imagewidth * page.imagelength


def size_of(page: Any) -> str:
    return f"{page.imagewidth}×{page.imagelength}"


def main_page(pages: list[Any], notes: list[str]) -> Any:
    """The first of the largest that are no thumbnail or mask."""
    pictures = [page for page in pages if not is_mask(page)] or pages
    main = max(pictures, key=_rank)
    if _is_readable(main):
        if main.is_reduced:
            notes.append(f"holds only a reduced copy of its picture, at {size_of(main)} pixels")
        return main
    kind = f"{main.bitspersample}-bit {getattr(main.photometric, 'name', 'unknown')}"
    if not _is_readable(pictures[0]):
        raise NotImplementedError(kind)
    # A camera's raw file starts with a preview, for programs that cannot develop it.
    preview = max(filter(_is_readable, pictures), key=_rank)
    notes.append(
        f"its main picture, of {size_of(main)} pixels, is a kind that we do not read ({kind}), "
        f"so a preview of {size_of(preview)} is used; save the main one as grey or RGB"
    )
    return preview


def full_size(pages: list[Any]) -> list[Any]:
    """Those that are pictures in their own right."""
    return [page for page in pages if not page.is_reduced and not is_mask(page)]


def mask_of(main: Any, pages: list[Any]) -> Any:
    """The first mask of its size, or None."""
    masks = [page for page in pages if is_mask(page) and page is not main]
    return next((mask for mask in masks if mask.shape == (main.imagelength, main.imagewidth)), None)
