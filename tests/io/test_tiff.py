"""Never a thumbnail, or one channel of several, in silence."""

import os
from pathlib import Path

import numpy as np
import pytest
import tifffile

from sparse_hearing.errors import InputError, Note
from sparse_hearing.io.images import read_picture

pytestmark = pytest.mark.filterwarnings("error")
STACK = np.random.default_rng(0).integers(256, size=(2, 3, 128, 160), dtype=np.uint8)
CHANNELS = STACK[0]
GREY = CHANNELS[0]
SMALL = GREY[::2, ::2]
LUMA = np.moveaxis(CHANNELS, 0, 2) @ [0.299, 0.587, 0.114]
MEAN = CHANNELS.mean(axis=0)
RAMP = np.arange(256, dtype=np.uint8)
PALETTE = {"photometric": "palette", "colormap": np.tile(257 * RAMP[::-1].astype("u2"), (3, 1))}
THUMBNAIL = {"subfiletype": 1}
PARENT = {"subfiletype": 1, "subifds": 1}
TURNED = {"extratags": [(274, "H", 1, 6)]}
BGR_TABLES = [np.outer(colour, RAMP) for colour in np.eye(3, dtype=np.uint8)[::-1]]


@pytest.fixture
def file(tmp_path):
    return tmp_path / "a.tif"


def write(file, pages, metadata=None, **options):
    with tifffile.TiffWriter(file, **options) as tiff:
        for pixels, page_options in pages:
            tiff.write(pixels, metadata=metadata, **page_options)


def check(file, expected, note=None):
    if note:
        with pytest.warns(Note, match=rf"a\.tif: .*({note})"):
            picture = read_picture(file)
    else:
        picture = read_picture(file)
    np.testing.assert_allclose(picture, expected, atol=1e-3)


@pytest.mark.parametrize("options", [{}, {"bigtiff": True, "metadata": {}}, {"byteorder": ">"}])
@pytest.mark.parametrize(
    "pages, expected, note",
    [
        ([(SMALL, THUMBNAIL), (GREY, {})], GREY, None),
        ([(SMALL, PARENT), (GREY, {})], GREY, None),
        ([(SMALL, PARENT | TURNED), (GREY, {})], np.rot90(GREY, -1), None),
        ([(SMALL, THUMBNAIL), (GREY, PALETTE)], 255 - GREY, None),
        ([(SMALL, PARENT | TURNED), (GREY, PALETTE)], np.rot90(255 - GREY, -1), None),
        ([(GREY, {"subifds": 1}), (SMALL, THUMBNAIL)], GREY, None),
        ([(GREY, {}), (SMALL, THUMBNAIL)], GREY, None),
        ([(SMALL, {}), (GREY, {})], GREY, "160×128 pixels is used, and 1 more"),
        ([(GREY, {}), (CHANNELS[1], {})], GREY, "1 more passed over"),
        ([(GREY, PALETTE), (CHANNELS[1], PALETTE)], 255 - GREY, "1 more passed over"),
        ([(SMALL, THUMBNAIL)], SMALL, "only a reduced copy"),
        ([(SMALL, PARENT), (GREY, {"photometric": "cfa"})], SMALL, "8-bit CFA.*preview of 80×64"),
    ],
)
def test_the_main_picture_is_found(file, pages, expected, note, options):
    write(file, pages, **options)
    check(file, expected, note)


def test_a_mask_hides_what_is_outside_it(file):
    inside = GREY > 100
    write(file, [(GREY, {}), (inside, {"subfiletype": 4, "photometric": "mask"})])
    check(file, np.where(inside, GREY, GREY[inside].mean()))


def imagej(axes="CYX", **metadata):
    return {"imagej": True, "metadata": {"axes": axes, **metadata}}


def ome(axes="CYX", **channel):
    return {"ome": True, "photometric": "minisblack", "metadata": {"axes": axes, "Channel": channel}}


