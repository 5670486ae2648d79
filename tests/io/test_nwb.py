"""NWB files that pynwb writes, in which each unit fires at 20 spikes/s during the sounds and never between them."""

from datetime import UTC, datetime

import h5py
import numpy as np
import pytest
import soundfile
from hdmf.common import DynamicTable, VectorData
from pynwb import NWBHDF5IO, NWBFile, TimeSeries
from pynwb.epoch import TimeIntervals
from pynwb.event import EventsTable
from pynwb.misc import Units

from sparse_hearing import InputError, check
from sparse_hearing.cli.main import run
from sparse_hearing.io.lab.folder import recording_files
from sparse_hearing.io.spikes import read_recordings

pytestmark = pytest.mark.filterwarnings("ignore")
STARTS = 10 + 4.0 * np.arange(12)
NAMES = list("xy" * 6)
ONSETS = STARTS + 1
FLAGS = np.arange(12) % 2


def train(onsets=ONSETS):
    return (onsets[:, None] + (np.arange(20) + 0.5) / 20).ravel()


def intervals(name="trials", start=STARTS, stop=STARTS + 3, stimulus=NAMES, **other_columns):
    columns = {"start_time": start, "stop_time": stop, "stimulus": stimulus} | other_columns
    return TimeIntervals(
        name, "", columns=[VectorData(key, "", list(values)) for key, values in columns.items()]
    )


def units(*trains, name="units", observed=None):
    table = Units(name)
    for number, times in enumerate(trains or [train()]):
        table.add_unit(spike_times=times, **({"obs_intervals": observed[number]} if observed else {}))
    return table


@pytest.fixture
def saved(tmp_path):
    (tmp_path / "stimuli").mkdir()
    for name in "xy":
        soundfile.write(tmp_path / "stimuli" / f"{name}.wav", np.sin(np.arange(8000)), 8000)

    def save(change=None, **parts):
        parts = {"units": units(), "trials": intervals(start=ONSETS)} | parts
        file = NWBFile("planted", "planted", datetime(2020, 1, 1, tzinfo=UTC), **parts)
        if change:
            change(file)
        with NWBHDF5IO(tmp_path / "s.nwb", "w") as writer:
            writer.write(file)
        return tmp_path

    return save


def rates(folder, **options):
    return check(folder, **options)[["trials", "evoked_hz"]].round(6).to_numpy().tolist()


@pytest.mark.parametrize(
    "columns",
    [
        {"opto_stimulation": FLAGS, "opto": ["none"] * 12},
        {"stim_on_time": (ONSETS - 2e-4).astype("f4"), "feedback_time": ONSETS + 1},
        {"stim_on": FLAGS, "sound_on": FLAGS == 1},
        {"stim_condition": FLAGS + 0.5, "tone_frequency": 1000 + 500 * FLAGS},
        {"laser_onset": ONSETS + 0.5, "opto_stim_on_time": FLAGS / 2, "stim_off_time": ONSETS + 1},
    ],
)
def test_another_column_is_not_the_onset(saved, columns):
    folder = saved(trials=intervals(start=ONSETS, **columns))
    with pytest.warns(UserWarning, match=r"onsets from st\w+_time, on the session's clock"):
        assert rates(folder) == [[12, 20]]
    assert check(folder).spontaneous_hz.isna().all()


@pytest.mark.parametrize("name", ["stim_on_time", "stimOn_times", "tone_onset", "SoundStart", "onset"])
@pytest.mark.parametrize("clock", ["session", "trial"])
def test_a_plain_onset_is_found_on_either_clock(saved, name, clock):
    onsets = np.r_[np.nan, ONSETS[1:]]
    if clock == "trial":
        onsets -= STARTS
    folder = saved(trials=intervals(stim_condition=FLAGS, **{name: onsets}))
    with pytest.warns(UserWarning, match=f"onsets from {name}, on the {clock}'s clock"):
        assert rates(folder) == [[11, 20]]
    assert check(folder).spontaneous_hz.tolist() == [0]


@pytest.mark.parametrize(
    "columns, named",
    [
        ({"tone_onset": ONSETS, "stim_on_time": ONSETS + 0.5}, "tone_onset, stim_on_time"),
        ({"stim_onset": ONSETS, "auditory_tone_start": ONSETS + 0.5}, "stim_onset, auditory_tone_start"),
        ({"sound_trigger": ONSETS}, "start_time, sound_trigger"),
        ({"tone_on": ONSETS - STARTS}, "start_time, tone_on"),
        ({"cue_onset": ONSETS}, "start_time, cue_onset"),
        ({"sound_delay": ONSETS - STARTS}, "start_time, sound_delay"),
        ({"stim_time": ONSETS - STARTS}, "start_time, stim_time"),
    ],
)
def test_two_readings_are_left_to_the_user(saved, capsys, columns, named):
    folder = saved(trials=intervals(**columns))
    assert run(["check", str(folder)]) == 1
    assert f"could be {named}; name it with --onset" in capsys.readouterr().err
    assert run(["check", str(folder), "--onset", next(iter(columns))]) == 0
    assert "0,12,240,20,0," in capsys.readouterr().out


