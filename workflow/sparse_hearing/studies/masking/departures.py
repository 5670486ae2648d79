"""What stands behind the masking study's rows and is not in the paper."""

from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.claims import unlike


def of_level(front: Cochleagram) -> list[str]:
    calibrated = ", is a calibration to its Figs 1 and 2" if 20 <= front.level_db <= 35 else ", is ours"
    return [f"the level of {front.level_db:g} dB, which the paper does not give{calibrated}"]


def of_fit(fields: int, snippets: int | None = None) -> list[str]:
    sizes = {"fields": fields, "snippets": snippets or 72800}
    return [
        *unlike({"fields": 1000, "snippets": 72800}, sizes),
        "the variation between fits comes from smaller ones",
    ]


def of_ridge(position: float | None) -> list[str]:
    return [f"Eq 10's λ lies at {position} of the eigenvalues' range on a log scale"] * (position is not None)
