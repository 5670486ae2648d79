"""What sections 2.2 and 2.3 of the thesis claim. A condition is an ensemble of sounds."""

from collections.abc import Iterator
from typing import Literal

from sparse_hearing.studies.declarations import (
    GOOD_DB,
    MANY,
    MOST,
    SHORT_PAPER,
    THESIS,
    Claim,
    When,
    at_least,
    near,
    unlike,
)
from sparse_hearing.studies.separation.settings import Settings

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

# Fig 2.2's values, each with its spread between frames.
PUBLISHED_INDEX = {"music": (0.61, 0.27), "natural": (0.64, 0.17), "speech": (0.49, 0.13)}
PUBLISHED_SNR_DB = {"music": (18.3, 3.8), "natural": (16.0, 3.0), "speech": (18.0, 3.6)}
PRINTED_DICTIONARY = {"learner": "nmf", "rank": 15, "iterations": 500, "restarts": 10}
PRINTED_CODING = {"p": 1, "nonnegative": False, "ears": "left", "renormalise": False}

# Our numbers for the thesis's words.
ABOUT_THE_SAME_DB = 1
NEAR_COSINE = 0.8
NEARLY_ALL = 0.95

SAME_NOTES = "music is tested on other moments of its training notes"
SPARSEST = (
    "only mixtures whose sparseness indices sum to 1 or less count, a choice made after all had been tried"
)


def _single_sources(ensemble: str, departures: list[str]) -> Iterator[Claim]:
    """Fig 2.2: a learned dictionary codes one source sparsely, and well."""
    note = "The published spread is between frames. {infeasible:.0%} of frames took their closest fit."
    yield Claim(
        f"sparseness_index.{ensemble}",
        f"Median sparseness index of single {ensemble} frames",
        paper=THESIS,
        kind="published",
        **near(*PUBLISHED_INDEX[ensemble]),
        measure="sparseness_index",
        condition=ensemble,
        rivals=["frames", "bands"],
        names=SYSTEMS,
        figure="asari_2_02",
        table=f"separation/refits/{ensemble}",
        note=note,
        departures=departures,
    )
    yield Claim(
        f"reconstruction_snr.{ensemble}",
        f"Median reconstruction SNR of single {ensemble} frames, dB",
        paper=THESIS,
        kind="published",
        **at_least(*PUBLISHED_SNR_DB[ensemble]),
        measure="reconstruction_snr",
        condition=ensemble,
        rivals=["frames", "bands"],
        mechanism=False,
        names=SYSTEMS,
        figure="asari_2_02",
        table=f"separation/refits/{ensemble}",
        note=note,
        departures=departures,
    )


def _mixtures(ensemble: str, departures: list[str]) -> Iterator[Claim]:
    """Fig 2.4: the sparse code separates three sources, and the better the sparser they are."""
    yield Claim(
        f"sparse_beats_dense.{ensemble}",
        f"SNR of sparse codes minus the pseudoinverse's, {ensemble}, dB",
        paper=THESIS,
        kind="published",
        published="sparse is always better",
        measure="snr_db",
        minus="pseudoinverse",
        condition=ensemble,
        above=0,
        rivals=[*UNSEPARATED, "silence"],
        names=SYSTEMS,
        figure="asari_2_04",
        table=f"separation/refits/{ensemble}",
        note="Sparse codes give {snr_db:.1f} dB, the pseudoinverse {snr_db[pseudoinverse]:.1f}, the tuned dense code "
        "{snr_db[dense]:.1f} and a third of the mixture {snr_db[floor]:.1f}.",
        departures=departures,
    )
    yield Claim(
        f"sparse_beats_floor.{ensemble}",
        f"SNR where the sparseness indices sum to 1 or less, {ensemble}, dB",
        paper=THESIS,
        kind="published",
        published="separated well, under that condition",
        measure="sparsest_snr_db",
        condition=ensemble,
        above=GOOD_DB,
        rivals=UNSEPARATED,
        names=SYSTEMS,
        figure="asari_2_04",
        table=f"separation/refits/{ensemble}",
        note="{share_sparsest:.0%} of random mixtures meet the condition.",
        cause=When(
            "sparsest_snr_db[fitted]",
            lambda snr_db: snr_db > GOOD_DB,
            "Real frames lie outside the dictionary. Replaced by their sparse fits, at noise 0.0001, they give "
            "{sparsest_snr_db[fitted]:.0f} dB.",
        ),
        departures=departures,
    )
    yield Claim(
        f"sparser_separates_better.{ensemble}",
        f"Slope of SNR against the summed sparseness index, {ensemble}, dB",
        paper=THESIS,
        kind="published",
        published="SNR falls as the index grows",
        measure="trend",
        condition=ensemble,
        below=0,
        rivals=["shuffled"],
        names=SYSTEMS,
        figure="asari_2_04",
        table=f"separation/refits/{ensemble}",
        departures=departures,
    )
    yield Claim(
        f"combined_dictionary.{ensemble}",
        f"SNR with the combined dictionary minus that with its own, {ensemble}, dB",
        paper=THESIS,
        kind="published",
        published="about as good",
        measure="sparsest_snr_db",
        system="combined",
        minus="model",
        condition=ensemble,
        above=-ABOUT_THE_SAME_DB,
        rivals=UNSEPARATED,
        names=SYSTEMS,
        figure="asari_2_04",
        table=f"separation/refits/{ensemble}",
        departures=[*departures, SPARSEST],
    )
    yield Claim(
        f"any_sparse_basis.{ensemble}",
        f"SNR with SparseNet's atoms minus that with NMF's, {ensemble}, dB",
        paper=THESIS,
        kind="published",
        published="expected, not tested: any sparse basis does as well",
        measure="sparsest_snr_db",
        system="sparsenet",
        minus="nmf",
        condition=ensemble,
        above=-ABOUT_THE_SAME_DB,
        rivals=UNSEPARATED,
        names=SYSTEMS,
        figure="asari_choices",
        table=f"separation/refits/{ensemble}",
        departures=[
            *departures,
            SPARSEST,
            "SparseNet, with its clamp and revival, stands for any other learner",
        ],
    )


