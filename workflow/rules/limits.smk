# Past the thesis: when its recipe separates with one ear.

from sparse_hearing.studies.limits.settings import WIDE_SPECTROGRAM


include: "common.smk"


# This study takes less of each source than the others do.
LIMITS_SOURCE_S = min(config["max_source_s"], config["limits"]["max_source_s"])
LIMITS_REACH = Reach("limits", float(WIDE_SPECTROGRAM.analyser().centres_hz[-1]), refuse=False)


rule limit_conditions:
    """One ensemble, under each amount of each factor."""
    output:
        conditions="<results>/limits/conditions/{ensemble}.parquet",
    log:
        "<results>/logs/limit_conditions_{ensemble}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "limits.conditions.vary",
            sounds=lambda wildcards: sounds(
                config | {"max_source_s": LIMITS_SOURCE_S},
                ENSEMBLES[wildcards.ensemble],
                WIDE_SPECTROGRAM.rate_hz,
                LIMITS_REACH,
            ),
            narrow=lambda wildcards: step(
                "io.reach.narrow_kinds",
                paths={name: kind.path for name, kind in ENSEMBLES[wildcards.ensemble].items()},
                top_hz=LIMITS_REACH.top_hz,
            ),
            hrtf=head(config, reach=LIMITS_REACH),
            ensemble=lambda wildcards: wildcards.ensemble,
            settings=config["limits"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule limit_summary:
    """Each factor's curve."""
    input:
        conditions=expand("<results>/limits/conditions/{ensemble}.parquet", ensemble=ENSEMBLES),
    output:
        curves="<results>/limits/curves.parquet",
        measures="<results>/limits/measures.parquet",
    log:
        "<results>/logs/limit_summary.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("limits.summary.summarise"),
    shell:
        RUN


rule limit_claims:
    """Verdicts on what one ear needs."""
    input:
        measures="<results>/limits/measures.parquet",
    output:
        claims="<results>/limits/claims.parquet",
    log:
        "<results>/logs/limit_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "judge.judge",
            claims=step("limits.claims.claims", settings=config["limits"], design=DESIGN.model_dump()),
        ),
    shell:
        RUN


add_figure("limits", "limits.figures.limits", rules.limit_summary, heard=DESIGN.sounds_used())


rule limits:
    """The study of when one ear separates: its verdicts and its figure."""
    input:
        study_results("limits"),
