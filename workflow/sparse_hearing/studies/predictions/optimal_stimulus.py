"""Section 2.4.1 and Fig 2.7: a neuron's best stimulus, estimated with more and more other neurons."""

from typing import Any

import numpy as np
import pandas as pd

from sparse_hearing.analysis.bootstrap import bootstrap
from sparse_hearing.seeds import generator
from sparse_hearing.studies.claims import THESIS, Topic, claims_table
from sparse_hearing.studies.predictions.patches import POSITIONS_DEG, listener, played_at, respond

FRONT = POSITIONS_DEG.index(0)


def linear_decoder(gram: np.ndarray, moments: np.ndarray, neurons: np.ndarray) -> np.ndarray:
    """The first neuron's row of the least-squares decoder (CᵀC)⁻¹CᵀY of these neurons, with length 1."""
    block = gram[np.ix_(neurons, neurons)]
    block += np.diag(1e-10 * block.diagonal())  # neurons that fired once, together, make it singular
    decoder = np.linalg.solve(block, np.arange(len(neurons)) == 0) @ moments[neurons]
    return decoder / np.linalg.norm(decoder)


def optimal_stimulus(
    dictionary: pd.DataFrame,
    stimuli: pd.DataFrame,
    gains: pd.DataFrame,
    coding: dict[str, Any],
    targets: int,
    subsets: int,
    sizes: int,
    seed: int,
) -> dict[str, pd.DataFrame]:
    """The targets are the cello's most often active neurons; they take turns through the random subsets."""
    model = listener(dictionary, gains, POSITIONS_DEG, **coding)
    cello = played_at(model, np.stack(stimuli.power[stimuli.source == "cello"]), FRONT)
    codes, feasible = model.encode(cello)
    codes = codes.reshape(len(cello), -1)
    gram, moments, uses = codes.T @ codes, codes.T @ cello, np.count_nonzero(codes, axis=0)
    active = np.flatnonzero(uses)
    own = np.intersect1d(FRONT * len(dictionary) + np.flatnonzero(dictionary.source == "cello"), active)
    own = own if len(own) else active
    chosen = own[np.argsort(-uses[own], kind="stable")][:targets]

    random, rows, decoders = generator(seed, "optimal stimulus"), [], []
    for size in np.unique(np.geomspace(1, len(active), sizes).round().astype(int)):
        # With one neuron, or with all, there is only one subset for each target.
        for target in np.resize(chosen, len(chosen) if size in (1, len(active)) else subsets):
            others = random.choice(active[active != target], size - 1, replace=False)
            decoders.append(linear_decoder(gram, moments, np.r_[target, others]))
            rows.append((size, target))
    trials = pd.DataFrame(rows, columns=["neurons", "target"])
    best = dict(zip(chosen, respond(model, model.features[chosen])[range(len(chosen)), chosen]))
    trials["rate"] = respond(model, np.array(decoders))[trials.index, trials.target] / trials.target.map(best)
    trials["cosine"] = np.sum(decoders * model.features[trials.target], axis=1)

    curve = pd.DataFrame(
        {"neurons": size, "cosine": group.cosine.mean()} | bootstrap(group.rate, group.target)._asdict()
        for size, group in trials.groupby("neurons")
    )
    alone, together = (trials[trials.neurons == size] for size in (1, len(active)))
    rebuilt = gram @ model.features
    ideal = [linear_decoder(gram, rebuilt, np.r_[target, active[active != target]]) for target in chosen]
    exact = respond(model, np.array(ideal))[range(len(chosen)), chosen] / list(best.values())
    note = (
        f"{model.features.shape[1]}×{len(model.features)} dictionary, p = 2, noise {coding['noise']:g}; {len(cello)} "
        f"cello stimuli drove {len(active)} neurons, and {(~feasible).sum()} took their closest fit. "
        f"Intervals are over {len(chosen)} targets."
    )

    claim = Topic(THESIS, "asari_2_07", "predictions/optimal_stimulus", "trials", prefix="optimal_stimulus.")
    claims = [
        claim("alone", "Rate for the decoder estimated from the target alone, over its maximum").effect(
            bootstrap(alone.rate), "submaximal", below=1, note=note
        ),
        claim("improves", "Gain in that rate when all active neurons are recorded").effect(
            bootstrap(together.rate.to_numpy() - alone.rate.to_numpy()), "rises with more neurons", above=0
        ),
        claim(
            "population", "Rate for the decoder estimated from all active neurons, over its maximum"
        ).number(
            bootstrap(together.rate),
            1,
            cause="The decoder also fits what the code leaves of real sounds, and like features then share the "
            f"response. Fitted to the code's reconstructions instead, it gives {np.mean(exact):.2f}.",
        ),
    ]
    return {"trials": trials, "curve": curve, "claims": claims_table(claims)}
