"""The project's own targets for real waveforms. A condition is a material and the ears that hear it."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import Claim, Settings

TARGETS_DB = {"instruments": (9, 24), "other_instruments": (5, 20), "speech": (3, 14)}  # one ear, two ears


def claims(settings: Settings) -> Iterator[Claim]:
    for material, targets in TARGETS_DB.items():
        for ears, target in zip(("one_ear", "two_ears"), targets):
            yield Claim(
                f"waveform_separation.{material}_{ears}",
                f"SI-SDR improvement, {material}, {ears}, dB".replace("_", " "),
                paper="Beyond the papers: real waveforms",
                kind="ours",
                published=f"our target: {target} dB",
                measure="improvement_db",
                condition=f"{material}_{ears}",
                above=target,
                figure="waveforms_scores",
                table="waveforms/scores",
                note=[
                    "{mixtures:.0f} mixtures. The thesis's method gives {mean_db[thesis]:.1f} dB, and the ideal mask "
                    "{mean_db[ideal_mask]:.1f} dB.",
                    "Test pieces are other moments of the training notes." * (material != "speech"),
                ],
            )
