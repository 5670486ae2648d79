"""What Sheikh et al. assert, and the claims that test each."""

from sparse_hearing.studies.declarations import SHEIKH, Finding, Untested

FINDINGS = [
    Finding(
        "log_max",
        "The maximum fits a mixture partly because natural sounds are sparse. Our test compares them with white noise",
        ["log_max.sparsity"],
    ),
    Finding(
        "localised",
        "Many of the model's receptive fields are local in time and frequency",
        ["localised_strfs"],
    ),
    Finding(
        "posterior_mass",
        "A quarter of the learned fields carry 80% of the activity, and 60% of them carry 97%",
        ["posterior_mass", "posterior_mass.*"],
    ),
    Finding(
        "inhibitory_subfields",
        "Receptive fields have inhibitory parts, though no learned field is negative. The paper credits competition",
        ["inhibitory_subfields", "inhibitory_subfields.bsc"],
    ),
    Finding(
        "flanking_inhibition",
        "In many receptive fields, that inhibition flanks the excitation",
        ["flanking_inhibition"],
    ),
    Finding(
        "symmetric_inhibition",
        "In both models, inhibition comes as much before the excitation as after it",
        ["flanking_inhibition.symmetry", "flanking_inhibition.symmetry_bsc"],
    ),
    Finding(
        "inhibition_and_overlap",
        "Inhibition grows with the overlap between fields",
        ["inhibitory_subfields.overlap"],
    ),
    Finding(
        "inhibition_and_overcompleteness",
        "Inhibition grows with the number of fields. Our test takes its deepest point, not its sum",
        ["inhibitory_subfields.overcompleteness"],
    ),
    Finding(
        "modulation_match",
        "In best rates and scales, the model in which the loudest sound wins is nearer to real neurons than the "
        "one in which sounds add",
        ["modulation_match"],
    ),
    Finding(
        "slow_rates",
        "The model in which sounds add prefers steady sounds more often than real neurons do",
        ["slow_rates"],
    ),
    Finding(
        "tuning_widths",
        "The model's tuning is roughly as wide as real neurons' in frequency, and wider in time",
        ["tuning_widths.*"],
    ),
    Finding(
        "similar_widths",
        "Tuning is about as wide whether the loudest sound wins or sounds add",
        ["similar_widths.*"],
    ),
    Finding(
        "unimodal_widths",
        "The models' tuning widths form one group, and not a narrow and a broad one",
        ["unimodal_widths.*"],
    ),
    Finding(
        "less_used_fields",
        "Rarely used fields more often prefer steady sounds if the loudest sound wins, but not if sounds add",
        ["less_used_fields.*"],
    ),
]

UNTESTED = [
    Untested(
        SHEIKH,
        "The maximum matches a mixture better than the sum, and most learned fields are local (Figs 1 and 2)",
        "Both depend on a sound level that the paper does not give. We chose the level at which both hold, so "
        "`log_max` and `localised_fields` are our calibration.",
    ),
    Untested(
        SHEIKH,
        "Cortical neurons that explain the same sound compete as k winners that take all, and not linearly",
        "It is a prediction for an experiment that the paper leaves to the future: neurons recorded together, "
        "with sounds designed from their receptive fields. It gives no measure.",
    ),
    Untested(
        SHEIKH,
        "The model has the kinds of receptive field that the cortex has: punctate, sweeping and broad (Fig 3)",
        "The paper shows nine chosen examples, and no rule for a kind. The figure `sheikh_03` has our nearest.",
    ),
    Untested(
        SHEIKH,
        "The model's best rates and scales span about the cortex's range, with fewer at each finer scale (Fig 4)",
        "Eq 10's λ smooths fine scales away, and we set it by the fullest bin of that same figure.",
    ),
    Untested(
        SHEIKH,
        "Unlike the model's, real neurons' inhibition comes mostly before their excitation",
        "The paper gives no measure or number for it. We test only that the models' inhibition is symmetric.",
    ),
    Untested(
        SHEIKH,
        "Earlier sparse coding models have fewer punctate receptive fields",
        "It compares with the pictures in three other papers, whose models are not rebuilt here.",
    ),
]
