# The parent of all rules, and the two rules that every study has.

from snakemake import __version__ as SNAKEMAKE

from sparse_hearing.config.paths import input_places
from sparse_hearing.io.bundled import PROJECT

RUN = (
    'PYTHONPATH="$SPARSE_HEARING_PATH" "$SPARSE_HEARING_PYTHON" '
    "-m sparse_hearing.jobs.start {params.call:q} {params.files:q} {log:q}"
)


rule edition:
    """Marks the folder as one of results. Rules that were written for earlier releases name this file."""
    output:
        touch("<results>/.edition_3"),


rule job:
    """Calls a function with the named inputs as data frames, and writes its results to the outputs."""
    input:
        rules.edition.output,
    log:
        "<results>/logs/<step>.log",
        "<results>/benchmarks/<step>.tsv",
    pathvars:
        step="job",
    priority: 0 if IS_VARIANT else 1  # a variant copies what the main run has already made
    conda:
        str(PROJECT / "envs" / "environment.yaml")
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        files=files,
    shell:
        RUN


use rule job as provenance with:
    """The settings, versions and input checksums of this run."""
    output:
        settings="<results>/config.yaml",
        inputs="<results>/inputs.parquet",
        versions="<results>/versions.parquet",
    pathvars:
        step="provenance",
    localrule: True
    params:
        call=lambda wildcards: reading(
            input_places(config), "report.provenance.record", settings=config, snakemake=SNAKEMAKE
        ),


use rule job as figure with:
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
    pathvars:
        step="figure_{figure}",
    localrule: True
    params:
        call=lambda wildcards: step(figure_of(wildcards)["function"]),
        caption=lambda wildcards: docstring(figure_of(wildcards)["function"]),
