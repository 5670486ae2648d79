"""Our own tests of what decides whether one ear separates. A condition is the factor that is changed."""

from collections.abc import Iterator

from sparse_hearing.studies.declarations import Claim
from sparse_hearing.studies.limits.settings import Settings

MATTERS_DB = 3
# By the claim's name: the factor, and its change in words.
CHANGES = {
    "misfit": ("misfit", "when the dictionary fits the sources exactly"),
    "misfit_rescaled": ("misfit_rescaled", "when it does so and the filtered atoms are rescaled"),
    "detail": ("ripple_db", "with 3 dB of random ripple on each HRTF"),
    "bandwidth": ("bandwidth_hz", "with bands up to 15 kHz, not 4 kHz"),
    "sparseness": ("atoms", "when a source is 3 atoms, not 50"),
}


def claims(settings: Settings) -> Iterator[Claim]:
    for name, (factor, change) in CHANGES.items():
        yield Claim(
            f"one_ear.{name}",
            f"Rise in the SNR {change}, all ensembles, dB",
            paper="Beyond the papers: when one ear works",
            kind="ours",
            published=f"our test: it matters, by {MATTERS_DB} dB or more",
            measure="rise_db",
            condition=factor,
            above=MATTERS_DB,
            rivals=["shuffled"],
            names={"shuffled": "the same code with its positions shuffled"},
            figure="limits",
            table="limits/curves",
        )
