"""What the thesis (2.4, 2.5, 2.A), the short paper and Hromádka et al. claim, with a function for each experiment."""

from collections.abc import Iterator
from functools import partial
from math import pi, tan

from sparse_hearing.studies.declarations import (
    GOOD_DB,
    HROMADKA,
    MATCH,
    MOST,
    SHEIKH,
    SHORT_PAPER,
    THESIS,
    VAST_MAJORITY,
    Claim,
    Settings,
    When,
    at_least,
    near,
    unlike,
)

SYSTEMS = {
    "dense": "the dense code",
    "silence": "silence",
    "floor": "a third of the mixture",
    "loudest": "the whole mixture given to the loudest position",
    "no_hrtf": "no HRTF, with ties broken at random",
    "level_only": "a head that changes only the level",
    "orthogonal": "linear neurons with orthogonal features",
    "apart": "the other neurons recorded on other trials",
    "thresholded": "thresholded units that do not compete",
    "perfect": "a perfect encoder, linear or not",
    "shuffled": "another trumpet neuron in the second context",
    "random_atoms": "the same code with random atoms",
    "dense_rates": "the dense population of Hromádka et al.",
    "winners": "the N most driven neurons, with no L1 norm",
    "start": "step 2's first choice, with no descent",
}
NEAR_COSINE = 0.8
SUBMAXIMAL = 0.9  # outside the tenth within which a rate counts as the maximum
SIMILAR = 0.25
SMALL = 0.5
COMPARABLE = 0.1
MARGIN = 0.01  # folds share training data, so cells that hear nothing can gain a few thousandths
FASTER = 1.1  # a tenth above growth in proportion
# By dimension: the mean and deviation of d₁·d̂₁, and the features, stimuli and restarts behind them.
FIG_2_17 = {
    3: (0.98, 0.03, 20, 1000, 1),
    5: (0.99, 0.01, 50, 5000, 5),
    10: (0.91, 0.06, 100, 10_000, 3),
    20: (0.84, 0.08, 200, 10_000, 3),
}
ALL_CELLS = "the encoder is scored on all cells, as Fig 2.8's caption implies"
NON_NEGATIVE = "codes are non-negative, as Eqs 2.16 and 2.23 take them to be"
SMALLER = "the variation between fits comes from smaller ones"
CLOSEST = When(
    "infeasible",
    bool,
    "{infeasible:.0%} of the stimuli cannot meet that noise level, and take their closest fit",
)

thesis = partial(Claim, paper=THESIS, kind="published", names=SYSTEMS)


def _patches(settings: Settings, **changes: float) -> list[str]:
    """The departures of Figs 2.7, 2.10 and 2.11."""
    patches = settings["patches"]
    coding = settings["coding"] | changes
    sizes = {
        "neurons": 18 * patches["atoms"],
        "dimensions": patches["spectrogram"]["bands"] * patches["frames"],
    }
    return [
        *unlike({"neurons": 3600, "dimensions": 1168}, sizes),
        "features have length 1, as section 2.4.1 implies" * coding["renormalise"],
        "every patch is scaled to length 1" if patches["equalise"] else "each stimulus is scaled to length 1",
        "the norm is p = 2, where the thesis gives none here and the short paper has p = 1",
        f"the noise level, which neither gives, is {coding['noise']:g}",
        "rates are non-negative, as in Eq 2.3 and unlike Eq 2.8′, since signed ones were seen to have no maximum"
        * coding["nonnegative"],
        SMALLER * (settings["refits"]["shrink"] > 1),
    ]


def _outside(measure: str) -> When:
    return When(
        f"{measure}[fitted]",
        lambda snr_db: snr_db > GOOD_DB,
        "The theory's assumptions are not met. Replaced by their sparse fits, with features of length 1 and noise "
        f"0.01, the patches give {{{measure}[fitted]:.0f}} dB.",
    )


