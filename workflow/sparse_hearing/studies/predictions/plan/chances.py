"""From simulated experiments to the chance that each test tells the two codes apart."""

from itertools import product

import pandas as pd

from sparse_hearing.analysis.bootstrap import Estimate, Rough
from sparse_hearing.studies.declarations import Claim
from sparse_hearing.studies.judge import verdict
from sparse_hearing.studies.predictions.claims import encoding, recorded
from sparse_hearing.studies.predictions.plan.spikes import CODES
from sparse_hearing.studies.predictions.settings import PlanSettings, Settings

ENOUGH = 0.8  # the customary power of an experiment
PROMISING = 0.3  # of the experiments, by which the sparse population passes more often
DECODED = {"growth", "lead"}  # the measures that take a decoder of all the neurons
TESTS = {
    "encoding.l1": "The sparse code predicts best",
    "evoked_rates.difference": "Sound barely raises rates",
    "single_cell_symmetry.recorded_share": "Linear models miss most",
    "population_asymmetry.recorded": "Decoding gains more",
    "population_asymmetry.recorded_lead": "Decoding beats encoding",
}


def _claims() -> list[Claim]:
    """Only their measures and ranges are used, which no setting changes."""
    by_id = {claim.id: claim for claim in [*encoding.claims(Settings()), *recorded.claims(Settings())]}
    return [by_id[test] for test in TESTS]


def _passes(rows: pd.DataFrame, claim: Claim) -> int:
    estimates = [
        (Rough if row.rough else Estimate)(row.value, row.low, row.high) for row in rows.itertuples()
    ]
    return sum(verdict(estimate, claim) == "reproduced" for estimate in estimates)


def _by_size(experiments: pd.DataFrame, claim: Claim, settings: PlanSettings) -> pd.DataFrame:
    measured = experiments[(experiments.measure == claim.measure) & (experiments.system == claim.system)]
    count = settings.experiments
    sizes = sorted(set(settings.neurons))
    if claim.measure in DECODED:
        count = min(count, settings.decoding.experiments)
        sizes = [neurons for neurons in sizes if neurons <= settings.decoding.neurons]
    rows = []
    for neurons, trials in product(sizes, sorted(set(settings.trials))):
        of_size = measured[(measured.neurons == neurons) & (measured.trials == trials)]
        row = {"test": claim.id, "neurons": neurons, "trials": trials, "experiments": count}
        for code in CODES:
            of_code = of_size[of_size.code == code]
            row[f"passes_{code}"] = _passes(of_code, claim) / count
            row[f"measured_{code}"] = of_code.value.astype(float).mean()
        rows.append(row)
    table = pd.DataFrame(rows)
    table.insert(3, "chance", table.passes_sparse * (1 - table.passes_dense))
    return table


def _why_not(sizes: pd.DataFrame) -> dict[str, str]:
    largest = sizes.iloc[-1]
    if sizes.measured_sparse.isna().all():
        note = "The stimuli or predictions.plan.trials are too few for this test (docs/guides/planning.md)."
        return {"outcome": "needs data", "note": note}
    passes = (
        f"With {largest.neurons} neurons and {largest.trials} trials, the sparse one passes "
        f"{largest.passes_sparse:.0%} of the time, and the dense one {largest.passes_dense:.0%}."
    )
    if largest.passes_sparse - largest.passes_dense >= PROMISING:
        note = f"It tells the two populations apart, but not {ENOUGH:.0%} of the time at any size that was tried."
        return {"outcome": "needs more", "note": f"{note} {passes}"}
    note = "It cannot tell the two populations apart at any size that was tried."
    return {"outcome": "cannot tell", "note": f"{note} {passes}"}


def _summary(sizes: pd.DataFrame) -> dict[str, object]:
    """The smallest size from which on the chance is enough. One lucky size is not."""

    def holds_from(size: pd.Series) -> bool:
        larger = sizes[(sizes.neurons >= size.neurons) & (sizes.trials >= size.trials)]
        return bool((larger.chance >= ENOUGH).all())

    enough = sizes[sizes.apply(holds_from, axis=1)]
    test = sizes.test.iloc[0]
    summary = {"test": test, "words": TESTS[test], "neurons": None, "trials": None}
    if enough.empty:
        return summary | _why_not(sizes)
    least = enough.iloc[0]
    size = f"{least.neurons} neurons and {least.trials} trials"
    note = f"With {size}, it tells them apart {least.chance:.0%} of the time."
    return summary | {"neurons": least.neurons, "trials": least.trials, "outcome": "can tell", "note": note}


def chances(experiments: pd.DataFrame, settings: PlanSettings) -> dict[str, pd.DataFrame]:
    """A test tells the codes apart if the sparse population passes it, and the dense one does not."""
    by_test = [_by_size(experiments, claim, settings) for claim in _claims()]
    tests = pd.DataFrame(map(_summary, by_test)).astype({"neurons": "Int64", "trials": "Int64"})
    return {"chances": pd.concat(by_test), "tests": tests.assign(sound_s=experiments.sound_s.max())}
