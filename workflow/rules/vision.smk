# Olshausen and Field 1997: a sparse code of natural images.

from sparse_hearing.io.images import picture_files


include: "common.smk"


VISION = config["vision"]
VISION_REPLICATES = range(1, VISION["refits"] + 1)
PICTURES = reading([(picture_files, VISION["pictures"])], "io.images.read_pictures", path=VISION["pictures"])


rule vision_whitening:
    """A picture before and after the filter."""
    output:
        preprocessing="<results>/vision/preprocessing.parquet",
    log:
        "<results>/logs/vision_whitening.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("vision.bases.preprocessing", pictures=PICTURES),
    shell:
        RUN


rule vision_main_basis:
    """The basis of Figs 7 to 11, with its Gabor fits, and the patches to measure it on."""
    output:
        held_out="<results>/vision/held_out.parquet",
        main_basis="<results>/vision/main_basis.parquet",
    log:
        "<results>/logs/vision_main_basis.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "vision.bases.learn_main",
            pictures=PICTURES,
            settings=VISION["learning"],
            held_out_patches=VISION["held_out_patches"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule vision_bases:
    """A basis for each prior, weight of sparseness and control, with its Gabor fits."""
    input:
        main_basis="<results>/vision/main_basis.parquet",
    output:
        bases="<results>/vision/bases.parquet",
        controls="<results>/vision/controls.parquet",
        infomax="<results>/vision/infomax.parquet",
    log:
        "<results>/logs/vision_bases.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "vision.bases.learn_variants",
            pictures=PICTURES,
            settings=VISION["learning"],
            ica_updates=VISION["ica"]["updates"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule vision_longer:
    """Bases that are trained for longer, or as printed."""
    output:
        longer="<results>/vision/longer.parquet",
        others="<results>/vision/others.parquet",
    log:
        "<results>/logs/vision_longer.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "vision.bases.learn_others", pictures=PICTURES, settings=VISION["learning"], seed=config["seed"]
        ),
    shell:
        RUN


rule vision_refit:
    """One replicate: the measures of bases from another start and other patches."""
    output:
        refit="<results>/vision/refits/{part}.parquet",
        measures="<results>/vision/refits/measures/{part}.parquet",
    log:
        "<results>/logs/vision_refit_{part}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "vision.measures.measure_replicate",
            pictures=PICTURES,
            replicate=lambda wildcards: int(wildcards.part),
            learning=VISION["learning"],
            held_out_patches=VISION["held_out_patches"],
            ica_updates=VISION["ica"]["updates"],
            second_layer_units=VISION["second_layer_units"],
            printed_start=VISION["refit_printed_start"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule vision_code:
    """The main basis's shapes, sparseness, fields and interactions."""
    input:
        main_basis="<results>/vision/main_basis.parquet",
        held_out="<results>/vision/held_out.parquet",
    output:
        tiling="<results>/vision/tiling.parquet",
        spectra="<results>/vision/spectra.parquet",
        activity="<results>/vision/activity.parquet",
        fields="<results>/vision/fields.parquet",
        pairs="<results>/vision/pairs.parquet",
    log:
        "<results>/logs/vision_code.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("vision.measures.code_tables", seed=config["seed"]),
    shell:
        RUN


rule vision_main_fit:
    """The first replicate: the measures of the main basis, its variants and its rivals."""
    input:
        bases="<results>/vision/bases.parquet",
        controls="<results>/vision/controls.parquet",
        infomax="<results>/vision/infomax.parquet",
        held_out="<results>/vision/held_out.parquet",
    output:
        refit="<results>/vision/main_fit.parquet",
        measures="<results>/vision/main_measures.parquet",
    log:
        "<results>/logs/vision_main_fit.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "vision.measures.measure_bases",
            ica_updates=VISION["ica"]["updates"],
            second_layer_units=VISION["second_layer_units"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule vision_ica:
    """The link to ICA, on planted mixtures."""
    output:
        ica="<results>/vision/ica.parquet",
    log:
        "<results>/logs/vision_ica.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("vision.ica.ica", settings=VISION["ica"], seed=config["seed"]),
    shell:
        RUN


rule vision_sweep:
    """All replicates, and the Gabor-like share under each prior."""
    input:
        bases="<results>/vision/bases.parquet",
        refits=[
            rules.vision_main_fit.output.refit,
            *expand(rules.vision_refit.output.refit, part=VISION_REPLICATES),
        ],
    output:
        fits="<results>/vision/fits.parquet",
        sweep="<results>/vision/sweep.parquet",
    log:
        "<results>/logs/vision_sweep.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("vision.measures.sweep"),
    shell:
        RUN


rule vision_measures:
    """The measures of the main basis. As a target, it makes all tables but the verdicts."""
    input:
        rules.vision_whitening.output,
        rules.vision_sweep.output,
        rules.vision_code.output,
        main_measures=rules.vision_main_fit.output.measures,
        longer="<results>/vision/longer.parquet",
        others="<results>/vision/others.parquet",
        held_out="<results>/vision/held_out.parquet",
        mixtures=rules.vision_ica.output.ica,
    output:
        measures="<results>/vision/measures.parquet",
    log:
        "<results>/logs/vision_measures.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("vision.measures.measure", ica_updates=VISION["ica"]["updates"], seed=config["seed"]),
    shell:
        RUN


rule vision_claims:
    """The verdicts on Olshausen and Field."""
    input:
        measures=[
            rules.vision_measures.output.measures,
            *expand(rules.vision_refit.output.measures, part=VISION_REPLICATES),
        ],
    output:
        claims="<results>/vision/claims.parquet",
    log:
        "<results>/logs/vision_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("judge.judge", claims=step("vision.claims.claims", settings=VISION)),
    shell:
        RUN


add_figure("olshausen_06", "vision.figures.basis.whitening", rules.vision_whitening)
add_figure("olshausen_07", "vision.figures.basis.functions", rules.vision_main_basis)
add_figure("olshausen_08", "vision.figures.basis.frequencies", rules.vision_main_basis, rules.vision_code)
add_figure("olshausen_09", "vision.figures.responses.codes", rules.vision_code)
add_figure("olshausen_10", "vision.figures.responses.maps", rules.vision_code)
add_figure("olshausen_11", "vision.figures.responses.neighbours", rules.vision_main_basis, rules.vision_code)
add_figure(
    "olshausen_sweep",
    "vision.figures.basis.priors",
    rules.vision_bases,
    rules.vision_longer,
    rules.vision_sweep,
)
add_figure("olshausen_appendix", "vision.figures.responses.infomax", rules.vision_ica)


rule vision:
    """Olshausen and Field: verdicts and figures."""
    input:
        study_results("vision"),