def short_paper(settings: Settings) -> Iterator[Claim]:
    own = settings["short_paper"] | {"neurons": 18 * settings["patches"]["atoms"]}
    left = [
        *unlike({"neurons": 3600, "renormalise": False}, own),
        "the noise level, which the paper does not give, is 0.1",
        "every patch is scaled to length 1" * settings["patches"]["equalise"],
        "music is tested on other moments of its training notes",
        SMALLER * (settings["refits"]["shrink"] > 1),
    ]
    paper = partial(
        thesis, paper=SHORT_PAPER, figure="short_3", table="predictions/short_paper/music", departures=left
    )
    for ensemble in ("music", "natural", "speech"):
        claim = partial(
            paper, measure="snr_db", condition=ensemble, table=f"predictions/short_paper/{ensemble}"
        )
        yield claim(
            f"short_paper.excellent.{ensemble}",
            f"SNR with the HRTF and a sparse prior, {ensemble}, dB",
            published="excellent separation in all cases",
            above=GOOD_DB,
            rivals=["no_hrtf"],
            note="A third of the mixture scores {snr_db[floor]:.1f} dB.",
            cause=_outside("snr_db"),
        )
        yield claim(
            f"short_paper.needs_hrtf.{ensemble}",
            f"SNR with the HRTF minus that without it, {ensemble}, dB",
            published="it fails without the HRTF; we ask that it is worse",
            minus="no_hrtf",
            above=0,
            rivals=["floor", "loudest"],
            note="It is {snr_db:.1f} dB with the HRTF and {snr_db[no_hrtf]:.1f} without.",
        )
    yield paper(
        "short_paper.beats_dense",
        "SNR of sparse codes minus the pseudoinverse's, all ensembles, dB",
        published="the dense code fails; we ask that it is worse",
        measure="snr_db",
        minus="dense",
        above=0,
        rivals=["silence", "no_hrtf", "floor"],
    )
    yield paper(
        "short_paper.two_flutes",
        "Mean SNR of two identical flutes and a cello, dB",
        published="separation was good",
        measure="flutes",
        condition="music",
        above=GOOD_DB,
        rivals=["no_hrtf"],
        figure="short_2",
        cause=_outside("flutes"),
    )
    yield paper(
        "short_paper.activity_adds",
        "Cosine between their mixture's code and the sum of their own codes",
        published="approximately the sum",
        measure="adds",
        condition="music",
        above=NEAR_COSINE,
        rivals=["level_only"],
        figure="short_4",
    )


def optimal_stimulus(settings: Settings) -> Iterator[Claim]:
    claim = partial(
        thesis,
        figure="asari_2_07",
        table="predictions/optimal_stimulus/trials",
        departures=[
            *_patches(settings),
            CLOSEST,
            "the targets are the most often active neurons that respond to their own features",
            "the stimuli include the cello's training patches",
        ],
    )
    yield claim(
        "optimal_stimulus.own_feature",
        "Share of the busiest neurons whose own feature drives them harder than any cello stimulus of its length",
        published="the rate is maximal there",
        measure="own_is_best",
        above=VAST_MAJORITY,
        rivals=["dense"],
        note="This sentence is the evidence that features have length 1, so it is no free test.",
    )
    yield claim(
        "optimal_stimulus.alone",
        "Rate for the decoder estimated from the target alone, over that for its feature",
        published="submaximal",
        measure="rate",
        system="alone",
        below=SUBMAXIMAL,
        rivals=["orthogonal"],
    )
    yield claim(
        "optimal_stimulus.improves",
        "Gain in that rate when all active neurons are recorded",
        published="rises with more neurons",
        measure="rate",
        system="together",
        minus="alone",
        above=0,
        rivals=["apart"],
    )
    yield claim(
        "optimal_stimulus.few",
        "Gain in that rate with ten random other neurons",
        published="even a few can be useful",
        measure="rate",
        system="few",
        minus="alone",
        above=0,
        rivals=["few_apart"],
        names={"few_apart": SYSTEMS["apart"]},
    )
    yield claim(
        "optimal_stimulus.population",
        "Rate for the decoder estimated from all active neurons, over that for its feature",
        **near(1),
        measure="rate",
        system="together",
        rivals=["apart"],
        cause="Fitted to the code's reconstructions, not the sounds, it is {rate[rebuilt]:.2f}.",
    )


