# Sections 2.2 and 2.3 of the thesis: several sounds, one ear.


include: "common.smk"


if is_new("frames.smk"):

    include: "frames.smk"


include: "functions/separation.smk"


NO_EXAMPLE = DESIGN.lacking("trumpet", "harp")
SWEEP = config["separation"]["sweep"]
SOURCE_COUNT = config["separation"]["mixtures"]["sources"]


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
            sounds=ensemble_sounds,
            spectrogram=SPECTROGRAM,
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
            sounds=ensemble_sounds,
            ensemble=lambda wildcards: wildcards.ensemble,
            spectrogram=SPECTROGRAM,
            frames=config["separation"]["frames"],
            dictionary=config["separation"]["dictionary"],
            sparseness=config["separation"]["sparseness"],
            coding=config["separation"]["coding"],
            settings=config["separation"]["choices"],
            mixtures=config["separation"]["mixtures"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule noise_levels:
    """Each replicate's noise level, chosen on tuning mixtures."""
    input:
        frames="<results>/separation/refits/frames/{ensemble}.parquet",
        dictionaries="<results>/separation/refits/dictionaries/{ensemble}.parquet",
        gains="<results>/corpus/hrtf_gains.parquet",
    output:
        noise_levels="<results>/separation/noise_levels/{ensemble}.parquet",
    log:
        "<results>/logs/noise_levels_{ensemble}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "separation.methods.tune_noise",
            coding=config["separation"]["coding"],
            mixtures=config["separation"]["mixtures"],
            tuning=config["separation"]["refits"]["tuning"],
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
            sounds=lambda wildcards: sounds(config, example_kinds(), SPECTROGRAM["rate_hz"]),
            ensemble=LEAD,
            by_recording=not DESIGN.ensembles[LEAD].has_single_notes,
            spectrogram=SPECTROGRAM,
            seed=config["seed"],
        ),
    shell:
        RUN


rule example:
    """The trumpet and two identical harps, separated."""
    input:
        examples="<results>/separation/refits/example_frames.parquet",
        frames=f"<results>/separation/refits/frames/{LEAD}.parquet",
        dictionaries=f"<results>/separation/refits/dictionaries/{LEAD}.parquet",
        gains="<results>/corpus/hrtf_gains.parquet",
        noise_levels=f"<results>/separation/noise_levels/{LEAD}.parquet",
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
        **if_example(examples="<results>/separation/refits/example_frames.parquet"),
        frames=expand("<results>/separation/refits/frames/{ensemble}.parquet", ensemble=DESIGN.swept),
        dictionaries=expand(
            "<results>/separation/refits/dictionaries/{ensemble}.parquet", ensemble=DESIGN.swept
        ),
        noise_levels=expand("<results>/separation/noise_levels/{ensemble}.parquet", ensemble=DESIGN.swept),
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
            hrtf=swept_head(),
            spectrogram=SPECTROGRAM,
            settings=SWEEP,
            sources=SOURCE_COUNT,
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
            part=range(SWEEP["jobs"]),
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
        **job("separation.sweep.gather", settings=SWEEP),
    shell:
        RUN


rule method_summary:
    """Means and intervals of each method, for Fig 2.4."""
    input:
        mixtures=expand("<results>/separation/mixtures/{ensemble}.parquet", ensemble=ENSEMBLES),
        sparsest=expand("<results>/separation/sparsest/{ensemble}.parquet", ensemble=ENSEMBLES),
    output:
        by_method="<results>/separation/by_method.parquet",
        by_sparsest="<results>/separation/by_sparsest.parquet",
        by_sparseness="<results>/separation/by_sparseness.parquet",
    log:
        "<results>/logs/method_summary.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("separation.summary.of_methods"),
    shell:
        RUN


rule choice_summary:
    """Means and intervals of each unstated choice."""
    input:
        choices=expand("<results>/separation/choices/{ensemble}.parquet", ensemble=ENSEMBLES),
    output:
        by_choice="<results>/separation/by_choice.parquet",
    log:
        "<results>/logs/choice_summary.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("separation.summary.of_choices"),
    shell:
        RUN


