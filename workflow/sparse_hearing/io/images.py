"""Pictures as people have them."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from PIL import Image, ImageOps

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import Format
from sparse_hearing.io.stderr import quiet_stderr

PICTURE = Format("JPEG, PNG or TIFF", "jpg jpeg jpe jfif png tif tiff")
# The paper's size. At a camera's full size, a patch of 12 pixels holds little but blur and noise.
SIDE_PX = 512
# Room for a border, and for training and held-out patches that share no pixel.
MIN_SIDE_PX = 64
MAX_PIXELS = 500_000_000
# Pillow refuses twice its limit, and by default that is less than some phones take.
Image.MAX_IMAGE_PIXELS = MAX_PIXELS // 2


def picture_files(path: Path | str) -> list[Path]:
    return PICTURE.files(path)


def read_picture(path: Path | str) -> np.ndarray:
    """Upright grey levels (rows, columns) in the file's units, shrunk to at most 512 on the shorter side.

    Transparent parts take the mean grey of the rest.
    """
    grey, opacity = _decode(Path(path))
    if min(grey.shape) < MIN_SIDE_PX:
        size = f"{grey.shape[1]}×{grey.shape[0]}"
        raise InputError(f"{path}: too small at {size} pixels; each side needs {MIN_SIDE_PX}")
    if not np.isfinite(grey).all():
        raise InputError(f"{path}: holds non-finite pixels (NaN or infinity)")
    visible = grey if opacity is None else grey[opacity > 0]
    if not visible.size or visible.min() == visible.max():
        raise InputError(f"{path}: blank, as it is all one grey or all transparent")
    if opacity is not None:
        grey = opacity * grey + (1 - opacity) * visible.mean()
    if (scale := SIDE_PX / min(grey.shape)) < 1:
        columns, rows = (round(scale * side) for side in grey.shape[::-1])
        grey = np.asarray(Image.fromarray(grey).resize((columns, rows), Image.Resampling.LANCZOS))
    return grey.astype(float)


def read_pictures(path: str) -> pd.DataFrame:
    """A row for each picture, with its pixels as a matrix."""
    files = PICTURE.files(path, tell=True)
    return pd.DataFrame({"file": [file.name for file in files], "pixels": list(map(read_picture, files))})


def _decode(path: Path) -> tuple[np.ndarray, np.ndarray | None]:
    """Grey levels, and opacity from 0 to 1 if the file has any. The format is told by content, not by name."""
    try:
        # Pillow warns of odd metadata, and libtiff prints past `sys.stderr`.
        with (
            warnings.catch_warnings(action="ignore"),
            quiet_stderr(),
            open(path, "rb") as file,  # given a name, Pillow maps a rotated TIFF with its sides swapped
            Image.open(file, formats=["JPEG", "PNG", "TIFF"]) as picture,
        ):
            picture.draft(None, (2 * SIDE_PX, 2 * SIDE_PX))  # a large JPEG decodes faster at a reduced size
            picture.load()
            ImageOps.exif_transpose(picture, in_place=True)
            if picture.mode.startswith(("I", "F")):  # converting these would clip them to 8 bits
                return np.asarray(picture, np.float32), None
            if picture.mode == "LAB":
                return np.asarray(picture.getchannel("L"), np.float32), None
            if not picture.has_transparency_data:
                return np.asarray(picture.convert("RGB").convert("F")), None
            colour = picture.convert("RGBA")
            return np.asarray(colour.convert("F")), np.asarray(colour.getchannel("A"), np.float32) / 255
    except Image.DecompressionBombError as error:
        raise InputError(f"{path}: over the limit of {MAX_PIXELS // 10**6} megapixels") from error
    except Exception as error:  # Pillow's decoders raise many kinds on a damaged file
        if getattr(error, "strerror", None):
            raise InputError(f"{path}: cannot be read ({error.strerror})") from error  # type: ignore[attr-defined]
        raise PICTURE.unreadable(path) from error
