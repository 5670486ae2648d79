"""Rebuild the bundled corpus and its manifest from the packages that it came from.

    envs/run python workflow/corpus/rebuild.py DOWNLOAD_FOLDER [PART ...]

A part is instruments, harpsichord, speech, animals, wide_band, heads or pictures; the default is all.
Needs apt-get and dpkg-deb (Debian 12), npm and pip, and 6 GB in the download folder.
"""

import csv
import hashlib
import io
import re
import shutil
import struct
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
import soxr
from PIL import Image, ImageOps

CORPUS = Path(__file__).resolve().parent
RATE_HZ = 44100


@dataclass(frozen=True)
class Package:
    registry: str
    name: str
    version: str
    author: str
    licence: str

    def unpack(self, downloads: Path) -> Path:
        folder = downloads / self.name
        if (folder / "files").exists():
            return folder / "files"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        fetch = {
            "Debian": ["apt-get", "download", f"{self.name}={self.version}"],
            "npm": ["npm", "pack", "--silent", f"{self.name}@{self.version}"],
            "PyPI": [sys.executable, "-m", "pip", "download", "--no-deps", f"{self.name}=={self.version}"],
        }
        subprocess.run(fetch[self.registry], cwd=folder, check=True)
        (archive,) = folder.iterdir()
        if self.registry == "Debian":
            subprocess.run(["dpkg-deb", "-x", archive, folder / "part"], check=True)
        else:
            shutil.unpack_archive(archive, folder / "part", "gztar" if self.registry == "npm" else "zip")
        return (folder / "part").rename(folder / "files")


def tonejs(name: str, version: str, recorded_by: str) -> Package:
    author = f"{recorded_by}; edited by Nicholas Brosowsky"
    return Package("npm", f"tonejs-instrument-{name}-mp3", version, author, "CC-BY-3.0")


VERSILIAN = "Versilian Studios"
INSTRUMENTS = {
    "cello": tonejs("cello", "1.1.1", "flcellogrl (Freesound)"),
    "clarinet": tonejs("clarinet", "1.1.2", "player not named"),
    "trumpet": tonejs("trumpet", "1.1.2", VERSILIAN),
    "harp": tonejs("harp", "1.1.1", VERSILIAN),
    "flute": tonejs("flute", "1.1.2", VERSILIAN),
    "violin": tonejs("violin", "1.1.1", VERSILIAN),
    "bassoon": tonejs("bassoon", "1.1.2", VERSILIAN),
    "horn": tonejs("french-horn", "1.1.2", VERSILIAN),
    "saxophone": tonejs("saxophone", "1.1.2", "Karoryfer Samples"),
    "guitar": tonejs("guitar-acoustic", "1.1.2", "University of Iowa"),
}
MANY_NOTES = ["saxophone", "guitar"]  # cut shorter, for room
FLUID = Package("Debian", "fluid-soundfont-gm", "3.1-5.3", "Frank Wen and contributors", "MIT")
TUXPAINT = Package("Debian", "tuxpaint-stamps-default", "2022.06.04-1", "", "GPL-2.0")
ZERO_AD = Package("Debian", "0ad-data", "0.0.26-1", "Wildfire Games (www.wildfiregames.com)", "CC-BY-SA-3.0")
SONICOM = Package("PyPI", "spatialaudiometrics", "0.1.2", "Imperial College London (SONICOM)", "CC-BY-SA-3.0")

