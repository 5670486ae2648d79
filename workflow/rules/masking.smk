# Sheikh et al. 2019: maximal causes analysis and binary sparse coding.


include: "common.smk"


if is_new("binary.smk"):

    include: "binary.smk"


TUNING = MASKING["tuning"]


rule binary_strfs:
    """Its STRFs, and the measures of the claims with their controls."""
    input:
        learned=rules.binary_fit.output.learned,
        snippets=rules.snippets.output.snippets,
    output:
        fields="<results>/masking/fields/{model}.parquet",
        fit="<results>/masking/fits/{model}.parquet",
        measures="<results>/masking/measures/{model}.parquet",
    log:
        "<results>/logs/binary_strfs_{model}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job(
            "masking.strfs.estimate",
            channels=MASKING["cochleagram"]["channels"],
            seed=config["seed"],
            **RIDGE,
        ),
    shell:
        RUN


rule refit_strfs:
    """Their STRFs and measures."""
    input:
        learned=expand(rules.binary_refits.output.learned, model=BINARY_SIZES),
        snippets=rules.snippets.output.snippets,
    output:
        fields="<results>/masking/refits/fields.parquet",
        fit="<results>/masking/refits/fit.parquet",
        measures="<results>/masking/refits/measures.parquet",
    log:
        "<results>/logs/refit_strfs.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "masking.strfs.estimate",
            channels=MASKING["cochleagram"]["channels"],
            seed=config["seed"],
            **RIDGE,
        ),
    shell:
        RUN


rule log_max:
    """Mixtures of two sounds."""
    output:
        example="<results>/masking/log_max/example.parquet",
        mixtures="<results>/masking/log_max/mixtures.parquet",
        pairs="<results>/masking/log_max/pairs.parquet",
        measures="<results>/masking/log_max/measures.parquet",
    log:
        "<results>/logs/log_max.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("masking.log_max.log_max", count=MASKING["mixtures"], **SOUNDS, **FRONT_END),
    shell:
        RUN


rule levels:
    """The calibration of the sound level."""
    input:
        data=rules.snippets.output.snippets,
        pairs=rules.log_max.output.pairs,
    output:
        levels="<results>/masking/levels.parquet",
    log:
        "<results>/logs/levels.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "masking.levels.by_level",
            level_db=MASKING["cochleagram"]["level_db"],
            learning=LEARNING,
            seed=config["seed"],
            **MASKING["level_control"],
        ),
    shell:
        RUN


rule ridge:
    """The evidence for Eq 10's λ."""
    input:
        learned=expand(rules.binary_fit.output.learned, model=["mca", "bsc"]),
        snippets=rules.snippets.output.snippets,
    output:
        ridge="<results>/masking/ridge.parquet",
        measures="<results>/masking/measures/ridge.parquet",
    log:
        "<results>/logs/ridge.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job(
            "masking.ridge.by_ridge",
            cochleagram=MASKING["cochleagram"],
            share=TUNING["share"],
            scale_bin_cpo=TUNING["scale_bin_cpo"],
        ),
    shell:
        RUN


rule field_shapes:
    """Localisation, inhibition and use."""
    input:
        fields=expand(rules.binary_strfs.output.fields, model=BINARY_SIZES),
    output:
        shapes="<results>/masking/shapes.parquet",
        grid="<results>/masking/grid.parquet",
    log:
        "<results>/logs/field_shapes.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("masking.fields.describe", cochleagram=MASKING["cochleagram"]),
    shell:
        RUN


rule explaining_away:
    """STRFs of artificial fields."""
    output:
        artificial="<results>/masking/artificial.parquet",
        by_count="<results>/masking/by_count.parquet",
        two_units="<results>/masking/two_units.parquet",
        measures="<results>/masking/measures/artificial.parquet",
    log:
        "<results>/logs/explaining_away.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("masking.explaining_away.explain", dictionaries=MASKING["dictionaries"], seed=config["seed"]),
    shell:
        RUN


