# From recordings to dictionaries: the start of the separation study, which the predictions use too.

# What other rules take of the ensemble `music`.
MUSIC = {
    "frames": "<results>/corpus/frames/music.parquet",
    "dictionary": "<results>/separation/dictionaries/music.parquet",
    "gains": "<results>/corpus/hrtf_gains.parquet",
}


rule frames:
    """Training, tuning and test frames of an ensemble."""
    output:
        frames="<results>/corpus/frames/{ensemble}.parquet",
    log:
        "<results>/logs/frames_{ensemble}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "separation.frames.sample_frames",
            sounds=lambda wildcards: sounds(
                config, ENSEMBLES[wildcards.ensemble], config["separation"]["spectrogram"]["rate_hz"]
            ),
            ensemble=lambda wildcards: wildcards.ensemble,
            spectrogram=config["separation"]["spectrogram"],
            settings=config["separation"]["frames"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule hrtf_gains:
    """The HRTF in the bands of the spectrogram."""
    output:
        gains="<results>/corpus/hrtf_gains.parquet",
    log:
        "<results>/logs/hrtf_gains.log",
    priority: PRIORITY
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("positions.hrtf_gains", hrtf=head(config), spectrogram=config["separation"]["spectrogram"]),
    shell:
        RUN


rule dictionary:
    """Atoms for each source of an ensemble."""
    input:
        frames="<results>/corpus/frames/{ensemble}.parquet",
    output:
        dictionary="<results>/separation/dictionaries/{ensemble}.parquet",
    log:
        "<results>/logs/dictionary_{ensemble}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "separation.dictionaries.learn", settings=config["separation"]["dictionary"], seed=config["seed"]
        ),
    shell:
        RUN