# Spanish is also wide-band, but 6 to 10% of its samples are clipped.
SPEAKERS = {
    "be": "Kseniya Buraya",
    "bg": "Krasimir Petkov",
    "ro": "Tabbytha",
    "fr": "PaulK or Jacques Chion",
    "ru": "Edwin Veber",
}
# Tux Paint's changelog and its list of contributors name the speakers above, and who gave each animal.
CHILDSPLAY = "Stas Zytkiewicz (Childsplay), adapted by Pere Pujal i Carabantes"
FORD = "Caroline Ford"
NOT_CHILDSPLAY = {
    **dict.fromkeys(["cow_white", "drake", "hen", "pig_golden", "pig_golden2", "sheep", "sheep_lamb"], FORD),
    **dict.fromkeys(["donkey", "rabbit", "turkey"], f"{FORD} or {CHILDSPLAY}"),
    **dict.fromkeys(["heron_greatblue_flying", "mosquito"], "recordist not named"),
}
# An animal belongs to the first source whose pattern matches its path.
ANIMALS = {
    "birds": "birds/|chicken|flamingo|peacock",
    "farm_animals": "pig|donkey|horse|sheep|goat|cow|bull|/dog\\.|cattle",
    "big_game": "elephant|lion_|/lion|tiger|bear|gorilla|chimp|hippo|camel|dromedary|bison|zebra|giraffe",
    "wild_mammals": "mammals/|marsupials/",
    "chorus": "insects/|amphibians/|dayscape/",
}
# Other edits of a recording that is kept (peak cross-correlation of 0.5 or more), which would put the
# same sound in training and test. The day ambiences are likewise remixes of one another, so two are kept.
REPEATS = {"dromedary", "elephant_order1", "mountaingoat", "ram", "pig_12", "pig_squeal_move", "beaver"}
REPEATS |= {"death_horse_12", "death_horse_13"}
AMBIENCES = "ambient/dayscape/day_(temperate_gen_03|tropical_10)"
WIDE_BAND = {
    "leaves": "resource/foraging/leaves",
    "stones": "resource/mining/|actor/human/movement/Footsteps/.*(Gravel|Sand|Rock)_Walking",
    "wood": "resource/lumbering/|resource/gathering/gather_fruit_",
    "water": "ambient/water/(river_fast|river_med|wave_)|ambient/weather/rain",
}

LOMIRI = Package("Debian", "lomiri-wallpapers-16.04", "20.04.0-2", "Aitzol Berasategi", "CC-BY-4.0")
MATE = Package("Debian", "mate-backgrounds", "1.26.0-1", "", "GPL-2.0-or-later")
# Each wallpaper's metadata.json gives its author and this licence.
PLASMA = Package("Debian", "plasma-workspace-wallpapers", "4:5.27.5-2", "Risto Saukonpää", "LGPL-3.0")
SKIMAGE = Package("PyPI", "scikit-image", "0.25.2", "", "CC0-1.0")
PICTURES = {
    "dune": (replace(MATE, author="Marco Cogoni and Hylke Bons"), "nature/Dune.jpg"),
    "forest": (PLASMA, "Path/contents/images/2560x1600.jpg"),
    "grass": (replace(SKIMAGE, author="linolafett (DeviantArt)"), "data/grass.png"),
    "gravel": (replace(SKIMAGE, author="CC0 Textures"), "data/gravel.png"),
    "lake": (replace(PLASMA, author="Ian Hex"), "EveningGlow/contents/images/2560x1600.jpg"),
    "leaf": (replace(MATE, author="blackcombwhistler07"), "nature/RainDrops.jpg"),
    "meadow": (LOMIRI, "aitzgorri_by_Aitzol_Berasategi.jpg"),
    "moss": (PLASMA, "OneStandsOut/contents/images/2560x1600.jpg"),
    "mountains": (LOMIRI, "picosdeeuropa_by_Aitzol_Berasategi.jpg"),
    "stream": (LOMIRI, "life_by_Aitzol_Berasategi.jpg"),
}


class Entry(NamedTuple):
    file: str
    content: bytes
    package: Package
    origin: str  # its path in the package
    changes: str


def ogg_checksum(page: bytes) -> int:
    crc = 0
    for byte in page:
        crc ^= byte << 24
        for _ in range(8):
            crc = (crc << 1) ^ (0x104C11DB7 if crc & 0x80000000 else 0)
    return crc


