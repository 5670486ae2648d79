# Past the papers: real waveforms, mixed by convolution and separated into sounds.

from sparse_hearing.runner.inputs import rooms
from sparse_hearing.studies.waveforms import choice


include: "common.smk"
include: "functions/waveforms.smk"


WAVEFORMS = config["waveforms"]
ROOMS = WAVEFORMS["rooms"]
PARTS = range(WAVEFORMS["trials"]["jobs"])

MATERIALS = choice.materials_of(DESIGN)
SCORED_MATERIALS = list(MATERIALS.by_name.values())
PLAYED_MATERIALS = [material for material in SCORED_MATERIALS if material.is_played]
VARIED_MATERIAL = MATERIALS.by_name[MATERIALS.varied]
TALKER_MATERIALS = [choice.BUNDLED[name] for name in choice.FOR_TALKERS]
MATERIAL_FOLDERS = {material.folder: material for material in [*SCORED_MATERIALS, *TALKER_MATERIALS]}
materials_heard = partial(choice.in_words, config, DESIGN)


MATERIAL_SETTINGS = {
    "sounds": lambda wildcards: sounds(config, material_kinds(wildcards), WAVEFORMS["rate_hz"]),
    "material": lambda wildcards: MATERIAL_FOLDERS[wildcards.material].model_dump(),
    "labels": lambda wildcards: {name: kind.label for name, kind in material_kinds(wildcards).items()},
    "settings": WAVEFORMS["material"],
    "seed": config["seed"],
}
TRIAL_SETTINGS = {
    "hrtf": head(config),
    "other_hrtf": head(WAVEFORMS, "other_hrtf"),
    "materials": MATERIALS.model_dump(),
    "settings": WAVEFORMS["trials"],
    "seconds": WAVEFORMS["seconds"],
    "seed": config["seed"],
}


rule material_split:
    """One material's dictionary, and the pieces of sound that it never heard."""
    output:
        dictionaries="<results>/waveforms/materials/{material}/dictionaries.parquet",
        pieces="<results>/waveforms/materials/{material}/pieces.parquet",
    log:
        "<results>/logs/material_split_{material}.log",
    wildcard_constraints:
        material="|".join(map(re.escape, MATERIAL_FOLDERS)),
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("waveforms.material.prepare", **MATERIAL_SETTINGS),
    shell:
        RUN


rule material_refits:
    """The same for other splits, so that the intervals cover them."""
    output:
        other_dictionaries="<results>/waveforms/materials/{material}/other_dictionaries.parquet",
        other_pieces="<results>/waveforms/materials/{material}/other_pieces.parquet",
    log:
        "<results>/logs/material_refits_{material}.log",
    wildcard_constraints:
        material="|".join(map(re.escape, MATERIAL_FOLDERS)),
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job("waveforms.material.prepare_again", **MATERIAL_SETTINGS, count=refits_heard),
    shell:
        RUN


rule waveform_material:
    """The dictionaries and pieces of all materials, in one table each."""
    input:
        **material_tables(SCORED_MATERIALS, rules.material_split),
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
        **job("waveforms.summary.joined"),
    shell:
        RUN


rule waveform_refits:
    """The same for the other splits."""
    input:
        **material_tables(SCORED_MATERIALS, rules.material_refits),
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
        **job("waveforms.summary.joined"),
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
            **TRIAL_SETTINGS,
            group="plain",
            part=lambda wildcards: int(wildcards.part),
        ),
    shell:
        RUN


rule waveform_mishaps:
    """The same for two identical sources, and for the wrong head."""
    input:
        **material_tables([VARIED_MATERIAL], rules.material_split, rules.material_refits),
    output:
        part="<results>/waveforms/parts/mishaps_{part}.parquet",
    log:
        "<results>/logs/waveform_mishaps_{part}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job(
            "waveforms.trials.score_part",
            **TRIAL_SETTINGS,
            group="mishaps",
            part=lambda wildcards: int(wildcards.part),
        ),
    shell:
        RUN


rule waveform_curves:
    """The same for other angles, errors in the positions, and noise."""
    input:
        **material_tables([VARIED_MATERIAL], rules.material_split, rules.material_refits),
    output:
        part="<results>/waveforms/parts/curves_{part}.parquet",
    log:
        "<results>/logs/waveform_curves_{part}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job(
            "waveforms.trials.score_part",
            **TRIAL_SETTINGS,
            group="curves",
            part=lambda wildcards: int(wildcards.part),
        ),
    shell:
        RUN


rule waveform_conditions:
    """One share of the mishaps and the curves. No claim needs them, so `robustness` leaves them out."""
    input:
        part=[rules.waveform_mishaps.output.part, rules.waveform_curves.output.part],
    output:
        part="<results>/waveforms/parts/varied_{part}.parquet",
    log:
        "<results>/logs/waveform_conditions_{part}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("waveforms.summary.joined"),
    shell:
        RUN


rule waveform_examples:
    """Sounds for the report."""
    input:
        **material_tables(PLAYED_MATERIALS, rules.material_split),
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
            materials=MATERIALS.model_dump(),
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
        **job(
            "judge.judge",
            claims=step(
                "waveforms.claims.claims",
                settings=WAVEFORMS,
                materials=MATERIALS.model_dump(),
                heard={material.name: materials_heard(material) for material in SCORED_MATERIALS},
            ),
        ),
    shell:
        RUN


rule room_trials:
    """One share of the talkers in rooms, located, separated and scored."""
    input:
        **material_tables(TALKER_MATERIALS, rules.material_split),
    output:
        scores="<results>/waveforms/rooms/parts/scores_{part}.parquet",
        directions="<results>/waveforms/rooms/parts/directions_{part}.parquet",
        sounds="<results>/waveforms/rooms/parts/sounds_{part}.parquet",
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
    """Sounds for the report, of one of those mixtures."""
    input:
        sounds=expand(rules.room_trials.output.sounds, part=PARTS),
    output:
        sounds="<results>/waveforms/rooms/sounds.parquet",
    log:
        "<results>/logs/room_example.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("waveforms.summary.joined"),
    shell:
        RUN


rule stereo_trials:
    """One share of the phone and panned scenes, separated and scored."""
    input:
        **material_tables(TALKER_MATERIALS, rules.material_split),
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


TALKERS_HEARD = choice.talkers_in_words(config, DESIGN)
add_figure("waveforms_stereo", "waveforms.figures.stereo", rules.stereo_summary, heard=TALKERS_HEARD)
add_figure("waveforms_rooms", "waveforms.figures.rooms", rules.room_summary, heard=TALKERS_HEARD)
add_figure(
    "waveforms_scores",
    "waveforms.figures.scores",
    heard=materials_heard(*SCORED_MATERIALS),
    parts=expand([*rules.waveform_trials.output, *rules.waveform_mishaps.output], part=PARTS),
)
add_figure(
    "waveforms_conditions",
    "waveforms.figures.conditions",
    heard=materials_heard(VARIED_MATERIAL),
    parts=expand([*rules.waveform_trials.output, *rules.waveform_curves.output], part=PARTS),
)


rule waveforms:
    """Real sound, separated: the verdicts, the figures and the sounds to hear."""
    input:
        study_results("waveforms"),
        rules.waveform_examples.output,
        rules.room_example.output,
        rules.waveform_summary.output,
