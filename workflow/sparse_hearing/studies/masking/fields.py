"""What Sheikh et al. say of the learned fields: they are localised, unevenly used, and give inhibition."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate
from sparse_hearing.analysis.field_shapes import extents, inhibition, localised
from sparse_hearing.analysis.replicates import around
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.claims import MOST, SHEIKH, Claim, Control, Row, claims_table
from sparse_hearing.studies.masking.departures import of_fit, of_level, of_ridge
from sparse_hearing.studies.masking.strfs import INHIBITED

SYMMETRIC = 0.25
RIVALS = {
    "independent": "units with the same fields that do not compete",
    "coins": "coin flips",
    "snippets": "raw snippets in place of learned fields",
    "onsets": "units that respond to the onset of their field",
}


def shapes_of(fields: pd.DataFrame, channels: int) -> pd.DataFrame:
    """`leading` marks each model's most used half, which the paper's Fig 2C draws from."""
    images = np.stack(list(fields.field)).reshape(len(fields), channels, -1)
    spans = extents(images)
    by_model = fields.groupby("model").use
    return fields[["model", "rank", "use"]].assign(
        leading=fields["rank"] < by_model.transform("size") / 2,
        cumulative_mass=by_model.cumsum() / by_model.transform("sum"),
        frequency_extent=spans[:, 0],
        time_extent=spans[:, 1],
        localised=localised(images),
        inhibition=inhibition(np.stack(list(fields.strf))),
    )


@dataclass
class Model:
    """One model's full-size fit, and its smaller refits."""

    fit: pd.Series
    refits: pd.DataFrame
    departures: list[str]

    def __getitem__(self, measure: str) -> Estimate:
        return around(self.fit[measure], self.refits[measure])

    def controls(self, measure: str, *rivals: str) -> list[Control]:
        return [Control(RIVALS[rival], self[f"{measure}_{rival}"]) for rival in rivals]

    def claim(self, id: str, statement: str, figure: str = "sheikh_02") -> Claim:
        return Claim(id, SHEIKH, statement, figure, f"masking/fits/{self.fit.name}.parquet", self.departures)


def _fields(mca: Model) -> Iterator[Row]:
    yield mca.claim("localised_fields", "Share of MCA's most used half of fields that is localised").effect(
        mca["localised"],
        "most",
        above=MOST,
        note="Localised: the half-peak energy spans at most half of the channels and half of the frames.",
        control=mca.controls("localised", "snippets"),
    )
    for id, count, published, limit in [
        ("posterior_mass", 241, 0.8, 0),
        ("posterior_mass.of_600", 600, 0.97, 1),
    ]:
        yield mca.claim(id, f"Posterior mass of the most used {count / 1000:.1%} of MCA's fields").number(
            mca[f"mass_{count}"], published, limit=limit, control=mca.controls(f"mass_{count}", "snippets")
        )


def _inhibited(model: Model, id: str, name: str, ridge: list[str]) -> Row:
    return model.claim(
        id, f"Share of {name} most used half of STRFs that has a negative part", "sheikh_06"
    ).effect(
        model["inhibited"],
        "many",
        above=MOST,
        note=f"A trough found on half of the snippets must be {INHIBITED:g} of the peak on the other half. "
        f"With λ at the geometric middle of the eigenvalues it is {model.fit.inhibited_at_geometric_middle:.2f}.",
        control=model.controls("inhibited", "independent", "coins"),
        departures=ridge,
    )


def _strfs(mca: Model, ridge: list[str]) -> Iterator[Row]:
    yield mca.claim("localised_strfs", "Share of MCA's most used half of STRFs that is localised").effect(
        mca["localised_strfs"],
        "many",
        above=MOST,
        control=mca.controls("localised_strfs", "snippets"),
        departures=ridge,
    )
    yield mca.claim(
        "flanking_inhibition", "Share of them with a trough within a third of each axis of the peak"
    ).effect(
        mca["flanked"],
        "many",
        above=MOST,
        control=mca.controls("flanked", "independent", "coins"),
        departures=ridge,
    )
    statement = (
        "Inhibition before the peak less that after it, over their sum, in the STRFs that have a trough"
    )
    yield mca.claim("flanking_inhibition.symmetry", statement).effect(
        mca["asymmetry"],
        "on both sides, unlike in neurons",
        -SYMMETRIC,
        SYMMETRIC,
        control=mca.controls("asymmetry", "onsets"),
        departures=ridge,
    )


def describe(
    fields: pd.DataFrame,
    fits: pd.DataFrame,
    refits: pd.DataFrame,
    cochleagram: dict[str, Any],
    ridge_position: float | None,
) -> dict[str, pd.DataFrame]:
    front, ridge = Cochleagram(**cochleagram), of_ridge(ridge_position)
    models = {
        name: Model(fit, refits[refits.model == name], [*of_level(front), *of_fit(fit.fields, fit.snippets)])
        for name, fit in fits.set_index("model").iterrows()
    }
    claims = [
        *_fields(models["mca"]),
        _inhibited(models["mca"], "inhibitory_subfields", "MCA's", ridge),
        _inhibited(models["nonnegative_bsc"], "inhibitory_subfields.bsc", "non-negative BSC's", ridge),
        *_strfs(models["mca"], ridge),
    ]
    frames = len(fields.field.iloc[0]) // front.channels
    grid = {"centres_hz": front.centres_hz, "duration_ms": front.window_ms + (frames - 1) * front.hop_ms}
    return {
        "shapes": shapes_of(fields, front.channels),
        "grid": pd.DataFrame([grid]),
        "claims": claims_table(claims),
    }


def gather(claims: pd.DataFrame) -> pd.DataFrame:
    return claims
