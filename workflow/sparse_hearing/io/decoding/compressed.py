"""Compressed sound, by FFmpeg through PyAV. Lengths are counted, since headers are often wrong or missing."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain, groupby
from pathlib import Path
from typing import Any, NamedTuple

import av
import numpy as np

from sparse_hearing.errors import InputError, warn
from sparse_hearing.io.decoding import chunks, mpeg, ogg
from sparse_hearing.io.decoding.stream import NoSoundTrack, Stream, regrouped

# No playlists, which would make FFmpeg open other files or the network.
FORMATS = "aac,ac3,amr,ape,asf,avi,caf,eac3,flac,matroska,mov,mp3,mpeg,mpegts,ogg,wav,wv"
LABELLED_FORMATS = f"{FORMATS},aiff,w64"  # libsndfile reads these two, but does not name their channels
TAGS = b"ID3", b"TAG", b"APETAGEX"
OPUS_RATES_HZ = 8000, 12000, 16000, 24000
STATE_THEIR_LENGTH = "flac", "mov", "mp3"
LOSSLESS = "alac", "ape", "flac", "mlp", "pcm", "s302m", "truehd", "wavpack", "wmalossless"
# No header of an MPEG stream describes its sound, which may start late. FFmpeg would look for only a few seconds.
LONG_SEARCH = {"analyzeduration": str(60 * av.time_base), "probesize": str(2**26)}  # a minute, or 64 MB
GAP_S = 0.1
LONGEST_PACKET_S = 100
# Before version 19, PyAV fails on a tag that is not UTF-8 unless it is told not to. From 19 it has no such option.
ANY_TAGS: dict[str, Any] = {"metadata_errors": "ignore"} if int(av.__version__.split(".")[0]) < 19 else {}
_logging = threading.Lock()


class Part(NamedTuple):
    """A file, or one of several that were joined, as its header and its packets describe it."""

    path: Path
    span: slice | None
    rate_hz: int
    channels: int
    seconds: float
    stated_s: float  # 0 unless the header gives a length
    padded: bool  # past that length
    lossy: bool


@contextmanager
def _track(path: Path, span: slice | None, formats: str = FORMATS) -> Iterator[Any]:
    """The first sound track. FFmpeg never sees the name, so only the content counts."""
    with open(path, "rb", buffering=0) as file:
        source: Any
        options = {"format_whitelist": formats}
        if mpeg.is_stream(path):
            options |= LONG_SEARCH
        if span:
            file.seek(span.start)
            source = io.BytesIO(file.read(span.stop - span.start))
        else:
            source = "fd:"
            options["fd"] = str(file.fileno())
        with av.open(source, container_options=options, **ANY_TAGS) as container:
            if not container.streams.audio:
                raise NoSoundTrack(f"{path}: has no sound track")
            yield container.streams.audio[0]


@contextmanager
def _log() -> Iterator[list[tuple[int, str, str]]]:
    """FFmpeg says only in its log that it guessed a length, or that a file ends early."""
    with _logging, av.logging.Capture() as lines:
        level = av.logging.get_level()
        skipping = av.logging.get_skip_repeated()
        av.logging.set_level(av.logging.WARNING)
        av.logging.set_skip_repeated(False)
        try:
            yield lines
        finally:
            av.logging.set_level(level)
            av.logging.set_skip_repeated(skipping)


def _rate_hz(codec: Any) -> int:
    """Opus always decodes at 48 kHz, and keeps the recording's own rate in its header."""
    header = codec.extradata or b""
    recorded_hz = int.from_bytes(header[12:16], "little") if header.startswith(b"OpusHead") else 0
    return next((rate for rate in OPUS_RATES_HZ if 0 < recorded_hz <= rate), codec.rate)


def _surveyed(path: Path, span: slice | None, max_seconds: float) -> Part | None:
    """Counts the packets, which decodes nothing, and stops past the limit."""
    with _log() as log, _track(path, span) as track:
        codec = track.codec_context
        if codec is None or not (codec.rate and codec.channels):
            return None
        container = track.container
        tick_s = float(track.time_base)
        seconds = 0.0
        broken = 0
        kind = container.format.name.partition(",")[0]
        guessed = any("bitrate" in line for *_, line in log)
        is_stated = kind in STATE_THEIR_LENGTH and not guessed
        stated_s = (track.duration or 0) * tick_s if is_stated else 0.0
        for packet in container.demux(track):
            if packet.is_corrupt and kind == "caf":
                raise InputError(f"{path}: truncated before the end of its stream")
            if packet.is_corrupt and kind in ("mpeg", "mpegts"):  # a decoder may hide it
                broken += 1
            length_s = (packet.duration or 0) * tick_s
            if 0 < length_s < LONGEST_PACKET_S:
                seconds += length_s
            if seconds > max_seconds:
                seconds = max(seconds, (container.duration or 0) / av.time_base)
                break
        part = Part(
            path=path,
            span=span,
            rate_hz=_rate_hz(codec),
            channels=codec.channels,
            seconds=seconds,
            stated_s=stated_s,
            padded=kind == "mov",
            lossy=not codec.name.startswith(LOSSLESS),
        )
        tracks = len(container.streams.audio)
        errors = [
            line for level, name, line in log if level <= av.logging.ERROR and name == container.format.name
        ]
    if errors:
        warn(f"{path}: cut short or damaged ({errors[0].strip()})")
    elif broken:
        warn(f"{path}: cut short or damaged; {broken} of its packets are incomplete")
    if tracks > 1:
        warn(f"{path}: has {tracks} sound tracks, and only the first is read")
    return part


