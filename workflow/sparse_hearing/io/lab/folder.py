"""Which files of a recordings folder play which part. Only NWB files are opened here, for their links."""

from pathlib import Path
from typing import NamedTuple

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.lab import ns1
from sparse_hearing.io.lab.nwb_links import linked_files

SUFFIXES = ".parquet", ".csv", ".tsv"
FORMS = "spikes.csv, spikes.tsv or spikes.parquet, Phy's spike_times.npy, or an .nwb file"
ZARR = ".zgroup", ".zattrs", ".zmetadata", "zarr.json"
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


def _nwb_files(files: list[Path]) -> list[Path]:
    """Without those that another one links to, as a sorted session does to its raw data."""
    found = [path for path in files if path.suffix.lower() == ".nwb"]
    if len(found) < 2:
        return found
    parts_of_others = {linked.resolve() for path in found for linked in linked_files(path, raw_data=True)}
    return [path for path in found if path.resolve() not in parts_of_others] or found


def _refuse_zarr(entries: list[Path]) -> None:
    for path in entries:
        if any((path / marker).is_file() for marker in ZARR):
            raise InputError(
                f"{path}: is a Zarr store, and NWB is read only from HDF5; export it to an .nwb file with hdmf-zarr"
            )
    for path in entries[1:]:
        if path.suffix.lower() == ".nwb":
            raise InputError(f"{path}: is a folder, and should be an NWB file")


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
    phy = [path for path in files if path.name.lower() == "spike_times.npy"]
    spikes = _at_most_one(folder, tables("spikes") + _nwb_files(files) + phy)
    if not spikes:
        _refuse_zarr([folder, *entries])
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
    linked = linked_files(found.spikes) if found.spikes.suffix.lower() == ".nwb" else []
    return [*filter(None, tables), *linked, *cells, *found.sounds]
