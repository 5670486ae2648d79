# Only for rules that users wrote for earlier releases, as `use rule job as ... with:`. Ours use none of this.

from sparse_hearing.runner.parameters import command_parameters

SEED = config["seed"]


rule edition:
    """For rules from earlier releases."""
    output:
        touch("<results>/.edition_3"),


rule job:
    """The parent of rules from earlier releases."""
    log:
        "<results>/logs/<step>.log",
    pathvars:
        step="job",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **command_parameters(config),
    shell:
        RUN