def _fig_2_8(cells: str, folder: str, left: list[str]) -> dict[str, partial[Claim]]:
    """The claims that model neurons and recorded ones share."""
    these = f"{cells.title()} neurons:"
    single = partial(thesis, figure="asari_2_08", table=f"predictions/{folder}/cells")
    claim = partial(single, table=f"predictions/{folder}/subsets", departures=left)
    return {
        "difference": partial(
            single,
            f"single_cell_symmetry.{cells}",
            f"{these} decoded minus encoded information, over their mean",
            kind="identity",
            published="about equal",
            measure="difference",
            above=-SIMILAR,
            below=SIMILAR,
            note="Both sides are −½ log(1 − R²) but for sampling, so any neuron passes.",
        ),
        "share": partial(
            single,
            f"single_cell_symmetry.{cells}_share",
            f"{these} the better linear model's share of the total information",
            published="only a fraction",
            measure="share",
            below=SMALL,
        ),
        "few": partial(
            claim,
            f"population_asymmetry.{cells}_few",
            f"{these} decoding minus encoding quality, with two cells",
            published="comparable",
            measure="few",
            above=-COMPARABLE,
            below=COMPARABLE,
        ),
        "growth": partial(
            claim,
            f"population_asymmetry.{cells}",
            f"{these} gain in decoding minus encoding quality, from one cell to all",
            published="decoding grows faster",
            measure="growth",
            above=MARGIN,
        ),
        "lead": partial(
            claim,
            f"population_asymmetry.{cells}_lead",
            f"{these} decoding minus encoding quality, with {'a third of the' if cells == 'model' else 'all'} cells",
            measure="lead",
            above=MARGIN,
        ),
    }


def asymmetry(settings: Settings) -> Iterator[Claim]:
    claim = _fig_2_8("model", "asymmetry", [ALL_CELLS * settings["asymmetry"]["all_cells"]])
    yield claim["difference"]()
    yield claim["share"](rivals=["thresholded"], note="The total is the entropy in 32 bins.")
    yield claim["few"](
        rivals=["thresholded", "dense"], note="Scored on all cells, both are near zero for any code."
    )
    yield claim["growth"](rivals=["thresholded", "dense"])
    yield claim["lead"](published="decoding is better", rivals=["thresholded", "dense"])


