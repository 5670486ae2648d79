from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import soundfile

from sparse_hearing.config.load import load_config
from sparse_hearing.config.paths import input_files
from sparse_hearing.errors import InputError
from sparse_hearing.io.lab.stimuli import Stimuli
from sparse_hearing.io.spikes import read_recordings
from sparse_hearing.io.spreadsheet import numbers

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CLEAN = """unit,stimulus,trial,time_s
a,bäch,1,0.015
a,bäch,3,0.29
a,07,1,0.6
a,07,3,0.1
b,bäch,3,0.005
b,07,1,0.105
"""


@pytest.fixture
def read(tmp_path):
    (tmp_path / "stimuli").mkdir()
    soundfile.write(tmp_path / "stimuli" / "bäch.wav", np.full((4000, 2), 0.5), 8000)
    soundfile.write(tmp_path / "stimuli" / "07.flac", np.full(24000, 0.05), 48000)

    def read(text, encoding="utf-8"):
        (tmp_path / "spikes.csv").write_bytes(text.encode(encoding))
        return read_recordings(tmp_path)

    return read


def assert_clean(recordings):
    assert ("".join(recordings.units).lower(), recordings.stimuli) == ("ab", ["07", "bäch"])
    assert recordings.trials.tolist() == [[3, 3], [3, 3]]
    spikes = [
        np.argwhere(part).tolist() for unit in (0, 1) for part in recordings.counts(unit, 0.01, [50, 50])
    ]
    assert spikes == [[[2, 10]], [[0, 1], [2, 29]], [[0, 10]], [[2, 0]]]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        ("sep=;\n" + CLEAN.replace(",", ";").replace(".", ","), "cp1252"),
        ("Ferret 3\n\n" + CLEAN.upper().replace("\n", "\n,,,\n\n"), "utf-8"),
        (CLEAN.replace("time_s", "Time (s)").replace(",", " , "), "utf-8"),
        (CLEAN + "a,bäch,2,\nb,07,3,NA\nb,07,2\n", "utf-8"),
        (CLEAN.replace(",1,", ",0,").replace(",3,", ",2,"), "utf-8"),
        (CLEAN.replace("bäch", "stimuli\\bäch.WAV").replace("07", "7.0"), "utf-8"),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(read, text, encoding):
    assert_clean(read(text, encoding))


def test_a_missing_time_is_noted_unless_it_marks_a_silent_trial(read, recwarn):
    read(CLEAN + "a,bäch,2,\n")
    assert not [note for note in recwarn if "no time_s" in str(note.message)]
    with pytest.warns(UserWarning, match="no time_s .* left out: 2, from row 9"):
        assert_clean(read(CLEAN + "a,bäch,2,\na,bäch,1,NaN\nb,07,1,\n"))


def test_parquet_reads_as_csv_does(read, tmp_path):
    read(CLEAN)
    pd.read_csv(tmp_path / "spikes.csv").astype({"time_s": "float32"}).to_parquet(tmp_path / "spikes.parquet")
    with pytest.raises(InputError, match="holds both"):
        read_recordings(tmp_path)
    (tmp_path / "spikes.csv").unlink()
    assert_clean(read_recordings(tmp_path))


def test_stimuli_keep_their_gain(read):
    assert [sound[10000] for sound in read(CLEAN).sounds] == pytest.approx([0.05, 0.5], abs=1e-3)


def test_a_unit_may_miss_a_stimulus(read):
    with pytest.warns(UserWarning, match="1 of 6 pairs"):
        assert read(CLEAN + "c,07,2,0.1\n").trials[2].tolist() == [3, 0]


def test_trials_may_run_through_the_session(read):
    text = "unit,stimulus,trial,time_s\na,7,1,0.1\na,bäch,2,0.1\na,bäch,3,\na,7,4,0.2\na,7,5,0.2\n"
    assert read(text).trials.tolist() == [[3, 2]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CLEAN + "a,bach,1,0.1", "row 8: unknown stimulus 'bach'.*bäch.wav"),
        ("unit,stimulus,trial,time_s\na,07,1,15\na,07,1,290", "milliseconds"),
        (CLEAN + "a,07,1,soon", "row 8: time_s should be a number, not 'soon'"),
        (CLEAN + "a,07,1.5,0.1", "row 8: trial should be a whole"),
        (CLEAN + ",07,1,0.1", "row 8: unit is blank"),
        (CLEAN.replace(".", ","), "row 2: has more cells"),
        (CLEAN.replace("time_s", "time_ms"), "one column named time_s"),
        ("unit,stimulus,trial,time_s\n", "no spikes"),
        ("", "no header"),
    ],
)
def test_a_bad_table_names_the_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_the_config_checks_the_folder_and_records_its_files(read, tmp_path):
    with pytest.raises(InputError, match=r"config: recordings: .* no spikes.csv"):
        load_config(tmp_path / "none.yaml", {"recordings": str(tmp_path)})
    read(CLEAN)
    files = input_files(load_config(tmp_path / "none.yaml", {"recordings": str(tmp_path)}))
    assert {file.name for file in files} >= {"spikes.csv", "07.flac", "bäch.wav"}


@pytest.mark.parametrize(
    "typed",
    [
        lambda times: times.astype("timedelta64[ms]"),
        lambda times: times.astype("duration[us][pyarrow]"),
        lambda times: times.astype(str),
        lambda times: times.map(lambda time: str(time.to_pytimedelta()).replace(",", ""), na_action="ignore"),
    ],
)
def test_durations_are_seconds(typed):
    seconds = pd.Series([0.5, -0.25, 3725.125, np.nan], name="time_s")
    cells = typed(pd.to_timedelta(seconds, unit="s"))
    pd.testing.assert_series_equal(numbers(cells, "spikes.csv"), seconds)


def test_a_time_of_two_parts_is_refused():
    with pytest.raises(InputError, match="row 0: time_s should be a number, not '01:30'"):
        numbers(pd.Series(["01:30"], name="time_s"), "spikes.csv")


def test_a_stem_may_end_like_a_sound_file():
    stimuli = Stimuli(Path("stimuli"), [Path("stimuli/tone.wav"), Path("stimuli/tone.mod.wav")])
    assert [stimuli.matches(name) for name in ("tone.mod", "tone", "tone.flac")] == [[1], [0], [0]]