def test_two_clocks_are_left_to_the_user(saved):
    trial = intervals(start=[2.0], stop=[9.0], stimulus=["x"], tone_onset=[3.0])
    folder = saved(trials=trial, units=units(train(np.array([5.0]))))
    with pytest.raises(InputError, match="--onset-clock"):
        check(folder)
    assert rates(folder, onset_clock="trial") == [[1, 20]] and rates(folder, onset_clock="session") == [
        [1, 0]
    ]


def as_events(file):
    table = EventsTable(name="sounds", description="")
    table.add_column("stimulus", "")
    for onset, name in zip(ONSETS, NAMES):
        table.add_row(timestamp=onset, stimulus=name)
    file.add_events_table(table)


def as_annotations(file):
    file.add_stimulus(TimeSeries(name="played", data=NAMES, timestamps=ONSETS, unit="n/a"))


PLACES = {
    "events": as_events,
    "stimulus": lambda file: file.add_stimulus(intervals("sounds", ONSETS)),
    "processing": lambda file: file.create_processing_module("behavior", "").add(intervals("sounds", ONSETS)),
    "analysis": lambda file: file.add_analysis(
        DynamicTable("t", "", columns=[VectorData("start_time", "", ONSETS), VectorData("wav", "", NAMES)])
    ),
}


@pytest.mark.parametrize("place", PLACES)
def test_presentations_are_found_wherever_they_lie(saved, place):
    assert rates(saved(PLACES[place], trials=None)) == [[12, 20]]


def test_annotations_are_presentations(saved):
    folder = saved(as_annotations, trials=None)
    with h5py.File(folder / "s.nwb", "a") as file:  # pynwb no longer writes this type
        file["stimulus/presentation/played"].attrs["neurodata_type"] = "AnnotationSeries"
    assert rates(folder) == [[12, 20]]


def test_units_are_found_under_processing_and_named_if_there_are_two(saved):
    def with_sortings(*names):
        tables = [units(train()[:: step + 1], name=name) for step, name in enumerate(names)]
        return saved(lambda file: file.create_processing_module("ecephys", "").add(tables), units=None)

    assert rates(with_sortings("a")) == [[12, 20]]
    with pytest.raises(InputError, match="ecephys/a, ecephys/b; name one with --units-table"):
        check(folder := with_sortings("a", "b"))
    assert rates(folder, units_table="ecephys/b") == [[12, 10]]


def test_units_are_chosen_by_where_their_electrodes_lie(saved):
    def with_probes(file):
        for number, place in enumerate(["A1", "MGB"]):
            group = file.create_electrode_group(f"shank{number}", "", place, file.create_device(name=place))
            file.add_electrode(group=group, location=f"{place} deep")
            file.add_unit(spike_times=train()[:: number + 1], electrode_group=group, electrodes=[number])

    folder = saved(with_probes, units=None)
    for wanted in ("location=MGB", "electrode_group=shank1", "electrode_location=MGB deep"):
        assert rates(folder, units=wanted) == [[12, 10]]


def test_a_malformed_series_is_no_matter(saved):
    series = TimeSeries(name="speed", data=[1.0, 2], timestamps=[0.0, 1], unit="m/s")
    folder = saved(lambda file: file.add_acquisition(series))
    with h5py.File(folder / "s.nwb", "a") as file:
        del file["acquisition/speed/timestamps"]
    assert rates(folder) == [[12, 20]]


def test_a_unit_that_was_not_observed_is_not_silent(saved):
    spans = [[[0.0, 99.0]], np.empty((0, 2)), [[0.0, 34.0]], [[90.0, 99.0]]]
    folder = saved(units=units(train(), [], train(ONSETS[:6]), [95.5], observed=spans))
    with pytest.warns(UserWarning, match="observed in no presentation are left out: 1, 3"):
        assert rates(folder) == [[12, 20], [6, 20]]


