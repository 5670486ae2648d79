# Sections 2.2 and 2.3 of the thesis: three sounds, one ear.


include: "common.smk"


if is_new("frames.smk"):

    include: "frames.smk"


rule refit:
    """The replicates' own splits and dictionaries."""
    input:
        first="<results>/separation/dictionaries/{ensemble}.parquet",
    output:
        frames="<results>/separation/refits/frames/{ensemble}.parquet",
        dictionaries="<results>/separation/refits/dictionaries/{ensemble}.parquet",
    log:
        "<results>/logs/refit_{ensemble}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "separation.refits.refit",
            sounds=lambda wildcards: sounds(
                config, ENSEMBLES[wildcards.ensemble], config["separation"]["spectrogram"]["rate_hz"]
            ),
            spectrogram=config["separation"]["spectrogram"],
            frames=config["separation"]["frames"],
            dictionary=config["separation"]["dictionary"],
            restarts=config["separation"]["refits"]["restarts"],
            count=config["separation"]["refits"]["count"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule sparseness:
    """Held-out frames coded alone."""
    input:
        frames="<results>/separation/refits/frames/{ensemble}.parquet",
        dictionaries="<results>/separation/refits/dictionaries/{ensemble}.parquet",
    output:
        sparseness="<results>/separation/sparseness/{ensemble}.parquet",
        unlearned="<results>/separation/unlearned/{ensemble}.parquet",
    log:
        "<results>/logs/sparseness_{ensemble}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "separation.refits.code_alone", settings=config["separation"]["sparseness"], seed=config["seed"]
        ),
    shell:
        RUN