def _two_harps(departures: list[str]) -> Iterator[Claim]:
    """Fig 2.3: the HRTF alone tells two identical sources apart."""
    averaged = "the sources' SNRs are averaged in dB, so that one source cannot carry the example"
    yield Claim(
        "two_harps.real",
        "Mean SNR of a trumpet and two identical harps, as recorded, dB",
        paper=THESIS,
        kind="published",
        published="separation was good",
        measure="real",
        above=GOOD_DB,
        rivals=["shuffled"],
        names=SYSTEMS,
        figure="asari_2_03",
        table="separation/refits/examples",
        cause="Replacing each source by its fit, at noise 0.0001, gives {fitted:.0f} dB. Rescaling the features as "
        "well gives {assumed:.0f} dB.",
        departures=[*departures, averaged],
    )
    yield Claim(
        "two_harps.assumed",
        "Mean SNR of a trumpet and two identical harps, each made of a few atoms, dB",
        paper=THESIS,
        kind="ours",
        published="separation is good where the assumptions hold",
        measure="assumed",
        above=GOOD_DB,
        rivals=["shuffled"],
        names=SYSTEMS,
        figure="asari_2_03",
        table="separation/refits/examples",
        departures=[
            *departures,
            averaged,
            "each source is replaced by its sparse fit, at noise 0.0001",
            "features are rescaled to length 1, after the far harp was seen to vanish without that",
        ],
    )


def _angles(material: str, kind: Literal["published", "ours"], departures: list[str]) -> Iterator[Claim]:
    """Fig 2.5: separation needs the sources to stand apart."""
    yield Claim(
        f"angle_dependence.{material}_fails_at_0",
        f"SNR with all three sources in one direction, {material}, dB",
        paper=THESIS,
        kind=kind,
        published="unsuccessful",
        measure=f"{material}_snr_db",
        below=GOOD_DB,
        rivals=["apart"],
        names=SYSTEMS,
        figure="asari_2_05",
        table="separation/refits/examples",
        note="Any position explains an atom equally well there, so each takes a random one. A third of the mixture "
        f"gives {{{material}_snr_db[floor]:.1f}} dB.",
        departures=departures,
    )
    yield Claim(
        f"angle_dependence.{material}_improves",
        f"Slope of SNR against the angle, 15° to 120°, {material}, dB per 90°",
        paper=THESIS,
        kind=kind,
        published="better as the sources move apart",
        measure=f"{material}_slope",
        above=0,
        rivals=["shuffled", "loudest"],
        names=SYSTEMS,
        figure="asari_2_05",
        table="separation/refits/examples",
        departures=departures,
    )


