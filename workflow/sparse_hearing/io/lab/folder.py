"""Which files of a recordings folder play which part. Nothing here opens one."""

from pathlib import Path
from typing import NamedTuple

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.lab import ns1

SUFFIXES = ".parquet", ".csv", ".tsv"
FORMS = "spikes.csv, spikes.tsv or spikes.parquet, Phy's spike_times.npy, or an .nwb file"
PHY = "spike_clusters.npy", "spike_templates.npy", "params.py"


class Folder(NamedTuple):
    spikes: Path
    trials: Path | None
    units: Path | None
    phy: dict[str, Path]
    stimuli: Path
    sounds: list[Path]


def _at_most_one(folder: Path, paths: list[Path]) -> Path | None:
    if len(paths) > 1:
        raise InputError(f"{folder}: holds both {paths[0].name} and {paths[1].name}; keep one")
    return paths[0] if paths else None


def _phy_files(files: list[Path]) -> dict[str, Path]:
    """By their names in lower case."""
    found = {}
    for path in files:
        name = path.name.lower()
        if name in PHY or (name.startswith("cluster_") and name.endswith((".tsv", ".csv"))):
            found[name] = path
    return found


def parts(folder: str | Path) -> Folder:
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(f"{folder}: should be a folder with stimuli/ and {FORMS}")
    entries = [path for path in sorted(folder.iterdir()) if not path.name.startswith(".")]
    files = [path for path in entries if not path.is_dir()]

    def tables(stem: str) -> list[Path]:
        return [path for path in files if path.stem.lower() == stem and path.suffix.lower() in SUFFIXES]

    index = folder / ns1.INDEX
    if index.is_file() and not tables("spikes"):
        return Folder(
            spikes=index,
            trials=None,
            units=None,
            phy={},
            stimuli=folder / ns1.DATA / ns1.SOUNDS,
            sounds=ns1.sound_files(index),
        )
    others = [
        path for path in files if path.suffix.lower() == ".nwb" or path.name.lower() == "spike_times.npy"
    ]
    spikes = _at_most_one(folder, tables("spikes") + others)
    if not spikes:
        raise InputError(f"{folder}: holds no {FORMS}")
    stimuli = _at_most_one(
        folder, [path for path in entries if path.name.lower() == "stimuli" and path.is_dir()]
    )
    if not stimuli:
        raise InputError(f"{folder}: holds no stimuli folder")
    return Folder(
        spikes=spikes,
        trials=_at_most_one(folder, tables("trials")),
        units=_at_most_one(folder, tables("units")),
        phy=_phy_files(files) if spikes.suffix.lower() == ".npy" else {},
        stimuli=stimuli,
        sounds=audio_files(stimuli),
    )


def recording_files(folder: str | Path) -> list[Path]:
    """The spikes, the other tables, then the stimuli."""
    found = parts(folder)
    tables = [found.spikes, found.trials, found.units, *found.phy.values()]
    cells = ns1.unit_files(found.spikes) if found.spikes.name == ns1.INDEX else []
    return [*filter(None, tables), *cells, *found.sounds]
