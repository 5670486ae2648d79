"""The project's own targets for real waveforms. A condition is a material and the ears that hear it."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import Claim, literal
from sparse_hearing.studies.waveforms.choice import Material, Materials
from sparse_hearing.studies.waveforms.settings import Settings

TARGETS_DB = {
    "instruments": {"one_ear": 9, "two_ears": 24},
    "other_instruments": {"one_ear": 5, "two_ears": 20},
    "speech": {"one_ear": 3, "two_ears": 14},
}
BASELINES = (
    "{mixtures:.0f} mixtures. The thesis's method gives {mean_db[thesis]:.1f} dB, and the ideal mask "
    "{mean_db[ideal_mask]:.1f} dB."
)
SAME_NOTES = "Test pieces are other moments of the training notes."
SAME_RECORDINGS = "a kind of under ten files is tested on other moments of its training recordings"
TWO_KINDS = "of the two kinds, one plays at both sides, with another sound at each"


def _departures(material: Material, heard: str) -> list[str]:
    departures = [literal(heard)]
    if heard and material.by_recording:
        departures.append(SAME_RECORDINGS)
    if len(material.sources) == 2:
        departures.append(TWO_KINDS)
    return departures


def claims(settings: Settings, materials: Materials, heard: dict[str, str]) -> Iterator[Claim]:
    """`heard` names each material's sounds, if any are the user's.

    The targets were set for the bundled sounds. Of any others we ask only that they gain on the mixture.
    """
    for name, material in materials.by_name.items():
        if material.is_extra:
            continue
        has_targets = not material.is_ensemble and not heard[name]
        label = name if material.is_ensemble else name.replace("_", " ")
        for ears in ("one_ear", "two_ears"):
            target_db = TARGETS_DB[name][ears] if has_targets else 0
            yield Claim(
                f"waveform_separation.{name}_{ears}",
                f"SI-SDR improvement, {label}, {ears.replace('_', ' ')}, dB",
                paper="Beyond the papers: real waveforms",
                kind="ours",
                published=f"our target: {target_db} dB"
                if has_targets
                else "our test: better than the mixture",
                measure="improvement_db",
                condition=f"{name}_{ears}",
                above=target_db,
                figure="waveforms_scores",
                table="waveforms/scores",
                note=[BASELINES] if material.by_recording else [BASELINES, SAME_NOTES],
                departures=_departures(material, heard[name]),
            )
