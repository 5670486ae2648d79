"""From sources and their positions to the sound at the ears."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path

import numpy as np

from sparse_hearing.atomic import whole_files
from sparse_hearing.commands import arguments
from sparse_hearing.commands.arguments import Progress, log
from sparse_hearing.commands.channels import Channels, chosen_in_sources
from sparse_hearing.commands.outputs import (
    finite,
    gathered,
    remove_stale,
    source_files,
    spare_recordings,
    tell_peak,
    write_sounds,
)
from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import SOUND, Audio
from sparse_hearing.io.decoding.stream import regrouped
from sparse_hearing.io.files import spare_inputs
from sparse_hearing.io.given import File, Sound, listed, opened
from sparse_hearing.signals.spatial import convolved

BLOCK = 120_000  # with a response's tail, it fits a transform of 2¹⁷


def _heard(
    sources: list[Audio], responses: np.ndarray, rate_hz: int, progress: Progress
) -> Iterator[np.ndarray]:
    """Pieces (1 + sources, ears, samples) by overlap-add: the mixture, then each source."""
    done = 0
    total_s = max(audio.seconds for audio in sources)
    tail = np.zeros_like(responses)
    progress(0, total_s)
    streams = [regrouped(audio.pieces(rate_hz), BLOCK) for audio in sources]
    for blocks in zip_longest(*streams, fillvalue=np.empty(0)):
        size = max(map(len, blocks))
        taps = responses.shape[-1]
        images = np.stack(
            [convolved(np.pad(x, (0, size + taps - len(x))), h) for x, h in zip(blocks, responses)]
        )
        images[..., :taps] += tail
        images, tail = np.split(images, [size], axis=-1)
        yield np.concatenate([images.sum(axis=0, keepdims=True), images])
        done += size
        progress(done / rate_hz, total_s)


def mix(
    sources: Sequence[Sound],
    azimuths: Sequence[float],
    output: File | None = None,
    *,
    elevations: Sequence[float] | None = None,
    rate_hz: int | None = None,
    channels: Channels = None,
    hrtf: File | None = None,
    hrtf_repair: str | None = None,
    ears: str = "both",
    keep_sources: File | None = None,
    progress: Progress = arguments.unseen,
) -> tuple[np.ndarray, int] | None:
    """Place sounds around a listener's head, and give what reaches the ears.

    This is Eq 2.1, y = Σ h_i * x_i. Nothing is rescaled or clipped.

    Parameters
    ----------
    sources : sequence of 1 to 6 sounds
        A sound is a path, an array of shape (samples,) or (samples, channels), or a pair of an array and its rate.
    azimuths : sequence of float
        The direction of each, in degrees: 0 is ahead, and +90 is on the left.
    output : str or Path, optional
        A WAV file to write, in bounded memory, instead of returning the mixture.
    elevations : sequence of float, optional
        One for each azimuth, in degrees from -90 (below) to 90 (overhead). By default 0, the height of the ears.
    rate_hz : int, optional
        The sampling rate of sounds that are bare arrays.
    channels : int or sequence of 1 or 2 ints, optional
        The channels to average, counted from 1, of every sound that has several. By default all.
    hrtf : str or Path, optional
        A SOFA file of the listener's head. By default the bundled one.
    hrtf_repair : {"swap", "mirror", "none"}, optional
        For a head whose ears are swapped, whose azimuths run clockwise, or that is right although it seems not to be.
    ears : {"both", "left", "right"}, default="both"
        One ear gives mono.
    keep_sources : str or Path, optional
        A folder that gets each source as it reached the ears. It needs `output`.
    progress : callable, optional
        Is called with the seconds of sound done, and the seconds in all.

    Returns
    -------
    mixture : ndarray of shape (samples, 2) or (samples,)
        As long as the longest source. With `output`, nothing is returned.
    rate_hz : int
        The highest rate among the sources.

    References
    ----------
    Asari, Pearlmutter and Zador (2006), "Sparse representations for the cocktail party problem", J Neurosci 26: 7477.
    Equation numbers are those of Asari's thesis (2007), chapter 2.

    Examples
    --------
    A sound on the left is louder in the left ear.

    >>> from sparse_hearing import mix
    >>> from sparse_hearing.io.bundled import CORPUS
    >>> mixture, rate_hz = mix([CORPUS / "trumpet/G4.ogg"], [90])
    >>> left, right = mixture.std(axis=0)
    >>> bool(left > right), rate_hz
    (True, 44100)
    """
    sounds = listed(sources)
    directions = arguments.source_directions(azimuths, elevations, fewest=1)
    count = len(directions.azimuths_deg)
    if len(sounds) != count:
        raise InputError(f"azimuths: {count} given for {len(sounds)} sources; give one for each")
    audios = [opened(sound, rate_hz, f"source {place}") for place, sound in enumerate(sounds, 1)]
    audios = chosen_in_sources(audios, channels)
    rate_hz = max(audio.rate_hz for audio in audios)
    head = arguments.head(hrtf, hrtf_repair)
    if rate_hz > max(2 * head.rate_hz, 96000):
        log.warning(f"{head.path}: was measured up to {head.rate_hz / 2000:g} kHz, so higher sound is lost")
    responses = arguments.impulse_responses(head, directions, ears, rate_hz)
    audios = [audio.checked() for audio in audios]
    longest = max(audios, key=lambda audio: audio.seconds)
    arguments.check_length(longest)
    pieces = finite(_heard(audios, responses, rate_hz, progress), "sources: mixing them")
    if output is None:
        if keep_sources is not None:
            raise InputError("keep_sources: needs an output; for a source's array, mix it alone")
        return gathered(piece[:1].copy() for piece in pieces)[0], rate_hz

    output = Path(output)
    kept = [] if keep_sources is None else source_files(Path(keep_sources))
    spare_inputs([output, *kept], [*sounds, head.path])
    spare_recordings(kept[: len(sounds)])
    if output.suffix.lower() in SOUND.suffixes - {".wav", ".wave"}:
        raise InputError(f"{output}: the mixture is a float WAV; name it .wav")
    if any(output.resolve() in (path.resolve(), *path.resolve().parents) for path in kept):
        raise InputError(f"{output}: cannot hold both the mixture and the kept sources")
    with whole_files([output, *kept[: len(sounds)]]) as scratches:
        peak = write_sounds(pieces, scratches, rate_hz, round(longest.seconds * rate_hz), responses.shape[1])
    remove_stale(kept[len(sounds) :])
    tell_peak(output, peak)
    return None
