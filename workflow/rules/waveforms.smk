# Past the papers: real waveforms, mixed by convolution and separated into sounds.

WAVEFORMS = SETTINGS["waveforms"]
STAGE = {
    "hrtf": head(SETTINGS["hrtf"]),
    "other_hrtf": head(WAVEFORMS["other_hrtf"]),
    "seconds": WAVEFORMS["seconds"],
    "seed": SEED,
}


rule waveform_material:
    """Dictionaries, and the pieces of sound that they never heard."""
    output:
        dictionaries=table("waveforms/dictionaries"),
        pieces=table("waveforms/pieces"),
    log:
        log_file("waveform_material"),
    benchmark:
        timing_file("waveform_material")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        call=step(
            "studies.waveforms.material.prepare",
            sounds=sounds(
                [*ENSEMBLES["music"], *ENSEMBLES["speech"], *OTHER_INSTRUMENTS], WAVEFORMS["rate_hz"]
            ),
            seed=SEED,
            **WAVEFORMS["material"],
        ),
        files=files,
    shell:
        RUN


rule waveform_trials:
    """One share of the mixtures, separated and scored."""
    input:
        dictionaries=rules.waveform_material.output.dictionaries,
        pieces=rules.waveform_material.output.pieces,
    output:
        part=table("waveforms/parts/{part}"),
    log:
        log_file("waveform_trials_{part}"),
    benchmark:
        timing_file("waveform_trials_{part}")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        call=lambda wildcards: step(
            "studies.waveforms.trials.score_part", part=int(wildcards.part), **STAGE, **WAVEFORMS["trials"]
        ),
        files=files,
    shell:
        RUN


rule waveform_examples:
    """Sounds for the report."""
    input:
        dictionaries=rules.waveform_material.output.dictionaries,
        pieces=rules.waveform_material.output.pieces,
    output:
        sounds=table("waveforms/sounds"),
    log:
        log_file("waveform_examples"),
    benchmark:
        timing_file("waveform_examples")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        call=step("studies.waveforms.trials.examples", **STAGE),
        files=files,
    shell:
        RUN


rule waveform_summary:
    """Means, intervals and verdicts."""
    input:
        parts=expand(rules.waveform_trials.output.part, part=range(WAVEFORMS["trials"]["jobs"])),
    output:
        scores=table("waveforms/scores"),
        summary=table("waveforms/summary"),
        claims=table("waveforms/claims"),
    log:
        log_file("waveform_summary"),
    benchmark:
        timing_file("waveform_summary")
    localrule: True
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        call=step("studies.waveforms.summary.summarise"),
        files=files,
    shell:
        RUN


add_figure("waveforms_scores", "waveforms", "figures.waveforms.scores", summary=table("waveforms/summary"))
add_figure(
    "waveforms_conditions", "waveforms", "figures.waveforms.conditions", summary=table("waveforms/summary")
)