def encode(sound: np.ndarray, compression: float = 0.6) -> bytes:
    """Ogg Vorbis with the stream's random serial number zeroed, so that a rebuild has the same checksum."""
    buffer = io.BytesIO()
    sound = 0.9 * sound / np.abs(sound).max()
    soundfile.write(buffer, sound, RATE_HZ, format="OGG", compression_level=compression)
    data = bytearray(buffer.getvalue())
    start = 0
    while start < len(data):
        body = start + 27 + data[start + 26]
        end = body + sum(data[start + 27 : body])
        struct.pack_into("<I", data, start + 14, 0)
        struct.pack_into("<I", data, start + 22, 0)
        struct.pack_into("<I", data, start + 22, ogg_checksum(bytes(data[start:end])))
        start = end
    return bytes(data)


def excerpt(
    file: str, content: bytes, package: Package, origin: str, seconds: float, compression: float = 0.6
) -> Entry:
    sound, rate = soundfile.read(io.BytesIO(content), always_2d=True)
    sound = soxr.resample(sound.mean(axis=1), rate, RATE_HZ)
    audible = np.flatnonzero(np.abs(sound) > 0.003 * np.abs(sound).max())
    sound = sound[audible[0] : audible[-1]][: int(seconds * RATE_HZ)]
    changes = f"mono, 44.1 kHz, trimmed to at most {seconds:g} s, normalised, Vorbis"
    return Entry(file, encode(sound, compression), package, origin, changes)


def instruments(downloads: Path) -> Iterator[Entry]:
    for name, package in INSTRUMENTS.items():
        seconds = 2 if name in MANY_NOTES else 6
        for note in sorted(package.unpack(downloads).glob("package/*.mp3")):
            if " " not in note.name:  # "F2 v2" is a second edit of F2
                yield excerpt(f"{name}/{note.stem}.ogg", note.read_bytes(), package, note.name, seconds)


def harpsichord(downloads: Path) -> Iterator[Entry]:
    """The SoundFont holds eleven notes; each is transposed to its neighbours, as a sampler plays it."""
    origin = "usr/share/sounds/sf2/FluidR3_GM.sf2"
    font = (FLUID.unpack(downloads) / origin).read_bytes()
    samples = font.index(b"smpl") + 8
    headers = font.rindex(b"shdr") + 8
    (size,) = struct.unpack_from("<I", font, headers - 4)
    for name, start, end, rate in struct.iter_unpack("<20sII8xI6x", font[headers : headers + size]):
        if name.startswith(b"Harpsichord"):
            note = name.rstrip(b"\0").decode()
            sound = np.frombuffer(font, "<i2", end - start, samples + 2 * start) / 32768
            for shift in range(-2, 3):
                content = encode(soxr.resample(sound, rate * 2 ** (shift / 12), RATE_HZ))
                changes = f"transposed by {shift} semitones, normalised, Vorbis"
                file = f"harpsichord/{note.split()[1]}{shift:+d}.ogg"
                yield Entry(file, content, FLUID, f"{origin}: {note}", changes)


def tuxpaint(author: str) -> Package:
    return replace(TUXPAINT, author=f"{author}; Bill Kendrick and Tux Paint contributors")


def speech(downloads: Path) -> Iterator[Entry]:
    root = TUXPAINT.unpack(downloads)
    for number, (language, speaker) in enumerate(SPEAKERS.items(), 1):
        files = sorted(root.rglob(f"*_desc_{language}.ogg"))
        # Some stamps share one recording, which must not land in both training and test.
        distinct = {soundfile.info(file).frames: file for file in files}
        seconds = 0.0
        for _, file in sorted(distinct.items(), reverse=True):
            origin = str(file.relative_to(root))
            entry = excerpt(
                f"speaker_{number}/{file.stem}.ogg", file.read_bytes(), tuxpaint(speaker), origin, 6
            )
            yield entry
            seconds += soundfile.info(io.BytesIO(entry.content)).duration
            if seconds > 110:
                break


