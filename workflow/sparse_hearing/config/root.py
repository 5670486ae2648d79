"""The top level of config.yaml. Each folder of `studies` with a settings.py adds a section of its own name."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, create_model

from sparse_hearing.config.ensembles import Ensembles, Examples
from sparse_hearing.config.population import PopulationSettings
from sparse_hearing.config.readings import Robustness
from sparse_hearing.config.schema import Files, Location, Positive, Real, Repair, Section, Whole
from sparse_hearing.config.studies import section_of, settings_modules
from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.bundled import CORPUS, HRTF, SOURCES
from sparse_hearing.io.files import one_file
from sparse_hearing.io.lab.folder import recording_files

_sources: dict[str, Any] = {
    name: (Annotated[Location | None, Files(audio_files, CORPUS / name)], None) for name in SOURCES
}
Sources: Any = create_model("Sources", __base__=Section, **_sources)


Names = Annotated[list[Location], BeforeValidator(lambda one: [one] if isinstance(one, str) else one)]


class RecordingsOptions(Section):
    units: Names = []
    """which to use, such as [good, area=A1]; all but noise if empty"""
    table: Location | None = None
    """NWB's table of presentations, and"""
    column: Location | None = None
    """its column of stimuli, where there are several"""
    onset: Location | None = None
    """its column of the sound's onsets, and"""
    onset_clock: Literal["session", "trial"] | None = None
    """session, or trial if they run from the trial's start"""
    units_table: Location | None = None
    """NWB's table of units, where there are several"""
    skip: Names = []
    """stimuli whose trials are left out, such as catch trials"""
    baseline_s: Annotated[Real, Field(ge=0)] | None = None
    """how long was recorded before each onset, where the data do not say"""
    group_by: Location | None = None
    """a column of the units, such as area, by which neurons.html compares them"""


class Shared(Section):
    preset: Literal["smoke", "default", "paper"] = "default"
    """smoke: toy data; default: real recordings; paper: the published sizes"""
    results_dir: Location = "results"
    seed: Whole = 0
    ensembles: Ensembles | None = None
    """yours, in place of the bundled three: {duet: {violin: a_folder, oboe: b.wav}} (docs/guides/own-design.md)"""
    stimuli: Annotated[Location | None, Files(audio_files)] = None
    """a folder of sounds; the target `stimuli` gives the responses of `population` to each"""
    examples: Examples = Examples()
    """who plays in the papers' examples"""
    population: PopulationSettings = PopulationSettings()
    """the model neurons that hear `stimuli`; they learn from examples.ensemble (docs/reference/population.md)"""
    sources: Sources = Sources()
    """a folder of audio files, or one file, replaces any of these; null is the bundled recording"""
    max_source_s: Annotated[Positive, Field(le=3600)] = 150
    """of each source, files in order of name; paper: 100 to 150"""
    hrtf: Annotated[Location | None, Files(one_file, HRTF)] = None
    """a SOFA file; null is the bundled human head"""
    hrtf_repair: Repair = None
    """swap, mirror or none, if a note says that its responses contradict its directions"""
    recordings: Annotated[Location | None, Files(recording_files)] = None
    """a folder of stimuli and spikes (docs/guides/recordings.md); null leaves those claims at 'needs data'"""
    recordings_options: RecordingsOptions = RecordingsOptions()
    """all but the last are those of `sparse-hearing check`"""
    robustness: Robustness = Robustness()
    """snakemake --cores all robustness (docs/reference/verdicts.md)"""


_sections: dict[str, Any] = {study: section_of(module) for study, module in settings_modules().items()}
Config: Any = create_model("Config", __base__=Shared, **_sections)
