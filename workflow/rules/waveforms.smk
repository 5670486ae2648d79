# Past the papers: real waveforms, mixed by convolution and separated into sounds.

from sparse_hearing.io.bundled import OTHER_INSTRUMENTS


include: "common.smk"


WAVEFORMS = config["waveforms"]
STAGE = {
    "hrtf": head(config["hrtf"]),
    "other_hrtf": head(WAVEFORMS["other_hrtf"]),
    "seconds": WAVEFORMS["seconds"],
    "seed": SEED,
}
PLAYERS = [*ENSEMBLES["music"], *ENSEMBLES["speech"], *OTHER_INSTRUMENTS]
MATERIAL = {"sounds": sounds(config, PLAYERS, WAVEFORMS["rate_hz"]), "seed": SEED, **WAVEFORMS["material"]}


use rule job as waveform_material with:
    """Dictionaries, and the pieces of sound that they never heard."""
    output:
        **tables("waveforms", "dictionaries", "pieces"),
    pathvars:
        step="waveform_material",
    params:
        call=step("waveforms.material.prepare", **MATERIAL),


use rule job as waveform_refits with:
    """The same for other splits, so that the intervals cover them."""
    output:
        **tables("waveforms", "other_dictionaries", "other_pieces"),
    pathvars:
        step="waveform_refits",
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        call=step("waveforms.material.prepare_again", count=WAVEFORMS["refits"], **MATERIAL),


use rule job as waveform_trials with:
    """One share of the mixtures, separated and scored."""
    input:
        **rules.waveform_material.output,
        **rules.waveform_refits.output,
    output:
        part="<results>/waveforms/parts/{part}.parquet",
    pathvars:
        step="waveform_trials_{part}",
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        call=lambda wildcards: step(
            "waveforms.trials.score_part", part=int(wildcards.part), **STAGE, **WAVEFORMS["trials"]
        ),


use rule job as waveform_examples with:
    """Sounds for the report."""
    input:
        **rules.waveform_material.output,
    output:
        sounds="<results>/waveforms/sounds.parquet",
    pathvars:
        step="waveform_examples",
    params:
        call=step("waveforms.trials.examples", **STAGE),


use rule job as waveform_summary with:
    """Means, intervals and verdicts."""
    input:
        parts=expand(rules.waveform_trials.output.part, part=range(WAVEFORMS["trials"]["jobs"])),
    output:
        **tables("waveforms", "scores", "summary", "claims"),
    pathvars:
        step="waveform_summary",
    localrule: True
    params:
        call=step("waveforms.summary.summarise"),


add_figure("waveforms_scores", "waveforms.figures.scores", rules.waveform_summary)
add_figure("waveforms_conditions", "waveforms.figures.conditions", rules.waveform_summary)


rule waveforms:
    input:
        study_results("waveforms"),
        rules.waveform_examples.output,