def _frames(part: Part) -> Iterator[Any]:
    """Every frame that decodes. At the end, refuses a file that is short of its length, or says what was lost."""
    heard_s = 0.0
    gaps_s = 0.0
    longest_s = 0.0
    expected_s = np.inf
    undecoded = 0
    with _track(part.path, part.span) as track:
        # Lossy encoders miscount by a frame or two.
        spare_frames = 0.01 if track.codec_context.name in ("flac", "alac") else 2.5
        for packet in track.container.demux(track):
            try:
                frames = packet.decode()
            except av.FFmpegError:
                if not bytes(packet).startswith(TAGS):  # joined MP3s have tags between their frames
                    undecoded += 1
                continue
            for frame in frames:
                seconds = frame.samples / frame.rate
                if frame.time is not None:
                    if frame.time - expected_s > GAP_S:
                        gaps_s += frame.time - expected_s
                    expected_s = frame.time + seconds
                heard_s += seconds
                longest_s = max(longest_s, seconds)
                yield frame
    if not heard_s:
        raise InputError(f"{part.path}: truncated or damaged, or holds no samples")
    if heard_s + gaps_s + spare_frames * longest_s < part.stated_s:
        raise InputError(
            f"{part.path}: truncated or damaged, with {heard_s:.2f} of its {part.stated_s:.2f} s"
        )
    if undecoded:
        warn(f"{part.path}: cut short or damaged; {undecoded} of its packets are left out")
    if gaps_s:
        warn(f"{part.path}: has gaps in time, which are closed up")


def _samples(parts: list[Part], rate_hz: int, channels: int) -> Iterator[np.ndarray]:
    frames = chain.from_iterable(map(_frames, parts))
    shapes = set()
    runs = groupby(frames, lambda frame: (frame.rate, frame.layout.nb_channels, frame.format.name))
    for (run_hz, run_channels, _), run in runs:
        shapes.add((run_hz, run_channels))
        layout = None if run_channels == channels else f"{channels}c"
        converter = av.AudioResampler("dbl", layout, rate_hz, 2**15)
        for frame in chain(run, [None]):  # None flushes the converter
            for converted in converter.resample(frame):
                yield converted.to_ndarray().reshape(-1, channels)
    if len(shapes) > 1:
        warn(f"{parts[0].path}: its rate or channels change midway; all is read as {channels} × {rate_hz} Hz")


def _decode(parts: list[Part], rate_hz: int, channels: int, piece_samples: int) -> Iterator[np.ndarray]:
    try:
        pieces = regrouped(_samples(parts, rate_hz, channels), piece_samples // channels)
        remaining = round(parts[0].stated_s * rate_hz) if parts[0].padded else 0
        last = next(pieces)
        for piece in pieces:
            yield last
            remaining -= len(last)
            last = piece
        # More than `GAP_S` past the stated length is sound, not padding.
        ends_in_padding = remaining > max(len(last) - GAP_S * rate_hz, 0)
        yield last[:remaining] if ends_in_padding else last
    except av.FFmpegError as error:
        raise InputError(f"{parts[0].path}: truncated or damaged ({error.strerror})") from error


def channel_names(path: Path, span: slice | None = None) -> list[str]:
    """In the order in which FFmpeg decodes them. None, unless the file names every channel."""
    try:
        with _track(path, span, LABELLED_FORMATS) as track:
            channels = track.codec_context.layout.channels if track.codec_context else ()
            is_named = all(channel.name not in ("NONE", "UNK") for channel in channels)
            return [channel.description for channel in channels] if is_named else []
    except (av.FFmpegError, NoSoundTrack):
        return []


def open_compressed(path: Path, piece_samples: int, max_seconds: float) -> Stream | None:
    """None for a file that is not of this kind."""
    spans = ogg.parts(path) or chunks.mp3_inside(path) or (None,)
    try:
        surveyed = [_surveyed(path, span, max_seconds) for span in spans]
    except av.FFmpegError:
        return None
    parts = [part for part in surveyed if part]
    if len(parts) < len(spans):
        return None
    rate_hz = max(part.rate_hz for part in parts)
    channels = max(part.channels for part in parts)
    samples = max(round(sum(part.seconds for part in parts) * rate_hz), 1)
    decode = partial(_decode, parts, rate_hz, channels, piece_samples)
    return Stream(rate_hz, samples, channels, decode, parts[0].lossy, partial(channel_names, path, spans[0]))