def test_catch_trials_are_left_out(saved):
    with pytest.warns(UserWarning, match="the trials of Silence are left out"):
        assert rates(saved(trials=intervals(start=ONSETS, stimulus=["Silence", *NAMES[1:]]))) == [[11, 20]]
    with pytest.raises(InputError, match=r"unknown stimulus 'sham'.*--skip"):
        check(folder := saved(trials=intervals(start=ONSETS, stimulus=["sham", *NAMES[1:]])))
    assert rates(folder, skip="sham") == [[11, 20]]


@pytest.mark.parametrize(
    "parts, said, trials",
    [
        (lambda: {"units": units(np.r_[train(), np.nan, np.nan])}, "2 of its spike_times are NaN", 12),
        (lambda: {"units": units(np.roll(train(), 20))}, "unit 0 step back, by as much as 44.95 s", 12),
        (lambda: {"trials": intervals(start=ONSETS, stop=ONSETS)}, "12 rows of trials have stop_time at", 12),
        (
            lambda: {"trials": intervals(start=ONSETS[::-1], stop=ONSETS[::-1] + 1)},
            "trials steps back by 4 s",
            12,
        ),
        (
            lambda: {"trials": intervals(tone_onset=np.r_[-1, ONSETS[1:]])},
            "1 rows of trials have no stim",
            11,
        ),
        (lambda: {"trials": intervals(start=np.r_[np.nan, ONSETS[1:]])}, "1 rows of trials have no stim", 11),
    ],
)
def test_an_odd_file_is_read_with_a_note(saved, parts, said, trials):
    with pytest.warns(UserWarning, match=said):
        assert rates(saved(**parts())) == [[trials, 20]]


@pytest.mark.parametrize(
    "columns, options, cause",
    [
        ({"stop": STARTS - 1}, {}, "row 1: stop_time is before start_time"),
        ({"tone_onset": 1000 * ONSETS}, {}, "most of tone_onset lies outside its trial"),
        ({}, {"onset": "tone"}, "has no column of times named tone; it has start_time, stop_time"),
        ({}, {"skip": "z"}, "no trial has the stimulus z"),
    ],
)
def test_bad_trials_are_refused_with_their_cause(saved, columns, options, cause):
    with pytest.raises(InputError, match=cause):
        check(saved(trials=intervals(**columns)), **options)


@pytest.mark.parametrize("end", [250, 100])
def test_an_index_that_does_not_match_its_spikes_is_refused(saved, end):
    with h5py.File((folder := saved()) / "s.nwb", "a") as file:
        file["units/spike_times_index"][0] = end
    with pytest.raises(
        InputError, match=f"spike_times_index is damaged. It should rise to 240 .* end at {end}"
    ):
        check(folder)


@pytest.fixture(params=["pynwb opens it", "pynwb does not"])
def either_way(request):
    def spoil(folder):
        if request.param == "pynwb does not":
            with h5py.File(folder / "s.nwb", "a") as file:
                file.attrs["nwb_version"] = "1.0.6"
            with pytest.raises(TypeError, match="not supported"), NWBHDF5IO(folder / "s.nwb") as reader:
                reader.read()
            with h5py.File(folder / "s.nwb", "a") as file:
                file.attrs[".specloc"] = 7
        return folder

    return spoil


def played(folder, **options):
    """Each stimulus's spikes, where the unit fires only during x."""
    found = read_recordings(folder, **options)
    stimuli = np.array(found.stimuli)[found.presentations.stimulus[found.spikes.presentation]]
    return dict(zip(*np.unique(stimuli, return_counts=True)))


def by_enumeration(file):
    file.add_trial_column("stimulus", "", enum=["y", "x"])
    for onset, name in zip(ONSETS, NAMES):
        file.add_trial(onset, onset + 1, stimulus=name)


def by_region(file):
    sounds = DynamicTable(
        "sounds",
        "",
        columns=[VectorData("file", "", ["y.wav", "x.wav"]), VectorData("onset", "", [0.1, 0.2])],
    )
    file.add_stimulus(sounds)
    file.add_trial_column("stimulus", "", table=sounds)
    for onset, name in zip(ONSETS, NAMES):
        file.add_trial(onset, onset + 1, stimulus="yx".index(name))


def by_template(file):
    sounds = {name: TimeSeries(name=name, data=np.zeros(9), unit="V", rate=9.0) for name in "xy"}
    file.add_trial_column("sound", "")
    for sound in sounds.values():
        file.add_stimulus_template(sound)
    for onset, name in zip(ONSETS, NAMES):
        file.add_trial(onset, onset + 1, sound=sounds[name])


def by_series_that_start_within_their_trials(file):
    for name, onset in zip("xy", ONSETS):
        sound = TimeSeries(name=name, data=np.zeros(9), unit="V", timestamps=onset + np.arange(9) / 9)
        file.add_stimulus(sound)
        file.add_trial(onset - 1, onset + 2, timeseries=[sound])


