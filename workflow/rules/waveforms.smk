# Past the papers: real waveforms, mixed by convolution and separated into sounds.

from sparse_hearing.io.bundled import OTHER_INSTRUMENTS
from sparse_hearing.runner.inputs import rooms


include: "common.smk"


WAVEFORMS = config["waveforms"]
ROOMS = WAVEFORMS["rooms"]
PLAYERS = [*ENSEMBLES["music"], *ENSEMBLES["speech"], *OTHER_INSTRUMENTS]
PARTS = range(WAVEFORMS["trials"]["jobs"])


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
        **job(
            "waveforms.material.prepare",
            sounds=sounds(config, PLAYERS, WAVEFORMS["rate_hz"]),
            settings=WAVEFORMS["material"],
            seed=config["seed"],
        ),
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
        **job(
            "waveforms.material.prepare_again",
            sounds=sounds(config, PLAYERS, WAVEFORMS["rate_hz"]),
            settings=WAVEFORMS["material"],
            count=WAVEFORMS["refits"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule waveform_trials:
    """One share of the plain mixtures, separated and scored."""
    input:
        dictionaries=rules.waveform_material.output.dictionaries,
        pieces=rules.waveform_material.output.pieces,
        other_dictionaries=rules.waveform_refits.output.other_dictionaries,
        other_pieces=rules.waveform_refits.output.other_pieces,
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
        **job(
            "waveforms.trials.score_part",
            hrtf=head(config),
            other_hrtf=head(WAVEFORMS, "other_hrtf"),
            settings=WAVEFORMS["trials"],
            seconds=WAVEFORMS["seconds"],
            plain=True,
            part=lambda wildcards: int(wildcards.part),
            seed=config["seed"],
        ),
    shell:
        RUN


rule waveform_conditions:
    """The same for other angles and hardships. No claim needs them, so `robustness` leaves them out."""
    input:
        dictionaries=rules.waveform_material.output.dictionaries,
        pieces=rules.waveform_material.output.pieces,
        other_dictionaries=rules.waveform_refits.output.other_dictionaries,
        other_pieces=rules.waveform_refits.output.other_pieces,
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
            "waveforms.trials.score_part",
            hrtf=head(config),
            other_hrtf=head(WAVEFORMS, "other_hrtf"),
            settings=WAVEFORMS["trials"],
            seconds=WAVEFORMS["seconds"],
            plain=False,
            part=lambda wildcards: int(wildcards.part),
            seed=config["seed"],
        ),
    shell:
        RUN


rule waveform_examples:
    """Sounds for the report."""
    input:
        dictionaries=rules.waveform_material.output.dictionaries,
        pieces=rules.waveform_material.output.pieces,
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
        **job(
            "waveforms.trials.examples",
            hrtf=head(config),
            other_hrtf=head(WAVEFORMS, "other_hrtf"),
            seconds=WAVEFORMS["seconds"],
            seed=config["seed"],
        ),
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
    """What the claims are judged on."""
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
        dictionaries=rules.waveform_material.output.dictionaries,
        pieces=rules.waveform_material.output.pieces,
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
            hrtf=head(config),
            other_hrtf=head(WAVEFORMS, "other_hrtf"),
            measured=rooms(ROOMS["measured"], ROOMS["measured_repair"]),
            rt60_s=ROOMS["rt60_s"],
            rate_hz=ROOMS["rate_hz"],
            seconds=ROOMS["seconds"],
            peer=ROOMS["peer"],
            mixtures=ROOMS["mixtures"],
            talkers=ROOMS["talkers"],
            part=lambda wildcards: int(wildcards.part),
            jobs=len(PARTS),
            seed=config["seed"],
        ),
    shell:
        RUN


rule room_summary:
    """Means and intervals in each room."""
    input:
        scores=expand(rules.room_trials.output.scores, part=PARTS),
        directions=expand(rules.room_trials.output.directions, part=PARTS),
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
        dictionaries=rules.waveform_material.output.dictionaries,
        pieces=rules.waveform_material.output.pieces,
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
        **job(
            "waveforms.rooms.example",
            hrtf=head(config),
            other_hrtf=head(WAVEFORMS, "other_hrtf"),
            measured=rooms(ROOMS["measured"], ROOMS["measured_repair"]),
            rt60_s=ROOMS["rt60_s"],
            rate_hz=ROOMS["rate_hz"],
            seconds=ROOMS["seconds"],
            peer=ROOMS["peer"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule stereo_trials:
    """One share of the phone and panned scenes, separated and scored."""
    input:
        dictionaries=rules.waveform_material.output.dictionaries,
        pieces=rules.waveform_material.output.pieces,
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
            settings=WAVEFORMS["stereo"],
            part=lambda wildcards: int(wildcards.part),
            jobs=len(PARTS),
            seed=config["seed"],
        ),
    shell:
        RUN


rule stereo_summary:
    """Means and intervals in each scene."""
    input:
        scores=expand(rules.stereo_trials.output.scores, part=PARTS),
        sounds=expand(rules.stereo_trials.output.sounds, part=PARTS),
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
    """Real sound, separated: the verdicts, the figures and the sounds to hear."""
    input:
        study_results("waveforms"),
        rules.waveform_examples.output,
        rules.room_example.output,
