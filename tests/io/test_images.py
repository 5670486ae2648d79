import av
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageOps

from sparse_hearing.config.load import load_config
from sparse_hearing.config.paths import input_files
from sparse_hearing.errors import InputError
from sparse_hearing.io.images import picture_files, read_picture, read_pictures

GREY = np.kron(np.random.default_rng(0).integers(256, size=(10, 12)), np.ones((8, 8))).astype(np.uint8)
PICTURE = Image.fromarray(GREY)


@pytest.mark.parametrize(
    "kind", ["L.jpg", "RGB.JPG", "CMYK.jpg", "P.png", "LA.png", "RGBA.png", "1.png", "CMYK.tif", "F.tiff"]
)
def test_every_mode_gives_its_grey_levels(tmp_path, kind):
    picture = PICTURE.convert(kind.split(".")[0])
    picture.save(tmp_path / kind, quality=100) if "j" in kind.lower() else picture.save(tmp_path / kind)
    expected = 255 * np.asarray(picture) if picture.mode == "1" else GREY
    np.testing.assert_allclose(read_picture(tmp_path / kind), expected, atol=2)


@pytest.mark.parametrize(("name", "order"), [("a.png", "<u2"), ("a.tif", "<u2"), ("a.tif", ">u2")])
def test_sixteen_bits_are_kept(tmp_path, name, order):
    deep = (GREY.astype(int) * 200 + 7).astype(order)
    Image.fromarray(deep).save(tmp_path / name)
    np.testing.assert_array_equal(read_picture(tmp_path / name), deep)


DEEP = GREY.astype(np.uint16) * 15 + 7  # 12 bits in 16
COLOUR = np.dstack([DEEP + 587, DEEP - 7, DEEP])
LUMA = COLOUR @ [0.299, 0.587, 0.114]


@pytest.mark.parametrize(
    "pixels, options, expected",
    [
        (COLOUR, {"photometric": "rgb"}, LUMA),
        (COLOUR, {"photometric": "rgb", "compression": "lzw", "predictor": True, "tile": (32, 32)}, LUMA),
        (
            np.moveaxis(COLOUR, 2, 0),
            {"photometric": "rgb", "planarconfig": "separate", "byteorder": ">"},
            LUMA,
        ),
        (np.dstack([COLOUR, 0 * DEEP + 65535]), {"photometric": "rgb", "extrasamples": [2]}, LUMA),
        (np.dstack([COLOUR, 0 * DEEP + 4095]), {"photometric": "rgb", "extrasamples": [2]}, LUMA),
        (65535 - DEEP, {"photometric": "miniswhite"}, DEEP),
        (255 - GREY, {"photometric": "miniswhite"}, GREY),
        (DEEP / 4096, {"bigtiff": True}, DEEP / 4096),
        (COLOUR.astype("f4"), {"photometric": "rgb", "compression": "zlib"}, LUMA),
        (DEEP.astype("i2") - 2000, {}, DEEP - 2000.0),
    ],
)
def test_a_tiff_keeps_its_depth_in_any_layout(tmp_path, pixels, options, expected):
    tifffile.imwrite(tmp_path / "a.tif", pixels, **options)
    np.testing.assert_allclose(read_picture(tmp_path / "a.tif"), expected, rtol=1e-6)


def test_a_tiff_that_cannot_be_read_says_why(tmp_path):
    tifffile.imwrite(file := tmp_path / "a.tif", GREY, compression="jpeg")
    file.write_bytes(file.read_bytes()[:-100])
    with pytest.raises(InputError, match="truncated"):
        read_picture(file)
    tifffile.imwrite(file, COLOUR, photometric="cielab")
    with pytest.raises(InputError, match=r"a kind that we do not read \(16-bit CIELAB\)"):
        read_picture(file)


def test_a_colour_png_keeps_sixteen_bits(tmp_path):
    encoder = av.CodecContext.create("png", "w")
    encoder.height, encoder.width, encoder.pix_fmt = *DEEP.shape, "rgb48be"
    (packet,) = encoder.encode(av.VideoFrame.from_ndarray(COLOUR, "rgb48be")) + encoder.encode(None)
    (tmp_path / "a.png").write_bytes(bytes(packet))
    np.testing.assert_allclose(read_picture(tmp_path / "a.png"), LUMA, rtol=1e-6)


def test_van_haterens_pictures_are_read(tmp_path):
    ramp = 300 + np.add.outer(10 * np.arange(1024), np.arange(1536))
    (tmp_path / "imk00001.iml").write_bytes(ramp.astype(">u2").tobytes())
    (picture,) = read_pictures(str(tmp_path)).pixels
    np.testing.assert_allclose(picture[9:-9, 9:-9], ramp[::2, ::2][9:-9, 9:-9] + 5.5, atol=0.01)
    (tmp_path / "imk00002.IMC").write_bytes(b"short")
    with pytest.raises(InputError, match="IMC: has 5 bytes"):
        read_pictures(str(tmp_path))


@pytest.mark.parametrize("name", ["a.jpg", "a.png", "a.tif", "CMYK.tif"])
@pytest.mark.parametrize("orientation", range(2, 9))
def test_exif_turns_the_picture_upright(tmp_path, name, orientation):
    picture = PICTURE.convert("CMYK" if "CMYK" in name else "L")
    picture.getexif()[0x0112] = orientation
    picture.save(tmp_path / name, exif=picture.getexif())
    np.testing.assert_allclose(
        read_picture(tmp_path / name), ImageOps.exif_transpose(picture).convert("L"), atol=2
    )


def test_bad_exif_leaves_the_pixels_whole(tmp_path):
    PICTURE.save(tmp_path / "a.png", exif=b"Exif\0\0not a header")
    with pytest.warns(UserWarning, match="its EXIF data are damaged"):
        np.testing.assert_allclose(read_picture(tmp_path / "a.png"), GREY, atol=1e-4)


def test_transparent_parts_are_hidden(tmp_path):
    alpha = np.full_like(GREY, 255)
    alpha[:40] = 0
    Image.fromarray(np.dstack([GREY, alpha])).save(tmp_path / "a.png")
    np.testing.assert_allclose(read_picture(tmp_path / "a.png")[:40], GREY[40:].mean(), atol=0.01)


def test_a_large_picture_shrinks_and_keeps_its_shape(tmp_path):
    PICTURE.resize((2100, 4200)).save(tmp_path / "a.jpg")
    assert read_picture(tmp_path / "a.jpg").shape == (1024, 512)


@pytest.mark.parametrize("cause", ["truncated", "damaged", "blank", "too small"])
def test_a_bad_picture_is_refused_in_one_line(tmp_path, cause):
    file = tmp_path / "a.png"
    {"blank": Image.new("L", (99, 99)), "too small": PICTURE.resize((99, 20))}.get(cause, PICTURE).save(file)
    file.write_bytes({"truncated": file.read_bytes()[:200], "damaged": b"text"}.get(cause, file.read_bytes()))
    with pytest.raises(InputError, match=rf"^.*a.png: .*{cause}.*$"):
        read_pictures(str(tmp_path))


def test_stray_files_are_passed_over(tmp_path):
    for name in ("Thumbs.db", "._a.png", "notes.txt"):
        (tmp_path / name).write_text("stray")
    with pytest.raises(InputError, match="holds no JPEG"):
        picture_files(tmp_path)
    PICTURE.save(tmp_path / "a.png")
    settings = load_config(tmp_path / "none.yaml", {"vision": {"pictures": str(tmp_path)}})
    assert [file for file in input_files(settings) if file.parent == tmp_path] == [tmp_path / "a.png"]
