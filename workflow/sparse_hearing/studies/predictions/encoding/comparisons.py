"""The models by name, and the pairs that the claims compare."""

from sparse_hearing.studies.measures import Key

# By their front end. Only models that share one can be compared.
WIDE = {
    "linear": "Linear STRF",
    "linear_nonlinear": "Linear-nonlinear",
    "network": "Network",
}
THESIS = {
    "l1": "The thesis's sparse code",
    "l1_rectified": "Its own filters, rectified",
    "l1_random": "Random filters, rectified",
    "l1_dense": "The dense code",
    "l1_linear": "Linear, on the same patches",
    "signed_filters": "Learned signed filters, rectified",
    "signed_random": "Random ones, whitened alike",
}
SHEIKH = {
    "mca": "MCA",
    "bsc": "BSC",
    "random_as_mca": "Random, as sparse as MCA",
    "random_as_bsc": "Random, as sparse as BSC",
    "mca_rectified": "MCA's STRFs, rectified",
    "bsc_rectified": "BSC's STRFs, rectified",
    "random": "Random filters on these snippets, rectified",
    "linear_same": "Linear, on these snippets",
}
FAMILIES = {
    "Patches of the cochleagram": THESIS,
    "A longer past of the same cochleagram": WIDE,
    "Snippets of Sheikh et al.'s cochleagram": SHEIKH,
}
MODELS = THESIS | WIDE | SHEIKH

# By its measure and its system, which is the one side: each comparison's two sides.
LEADS: dict[Key, tuple[str, str]] = {
    ("over_random", "mca"): ("mca", "random_as_mca"),
    ("over_dense", "mca"): ("mca_rectified", "random"),
    ("over_linear", "mca"): ("mca", "linear_same"),
    ("over_random", "bsc"): ("bsc", "random_as_bsc"),
    ("over_dense", "bsc"): ("bsc_rectified", "random"),
    ("over_linear", "bsc"): ("bsc", "linear_same"),
    ("over_random", "l1"): ("l1", "l1_random"),
    ("over_own_filters", "l1"): ("l1", "l1_rectified"),
    ("over_dense", "l1"): ("l1", "l1_dense"),
    ("over_linear", "l1"): ("l1", "l1_linear"),
    ("over_random", "signed_filters"): ("signed_filters", "signed_random"),
}
