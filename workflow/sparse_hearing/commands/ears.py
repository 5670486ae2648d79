"""Which ear each channel of a mixture is."""

from sparse_hearing.commands.arguments import ear_indices, log
from sparse_hearing.commands.inputs import as_recording
from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.decoding.stream import regrouped
from sparse_hearing.separator.layouts import Layout
from sparse_hearing.separator.locate.mono import CHANNEL_NAMES, find_mono
from sparse_hearing.signals.stereo import BLOCK_S


def ears_and_channels(
    audio: Audio, ears: str | None, threads: int | None = None, places: Layout | None = None
) -> tuple[str, list[int]]:
    """Of mono or stereo. `ears` is the user's choice, if any, and `places` are the directions given, at both ears."""
    channels = ear_indices("both" if ears is None else ears)
    if audio.channels == 1:
        if ears == "both":
            raise InputError(
                f"{audio.name}: is mono, and both ears, a layout or a spacing need a stereo file"
            )
        return ears or "left", [0]

    blocks = regrouped(audio.pieces(mono=False), BLOCK_S * audio.rate_hz)
    recording = as_recording(audio, [0, 1], threads)
    elevated = places if places is not None and places.elevations_deg is not None else None
    mono = find_mono(
        (block.T for block in blocks), recording, both_wanted=len(channels) == 2, elevated=elevated
    )
    if mono is None:
        return ears or "both", channels
    cause = f"{audio.name}: {mono.cause}"
    if ears == "both":
        log.warning(f"{cause}, so it is mono, and two ears will do badly")
        return ears, channels
    ear = ears or CHANNEL_NAMES[mono.channel]
    log.warning(f"{cause}, so it is taken as mono, from the {ear} ear; --ears says otherwise")
    return ear, [mono.channel]
