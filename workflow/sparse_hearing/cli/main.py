"""The `sparse-hearing` command. Each subcommand imports its work when it runs, so help is quick."""

import io
import os
import re
import signal
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

import sparse_hearing
from sparse_hearing.cli.console import console, say
from sparse_hearing.errors import InputError, is_lack_of_memory
from sparse_hearing.io.csv_text import csv_text

app = typer.Typer(
    add_completion=False, rich_markup_mode=None, context_settings={"help_option_names": ["-h", "--help"]}
)

# Paths stay strings: as a Path, the empty name of an unset shell variable would become the current folder.
Sounds = Annotated[
    list[str], typer.Argument(metavar="AUDIO...", help="WAV, FLAC, Ogg, Opus, MP3, M4A, MP4, WebM or AIFF.")
]
Mixture = Annotated[str, typer.Argument(metavar="MIX", help="Mono or stereo, or more with --channels.")]
DEGREES = "Degrees, one for each source: 0 is ahead, and +90 is left."
Elevations = Annotated[
    str | None,
    typer.Option(metavar="-30,20,60", help="Degrees, one for each azimuth: +90 is overhead. Default: 0."),
]
ANGLE_FLAGS = {"--azimuths": "90,0,-90", "--elevations": "-30,20,60"}  # each with an example
LIST_FLAGS = {*ANGLE_FLAGS, "--channels"}
Count = Annotated[int | None, typer.Option(metavar="N", help="How many there are. Default: counted.")]
Hrtf = Annotated[
    str | None, typer.Option(metavar="F.sofa", help="The listener's head. Default: the bundled one.")
]
Repair = Annotated[
    str | None,
    typer.Option(
        metavar="swap|mirror|none", help="For a head whose ears are swapped, or whose azimuths run clockwise."
    ),
]
EARS = "left|right|both"
Heard = Annotated[str | None, typer.Option(metavar=EARS, help="Default: left for mono, both for stereo.")]
Layout = Annotated[
    str | None, typer.Option(metavar="head|spaced|panned", help="What made the two channels. Default: found.")
]
MixtureChannels = Annotated[
    str | None, typer.Option(metavar="1,2", help="The one or two to keep, counted from 1, left first.")
]
SourceChannels = Annotated[
    str | None, typer.Option(metavar="1,2", help="The one or two to average, counted from 1. Default: all.")
]
Spacing = Annotated[
    float | None,
    typer.Option(metavar="METRES", help="Between two microphones. It turns delays into azimuths."),
]


def _degrees(flag: str, text: str) -> list[float]:
    try:
        return [float(word) for word in re.findall(r"[^\s,;°]+", text.replace("−", "-"))]
    except ValueError:
        raise InputError(f"{flag}: expected degrees such as {ANGLE_FLAGS[flag]}, not {text!r}") from None


def _channels(text: str | None) -> list[int] | None:
    if text is None:
        return None
    if not re.fullmatch(r"[\s,]*(-?[0-9]{1,9}([\s,]+|$))+", text):
        raise InputError(f"--channels: expected one or two whole numbers such as 1,2, not {text!r}")
    return [int(word) for word in text.replace(",", " ").split()]


def _named(output: str | None) -> str | None:
    if output == "":
        raise InputError("output: the name is empty")
    return output


