"""What sections 2.2 and 2.3 of the thesis claim. A condition is an ensemble of sounds."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from sparse_hearing.config.design import Design, Ensemble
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
    sounds_named,
    unlike,
)
from sparse_hearing.studies.separation.settings import Settings
from sparse_hearing.studies.separation.wording import example_in_words, floor_in_words

SYSTEMS = {
    "shuffled": "the same code with its positions shuffled",
    "loudest": "the whole mixture given to the loudest position",
    "dense": "the dense code with a tuned noise level",
    "silence": "silence",
    "level_only": "a head that changes only the level",
    "frames": "raw frames as atoms",
    "bands": "one atom for each band",
}
UNSEPARATED = ["floor", "loudest", "shuffled", "dense"]

# Fig 2.2's values, each with its spread between frames.
PUBLISHED_INDEX = {"music": (0.61, 0.27), "natural": (0.64, 0.17), "speech": (0.49, 0.13)}
PUBLISHED_SNR_DB = {"music": (18.3, 3.8), "natural": (16.0, 3.0), "speech": (18.0, 3.6)}
# Other sounds have no published value, so they may lie wherever one of those three may.
ANY_INDEX = {"published": "0.49 to 0.64, for its three ensembles", "above": 0.61 - 0.27, "below": 0.61 + 0.27}
ANY_SNR_DB = {"published": "16.0 to 18.3, for its three ensembles", "above": 16.0 - 3.0}
PRINTED_DICTIONARY = {"learner": "nmf", "rank": 15, "iterations": 500, "restarts": 10}
PRINTED_MIXTURES = {"sources": 3, "separation_deg": 90}
PRINTED_CODING = {"p": 1, "nonnegative": False, "ears": "left", "renormalise": False}

# Our numbers for the thesis's words.
ABOUT_THE_SAME_DB = 1
NEAR_COSINE = 0.8
NEARLY_ALL = 0.95

SAME_RECORDINGS = "a kind with under ten recordings is tested on other moments of those that it learned from"
NO_AZIMUTHS = "The sweep in azimuth is left out, as separation.sweep.axis is elevation."
ONE_ENSEMBLE = "A combined dictionary takes two ensembles or more, so its claim is left out."
SPARSEST = (
    "only mixtures whose sparseness indices sum to 1 or less count, a choice made after all had been tried"
)


def _single_sources(sounds: Ensemble, departures: list[str]) -> Iterator[Claim]:
    """Fig 2.2: a learned dictionary codes one source sparsely, and well."""
    ensemble = sounds.name
    index = near(*PUBLISHED_INDEX[ensemble]) if sounds.is_bundled else ANY_INDEX
    snr_db = at_least(*PUBLISHED_SNR_DB[ensemble]) if sounds.is_bundled else ANY_SNR_DB
    note = "The published spread is between frames. {infeasible:.0%} of frames took their closest fit."
    yield Claim(
        f"sparseness_index.{ensemble}",
        f"Median sparseness index of single frames, {sounds.label}",
        paper=THESIS,
        kind="published",
        **index,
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
        f"Median reconstruction SNR of single frames, {sounds.label}, dB",
        paper=THESIS,
        kind="published",
        **snr_db,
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


def _mixtures(sounds: Ensemble, sources: int, is_alone: bool, departures: list[str]) -> Iterator[Claim]:
    """Fig 2.4: the sparse code separates the sources, and the better the sparser they are."""
    ensemble = sounds.name
    yield Claim(
        f"sparse_beats_dense.{ensemble}",
        f"SNR of sparse codes minus the pseudoinverse's, {sounds.label}, dB",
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
        f"{{snr_db[dense]:.1f}} and {floor_in_words(sources)} {{snr_db[floor]:.1f}}.",
        departures=departures,
    )
    yield Claim(
        f"sparse_beats_floor.{ensemble}",
        f"SNR where the sparseness indices sum to 1 or less, {sounds.label}, dB",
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
        f"Slope of SNR against the summed sparseness index, {sounds.label}, dB",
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
        f"SNR with the combined dictionary minus that with its own, {sounds.label}, dB",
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
        left_out=ONE_ENSEMBLE if is_alone else "",
    )
    yield Claim(
        f"any_sparse_basis.{ensemble}",
        f"SNR with SparseNet's atoms minus that with NMF's, {sounds.label}, dB",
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


def _two_harps(players: str, departures: list[str]) -> Iterator[Claim]:
    """Fig 2.3: the HRTF alone tells two identical sources apart."""
    averaged = "the sources' SNRs are averaged in dB, so that one source cannot carry the example"
    yield Claim(
        "two_harps.real",
        f"Mean SNR of {players}, as recorded, dB",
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
        f"Mean SNR of {players}, each made of a few atoms, dB",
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


def _angles(
    material: str, heard: str, sources: int, kind: Literal["published", "ours"], departures: list[str]
) -> Iterator[Claim]:
    """Fig 2.5: separation needs the sources to stand apart."""
    yield Claim(
        f"angle_dependence.{material}_fails_at_0",
        f"SNR with all sources in one direction, {heard}, dB",
        paper=THESIS,
        kind=kind,
        published="unsuccessful",
        measure=f"{material}_snr_db",
        below=GOOD_DB,
        rivals=["apart"],
        names={"apart": "the sources apart, by the angle nearest to 90°"},
        figure="asari_2_05",
        table="separation/refits/examples",
        note="Any position explains an atom equally well there, so each takes a random one. "
        f"{floor_in_words(sources).capitalize()} gives {{{material}_snr_db[floor]:.1f}} dB.",
        departures=departures,
    )
    yield Claim(
        f"angle_dependence.{material}_improves",
        f"Slope of SNR against the angle, from 15° on, {heard}, dB per 90°",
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


def _activity(lead: str, twin: str, departures: list[str]) -> Iterator[Claim]:
    """Fig 2.6: what the neurons do while the sources are separated."""
    random_mixtures = f"random mixtures of {lead} stand for the thesis's one example"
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
        f"Share of one {twin}'s code that is the other's, moved by one position",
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


def _norms(lead: Ensemble, departures: list[str]) -> Iterator[Claim]:
    """The short paper: the norm p of Eq 2.8's error does not matter."""
    for p in ("2", "inf"):
        yield Claim(
            f"norms_agree.p_{p}",
            f"SNR with p = {p} minus that with p = 1, {lead.label}, dB",
            paper=SHORT_PAPER,
            kind="published",
            published="similar results",
            measure="sparsest_snr_db",
            system=f"p_{p}",
            minus="p_1",
            condition=lead.name,
            above=-ABOUT_THE_SAME_DB,
            below=ABOUT_THE_SAME_DB,
            rivals=UNSEPARATED,
            names=SYSTEMS,
            figure="asari_choices",
            table=f"separation/refits/{lead.name}",
            departures=[*departures, SPARSEST],
        )


