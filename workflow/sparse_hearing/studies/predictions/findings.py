"""What the thesis's sections 2.4 to 2.A, the short paper and Hromádka et al. assert, and the claims that test each."""

from sparse_hearing.studies.declarations import SHORT_PAPER, THESIS, Finding, Untested

FINDINGS = [
    Finding(
        "optimal_stimulus",
        "A neuron's best sound cannot be estimated from it alone, and more neurons help",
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
        "A neuron responds most if the brain assumes the right direction, and as little as half otherwise",
        ["spatial_expectation.peak", "spatial_expectation.lower", "spatial_expectation.two_fold"],
    ),
    Finding(
        "evoked_rates", "Real neurons fire rarely, and sound barely raises their rates", ["evoked_rates.*"]
    ),
    Finding(
        "coding_cost",
        "More neurons describe a sound with less activity, as Eq 2.17 has it",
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
        "one_neuron_at_a_time",
        "As a sound changes smoothly, the active neurons change one at a time",
        ["one_neuron_at_a_time"],
    ),
    Finding(
        "feature_estimation",
        "A neuron's feature can be estimated from its own responses, by fitting a whole dictionary",
        ["feature_estimation.*"],
    ),
    Finding(
        "fisher_ellipses",
        "That estimate fixes how far each neighbouring feature lies, but not where along the border",
        ["fisher_ellipses"],
    ),
    Finding(
        "short_paper_excellent",
        "Music, animal calls and speech all separate excellently",
        ["short_paper.excellent.*"],
    ),
    Finding("short_paper_needs_hrtf", "Separation needs the head's filters", ["short_paper.needs_hrtf.*"]),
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
        "A listener who is misled about a sound's direction shows less neural activity",
        "It takes recordings from a listener whose expectation is controlled. Only model neurons are tested.",
    ),
    Untested(
        SHORT_PAPER,
        "Listeners can often tell from its timbre which instrument an atom was learned from",
        "It takes a listening test, and the paper describes none.",
    ),
]
