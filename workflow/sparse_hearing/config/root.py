"""The top level of config.yaml. Each folder of `studies` with a settings.py adds a section of its own name."""

from importlib import import_module
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, create_model

from sparse_hearing.config.readings import Robustness
from sparse_hearing.config.schema import Files, Location, Positive, Real, Repair, Section, Whole
from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.bundled import CORPUS, ENSEMBLES, HRTF, OTHER_INSTRUMENTS, PACKAGE, WIDE_BAND
from sparse_hearing.io.files import one_file
from sparse_hearing.io.lab.folder import recording_files

SOURCES = [
    *(source for sources in ENSEMBLES.values() for source in sources),
    "flute",
    *WIDE_BAND,
    *OTHER_INSTRUMENTS,
]
_sources: dict[str, Any] = {
    name: (Annotated[Location | None, Files(audio_files, CORPUS / name)], None) for name in SOURCES
}
Sources: Any = create_model("Sources", __base__=Section, **_sources)


Names = Annotated[list[Location], BeforeValidator(lambda one: [one] if isinstance(one, str) else one)]


class RecordingsOptions(Section):
    units: Names = []
    table: Location | None = None
    column: Location | None = None
    onset: Location | None = None
    onset_clock: Literal["session", "trial"] | None = None
    units_table: Location | None = None
    skip: Names = []
    baseline_s: Annotated[Real, Field(ge=0)] | None = None


class Shared(Section):
    preset: Literal["smoke", "default", "paper"] = "default"
    results_dir: Location = "results"
    seed: Whole = 0
    sources: Sources = Sources()
    max_source_s: Annotated[Positive, Field(le=3600)] = 150
    hrtf: Annotated[Location | None, Files(one_file, HRTF)] = None
    hrtf_repair: Repair = None
    recordings: Annotated[Location | None, Files(recording_files)] = None
    recordings_options: RecordingsOptions = RecordingsOptions()
    robustness: Robustness = Robustness()


def _section(study: str) -> Any:
    settings = import_module(f"sparse_hearing.studies.{study}.settings").Settings
    return settings, settings()


_studies = sorted(file.parent.name for file in PACKAGE.glob("studies/*/settings.py"))
Config = create_model("Config", __base__=Shared, **{study: _section(study) for study in _studies})
