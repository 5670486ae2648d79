# Fig 2.14 and Appendix 2.A: noise-free codes of random features.


rule coactivity:
    """Neurons that can be active together, and the patterns that noise evokes."""
    output:
        growth=table("predictions/coactivity/growth"),
        variability=table("predictions/coactivity/variability"),
        claims=table("predictions/coactivity/claims"),
    log:
        log_file("coactivity"),
    benchmark:
        timing_file("coactivity")
    conda:
        CONDA
    threads: 8
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        call=step("studies.predictions.coactivity.coactivity", seed=SEED, **PREDICTIONS["coactivity"]),
        files=files,
    shell:
        RUN


rule estimation:
    """A feature from the responses of one neuron."""
    output:
        runs=table("predictions/estimation/runs"),
        sphere=table("predictions/estimation/sphere"),
        history=table("predictions/estimation/history"),
        claims=table("predictions/estimation/claims"),
    log:
        log_file("estimation"),
    benchmark:
        timing_file("estimation")
    conda:
        CONDA
    threads: 8
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        call=step("studies.predictions.estimation.estimation", seed=SEED, **PREDICTIONS["estimation"]),
        files=files,
    shell:
        RUN


add_figure(
    "asari_2_14",
    "predictions",
    "figures.predictions.estimation.coactivity",
    growth=rules.coactivity.output.growth,
    variability=rules.coactivity.output.variability,
)
add_figure(
    "asari_2_15",
    "predictions",
    "figures.predictions.estimation.descent",
    sphere=rules.estimation.output.sphere,
    history=rules.estimation.output.history,
)
add_figure(
    "asari_2_16",
    "predictions",
    "figures.predictions.estimation.fisher",
    sphere=rules.estimation.output.sphere,
)
add_figure(
    "asari_2_17",
    "predictions",
    "figures.predictions.estimation.dimensions",
    runs=rules.estimation.output.runs,
)
