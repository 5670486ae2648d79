# Past the papers: real sounds, separated with one ear, against the number of neurons.

from sparse_hearing.studies.separation.settings import AngleSweepSettings


include: "common.smk"
include: "functions/overcompleteness.smk"


OVERCOMPLETENESS = config["overcompleteness"]
FINE_REACH = Reach("overcompleteness", min(16000, OVERCOMPLETENESS["rate_hz"] / 2), refuse=False)
# The user's choices for the separation study's sweep hold here too.
SWEPT_ANGLES = {key: config["separation"]["sweep"][key] for key in ("axis", "angles_deg", "azimuth_deg")}
SWEPT_ANGLES["step_deg"] = OVERCOMPLETENESS["sweep"]["step_deg"]
SWEPT_SOURCES = config["separation"]["mixtures"]["sources"]


rule overcompleteness_curve:
    """Each ensemble at each number of atoms, and sounds for the report."""
    output:
        curve="<results>/overcompleteness/curve.parquet",
        scores="<results>/overcompleteness/scores/curve.parquet",
        measures="<results>/overcompleteness/measures/curve.parquet",
        sounds="<results>/overcompleteness/sounds.parquet",
    log:
        "<results>/logs/overcompleteness_curve.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=3000,
        runtime=60,
    params:
        **job(
            "overcompleteness.curve.run",
            sounds=lambda wildcards: sounds_of_every_ensemble(),
            hrtf=head(config, reach=FINE_REACH),
            design=DESIGN.model_dump(),
            settings=overcompleteness_settings("tuning", "curve"),
            seed=config["seed"],
        ),
    shell:
        RUN


rule overcompleteness_ladder:
    """From the thesis's recipe to ours, and each change back."""
    output:
        ladder="<results>/overcompleteness/ladder.parquet",
        scores="<results>/overcompleteness/scores/ladder.parquet",
        measures="<results>/overcompleteness/measures/ladder.parquet",
    log:
        "<results>/logs/overcompleteness_ladder.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job(
            "overcompleteness.ladder.run",
            sounds=lambda wildcards: sounds_of_every_ensemble(),
            hrtf=head(config, reach=FINE_REACH),
            settings=overcompleteness_settings("atoms", "tuning", "ladder"),
            seed=config["seed"],
        ),
    shell:
        RUN


rule overcompleteness_sweep:
    """Each angle between the sources, in azimuth and in elevation."""
    output:
        sweep="<results>/overcompleteness/sweep.parquet",
        scores="<results>/overcompleteness/scores/sweep.parquet",
        measures="<results>/overcompleteness/measures/sweep.parquet",
    log:
        "<results>/logs/overcompleteness_sweep.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job(
            "overcompleteness.sweep.run",
            sounds=lambda wildcards: sounds_of_every_ensemble(),
            hrtf=head_with_the_angles(),
            angles=SWEPT_ANGLES,
            sources=SWEPT_SOURCES,
            settings=overcompleteness_settings("atoms", "sweep"),
            seed=config["seed"],
        ),
    shell:
        RUN


rule overcompleteness_familiarity:
    """What the code needs to have heard, and two identical sources."""
    output:
        familiarity="<results>/overcompleteness/familiarity.parquet",
        scores="<results>/overcompleteness/scores/familiarity.parquet",
        measures="<results>/overcompleteness/measures/familiarity.parquet",
    log:
        "<results>/logs/overcompleteness_familiarity.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job(
            "overcompleteness.familiarity.run",
            sounds=lambda wildcards: sounds_of_every_ensemble(),
            hrtf=head(config, reach=FINE_REACH),
            design=DESIGN.model_dump(),
            settings=overcompleteness_settings("atoms", "familiarity"),
            seed=config["seed"],
        ),
    shell:
        RUN


rule overcompleteness_claims:
    """Verdicts on the code with many neurons."""
    input:
        measures=expand(
            "<results>/overcompleteness/measures/{experiment}.parquet",
            experiment=["curve", "ladder", "sweep", "familiarity"],
        ),
    output:
        claims="<results>/overcompleteness/claims.parquet",
    log:
        "<results>/logs/overcompleteness_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "judge.judge",
            claims=step(
                "overcompleteness.claims.claims",
                design=DESIGN.model_dump(),
                axes=AngleSweepSettings(**SWEPT_ANGLES).axes,
            ),
        ),
    shell:
        RUN


add_figure(
    "overcompleteness",
    "overcompleteness.figures.curve",
    rules.overcompleteness_curve,
    heard=DESIGN.sounds_used(),
)
add_figure(
    "overcompleteness_ladder",
    "overcompleteness.figures.ladder",
    rules.overcompleteness_ladder,
    heard=DESIGN.sounds_used(),
)
add_figure(
    "overcompleteness_sweep",
    "overcompleteness.figures.sweep",
    rules.overcompleteness_sweep,
    heard=DESIGN.sounds_used(),
)
add_figure(
    "overcompleteness_familiarity",
    "overcompleteness.figures.familiarity",
    rules.overcompleteness_familiarity,
    heard=DESIGN.sounds_used(),
)


rule overcompleteness:
    """Why so many neurons: the verdicts, the figures and the sounds to hear."""
    input:
        study_results("overcompleteness"),
        rules.overcompleteness_curve.output,
