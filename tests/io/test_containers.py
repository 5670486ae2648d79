"""Sound as phones, recorders and pipes save it."""

import io
import os
import struct
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import av
import numpy as np
import pytest
import soundfile

from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import audio_files, open_all, open_audio, read_audio
from sparse_hearing.io.sounds import read_sources

pytestmark = pytest.mark.filterwarnings("error")
RATE = 48000


def tone(seconds=2.0, pitch_hz=440, rate_hz=RATE):
    return 0.5 * np.sin(2 * np.pi * pitch_hz * np.arange(int(seconds * rate_hz)) / rate_hz)


def muxed(
    container, codec, sound=None, pipe=False, tracks=1, film=False, bit_rate=96000, title="", **options
):
    buffer = io.BytesIO()
    with av.open(SimpleNamespace(write=buffer.write) if pipe else buffer, "w", container, options) as file:
        if title:
            file.metadata["title"] = title
        picture = film and file.add_stream("mpeg4", rate=1, width=16, height=16)
        streams = [file.add_stream(codec, rate=RATE, layout="mono", bit_rate=bit_rate) for _ in range(tracks)]
        if picture:
            for _ in range(5):
                file.mux(picture.encode(av.VideoFrame.from_ndarray(np.zeros((16, 16, 3), "u1"))))
            file.mux(picture.encode(None))
        for stream in streams:
            frame = av.AudioFrame.from_ndarray(
                np.float32([tone() if sound is None else sound]), "fltp", "mono"
            )
            frame.rate = RATE
            frame.pts = 0
            file.mux([*stream.encode(frame), *stream.encode(None)])
    return buffer.getvalue()


def written(kind, sound=None, rate_hz=RATE, **options):
    buffer = io.BytesIO()
    soundfile.write(
        buffer, tone(rate_hz=rate_hz) if sound is None else sound, rate_hz, format=kind, **options
    )
    return buffer.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(content, name="take: é.m4a"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "container, codec, options",
    [
        ("ipod", "aac", {}),
        ("ipod", "alac", {}),
        ("mp4", "aac", {"film": True}),
        ("webm", "libopus", {}),
        ("webm", "libopus", {"pipe": True}),
        ("ogg", "libopus", {}),
        ("flac", "flac", {"pipe": True}),
        ("aiff", "pcm_s24be", {"pipe": True}),
        ("aiff", "pcm_s16le", {"pipe": True}),
        ("wav", "pcm_s24le", {"pipe": True}),
    ],
)
def test_reads_the_very_samples(saved, container, codec, options):
    sound, rate_hz = read_audio(saved(muxed(container, codec, **options)))
    assert rate_hz == RATE and np.std(sound - tone()) < 0.02


@pytest.mark.parametrize("second", [{"bit_rate": 32000}, {"bit_rate": 256000, "pipe": True}])
def test_joined_mp3s_are_read_whole_at_any_bitrates(saved, second):
    sound, _ = read_audio(saved(muxed("mp3", "libmp3lame") + muxed("mp3", "libmp3lame", tone(3), **second)))
    assert len(sound) / RATE == pytest.approx(5, abs=0.1)


def test_each_part_of_a_joined_ogg_has_its_own_codebooks(saved):
    parts = [written("OGG", tone(2, 300 + 500 * level), compression_level=level) for level in (0.1, 0.9)]
    sound, _ = read_audio(saved(b"".join(parts)))
    assert np.std(sound - np.r_[tone(2, 350), tone(2, 750)]) < 0.03
    with pytest.warns(UserWarning, match="change midway"):
        sound, rate_hz = read_audio(saved(written("OGG", rate_hz=16000) + muxed("ogg", "libopus")))
    assert len(sound) / rate_hz == pytest.approx(4, abs=0.02)


@pytest.mark.parametrize("kind, order", [("WAV", "<I"), ("AIFF", ">I")])
def test_a_stale_header_loses_nothing_and_a_tag_is_no_sound(saved, kind, order):
    content = bytearray(written(kind))
    tag = b"LIST" + struct.pack(order, 4000) + b"x" * 4000
    for ending in (tag, b"TAG" + b"x" * 125, bytes(5000)):
        assert len(read_audio(saved(content + ending))[0]) == 2 * RATE
    struct.pack_into(
        order, content, max(content.find(b"data", 0, 60), content.find(b"SSND", 0, 60)) + 4, 1008
    )
    with pytest.warns(UserWarning, match="all are read"):
        np.testing.assert_allclose(read_audio(saved(content))[0], tone(), atol=1e-4)


