# Past the papers: real waveforms, mixed by convolution and separated into sounds.

from sparse_hearing.io.bundled import OTHER_INSTRUMENTS
from sparse_hearing.jobs.inputs import rooms


include: "common.smk"


WAVEFORMS = config["waveforms"]
STAGE = {
    "hrtf": head(config),
    "other_hrtf": head(WAVEFORMS, "other_hrtf"),
    "seconds": WAVEFORMS["seconds"],
    "seed": SEED,
}
PLAYERS = [*ENSEMBLES["music"], *ENSEMBLES["speech"], *OTHER_INSTRUMENTS]
MATERIAL = {"sounds": sounds(config, PLAYERS, WAVEFORMS["rate_hz"]), "seed": SEED, **WAVEFORMS["material"]}
TRIALS = {**STAGE, **WAVEFORMS["trials"]}
PARTS = range(TRIALS["jobs"])
ROOMS = WAVEFORMS["rooms"]
VENUE = {
    **STAGE,
    "measured": rooms(ROOMS["measured"], ROOMS["measured_repair"]),
    **{key: ROOMS[key] for key in ("rt60_s", "rate_hz", "seconds", "peer")},
}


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
    """One share of the plain mixtures, separated and scored."""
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
            "waveforms.trials.score_part", part=int(wildcards.part), plain=True, **TRIALS
        ),


use rule job as waveform_conditions with:
    """The same for other angles and hardships. No claim needs them, so `robustness` leaves them out."""
    input:
        **rules.waveform_trials.input,
    output:
        part="<results>/waveforms/parts/varied_{part}.parquet",
    pathvars:
        step="waveform_conditions_{part}",
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        call=lambda wildcards: step(
            "waveforms.trials.score_part", part=int(wildcards.part), plain=False, **TRIALS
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
    """Means and intervals."""
    input:
        parts=expand([*rules.waveform_trials.output, *rules.waveform_conditions.output], part=PARTS),
    output:
        **tables("waveforms", "scores", "summary"),
    pathvars:
        step="waveform_summary",
    localrule: True
    params:
        call=step("waveforms.summary.summarise"),


use rule job as waveform_measures with:
    input:
        parts=expand(rules.waveform_trials.output, part=PARTS),
    output:
        **tables("waveforms", "measures"),
    pathvars:
        step="waveform_measures",
    localrule: True
    params:
        call=step("waveforms.summary.measure"),


use rule job as waveform_claims with:
    """Verdicts."""
    input:
        measures=rules.waveform_measures.output.measures,
    output:
        claims="<results>/waveforms/claims.parquet",
    pathvars:
        step="waveform_claims",
    localrule: True
    params:
        call=verdicts("waveforms.claims.claims"),


use rule job as room_trials with:
    """One share of the talkers in rooms, located, separated and scored."""
    input:
        **rules.waveform_material.output,
    output:
        scores="<results>/waveforms/rooms/parts/scores_{part}.parquet",
        directions="<results>/waveforms/rooms/parts/directions_{part}.parquet",
    pathvars:
        step="room_trials_{part}",
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        call=lambda wildcards: step(
            "waveforms.rooms.score_part",
            part=int(wildcards.part),
            jobs=len(PARTS),
            mixtures=ROOMS["mixtures"],
            talkers=ROOMS["talkers"],
            **VENUE,
        ),


use rule job as room_summary with:
    input:
        **{name: expand(path, part=PARTS) for name, path in rules.room_trials.output.items()},
    output:
        **tables("waveforms/rooms", "scores", "directions", "summary"),
    pathvars:
        step="room_summary",
    localrule: True
    params:
        call=step("waveforms.rooms.summarise"),


use rule job as room_example with:
    """Sounds for the report."""
    input:
        **rules.waveform_material.output,
    output:
        sounds="<results>/waveforms/rooms/sounds.parquet",
    pathvars:
        step="room_example",
    params:
        call=step("waveforms.rooms.example", **VENUE),


use rule job as stereo_trials with:
    """One share of the phone and panned scenes, separated and scored."""
    input:
        **rules.waveform_material.output,
    output:
        scores="<results>/waveforms/stereo/parts/scores_{part}.parquet",
        sounds="<results>/waveforms/stereo/parts/sounds_{part}.parquet",
    pathvars:
        step="stereo_trials_{part}",
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        call=lambda wildcards: step(
            "waveforms.stereo.score_part",
            part=int(wildcards.part),
            jobs=len(PARTS),
            seed=SEED,
            **WAVEFORMS["stereo"],
        ),


use rule job as stereo_summary with:
    input:
        **{name: expand(path, part=PARTS) for name, path in rules.stereo_trials.output.items()},
    output:
        **tables("waveforms/stereo", "scores", "sounds", "summary"),
    pathvars:
        step="stereo_summary",
    localrule: True
    params:
        call=step("waveforms.stereo.summarise"),


add_figure("waveforms_stereo", "waveforms.figures.stereo", rules.stereo_summary)
add_figure("waveforms_rooms", "waveforms.figures.rooms", rules.room_summary)
add_figure("waveforms_scores", "waveforms.figures.scores", rules.waveform_summary)
add_figure("waveforms_conditions", "waveforms.figures.conditions", rules.waveform_summary)


rule waveforms:
    input:
        study_results("waveforms"),
        rules.waveform_examples.output,
        rules.room_example.output,
