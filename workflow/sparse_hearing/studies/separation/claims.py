"""The verdicts of the separation study."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, bootstrap, median, slope
from sparse_hearing.studies.claims import THESIS, Claim, Row, claims_table
from sparse_hearing.studies.separation.choices import CHOICES, LEARNER_CHOICES
from sparse_hearing.studies.separation.mixtures import UNITS
from sparse_hearing.studies.separation.summary import over_recordings

PUBLISHED = {
    "sparseness_index": {"music": (0.61, 0.27), "natural": (0.64, 0.17), "speech": (0.49, 0.13)},
    "reconstruction_snr": {"music": (18.3, 3.8), "natural": (16.0, 3.0), "speech": (18.0, 3.6)},
}
ABOUT_THE_SAME_DB = 1
NEAR_COSINE = 0.8
NOTES = "Training and test frames of music are different moments of the same notes."


def _claim(id: str, statement: str, figure: str, table: str, paper: str = THESIS) -> Claim:
    return Claim(id, paper, statement, figure, f"separation/{table}.parquet")


def _closest_fits(rows: pd.DataFrame) -> str:
    reuse = f" {NOTES}" if (rows.ensemble == "music").any() else ""
    return (
        f"{(~rows.feasible).sum()} of {len(rows)} frames were infeasible and took their closest fit.{reuse}"
    )


def _gain(mixtures: pd.DataFrame, method: str, over: str) -> Estimate:
    """The paired difference in SNR, on the mixtures that both methods separated."""
    one, other = (
        mixtures[mixtures.method == name].set_index(["ensemble", "mixture"]) for name in (method, over)
    )
    return over_recordings(one.assign(snr_db=one.snr_db - other.snr_db).dropna(subset="snr_db"))


def _single_sources(sparseness: pd.DataFrame, by_choice: pd.DataFrame) -> Iterator[Row]:
    measures = {
        "sparseness_index": ("sparseness_index", "Median sparseness index of single {} frames"),
        "reconstruction_snr": ("snr_db", "Median reconstruction SNR of single {} frames, dB"),
    }
    for id, (column, statement) in measures.items():
        for ensemble, rows in sparseness.groupby("ensemble"):
            unstated = by_choice[(by_choice.ensemble == ensemble) & by_choice.choice.isin(CHOICES)]
            varied = unstated.set_index("choice")[f"median_alone_{column}"]
            cause = (
                "Our recordings are not the thesis's, and it leaves the analysis unstated: the median runs from "
                f"{varied.min():.3g} ({varied.idxmin()}) to {varied.max():.3g} ({varied.idxmax()})."
            )
            claim = _claim(
                f"{id}.{ensemble}", statement.format(ensemble), "asari_2_02", f"sparseness/{ensemble}"
            )
            measured = bootstrap(rows[column], rows.unit.to_numpy(str), median)
            yield claim.number(measured, *PUBLISHED[id][ensemble], note=_closest_fits(rows), cause=cause)


def _mixtures(mixtures: pd.DataFrame) -> Iterator[Row]:
    level_range_db = np.ptp(mixtures[mixtures.method == "sparse"].groupby("noise").snr_db.mean())
    mixtures = mixtures[mixtures.chosen]
    for ensemble, rows in mixtures.groupby("ensemble"):
        sparse, table = rows[rows.method == "sparse"], f"mixtures/{ensemble}"
        snr = rows.groupby("method").snr_db.mean()
        note = (
            f"Sparse {snr['sparse']:.1f} dB at noise {sparse.noise.iloc[0]:g} ({sparse.mean_of_snr_db.mean():.1f} dB "
            f"as the mean of the sources' dB), dense {snr.dense:.1f}, dense with a tuned noise level "
            f"{snr.dense_regularised:.1f}, a third of the mixture {sparse.floor_snr_db.mean():.1f}. "
        ) + _closest_fits(sparse)
        weak = (
            "Below 4 kHz one ear's HRTF tags weakly, and signed atoms cancel to fit what they never learned: "
            f"two ears give {snr.two_ears:.1f} dB and non-negative codes {snr.nonnegative:.1f} dB."
        )
        yield _claim(
            f"sparse_beats_dense.{ensemble}",
            f"SNR of sparse minus dense codes, {ensemble}, dB",
            "asari_2_04",
            table,
        ).effect(_gain(rows, "sparse", "dense"), "sparse is always better", above=0, note=note, cause=weak)
        yield _claim(
            f"sparse_beats_floor.{ensemble}",
            f"SNR of sparse codes minus that of a third of the mixture, {ensemble}, dB",
            "asari_2_04",
            table,
        ).effect(
            over_recordings(sparse.assign(snr_db=sparse.snr_db - sparse.floor_snr_db)),
            "implied: the sources are separated well",
            above=0,
            cause=weak,
        )
        trend = bootstrap(sparse[["summed_sparseness", "snr_db"]], sparse[UNITS].to_numpy(str), slope)
        yield _claim(
            f"sparser_separates_better.{ensemble}",
            f"Slope of SNR against the summed sparseness index, {ensemble}, dB",
            "asari_2_04",
            table,
        ).effect(trend, "SNR falls as the index grows", below=0, cause=weak)
        yield _claim(
            f"combined_dictionary.{ensemble}",
            f"SNR with the combined dictionary minus that with its own, {ensemble}, dB",
            "asari_2_04",
            table,
        ).effect(
            _gain(rows, "combined", "sparse"),
            "about as good",
            above=-ABOUT_THE_SAME_DB,
            cause="Three times the atoms give a frame more ways to be explained from the wrong position.",
        )
    for p in ("2", "inf"):
        yield _claim(
            f"norms_agree.p_{p}",
            f"SNR with p = {p} minus that with p = 1, all ensembles, dB",
            "asari_choices",
            "by_method",
            "Asari, Pearlmutter and Zador, short paper",
        ).effect(
            _gain(mixtures, f"p_{p}", "p_1"),
            "similar results",
            above=-ABOUT_THE_SAME_DB,
            below=ABOUT_THE_SAME_DB,
            cause="The same noise level is a different tolerance in each norm, and the level matters more: with p = 1 "
            f"it moves the SNR by {level_range_db:.1f} dB.",
        )


def _learners(choices: pd.DataFrame) -> Iterator[Row]:
    pairs = choices[choices.choice.isin(["as configured", *LEARNER_CHOICES.values()])]
    for ensemble, rows in pairs.assign(method=pairs.learner).groupby("ensemble"):
        means = rows.groupby("method").mean(numeric_only=True)
        net, nmf = means.loc["sparsenet"], means.loc["nmf"]
        gain = _gain(rows, "sparsenet", "nmf")
        yield _claim(
            f"any_sparse_basis.{ensemble}",
            f"SNR with SparseNet's atoms minus that with NMF's, {ensemble}, dB",
            "asari_choices",
            f"choices/{ensemble}",
        ).effect(
            gain,
            "expected, not tested: any sparse basis does as well",
            above=-ABOUT_THE_SAME_DB,
            note=f"SparseNet {net.snr_db:.1f} dB, NMF {nmf.snr_db:.1f}, a third of the mixture "
            f"{nmf.floor_snr_db:.1f}. {_closest_fits(rows)}",
            cause=f"The mean is {'within' if gain.value > -ABOUT_THE_SAME_DB else 'past'} the threshold, and "
            f"{len(rows) // 2} mixtures leave an interval {gain.high - gain.low:.1f} dB wide. "
            "The median sparseness index of one source is "
            f"{net.median_alone_sparseness_index:.2f} with SparseNet's and "
            f"{nmf.median_alone_sparseness_index:.2f} with NMF's.",
        )


def _angles(sweep: pd.DataFrame, part: str, table: str) -> Iterator[Row]:
    sparse = sweep[sweep.prior == "sparse"]
    together, apart = sparse[sparse.separation_deg == 0], sparse[sparse.separation_deg > 0]
    note = f"Intervals are over directions. {sparse.infeasible_frames.sum()} frames took their closest fit. {NOTES}"
    yield _claim(
        f"angle_dependence.{part}_fails_at_0",
        f"SNR at 0° minus that of a third of the mixture, {part}, dB",
        "asari_2_05",
        table,
    ).effect(
        bootstrap(together.snr_db - together.floor_snr_db), "unsuccessful", below=ABOUT_THE_SAME_DB, note=note
    )
    curve = sparse.groupby("separation_deg").snr_db.mean()
    points = apart.assign(quarter_turns=apart.separation_deg / 90)[["quarter_turns", "snr_db"]]
    yield _claim(
        f"angle_dependence.{part}_improves",
        f"Slope of SNR against the angle, 0° left out, {part}, dB per 90°",
        "asari_2_05",
        table,
    ).effect(
        bootstrap(points, apart.centre_deg, slope),
        "better as the sources move apart",
        above=0,
        cause=f"It levels off: {curve.iloc[0]:.1f} dB at 0°, a peak of {curve.max():.1f} dB at {curve.idxmax()}°, "
        f"and {curve.iloc[-1]:.1f} dB at {curve.index[-1]}°. One ear hears front and back much alike below 4 kHz.",
    )


def _activity(additivity: pd.DataFrame) -> Iterator[Row]:
    cosine = "cosine between a mixture's code and the sum of its sources' codes"
    yield _claim("activity_adds.with_hrtf", f"Mean {cosine}", "asari_2_06", "additivity").effect(
        over_recordings(additivity, "cosine_with_hrtf"),
        "approximately the sum",
        above=NEAR_COSINE,
        note=NOTES,
        cause="With one ear's weak tags, codes pick the wrong position's copy of an atom: two ears give "
        f"{additivity.cosine_two_ears.mean():.2f}.",
    )
    gain = additivity.assign(gain=additivity.cosine_with_hrtf - additivity.cosine_without_hrtf)
    yield _claim(
        "activity_adds.needs_hrtf", f"Fall in the {cosine} without HRTF cues", "asari_2_06", "additivity"
    ).effect(over_recordings(gain, "gain"), "not the sum without the cues", above=0)


def claims(
    sparseness: pd.DataFrame,
    mixtures: pd.DataFrame,
    choices: pd.DataFrame,
    by_choice: pd.DataFrame,
    sweep: pd.DataFrame,
    random_sweep: pd.DataFrame,
    additivity: pd.DataFrame,
) -> pd.DataFrame:
    return claims_table(
        [
            *_single_sources(sparseness, by_choice),
            *_mixtures(mixtures),
            *_learners(choices),
            *_angles(sweep, "example", "angle_sweep"),
            *_angles(random_sweep, "random", "angle_sweep_random"),
            *_activity(additivity),
        ]
    )
