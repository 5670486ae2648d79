"""The words that the claims of several experiments share."""

from sparse_hearing.config.design import Design
from sparse_hearing.studies.declarations import MATCH, When, sounds_named, unlike
from sparse_hearing.studies.predictions.cast import with_all_players
from sparse_hearing.studies.predictions.patches import POSITIONS_DEG, atoms_of_each
from sparse_hearing.studies.predictions.settings import Settings

SYSTEMS = {
    "dense": "the dense code",
    "silence": "silence",
    "floor": "a third of the mixture",
    "loudest": "the whole mixture given to the loudest position",
    "no_hrtf": "no HRTF, with ties broken at random",
    "level_only": "a head that changes only the level",
    "orthogonal": "linear neurons with orthogonal features",
    "apart": "the other neurons recorded on other trials",
    "few_apart": "the other neurons recorded on other trials",
    "thresholded": "thresholded units that do not compete",
    "perfect": "a perfect encoder, linear or not",
    "random_atoms": "the same code with random atoms",
    "dense_rates": "the dense population of Hromádka et al.",
    "simulated_dense": "a simulated dense population with the same stimuli, trials and rates",
    "winners": "the N most driven neurons, with no L1 norm",
    "start": "step 2's first choice, with no descent",
    "average": "the spike-triggered average",
}

# Fig 2.8, for model neurons and for recorded ones.
SIMILAR = 0.25
SMALL = 0.5
MARGIN = 0.01  # folds share training data, so cells that hear nothing can gain a few thousandths
ANY_NEURON = "Both sides are −½ log(1 − R²) but for sampling, so any neuron passes."
ALL_CELLS = f"the encoder is scored on all cells: {MATCH}"

NON_NEGATIVE = "codes are non-negative, as Eqs 2.16 and 2.23 take them to be"
SMALLER = "the variation between fits comes from smaller ones"
EQUALISED = "every patch is scaled to length 1"
CLOSEST = When(
    "infeasible",
    bool,
    "{infeasible:.0%} of the stimuli cannot meet that noise level, and take their closest fit",
)


def neuron_count(settings: Settings, kinds: int) -> int:
    return len(POSITIONS_DEG) * kinds * atoms_of_each(settings.patches, kinds)


def patch_departures(settings: Settings, design: Design, noise: float) -> list[str]:
    """Those of Figs 2.7, 2.10 and 2.11."""
    patches = settings.patches
    sizes = {
        "neurons": neuron_count(settings, len(design.players)),
        "dimensions": patches.spectrogram.bands * patches.frames,
    }
    departures = unlike({"neurons": 3600, "dimensions": 1168}, sizes)
    if settings.coding.renormalise:
        departures.append("features have length 1, as section 2.4.1 implies")
    departures.append(EQUALISED if patches.equalise else "each stimulus is scaled to length 1")
    departures.append("the norm is p = 2, where the thesis gives none here and the short paper has p = 1")
    departures.append(f"the noise level, which neither gives, is {noise:g}")
    if settings.coding.nonnegative:
        departures.append(
            "rates are non-negative, as in Eq 2.3 and unlike Eq 2.8′, since signed ones were seen to have no maximum"
        )
    if settings.refits.shrink > 1:
        departures.append(SMALLER)
    return departures + sounds_named(with_all_players(design), design.lead)
