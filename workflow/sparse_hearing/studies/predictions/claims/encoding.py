"""Ours: the sparse codes predict recorded neurons. Both sides of each comparison hear the same front end."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import MATCH, SHEIKH, Claim, When, literal
from sparse_hearing.studies.predictions.settings import Settings

MODELS = {"mca": "MCA", "bsc": "BSC"}
FITS = f"the fits are the masking study's, whose level and start of BSC are each {MATCH}"
RIVALS = "these rivals were chosen after unequal ones had been seen to win"
STRFS = "the STRFs are estimated on the recordings' sounds, with no response"
INTERVAL = "the interval covers the units and the fit, and not the choice of stimuli"


def _scores(model: str) -> str:
    return (
        f"Over {{units:.0f}} units, {MODELS[model]} has {{cc_norm[{model}]:.2f}}, "
        "and a network {cc_norm[network]:.2f}."
    )


def claims(settings: Settings, heard: str = "") -> Iterator[Claim]:
    """`heard` names the user's sounds among those that the models learned from."""
    fits = f"{FITS}; {literal(heard)}" if heard else FITS
    for model, name in MODELS.items():
        yield Claim(
            f"encoding.{model}",
            f"CCnorm of a read-out of {name} on recorded units, less that of random features that are as sparse",
            paper=SHEIKH,
            kind="ours",
            published="not in the paper",
            measure="over_random",
            system=model,
            above=0,
            against="random features that are as sparse",
            figure="encoding",
            table="predictions/encoding/scores",
            note=_scores(model),
            departures=[fits, RIVALS, INTERVAL],
        )
    for model, name in MODELS.items():
        yield Claim(
            f"encoding.{model}_rectified",
            f"CCnorm of a read-out of {name}'s rectified STRFs on recorded units, "
            "less that of rectified random features",
            paper=SHEIKH,
            kind="ours",
            published="not in the paper",
            measure="over_dense",
            system=model,
            above=0,
            against="rectified random features",
            figure="encoding",
            table="predictions/encoding/scores",
            note=f"Over {{units:.0f}} units, {name}'s rectified STRFs have {{cc_norm[{model}_rectified]:.2f}}, "
            "and rectified random features {cc_norm[random]:.2f}.",
            departures=[fits, RIVALS, STRFS, INTERVAL],
        )
    for model, name in MODELS.items():
        yield Claim(
            f"encoding.{model}_against_linear",
            f"CCnorm of a read-out of {name} on recorded units, less that of a linear STRF",
            paper=SHEIKH,
            kind="ours",
            published="not in the paper",
            measure="over_linear",
            system=model,
            above=0,
            against="a linear STRF",
            figure="encoding",
            table="predictions/encoding/scores",
            note=_scores(model),
            cause=When(
                f"over_dense[{model}]",
                lambda lead: lead > -0.05,
                "Few units are on at once. Rectified, the same model's STRFs reach "
                f"{{cc_norm[{model}_rectified]:.2f}}, and a linear STRF {{cc_norm[linear_same]:.2f}}.",
            ),
            departures=[fits, RIVALS, INTERVAL],
        )
