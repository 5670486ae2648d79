"""What the thesis's sections 2.4 to 2.A, the short paper and Hromádka et al. assert, and the claims that test each."""

from sparse_hearing.studies.declarations import HROMADKA, SHORT_PAPER, THESIS, Finding, Untested, by_algebra

FINDINGS = [
    Finding(
        "optimal_stimulus",
        "A linear estimate from one neuron misses its best sound, and more neurons help",
        ["optimal_stimulus.alone", "optimal_stimulus.improves"],
    ),
    Finding("a_few_neurons_help", "Even a few other neurons improve that estimate", ["optimal_stimulus.few"]),
    Finding(
        "estimate_converges",
        "With all active neurons, that estimate is the best sound",
        ["optimal_stimulus.population"],
    ),
    Finding(
        "single_cell_share",
        "Linear models capture only a fraction of one model neuron's information",
        ["single_cell_symmetry.model*"],
    ),
    Finding(
        "population_asymmetry",
        "In model neurons, linear decoding gains more from a population than linear encoding does",
        ["population_asymmetry.model*"],
    ),
    Finding(
        "recorded_share",
        "Linear models capture only a fraction of one real neuron's information",
        ["single_cell_symmetry.recorded*"],
    ),
    Finding(
        "recorded_asymmetry",
        "In real neurons, linear decoding gains more from a population than linear encoding does",
        ["population_asymmetry.recorded*"],
    ),
    Finding(
        "context_dependence",
        "A neuron's receptive field depends on the other sounds that are playing",
        ["context_dependence.example_band", "context_dependence.differences"],
    ),
    Finding(
        "spatial_expectation",
        "A neuron responds most if the brain assumes the right direction, and as little as half otherwise. Our test "
        "plays real sounds, and not the neuron's exact atom",
        ["spatial_expectation.peak", "spatial_expectation.lower", "spatial_expectation.two_fold"],
    ),
    Finding(
        "evoked_rates", "Real neurons fire rarely, and sound barely raises their rates", ["evoked_rates.*"]
    ),
    Finding(
        "coding_cost",
        "More neurons describe a sound with less activity, at Eq 2.17's rate",
        ["coding_cost.*"],
    ),
    Finding(
        "coactive_growth",
        "The neurons that can be active together grow much faster than the dimension",
        ["coactive_growth.*"],
    ),
    Finding(
        "main_pattern",
        "With a little noise, 60% of trials give the same pattern of active neurons",
        ["population_variability"],
    ),
    Finding(
        "population_variability",
        "That pattern varies more with more dimensions and more neurons",
        ["population_variability.*"],
    ),
    Finding(
        "feature_estimation",
        "Fitting a whole dictionary to one neuron's responses finds its feature, with the published accuracy",
        ["feature_estimation.*"],
    ),
    Finding(
        "fisher_ellipses",
        "In that fit, the ellipses of Fisher information of most neighbouring features point at the neuron's own",
        ["fisher_ellipses"],
    ),
    Finding(
        "short_paper_excellent",
        "Music, animal calls and speech all separate excellently",
        ["short_paper.excellent.*"],
    ),
    Finding(
        "short_paper_needs_hrtf",
        "With the head's filters, the code scores higher than with its atoms placed at random",
        ["short_paper.needs_hrtf.*"],
    ),
    Finding(
        "short_paper_beats_dense",
        "A sparse code separates better than a dense code",
        ["short_paper.beats_dense"],
    ),
    Finding("two_flutes", "Two identical sounds come apart", ["short_paper.two_flutes"]),
    Finding(
        "short_paper_activity_adds",
        "A mixture's activity is about the sum of its sources' activities",
        ["short_paper.activity_adds"],
    ),
    Finding(
        "discriminability",
        "Sparse firing makes sounds easier to tell apart: a discriminability of 5.0 against 1.9",
        ["discriminability.*"],
    ),
]

UNTESTED = [
    Untested(
        THESIS,
        "One neuron's linear encoder and decoder do about equally well",
        by_algebra("single_cell_symmetry.model"),
    ),
    Untested(
        THESIS,
        "As a sound changes smoothly, the active neurons change one at a time",
        f"{by_algebra('one_neuron_at_a_time')} In the cortex, it takes many neurons that are recorded together.",
    ),
    Untested(
        THESIS,
        "A mixture causes no more activity than its parts do in all",
        by_algebra("subadditivity.mixture"),
    ),
    Untested(
        THESIS,
        "The more neurons there are, the more noise moves each one's activity",
        by_algebra("noise_susceptibility.rises"),
    ),
    Untested(
        THESIS,
        "A feature is harder to estimate in more dimensions",
        "No row tests the trend. The rows `feature_estimation` test the published value in each dimension.",
    ),
    Untested(
        THESIS,
        "A listener who is misled about a sound's direction shows less neural activity",
        "It takes recordings from a listener whose expectation is controlled. Only model neurons are tested.",
    ),
    Untested(
        SHORT_PAPER,
        "Listeners can often tell from its timbre which instrument an atom was learned from",
        "It takes a listening test, and the paper describes none.",
    ),
    Untested(
        SHORT_PAPER,
        "Its three predictions about neurons",
        "The thesis repeats them, with the simulations of Figs 6 and 7, and they are tested there.",
    ),
    Untested(
        HROMADKA,
        "Hebbian neurons learn sparse patterns faster and more completely",
        "The method is in Text S2, which we do not have. `hebbian_learning` tries a learner of our own.",
    ),
]