def recorded(settings: Settings) -> Iterator[Claim]:
    spikes = "the responses are spike counts, where the thesis has the membrane potential of rat cells"
    claim = _fig_2_8("recorded", "recorded", [spikes, ALL_CELLS * settings["recorded"]["all_cells"]])
    over = [
        When("stimuli", bool, "{units:.0f} units; the interval is over {stimuli:.0f} stimuli."),
        When("stretches", bool, "{units:.0f} units; the interval is over {stretches:.0f} stretches."),
    ]
    yield claim["difference"]()
    yield claim["share"](
        rivals=["perfect"],
        departures=spikes,
        note="{units:.0f} of {all_units:.0f} units; median held-out r of the encoders is {r:.2f}.",
        cause=When(
            "bits[total]",
            lambda bits: bits >= 0,
            "The Gaussian approximation is loose for counts: it gives a perfect encoder {bits[perfect]:.3f} bits, "
            "where the total is {bits[total]:.3f}. The linear encoder has {of_perfect:.2f} of the former.",
        ),
    )
    yield claim["growth"](against="the decoder of one cell", note=over)
    yield claim["lead"](
        published="predicted above 0; not significant with 75 rat cells",
        against="the linear encoders",
        note=[
            *over,
            When(
                "quality[noiseless]",
                lambda quality: quality >= 0,
                "Encoding quality is {quality:.2f}, and noise between trials holds any encoder, linear or not, to "
                "{quality[perfect]:.2f}. Without that noise the linear one would reach {quality[noiseless]:.2f}.",
            ),
        ],
    )

    baselines = "{baselines:.0f} of {all_units:.0f} units have a baseline, of typically {baseline_s:.3g} s."
    rates = partial(
        thesis,
        rivals=["dense_rates"],
        figure="asari_2_12",
        table="predictions/recorded/rates",
        note=baselines,
        departures="the units are yours, where the thesis has whole-cell recordings in rats",
    )
    yield rates(
        "evoked_rates.spontaneous",
        "Median spontaneous rate (spikes/s)",
        **near(0.25, 0.65),
        measure="spontaneous_hz",
    )
    yield rates(
        "evoked_rates.evoked", "Median evoked rate (spikes/s)", **near(0.33, 0.69), measure="evoked_hz"
    )
    # A test that fails to reject shows nothing, so the change is bounded by the published spread.
    yield rates(
        "evoked_rates.difference",
        "Median of evoked minus spontaneous rate (spikes/s)",
        published="not significant",
        measure="change_hz",
        above=-0.65,
        below=0.65,
        note=[baselines, "Wilcoxon's signed-rank test gives p = {wilcoxon_p:.2g}."],
    )


def encoding(settings: Settings) -> Iterator[Claim]:
    """Ours. Both sides of each comparison hear the same front end."""
    comparisons = {
        "": ("over_random", "a read-out of {}", "random features that are as sparse"),
        "_rectified": ("over_dense", "a read-out of {}'s rectified STRFs", "rectified random features"),
        "_against_linear": ("over_linear", "a read-out of {}", "a linear STRF"),
    }
    for suffix, (measure, ours, rival) in comparisons.items():
        for model in ("mca", "bsc"):
            yield Claim(
                f"encoding.{model}{suffix}",
                f"CCnorm of {ours.format(model.upper())} on recorded units, less that of {rival}",
                paper=SHEIKH,
                kind="ours",
                published="not in the paper",
                measure=measure,
                system=model,
                above=0,
                against=rival,
                figure="encoding",
                table="predictions/encoding/scores",
                note=f"Over {{units:.0f}} units, {model.upper()} has {{cc_norm[{model}]:.2f}}, and a network "
                "{cc_norm[network]:.2f}.",
                cause=When(
                    f"over_dense[{model}]",
                    lambda lead: lead > -0.05,
                    "Few units are on at once. Rectified, the same model's STRFs reach "
                    f"{{cc_norm[{model}_rectified]:.2f}}, and a linear STRF {{cc_norm[linear_same]:.2f}}.",
                )
                if measure == "over_linear"
                else "",
                departures=[
                    f"the fits are the masking study's, whose level and start of BSC are each {MATCH}",
                    "these rivals were chosen after unequal ones had been seen to win",
                    "the STRFs are estimated on the recordings' sounds, with no response"
                    * (measure == "over_dense"),
                    "the interval covers the units and the fit, and not the choice of stimuli",
                ],
            )


