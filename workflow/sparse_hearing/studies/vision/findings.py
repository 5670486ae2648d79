"""What Olshausen and Field assert, and the claims that test each."""

from sparse_hearing.studies.declarations import OLSHAUSEN, Finding, Untested

FINDINGS = [
    Finding(
        "gabor_like",
        "A sparse code of photographs learns atoms that are local, oriented and bandpass",
        ["gabor_like.localised", "gabor_like.oriented", "gabor_like.bandpass"],
    ),
    Finding("high_frequency", "Most atoms are tuned to high frequencies", ["gabor_like.high_frequency"]),
    Finding(
        "robust_to_prior",
        "Other sparse priors, and more or less sparseness, give the same kind of atoms",
        ["robust_to_prior.*"],
    ),
    Finding("gaussian_prior", "A prior that is not sparse does not make atoms local", ["gaussian_prior"]),
    Finding(
        "preprocessing",
        "The same kind of atoms come without whitening, or without the low-pass filter. Our test gives no extra time",
        ["preprocessing.*"],
    ),
    Finding(
        "lattice",
        "Without the low-pass filter, some atoms are checkerboards, and diagonal ones are longer",
        ["lattice.*"],
    ),
    Finding("bandwidth_narrows", "Atoms of high frequency are more narrowly tuned", ["bandwidth_narrows"]),
    Finding(
        "effective_overcompleteness",
        "The spectra of the inputs and of the atoms begin to drop sharply at about 100 dimensions",
        ["effective_overcompleteness.*"],
    ),
    Finding(
        "sparser_code",
        "The code is sparser than the pixels, a random code, or the atoms used as filters",
        ["sparser_code.*"],
    ),
    Finding(
        "sharper_tuning",
        "A typical unit is more selective than its atom",
        ["sharper_tuning.spots", "sharper_tuning.gratings"],
    ),
    Finding(
        "ringing", "Gratings imply a profile with more undulations than spots do", ["sharper_tuning.ringing"]
    ),
    Finding(
        "suppression",
        "The unit that best matches an edge suppresses an overlapping one. Our test asks for a weaker output, and at "
        "times a halved one, but not for silence",
        ["suppression.*"],
    ),
    Finding("second_layer", "A second layer of the same size only copies the first", ["second_layer"]),
    Finding(
        "infomax_shapes",
        "Bell and Sejnowski's rule learns similar atoms, and some checkerboards",
        ["infomax_shapes.gabor_like", "infomax_shapes.checkerboards"],
    ),
    Finding(
        "infomax_high_frequency",
        "Bell and Sejnowski's rule learns more fine, broadly tuned atoms than the sparse code does",
        ["infomax_shapes.high_frequency"],
    ),
    Finding(
        "drop_out",
        "On low-passed pictures, Bell and Sejnowski's rule shrinks many atoms to nothing",
        ["ica_equivalence.drop_out"],
    ),
]

UNTESTED = [
    Untested(
        OLSHAUSEN,
        "The atoms strongly resemble the receptive fields of the visual cortex",
        "We test the three properties that the paper names, and compare with no recordings.",
    ),
    Untested(
        OLSHAUSEN,
        "The atoms span position, orientation and scale, as wavelets do",
        "The paper gives no measure. The figures `olshausen_07` and `olshausen_08` show how ours are spread.",
    ),
    Untested(
        OLSHAUSEN,
        "Whitening vastly shortens the time that learning takes",
        "None of our runs without whitening arrives at such atoms, so there is no second time to compare with.",
    ),
    Untested(
        OLSHAUSEN,
        "Harpur's variant learns similar atoms without whitening",
        "The paper does not describe it, and we do not have his thesis.",
    ),
    Untested(
        OLSHAUSEN,
        "Overlapping simple cells trade off their responses, and more cells prefer high frequencies than were found",
        "These predictions need recordings from the visual cortex, which the workflow does not read.",
    ),
]
