"""What Sheikh et al. say of the learned fields: they are localised, unevenly used, and give inhibition."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap, slope
from sparse_hearing.analysis.field_shapes import extents, inhibition, localised, mass
from sparse_hearing.signals.cochleagram import Cochleagram
from sparse_hearing.studies.claims import SHEIKH, Claim, Row, claims_table
from sparse_hearing.studies.masking.explaining_away import artificial
from sparse_hearing.studies.masking.levels import by_level

SHAPES = "masking/shapes.parquet"
INHIBITED = 0.2  # a trough at least this deep, of the peak
PUBLISHED_MASS = {"posterior_mass": (241, 0.80), "posterior_mass.of_600": (600, 0.97)}  # fields of 1,000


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


def at_each_level(levels: pd.DataFrame, column: str) -> str:
    values = ", ".join(
        f"{value:.2f} at {level:g} dB" for level, value in zip(levels.level_db, levels[column])
    )
    return f"The paper states no sound level; fits of {levels.fields[0]} fields give {values}."


def localisation(shapes: pd.DataFrame, levels: pd.DataFrame) -> Row:
    mca = shapes[(shapes.model == "mca") & shapes.leading]
    statement = "Most generative fields are localised in time and frequency"
    return Claim("localised_fields", SHEIKH, statement, "sheikh_02", SHAPES).effect(
        bootstrap(mca.localised),
        "most",
        above=0.5,
        note="The share of MCA's most used half whose half-peak energy spans at most half of the channels and "
        "half of the frames.",
        cause=at_each_level(levels, "localised"),
    )


def negative_parts(shapes: pd.DataFrame, fit: Any, claim_id: str, statement: str) -> Row:
    own = shapes[(shapes.model == fit.model) & shapes.leading]
    smoothed = np.mean(fit.inhibition_at_arithmetic_middle[: len(own)] >= INHIBITED)
    return Claim(claim_id, SHEIKH, statement, "sheikh_06", SHAPES).effect(
        bootstrap(own.inhibition >= INHIBITED),
        "many",
        above=0.5,
        note=f"The share of the most used half whose STRF has a trough at least {INHIBITED:g} of its peak, at "
        f"λ = {fit.ridge:.2g}. With λ at the arithmetic middle of the eigenvalues it is {smoothed:.2f}.",
    )


def more_with_overlap(blobs: pd.DataFrame) -> Row:
    slopes = {
        model: bootstrap(own[["overlap", "inhibition"]], own.dictionary, slope)
        for model, own in blobs.groupby("model")
    }
    statement = "Fields that overlap more give STRFs with deeper negative parts"
    return Claim(
        "inhibitory_subfields.overlap", SHEIKH, statement, "sheikh_06", "masking/artificial.parquet"
    ).effect(
        slopes["mca"],
        "one example",
        above=0,
        note="The slope of trough over peak against the cosine with the nearest field, for artificial fields "
        f"under the maximum. Under the sum it is {slopes['nonnegative_bsc'].value:.2f}.",
    )


def posterior_mass(
    shapes: pd.DataFrame, levels: pd.DataFrame, claim_id: str, count: int, published: float
) -> Row:
    use = shapes.use[shapes.model == "mca"].to_numpy()
    statement = f"The {count} most used of 1,000 fields hold {published:.0%} of the posterior mass"
    return Claim(claim_id, SHEIKH, statement, "sheikh_02", SHAPES).number(
        Estimate(mass(use, count / 1000)),
        published,
        note=f"The most used {count / 1000:.1%} of MCA's {len(use):,} fields, from one fit.",
        cause=at_each_level(levels, f"mass_{count}"),
    )


def describe(
    fields: pd.DataFrame,
    fits: pd.DataFrame,
    snippets: pd.DataFrame,
    cochleagram: dict[str, Any],
    dictionaries: int,
    learning: dict[str, Any],
    level_control: dict[str, int],
    seed: int,
) -> dict[str, pd.DataFrame]:
    front = Cochleagram(**cochleagram)
    shapes, blobs = (
        shapes_of(fields, front.channels),
        artificial(dictionaries, seed),
    )
    levels = by_level(snippets, front, learning["candidates"], learning["max_active"], seed, **level_control)
    fit = {row.model: row for row in fits.itertuples()}
    claims = [
        localisation(shapes, levels),
        negative_parts(
            shapes, fit["mca"], "inhibitory_subfields", "Non-negative fields give STRFs with negative parts"
        ),
        more_with_overlap(blobs),
        negative_parts(
            shapes,
            fit["nonnegative_bsc"],
            "inhibitory_subfields.bsc",
            "Non-negative BSC gives STRFs with negative parts too",
        ),
        *(
            posterior_mass(shapes, levels, claim_id, *published)
            for claim_id, published in PUBLISHED_MASS.items()
        ),
    ]
    frames = len(fields.field.iloc[0]) // front.channels
    grid = {"centres_hz": front.centres_hz, "duration_ms": front.window_ms + (frames - 1) * front.hop_ms}
    return {
        "shapes": shapes,
        "artificial": blobs,
        "levels": levels,
        "grid": pd.DataFrame([grid]),
        "claims": claims_table(claims),
    }


def gather(claims: pd.DataFrame) -> pd.DataFrame:
    return claims
