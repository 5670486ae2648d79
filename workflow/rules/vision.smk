# Olshausen and Field 1997: a sparse code of natural images.

from sparse_hearing.io.images import picture_files


include: "common.smk"


VISION = config["vision"]
VISION_REFITS = range(1, VISION["refits"] + 1)
PICTURES = reading([(picture_files, VISION["pictures"])], "io.images.read_pictures", path=VISION["pictures"])
BASES = {"pictures": PICTURES, "seed": SEED, **VISION["learning"]}
ALL_BASES = {"held_out_patches": VISION["held_out_patches"], **BASES}


use rule job as vision_bases with:
    """A basis for each prior, weight of sparseness and control, with its Gabor fits."""
    output:
        **tables("vision", "preprocessing", "held_out", "bases", "controls"),
    pathvars:
        step="vision_bases",
    params:
        call=step("vision.bases.learn", **ALL_BASES),


use rule job as vision_longer with:
    """Bases that are trained for longer, or as printed."""
    output:
        **tables("vision", "longer", "others"),
    pathvars:
        step="vision_longer",
    params:
        call=step("vision.bases.learn_others", **BASES),


use rule job as vision_refit with:
    """All those bases again, from another start and other patches."""
    output:
        refit="<results>/vision/refits/{part}.parquet",
        measures="<results>/vision/refits/measures/{part}.parquet",
    pathvars:
        step="vision_refit_{part}",
    params:
        call=lambda wildcards: step(
            "vision.measures.refit",
            fit=int(wildcards.part),
            ica_updates=VISION["ica"]["updates"],
            **ALL_BASES,
        ),


use rule job as vision_measures with:
    """The code's shapes, sparseness, fields and interactions, and the link to ICA."""
    input:
        **tables("vision", "bases", "controls", "longer", "others", "held_out"),
        refits=expand(rules.vision_refit.output.refit, part=VISION_REFITS),
    output:
        **tables(
            "vision", "fits", "sweep", "tiling", "spectra", "activity", "fields", "pairs", "ica", "measures"
        ),
    pathvars:
        step="vision_measures",
    params:
        call=step("vision.measures.measure", seed=SEED, **VISION["ica"]),


use rule job as vision_claims with:
    """Verdicts."""
    input:
        measures=[
            rules.vision_measures.output.measures,
            *expand(rules.vision_refit.output.measures, part=VISION_REFITS),
        ],
    output:
        claims="<results>/vision/claims.parquet",
    pathvars:
        step="vision_claims",
    localrule: True
    params:
        call=verdicts("vision.claims.claims"),


add_figure("olshausen_06", "vision.figures.basis.whitening", rules.vision_bases)
add_figure("olshausen_07", "vision.figures.basis.functions", rules.vision_bases)
add_figure("olshausen_08", "vision.figures.basis.frequencies", rules.vision_bases, rules.vision_measures)
add_figure("olshausen_09", "vision.figures.responses.codes", rules.vision_measures)
add_figure("olshausen_10", "vision.figures.responses.maps", rules.vision_measures)
add_figure("olshausen_11", "vision.figures.responses.neighbours", rules.vision_bases, rules.vision_measures)
add_figure(
    "olshausen_sweep",
    "vision.figures.basis.priors",
    rules.vision_bases,
    rules.vision_longer,
    rules.vision_measures,
)
add_figure("olshausen_appendix", "vision.figures.responses.infomax", rules.vision_measures)


rule vision:
    input:
        study_results("vision"),
