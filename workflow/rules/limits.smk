# Past the thesis: when its recipe separates with one ear.


include: "common.smk"


LIMITS = dict(config["limits"])
SHORTER = config | {"max_source_s": min(config["max_source_s"], LIMITS.pop("max_source_s"))}


use rule job as limit_conditions with:
    """One ensemble, under each amount of each factor."""
    output:
        conditions="<results>/limits/conditions/{ensemble}.parquet",
    pathvars:
        step="limit_conditions_{ensemble}",
    params:
        call=lambda wildcards: step(
            "limits.conditions.vary",
            sounds=sounds(SHORTER, ENSEMBLES[wildcards.ensemble], 32000),
            hrtf=head(config),
            ensemble=wildcards.ensemble,
            seed=SEED,
            **LIMITS,
        ),


use rule job as limit_summary with:
    """Each factor's curve."""
    input:
        **every_ensemble(rules.limit_conditions),
    output:
        **tables("limits", "curves", "measures"),
    pathvars:
        step="limit_summary",
    localrule: True
    params:
        call=step("limits.summary.summarise"),


use rule job as limit_claims with:
    """Verdicts."""
    input:
        measures=rules.limit_summary.output.measures,
    output:
        claims="<results>/limits/claims.parquet",
    pathvars:
        step="limit_claims",
    localrule: True
    params:
        call=verdicts("limits.claims.claims"),


add_figure("limits", "limits.figures.limits", rules.limit_summary)


rule limits:
    input:
        study_results("limits"),
