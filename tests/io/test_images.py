import numpy as np
import pytest
from PIL import Image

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


@pytest.mark.parametrize("name", ["a.jpg", "a.png", "a.tif"])
def test_exif_turns_the_picture_upright(tmp_path, name):
    exif = Image.Exif()
    exif[0x0112] = 6
    PICTURE.save(tmp_path / name, exif=exif)
    np.testing.assert_allclose(read_picture(tmp_path / name), np.rot90(GREY, -1), atol=2)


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