rule mixtures:
    """Random mixtures, and those that meet the thesis's condition, separated by each method."""
    input:
        frames="<results>/separation/refits/frames/{ensemble}.parquet",
        dictionaries=expand("<results>/separation/refits/dictionaries/{ensemble}.parquet", ensemble=ENSEMBLES),
        gains="<results>/corpus/hrtf_gains.parquet",
        sparseness="<results>/separation/sparseness/{ensemble}.parquet",
    output:
        mixtures="<results>/separation/mixtures/{ensemble}.parquet",
        sparsest="<results>/separation/sparsest/{ensemble}.parquet",
    log:
        "<results>/logs/mixtures_{ensemble}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job(
            "separation.methods.compare_methods",
            coding=config["separation"]["coding"],
            mixtures=config["separation"]["mixtures"],
            refits=config["separation"]["refits"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule choices:
    """The whole recipe again, for each choice that the thesis leaves unstated."""
    input:
        gains="<results>/corpus/hrtf_gains.parquet",
    output:
        choices="<results>/separation/choices/{ensemble}.parquet",
        measures="<results>/separation/choices/measures/{ensemble}.parquet",
    log:
        "<results>/logs/choices_{ensemble}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "separation.choices.vary_choices",
            sounds=lambda wildcards: sounds(
                config, ENSEMBLES[wildcards.ensemble], config["separation"]["spectrogram"]["rate_hz"]
            ),
            ensemble=lambda wildcards: wildcards.ensemble,
            spectrogram=config["separation"]["spectrogram"],
            frames=config["separation"]["frames"],
            dictionary=config["separation"]["dictionary"],
            sparseness=config["separation"]["sparseness"],
            coding=config["separation"]["coding"],
            settings=config["separation"]["choices"],
            tuning=config["separation"]["mixtures"]["tuning"],
            separation_deg=config["separation"]["mixtures"]["separation_deg"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule example_frames:
    """Each replicate's held-out trumpet and harp."""
    output:
        examples="<results>/separation/refits/example_frames.parquet",
        example="<results>/separation/example_frames.parquet",
    log:
        "<results>/logs/example_frames.log",
    priority: PRIORITY
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "separation.refits.examples",
            count=config["separation"]["refits"]["count"],
            sounds=sounds(config, ["trumpet", "harp"], config["separation"]["spectrogram"]["rate_hz"]),
            spectrogram=config["separation"]["spectrogram"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule example:
    """The trumpet and two identical harps, separated."""
    input:
        examples="<results>/separation/refits/example_frames.parquet",
        frames="<results>/separation/refits/frames/music.parquet",
        dictionaries="<results>/separation/refits/dictionaries/music.parquet",
        gains="<results>/corpus/hrtf_gains.parquet",
        mixtures="<results>/separation/mixtures/music.parquet",
    output:
        activity="<results>/separation/activity.parquet",
        additivity="<results>/separation/additivity.parquet",
        scores="<results>/separation/example_scores.parquet",
        spectra="<results>/separation/example.parquet",
        assumed="<results>/separation/example_assumed.parquet",
    log:
        "<results>/logs/example.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "separation.example.separate_example",
            coding=config["separation"]["coding"],
            count=config["separation"]["refits"]["mixtures"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule angle_sweep_part:
    """One share of the directions, at every angle."""
    input:
        examples="<results>/separation/refits/example_frames.parquet",
        frames="<results>/separation/refits/frames/music.parquet",
        dictionaries="<results>/separation/refits/dictionaries/music.parquet",
        gains="<results>/corpus/hrtf_gains.parquet",
        mixtures="<results>/separation/mixtures/music.parquet",
    output:
        part="<results>/separation/angle_sweep_parts/{part}.parquet",
    log:
        "<results>/logs/angle_sweep_{part}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "separation.sweep.sweep_part",
            coding=config["separation"]["coding"],
            settings=config["separation"]["sweep"],
            part=lambda wildcards: int(wildcards.part),
            seed=config["seed"],
        ),
    shell:
        RUN


rule angle_sweep:
    """The parts of the sweep, joined."""
    input:
        parts=expand(
            "<results>/separation/angle_sweep_parts/{part}.parquet",
            part=range(config["separation"]["sweep"]["jobs"]),
        ),
    output:
        example="<results>/separation/angle_sweep.parquet",
        random="<results>/separation/angle_sweep_random.parquet",
    log:
        "<results>/logs/angle_sweep.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("separation.sweep.gather"),
    shell:
        RUN


rule separation_summary:
    """Means and intervals for the figures."""
    input:
        mixtures=expand("<results>/separation/mixtures/{ensemble}.parquet", ensemble=ENSEMBLES),
        sparsest=expand("<results>/separation/sparsest/{ensemble}.parquet", ensemble=ENSEMBLES),
        choices=expand("<results>/separation/choices/{ensemble}.parquet", ensemble=ENSEMBLES),
        sweep="<results>/separation/angle_sweep.parquet",
        random_sweep="<results>/separation/angle_sweep_random.parquet",
    output:
        by_method="<results>/separation/by_method.parquet",
        by_sparsest="<results>/separation/by_sparsest.parquet",
        by_sparseness="<results>/separation/by_sparseness.parquet",
        by_choice="<results>/separation/by_choice.parquet",
        by_angle="<results>/separation/by_angle.parquet",
    log:
        "<results>/logs/separation_summary.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("separation.summary.summarise"),
    shell:
        RUN


rule refit_scores:
    """Each replicate's measures of one ensemble."""
    input:
        sparseness="<results>/separation/sparseness/{ensemble}.parquet",
        unlearned="<results>/separation/unlearned/{ensemble}.parquet",
        mixtures="<results>/separation/mixtures/{ensemble}.parquet",
        sparsest="<results>/separation/sparsest/{ensemble}.parquet",
    output:
        refits="<results>/separation/refits/{ensemble}.parquet",
        measures="<results>/separation/measures/{ensemble}.parquet",
    log:
        "<results>/logs/refit_scores_{ensemble}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("separation.measures.of_ensemble"),
    shell:
        RUN


rule refit_examples:
    """Each replicate's measures of the trumpet and harps, the sweep and the activity."""
    input:
        example="<results>/separation/angle_sweep.parquet",
        random="<results>/separation/angle_sweep_random.parquet",
        scores="<results>/separation/example_scores.parquet",
        additivity="<results>/separation/additivity.parquet",
    output:
        examples="<results>/separation/refits/examples.parquet",
        measures="<results>/separation/measures/examples.parquet",
    log:
        "<results>/logs/refit_examples.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("separation.measures.of_examples"),
    shell:
        RUN


rule separation_claims:
    """Verdicts on sections 2.2 and 2.3 of the thesis."""
    input:
        measures=expand("<results>/separation/measures/{name}.parquet", name=[*ENSEMBLES, "examples"]),
    output:
        claims="<results>/separation/claims.parquet",
    log:
        "<results>/logs/separation_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("judge.judge", claims=step("separation.claims.claims", settings=config["separation"])),
    shell:
        RUN


add_figure("idea", "separation.idea.idea", **MUSIC)
add_figure(
    "asari_2_02",
    "separation.figures.dictionaries",
    rules.hrtf_gains,
    **every_ensemble(rules.dictionary, rules.sparseness),
)
add_figure(
    "asari_2_03", "separation.figures.example", rules.hrtf_gains, rules.example, rules.separation_claims
)
add_figure("asari_2_04", "separation.figures.performance", rules.separation_summary)
add_figure("asari_2_05", "separation.figures.angles", rules.separation_summary)
add_figure("asari_2_06", "separation.figures.activity", rules.example)
add_figure("asari_choices", "separation.figures.choices", rules.separation_summary)


rule separation:
    """The study of three sounds at one ear: its verdicts and its figures."""
    input:
        study_results("separation"),
