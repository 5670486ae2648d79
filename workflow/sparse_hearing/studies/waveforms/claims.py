"""The project's own targets for real waveforms. A condition is a material and the ears that hear it."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import Claim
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


def claims(settings: Settings) -> Iterator[Claim]:
    for material, targets_db in TARGETS_DB.items():
        for ears, target_db in targets_db.items():
            yield Claim(
                f"waveform_separation.{material}_{ears}",
                f"SI-SDR improvement, {material}, {ears}, dB".replace("_", " "),
                paper="Beyond the papers: real waveforms",
                kind="ours",
                published=f"our target: {target_db} dB",
                measure="improvement_db",
                condition=f"{material}_{ears}",
                above=target_db,
                figure="waveforms_scores",
                table="waveforms/scores",
                note=[BASELINES] if material == "speech" else [BASELINES, SAME_NOTES],
            )