@pytest.mark.parametrize(
    "name_them, spikes",
    [
        (by_enumeration, 120),
        (by_region, 120),
        (by_template, 120),
        (by_series_that_start_within_their_trials, 20),
    ],
)
def test_stimuli_are_named_in_any_type_of_column(saved, either_way, name_them, spikes):
    folder = either_way(saved(name_them, trials=None, units=units(train(ONSETS[::2][: spikes // 20]))))
    assert played(folder) == {"x": spikes}
    assert rates(folder) == [[spikes / 10, 10]]


def test_a_region_is_named_by_its_column(saved):
    folder = saved(by_region, trials=None, units=units(train(ONSETS[::2])))
    assert played(folder, column="stimulus") == played(folder, column="stimulus.file") == {"x": 120}


def test_an_event_lasts_for_its_duration(saved, either_way):
    def as_short_events(file):
        table = EventsTable(name="sounds", description="")
        table.add_column("stimulus", "")
        for onset, name, duration in zip(ONSETS, NAMES, [0.5] * 10 + [np.nan, 0]):
            table.add_row(timestamp=onset, stimulus=name, duration=duration)
        file.add_events_table(table)

    spikes = np.r_[train(ONSETS[:10]).reshape(10, 20)[:, :10].ravel(), train(ONSETS[10:])]
    assert rates(either_way(saved(as_short_events, trials=None, units=units(spikes)))) == [[12, 20]]


@pytest.mark.parametrize(
    "place", ["intervals/invalid_times", "intervals", "units", "intervals/invalid_times/stop_time"]
)
def test_links_are_followed_and_their_files_are_inputs(saved, either_way, place):
    folder = saved(lambda file: file.add_invalid_time_interval(0.0, 20.0))
    (folder / "raw.nwb").write_bytes((folder / "s.nwb").read_bytes())
    with h5py.File(folder / "s.nwb", "a") as file:
        del file[place]
        file[place] = h5py.ExternalLink("raw.nwb", f"/{place}")
    with pytest.warns(UserWarning, match="3 presentations overlap invalid_times"):
        assert rates(either_way(folder)) == [[9, 20]]
    assert folder / "raw.nwb" in recording_files(folder)


def test_a_broken_link_is_named_and_a_second_path_is_no_second_table(saved):
    with h5py.File((folder := saved()) / "s.nwb", "a") as file:
        file["intervals/invalid_times"] = h5py.ExternalLink("gone.nwb", "/x")
        file["analysis/again"] = h5py.SoftLink("/intervals/trials")
        file["analysis/loop"] = h5py.SoftLink("/")
    with pytest.warns(
        UserWarning, match="/intervals/invalid_times is a link to gone.nwb, which cannot be opened"
    ):
        assert rates(folder) == [[12, 20]]


@pytest.mark.parametrize("name, marker", [("s.nwb", ".zgroup"), ("s.nwb.zarr", "zarr.json")])
def test_a_zarr_store_is_refused_as_one(tmp_path, name, marker):
    (tmp_path / name).mkdir()
    (tmp_path / name / marker).write_text("{}")
    for folder in (tmp_path, tmp_path / name):
        with pytest.raises(InputError, match=f"{name}: is a Zarr store"):
            check(folder)


@pytest.mark.parametrize("column", [{"bc_unitType": ["GOOD", "NOISE"]}, {"is_noise": [False, True]}])
def test_a_sorters_column_that_calls_a_unit_noise_is_named(saved, recwarn, column):
    table = units(train(), train())
    ((name, cells),) = column.items()
    table.add_column(name, "", cells)
    table.add_column("noise_level", "", [0, 1])
    folder = saved(units=table)
    assert len(rates(folder, units=f"{name}={cells[0]}")) == 1
    assert not any("says" in str(warning.message) for warning in recwarn)
    with pytest.warns(
        UserWarning, match=f"column {name.lower()} says {cells[1]} of these units, which are used: 1;"
    ):
        assert len(rates(folder)) == 2


def test_a_drafts_index_of_regions_is_read(saved):
    with h5py.File((folder := saved(units=units(train(), train()[::2]))) / "s.nwb", "a") as file:
        times = file["units/spike_times"]
        del file["units/spike_times_index"]
        regions = [times.regionref[:240], times.regionref[240:]]
        file.create_dataset("units/spike_times_index", data=regions, dtype=h5py.regionref_dtype)
    assert rates(folder) == [[12, 20], [12, 10]]
