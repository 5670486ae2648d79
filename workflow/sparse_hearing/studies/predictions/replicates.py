"""The experiments of Figs 2.7, 2.10 and 2.11 again, each time with its own split and patch dictionary."""

import pandas as pd

from sparse_hearing.errors import warn
from sparse_hearing.io.hrtf import Hrtf
from sparse_hearing.seeds import reseeded
from sparse_hearing.studies.measures import measures, wide
from sparse_hearing.studies.predictions import context, expectation
from sparse_hearing.studies.predictions.cast import AS_IN_THE_THESIS, Cast
from sparse_hearing.studies.predictions.optimal_stimulus import DecoderExperiment
from sparse_hearing.studies.predictions.patches import learn
from sparse_hearing.studies.predictions.settings import (
    ContextSettings,
    ExpectationSettings,
    PatchCodingSettings,
    PatchReplicateSettings,
    PatchSettings,
)


def repeat_experiments(
    sounds: pd.DataFrame,
    hrtf: Hrtf,
    patches: PatchSettings,
    coding: PatchCodingSettings,
    targets: int,
    context_settings: ContextSettings,
    expectation_settings: ExpectationSettings,
    replicates: PatchReplicateSettings,
    seed: int,
    cast: Cast = AS_IN_THE_THESIS,
) -> dict[str, pd.DataFrame]:
    """In the measures, replicate 0 is the main dictionary, so these count from 1."""
    smaller = replicates.shrink > 1
    rows = []
    measured = []
    for replicate in range(replicates.count):
        replicate_seed = reseeded(seed, "patches", replicate)
        tables = learn(sounds, hrtf, patches, replicate_seed, cast, replicates.shrink)
        dictionary = tables["dictionary"]
        stimuli = tables["stimuli"]
        gains = tables["gains"]

        decoded = DecoderExperiment(dictionary, stimuli, gains, coding, targets, cast).measures(
            replicate_seed
        )
        try:
            _, in_context = context.measure(
                dictionary, stimuli, gains, coding, context_settings, replicate_seed, cast
            )
        except context.NoNeuronFires:
            warn(
                f"in replicate {replicate + 1} no neuron of {cast.trumpet} fires in both contexts, so it has no STRFs"
            )
            in_context = {}
        misled = expectation.ExpectationExperiment(
            dictionary, tables["held_out"], expectation_settings, replicate_seed, cast
        )
        _, expecting = expectation.measure(
            misled, gains, expectation.at_its_noise(coding, expectation_settings)
        )

        rates = {key[1]: rate for key, rate in decoded.items() if key[0] == "rate"}
        rises = {"gain": rates["together"] - rates["alone"], "gain_apart": rates["apart"] - rates["alone"]}
        rows.append({"fit": replicate, "smaller": smaller} | rates | rises | wide(in_context | expecting))
        measured.append(measures(decoded | in_context | expecting, replicate + 1, smaller=smaller))
    return {"refits": pd.DataFrame(rows), "measures": pd.concat(measured)}
