"""What to lower when a job runs out of memory."""

# By the start of the job's function, the most specific first.
SETTINGS = {
    "studies.separation.methods": "separation.mixtures.count",
    "studies.separation": "max_source_s or separation.frames.train",
    "studies.limits": "limits.max_source_s",
    "studies.masking.snippets": "masking.max_source_s",
    "studies.masking.log_max": "masking.max_source_s",
    "studies.masking.measured": "the number of units, with recordings_options.units",
    "studies.masking": "masking.snippets or masking.fields",
    "studies.predictions.estimation": "the stimuli in predictions.estimation.sizes",
    "studies.predictions.coactivity": "predictions.coactivity.samples",
    "studies.predictions.asymmetry": "predictions.asymmetry.stimuli",
    "studies.predictions.hromadka": "predictions.hromadka.pairs",
    "studies.predictions.geometry": "predictions.geometry.stimuli",
    "studies.predictions.recorded": "the number of units, with recordings_options.units",
    "studies.predictions.plan": "predictions.plan.max_s, predictions.plan.pool or predictions.plan.trials",
    "studies.predictions.encoding.atoms": "predictions.l1.patches",
    "studies.predictions.encoding": "masking.fields, or the number of units with recordings_options.units",
    "studies.predictions": "predictions.patches.atoms, predictions.patches.train or predictions.patches.cello",
    "studies.vision": "vision.learning.patches or vision.held_out_patches",
    "studies.waveforms.material": "max_source_s",
    "studies.waveforms.rooms": "waveforms.rooms.seconds",
    "studies.waveforms.stereo": "waveforms.stereo.seconds",
    "studies.waveforms": "waveforms.seconds or waveforms.rate_hz",
}


def advice(function: str) -> str:
    lower = next((f"lower {keys}, or " for start, keys in SETTINGS.items() if function.startswith(start)), "")
    return f"{lower}run fewer jobs at once with --cores; on a cluster, raise mem_mb with --set-resources"
