"""Planted sessions, in each form in which a lab may store them."""

import io
import os
import shutil
import subprocess
import warnings
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import soundfile

from sparse_hearing import InputError, check
from sparse_hearing.cli.main import run
from sparse_hearing.io.spikes import read_recordings

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DATA = Path(os.environ.get("SPARSE_HEARING_TEST_DATA", "/nonexistent"))
outside = pytest.mark.skipif(not DATA.is_dir(), reason="needs the outside recordings")
SAMPLE_HZ = 25000


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "stimuli").mkdir()
    for name in "xy":
        soundfile.write(tmp_path / "stimuli" / f"{name}.wav", np.sin(np.arange(8000)), 8000)
    return tmp_path


def spikes(unit="a", trials=range(1, 11), stimuli="xy", hz=20, start_s=0, seed=0, **other_columns):
    """Exactly `hz` spikes a second, from `start_s` to the stimulus's end at 1 s."""
    random = np.random.default_rng(seed)
    count = round(hz * (1 - start_s))
    rows = [
        (
            unit,
            stimulus,
            trial,
            round((start_s + (i + random.uniform(0.01, 0.99)) / hz) * SAMPLE_HZ) / SAMPLE_HZ,
        )
        for stimulus in stimuli
        for trial in trials
        for i in range(count)
    ]
    return pd.DataFrame(rows, columns=["unit", "stimulus", "trial", "time_s"]).assign(**other_columns)


def checked(folder, *tables, trials=None, **options):
    pd.concat(tables).to_csv(folder / "spikes.csv", index=False)
    if trials is not None:
        pd.DataFrame(trials).to_csv(folder / "trials.csv", index=False)
    return check(folder, **options).set_index("unit")


def test_only_a_unit_with_a_baseline_has_a_spontaneous_rate(folder):
    stray = spikes("c").head(1).assign(time_s=-0.7)
    far = spikes("b").head(1).assign(time_s=-30)
    tables = spikes(), spikes("b", start_s=-0.5), spikes("c"), stray, far, spikes("d", start_s=-2)
    with pytest.warns(UserWarning, match="2 spikes of b, c lie outside"):
        rates = checked(folder, *tables).spontaneous_hz
    assert rates.tolist() == pytest.approx([np.nan, 20, np.nan, 20], rel=0.02, nan_ok=True)


def test_a_baseline_before_one_stimulus_is_not_lent_to_the_other(folder):
    table = checked(folder, spikes(stimuli="x", start_s=-1), spikes(stimuli="y"))
    assert table.spontaneous_hz.a == pytest.approx(20, rel=0.02)


@pytest.mark.parametrize(
    ("tables", "trials"),
    [
        ([spikes(trials=[*range(1, 6), *range(101, 106)])], [20]),
        ([spikes(trials=[1, 2, 4, 5]), spikes("b", range(1, 6))], [8, 10]),
        (
            [spikes(stimuli="x"), spikes(stimuli="y", trials=range(1, 21)), spikes("b", range(1, 15))],
            [30, 28],
        ),
        ([spikes(trials=range(5)), spikes("b", range(1, 6))], [10, 10]),
        ([spikes(trials=[1, 4, 5], stimuli="x"), spikes(trials=[2, 3, 9], stimuli="y")], [6]),
        ([spikes(block=1), spikes(block=2, seed=1)], [40]),
    ],
)
def test_a_missing_number_is_no_silent_trial_of_a_busy_unit(folder, tables, trials):
    table = checked(folder, *tables)
    assert table.trials.tolist() == trials
    assert table.evoked_hz.tolist() == pytest.approx([20] * len(trials))


def test_a_quiet_units_silent_trials_count(folder):
    quiet = spikes("b").sample(16, random_state=0)
    assert checked(folder, spikes(), quiet).evoked_hz.b == pytest.approx(0.8)


def test_silent_trials_of_an_unknown_stimulus_are_refused(folder):
    with pytest.raises(InputError, match="may be silent trials of any stimulus"):
        checked(folder, spikes(trials=[1, 4], stimuli="x", hz=1), spikes(trials=[2, 7], stimuli="y", hz=1))


def test_listed_trials_count_whether_or_not_they_have_spikes(folder):
    listed = [{"unit": u, "stimulus": "x", "start_s": -1, "stop_s": 1} for u in "ab" for _ in range(20)]
    table = checked(folder, spikes(stimuli="x"), trials=listed)
    assert table[["trials", "evoked_hz", "spontaneous_hz"]].to_numpy().tolist() == [[20, 10, 0], [20, 0, 0]]
    with pytest.raises(InputError, match="row 102: its trial is not in"):
        checked(folder, spikes(stimuli="x"), trials=listed[:5])


