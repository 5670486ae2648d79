# From recordings to dictionaries: the start of the separation study, which the predictions use too.

SEPARATION = config["separation"]
SPECTROGRAM = SEPARATION["spectrogram"]
MUSIC = {
    "frames": "<results>/corpus/frames/music.parquet",
    "dictionary": "<results>/separation/dictionaries/music.parquet",
    "gains": "<results>/corpus/hrtf_gains.parquet",
}


use rule job as frames with:
    """Training, tuning and test frames of an ensemble."""
    output:
        frames="<results>/corpus/frames/{ensemble}.parquet",
    pathvars:
        step="frames_{ensemble}",
    params:
        call=lambda wildcards: step(
            "separation.frames.sample_frames",
            sounds=sounds(config, ENSEMBLES[wildcards.ensemble], SPECTROGRAM["rate_hz"]),
            ensemble=wildcards.ensemble,
            spectrogram=SPECTROGRAM,
            seed=SEED,
            **SEPARATION["frames"],
        ),


use rule job as hrtf_gains with:
    """The HRTF in the bands of the spectrogram."""
    output:
        gains="<results>/corpus/hrtf_gains.parquet",
    pathvars:
        step="hrtf_gains",
    localrule: True
    params:
        call=step("positions.hrtf_gains", hrtf=head(config), spectrogram=SPECTROGRAM),


use rule job as dictionary with:
    """Atoms for each source of an ensemble."""
    input:
        frames=rules.frames.output.frames,
    output:
        dictionary="<results>/separation/dictionaries/{ensemble}.parquet",
    pathvars:
        step="dictionary_{ensemble}",
    params:
        call=step("separation.dictionaries.learn", seed=SEED, **SEPARATION["dictionary"]),
