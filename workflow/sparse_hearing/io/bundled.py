"""Where the workflow's own files are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel holds the checkout's layout in a folder of the package.
PROJECT = PACKAGE / "project" if (PACKAGE / "project").is_dir() else PACKAGE.parent.parent
SNAKEFILE = PROJECT / "Snakefile"
WORKFLOW = PROJECT / "workflow"
CORPUS = WORKFLOW / "corpus"
HRTF = CORPUS / "hrtf" / "head_1.sofa"
OTHER_HRTF = CORPUS / "hrtf" / "head_2.sofa"
DICTIONARY = WORKFLOW / "dictionary" / "bundled.parquet"
PICTURES = CORPUS / "pictures"
RECEIPTS = ".receipts"  # the folder that every run makes in its results

ENSEMBLES = {
    "music": ["cello", "clarinet", "trumpet", "harp", "harpsichord"],
    "natural": ["birds", "farm_animals", "big_game", "wild_mammals", "chorus"],
    "speech": ["speaker_1", "speaker_2", "speaker_3", "speaker_4", "speaker_5"],
}
OTHER_INSTRUMENTS = ["violin", "bassoon", "horn", "saxophone", "guitar"]
WIDE_BAND = ["leaves", "stones", "wood", "water"]
# The stimuli of a simulated experiment. The bundled atoms are learned from speech and wide-band sounds, not from these.
PLAN_SOURCES = [*ENSEMBLES["natural"], *ENSEMBLES["music"]]
INSTRUMENTS = [*ENSEMBLES["music"], "flute", *OTHER_INSTRUMENTS]  # each recording is a single note
SOURCES = [*(name for kinds in ENSEMBLES.values() for name in kinds), "flute", *WIDE_BAND, *OTHER_INSTRUMENTS]
