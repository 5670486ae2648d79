# Past the papers: real waveforms, mixed by convolution and separated into sounds.

from sparse_hearing.io.bundled import OTHER_INSTRUMENTS
from sparse_hearing.runner.inputs import rooms


include: "common.smk"


WAVEFORMS = config["waveforms"]
STAGE = {
    "hrtf": head(config),
    "other_hrtf": head(WAVEFORMS, "other_hrtf"),
    "seconds": WAVEFORMS["seconds"],
    "seed": config["seed"],
}
PLAYERS = [*ENSEMBLES["music"], *ENSEMBLES["speech"], *OTHER_INSTRUMENTS]
MATERIAL = {
    "sounds": sounds(config, PLAYERS, WAVEFORMS["rate_hz"]),
    "seed": config["seed"],
    **WAVEFORMS["material"],
}
TRIALS = {**STAGE, **WAVEFORMS["trials"]}
PARTS = range(TRIALS["jobs"])
ROOMS = WAVEFORMS["rooms"]
VENUE = {
    **STAGE,
    "measured": rooms(ROOMS["measured"], ROOMS["measured_repair"]),
    **{key: ROOMS[key] for key in ("rt60_s", "rate_hz", "seconds", "peer")},
}


rule waveform_material:
    """Dictionaries, and the pieces of sound that they never heard."""
    output:
        dictionaries="<results>/waveforms/dictionaries.parquet",
        pieces="<results>/waveforms/pieces.parquet",
    log:
        "<results>/logs/waveform_material.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("waveforms.material.prepare", **MATERIAL),
    shell:
        RUN


rule waveform_refits:
    """The same for other splits, so that the intervals cover them."""
    output:
        other_dictionaries="<results>/waveforms/other_dictionaries.parquet",
        other_pieces="<results>/waveforms/other_pieces.parquet",
    log:
        "<results>/logs/waveform_refits.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job("waveforms.material.prepare_again", count=WAVEFORMS["refits"], **MATERIAL),
    shell:
        RUN


rule waveform_trials:
    """One share of the plain mixtures, separated and scored."""
    input:
        **rules.waveform_material.output,
        **rules.waveform_refits.output,
    output:
        part="<results>/waveforms/parts/{part}.parquet",
    log:
        "<results>/logs/waveform_trials_{part}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job("waveforms.trials.score_part", part=lambda wildcards: int(wildcards.part), plain=True, **TRIALS),
    shell:
        RUN


rule waveform_conditions:
    """The same for other angles and hardships. No claim needs them, so `robustness` leaves them out."""
    input:
        **rules.waveform_trials.input,
    output:
        part="<results>/waveforms/parts/varied_{part}.parquet",
    log:
        "<results>/logs/waveform_conditions_{part}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job(
            "waveforms.trials.score_part", part=lambda wildcards: int(wildcards.part), plain=False, **TRIALS
        ),
    shell:
        RUN


rule waveform_examples:
    """Sounds for the report."""
    input:
        **rules.waveform_material.output,
    output:
        sounds="<results>/waveforms/sounds.parquet",
    log:
        "<results>/logs/waveform_examples.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("waveforms.trials.examples", **STAGE),
    shell:
        RUN


rule waveform_summary:
    """Means and intervals."""
    input:
        parts=expand([*rules.waveform_trials.output, *rules.waveform_conditions.output], part=PARTS),
    output:
        scores="<results>/waveforms/scores.parquet",
        summary="<results>/waveforms/summary.parquet",
    log:
        "<results>/logs/waveform_summary.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("waveforms.summary.summarise"),
    shell:
        RUN


rule waveform_measures:
    input:
        parts=expand(rules.waveform_trials.output, part=PARTS),
    output:
        measures="<results>/waveforms/measures.parquet",
    log:
        "<results>/logs/waveform_measures.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("waveforms.summary.measure"),
    shell:
        RUN


rule waveform_claims:
    """Verdicts."""
    input:
        measures=rules.waveform_measures.output.measures,
    output:
        claims="<results>/waveforms/claims.parquet",
    log:
        "<results>/logs/waveform_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("judge.judge", claims=step("waveforms.claims.claims", settings=config["waveforms"])),
    shell:
        RUN


rule room_trials:
    """One share of the talkers in rooms, located, separated and scored."""
    input:
        **rules.waveform_material.output,
    output:
        scores="<results>/waveforms/rooms/parts/scores_{part}.parquet",
        directions="<results>/waveforms/rooms/parts/directions_{part}.parquet",
    log:
        "<results>/logs/room_trials_{part}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **job(
            "waveforms.rooms.score_part",
            part=lambda wildcards: int(wildcards.part),
            jobs=len(PARTS),
            mixtures=ROOMS["mixtures"],
            talkers=ROOMS["talkers"],
            **VENUE,
        ),
    shell:
        RUN


rule room_summary:
    input:
        **{name: expand(path, part=PARTS) for name, path in rules.room_trials.output.items()},
    output:
        scores="<results>/waveforms/rooms/scores.parquet",
        directions="<results>/waveforms/rooms/directions.parquet",
        summary="<results>/waveforms/rooms/summary.parquet",
    log:
        "<results>/logs/room_summary.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("waveforms.rooms.summarise"),
    shell:
        RUN


rule room_example:
    """Sounds for the report."""
    input:
        **rules.waveform_material.output,
    output:
        sounds="<results>/waveforms/rooms/sounds.parquet",
    log:
        "<results>/logs/room_example.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("waveforms.rooms.example", **VENUE),
    shell:
        RUN


rule stereo_trials:
    """One share of the phone and panned scenes, separated and scored."""
    input:
        **rules.waveform_material.output,
    output:
        scores="<results>/waveforms/stereo/parts/scores_{part}.parquet",
        sounds="<results>/waveforms/stereo/parts/sounds_{part}.parquet",
    log:
        "<results>/logs/stereo_trials_{part}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=120,
    params:
        **job(
            "waveforms.stereo.score_part",
            part=lambda wildcards: int(wildcards.part),
            jobs=len(PARTS),
            seed=config["seed"],
            **WAVEFORMS["stereo"],
        ),
    shell:
        RUN


rule stereo_summary:
    input:
        **{name: expand(path, part=PARTS) for name, path in rules.stereo_trials.output.items()},
    output:
        scores="<results>/waveforms/stereo/scores.parquet",
        sounds="<results>/waveforms/stereo/sounds.parquet",
        summary="<results>/waveforms/stereo/summary.parquet",
    log:
        "<results>/logs/stereo_summary.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("waveforms.stereo.summarise"),
    shell:
        RUN


add_figure("waveforms_stereo", "waveforms.figures.stereo", rules.stereo_summary)
add_figure("waveforms_rooms", "waveforms.figures.rooms", rules.room_summary)
add_figure("waveforms_scores", "waveforms.figures.scores", rules.waveform_summary)
add_figure("waveforms_conditions", "waveforms.figures.conditions", rules.waveform_summary)


rule waveforms:
    input:
        study_results("waveforms"),
        rules.waveform_examples.output,
        rules.room_example.output,
