"""The short paper: an HRTF and a sparse prior separate three sources at one ear."""

from collections.abc import Iterator

from sparse_hearing.config.design import Design
from sparse_hearing.studies.declarations import GOOD_DB, SHORT_PAPER, Claim, When, sounds_named, unlike
from sparse_hearing.studies.predictions.cast import with_all_players
from sparse_hearing.studies.predictions.claims.wording import EQUALISED, SMALLER, SYSTEMS, neuron_count
from sparse_hearing.studies.predictions.settings import Settings
from sparse_hearing.studies.separation.claims import SAME_RECORDINGS

NEAR_COSINE = 0.8


def _departures(settings: Settings, design: Design, *names: str) -> list[str]:
    """Of a claim about these ensembles."""
    ensembles = [design.ensembles[name] for name in names]
    departures = []
    for count in dict.fromkeys(neuron_count(settings, len(ensemble.kinds)) for ensemble in ensembles):
        departures += unlike({"neurons": 3600}, {"neurons": count})
    departures += unlike({"renormalise": False}, {"renormalise": settings.short_paper.renormalise})
    departures.append("the noise level, which the paper does not give, is 0.1")
    if settings.patches.equalise:
        departures.append(EQUALISED)
    for ensemble in ensembles:
        if ensemble.has_single_notes:
            departures.append(f"{ensemble.name} is tested on other moments of its training notes")
        elif ensemble.has_users_sounds and SAME_RECORDINGS not in departures:
            departures.append(SAME_RECORDINGS)
    if settings.refits.shrink > 1:
        departures.append(SMALLER)
    return departures + sounds_named(design, *names)


def _example_in_words(design: Design) -> str:
    flute = design.player("flute")
    cello = design.player("cello")
    if (flute, cello) == ("flute", "cello"):
        return "two identical flutes and a cello"
    return f"two copies of {flute}, and {cello}"


def _outside_the_theory(measure: str) -> When:
    """The cause of a poor separation, if sources that the dictionary fits are separated well."""
    return When(
        f"{measure}[fitted]",
        lambda snr_db: snr_db > GOOD_DB,
        "The theory's assumptions are not met. Replaced by their sparse fits, with features of length 1 and noise "
        f"0.01, the patches give {{{measure}[fitted]:.0f}} dB.",
    )


def claims(settings: Settings, design: Design) -> Iterator[Claim]:
    design = with_all_players(design)
    for ensemble in design.ensembles:
        departures = _departures(settings, design, ensemble)
        yield Claim(
            f"short_paper.excellent.{ensemble}",
            f"SNR with the HRTF and a sparse prior, {design.label(ensemble)}, dB",
            paper=SHORT_PAPER,
            kind="published",
            published="excellent separation in all cases",
            measure="snr_db",
            condition=ensemble,
            above=GOOD_DB,
            rivals=["no_hrtf", "level_only"],
            names=SYSTEMS,
            figure="short_3",
            table=f"predictions/short_paper/{ensemble}",
            note="A third of the mixture scores {snr_db[floor]:.1f} dB.",
            cause=_outside_the_theory("snr_db"),
            departures=departures,
        )
        yield Claim(
            f"short_paper.needs_hrtf.{ensemble}",
            f"SNR with the HRTF minus that without it, {design.label(ensemble)}, dB",
            paper=SHORT_PAPER,
            kind="published",
            published="it fails without the HRTF; we ask that it is worse",
            measure="snr_db",
            minus="no_hrtf",
            condition=ensemble,
            above=0,
            rivals=["floor", "loudest", "level_only"],
            names=SYSTEMS,
            figure="short_3",
            table=f"predictions/short_paper/{ensemble}",
            note="It is {snr_db:.1f} dB with the HRTF, {snr_db[no_hrtf]:.1f} without, and {snr_db[level_only]:.1f} "
            "with a head that changes only the level.",
            departures=[*departures, "without the HRTF all positions tie, so each atom takes a random one"],
        )
        yield Claim(
            f"short_paper.beats_level_only.{ensemble}",
            f"SNR with the HRTF minus that with a head that changes only the level, {design.label(ensemble)}, dB",
            paper=SHORT_PAPER,
            kind="ours",
            published="the paper credits the head's spectral cues",
            measure="snr_db",
            minus="level_only",
            condition=ensemble,
            above=0,
            against=SYSTEMS["level_only"],
            figure="short_3",
            table=f"predictions/short_paper/{ensemble}",
            departures=departures,
        )
    yield Claim(
        "short_paper.beats_dense",
        "SNR of sparse codes minus the pseudoinverse's, all ensembles, dB",
        paper=SHORT_PAPER,
        kind="published",
        published="the dense code fails; we ask that it is worse",
        measure="snr_db",
        minus="dense",
        above=0,
        rivals=["silence", "no_hrtf", "floor", "level_only"],
        names=SYSTEMS,
        figure="short_3",
        table=f"predictions/short_paper/{design.lead}",
        note="Sparse codes give {snr_db:.1f} dB at noise 0.1, and the pseudoinverse, which is allowed no noise, "
        "{snr_db[dense]:.1f}. At noise 0.1 the dense code gives {snr_db[noisy_dense]:.1f}.",
        departures=_departures(settings, design, *design.ensembles),
    )
    yield Claim(
        "short_paper.equal_noise",
        "SNR of sparse codes minus that of dense codes, both at noise 0.1, all ensembles, dB",
        paper=SHORT_PAPER,
        kind="ours",
        published="the paper allows noise only to the sparse code",
        measure="snr_db",
        minus="noisy_dense",
        above=0,
        rivals=["level_only"],
        names=SYSTEMS,
        figure="short_3",
        table=f"predictions/short_paper/{design.lead}",
        departures=[
            *_departures(settings, design, *design.ensembles),
            "the dense code's error is measured with p = 2, and the sparse code's with p = 1",
        ],
    )
    departures = _departures(settings, design, design.lead)
    no_example = design.lacking("flute", "cello")
    yield Claim(
        "short_paper.two_flutes",
        f"Mean SNR of {_example_in_words(design)}, dB",
        paper=SHORT_PAPER,
        kind="published",
        published="separation was good",
        measure="flutes",
        condition=design.lead,
        above=GOOD_DB,
        rivals=["no_hrtf", "level_only"],
        names=SYSTEMS,
        figure="short_2",
        table=f"predictions/short_paper/{design.lead}",
        cause=_outside_the_theory("flutes"),
        departures=departures,
        left_out=no_example,
    )
    yield Claim(
        "short_paper.activity_adds",
        "Cosine between their mixture's code and the sum of their own codes",
        paper=SHORT_PAPER,
        kind="published",
        published="approximately the sum",
        measure="adds",
        condition=design.lead,
        above=NEAR_COSINE,
        rivals=["level_only"],
        names=SYSTEMS,
        figure="short_4",
        table=f"predictions/short_paper/{design.lead}",
        departures=departures,
        left_out=no_example,
    )
