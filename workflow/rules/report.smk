# Figures, the claims table and the report.

TEMPLATE = str(WORKFLOW / "report" / "report.html.jinja")


rule figure:
    """Any figure that a study has added."""
    input:
        unpack(lambda wildcards: FIGURES[wildcards.figure]["tables"]),
    output:
        png=report(
            f"{RESULTS}/figures/{{figure}}.png",
            caption="../report/caption.rst",
            category=lambda wildcards: FIGURES[wildcards.figure]["study"],
            labels={"figure": "{figure}"},
        ),
        pdf=f"{RESULTS}/figures/{{figure}}.pdf",
    log:
        log_file("figure_{figure}"),
    benchmark:
        timing_file("figure_{figure}")
    wildcard_constraints:
        figure="|".join(FIGURES),
    localrule: True
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        call=lambda wildcards: step(FIGURES[wildcards.figure]["function"]),
        caption=lambda wildcards: docstring(FIGURES[wildcards.figure]["function"]),
        files=files,
    shell:
        RUN


rule claims:
    """Every study's verdicts in one table."""
    input:
        claims=[table(f"{study}/claims") for study in STUDIES],
    output:
        claims=table("claims"),
    log:
        log_file("claims"),
    benchmark:
        timing_file("claims")
    localrule: True
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        call=step("studies.claims.collect", preset=SETTINGS["preset"]),
        files=files,
    shell:
        RUN


rule report:
    """One offline page."""
    input:
        TEMPLATE,
        rules.provenance.output.settings,
        expand(f"{RESULTS}/figures/{{figure}}.png", figure=FIGURES),
        claims=rules.claims.output.claims,
        sounds=rules.waveform_examples.output.sounds,
        inputs=rules.provenance.output.inputs,
        versions=rules.provenance.output.versions,
    output:
        page=f"{RESULTS}/report.html",
    log:
        log_file("report"),
    benchmark:
        timing_file("report")
    localrule: True
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        call=step(
            "figures.report.report",
            results_dir=RESULTS,
            captions={name: docstring(FIGURES[name]["function"]) for name in sorted(FIGURES)},
            template=TEMPLATE,
        ),
        files=files,
    shell:
        RUN
