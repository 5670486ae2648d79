# The manual's page of results. Only the target `manual` asks for it.

MAIN_FIGURES = [
    "asari_2_04",
    "asari_2_05",
    "asari_2_07",
    "sheikh_02",
    "olshausen_07",
    "waveforms_scores",
    "waveforms_conditions",
]


localrules:
    manual,
    manual_figure,


rule manual_figure:
    input:
        f"{RESULTS}/figures/{{figure}}.png",
    output:
        "docs/figures/{figure}.png",
    log:
        log_file("manual_{figure}"),
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=100,
        runtime=1,
    shell:
        "cp {input:q} {output:q} 2> {log:q}"


rule manual:
    """docs/results.md, from a whole run."""
    input:
        rules.report.output,
        expand(rules.manual_figure.output, figure=MAIN_FIGURES),
        claims=rules.claims.output.claims,
    output:
        page="docs/results.md",
    log:
        log_file("manual"),
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=500,
        runtime=2,
    params:
        call=step(
            "figures.manual.results_page",
            results_dir=RESULTS,
            captions={name: docstring(FIGURES[name]["function"]) for name in MAIN_FIGURES},
        ),
        files=files,
    shell:
        RUN