def _show_version(asked: bool) -> None:
    if asked:
        print(f"sparse-hearing {sparse_hearing.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Separate sounds by where they come from, with a sparse dictionary and the listener's HRTF."""


@app.command()
def init(folder: Annotated[str, typer.Argument(metavar="DIR", help="Is made if need be.")]) -> None:
    """Make a folder in which `snakemake` runs the studies. Files already there are kept."""
    from sparse_hearing.cli.folder import make_working_folder

    for path in make_working_folder(folder):
        say("note", f"{path}: is already there and differs from ours; it is kept")
    print(
        f"Settings are in {os.path.join(folder, 'config.yaml')}. In that folder, run: snakemake --cores all"
    )


@app.command()
def learn(
    audio: Sounds,
    output: Annotated[str, typer.Option("--output", "-o", metavar="DICTIONARY.parquet")],
    seed: Annotated[int, typer.Option(help="Of the random choice of frames.")] = 0,
    frames: Annotated[
        int | None,
        typer.Option(metavar="N", help="The most to keep of each kind, for one ear. Default: 4096."),
    ] = None,
    channels: SourceChannels = None,
) -> None:
    """Learn a dictionary. Each file or folder is one kind of source."""
    sizes = {} if frames is None else {"frames": frames}
    with console("learning", delay_s=2) as shown:
        sparse_hearing.learn(
            audio, _named(output), channels=_channels(channels), seed=seed, progress=shown.progress, **sizes
        )


@app.command()
def mix(
    audio: Sounds,
    azimuths: Annotated[str, typer.Option(metavar="90,0,-90", help=DEGREES)],
    output: Annotated[str, typer.Option("--output", "-o", metavar="MIX.wav")],
    elevations: Elevations = None,
    hrtf: Hrtf = None,
    hrtf_repair: Repair = None,
    ears: Annotated[str, typer.Option(metavar=EARS, help="Both give a stereo file.")] = "both",
    keep_sources: Annotated[
        str | None, typer.Option(metavar="DIR", help="Also write each source as it reached the ears.")
    ] = None,
    channels: SourceChannels = None,
) -> None:
    """Place sounds around a listener, and write what the ears hear."""
    with console("mixing", delay_s=2) as shown:
        sparse_hearing.mix(
            audio,
            _degrees("--azimuths", azimuths),
            _named(output),
            elevations=None if elevations is None else _degrees("--elevations", elevations),
            hrtf=hrtf,
            hrtf_repair=hrtf_repair,
            ears=ears,
            channels=_channels(channels),
            keep_sources=_named(keep_sources),
            progress=shown.progress,
        )


@app.command()
def locate(
    mixture: Mixture,
    sources: Count = None,
    hrtf: Hrtf = None,
    hrtf_repair: Repair = None,
    dictionary: Annotated[str | None, typer.Option(metavar="F", help="From learn. One ear needs it.")] = None,
    ears: Heard = None,
    layout: Layout = None,
    channels: MixtureChannels = None,
    spacing: Spacing = None,
    plot: Annotated[
        str | None, typer.Option(metavar="F.png", help="Draw the evidence for each direction.")
    ] = None,
) -> None:
    """Print the directions of a mixture's sources as CSV, from left to right."""
    with console("locating"):
        table = sparse_hearing.locate(
            mixture,
            sources=sources,
            hrtf=hrtf,
            hrtf_repair=hrtf_repair,
            dictionary=dictionary,
            ears=ears,
            layout=layout,
            channels=_channels(channels),
            spacing_m=spacing,
            plot=plot,
        )
    print(csv_text(list(table), table.itertuples(index=False)), end="")


@app.command()
def separate(
    mixture: Mixture,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="DIR", help="Gets source_1.wav, ... and sources.csv.")
    ],
    azimuths: Annotated[
        str | None, typer.Option(metavar="90,0,-90", help=f"{DEGREES} Default: found.")
    ] = None,
    elevations: Elevations = None,
    sources: Count = None,
    dictionary: Annotated[
        str | None, typer.Option(metavar="F", help="From learn. Default: the bundled one.")
    ] = None,
    hrtf: Hrtf = None,
    hrtf_repair: Repair = None,
    ears: Heard = None,
    layout: Layout = None,
    channels: MixtureChannels = None,
    spacing: Spacing = None,
    method: Annotated[
        str, typer.Option(metavar="persistent|thesis", help="Ours, or the thesis's.")
    ] = "persistent",
    model: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="exemplars, persistent, room, by_kind, thesis or equal_shares. Default: chosen.",
        ),
    ] = None,
    iterations: Annotated[
        int | None,
        typer.Option(metavar="N", help="Of the model's fit. Default: 4, 24, 50 and 40 for the first four."),
    ] = None,
    plot: Annotated[bool, typer.Option("--plot", help="Also draw DIR/spectrograms.png.")] = False,
) -> None:
    """Split a mixture into up to 6 sources: from left to right, or one for each azimuth."""
    with console("separating") as shown:
        sparse_hearing.separate(
            mixture,
            None if azimuths is None else _degrees("--azimuths", azimuths),
            _named(output),
            elevations=None if elevations is None else _degrees("--elevations", elevations),
            sources=sources,
            dictionary=dictionary,
            hrtf=hrtf,
            hrtf_repair=hrtf_repair,
            ears=ears,
            layout=layout,
            channels=_channels(channels),
            spacing_m=spacing,
            method=method,
            model=model,
            iterations=iterations,
            plot=plot,
            progress=shown.progress,
        )


