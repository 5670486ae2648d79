"""Pictures as people have them."""

import warnings
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pandas as pd
from PIL import ExifTags, Image

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.files import Format
from sparse_hearing.io.stderr import quiet_stderr
from sparse_hearing.io.tiff import Grey, greyed, read_tiff, upright

PICTURE = Format("JPEG, PNG or TIFF", "jpg jpeg jpe jfif png tif tiff iml imc")
VAN_HATEREN = 1024, 1536  # his .iml and .imc files hold these rows and columns of 16 bits, and no header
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
    scale = SIDE_PX / min(grey.shape)
    if scale < 1:
        rows, columns = (round(scale * side) for side in grey.shape)
        picture = Image.fromarray(np.ascontiguousarray(grey, np.float32))
        grey = np.asarray(picture.resize((columns, rows), Image.Resampling.LANCZOS))
    return grey.astype(float)


def read_pictures(path: str) -> pd.DataFrame:
    """A row for each picture, with its pixels as a matrix."""
    files = PICTURE.files(path, tell=True)
    return pd.DataFrame({"file": [file.name for file in files], "pixels": list(map(read_picture, files))})


def _van_hateren(file: BinaryIO, path: Path) -> Grey:
    size = 2 * VAN_HATEREN[0] * VAN_HATEREN[1]
    content = file.read(size + 1)
    if len(content) != size:
        raise InputError(
            f"{path}: has {path.stat().st_size:,} bytes, and a picture of van Hateren's has {size:,}"
        )
    return np.frombuffer(content, ">u2").reshape(VAN_HATEREN).astype(np.float32), None


def _levels(picture: Image.Image, file: BinaryIO) -> Grey:
    file.seek(0)
    if picture.format == "PNG" and file.read(25)[24] == 16:  # Pillow cuts colour to 8 bits
        from imagecodecs import png_decode

        file.seek(0)
        samples = np.atleast_3d(png_decode(file.read()))
        colours = 3 if samples.shape[2] > 2 else 1
        has_alpha = samples.shape[2] % 2 == 0
        return greyed(samples, colours, 2**16 - 1 if has_alpha else None)
    picture.draft(None, (2 * SIDE_PX, 2 * SIDE_PX))  # a large JPEG decodes faster at a reduced size
    if picture.mode == "LAB":
        return np.asarray(picture.getchannel("L"), np.float32), None
    if not picture.has_transparency_data:
        return np.asarray(picture.convert("RGB").convert("F")), None
    colour = picture.convert("RGBA")
    return np.asarray(colour.convert("F")), np.asarray(colour.getchannel("A"), np.float32) / 255


def _by_pillow(file: BinaryIO, notes: list[str]) -> Grey:
    with Image.open(file, formats=["JPEG", "PNG", "TIFF"]) as picture:
        grey, opacity = _levels(picture, file)
        try:
            # A TIFF has none, once Pillow has turned it.
            turn = picture.getexif().get(ExifTags.Base.Orientation)
        except Exception:  # its parser raises many kinds
            notes.append("its EXIF data are damaged, so it is not turned")
            return grey, opacity
        if opacity is not None:
            opacity = upright(opacity, turn)
        return upright(grey, turn), opacity


def _decode(path: Path) -> Grey:
    """The format is told by content, but for van Hateren's, which has no mark."""
    notes: list[str] = []  # given afterwards, since warnings are off while the libraries work
    try:
        # Pillow warns of odd metadata, and libtiff prints past `sys.stderr`.
        with warnings.catch_warnings(action="ignore"), quiet_stderr(), open(path, "rb") as file:
            if path.suffix.lower() in (".iml", ".imc"):
                return _van_hateren(file, path)
            if file.peek(2)[:2] in (b"II", b"MM"):
                levels = read_tiff(file, MAX_PIXELS, lambda page: _by_pillow(page, notes), notes)
            else:
                levels = _by_pillow(file, notes)
    except InputError:
        raise
    except (Image.DecompressionBombError, OverflowError) as error:
        raise InputError(f"{path}: over the limit of {MAX_PIXELS // 10**6} megapixels") from error
    except NotImplementedError as error:
        raise InputError(
            f"{path}: is a kind that we do not read ({error}); save it as grey or RGB"
        ) from error
    except Exception as error:  # the decoders raise many kinds on a damaged file
        if getattr(error, "strerror", None):
            raise InputError(f"{path}: cannot be read ({error.strerror})") from error  # type: ignore[attr-defined]
        raise PICTURE.unreadable(path) from error
    for note in dict.fromkeys(notes):
        warn(f"{path}: {note}")
    return levels