def context(settings: Settings) -> Iterator[Claim]:
    left = [*_patches(settings), CLOSEST, "of an atom's three neurons, the one that fires most is taken"]
    claim = partial(thesis, figure="asari_2_10", table="predictions/context/fields", departures=left)
    active = "About {active:.0f} neurons are active, and the thesis had 300."
    yield claim(
        "context_dependence.example_band",
        "Share of pairs of contexts that move the 880 Hz neuron's main band by a semitone at most",
        published="the main band stays, in one example",
        measure="example_kept",
        above=0,
        rivals=["shuffled"],
        note=active,
    )
    yield claim(
        "context_dependence.main_band",
        "Share of all trumpet neurons whose main band moves by a semitone at most",
        kind="ours",
        published="our test: it stays in most neurons",
        measure="kept",
        above=MOST,
        rivals=["shuffled"],
    )
    yield claim(
        "context_dependence.differences",
        "Share of neurons whose STRFs, each of length 1, differ by 0.9 or more",
        published="can be as large as the STRF",
        measure="as_large",
        above=0,
        rivals=["random_atoms", "dense"],
        note=["The median is {shape_difference:.2f}.", active],
        departures=[
            *left,
            "the lengths are set to 1, since a lone unit that changes only its gain would pass",
        ],
    )
    yield claim(
        "context_dependence.finite_differences",
        "The encoder's measured slope over the STRF's (Eq 2.11)",
        kind="identity",
        **near(1),
        measure="slope_ratio",
        table="predictions/context/slopes",
    )


def expectation(settings: Settings) -> Iterator[Claim]:
    rescaled = settings["coding"]["renormalise"]  # then the rival fails by algebra, and so is none
    claim = partial(
        thesis,
        rivals=["level_only"],
        mechanism=not rescaled,
        figure="asari_2_11",
        table="predictions/expectation/rates",
        departures=[
            *_patches(settings, noise=settings["expectation"]["noise"]),
            "that noise level was chosen after 0.05 had been tried",
        ],
    )
    other = f"With the features {'not ' * rescaled}rescaled to length 1, it is"
    forced = "For non-negative features of length 1 this follows by algebra." * rescaled
    yield claim(
        "spatial_expectation.peak",
        "Share of neurons that respond most when they expect the true 205°",
        published="peak at 205°",
        measure="peak",
        above=MOST,
        note=forced,
        cause=other + " {peak[other_lengths]:.2f}.",
    )
    yield claim(
        "spatial_expectation.lower",
        "Mean response when expecting 180°, over that at 205°",
        published="diminished",
        measure="misled",
        below=1,
        note=forced,
        cause=other + " {misled[other_lengths]:.2f}.",
    )
    yield claim(
        "spatial_expectation.two_fold",
        "Share of neurons for which that ratio is under 0.55",
        published="as much as two-fold less, in one neuron",
        measure="halved",
        above=0,
    )


def subadditivity(settings: Settings) -> Iterator[Claim]:
    claim = partial(
        thesis, kind="identity", figure="asari_subadditivity", table="predictions/subadditivity/trials"
    )
    yield claim(
        "subadditivity.mixture",
        "Total activity for a mixture over that for its parts",
        published="at most 1",
        measure="ratio",
        below=1,
        note="The triangle inequality. The largest ratio is {largest_ratio:.4f}.",
    )
    yield claim(
        "subadditivity.scaling",
        "Total activity for k times a stimulus, over k times that for the stimulus",
        **near(1),
        measure="scaling",
        note="k runs from 0.001 to 1000; the largest gap is {largest_gap:.1g}.",
    )


