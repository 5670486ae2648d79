"""Our own tests of what decides whether one ear separates. A condition is the factor that is changed."""

from collections.abc import Iterator

from sparse_hearing.config.design import Design
from sparse_hearing.studies.declarations import Claim, sounds_named
from sparse_hearing.studies.limits.settings import Settings
from sparse_hearing.studies.limits.summary import CONTRASTS

MATTERS_DB = 3
MANY_ATOMS = int(CONTRASTS["atoms"].worse)
# By the claim's name: the factor, and its change in words.
CHANGES = {
    "misfit": ("misfit", "when the dictionary fits the sources exactly"),
    "misfit_rescaled": ("misfit_rescaled", "when it does so and the filtered atoms are rescaled"),
    "detail": ("ripple_db", "with 3 dB of random ripple on each HRTF"),
    "bandwidth": ("bandwidth_hz", "with bands up to 15 kHz, not 4 kHz"),
    "sparseness": ("atoms", "when a source is 3 atoms, not {many}"),
}


def _many_atoms(settings: Settings, design: Design) -> str:
    """A source cannot have more atoms than its ensemble's dictionary."""
    counts = [min(settings.atoms * len(ensemble.kinds), MANY_ATOMS) for ensemble in design.ensembles.values()]
    return " to ".join(map(str, sorted({min(counts), max(counts)})))


def claims(settings: Settings, design: Design) -> Iterator[Claim]:
    many = _many_atoms(settings, design)
    heard = ", ".join(map(design.label, design.ensembles)) if design.sounds_used() else "all ensembles"
    for name, (factor, change) in CHANGES.items():
        yield Claim(
            f"one_ear.{name}",
            f"Rise in the SNR {change.format(many=many)}, {heard}, dB",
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
            departures=sounds_named(design),
        )
