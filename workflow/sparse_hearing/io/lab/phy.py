"""A Phy or Kilosort folder."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from sparse_hearing.errors import InputError
from sparse_hearing.io.lab.cells import read_any, text
from sparse_hearing.io.lab.session import Session, note, note_steps_back
from sparse_hearing.io.spreadsheet import read_text

NUMBER = r"[0-9][0-9_]*\.?[0-9]*(?:[eE]\+?[0-9]{1,2})?"


def _sample_rate(folder: Path, params: Path | None) -> float:
    """params.py is the user's file, so it is searched and never run."""
    if params is None:
        raise InputError(
            f"{folder}: holds no params.py, so the spikes' sample rate is unknown; add one with a line such as "
            "sample_rate = 30000."
        )
    values = re.findall(r"^sample_rate[ \t]*=(.*)", read_text(params), re.MULTILINE)
    last = values[-1].partition("#")[0].strip(" \t;") if values else ""
    found = re.fullmatch(rf"(?:(?:np\.|numpy\.)?float(?:32|64)?\()?['\"]?({NUMBER})['\"]?\)?", last)
    if not found or not float(found[1].replace("_", "")) > 0:
        raise InputError(f"{params}: needs a line with a plain number, such as sample_rate = 30000.")
    return float(found[1].replace("_", ""))


def _whole_numbers(path: Path) -> np.ndarray:
    try:
        values = np.load(path, allow_pickle=False)
    except (OSError, ValueError, EOFError) as error:
        cause = getattr(error, "strerror", None) or "not a NumPy array of numbers, or truncated"
        raise InputError(f"{path}: {cause}") from error
    if not isinstance(values, np.ndarray) or values.dtype.kind not in "iuf" or np.squeeze(values).ndim > 1:
        raise InputError(f"{path}: should hold one number for each spike")
    if values.dtype.kind == "f" and not (np.isfinite(values).all() and (values % 1 == 0).all()):
        raise InputError(f"{path}: should hold whole numbers; Phy's times are samples, not seconds")
    return values.ravel().astype(np.int64)


def _attributes(files: dict[str, Path]) -> pd.DataFrame:
    """From every cluster_*.tsv, by cluster. Phy's own summary may be older than the others, so it comes last."""
    known: dict[str, dict[str, str]] = {}
    for name in sorted(files, key=lambda name: (not name.startswith("cluster_group"), "_info" in name)):
        if not name.startswith("cluster_"):
            continue
        content = read_text(files[name])
        if not content.strip():
            continue
        key = "id" if content.startswith("id\t") else "cluster_id"  # the former is Phy 2.0 beta's
        if key not in content[:1000].lower() and not name.startswith(("cluster_group", "cluster_kslabel")):
            note(files[name], "has no column cluster_id, and is passed over")
            continue
        table = read_any(files[name], [key]).map(text)
        # After a merge Phy leaves the new clusters' ids blank, and may write the others as 7.0.
        ids = table.pop(key).astype(str).str.removesuffix(".0")
        twice = ids.duplicated() & (ids != "")
        if twice.any():
            raise InputError(f"{files[name]}, row {twice.idxmax()}: this cluster has a row already")
        for column, cells in table.items():
            known[column] = {id: cell for id, cell in zip(ids, cells) if cell} | known.get(column, {})
    known["curated"] = {id: label for id, label in known.get("group", {}).items() if label != "unsorted"}
    return pd.DataFrame({column: pd.Series(cells, dtype=str) for column, cells in known.items()})


def read_phy(path: Path, files: dict[str, Path]) -> Session:
    clusters_path = files.get("spike_clusters.npy") or files.get("spike_templates.npy")
    if clusters_path is None:
        raise InputError(f"{path.parent}: holds no spike_clusters.npy")
    if "spike_clusters.npy" not in files:
        note(path.parent, "holds no spike_clusters.npy, so the units are the uncurated spike_templates.npy")
    rate_hz = _sample_rate(path.parent, files.get("params.py"))
    samples = _whole_numbers(path)
    clusters = _whole_numbers(clusters_path)
    if len(samples) != len(clusters):
        raise InputError(
            f"{path}: has {len(samples):,} spikes, and {clusters_path.name} has {len(clusters):,}"
        )
    if not len(samples):
        raise InputError(f"{path}: holds no spikes")
    unit, ids = pd.factorize(clusters)
    units = _attributes(files).reindex(ids.astype(str)).fillna("").reset_index(drop=True)
    spikes = pd.DataFrame({"unit": unit, "time_s": samples / rate_hz})
    if (np.diff(samples) < -rate_hz).any():
        note_steps_back(path, spikes.time_s, pd.Series(clusters))
    return Session(path, units.assign(unit=ids.astype(str), id=ids.astype(str)), spikes)