@pytest.mark.parametrize(
    "pixels, options, expected, note",
    [
        (CHANNELS, imagej(mode="composite"), LUMA, "made grey"),
        (CHANNELS, imagej(mode="composite") | {"truncate": True}, LUMA, "made grey"),
        (CHANNELS[::-1], imagej(mode="composite", LUTs=BGR_TABLES), LUMA, "made grey"),
        (CHANNELS, imagej(mode="composite", LUTs=BGR_TABLES[:1] * 3), MEAN, "3 channels are averaged"),
        (CHANNELS, imagej(mode="grayscale"), MEAN, "3 channels are averaged"),
        (CHANNELS[:2], imagej(mode="composite"), CHANNELS[:2].mean(axis=0), "2 channels are averaged"),
        (STACK, imagej("ZCYX", mode="composite"), LUMA, "made grey|3 more passed over"),
        (CHANNELS, imagej("TYX") | {"truncate": True}, GREY, "2 more passed over"),
        (CHANNELS, ome(Name=["DAPI", "GFP", "RFP"]), MEAN, "averaged"),
        (CHANNELS, ome(Name=["Red", "Green", "Blue"]), LUMA, "made grey"),
        (CHANNELS[::-1], ome(Color=[65535, 16711935, -16776961]), LUMA, "made grey"),
        (STACK.swapaxes(0, 1), ome("CZYX") | {"compression": "zlib"}, MEAN, "averaged|3 more"),
        (CHANNELS, {"photometric": "minisblack", "metadata": {"axes": "CYX"}}, MEAN, "averaged"),
        (CHANNELS, {"photometric": "minisblack", "planarconfig": "separate"}, MEAN, "averaged"),
        (np.dstack(CHANNELS), {"photometric": "minisblack", "planarconfig": "contig"}, MEAN, "averaged"),
        (np.dstack([*CHANNELS, GREY]), {"photometric": "rgb", "extrasamples": [0]}, LUMA, "only red, green"),
        (CHANNELS, {"photometric": "minisblack"}, GREY, "2 more passed over"),
        (CHANNELS, {"photometric": "minisblack", "volumetric": True}, GREY, "2 more passed over"),
    ],
)
def test_channels_are_combined_and_stacks_are_noted(file, pixels, options, expected, note):
    tifffile.imwrite(file, pixels, **options)
    check(file, expected, note)


def test_a_pyramid_of_channels_gives_its_largest_level(file):
    options = {"photometric": "minisblack"}
    levels = [(CHANNELS, options | {"subifds": 1}), (CHANNELS[:, ::2, ::2], options | THUMBNAIL)]
    write(file, levels, {"axes": "CYX"}, ome=True)
    check(file, MEAN, "averaged")


def test_channels_in_other_files_are_noted(tmp_path):
    names = ["a.tif", "also_a.tif"]
    places = "".join(
        f'<TiffData FirstC="{number}" IFD="0" PlaneCount="1"><UUID FileName="{name}">{name}</UUID></TiffData>'
        for number, name in enumerate(names)
    )
    sizes = 'SizeX="160" SizeY="128" SizeC="2" SizeZ="1" SizeT="1"'
    image = f'<Image><Pixels DimensionOrder="XYCZT" Type="uint8" {sizes}>{places}</Pixels></Image>'
    for name, pixels in zip(names, CHANNELS):
        write(tmp_path / name, [(pixels, {"description": f'<OME UUID="{name}">{image}</OME>'})])
    for name, pixels in zip(names, CHANNELS):
        check(tmp_path / name, pixels, "only 1 of its picture's 2 channels")


def test_a_main_picture_that_is_cut_short_is_refused(file):
    write(file, [(SMALL, PARENT), (GREY, {})])
    file.write_bytes(file.read_bytes()[:-100])
    with pytest.raises(InputError, match="truncated"):
        read_picture(file)


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs the file with a SubIFD")
def test_a_picture_behind_its_thumbnail_equals_the_original():
    folder = Path(os.environ["SPARSE_HEARING_TEST_DATA"], "misread")
    check(folder / "main_in_subifd.tif", read_picture(folder / "truth.png"))
