# The two rules that every study has.

from snakemake import __version__ as SNAKEMAKE

from sparse_hearing.config.paths import input_places
from sparse_hearing.runner.commit import commit


rule provenance:
    """The settings, versions and input checksums of this run."""
    output:
        settings="<results>/config.yaml",
        inputs="<results>/inputs.parquet",
        versions="<results>/versions.parquet",
    log:
        "<results>/logs/provenance.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "report.provenance.record",
            files=lambda wildcards: reading(
                input_places(config), "report.provenance.input_table", settings=config
            ),
            settings=config,
            snakemake=SNAKEMAKE,
            commit=lambda wildcards: commit(),
        ),
    shell:
        RUN


rule figure:
    """Any figure that a study has added."""
    input:
        unpack(lambda wildcards: figure_of(wildcards)["tables"]),
    output:
        png=report(
            "<results>/figures/{figure}.png",
            caption="../report/caption.rst",
            category=lambda wildcards: figure_of(wildcards)["study"],
            labels={"figure": "{figure}"},
        ),
        pdf="<results>/figures/{figure}.pdf",
    log:
        "<results>/logs/figure_{figure}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(drawing),
        caption=lambda wildcards: docstring(figure_of(wildcards)["function"]),
    shell:
        RUN
