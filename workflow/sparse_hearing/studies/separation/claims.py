"""What sections 2.2 and 2.3 of the thesis claim. A condition is an ensemble of sounds."""

from collections.abc import Iterator
from functools import partial

from sparse_hearing.studies.declarations import (
    GOOD_DB,
    MANY,
    MOST,
    SHORT_PAPER,
    THESIS,
    Claim,
    Settings,
    When,
    at_least,
    near,
    unlike,
)

SYSTEMS = {
    "shuffled": "the same code with its positions shuffled",
    "floor": "a third of the mixture",
    "loudest": "the whole mixture given to the loudest position",
    "dense": "the dense code with a tuned noise level",
    "silence": "silence",
    "level_only": "a head that changes only the level",
    "frames": "raw frames as atoms",
    "bands": "one atom for each band",
    "apart": "the sources 90° apart",
}
UNSEPARATED = ["floor", "loudest", "shuffled", "dense"]
FIG_2_2 = {  # the sparseness index and the SNR, each with its spread between frames
    "music": ((0.61, 0.27), (18.3, 3.8)),
    "natural": ((0.64, 0.17), (16.0, 3.0)),
    "speech": ((0.49, 0.13), (18.0, 3.6)),
}
ABOUT_THE_SAME_DB = 1
NEAR_COSINE = 0.8
NEARLY_ALL = 0.95
SAME_NOTES = "music is tested on other moments of its training notes"
SPARSEST = (
    "only mixtures whose sparseness indices sum to 1 or less count, a choice made after all had been tried"
)

thesis = partial(Claim, paper=THESIS, kind="published", names=SYSTEMS)
agreement = partial(thesis, measure="sparsest_snr_db", above=-ABOUT_THE_SAME_DB, rivals=UNSEPARATED)


def _single_sources(ensemble: str, left: list[str]) -> Iterator[Claim]:
    claim = partial(
        thesis,
        condition=ensemble,
        rivals=["frames", "bands"],
        figure="asari_2_02",
        table=f"separation/refits/{ensemble}",
        note="The published spread is between frames. {infeasible:.0%} of frames took their closest fit.",
        departures=left,
    )
    index, snr = FIG_2_2[ensemble]
    yield claim(
        f"sparseness_index.{ensemble}",
        f"Median sparseness index of single {ensemble} frames",
        **near(*index),
        measure="sparseness_index",
    )
    yield claim(
        f"reconstruction_snr.{ensemble}",
        f"Median reconstruction SNR of single {ensemble} frames, dB",
        **at_least(*snr),
        measure="reconstruction_snr",
        mechanism=False,
    )


def _mixtures(ensemble: str, left: list[str]) -> Iterator[Claim]:
    where = {"condition": ensemble, "table": f"separation/refits/{ensemble}"}
    claim = partial(thesis, **where, figure="asari_2_04")
    agrees = partial(agreement, **where)
    yield claim(
        f"sparse_beats_dense.{ensemble}",
        f"SNR of sparse codes minus the pseudoinverse's, {ensemble}, dB",
        published="sparse is always better",
        measure="snr_db",
        minus="pseudoinverse",
        above=0,
        rivals=[*UNSEPARATED, "silence"],
        departures=left,
        note="Sparse codes give {snr_db:.1f} dB, the pseudoinverse {snr_db[pseudoinverse]:.1f}, the tuned dense code "
        "{snr_db[dense]:.1f} and a third of the mixture {snr_db[floor]:.1f}.",
    )
    yield claim(
        f"sparse_beats_floor.{ensemble}",
        f"SNR where the sparseness indices sum to 1 or less, {ensemble}, dB",
        published="separated well, under that condition",
        measure="sparsest_snr_db",
        above=GOOD_DB,
        rivals=UNSEPARATED,
        note="{share_sparsest:.0%} of random mixtures meet the condition.",
        departures=left,
        cause=When(
            "sparsest_snr_db[fitted]",
            lambda snr_db: snr_db > GOOD_DB,
            "Real frames lie outside the dictionary. Replaced by their sparse fits, at noise 0.0001, they give "
            "{sparsest_snr_db[fitted]:.0f} dB.",
        ),
    )
    yield claim(
        f"sparser_separates_better.{ensemble}",
        f"Slope of SNR against the summed sparseness index, {ensemble}, dB",
        published="SNR falls as the index grows",
        measure="trend",
        below=0,
        rivals=["shuffled"],
        departures=left,
    )
    yield agrees(
        f"combined_dictionary.{ensemble}",
        f"SNR with the combined dictionary minus that with its own, {ensemble}, dB",
        published="about as good",
        system="combined",
        minus="model",
        figure="asari_2_04",
        departures=[*left, SPARSEST],
    )
    yield agrees(
        f"any_sparse_basis.{ensemble}",
        f"SNR with SparseNet's atoms minus that with NMF's, {ensemble}, dB",
        published="expected, not tested: any sparse basis does as well",
        system="sparsenet",
        minus="nmf",
        figure="asari_choices",
        departures=[*left, SPARSEST, "SparseNet, with its clamp and revival, stands for any other learner"],
    )


def _two_harps(left: list[str]) -> Iterator[Claim]:
    left = [*left, "the sources' SNRs are averaged in dB, so that one source cannot carry the example"]
    claim = partial(
        thesis, above=GOOD_DB, rivals=["shuffled"], figure="asari_2_03", table="separation/refits/examples"
    )
    yield claim(
        "two_harps.real",
        "Mean SNR of a trumpet and two identical harps, as recorded, dB",
        published="separation was good",
        measure="real",
        departures=left,
        cause="Replacing each source by its fit, at noise 0.0001, gives {fitted:.0f} dB. Rescaling the features as "
        "well gives {assumed:.0f} dB.",
    )
    yield claim(
        "two_harps.assumed",
        "Mean SNR of a trumpet and two identical harps, each made of a few atoms, dB",
        kind="ours",
        published="separation is good where the assumptions hold",
        measure="assumed",
        departures=[
            *left,
            "each source is replaced by its sparse fit, at noise 0.0001",
            "features are rescaled to length 1, after the far harp was seen to vanish without that",
        ],
    )


