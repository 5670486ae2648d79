# Olshausen and Field 1997: a sparse code of natural images.

from sparse_hearing.io.images import picture_files


include: "common.smk"


VISION = config["vision"]


use rule job as vision_bases with:
    """A basis for each prior and weight of sparseness, with its Gabor fits."""
    output:
        **tables("vision", "preprocessing", "held_out", "bases", "longer"),
    pathvars:
        step="vision_bases",
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        call=step(
            "vision.bases.learn",
            pictures=reading(
                picture_files(VISION["pictures"]), "io.images.read_pictures", path=VISION["pictures"]
            ),
            held_out_patches=VISION["held_out_patches"],
            seed=SEED,
            **VISION["learning"],
        ),


use rule job as vision_measures with:
    """The code's shapes, sparseness, fields and interactions, and the link to ICA."""
    input:
        bases=rules.vision_bases.output.bases,
        longer=rules.vision_bases.output.longer,
        held_out=rules.vision_bases.output.held_out,
    output:
        **tables("vision", "sweep", "tiling", "spectra", "activity", "fields", "pairs", "ica", "claims"),
    pathvars:
        step="vision_measures",
    params:
        call=step("vision.measures.measure", seed=SEED, **VISION["ica"]),


add_figure("olshausen_06", "vision.figures.basis.whitening", rules.vision_bases)
add_figure("olshausen_07", "vision.figures.basis.functions", rules.vision_bases)
add_figure("olshausen_08", "vision.figures.basis.frequencies", rules.vision_bases, rules.vision_measures)
add_figure("olshausen_09", "vision.figures.responses.codes", rules.vision_measures)
add_figure("olshausen_10", "vision.figures.responses.maps", rules.vision_measures)
add_figure("olshausen_11", "vision.figures.responses.neighbours", rules.vision_bases, rules.vision_measures)
add_figure("olshausen_sweep", "vision.figures.basis.priors", rules.vision_bases, rules.vision_measures)
add_figure("olshausen_appendix", "vision.figures.responses.infomax", rules.vision_measures)


rule vision:
    input:
        study_results("vision"),
