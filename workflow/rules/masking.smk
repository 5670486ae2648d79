# Sheikh et al. 2019: maximal causes analysis and binary sparse coding.


include: "common.smk"


if is_new("binary.smk"):

    include: "binary.smk"


rule binary_strfs:
    """One model's STRFs, and the measures of the claims with their controls."""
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
            ridge_position=MASKING["learning"]["ridge_position"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule refit_strfs:
    """The STRFs and measures of the smaller fits."""
    input:
        learned=expand(rules.binary_refits.output.learned, model=BINARY_MODELS),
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
            ridge_position=MASKING["learning"]["ridge_position"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule log_max:
    """Mixtures of two sounds, beside the maximum and the sum of their parts."""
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
        **job(
            "masking.log_max.log_max",
            sounds=MASKING_SOUNDS,
            cochleagram=MASKING["cochleagram"],
            frames=MASKING["frames"],
            count=MASKING["mixtures"],
            max_s=MASKING["max_source_s"],
            labels={
                name: kind.label for name, kind in MASKING_KINDS.items() if kind.key or name != kind.label
            },
            seed=config["seed"],
        ),
    shell:
        RUN


rule levels:
    """The calibration of the sound level."""
    input:
        snippets=rules.snippets.output.snippets,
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
            sizes=MASKING["level_control"],
            learning=SMALL_LEARNING,
            seed=config["seed"],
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
            share=MASKING["tuning"]["share"],
            scale_bin_cpo=MASKING["tuning"]["scale_bin_cpo"],
        ),
    shell:
        RUN


rule field_grid:
    """The frequencies and duration of a field."""
    output:
        grid="<results>/masking/grid.parquet",
    log:
        "<results>/logs/field_grid.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("masking.fields.grid_of", cochleagram=MASKING["cochleagram"], frames=MASKING["frames"]),
    shell:
        RUN


rule field_shapes:
    """The localisation, inhibition and use of each field."""
    input:
        fields=expand(rules.binary_strfs.output.fields, model=BINARY_MODELS),
        grid=rules.field_grid.output.grid,
    output:
        shapes="<results>/masking/shapes.parquet",
    log:
        "<results>/logs/field_shapes.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("masking.fields.describe"),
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
            folds=MASKING["tuning"]["folds"],
            cochleagram=MASKING["cochleagram"],
            frames=MASKING["frames"],
        ),
    shell:
        RUN


TUNING_SETTINGS = {
    "cochleagram": MASKING["cochleagram"],
    "share": MASKING["tuning"]["share"],
    "rate_bin_hz": MASKING["tuning"]["rate_bin_hz"],
    "scale_bin_cpo": MASKING["tuning"]["scale_bin_cpo"],
    "seed": config["seed"],
}


rule main_tuning:
    """Best rates and scales and tuning widths, of the models and the neurons."""
    input:
        fields=expand(rules.binary_strfs.output.fields, model=["mca", "bsc"]),
        measured=rules.measured_strfs.output.measured,
    output:
        cells="<results>/masking/tuning/cells.parquet",
        examples="<results>/masking/tuning/examples.parquet",
        histograms="<results>/masking/tuning/histograms.parquet",
        coarse="<results>/masking/tuning/coarse.parquet",
        distances="<results>/masking/tuning/distances.parquet",
        s3_histograms="<results>/masking/tuning/s3_histograms.parquet",
        s3_coarse="<results>/masking/tuning/s3_coarse.parquet",
        s3_distances="<results>/masking/tuning/s3_distances.parquet",
        widths="<results>/masking/tuning/widths.parquet",
        measures="<results>/masking/tuning/main_measures.parquet",
    log:
        "<results>/logs/main_tuning.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("masking.tuning.tuning", has_recordings=bool(config["recordings"]), **TUNING_SETTINGS),
    shell:
        RUN


rule tuning:
    """The measures of tuning, with those of the smaller fits."""
    input:
        main_measures=rules.main_tuning.output.measures,
        refits=rules.refit_strfs.output.fields,
        measured=rules.measured_strfs.output.measured,
    output:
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
        **job("masking.tuning.with_refits", **TUNING_SETTINGS),
    shell:
        RUN