def _angles(left: list[str]) -> Iterator[Claim]:
    for part, kind in (("example", "published"), ("random", "ours")):  # the thesis sweeps its example alone
        claim = partial(
            thesis, kind=kind, figure="asari_2_05", table="separation/refits/examples", departures=left
        )
        yield claim(
            f"angle_dependence.{part}_fails_at_0",
            f"SNR with all three sources in one direction, {part}, dB",
            published="unsuccessful",
            measure=f"{part}_snr_db",
            below=GOOD_DB,
            rivals=["apart"],
            note="Any position explains an atom equally well there, so each takes a random one. A third of the mixture "
            f"gives {{{part}_snr_db[floor]:.1f}} dB.",
        )
        yield claim(
            f"angle_dependence.{part}_improves",
            f"Slope of SNR against the angle, 15° to 120°, {part}, dB per 90°",
            published="better as the sources move apart",
            measure=f"{part}_slope",
            above=0,
            rivals=["shuffled", "loudest"],
        )


def _activity(left: list[str]) -> Iterator[Claim]:
    claim = partial(thesis, figure="asari_2_06", table="separation/refits/examples")
    adds = partial(
        claim,
        measure="cosine",
        system="with_hrtf",
        rivals=["level_only"],
        departures=[*left, "random mixtures of music stand for the thesis's one example"],
    )
    cosine = "cosine between a mixture's code and the sum of its sources' codes"
    yield adds(
        "activity_adds.with_hrtf", f"Mean {cosine}", published="approximately the sum", above=NEAR_COSINE
    )
    yield adds(
        "activity_adds.needs_hrtf",
        f"Fall in the {cosine} without HRTF cues",
        published="not the sum without the cues",
        minus="without_hrtf",
        above=0,
        note="Without cues, each atom takes a random position.",
    )
    assumed = "With sources that the dictionary fits, and features of length 1, it is"
    yield claim(
        "few_active",
        "Share of the neurons that are active for one of the example's sources alone",
        published="a relatively small number",
        measure="active",
        below=MANY,
        departures=left,
        against="none, since the dense code fails by algebra",
        note="The L1 norm allows a third at most.",
    )
    yield claim(
        "identical_sources_shift",
        "Share of one harp's code that is the other's, moved by one position",
        published="they differ mostly by a shift",
        measure="shift",
        above=MOST,
        rivals=["level_only"],
        mechanism=False,
        departures=left,  # that rival fails by algebra
        cause=When("shift[assumed]", lambda share: share > MOST, assumed + " {shift[assumed]:.2f}."),
    )
    yield claim(
        "positive_activity",
        "Share that is positive, of the activities over a tenth of a frame's peak",
        published="all the substantially non-zero elements",
        measure="positive",
        above=NEARLY_ALL,
        rivals=["dense"],
        names={"dense": "the pseudoinverse"},
        cause=When(
            "positive[assumed]", lambda share: share > NEARLY_ALL, assumed + " {positive[assumed]:.2f}."
        ),
        departures=left,
    )


def claims(settings: Settings) -> Iterator[Claim]:
    frames = settings["frames"]
    window_ms = settings["spectrogram"]["max_window_ms"]
    fitting = [
        f"windows last up to {window_ms:g} ms, where the thesis gives only a bin of 5 ms",
        f"frames {frames['silence_db']:g} dB under their source's mean are left out",
        "every frame is scaled to length 1" if frames["equalise"] else "all sources have the same mean level",
        *unlike(
            {"learner": "nmf", "rank": 15, "iterations": 500, "restarts": 10},
            settings["dictionary"] | {"restarts": settings["refits"]["restarts"]},
        ),
    ]
    mixing = [
        *fitting,
        *unlike({"p": 1, "nonnegative": False, "ears": "left", "renormalise": False}, settings["coding"]),
        "the noise level is chosen on tuning mixtures"
        + ", and may be 0" * (0 in settings["coding"]["noise_levels"]),
    ]
    for ensemble in FIG_2_2:
        yield from _single_sources(ensemble, [*fitting, SAME_NOTES * (ensemble == "music")])
        yield from _mixtures(ensemble, [*mixing, SAME_NOTES * (ensemble == "music")])
    left = [*mixing, SAME_NOTES]
    yield from (*_two_harps(left), *_angles(left), *_activity(left))
    for p in ("2", "inf"):
        yield agreement(
            f"norms_agree.p_{p}",
            f"SNR with p = {p} minus that with p = 1, music, dB",
            paper=SHORT_PAPER,
            published="similar results",
            condition="music",
            system=f"p_{p}",
            minus="p_1",
            below=ABOUT_THE_SAME_DB,
            figure="asari_choices",
            table="separation/refits/music",
            departures=[*left, SPARSEST],
        )
    yield thesis(
        "sparse_beats_dense.pseudoinverse",
        "SNR of sparse codes minus the pseudoinverse's, all ensembles, dB",
        published="sparse is always better",
        measure="snr_db",
        minus="pseudoinverse",
        above=0,
        rivals=[*UNSEPARATED, "silence"],
        figure="asari_2_04",
        table="separation/refits/music",
        departures=left,
    )