def test_what_was_not_recorded_is_not_silence(folder):
    table = spikes(stimuli="x").query("time_s < 0.5")
    assert checked(folder, table, trials=[{"stimulus": "x", "stop_s": 0.5}] * 10).evoked_hz.a == 20
    (counts,) = read_recordings(folder).counts(0, 0.01, [100])
    assert np.isnan(counts).all(axis=0).tolist() == [False] * 50 + [True] * 50


@pytest.mark.parametrize("trials", [2, 10])
def test_the_sessions_clock_is_not_taken_for_time_from_the_onset(folder, trials):
    table = spikes(trials=range(trials), stimuli="x")
    with pytest.raises(InputError, match="session's clock"):
        checked(folder, table.assign(time_s=table.time_s + 1.2 * table.trial))


def test_names_keep_their_spelling_and_cells_stay_apart(folder):
    names = ["3A", "3a", "0101", "101", "NA"]
    assert checked(folder, *map(spikes, names)).index.tolist() == names
    table = checked(folder, spikes("1", tetrode=1), spikes("1", tetrode=2, hz=10))
    assert table.evoked_hz.to_dict() == {"1/1": 20, "2/1": 10}


def test_duplicate_rows_count_once_but_spikes_in_one_bin_all_count(folder):
    with pytest.warns(UserWarning, match="50 spikes are duplicates"):
        assert checked(folder, spikes(), spikes().head(50)).spikes.a == 400
    binned = spikes(hz=100).assign(time_s=lambda table: table.time_s // 0.015 * 0.015)
    assert checked(folder, binned).spikes.a == 2000
    with pytest.raises(InputError, match="every spike is listed twice"):
        checked(folder, binned, binned)


@pytest.fixture
def session():
    table = pd.concat([spikes(unit, start_s=-0.5, seed=unit, hz=10 * unit) for unit in (1, 2, 10)])
    table["onset_s"] = 3.0 * table.trial + np.where(table.stimulus == "y", 1.5, 0)
    trials = table[["stimulus", "onset_s"]].drop_duplicates().sort_values("onset_s")
    trials = trials.assign(start_s=trials.onset_s - 0.5, stop_s=trials.onset_s + 1)
    return table.assign(clock_s=table.time_s + table.onset_s), trials


def as_onsets(folder, table, trials):
    table[["unit", "stimulus", "trial", "time_s"]].to_parquet(folder / "spikes.parquet")
    trials[["stimulus"]].assign(start_s=-0.5, stop_s=1).to_csv(folder / "trials.csv", index=False)


def as_clock(folder, table, trials):
    table[["unit"]].assign(time_s=table.clock_s)[::-1].to_csv(folder / "spikes.tsv", sep="\t", index=False)
    trials[::-1].to_csv(folder / "trials.csv", index=False)


def as_both(folder, table, trials):
    table[["unit", "stimulus", "trial"]].assign(time_s=table.clock_s).to_csv(
        folder / "spikes.csv", index=False
    )
    trials.to_csv(folder / "trials.csv", index=False)


def as_phy(folder, table, trials):
    np.save(
        folder / "spike_times.npy", np.r_[np.round(table.clock_s * SAMPLE_HZ), 99999].astype("u8")[:, None]
    )
    np.save(folder / "spike_clusters.npy", np.r_[table.unit, 7].astype("i4"))
    (folder / "params.py").write_text("raise SystemExit\ndat_path = 'C:\\Users'\nsample_rate = 25000. # Hz\n")
    (folder / "cluster_group.tsv").write_text("cluster_id\tgroup\n1\tgood\n7\tnoise\n")
    (folder / "cluster_KSLabel.tsv").write_text("cluster_id\tKSLabel\n1\tmua\n2\tgood\n7\tgood\n10\tmua\n")
    trials.to_csv(folder / "trials.csv", index=False)


def as_nwb(folder, table, trials, twice=False, held_s=99):
    from pynwb import NWBHDF5IO, NWBFile

    file = NWBFile("planted", "planted", datetime(2020, 1, 1, tzinfo=UTC))
    file.add_unit_column("area", "")
    for unit, rows_of_unit in table.groupby("unit"):
        area = "A1" if unit < 10 else "PEG"
        held = [[0, held_s if unit == 1 else 99.0]]
        file.add_unit(id=unit, spike_times=np.sort(rows_of_unit.clock_s), area=area, obs_intervals=held)
    for name, rows in {"sounds": trials, "again": trials.head(4) if twice else trials.head(0)}.items():
        if len(rows):
            intervals = file.create_time_intervals(name, "")
            for column in ("file", "stim_on_time"):
                intervals.add_column(column, "")
            for row in rows.itertuples():
                times = {"start_time": row.start_s, "stop_time": row.stop_s, "stim_on_time": row.onset_s}
                intervals.add_row(file=f"{row.stimulus}.wav", **times)
    with NWBHDF5IO(folder / "day 1.nwb", "w") as writer:
        writer.write(file)


@pytest.mark.parametrize("store", [as_onsets, as_clock, as_both, as_phy, as_nwb])
def test_a_session_gives_the_same_tables_in_every_form(folder, session, store):
    store(folder, *session)
    found = read_recordings(folder)
    table = session[0]
    assert (found.units, found.stimuli) == (["1", "2", "10"], ["x", "y"])
    assert found.presentations.to_numpy().tolist() == [
        [*indices, -0.5, 1] for indices in np.ndindex(3, 2, 10)
    ]
    assert found.spikes.time_s.tolist() == table.time_s.tolist()
    rates = check(folder)
    assert rates.evoked_hz.tolist() == rates.spontaneous_hz.tolist() == [10, 20, 100]


def test_onsets_alone_give_no_baseline_until_its_length_is_told(folder, session):
    as_clock(folder, session[0], session[1][["stimulus", "onset_s"]])
    assert check(folder).spontaneous_hz.isna().all()
    assert check(folder, baseline_s=0.5).spontaneous_hz.tolist() == [10, 20, 100]
    with pytest.warns(UserWarning, match="reach back into a sound"):
        assert check(folder, baseline_s=1).baseline_s.tolist() == pytest.approx([0.525] * 3)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda trials: trials[["stimulus"]], "onsets are unknown"),
        (lambda trials: trials.assign(onset_s=trials.onset_s * 1000)[["stimulus", "onset_s"]], "in seconds"),
        (lambda trials: trials.assign(onset_s=trials.onset_s + 20)[["stimulus", "onset_s"]], "not recorded"),
        (
            lambda trials: trials.assign(stop_s=1),
            "row 2: start_s to stop_s should hold the onset",
        ),
        (lambda trials: pd.concat([trials, trials.head(1)]), "this onset is a duplicate"),
        (lambda trials: trials.assign(unit=1), "no row for the units 2, 10"),
    ],
)
def test_bad_onsets_are_refused(folder, session, change, cause):
    as_clock(folder, session[0], change(session[1]))
    with pytest.raises(InputError, match=cause):
        check(folder)