# Each experiment's claims and measures, by how the path of its table of verdicts starts.
MASKING_VERDICTS = {
    "log_max/": {
        "claims": step("masking.claims.log_max", settings=MASKING, heard=MASKING_HEARD),
        "measures": rules.log_max.output.measures,
    },
    "shape_": {
        "claims": step("masking.claims.fields", settings=MASKING, heard=MASKING_HEARD),
        "measures": [
            *expand(rules.binary_strfs.output.measures, model=BINARY_MODELS),
            rules.refit_strfs.output.measures,
        ],
    },
    "artificial_": {
        "claims": step("masking.claims.explaining_away", settings=MASKING),
        "measures": rules.explaining_away.output.measures,
    },
    "tuning/model_": {
        "claims": step("masking.claims.model_tuning", settings=MASKING, heard=MASKING_HEARD),
        "measures": rules.tuning.output.measures,
    },
    "tuning/": {
        "claims": step("masking.claims.tuning", settings=MASKING, heard=MASKING_HEARD),
        "measures": rules.tuning.output.measures,
    },
}


rule masking_verdicts:
    """The verdicts of one experiment of Sheikh et al."""
    input:
        measures=lambda wildcards: MASKING_VERDICTS[wildcards.start]["measures"],
    output:
        claims="<results>/masking/{start}claims.parquet",
    log:
        "<results>/logs/masking_{start}claims.log",
    wildcard_constraints:
        start="|".join(MASKING_VERDICTS),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "judge.judge",
            claims=lambda wildcards: MASKING_VERDICTS[wildcards.start]["claims"],
        ),
    shell:
        RUN


rule masking_claims:
    """The verdicts on Sheikh et al., in one table."""
    input:
        claims=expand(rules.masking_verdicts.output, start=MASKING_VERDICTS),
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


add_figure("sheikh_01", "masking.figures.fields.log_max", rules.log_max, heard=MASKING_HEARD)
add_figure(
    "sheikh_02",
    "masking.figures.fields.learned",
    rules.field_grid,
    heard=MASKING_HEARD,
    fields=expand(rules.binary_strfs.output.fields, model=["mca", "bsc"]),
    energies=expand(rules.binary_fit.output.energies, model=["mca", "bsc"]),
)
add_figure("sheikh_03", "masking.figures.tuning.example_strfs", rules.main_tuning, heard=MASKING_HEARD)
if config["recordings"]:
    add_figure(
        "recorded_fields", "masking.figures.tuning.recorded_fields", rules.measured_strfs, rules.field_grid
    )
add_figure("sheikh_04", "masking.figures.tuning.modulation", rules.main_tuning, heard=MASKING_HEARD)
add_figure("sheikh_05", "masking.figures.tuning.tuning_widths", rules.main_tuning, heard=MASKING_HEARD)
add_figure(
    "sheikh_06",
    "masking.figures.fields.inhibition",
    rules.field_grid,
    rules.field_shapes,
    rules.explaining_away,
    heard=MASKING_HEARD,
    fields=expand(rules.binary_strfs.output.fields, model=BINARY_MODELS),
)
add_figure("sheikh_06_units", "masking.figures.fields.explaining_away", rules.explaining_away)
add_figure(
    "sheikh_s1",
    "masking.figures.fields.mca_gallery",
    rules.field_grid,
    heard=MASKING_HEARD,
    fields=expand(rules.binary_strfs.output.fields, model="mca"),
)
add_figure(
    "sheikh_s2",
    "masking.figures.fields.bsc_gallery",
    rules.field_grid,
    heard=MASKING_HEARD,
    fields=expand(rules.binary_strfs.output.fields, model="bsc"),
)
add_figure("sheikh_s3", "masking.figures.tuning.less_used_modulation", rules.main_tuning, heard=MASKING_HEARD)
add_figure("sheikh_ridge", "masking.figures.fields.ridge", rules.ridge, heard=MASKING_HEARD)
add_figure("sheikh_level", "masking.figures.fields.calibration", rules.levels, heard=MASKING_HEARD)


rule masking:
    """Sheikh et al.: verdicts and figures."""
    input:
        study_results("masking"),