rule measured_strfs:
    """Ridge STRFs of the recorded neurons, on the models' cochleagram."""
    output:
        measured="<results>/masking/tuning/measured.parquet",
    log:
        "<results>/logs/measured_strfs.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=15,
    params:
        **job(
            "masking.measured.measured",
            recordings=recordings(config, rate_hz=MASKING["cochleagram"]["rate_hz"]),
            folds=TUNING["folds"],
            **FRONT_END,
        ),
    shell:
        RUN


rule tuning:
    """Best rates and scales and tuning widths, of the models and the neurons."""
    input:
        fields=[f"<results>/masking/fields/{model}.parquet" for model in ("mca", "bsc")],
        refits=rules.refit_strfs.output.fields,
        measured=rules.measured_strfs.output.measured,
    output:
        cells="<results>/masking/tuning/cells.parquet",
        examples="<results>/masking/tuning/examples.parquet",
        histograms="<results>/masking/tuning/histograms.parquet",
        coarse="<results>/masking/tuning/coarse.parquet",
        distances="<results>/masking/tuning/distances.parquet",
        widths="<results>/masking/tuning/widths.parquet",
        measures="<results>/masking/tuning/measures.parquet",
    log:
        "<results>/logs/tuning.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "masking.tuning.tuning",
            has_recordings=bool(config["recordings"]),
            cochleagram=MASKING["cochleagram"],
            seed=config["seed"],
            **{key: TUNING[key] for key in ("share", "rate_bin_hz", "scale_bin_cpo")},
        ),
    shell:
        RUN


# How each experiment's table of verdicts begins, its function in masking/claims.py, and its measures.
JUDGED = {
    "log_max/": ("log_max", rules.log_max.output.measures),
    "shape_": (
        "fields",
        [f"<results>/masking/measures/{model}.parquet" for model in BINARY_SIZES]
        + ["<results>/masking/refits/measures.parquet"],
    ),
    "artificial_": ("explaining_away", rules.explaining_away.output.measures),
    "tuning/": ("tuning", rules.tuning.output.measures),
}


rule masking_verdicts:
    """One experiment's verdicts."""
    input:
        measures=lambda wildcards: JUDGED[wildcards.start][1],
    output:
        claims="<results>/masking/{start}claims.parquet",
    log:
        "<results>/logs/masking_{start}claims.log",
    wildcard_constraints:
        start="|".join(JUDGED),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "judge.judge",
            claims=lambda wildcards: step(
                f"masking.claims.{JUDGED[wildcards.start][0]}", settings=config["masking"]
            ),
        ),
    shell:
        RUN


rule masking_claims:
    """All of them."""
    input:
        claims=expand(rules.masking_verdicts.output, start=JUDGED),
    output:
        claims="<results>/masking/claims.parquet",
    log:
        "<results>/logs/masking_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("claims.collect", preset=config["preset"]),
    shell:
        RUN


FITS = {
    name: expand(f"<results>/masking/{name}/{{model}}.parquet", model=BINARY_SIZES)
    for name in ("fields", "energies")
}
add_figure("sheikh_01", "masking.figures.fields.log_max", rules.log_max)
add_figure("sheikh_02", "masking.figures.fields.learned", rules.field_shapes, **FITS)
add_figure("sheikh_03", "masking.figures.tuning.example_strfs", rules.tuning)
add_figure("sheikh_04", "masking.figures.tuning.modulation", rules.tuning)
add_figure("sheikh_05", "masking.figures.tuning.tuning_widths", rules.tuning)
add_figure(
    "sheikh_06", "masking.figures.fields.inhibition", rules.field_shapes, rules.explaining_away, **FITS
)
add_figure("sheikh_06_units", "masking.figures.fields.explaining_away", rules.explaining_away)
add_figure("sheikh_ridge", "masking.figures.fields.ridge", rules.ridge)
add_figure("sheikh_level", "masking.figures.fields.calibration", rules.levels)


rule masking:
    input:
        study_results("masking"),
