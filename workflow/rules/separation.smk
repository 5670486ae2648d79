# Sections 2.2 and 2.3 of the thesis: three sounds, one ear.


include: "common.smk"


if is_new("frames.smk"):

    include: "frames.smk"


RECIPE = ["spectrogram", "frames", "dictionary", "sparseness", "coding"]
REFITS = SEPARATION["refits"]
# What Figs 2.3, 2.5 and 2.6 take of each replicate.
REPLICATED_MUSIC = {
    "examples": "<results>/separation/refits/example_frames.parquet",
    "frames": "<results>/separation/refits/frames/music.parquet",
    "dictionaries": "<results>/separation/refits/dictionaries/music.parquet",
    "gains": rules.hrtf_gains.output.gains,
    "mixtures": "<results>/separation/mixtures/music.parquet",
}


rule refit:
    """The replicates' own splits and dictionaries."""
    input:
        first=rules.dictionary.output.dictionary,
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
            sounds=lambda wildcards: sounds(config, ENSEMBLES[wildcards.ensemble], SPECTROGRAM["rate_hz"]),
            spectrogram=SPECTROGRAM,
            frames=SEPARATION["frames"],
            dictionary=SEPARATION["dictionary"] | {"restarts": REFITS["restarts"]},
            count=REFITS["count"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule sparseness:
    """Held-out frames coded alone."""
    input:
        **rules.refit.output,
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
        **job("separation.refits.code_alone", seed=config["seed"], **SEPARATION["sparseness"]),
    shell:
        RUN


rule mixtures:
    """Random mixtures, and those that meet the thesis's condition, separated by each method."""
    input:
        frames=rules.refit.output.frames,
        dictionaries=expand(rules.refit.output.dictionaries, ensemble=ENSEMBLES),
        gains=rules.hrtf_gains.output.gains,
        sparseness=rules.sparseness.output.sparseness,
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
            coding=SEPARATION["coding"],
            mixtures=SEPARATION["mixtures"],
            refits=REFITS,
            seed=config["seed"],
        ),
    shell:
        RUN


rule choices:
    """The whole recipe again, for each choice that the thesis leaves unstated."""
    input:
        gains=rules.hrtf_gains.output.gains,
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
            sounds=lambda wildcards: sounds(config, ENSEMBLES[wildcards.ensemble], SPECTROGRAM["rate_hz"]),
            ensemble=lambda wildcards: wildcards.ensemble,
            settings={name: SEPARATION[name] for name in RECIPE},
            tuning=SEPARATION["mixtures"]["tuning"],
            separation_deg=SEPARATION["mixtures"]["separation_deg"],
            seed=config["seed"],
            **SEPARATION["choices"],
        ),
    shell:
        RUN


rule example_frames:
    """Each replicate's held-out trumpet and harp."""
    output:
        examples=REPLICATED_MUSIC["examples"],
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
            count=REFITS["count"],
            sounds=sounds(config, ["trumpet", "harp"], SPECTROGRAM["rate_hz"]),
            spectrogram=SPECTROGRAM,
            seed=config["seed"],
        ),
    shell:
        RUN


rule example:
    """The trumpet and two identical harps, separated."""
    input:
        **REPLICATED_MUSIC,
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
            coding=SEPARATION["coding"],
            count=REFITS["mixtures"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule angle_sweep_part:
    """One share of the directions, at every angle."""
    input:
        **REPLICATED_MUSIC,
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
            coding=SEPARATION["coding"],
            part=lambda wildcards: int(wildcards.part),
            seed=config["seed"],
            sweep=SEPARATION["sweep"],
        ),
    shell:
        RUN


rule angle_sweep:
    """The parts of the sweep, joined."""
    input:
        parts=expand(rules.angle_sweep_part.output.part, part=range(SEPARATION["sweep"]["jobs"])),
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
        **every_ensemble(rules.mixtures),
        choices=expand(rules.choices.output.choices, ensemble=ENSEMBLES),
        sweep=rules.angle_sweep.output.example,
        random_sweep=rules.angle_sweep.output.random,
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
        **rules.sparseness.output,
        **rules.mixtures.output,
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
        **rules.angle_sweep.output,
        scores=rules.example.output.scores,
        additivity=rules.example.output.additivity,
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
    """Verdicts."""
    input:
        measures=[f"<results>/separation/measures/{name}.parquet" for name in [*ENSEMBLES, "examples"]],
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
    input:
        study_results("separation"),
