"""The transport and program streams of camcorders, broadcasts and discs."""

import io
import os
import warnings
from fractions import Fraction
from pathlib import Path

import av
import numpy as np
import pytest
import soundfile

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import audio_files, open_all, open_audio, read_audio
from sparse_hearing.io.rooms import room_files

pytestmark = pytest.mark.filterwarnings("error")
RATE = 48000
M2TS = {"mpegts_m2ts_mode": "1"}
WRAP_S = 2**33 // 90000  # where MPEG's clock starts again


def tones(channels=2, seconds=2):
    """Channel n has an RMS of n / 20, and is low enough for a subwoofer's."""
    numbers = np.arange(1, channels + 1)[:, None]
    return numbers / 20 * 2**0.5 * np.sin(2 * np.pi * (40 + 5 * numbers) * np.arange(seconds * RATE) / RATE)


def muxed(container, codec, options=None, layout="stereo", start_s=0, film=True, late_s=0):
    buffer = io.BytesIO()
    with av.open(buffer, "w", container, options or {}) as file:
        picture = film and file.add_stream("mpeg2video", rate=25, width=16, height=16)
        track = codec and file.add_stream(codec, rate=RATE, layout=layout)
        packets = []
        for index in range(25 * (2 + late_s) if picture else 0):
            frame = av.VideoFrame.from_ndarray(np.zeros((16, 16, 3), "u1"))
            frame.pts = 25 * start_s + index
            packets += picture.encode(frame)
        packets += picture.encode(None) if picture else []
        sound = np.float32(tones(av.AudioLayout(layout).nb_channels).T)
        for start in range(0, 2 * RATE if track else 0, 240):
            frame = av.AudioFrame.from_ndarray(sound[start : start + 240].reshape(1, -1), "flt", layout)
            frame.rate = RATE
            frame.time_base = Fraction(1, RATE)
            frame.pts = (start_s + late_s) * RATE + start
            packets += track.encode(frame)
        packets += track.encode(None) if track else []
        file.mux(sorted(packets, key=lambda packet: packet.dts * packet.time_base))
    return buffer.getvalue()


def check(path, channels=2, seconds=2):
    sound, rate_hz = read_audio(path, mono=False)
    assert rate_hz == RATE and len(sound) / RATE == pytest.approx(seconds, abs=0.1)
    assert open_audio(path).seconds == pytest.approx(seconds, abs=0.1)
    assert sound.std(axis=0) == pytest.approx(tones(channels).std(axis=1), rel=0.06)


@pytest.mark.parametrize("start_s", [0, 3600, WRAP_S - 1])
@pytest.mark.parametrize(
    "container, codec, options",
    [
        *(("mpegts", codec, {}) for codec in ("ac3", "eac3", "aac", "mp2")),
        *(("mpegts", codec, M2TS) for codec in ("ac3", "eac3", "aac", "mp2", "pcm_bluray")),
        ("mpegts", "aac", {"mpegts_flags": "latm"}),
        ("mpeg", "mp2", {}),
        ("vob", "ac3", {}),
        ("vob", "pcm_s16be", {}),
    ],
)
def test_a_stream_is_read_whole(tmp_path, container, codec, options, start_s):
    path = tmp_path / ("00001.MTS" if container == "mpegts" else "MOV001.MOD")
    path.write_bytes(muxed(container, codec, options, start_s=start_s))
    assert audio_files(tmp_path) == [path]
    check(path)
    assert open_audio(path).lossy != codec.startswith("pcm")


@pytest.mark.parametrize(
    "codec, layout", [("ac3", "5.1(side)"), ("pcm_bluray", "5.1(side)"), ("pcm_bluray", "7.1")]
)
def test_surround_sound_keeps_its_channels_apart(tmp_path, codec, layout):
    (tmp_path / "a.m2ts").write_bytes(muxed("mpegts", codec, M2TS, layout, film=False))
    check(tmp_path / "a.m2ts", av.AudioLayout(layout).nb_channels)
    assert open_audio(tmp_path / "a.m2ts").channel_names()[2:4] == ["front center", "low frequency"]


@pytest.mark.parametrize("codec", ["ac3", "aac", "mp2"])
def test_clips_that_were_joined_or_cut_anywhere_are_read(tmp_path, codec):
    content = muxed("mpegts", codec)
    (tmp_path / "joined.ts").write_bytes(2 * content)
    check(tmp_path / "joined.ts", seconds=4)
    (tmp_path / "cut.ts").write_bytes(content[len(content) // 4 + 7 : -len(content) // 4])
    assert len(audio_files(tmp_path)) == 2
    with warnings.catch_warnings(action="ignore"):  # a note comes only if the cut breaks a packet of sound
        assert len(read_audio(tmp_path / "cut.ts")[0]) / RATE == pytest.approx(1, abs=0.4)


@pytest.mark.parametrize("container", ["mpegts", "vob"])
def test_sound_that_starts_long_after_the_picture_is_found(tmp_path, container):
    (tmp_path / "late").write_bytes(muxed(container, "ac3", late_s=20))
    check(tmp_path / "late")


@pytest.mark.parametrize("codec", ["ac3", "pcm_bluray"])
def test_lost_packets_get_a_note(tmp_path, codec):
    content = muxed("mpegts", codec, M2TS, film=False)
    middle = len(content) // 192 // 2 * 192
    (tmp_path / "a.mts").write_bytes(content[:middle] + content[middle + 3 * 192 :])
    with pytest.warns(UserWarning, match="cut short or damaged"):
        read_audio(tmp_path / "a.mts")


def test_a_folders_namesakes_are_passed_over(tmp_path):
    sounds = ["a.M2TS", "b.m2t", "c.Ts", "d.mpg", "e.VOB"]
    for name in sounds:
        (tmp_path / name).write_bytes(muxed("vob" if name[0] in "de" else "mpegts", "ac3", film=False))
    soundfile.write(tmp_path / "f.wav", tones().T, RATE)
    namesakes = {
        "empty.ts": b"",
        "gene.ts": b"const gene = '" + 2000 * b"G" + b"';",
        "go.mod": b"module player\n",
        "player.mts": "export const név = 1;\n".encode(),
        "song.mod": bytes(1080) + b"M.K." + bytes(2000),
    }
    for name, content in namesakes.items():
        (tmp_path / name).write_bytes(content)
    (tmp_path / "silent.mts").write_bytes(muxed("mpegts", None))
    with pytest.warns(UserWarning) as notes:
        assert [Path(audio.name).name for audio in open_all(tmp_path)] == [*sounds, "f.wav"]
    others, film = (str(note.message) for note in notes)
    assert others.endswith(", ".join(namesakes)) and "silent.mts: has no sound track" in film
    assert room_files(tmp_path) == audio_files(tmp_path)
    with pytest.raises(InputError, match=r"player\.mts: not WAV"):
        open_audio(tmp_path / "player.mts")


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs files from other programs")
def test_a_camcorders_file():
    sound, rate_hz = read_audio(
        Path(os.environ["SPARSE_HEARING_TEST_DATA"], "misread/camcorder.mts"), mono=False
    )
    assert rate_hz == RATE and len(sound) / RATE == pytest.approx(3, abs=0.01)
    assert sound.std(axis=0) == pytest.approx([0.212, 0.141], abs=0.001)