def test_phys_units_are_chosen_by_label(folder, session):
    as_phy(folder, *session)
    with pytest.warns(UserWarning, match="left out as labelled noise: 7"):
        assert len(check(folder)) == 3
    assert check(folder, units="good").unit.tolist() == ["1", "2"]
    with pytest.raises(InputError, match="no unit's label is 'god'; there is good, mua, noise"):
        check(folder, units="god")
    (folder / "params.py").unlink()
    with pytest.raises(InputError, match="sample rate is unknown"):
        check(folder)


def test_a_curators_label_wins_and_kilosorts_is_named(folder, session):
    as_phy(folder, *session)
    (folder / "cluster_group.tsv").write_text("cluster_id\tgroup\n1\tgood\n2\tdrift\n7\tunsorted\n")
    with pytest.warns(UserWarning, match="no curator labelled 7, so Kilosort's label counts.*group=good"):
        assert check(folder, units="good").unit.tolist() == ["1", "7"]
    assert check(folder, units="group=good").unit.tolist() == ["1"]


@pytest.mark.parametrize("group", ["", "cluster_id\tgroup\n"])
def test_what_phy_leaves_after_merges_is_ordinary(folder, session, capsys, group):
    as_phy(folder, *session)
    (folder / "cluster_group.tsv").write_text(group)
    (folder / "cluster_info.tsv").write_text("cluster_id\tdepth\n1.0\t20\n2.0\t40\n\t60\n\t80\n")
    assert run(["check", str(folder), "--units", "depth=40"]) == 0
    assert pd.read_csv(io.StringIO(capsys.readouterr().out)).unit.tolist() == [2]


def test_a_librarys_warning_is_no_note(folder, monkeypatch, capsys):
    spikes().to_csv(folder / "spikes.csv", index=False)
    reader = pd.read_csv
    monkeypatch.setattr(
        pd, "read_csv", lambda *a, **k: warnings.warn("old ways", stacklevel=2) or reader(*a, **k)
    )
    assert run(["check", str(folder)]) == 0
    notes = capsys.readouterr().err
    assert "old ways" not in notes and "are inferred" in notes


def test_a_row_of_totals_is_not_a_unit_in_silence(folder):
    with pytest.warns(UserWarning, match="no row with a time_s, and count as silent: Total"):
        checked(folder, spikes(), spikes("Total").head(1).assign(time_s=np.nan))


