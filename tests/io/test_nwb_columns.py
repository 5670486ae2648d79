"""Tables with every type of column in the schema: we read what pynwb reads, with pynwb and without it."""

from datetime import UTC, datetime

import h5py
import numpy as np
import pandas as pd
import pytest
from hdmf.common import (
    AlignedDynamicTable,
    DynamicTable,
    DynamicTableRegion,
    EnumData,
    MeaningsTable,
    VectorData,
    VectorIndex,
)
from pynwb import NWBHDF5IO, NWBFile, TimeSeries
from pynwb.base import TimeSeriesReference, TimeSeriesReferenceVectorData
from pynwb.epoch import TimeIntervals
from pynwb.event import DurationVectorData, TimestampVectorData

from sparse_hearing.io.lab.cells import text
from sparse_hearing.io.lab.nwb_tables import SEVERAL, Decoder

pytestmark = pytest.mark.filterwarnings("ignore")
ROWS = 9
WORDS = np.array(["02", "00", "01", "é b", "7.0"], dtype=object)
NUMBERS = ["f8", "f4", "i1", "i8", "u2", "bool"]
PLAIN = [
    *NUMBERS,
    "text",
    "enum",
    "enum_of_numbers",
    "timestamp",
    "duration",
    "coded",
    "start_time",
    "stop_time",
]


def ragged(vector, lengths):
    return [vector, VectorIndex(name=f"{vector.name}_index", data=np.cumsum(lengths).tolist(), target=vector)]


def written(path, random):
    def vector(name, data, kind=VectorData, **others):
        return kind(name=name, description="", data=data, **others)

    def picks(count, among=WORDS.size):
        return random.integers(among, size=count)

    file = NWBFile("planted", "planted", datetime(2020, 1, 1, tzinfo=UTC))
    series = [
        TimeSeries(name=word, data=[0.0, 1], unit="V", rate=1.0, starting_time=float(at))
        for at, word in enumerate(WORDS)
    ]
    for sound in series:
        file.add_stimulus(sound)
    sounds = DynamicTable(
        name="sounds",
        description="",
        id=random.permutation(50)[: len(WORDS)].tolist(),
        columns=[vector("file", list(random.permutation(WORDS))), vector("level", random.random(len(WORDS)))],
    )
    at_most_one = np.r_[0, picks(ROWS - 1, 2)]
    several = np.r_[2, picks(ROWS - 1, 3)]
    enums = [
        vector("enum", picks(ROWS).astype("u1"), EnumData, elements=list(random.permutation(WORDS))),
        vector("enum_of_numbers", picks(ROWS).astype("u1"), EnumData, elements=[50, 40, 30, 20, 10]),
        vector("ragged_enum", picks(at_most_one.sum()).astype("u1"), EnumData, elements=list(WORDS)),
    ]
    inner, inner_index = ragged(vector("doubly_ragged", random.random(ROWS)), [1] * ROWS)
    stretches = [TimeSeriesReference(0, 1, series[at]) for at in picks(ROWS - 1)]
    columns = [
        *(vector(kind, (5 * random.random(ROWS) - 0.9).clip(0).astype(kind)) for kind in NUMBERS),
        vector("text", list(WORDS[picks(ROWS)])),
        vector("coded", picks(ROWS, 2)),
        vector("timestamp", random.random(ROWS), TimestampVectorData),
        vector("duration", np.r_[np.nan, random.random(ROWS - 1)], DurationVectorData),
        *enums[:2],
        *(enum.elements for enum in enums[:2]),
        *ragged(vector("ragged", list(WORDS[picks(at_most_one.sum())])), at_most_one),
        *ragged(vector("spike_times", random.random(several.sum())), several),
        inner,
        *ragged(inner_index, [1] * ROWS),
        vector("matrix", random.random((ROWS, 3))),
        vector("compound", np.zeros(ROWS)),
        vector("reference", [series[at] for at in picks(ROWS)]),
        *ragged(
            vector(
                "timeseries",
                [TimeSeriesReference.empty(series[0]), *stretches],
                TimeSeriesReferenceVectorData,
            ),
            [1] * ROWS,
        ),
        vector("start_time", random.random(ROWS)),
        vector("stop_time", random.random(ROWS)),
        vector("region", picks(ROWS).tolist(), DynamicTableRegion, table=sounds),
        *ragged(
            vector("ragged_region", picks(at_most_one.sum()).tolist(), DynamicTableRegion, table=sounds),
            at_most_one,
        ),
    ]
    table = TimeIntervals(name="all", description="", id=list(range(100, 100 + ROWS)), columns=columns)
    meanings = MeaningsTable(target=table["coded"])
    for value in (1, 0):
        meanings.add_row(value=value, meaning=WORDS[value])
    table.add_meanings_table(meanings)
    category = DynamicTable(name="played", description="", columns=[vector("file", list(WORDS[picks(ROWS)]))])
    aligned = AlignedDynamicTable(
        name="aligned", description="", columns=[vector("x", random.random(ROWS))], category_tables=[category]
    )
    lost = DynamicTable(
        name="lost",
        description="",
        id=list(range(ROWS)),
        columns=[*ragged(enums[2], at_most_one), enums[2].elements],
    )
    file.add_analysis([sounds, table, aligned, lost])
    with NWBHDF5IO(path, "w") as writer:
        writer.write(file)
    with h5py.File(path, "a") as stored:  # pynwb writes a compound only where a schema declares its parts
        attributes = dict(stored["analysis/all"].pop("compound").attrs)
        stored["analysis/all/compound"] = np.rec.fromarrays([random.random(ROWS), picks(ROWS)], names="x,y")
        stored["analysis/all/compound"].attrs.update(attributes)


