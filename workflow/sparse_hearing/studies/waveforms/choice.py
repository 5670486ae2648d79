"""Which materials a run separates, and what to call them. A material is a set of kinds, and how it is split."""

from collections.abc import Mapping
from typing import Any

from sparse_hearing.config.design import Design, Kind, sources
from sparse_hearing.config.schema import Section
from sparse_hearing.io.bundled import ENSEMBLES, OTHER_INSTRUMENTS

# Rooms and stereo take their talkers from the second, and the atoms of strangers from both.
FOR_TALKERS = ["instruments", "speech"]


class Material(Section):
    name: str
    sources: list[str]
    by_recording: bool
    limited_training: bool
    other_head: bool = False
    is_extra: bool = False  # it gets few mixtures, and no claim
    is_played: bool = True  # in the report
    is_ensemble: bool = False  # its kinds are those of the ensemble of its name, and not of `sources`

    @property
    def folder(self) -> str:
        """An ensemble may have the name of a bundled material, which rooms and stereo still need."""
        return f"ensembles/{self.name}" if self.is_ensemble else self.name


class Materials(Section):
    by_name: dict[str, Material]
    varied: str  # the one that is heard under every condition


BUNDLED = {
    material.name: material
    for material in (
        Material(name="instruments", sources=ENSEMBLES["music"], by_recording=False, limited_training=False),
        Material(
            name="other_instruments",
            sources=OTHER_INSTRUMENTS,
            by_recording=False,
            limited_training=True,
            other_head=True,
            is_played=False,
        ),
        Material(name="speech", sources=ENSEMBLES["speech"], by_recording=True, limited_training=True),
        Material(
            name="unseen_notes",
            sources=ENSEMBLES["music"],
            by_recording=True,
            limited_training=False,
            is_extra=True,
            is_played=False,
        ),
    )
}


def _has_the_bundled_ensembles(design: Design) -> bool:
    bundled = {name for name, ensemble in design.ensembles.items() if ensemble.is_bundled}
    return bundled == design.ensembles.keys() == ENSEMBLES.keys()


def _of_ensemble(design: Design, name: str) -> Material:
    ensemble = design.ensembles[name]
    return Material(
        name=name,
        sources=list(ensemble.kinds),
        by_recording=not ensemble.has_single_notes,
        limited_training=True,
        is_ensemble=True,
    )


def materials_of(design: Design) -> Materials:
    if not _has_the_bundled_ensembles(design):
        return Materials(
            by_name={name: _of_ensemble(design, name) for name in design.ensembles}, varied=design.lead
        )
    varied = "instruments" if design.lead == "music" else design.lead
    lead = {} if varied in BUNDLED else {varied: _of_ensemble(design, varied)}
    return Materials(by_name=BUNDLED | lead, varied=varied)


def kinds_of(settings: Mapping[str, Any], design: Design, material: Material) -> dict[str, Kind]:
    return (
        design.ensembles[material.name].kinds if material.is_ensemble else sources(settings, material.sources)
    )


def in_words(settings: Mapping[str, Any], design: Design, *materials: Material) -> str:
    """The sounds of these materials, but for those that are as bundled."""
    parts = []
    for material in materials:
        kinds = kinds_of(settings, design, material).values()
        if material.is_ensemble:
            parts.append(design.ensembles[material.name].described)
        elif any(kind.key for kind in kinds):
            parts.append(f"{material.name.replace('_', ' ')}: {', '.join(kind.label for kind in kinds)}")
    return "; ".join(parts)


def talkers_in_words(settings: Mapping[str, Any], design: Design) -> str:
    """What rooms and stereo hear. It is empty if nothing is the user's."""
    talkers = sources(settings, BUNDLED["speech"].sources).values()
    parts = []
    if not _has_the_bundled_ensembles(design):
        parts.append("this takes talkers, so it does not use your ensembles")
    if parts or any(kind.key for kind in talkers):
        parts.append(f"the talkers are {', '.join(kind.label for kind in talkers)}")
    if instruments := in_words(settings, design, BUNDLED["instruments"]):
        parts.append(f"the dictionary of others also has the {instruments}")
    return "; ".join(parts)