def geometry(settings: Settings) -> Iterator[Claim]:
    claim = partial(thesis, figure="asari_2_13", table="predictions/geometry/runs")
    yield claim(
        "coding_cost.even",
        "Mean coding cost, 32 features with even spacing",
        kind="identity",
        **near(32 / pi * tan(pi / 32), limit=1),
        measure="cost",
        system="even",
    )  # Eq 2.17
    claim = partial(claim, rivals=["dense"])
    slope = "Log-log slope against the number of random features, 32 to 128, of"
    yield claim(
        "coding_cost.random",
        f"{slope} the coding cost's excess over 1",
        **near(-2, words="Eq 2.17, with ≈: its slope is −2"),
        measure="cost_exponent",
        note="The excess itself is {excess_over_law:.1f} times the formula's, which puts the mean gap for every gap.",
    )
    yield claim(
        "coding_cost.falls",
        f"{slope} the coding cost's excess over 1",
        published="the cost becomes smaller",
        measure="cost_exponent",
        below=0,
        mechanism=False,
    )
    susceptibility = partial(
        claim, kind="identity", **near(32 / (2 * pi)), measure="susceptibility"
    )  # Eq 2.18
    yield susceptibility(
        "noise_susceptibility.even",
        "Mean susceptibility of an active neuron, 32 even features",
        system="even",
        rivals=[],
    )
    yield susceptibility(
        "noise_susceptibility.random",
        "Mean susceptibility of an active neuron, 32 random features",
        note="Over stimuli it is Σ (gap / sin gap) / 2π, which small gaps make the published number. Eq 2.18 as "
        "printed averages over gaps, and that diverges: these dictionaries give {susceptibility[over_gaps]:.0f}.",
        departures="the mean is over stimuli",
    )
    yield claim(
        "noise_susceptibility.rises",
        f"{slope} an active neuron's susceptibility",
        published="more neurons are more susceptible",
        measure="susceptibility_exponent",
        above=0,
        mechanism=False,
    )


def coactivity(settings: Settings) -> Iterator[Claim]:
    own = settings["coactivity"]
    claim = partial(thesis, rivals=["winners"], figure="asari_2_14", departures=NON_NEGATIVE)
    for measure, words in {"coactive": "coactive features", "facets": "facets around a feature"}.items():
        yield claim(
            f"coactive_growth.{measure}",
            f"Log-log slope of {words} against the dimension",
            published="much faster than the dimension",
            measure=measure,
            above=FASTER,
            table="predictions/coactivity/growth",
            note=f"Counts are lower bounds: in {own['max_dimension']} dimensions {{unseen:.1%}} of further "
            "stimuli would find a new facet.",
        )
    readings = ["the noise's deviation in each coordinate", "the length of the whole noise vector"]
    taken, other = readings[::-1] if own["noise_is_length"] else readings
    yield claim(
        "population_variability",
        "Share of trials with the main pattern in R⁸, 100-fold",
        **near(0.6),
        measure="main_pattern",
        table="predictions/coactivity/variability",
        note=f"‖y‖/100 is read as {taken}. As {other}, it gives {{main_pattern[other_noise]:.2f}}.",
    )
    for id, words in {
        "dimension": "R⁴ to R⁸, 100-fold",
        "overcompleteness": "20-fold to 100-fold, in R⁸",
    }.items():
        yield claim(
            f"population_variability.{id}",
            f"Fall in that share from {words}",
            published=f"variability grows with the {id}",
            measure=f"fall_with_{id}",
            above=0,
            table="predictions/coactivity/variability",
        )
    yield claim(
        "one_neuron_at_a_time",
        "Share of the changes in the active set, along a smooth path, that bring in one neuron",
        published="one neuron by one neuron",
        measure="one_at_a_time",
        above=VAST_MAJORITY,
        table="predictions/coactivity/measures",
        departures=[NON_NEGATIVE, "paths are straight, in R⁸ and 2,000 steps"],
    )


