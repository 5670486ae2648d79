"""What Sheikh et al. assert, and the claims that test each."""

from sparse_hearing.studies.declarations import Finding, Untested

FINDINGS = [
    Finding(
        "log_max", "A mixture looks more like the maximum of its sounds than like their sum", ["log_max"]
    ),
    Finding(
        "localised",
        "The learned fields and their receptive fields are local in time and frequency",
        ["localised_fields", "localised_strfs"],
    ),
    Finding(
        "posterior_mass",
        "A quarter of the fields carry 80% of the activity",
        ["posterior_mass", "posterior_mass.*"],
    ),
    Finding(
        "inhibitory_subfields",
        "Receptive fields have inhibitory parts, though no learned field is negative",
        ["inhibitory_subfields", "inhibitory_subfields.bsc"],
    ),
    Finding(
        "flanking_inhibition",
        "That inhibition flanks the excitation, before it and after it",
        ["flanking_inhibition", "flanking_inhibition.*"],
    ),
    Finding(
        "inhibition_and_overlap",
        "Inhibition grows with the overlap between fields",
        ["inhibitory_subfields.overlap"],
    ),
    Finding(
        "inhibition_and_overcompleteness",
        "Inhibition grows with the number of fields",
        ["inhibitory_subfields.overcompleteness"],
    ),
    Finding(
        "modulation_match",
        "The model in which the loudest sound wins is nearer to real neurons than the one in which sounds add",
        ["modulation_match", "slow_rates"],
    ),
    Finding(
        "tuning_widths",
        "Its tuning is as wide as real neurons' in frequency, and wider in time",
        ["tuning_widths.*"],
    ),
]

UNTESTED: list[Untested] = []
