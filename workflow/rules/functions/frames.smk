# The functions of ../frames.smk. They use its constants.


def ensemble_sounds(wildcards):
    return sounds(config, ENSEMBLES[wildcards.ensemble], SPECTROGRAM["rate_hz"], SPECTROGRAM_REACH)
