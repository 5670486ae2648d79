"""The short paper: an HRTF and a sparse prior separate three sources at one ear."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import GOOD_DB, SHORT_PAPER, Claim, When, unlike
from sparse_hearing.studies.predictions.claims.wording import COPIES, EQUALISED, SMALLER, SYSTEMS
from sparse_hearing.studies.predictions.settings import Settings

NEAR_COSINE = 0.8


def _departures(settings: Settings) -> list[str]:
    ours = {"neurons": COPIES * settings.patches.atoms, "renormalise": settings.short_paper.renormalise}
    departures = unlike({"neurons": 3600, "renormalise": False}, ours)
    departures.append("the noise level, which the paper does not give, is 0.1")
    if settings.patches.equalise:
        departures.append(EQUALISED)
    departures.append("music is tested on other moments of its training notes")
    if settings.refits.shrink > 1:
        departures.append(SMALLER)
    return departures


def _outside_the_theory(measure: str) -> When:
    """The cause of a poor separation, if sources that the dictionary fits are separated well."""
    return When(
        f"{measure}[fitted]",
        lambda snr_db: snr_db > GOOD_DB,
        "The theory's assumptions are not met. Replaced by their sparse fits, with features of length 1 and noise "
        f"0.01, the patches give {{{measure}[fitted]:.0f}} dB.",
    )


def claims(settings: Settings) -> Iterator[Claim]:
    departures = _departures(settings)
    for ensemble in ("music", "natural", "speech"):
        yield Claim(
            f"short_paper.excellent.{ensemble}",
            f"SNR with the HRTF and a sparse prior, {ensemble}, dB",
            paper=SHORT_PAPER,
            kind="published",
            published="excellent separation in all cases",
            measure="snr_db",
            condition=ensemble,
            above=GOOD_DB,
            rivals=["no_hrtf"],
            names=SYSTEMS,
            figure="short_3",
            table=f"predictions/short_paper/{ensemble}",
            note="A third of the mixture scores {snr_db[floor]:.1f} dB.",
            cause=_outside_the_theory("snr_db"),
            departures=departures,
        )
        yield Claim(
            f"short_paper.needs_hrtf.{ensemble}",
            f"SNR with the HRTF minus that without it, {ensemble}, dB",
            paper=SHORT_PAPER,
            kind="published",
            published="it fails without the HRTF; we ask that it is worse",
            measure="snr_db",
            minus="no_hrtf",
            condition=ensemble,
            above=0,
            rivals=["floor", "loudest"],
            names=SYSTEMS,
            figure="short_3",
            table=f"predictions/short_paper/{ensemble}",
            note="It is {snr_db:.1f} dB with the HRTF and {snr_db[no_hrtf]:.1f} without.",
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
        rivals=["silence", "no_hrtf", "floor"],
        names=SYSTEMS,
        figure="short_3",
        table="predictions/short_paper/music",
        departures=departures,
    )
    yield Claim(
        "short_paper.two_flutes",
        "Mean SNR of two identical flutes and a cello, dB",
        paper=SHORT_PAPER,
        kind="published",
        published="separation was good",
        measure="flutes",
        condition="music",
        above=GOOD_DB,
        rivals=["no_hrtf"],
        names=SYSTEMS,
        figure="short_2",
        table="predictions/short_paper/music",
        cause=_outside_the_theory("flutes"),
        departures=departures,
    )
    yield Claim(
        "short_paper.activity_adds",
        "Cosine between their mixture's code and the sum of their own codes",
        paper=SHORT_PAPER,
        kind="published",
        published="approximately the sum",
        measure="adds",
        condition="music",
        above=NEAR_COSINE,
        rivals=["level_only"],
        names=SYSTEMS,
        figure="short_4",
        table="predictions/short_paper/music",
        departures=departures,
    )
