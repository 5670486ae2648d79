# Sections 2.2 and 2.3 of the thesis: three sounds, one ear.


rule dictionary:
    """Atoms for each source of an ensemble."""
    input:
        frames=rules.frames.output.frames,
    output:
        dictionary=table("separation/dictionaries/{ensemble}"),
    log:
        log_file("dictionary_{ensemble}"),
    benchmark:
        timing_file("dictionary_{ensemble}")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        call=step("studies.separation.dictionaries.learn", seed=SEED, **SEPARATION["dictionary"]),
        files=files,
    shell:
        RUN


rule sparseness:
    """Held-out frames coded alone."""
    input:
        frames=rules.frames.output.frames,
        dictionary=rules.dictionary.output.dictionary,
    output:
        sparseness=table("separation/sparseness/{ensemble}"),
    log:
        log_file("sparseness_{ensemble}"),
    benchmark:
        timing_file("sparseness_{ensemble}")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        call=step("studies.separation.dictionaries.sparseness", **SEPARATION["sparseness"]),
        files=files,
    shell:
        RUN


rule mixtures:
    """Random mixtures, separated by each method."""
    input:
        frames=rules.frames.output.frames,
        dictionaries=expand(table("separation/dictionaries/{ensemble}"), ensemble=ENSEMBLES),
        gains=rules.hrtf_gains.output.gains,
        sparseness=rules.sparseness.output.sparseness,
    output:
        mixtures=table("separation/mixtures/{ensemble}"),
    log:
        log_file("mixtures_{ensemble}"),
    benchmark:
        timing_file("mixtures_{ensemble}")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        call=step(
            "studies.separation.mixtures.compare_methods",
            coding=SEPARATION["coding"],
            seed=SEED,
            **SEPARATION["mixtures"],
        ),
        files=files,
    shell:
        RUN


rule choices:
    """The whole recipe again, for each choice that the thesis leaves unstated."""
    input:
        gains=rules.hrtf_gains.output.gains,
    output:
        choices=table("separation/choices/{ensemble}"),
    log:
        log_file("choices_{ensemble}"),
    benchmark:
        timing_file("choices_{ensemble}")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        call=lambda wildcards: step(
            "studies.separation.choices.vary_choices",
            sounds=sounds(ENSEMBLES[wildcards.ensemble], SPECTROGRAM["rate_hz"]),
            ensemble=wildcards.ensemble,
            settings={
                name: SEPARATION[name]
                for name in ("spectrogram", "frames", "dictionary", "sparseness", "coding")
            },
            tuning=SEPARATION["mixtures"]["tuning"],
            separation_deg=SEPARATION["mixtures"]["separation_deg"],
            seed=SEED,
            **SEPARATION["choices"],
        ),
        files=files,
    shell:
        RUN


rule example_frames:
    """A held-out trumpet and harp."""
    output:
        example=table("separation/example_frames"),
    log:
        log_file("example_frames"),
    benchmark:
        timing_file("example_frames")
    localrule: True
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        call=step(
            "studies.separation.frames.example_frames",
            sounds=sounds(["trumpet", "harp"], SPECTROGRAM["rate_hz"]),
            spectrogram=SPECTROGRAM,
            seed=SEED,
        ),
        files=files,
    shell:
        RUN


rule example:
    """The trumpet and two identical harps, separated."""
    input:
        example=rules.example_frames.output.example,
        frames=table("corpus/frames/music"),
        dictionary=table("separation/dictionaries/music"),
        gains=rules.hrtf_gains.output.gains,
        mixtures=table("separation/mixtures/music"),
    output:
        spectra=table("separation/example"),
        activity=table("separation/activity"),
        additivity=table("separation/additivity"),
    log:
        log_file("example"),
    benchmark:
        timing_file("example")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        call=step(
            "studies.separation.example.separate_example",
            coding=SEPARATION["coding"],
            count=SEPARATION["mixtures"]["variants"],
            seed=SEED,
        ),
        files=files,
    shell:
        RUN