@app.command()
def check(
    folder: Annotated[
        str, typer.Argument(metavar="FOLDER", help="stimuli/, with spikes as tables, Phy or NWB.")
    ],
    units: Annotated[
        list[str] | None,
        typer.Option(metavar="good|area=A1", help="Use only these; may be repeated. Default: all but noise."),
    ] = None,
    table: Annotated[str | None, typer.Option(metavar="NAME", help="NWB's table of presentations.")] = None,
    column: Annotated[str | None, typer.Option(metavar="NAME", help="Its column of stimuli.")] = None,
    onset: Annotated[
        str | None, typer.Option(metavar="NAME", help="Its column of the sound's onsets.")
    ] = None,
    onset_clock: Annotated[
        str | None, typer.Option(metavar="session|trial", help="Whether those run from the trial's start.")
    ] = None,
    units_table: Annotated[str | None, typer.Option(metavar="NAME", help="NWB's table of units.")] = None,
    skip: Annotated[
        list[str] | None, typer.Option(metavar="STIMULUS", help="Leave out its trials; may be repeated.")
    ] = None,
    baseline: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Recorded before each onset, if the data do not say."),
    ] = None,
) -> None:
    """Print recorded units as CSV, with what was assumed and which claims they can test."""
    with console("checking"):
        found = sparse_hearing.check(
            folder,
            units=units or (),
            table=table,
            column=column,
            baseline_s=baseline,
            onset=onset,
            onset_clock=onset_clock,
            units_table=units_table,
            skip=skip or (),
        )
    print(csv_text(list(found), found.itertuples(index=False)), end="")


def _is_number(word: str) -> bool:
    """A file may be named like a number."""
    return bool(re.fullmatch(r"[-−+\d.,°]+", word)) and word != "--" and not os.path.exists(word)


def _joined(words: Sequence[str]) -> list[str]:
    """Make one value of `--azimuths 90 0 -90` or `--channels 1 2`, which the shell splits."""
    joined: list[str] = []
    for word in words:
        previous = joined[-1] if joined else ""
        if previous in LIST_FLAGS:
            joined[-1] += f"={word}"
        elif previous.partition("=")[0] in LIST_FLAGS and _is_number(word):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def run(words: Sequence[str]) -> int:
    """The exit status: 1 for bad input, 2 for bad usage, and 130 if interrupted."""
    try:
        command = typer.main.get_command(app)
        with command.make_context("sparse-hearing", _joined(words) or ["--help"]) as context:
            command.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code
    except InputError as error:
        say("error", error)
        return 1
    except KeyboardInterrupt:
        say("error", "interrupted")
        return 130
    except Exception as error:
        if is_lack_of_memory(error):
            say("error", "out of memory; close other programs, or give a shorter or smaller input")
            return 1
        if isinstance(error, OSError):
            say("error", f"{error.filename}: {error.strerror}" if error.filename else error)
            return 1
        if not hasattr(error, "format_message"):  # typer's usage errors have no class in all its versions
            raise
        say("error", f"{error.format_message()} See --help.")
        return 2
    return 0


def main() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that `kill` cleans up as Ctrl-C does
    if isinstance(sys.stdout, io.TextIOWrapper):  # the locale's encoding may lack the letters of a name
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape")
    sys.exit(run(sys.argv[1:]))