@pytest.mark.parametrize(
    "content",
    [
        muxed("ipod", "aac"),
        muxed("mp4", "aac", movflags="frag_keyframe+empty_moov"),
        muxed("webm", "libopus", pipe=True),
        muxed("ogg", "libopus"),
        muxed("adts", "aac"),
        muxed("flac", "flac", pipe=True),
        *(written(kind) for kind in ("AU", "CAF", "W64", "NIST")),
    ],
    ids=lambda content: content[:8].hex(),
)
def test_a_file_that_is_cut_short_is_refused_or_noted(saved, content):
    with pytest.raises((InputError, UserWarning), match=r"truncated|cut short"):
        read_audio(saved(content[: len(content) * 6 // 10]))


def test_says_what_it_leaves_out_or_cancels(saved):
    with pytest.warns(UserWarning, match="2 sound tracks"):
        open_audio(saved(muxed("mp4", "aac", tracks=2)))
    with pytest.warns(UserWarning, match="cancel"):
        read_audio(saved(written("WAV", np.outer(tone(), [1, -1]))))
    with pytest.raises(InputError, match="joined end to end"):
        open_audio(saved(2 * written("WAV")))


def test_another_format_is_not_called_damaged_and_no_playlist_is_followed(saved):
    playlist = b"ffconcat version 1.0\nfile a.wav\n"
    saved(written("WAV"), "a.wav")
    for name, content in {"sound.mat": written("MAT5"), "list.ffconcat": playlist}.items():
        with pytest.raises(InputError, match="a format that we do not read"):
            open_audio(saved(content, name))


@pytest.mark.parametrize("rate_hz", [195312, 250000, 500000])
def test_reads_a_rigs_rate(saved, rate_hz):
    sound, _ = read_audio(saved(written("WAV", rate_hz=rate_hz)), RATE)
    np.testing.assert_allclose(sound[500:-500], tone()[500:-500], atol=1e-3)


def test_a_folders_sounds_are_used_or_named(saved, tmp_path):
    for name in ("in/a.wav", "in/.hidden.wav", "in/take.dat", "in/notes.txt", "far/b.wav", "beside.wav"):
        saved(written("WAV"), name)
    saved(muxed("ipod", "aac"), "in/memo.M4A")
    saved(muxed("mp4", "aac", film=True, tracks=0), "in/silent.mp4")
    for link, target in {
        "in/linked": "far",
        "far/back": "in",
        "in/up": ".",
        "in/gone.wav": "nothing",
    }.items():
        (tmp_path / link).symlink_to(tmp_path / target)
    with pytest.warns(UserWarning) as notes:
        assert [Path(audio.name).name for audio in open_all(tmp_path / "in")] == [
            "a.wav",
            "b.wav",
            "memo.M4A",
        ]
    others, film = (str(note.message) for note in notes)
    assert others.endswith(": .hidden.wav, gone.wav, take.dat") and "silent.mp4: has no sound track" in film
    assert len(audio_files(tmp_path / "far")) == 4


def test_a_source_names_what_its_limit_leaves_out(saved, tmp_path):
    for name in "abc":
        saved(written("WAV"), f"{name}.wav")
    with pytest.warns(UserWarning, match=r"leaves out the rest of b\.wav, c\.wav"):
        assert list(read_sources({"tone": str(tmp_path)}, 8000, 3).recording) == ["a.wav", "b.wav"]


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs files from other programs")
@pytest.mark.parametrize(
    "name, seconds",
    {
        "vbr_pipe": 4.13,
        "joined": 4,
        "frame_short": 2,
        "mp3_in": 4.13,
        "pipe": 2,
        "memo": 2,
        "stale": 4.1,
        "test": 0.1,
    }.items(),
)
def test_files_from_other_programs(name, seconds):
    (path,) = Path(os.environ["SPARSE_HEARING_TEST_DATA"], "files").glob(f"{name}*")
    with pytest.warns(UserWarning, match="all are read") if name == "stale" else nullcontext():
        sound, rate_hz = read_audio(path)
    assert len(sound) / rate_hz == pytest.approx(seconds, rel=0.015)


@pytest.mark.parametrize("container, codec", [("flac", "flac"), ("ipod", "alac"), ("matroska", "flac")])
def test_a_tag_that_is_not_utf8_does_no_harm(saved, container, codec):
    content = muxed(container, codec, title="cafX au lait")
    assert content.count(b"cafX") == 1
    sound, _ = read_audio(saved(content.replace(b"cafX", "café".encode("latin-1"))))
    assert sound == pytest.approx(tone(), abs=1e-4)