def _all_ensembles(lead: str, departures: list[str]) -> Iterator[Claim]:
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
        table=f"separation/refits/{lead}",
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


def _departures_in_mixing(settings: Settings) -> list[str]:
    mixtures = settings.mixtures
    return unlike(PRINTED_MIXTURES, {"sources": mixtures.sources, "separation_deg": mixtures.apart_deg})


def _departures_in_testing(design: Design, *ensembles: str) -> list[str]:
    """Whose sounds these ensembles are, and what of them was held out."""
    departures = sounds_named(design, *ensembles)
    for ensemble in map(design.ensembles.__getitem__, ensembles):
        if ensemble.has_single_notes:
            departures.append(f"{ensemble.name} is tested on other moments of its training notes")
        elif ensemble.has_users_sounds:
            departures.append(SAME_RECORDINGS)
    return list(dict.fromkeys(departures))


def _of_the_lead(settings: Settings, design: Design) -> list[str]:
    testing = _departures_in_testing(design, design.lead)
    return [*_departures_in_learning(settings), *_departures_in_coding(settings), *testing]


def _sweeps(settings: Settings, design: Design) -> Iterator[Claim]:
    """The thesis sweeps its example alone, and in azimuth."""
    axes = settings.sweep.axes
    sources = settings.mixtures.sources
    players = example_in_words(design)
    swept = design.swept
    labels = ", ".join(map(design.label, swept))
    of_example = _of_the_lead(settings, design)
    of_random = [
        *_departures_in_learning(settings),
        *_departures_in_coding(settings),
        *unlike({"sources": PRINTED_MIXTURES["sources"]}, {"sources": sources}),
        *_departures_in_testing(design, *swept),
    ]
    no_example = design.lacking("trumpet", "harp")
    no_azimuth = "" if "azimuth" in axes else NO_AZIMUTHS
    for claim in _angles("example", players, 3, "published", of_example):
        yield replace(claim, left_out=no_example or no_azimuth)
    for claim in _angles("random", f"random mixtures of {labels}", sources, "ours", of_random):
        yield replace(claim, left_out=no_azimuth)
    if axes == ["elevation"] and not no_example:
        yield from _angles("example_elevation", f"{players}, in elevation", 3, "ours", of_example)
    if "elevation" in axes:
        heard = f"random mixtures of {labels}, in elevation"
        yield from _angles("random_elevation", heard, sources, "ours", of_random)


def example_claims(settings: Settings, design: Design) -> Iterator[Claim]:
    """Those that Fig 2.3 shows."""
    for claim in _two_harps(example_in_words(design), _of_the_lead(settings, design)):
        yield replace(claim, left_out=design.lacking("trumpet", "harp"))


def _claims(settings: Settings, design: Design) -> Iterator[Claim]:
    learning = _departures_in_learning(settings)
    mixing = [*learning, *_departures_in_coding(settings), *_departures_in_mixing(settings)]
    for name, ensemble in design.ensembles.items():
        testing = _departures_in_testing(design, name)
        yield from _single_sources(ensemble, learning + testing)
        yield from _mixtures(
            ensemble, settings.mixtures.sources, len(design.ensembles) == 1, mixing + testing
        )

    yield from example_claims(settings, design)
    yield from _sweeps(settings, design)
    for claim in _activity(design.label(design.lead), design.player("harp"), _of_the_lead(settings, design)):
        yield replace(claim, left_out=design.lacking("trumpet", "harp"))
    yield from _norms(design.ensembles[design.lead], mixing + _departures_in_testing(design, design.lead))
    yield from _all_ensembles(design.lead, mixing + _departures_in_testing(design, *design.ensembles))


def claims(settings: Settings, design: Design) -> Iterator[Claim]:
    floor = {"floor": floor_in_words(settings.mixtures.sources)}
    for claim in _claims(settings, design):
        yield replace(claim, names={**claim.names, **floor})
