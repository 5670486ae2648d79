"""What sections 2.2 and 2.3 of the thesis assert, and the claims that test each."""

from sparse_hearing.studies.declarations import THESIS, Finding, Untested, by_algebra

FINDINGS = [
    Finding(
        "sparse_atoms",
        "Learned atoms describe single sounds sparsely and well, with Fig 2.2's numbers",
        ["sparseness_index.*", "reconstruction_snr.*"],
    ),
    Finding("atoms_like_notes", "Atoms that are learned from music resemble notes", ["atoms_like_notes"]),
    Finding(
        "sparse_beats_dense",
        "With one ear, a sparse code separates sounds better than a dense code",
        ["sparse_beats_dense.*"],
    ),
    Finding("separates_well", "Real sounds that need few atoms separate well", ["sparse_beats_floor.*"]),
    Finding(
        "sparser_separates_better",
        "The fewer atoms the sounds need, the better they separate",
        ["sparser_separates_better.*"],
    ),
    Finding(
        "combined_dictionary",
        "On the sparsest mixtures, one dictionary for all kinds of sound scores about as a dictionary for each does",
        ["combined_dictionary.*"],
    ),
    Finding("two_harps", "Even two identical sounds come apart", ["two_harps.real"]),
    Finding("angle_dependence", "Sounds separate better the further apart they are", ["angle_dependence.*"]),
    Finding(
        "activity_adds",
        "A mixture's activity is about the sum of its sources' activities",
        ["activity_adds.with_hrtf"],
    ),
    Finding(
        "decomposition_without_hrtf",
        "Without the head's filters, a mixture still uses about the atoms that its sources use alone",
        ["decomposition_without_hrtf"],
    ),
    Finding(
        "identical_sources_shift",
        "Identical sources at two directions have the same code, shifted",
        ["identical_sources_shift"],
    ),
    Finding(
        "positive_activity",
        "The sparse code's large activities are positive, though nothing forbids negative ones",
        ["positive_activity"],
    ),
    Finding(
        "norms_agree", "The norm in which the error is measured makes little difference", ["norms_agree.*"]
    ),
]

UNTESTED = [
    Untested(
        THESIS,
        "Without the head's filters, sounds do not separate",
        by_algebra("angle_dependence.example_fails_at_0"),
    ),
    Untested(
        THESIS,
        "Without them, a mixture's activity is not the sum of its sources'",
        by_algebra("activity_adds.needs_hrtf"),
    ),
    Untested(THESIS, "Few of the model's neurons are active at once", by_algebra("few_active")),
    Untested(THESIS, "Listeners can tell the instrument from an atom's timbre", "It takes human listeners."),
    Untested(
        THESIS,
        "The work is done in the cortex, and cues other than the head's could tag sources too",
        "These are conjectures, for which the thesis gives no experiment.",
    ),
]