rule angle_summary:
    """Means and intervals at each angle, for Fig 2.5."""
    input:
        example="<results>/separation/angle_sweep.parquet",
        random="<results>/separation/angle_sweep_random.parquet",
    output:
        by_angle="<results>/separation/by_angle.parquet",
    log:
        "<results>/logs/angle_summary.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("separation.summary.of_angles"),
    shell:
        RUN


rule separation_summary:
    """All three summaries."""
    input:
        rules.method_summary.output,
        rules.choice_summary.output,
        rules.angle_summary.output,


rule example_measures:
    """Each replicate's measures of the example alone."""
    input:
        scores="<results>/separation/example_scores.parquet",
        additivity="<results>/separation/additivity.parquet",
    output:
        measures="<results>/separation/example_measures.parquet",
    log:
        "<results>/logs/example_measures.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("separation.measures.of_example"),
    shell:
        RUN


rule example_claims:
    """The verdicts that Fig 2.3 shows, which need no other experiment."""
    input:
        measures="<results>/separation/example_measures.parquet",
    output:
        claims="<results>/separation/example_claims.parquet",
    log:
        "<results>/logs/example_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "judge.judge",
            claims=step(
                "separation.claims.example_claims", settings=config["separation"], design=DESIGN.model_dump()
            ),
        ),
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
        **job("separation.measures.of_ensemble", averaging=config["separation"]["averaging"]),
    shell:
        RUN


rule note_measures:
    """How many atoms of music are like notes."""
    input:
        dictionaries="<results>/separation/refits/dictionaries/music.parquet",
        gains="<results>/corpus/hrtf_gains.parquet",
    output:
        measures="<results>/separation/note_measures.parquet",
    log:
        "<results>/logs/note_measures.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("separation.measures.of_atoms", seed=config["seed"]),
    shell:
        RUN


rule refit_examples:
    """Each replicate's measures of the trumpet and harps, the sweep and the activity."""
    input:
        **if_example(
            scores="<results>/separation/example_scores.parquet",
            additivity="<results>/separation/additivity.parquet",
        ),
        example="<results>/separation/angle_sweep.parquet",
        random="<results>/separation/angle_sweep_random.parquet",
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
        measures=[
            *expand("<results>/separation/measures/{name}.parquet", name=[*ENSEMBLES, "examples"]),
            *(rules.note_measures.output if "music" in ENSEMBLES else []),
        ],
    output:
        claims="<results>/separation/claims.parquet",
    log:
        "<results>/logs/separation_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "judge.judge",
            claims=step(
                "separation.claims.claims", settings=config["separation"], design=DESIGN.model_dump()
            ),
        ),
    shell:
        RUN


add_figure("idea", "separation.idea.idea", heard=DESIGN.sounds_used(LEAD), **LEAD_TABLES)
add_figure(
    "asari_2_02",
    "separation.figures.dictionaries",
    rules.hrtf_gains,
    heard=DESIGN.sounds_used(),
    **every_ensemble(rules.dictionary, rules.sparseness),
)
add_figure(
    "asari_2_03",
    "separation.figures.example",
    rules.hrtf_gains,
    rules.example,
    rules.example_claims,
    heard=DESIGN.sounds_used(LEAD),
    left_out=NO_EXAMPLE,
)
add_figure("asari_2_04", "separation.figures.performance", rules.method_summary, heard=DESIGN.sounds_used())
add_figure(
    "asari_2_05", "separation.figures.angles", rules.angle_summary, heard=DESIGN.sounds_used(*DESIGN.swept)
)
add_figure(
    "asari_2_06",
    "separation.figures.activity",
    rules.example,
    heard=DESIGN.sounds_used(LEAD),
    left_out=NO_EXAMPLE,
)
add_figure(
    "asari_choices",
    "separation.figures.choices",
    rules.method_summary,
    rules.choice_summary,
    heard=DESIGN.sounds_used(),
)


rule idea:
    """A first figure: how a sparse code separates two sounds at one ear."""
    input:
        "<results>/figures/idea.png",


rule separation:
    """The study of several sounds at one ear: its verdicts and its figures."""
    input:
        study_results("separation"),
