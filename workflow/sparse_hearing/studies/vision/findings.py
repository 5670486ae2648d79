"""What Olshausen and Field assert, and the claims that test each."""

from sparse_hearing.studies.declarations import Finding, Untested

FINDINGS = [
    Finding(
        "gabor_like",
        "A sparse code of photographs learns atoms that are local, oriented and bandpass",
        [
            "gabor_like.fit",
            "gabor_like.localised",
            "gabor_like.oriented",
            "gabor_like.bandpass",
            "gabor_like.printed_start",
        ],
    ),
    Finding("high_frequency", "Most atoms are tuned to high frequencies", ["gabor_like.high_frequency"]),
    Finding(
        "robust_to_prior", "Other priors and sparseness give the same kind of atoms", ["robust_to_prior.*"]
    ),
    Finding("preprocessing", "So does other preprocessing", ["preprocessing.*"]),
    Finding("bandwidth_narrows", "Bandwidth narrows at high frequencies", ["bandwidth_narrows"]),
    Finding(
        "effective_overcompleteness",
        "The inputs and the atoms span about 100 dimensions",
        ["effective_overcompleteness.*"],
    ),
    Finding(
        "sparser_code",
        "The code is sparser than the pixels, a random code, or the atoms used as filters",
        ["sparser_code.*"],
    ),
    Finding(
        "sharper_tuning",
        "Competition makes each unit more selective than its atom",
        ["sharper_tuning.spots", "sharper_tuning.gratings"],
    ),
    Finding(
        "ringing", "Gratings imply a profile with more undulations than spots do", ["sharper_tuning.ringing"]
    ),
    Finding("suppression", "Overlapping units suppress each other", ["suppression.*"]),
    Finding("drop_out", "Under Bell and Sejnowski's rule, many atoms drop out", ["ica_equivalence.drop_out"]),
]

UNTESTED: list[Untested] = []