rule angle_sweep_part:
    """One share of the directions, at every angle."""
    input:
        example=rules.example_frames.output.example,
        test_frames=table("corpus/frames/music"),
        dictionary=table("separation/dictionaries/music"),
        gains=rules.hrtf_gains.output.gains,
        mixtures=table("separation/mixtures/music"),
    output:
        part=table("separation/angle_sweep_parts/{part}"),
    log:
        log_file("angle_sweep_{part}"),
    benchmark:
        timing_file("angle_sweep_{part}")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        call=lambda wildcards: step(
            "studies.separation.sweep.sweep_part",
            coding=SEPARATION["coding"],
            part=int(wildcards.part),
            seed=SEED,
            **SEPARATION["sweep"],
        ),
        files=files,
    shell:
        RUN


rule angle_sweep:
    """The parts of the sweep, joined."""
    input:
        parts=expand(rules.angle_sweep_part.output.part, part=range(SEPARATION["sweep"]["jobs"])),
    output:
        example=table("separation/angle_sweep"),
        random=table("separation/angle_sweep_random"),
    log:
        log_file("angle_sweep"),
    benchmark:
        timing_file("angle_sweep")
    localrule: True
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        call=step("studies.separation.sweep.gather"),
        files=files,
    shell:
        RUN


rule separation_summary:
    """Means and intervals for the figures."""
    input:
        mixtures=expand(table("separation/mixtures/{ensemble}"), ensemble=ENSEMBLES),
        choices=expand(table("separation/choices/{ensemble}"), ensemble=ENSEMBLES),
        sweep=rules.angle_sweep.output.example,
        random_sweep=rules.angle_sweep.output.random,
    output:
        by_method=table("separation/by_method"),
        by_sparseness=table("separation/by_sparseness"),
        by_choice=table("separation/by_choice"),
        by_angle=table("separation/by_angle"),
    log:
        log_file("separation_summary"),
    benchmark:
        timing_file("separation_summary")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        call=step("studies.separation.summary.summarise"),
        files=files,
    shell:
        RUN


rule separation_claims:
    """Verdicts."""
    input:
        sparseness=expand(table("separation/sparseness/{ensemble}"), ensemble=ENSEMBLES),
        mixtures=expand(table("separation/mixtures/{ensemble}"), ensemble=ENSEMBLES),
        choices=expand(table("separation/choices/{ensemble}"), ensemble=ENSEMBLES),
        by_choice=table("separation/by_choice"),
        sweep=rules.angle_sweep.output.example,
        random_sweep=rules.angle_sweep.output.random,
        additivity=rules.example.output.additivity,
    output:
        claims=table("separation/claims"),
    log:
        log_file("separation_claims"),
    benchmark:
        timing_file("separation_claims")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        call=step("studies.separation.claims.claims"),
        files=files,
    shell:
        RUN


add_figure(
    "asari_2_02",
    "separation",
    "figures.separation.dictionaries",
    dictionary=expand(table("separation/dictionaries/{ensemble}"), ensemble=ENSEMBLES),
    sparseness=expand(table("separation/sparseness/{ensemble}"), ensemble=ENSEMBLES),
    gains=rules.hrtf_gains.output.gains,
)
add_figure(
    "asari_2_03",
    "separation",
    "figures.separation.example",
    spectra=table("separation/example"),
    gains=rules.hrtf_gains.output.gains,
)
add_figure(
    "asari_2_04",
    "separation",
    "figures.separation.performance",
    by_sparseness=table("separation/by_sparseness"),
)
add_figure("asari_2_05", "separation", "figures.separation.angles", by_angle=table("separation/by_angle"))
add_figure("asari_2_06", "separation", "figures.separation.activity", activity=table("separation/activity"))
add_figure(
    "asari_choices",
    "separation",
    "figures.separation.choices",
    by_method=table("separation/by_method"),
    by_choice=table("separation/by_choice"),
)
