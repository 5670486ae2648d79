# From recordings to the tables that several studies start from.

SEPARATION = SETTINGS["separation"]
SPECTROGRAM = SEPARATION["spectrogram"]


rule frames:
    """Training, tuning and test frames of an ensemble."""
    output:
        frames=table("corpus/frames/{ensemble}"),
    log:
        log_file("frames_{ensemble}"),
    benchmark:
        timing_file("frames_{ensemble}")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        call=lambda wildcards: step(
            "studies.separation.frames.sample_frames",
            sounds=sounds(ENSEMBLES[wildcards.ensemble], SPECTROGRAM["rate_hz"]),
            ensemble=wildcards.ensemble,
            spectrogram=SPECTROGRAM,
            seed=SEED,
            **SEPARATION["frames"],
        ),
        files=files,
    shell:
        RUN


rule hrtf_gains:
    """The HRTF in the bands of the spectrogram."""
    output:
        gains=table("corpus/hrtf_gains"),
    log:
        log_file("hrtf_gains"),
    benchmark:
        timing_file("hrtf_gains")
    localrule: True
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        call=step(
            "studies.separation.frames.hrtf_gains",
            hrtf=head(SETTINGS["hrtf"]),
            spectrogram=SPECTROGRAM,
        ),
        files=files,
    shell:
        RUN


rule provenance:
    """The settings, versions and input checksums of this run."""
    output:
        settings=f"{RESULTS}/config.yaml",
        inputs=table("inputs"),
        versions=table("versions"),
    log:
        log_file("provenance"),
    benchmark:
        timing_file("provenance")
    localrule: True
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        call=json.dumps(reading(input_files(SETTINGS), "io.provenance.record", settings=SETTINGS)),
        files=files,
    shell:
        RUN
