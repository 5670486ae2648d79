# Sections 2.2 and 2.3 of the thesis: three sounds, one ear.


include: "common.smk"


include_once("frames.smk")
RECIPE = ["spectrogram", "frames", "dictionary", "sparseness", "coding"]
REFITS = SEPARATION["refits"]
REFIT_DICTIONARY = SEPARATION["dictionary"] | {"restarts": REFITS["restarts"]}


use rule job as sparseness with:
    """Held-out frames coded alone."""
    input:
        frames=rules.frames.output.frames,
        dictionary=rules.dictionary.output.dictionary,
    output:
        sparseness="<results>/separation/sparseness/{ensemble}.parquet",
    pathvars:
        step="sparseness_{ensemble}",
    params:
        call=step("separation.dictionaries.sparseness", **SEPARATION["sparseness"]),


use rule job as mixtures with:
    """Random mixtures, separated by each method."""
    input:
        frames=rules.frames.output.frames,
        dictionaries=expand("<results>/separation/dictionaries/{ensemble}.parquet", ensemble=ENSEMBLES),
        gains=rules.hrtf_gains.output.gains,
        sparseness=rules.sparseness.output.sparseness,
    output:
        mixtures="<results>/separation/mixtures/{ensemble}.parquet",
    pathvars:
        step="mixtures_{ensemble}",
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        call=step(
            "separation.mixtures.compare_methods",
            coding=SEPARATION["coding"],
            seed=SEED,
            **SEPARATION["mixtures"],
        ),


use rule job as choices with:
    """The whole recipe again, for each choice that the thesis leaves unstated."""
    input:
        gains=rules.hrtf_gains.output.gains,
    output:
        choices="<results>/separation/choices/{ensemble}.parquet",
    pathvars:
        step="choices_{ensemble}",
    params:
        call=lambda wildcards: step(
            "separation.choices.vary_choices",
            sounds=sounds(config, ENSEMBLES[wildcards.ensemble], SPECTROGRAM["rate_hz"]),
            ensemble=wildcards.ensemble,
            settings={name: SEPARATION[name] for name in RECIPE},
            tuning=SEPARATION["mixtures"]["tuning"],
            separation_deg=SEPARATION["mixtures"]["separation_deg"],
            seed=SEED,
            **SEPARATION["choices"],
        ),


use rule job as example_frames with:
    """A held-out trumpet and harp."""
    output:
        example="<results>/separation/example_frames.parquet",
    pathvars:
        step="example_frames",
    localrule: True
    params:
        call=step(
            "separation.frames.example_frames",
            sounds=sounds(config, ["trumpet", "harp"], SPECTROGRAM["rate_hz"]),
            spectrogram=SPECTROGRAM,
            seed=SEED,
        ),


use rule job as example with:
    """The trumpet and two identical harps, separated."""
    input:
        **MUSIC,
        example=rules.example_frames.output.example,
        mixtures="<results>/separation/mixtures/music.parquet",
    output:
        **tables("separation", "activity", "additivity"),
        spectra="<results>/separation/example.parquet",
        assumed="<results>/separation/example_assumed.parquet",
    pathvars:
        step="example",
    params:
        call=step(
            "separation.example.separate_example",
            coding=SEPARATION["coding"],
            count=SEPARATION["mixtures"]["variants"],
            seed=SEED,
        ),


use rule job as angle_sweep_part with:
    """One share of the directions, at every angle."""
    input:
        **MUSIC,
        example=rules.example_frames.output.example,
        mixtures="<results>/separation/mixtures/music.parquet",
    output:
        part="<results>/separation/angle_sweep_parts/{part}.parquet",
    pathvars:
        step="angle_sweep_{part}",
    params:
        call=lambda wildcards: step(
            "separation.sweep.sweep_part",
            coding=SEPARATION["coding"],
            part=int(wildcards.part),
            seed=SEED,
            sweep=SEPARATION["sweep"],
        ),


use rule job as angle_sweep with:
    """The parts of the sweep, joined."""
    input:
        parts=expand(rules.angle_sweep_part.output.part, part=range(SEPARATION["sweep"]["jobs"])),
    output:
        example="<results>/separation/angle_sweep.parquet",
        random="<results>/separation/angle_sweep_random.parquet",
    pathvars:
        step="angle_sweep",
    localrule: True
    params:
        call=step("separation.sweep.gather"),


use rule job as separation_summary with:
    """Means and intervals for the figures."""
    input:
        **every_ensemble(rules.mixtures, rules.choices),
        sweep=rules.angle_sweep.output.example,
        random_sweep=rules.angle_sweep.output.random,
    output:
        **tables("separation", "by_method", "by_sparseness", "by_choice", "by_angle"),
    pathvars:
        step="separation_summary",
    params:
        call=step("separation.summary.summarise"),


use rule job as refit with:
    """The replicates' own splits and dictionaries."""
    output:
        frames="<results>/separation/refits/frames/{ensemble}.parquet",
        dictionaries="<results>/separation/refits/dictionaries/{ensemble}.parquet",
    pathvars:
        step="refit_{ensemble}",
    params:
        call=lambda wildcards: step(
            "separation.refits.refit",
            sounds=sounds(config, ENSEMBLES[wildcards.ensemble], SPECTROGRAM["rate_hz"]),
            ensemble=wildcards.ensemble,
            spectrogram=SPECTROGRAM,
            frames=SEPARATION["frames"],
            dictionary=REFIT_DICTIONARY,
            count=REFITS["count"],
            seed=SEED,
        ),


use rule job as refit_scores with:
    """Each replicate's sparseness, and its SNR by each method."""
    input:
        frames=rules.refit.output.frames,
        dictionaries=expand(rules.refit.output.dictionaries, ensemble=ENSEMBLES),
        gains=rules.hrtf_gains.output.gains,
    output:
        refits="<results>/separation/refits/{ensemble}.parquet",
        measures="<results>/separation/measures/{ensemble}.parquet",
    pathvars:
        step="refit_scores_{ensemble}",
    params:
        call=step(
            "separation.refits.score",
            coding=SEPARATION["coding"],
            alone=SEPARATION["sparseness"],
            mixtures=REFITS["mixtures"],
            tuning=REFITS["tuning"],
            separation_deg=SEPARATION["mixtures"]["separation_deg"],
            seed=SEED,
        ),


use rule job as refit_examples with:
    """Each replicate's trumpet and harps, sweep and activity."""
    input:
        frames="<results>/separation/refits/frames/music.parquet",
        dictionaries="<results>/separation/refits/dictionaries/music.parquet",
        refits="<results>/separation/refits/music.parquet",
        gains=rules.hrtf_gains.output.gains,
    output:
        examples="<results>/separation/refits/examples.parquet",
        measures="<results>/separation/measures/examples.parquet",
    pathvars:
        step="refit_examples",
    params:
        call=step(
            "separation.refits.examples",
            sounds=sounds(config, ["trumpet", "harp"], SPECTROGRAM["rate_hz"]),
            spectrogram=SPECTROGRAM,
            coding=SEPARATION["coding"],
            mixtures=REFITS["mixtures"],
            seed=SEED,
        ),


use rule job as separation_claims with:
    """Verdicts."""
    input:
        measures=[table(f"separation/measures/{name}") for name in [*ENSEMBLES, "examples"]],
    output:
        claims="<results>/separation/claims.parquet",
    pathvars:
        step="separation_claims",
    localrule: True
    params:
        call=verdicts("separation.claims.claims"),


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
