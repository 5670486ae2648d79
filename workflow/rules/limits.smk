# Past the thesis: when its recipe separates with one ear.


include: "common.smk"


LIMITS = dict(config["limits"])
SHORTER = config | {"max_source_s": min(config["max_source_s"], LIMITS.pop("max_source_s"))}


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
            sounds=lambda wildcards: sounds(SHORTER, ENSEMBLES[wildcards.ensemble], 32000),
            hrtf=head(config),
            ensemble=lambda wildcards: wildcards.ensemble,
            seed=config["seed"],
            **LIMITS,
        ),
    shell:
        RUN


rule limit_summary:
    """Each factor's curve."""
    input:
        **every_ensemble(rules.limit_conditions),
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
    """Verdicts."""
    input:
        measures=rules.limit_summary.output.measures,
    output:
        claims="<results>/limits/claims.parquet",
    log:
        "<results>/logs/limit_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("judge.judge", claims=step("limits.claims.claims", settings=config["limits"])),
    shell:
        RUN


add_figure("limits", "limits.figures.limits", rules.limit_summary)


rule limits:
    input:
        study_results("limits"),