def _activity(departures: list[str]) -> Iterator[Claim]:
    """Fig 2.6: what the neurons do while the sources are separated."""
    random_mixtures = "random mixtures of music stand for the thesis's one example"
    yield Claim(
        "activity_adds.with_hrtf",
        "Mean cosine between a mixture's code and the sum of its sources' codes",
        paper=THESIS,
        kind="published",
        published="approximately the sum",
        measure="cosine",
        system="with_hrtf",
        above=NEAR_COSINE,
        rivals=["level_only"],
        names=SYSTEMS,
        figure="asari_2_06",
        table="separation/refits/examples",
        departures=[*departures, random_mixtures],
    )
    yield Claim(
        "activity_adds.needs_hrtf",
        "Fall in the cosine between a mixture's code and the sum of its sources' codes without HRTF cues",
        paper=THESIS,
        kind="published",
        published="not the sum without the cues",
        measure="cosine",
        system="with_hrtf",
        minus="without_hrtf",
        above=0,
        rivals=["level_only"],
        names=SYSTEMS,
        figure="asari_2_06",
        table="separation/refits/examples",
        note="Without cues, each atom takes a random position.",
        departures=[*departures, random_mixtures],
    )
    yield Claim(
        "few_active",
        "Share of the neurons that are active for one of the example's sources alone",
        paper=THESIS,
        kind="published",
        published="a relatively small number",
        measure="active",
        below=MANY,
        against="none, since the dense code fails by algebra",
        figure="asari_2_06",
        table="separation/refits/examples",
        note="The L1 norm allows a third at most.",
        departures=departures,
    )
    yield Claim(
        "identical_sources_shift",
        "Share of one harp's code that is the other's, moved by one position",
        paper=THESIS,
        kind="published",
        published="they differ mostly by a shift",
        measure="shift",
        above=MOST,
        rivals=["level_only"],
        mechanism=False,  # that rival fails by algebra
        names=SYSTEMS,
        figure="asari_2_06",
        table="separation/refits/examples",
        cause=When(
            "shift[assumed]",
            lambda share: share > MOST,
            "With sources that the dictionary fits, and features of length 1, it is {shift[assumed]:.2f}.",
        ),
        departures=departures,
    )
    yield Claim(
        "positive_activity",
        "Share that is positive, of the activities over a tenth of a frame's peak",
        paper=THESIS,
        kind="published",
        published="all the substantially non-zero elements",
        measure="positive",
        above=NEARLY_ALL,
        rivals=["dense"],
        names={"dense": "the pseudoinverse"},
        figure="asari_2_06",
        table="separation/refits/examples",
        cause=When(
            "positive[assumed]",
            lambda share: share > NEARLY_ALL,
            "With sources that the dictionary fits, and features of length 1, it is {positive[assumed]:.2f}.",
        ),
        departures=departures,
    )


def _norms(departures: list[str]) -> Iterator[Claim]:
    """The short paper: the norm p of Eq 2.8's error does not matter."""
    for p in ("2", "inf"):
        yield Claim(
            f"norms_agree.p_{p}",
            f"SNR with p = {p} minus that with p = 1, music, dB",
            paper=SHORT_PAPER,
            kind="published",
            published="similar results",
            measure="sparsest_snr_db",
            system=f"p_{p}",
            minus="p_1",
            condition="music",
            above=-ABOUT_THE_SAME_DB,
            below=ABOUT_THE_SAME_DB,
            rivals=UNSEPARATED,
            names=SYSTEMS,
            figure="asari_choices",
            table="separation/refits/music",
            departures=[*departures, SPARSEST],
        )


def _all_ensembles(departures: list[str]) -> Iterator[Claim]:
    """Fig 2.4 as a whole."""
    yield Claim(
        "sparse_beats_dense.pseudoinverse",
        "SNR of sparse codes minus the pseudoinverse's, all ensembles, dB",
        paper=THESIS,
        kind="published",
        published="sparse is always better",
        measure="snr_db",
        minus="pseudoinverse",
        above=0,
        rivals=[*UNSEPARATED, "silence"],
        names=SYSTEMS,
        figure="asari_2_04",
        table="separation/refits/music",
        departures=departures,
    )


def _departures_in_learning(settings: Settings) -> list[str]:
    frames = settings.frames
    window_ms = settings.spectrogram.max_window_ms
    dictionary = settings.dictionary.model_copy(update={"restarts": settings.refits.restarts})
    return [
        f"windows last up to {window_ms:g} ms, where the thesis gives only a bin of 5 ms",
        f"frames {frames.silence_db:g} dB under their source's mean are left out",
        "every frame is scaled to length 1" if frames.equalise else "all sources have the same mean level",
        *unlike(PRINTED_DICTIONARY, dictionary.model_dump()),
    ]


def _departures_in_coding(settings: Settings) -> list[str]:
    tuning = "the noise level is chosen on tuning mixtures"
    if 0 in settings.coding.noise_levels:
        tuning += ", and may be 0"
    return [*unlike(PRINTED_CODING, settings.coding.model_dump()), tuning]


def claims(settings: Settings) -> Iterator[Claim]:
    learning = _departures_in_learning(settings)
    coding = _departures_in_coding(settings)
    for ensemble in PUBLISHED_INDEX:
        testing = [SAME_NOTES] if ensemble == "music" else []
        yield from _single_sources(ensemble, learning + testing)
        yield from _mixtures(ensemble, learning + coding + testing)

    with_music = [*learning, *coding, SAME_NOTES]
    yield from _two_harps(with_music)
    yield from _angles("example", "published", with_music)
    yield from _angles("random", "ours", with_music)  # the thesis sweeps its example alone
    yield from _activity(with_music)
    yield from _norms(with_music)
    yield from _all_ensembles(with_music)
