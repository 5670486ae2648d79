# From recordings to dictionaries: the start of the separation study, which the predictions use too.


include: "functions/frames.smk"


SPECTROGRAM = config["separation"]["spectrogram"]
SPECTROGRAM_REACH = spectrogram_reach("separation.spectrogram", SPECTROGRAM)
# What other rules take of the lead ensemble, which is `music` unless the user has ensembles.
LEAD_TABLES = {
    "frames": f"<results>/corpus/frames/{LEAD}.parquet",
    "dictionary": f"<results>/separation/dictionaries/{LEAD}.parquet",
    "gains": "<results>/corpus/hrtf_gains.parquet",
}
MUSIC = LEAD_TABLES  # for rules that users wrote for earlier releases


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
            sounds=ensemble_sounds,
            ensemble=lambda wildcards: wildcards.ensemble,
            spectrogram=SPECTROGRAM,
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
        **job("positions.hrtf_gains", hrtf=head(config, reach=SPECTROGRAM_REACH), spectrogram=SPECTROGRAM),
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
