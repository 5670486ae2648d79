import csv
import hashlib
from pathlib import Path

import numpy as np
import pytest

from sparse_hearing.io.audio import audio_files, read_audio
from sparse_hearing.io.hrtf import read_hrtf

CORPUS = Path(__file__).parents[1] / "workflow/corpus"
MANIFEST = list(csv.DictReader((CORPUS / "manifest.csv").read_text(encoding="utf-8").splitlines()))
FILES = [file for file in CORPUS.rglob("[!.]*") if file.is_file() and file.parent.name != "__pycache__"]


def test_the_manifest_lists_every_recording_once():
    recordings = [file for file in FILES if file.parent not in (CORPUS, CORPUS / "licences")]
    assert sorted(CORPUS / row["file"] for row in MANIFEST) == sorted(recordings)
    assert len({row["sha256"] for row in MANIFEST}) == len(MANIFEST)


def test_every_file_has_its_credit_and_checksum():
    for row in MANIFEST:
        assert all(row.values()), row
        assert hashlib.sha256((CORPUS / row["file"]).read_bytes()).hexdigest() == row["sha256"], row["file"]


def test_fits_in_30_megabytes():
    assert sum(file.stat().st_size for file in FILES) <= 30e6


@pytest.mark.parametrize(
    "source", sorted({Path(row["file"]).parts[0] for row in MANIFEST if ".ogg" in row["file"]})
)
def test_each_source_has_half_a_minute_over_several_recordings(source):
    seconds = [len(sound) / rate_hz for sound, rate_hz in map(read_audio, audio_files(CORPUS / source))]
    assert len(seconds) >= 5 and sum(seconds) >= 30


@pytest.mark.filterwarnings("error")
def test_the_head_was_measured_every_five_degrees():
    responses = read_hrtf(CORPUS / "hrtf/head_1.sofa").impulse_responses(np.arange(0, 360, 5), 8000)
    assert len(np.unique(responses, axis=0)) == 72
    left, right = (responses[90 // 5] ** 2).sum(axis=1)
    assert left > 2 * right
