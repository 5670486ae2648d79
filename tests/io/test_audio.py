import io
import struct
import subprocess
import sys

import numpy as np
import pytest
import soundfile

from sparse_hearing.errors import InputError
from sparse_hearing.io import audio
from sparse_hearing.io.audio import audio_files, read_audio
from sparse_hearing.io.sounds import read_sources


def tone(rate_hz=16000, seconds=2):
    return 0.5 * np.sin(2 * np.pi * 440 * np.arange(seconds * rate_hz) / rate_hz)


def encoded(kind="WAV", subtype=None, sound=None, rate_hz=16000, **options):
    buffer = io.BytesIO()
    soundfile.write(
        buffer, tone(rate_hz) if sound is None else sound, rate_hz, subtype, format=kind, **options
    )
    return buffer.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(content, name="é $(x) 'a'.wav"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "kind, subtype",
    [("WAV", subtype) for subtype in ("PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE")]
    + [(kind, None) for kind in ("WAVEX", "RF64", "FLAC", "OGG", "MP3", "AIFF")]
    + [("OGG", "OPUS")],
)
def test_reads_each_kind_whatever_its_name(saved, kind, subtype):
    sound, rate_hz = read_audio(saved(encoded(kind, subtype)))
    assert rate_hz == 16000 and sound.dtype == np.float64
    assert np.std(sound - tone()) < 0.02


def test_reads_mp3_inside_a_wav_header(saved):
    mp3 = encoded("MP3")
    layout = struct.pack("<HHIIHHHHIHHH", 0x55, 1, 16000, 4000, 1, 0, 12, 1, 2, 144, 1, 0)
    body = b"WAVEfmt " + struct.pack("<I", 30) + layout + b"data" + struct.pack("<I", len(mp3)) + mp3
    sound, _ = read_audio(saved(b"RIFF" + struct.pack("<I", len(body)) + body))
    assert np.std(sound - tone()) < 0.02


def test_reads_an_mp3_that_does_not_state_its_length(saved):
    mp3 = encoded("MP3", rate_hz=44100, bitrate_mode="CONSTANT", compression_level=0.5)
    sound, _ = read_audio(saved(mp3.replace(b"Info", bytes(4), 1) + b"TAG" + bytes(125)))
    assert len(sound) == pytest.approx(2 * 44100, rel=0.06)


@pytest.mark.parametrize("riff, data", [(0, 0), (36, 0), (0x7FFFF024, 0x7FFFF000), (0xFFFFFFFF, 0xFFFFFFFF)])
def test_reads_a_streamed_wav_with_no_length(saved, riff, data):
    wav = bytearray(encoded())
    struct.pack_into("<I", wav, 4, riff)
    struct.pack_into("<I", wav, 40, data)
    np.testing.assert_allclose(read_audio(saved(wav))[0], tone(), atol=1e-4)


@pytest.mark.parametrize("rate_hz", [8000, 44100, 192000])
def test_resamples_and_mixes_down(saved, rate_hz):
    path = saved(encoded("WAV", "FLOAT", np.outer(tone(rate_hz), [1, 0]), rate_hz))
    stereo, _ = read_audio(path, 16000, mono=False)
    np.testing.assert_allclose(stereo[500:-500], np.outer(tone(), [1, 0])[500:-500], atol=1e-4)
    np.testing.assert_allclose(read_audio(path, 16000)[0], stereo[:, 0] / 2, atol=1e-9)


@pytest.mark.parametrize("kind", ["WAV", "RF64", "FLAC", "OGG", "MP3", "AIFF"])
@pytest.mark.parametrize("share", [0.005, 0.5, 0.95])
def test_refuses_a_truncated_file_quietly(saved, capfd, kind, share):
    content = encoded(kind, sound=np.random.default_rng(0).normal(0, 0.1, 80000))
    with pytest.raises(InputError, match=r"cut\.wav: .*truncated"):
        read_audio(saved(content[: int(share * len(content))], "cut.wav"))
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    "content, cause",
    [
        pytest.param(b"", "empty", id="empty"),
        pytest.param(b"notes\n" * 99, "not WAV", id="text"),
        pytest.param(encoded(sound=np.zeros(0)), "no samples", id="header only"),
        pytest.param(encoded("WAV", "FLOAT", np.array([0, np.nan])), "non-finite", id="nan"),
        pytest.param(encoded(sound=np.zeros(40000), rate_hz=10), "limit of 60 min", id="long"),
        pytest.param(encoded(sound=np.ones(1), rate_hz=48000), "too short", id="short"),
    ],
)
def test_names_the_file_and_the_cause(saved, capfd, content, cause):
    with pytest.raises(InputError, match=rf"bad\.mp3: .*{cause}"):
        read_audio(saved(content, "bad.mp3"), 8000)
    assert capfd.readouterr().err == ""


def test_finds_sounds_among_stray_files(tmp_path):
    folder = tmp_path / ".data"
    for name in ["b.WAV", "a/c.flac", "._b.wav", ".DS_Store", "notes.txt", ".git/d.wav", "e.wav/f.txt"]:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    assert audio_files(folder) == [folder / "a/c.flac", folder / "b.WAV"]
    assert audio_files(folder / "b.WAV") == [folder / "b.WAV"]
    with pytest.raises(InputError, match="holds no"):
        audio_files(folder / "e.wav")
    for function in (audio_files, read_audio):
        with pytest.raises(InputError, match=r"missing: .*o such file"):
            function(folder / "missing")


def test_importing_loads_no_decoder():
    check = "import sys, sparse_hearing.io.audio; sys.exit('soundfile' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


@pytest.mark.parametrize("kind", ["WAV", "FLAC", "OGG", "MP3"])
def test_pieces_join_without_a_seam(saved, monkeypatch, kind):
    path = saved(encoded(kind, sound=np.random.default_rng(0).normal(0, 0.1, 80000), rate_hz=44100))
    whole = soundfile.read(io.BytesIO(path.read_bytes()))[0]
    slower = read_audio(path, 8000)[0]
    monkeypatch.setattr(audio, "PIECE_SAMPLES", 5000)
    np.testing.assert_allclose(read_audio(path)[0], whole, atol=1e-5)
    np.testing.assert_allclose(read_audio(path, 8000)[0], slower, atol=1e-9)


def test_a_source_is_read_only_as_far_as_it_is_used(saved, monkeypatch):
    monkeypatch.setattr(audio, "PIECE_SAMPLES", 5000)
    path = saved(encoded("WAV", "DOUBLE", np.r_[np.zeros(12000), tone() + 2, np.nan]))
    (samples,) = read_sources({"tone": str(path)}, 16000, 1).samples
    np.testing.assert_allclose(samples, tone()[:16000], atol=1e-9)