@pytest.fixture(scope="module", params=range(4))
def path(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("columns") / "all.nwb"
    written(path, np.random.default_rng(request.param))
    return path


def texts(values):
    return list(map(text, values))


def only(rows):
    return [text(row[0]) if len(row) else "" for row in rows]


@pytest.mark.parametrize("way", ["by_pynwb", "by_hdf5"])
def test_we_read_what_pynwb_reads(path, way):
    with h5py.File(path, locking=False) as file, Decoder.of(path) as decoder:
        table = getattr(decoder, way)(file["analysis/all"])
        aligned = getattr(decoder, way)(file["analysis/aligned"])
    with NWBHDF5IO(path) as reader:
        analysis = reader.read().analysis
        theirs = analysis["all"]
        expected = {name: texts(theirs[name][:]) for name in PLAIN}
        expected["ragged"] = only(theirs["ragged"][:])
        expected |= dict.fromkeys(["spike_times", "doubly_ragged", "matrix"], [SEVERAL] * ROWS)
        expected["reference"] = [series.name for series in theirs["reference"][:]]
        assert table.direct.to_dict("list") == expected
        assert table.ids == texts(theirs.id[:])

        linked = table.linked.to_dict("list")
        stretches = [row[0].timeseries for row in theirs["timeseries"][:]]
        assert linked["timeseries"] == [series.name if series else "" for series in stretches]
        assert linked["timeseries.onset_s"] == [
            text(series.starting_time) if series else "" for series in stretches
        ]
        region = pd.concat([theirs["region"][row] for row in range(ROWS)]).reset_index()
        for name in ("id", "file", "level"):
            assert linked[f"region.{name}"] == texts(region[name])
        regions = theirs["ragged_region"]
        assert linked["ragged_region.file"] == only([regions[row].file.tolist() for row in range(ROWS)])
        assert linked["compound.y"] == texts(theirs["compound"][:]["y"])
        assert linked["coded.meaning"] == list(WORDS[theirs["coded"][:]])
        rows, times = table.numeric["spike_times"]
        for row, expected_times in enumerate(theirs["spike_times"][:]):
            np.testing.assert_array_equal(times[rows == row], expected_times)

        frame = analysis["aligned"].to_dataframe()
        assert aligned.direct.x.tolist() == texts(frame["aligned", "x"])
        assert aligned.linked["played.file"].tolist() == texts(frame["played", "file"])


def test_a_ragged_enumeration_keeps_its_rows(path):
    """hdmf reads its values without their index."""
    with h5py.File(path, locking=False) as file, Decoder.of(path) as decoder:
        stored = file["analysis/lost"]
        rows = np.split(WORDS[stored["ragged_enum"][()]], stored["ragged_enum_index"][:-1])
        assert decoder.table(stored).direct.ragged_enum.tolist() == only(rows)
