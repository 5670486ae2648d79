# Olshausen and Field 1997: a sparse code of natural images.

from sparse_hearing.io.images import picture_files

VISION = SETTINGS["vision"]


rule vision_bases:
    """A basis for each prior and weight of sparseness, with its Gabor fits."""
    output:
        preprocessing=table("vision/preprocessing"),
        held_out=table("vision/held_out"),
        bases=table("vision/bases"),
        longer=table("vision/longer"),
    log:
        log_file("vision_bases"),
    benchmark:
        timing_file("vision_bases")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        call=step(
            "studies.vision.bases.learn",
            pictures=reading(
                picture_files(VISION["pictures"]), "io.images.read_pictures", path=VISION["pictures"]
            ),
            held_out_patches=VISION["held_out_patches"],
            seed=SEED,
            **VISION["learning"],
        ),
        files=files,
    shell:
        RUN


rule vision_measures:
    """The code's shapes, sparseness, fields and interactions, and the link to ICA."""
    input:
        bases=rules.vision_bases.output.bases,
        longer=rules.vision_bases.output.longer,
        held_out=rules.vision_bases.output.held_out,
    output:
        sweep=table("vision/sweep"),
        tiling=table("vision/tiling"),
        spectra=table("vision/spectra"),
        activity=table("vision/activity"),
        fields=table("vision/fields"),
        pairs=table("vision/pairs"),
        ica=table("vision/ica"),
        claims=table("vision/claims"),
    log:
        log_file("vision_measures"),
    benchmark:
        timing_file("vision_measures")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        call=step("studies.vision.measures.measure", seed=SEED, **VISION["ica"]),
        files=files,
    shell:
        RUN


vision_figure("06", "basis.whitening", "preprocessing")
vision_figure("07", "basis.functions", "bases")
vision_figure("08", "basis.frequencies", "tiling", "bases", "spectra")
vision_figure("09", "responses.codes", "activity")
vision_figure("10", "responses.maps", "fields")
vision_figure("11", "responses.neighbours", "pairs", "bases")
vision_figure("sweep", "basis.priors", "bases", "sweep")
vision_figure("appendix", "responses.infomax", "ica")