def test_a_space_that_looks_the_same_makes_no_second_unit(folder):
    tables = (
        spikes("cell 1", range(1, 5)),
        spikes("cell\u00a01", range(5, 9)),
        spikes("\u200bcell 1", range(9, 11)),
    )
    assert checked(folder, *tables).trials.to_dict() == {"cell 1": 20}


def test_nwbs_table_is_named_where_there_are_two(folder, session, capsys):
    as_nwb(folder, *session, twice=True, held_s=17.8)
    assert run(["check", str(folder)]) == 1
    assert "again.file, sounds.file" in capsys.readouterr().err
    assert run(["check", str(folder), "--table", "sounds", "--units", "area=A1"]) == 0
    said = capsys.readouterr()
    table = pd.read_csv(io.StringIO(said.out))
    assert table[["unit", "trials", "evoked_hz"]].to_numpy().tolist() == [[1, 10, 10], [2, 20, 20]]
    assert "can test evoked_rates.*" in said.err and "cannot test encoding.*" in said.err


def test_names_are_printed_whatever_the_locale(folder, program):
    spikes("Muë 秸").to_csv(folder / "spikes.csv", index=False)
    command = [*program, "check", folder]
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    printed = subprocess.run(command, env=plain, capture_output=True, check=True).stdout
    assert pd.read_csv(io.BytesIO(printed)).unit.tolist() == ["Muë 秸"]


@outside
def test_the_finch_units_have_their_known_rates():
    table = check(DATA / "lab/finch").set_index("unit").round(2)
    assert table.spontaneous_hz.dropna().to_dict() == {"ov_avg": 6.16, "ov_bad": 1.16, "ov_good": 7.89}
    assert (table.trials.l2a_bad, table.evoked_hz.l2a_bad) == (110, 2.84)


@outside
@pytest.mark.slow
def test_the_ferrets_keep_every_trial_and_spike():
    table = check(DATA / "ferret_a1")
    assert (set(table.trials), table.spikes.sum()) == ({400}, 3_074_675)
    singles = pd.read_csv(DATA / "ferret_a1/units.csv").query("single_unit").unit
    assert check(DATA / "ferret_a1", units="single_unit=true").unit.tolist() == singles.tolist()


@outside
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("pynapple_A8604-211122", "put a trials.csv"),
        ("matnwb_2.0b_ecephys", "no table of intervals or events with a column of the names"),
        ("pynwb_no_units", "no units"),
    ],
)
def test_real_nwb_files_say_what_they_lack(folder, name, cause):
    shutil.copy(DATA / f"lab/nwb/{name}.nwb", folder)
    with pytest.raises(InputError, match=cause):
        check(folder)


def poisson(seed, hz, stimuli, trials, start_s=0):
    random = np.random.default_rng(seed)
    rows = [
        ("a", stimulus, trial, time_s)
        for stimulus in stimuli
        for trial in trials
        for time_s in random.uniform(start_s, 1, random.poisson(hz * (1 - start_s)))
    ]
    return pd.DataFrame(rows, columns=["unit", "stimulus", "trial", "time_s"])


@pytest.mark.parametrize("seed", range(3))
def test_a_sparse_unit_keeps_its_silent_trials_over_many_stimuli(folder, seed):
    names = [f"tone{number}" for number in range(40)]
    for name in names:
        shutil.copy(folder / "stimuli/x.wav", folder / f"stimuli/{name}.wav")
    table = poisson(seed, 0.4, names, range(1, 11))
    assert checked(folder, table).trials.a == 10 * table.stimulus.nunique()


@pytest.mark.parametrize(("first_s", "rest_s"), [(-5, -0.5), (-1, 0)])
def test_baselines_of_unequal_length_do_not_dilute_the_rate(folder, first_s, rest_s):
    table = checked(
        folder, poisson(0, 20, "xy", range(1, 4), first_s), poisson(1, 20, "xy", range(4, 21), rest_s)
    )
    assert table.spontaneous_hz.a == pytest.approx(20, rel=0.2)


def test_a_told_baseline_holds_only_where_the_spikes_bear_it_out(folder):
    table = checked(folder, spikes(), spikes("b", start_s=-0.5), baseline_s=2)
    assert table.spontaneous_hz.tolist() == pytest.approx([np.nan, 20], rel=0.02, nan_ok=True)


def test_noise_stays_out_whatever_else_is_called_a_label(folder, session):
    as_phy(folder, *session)
    (folder / "units.csv").write_text("unit,group,label\n1,0,FS\n2,0,RS\n7,1,FS\n10,1,FS\n")
    assert check(folder, units="label=FS").unit.tolist() == ["1", "10"]
