"""Which ear each channel of a mixture is."""

from sparse_hearing.commands.arguments import ear_indices, log
from sparse_hearing.commands.inputs import recording
from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.decoding.stream import regrouped
from sparse_hearing.separator.locate.two_channels import has_directions
from sparse_hearing.signals.stereo import BLOCK_S, compare_channels

NAMES = "left", "right"
SILENT = 1e-3  # of the other channel's energy


def ears_and_channels(audio: Audio, ears: str | None, threads: int | None = None) -> tuple[str, list[int]]:
    """`ears` is the user's choice, if any."""
    channels = ear_indices("both" if ears is None else ears)
    if audio.channels > 2:
        raise InputError(
            f"{audio.name}: has {audio.channels} channels; a mixture has one for each ear, so 1 or 2"
        )
    if audio.channels == 1:
        if ears == "both":
            raise InputError(
                f"{audio.name}: is mono, and both ears, a layout or a spacing need a stereo file"
            )
        return ears or "left", [0]

    blocks = regrouped(audio.pieces(mono=False), BLOCK_S * audio.rate_hz)
    energies, alike, same, inverted = compare_channels((block.T for block in blocks), audio.rate_hz)
    loud = int(energies.argmax())
    if energies[1 - loud] < SILENT * energies[loud]:
        cause = f"{audio.name}: its {NAMES[1 - loud]} channel is silent"
    elif (
        alike
        and len(channels) == 2
        and (same or inverted or not has_directions(recording(audio, channels, threads)))
    ):
        cause = f"{audio.name}: its two channels hold the same sound"
        loud = loud * (energies[1] > 10 * energies[0])
    else:
        return ears or "both", channels
    if ears == "both":
        log.warning(f"{cause}, so it is mono, and two ears will do badly")
        return ears, channels
    log.warning(f"{cause}, so it is taken as mono, from the {ears or NAMES[loud]} ear; --ears says otherwise")
    return ears or NAMES[loud], [int(loud)]
