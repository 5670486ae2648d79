"""What a run was made from: settings, versions, input files and their credits."""

import platform
from importlib.metadata import version
from typing import Any

import pandas as pd
import yaml

from sparse_hearing import __version__
from sparse_hearing.config.paths import input_files
from sparse_hearing.io.bundled import CORPUS
from sparse_hearing.io.files import checksum

LIBRARIES = [
    "numpy",
    "scipy",
    "numba",
    "pandas",
    "pillow",
    "pyarrow",
    "av",
    "soundfile",
    "soxr",
    "pynwb",
]


def _as_given(value: Any) -> Any:
    """Bundled paths become null again, so that the saved config works on another machine."""
    if isinstance(value, dict):
        return {key: _as_given(item) for key, item in value.items()}
    return None if isinstance(value, str) and value.startswith(str(CORPUS)) else value


def input_table(settings: dict[str, Any]) -> pd.DataFrame:
    credits = pd.read_csv(CORPUS / "manifest.csv").set_index("file")[["package", "author", "licence"]]
    files = input_files(settings)
    names = [
        str(file.relative_to(CORPUS) if file.is_relative_to(CORPUS) else file.absolute()) for file in files
    ]
    return pd.DataFrame({"file": names, "sha256": map(checksum, files)}).join(credits, on="file")


def record(
    files: pd.DataFrame, settings: dict[str, Any], snakemake: str, commit: str = "unknown"
) -> dict[str, Any]:
    # A conda environment has neither of the last two installed.
    versions = {"python": platform.python_version(), "sparse-hearing": __version__, "snakemake": snakemake}
    versions["commit"] = commit
    versions |= {name: version(name) for name in LIBRARIES}
    return {
        "settings": yaml.safe_dump(_as_given(settings), sort_keys=False, allow_unicode=True),
        "inputs": files,
        "versions": pd.DataFrame(versions.items(), columns=["name", "version"]),
    }