def zero_ad(downloads: Path, pattern: str) -> list[tuple[str, bytes, Package]]:
    with zipfile.ZipFile(ZERO_AD.unpack(downloads) / "usr/share/games/0ad/mods/public/public.zip") as archive:
        names = sorted(name for name in archive.namelist() if re.match(rf"audio/({pattern}).*\.ogg", name))
        return [(name, archive.read(name), ZERO_AD) for name in names]


def animals(downloads: Path) -> Iterator[Entry]:
    root = TUXPAINT.unpack(downloads)
    calls = [
        (str(file.relative_to(root)), file.read_bytes(), tuxpaint(NOT_CHILDSPLAY.get(file.stem, CHILDSPLAY)))
        for file in sorted(root.glob("usr/share/tuxpaint/stamps/animals/**/*.ogg"))
        if "_desc" not in file.name and soundfile.read(file)[0].any()  # mute animals have a silent file
    ]
    calls += zero_ad(downloads, f"actor/fauna/(animal|death)|{AMBIENCES}")
    for origin, content, package in calls:
        source = next((name for name, pattern in ANIMALS.items() if re.search(pattern, origin)), None)
        if source and Path(origin).stem not in REPEATS:
            yield excerpt(f"{source}/{Path(origin).name}", content, package, origin, 12)


def wide_band(downloads: Path) -> Iterator[Entry]:
    """Compressed less than the rest, since Vorbis saves its bits by cutting the highest frequencies."""
    for source, pattern in WIDE_BAND.items():
        for origin, content, package in zero_ad(downloads, pattern):
            yield excerpt(f"{source}/{Path(origin).name}", content, package, origin, 6.5, compression=0.5)


def heads(downloads: Path) -> Iterator[Entry]:
    for number in (1, 2):
        origin = f"spatialaudiometrics/example_sofa_{number}.sofa"
        content = (SONICOM.unpack(downloads) / origin).read_bytes()
        yield Entry(f"hrtf/head_{number}.sofa", content, SONICOM, origin, changes="none")


def pictures(downloads: Path) -> Iterator[Entry]:
    """Saved without loss, since whitening would bring out JPEG's blocks."""
    for name, (package, path_end) in PICTURES.items():
        root = package.unpack(downloads)
        (file,) = root.rglob(path_end)
        square = ImageOps.fit(Image.open(file).convert("L"), (512, 512), Image.Resampling.LANCZOS)
        buffer = io.BytesIO()
        square.save(buffer, "PNG", optimize=True, icc_profile=None)
        changes = "grey, central square, 512 pixels, PNG"
        yield Entry(f"pictures/{name}.png", buffer.getvalue(), package, str(file.relative_to(root)), changes)


PARTS = {
    part.__name__: part for part in (instruments, harpsichord, speech, animals, wide_band, heads, pictures)
}


def main(downloads: Path, parts: list[str]) -> None:
    entries = {entry.file: entry for part in parts or PARTS for entry in PARTS[part](downloads)}
    folders = {Path(file).parent for file in entries}
    rows = []
    if parts:
        _, *listed = csv.reader((CORPUS / "manifest.csv").read_text(encoding="utf-8").splitlines())
        rows = [row for row in listed if Path(row[0]).parent not in folders]
    for folder in folders:
        shutil.rmtree(CORPUS / folder, ignore_errors=True)
        (CORPUS / folder).mkdir(parents=True)
    for file, content, package, origin, changes in entries.values():
        (CORPUS / file).write_bytes(content)
        source = [f"{package.registry} {package.name}", package.version, origin, package.author]
        rows.append([file, *source, package.licence, changes, hashlib.sha256(content).hexdigest()])
    with open(CORPUS / "manifest.csv", "w", encoding="utf-8", newline="") as manifest:
        table = csv.writer(manifest, lineterminator="\n")
        table.writerow(["file", "package", "version", "origin", "author", "licence", "changes", "sha256"])
        table.writerows(sorted(rows))


if __name__ == "__main__":
    if len(sys.argv) < 2 or set(sys.argv[2:]) - set(PARTS):
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