def estimation(settings: Settings) -> Iterator[Claim]:
    own = settings["estimation"]
    sizes = {size["dimension"]: size for size in own["sizes"]}
    for n in sorted(sizes.keys() & FIG_2_17):
        mean, spread, *printed = FIG_2_17[n]
        left = [
            *unlike(dict(zip(("features", "stimuli", "restarts"), printed)), sizes[n]),
            f"step 2 takes the stimuli that drive the neuron, and runs again only if its choice falls silent: "
            f"{MATCH}" * (own["step_2"] == "kept"),
            NON_NEGATIVE,
            "the KL cost adds 0.01 to both activities",
            "stimuli that the estimate misses do not inform the gradient" * (not own["missed_stimuli"]),
            "the step sizes are ours, chosen by trial" * (n != 3),
        ]
        claim = partial(
            thesis,
            **at_least(mean, spread),
            condition=f"N = {n}",
            rivals=["start"],
            figure="asari_2_15" if n == 3 else "asari_2_17",
            table="predictions/estimation/runs",
        )
        words = f"Correlation of the true and estimated feature, N = {n}"
        every_run = partial(
            claim,
            measure="every_run",
            departures=left,
            cause=[
                When(
                    "longer",
                    lambda correlation: correlation > 0.98,
                    "With our step sizes the descent has not ended: in five runs, four times the "
                    "iterations raise it from "
                    "{shorter:.3f} to {longer:.3f}.",
                )
            ]
            * (n == 5),
        )
        yield every_run(
            f"feature_estimation.n{n}",
            f"{words}, mean of all runs",
            note="The median is {median:.2f}. In up to three runs, step 2 as printed gives {every_run[printed]:.2f}.",
        )
        yield every_run(
            f"feature_estimation.n{n}_every_run",
            f"{words}, mean of all runs",
            kind="ours",
            note="This is the row above, since no run is left out, and is not counted twice.",
        )
        yield claim(
            f"feature_estimation.n{n}_our_step_2",
            f"{words}, in every run with our step 2",
            kind="ours",
            measure="our_step_2",
            departures=[
                *(each for each in left if MATCH not in each),
                "the target is the feature with the most similar responses",
            ],
        )
    yield thesis(
        "overcompleteness_estimate",
        "Number of features, from the areas in which neurons are active",
        kind="identity",
        **near(sizes[min(sizes)]["features"]),
        measure="features",
        figure="asari_2_15",
        table="predictions/estimation/runs",
        note="Each stimulus drives N neurons. From {neurons:.0f} neurons, each of another random dictionary.",
    )


def hromadka(settings: Settings) -> Iterator[Claim]:
    one_spike = settings["hromadka"]["one_spike"]
    left = [f"a neuron fires at most once in a window, where the text has spike counts: {MATCH}" * one_spike]
    claim = partial(
        Claim,
        paper=HROMADKA,
        kind="published",
        figure="hromadka_s1",
        table="predictions/hromadka/trials",
        names={"model": "the sparse population", "dense": "the dense population"},
        departures=left,
    )
    yield claim(
        "discriminability.sparse",
        "Q of lognormal rates",
        **near(5.0),
        measure="q",
        rivals=["dense"],
        cause=f"With {'whole counts' if one_spike else 'at most one spike'} in each window, Q is "
        "{q[other_counts]:.1f}.",
    )
    yield claim(
        "discriminability.dense",
        "Q of truncated Gaussian rates",
        **near(1.9),
        measure="q",
        system="dense",
        rivals=["model"],
        mechanism=False,
    )
    yield claim(
        "discriminability.sparse_is_higher",
        "Q of sparse minus Q of dense rates",
        kind="identity",
        published="sparse is higher",
        measure="q",
        minus="dense",
        above=0,
        against="the dense population",
        note="For whole counts Q is (1 + CV²)², so any wider spread of rates gives it.",
    )
    for id, words in {"mean": "Mean rate", "entropy": "e to the power of the entropy"}.items():
        yield claim(
            f"matched_populations.{id}",
            f"{words}: the sparse population's over the dense one's",
            **near(1, words="matched"),
            measure=f"{id}_ratio",
            mechanism=False,
            departures=(),
            rivals=["base_10"],
            names={"base_10": "logarithms to base 10"},
            table="predictions/hromadka/measures",
        )
    yield claim(
        "hebbian_learning",
        "Accuracy on sparse minus dense patterns, mean over the learning curve",
        kind="ours",
        published="sparse patterns are learned faster",
        measure="accuracy",
        minus="dense",
        above=0,
        against="the dense population",
        departures=[*left, "the learner is our own, since the paper's is in a text that we do not have"],
    )
