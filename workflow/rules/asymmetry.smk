# Figs 2.8 and 2.12: linear encoding and decoding, in model neurons and recorded ones.


rule asymmetry:
    """Linear encoders and decoders of model neurons."""
    output:
        cells=table("predictions/asymmetry/cells"),
        subsets=table("predictions/asymmetry/subsets"),
        information=table("predictions/asymmetry/information"),
        curve=table("predictions/asymmetry/curve"),
        claims=table("predictions/asymmetry/claims"),
    log:
        log_file("asymmetry"),
    benchmark:
        timing_file("asymmetry")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        call=step("studies.predictions.asymmetry.asymmetry", seed=SEED, **PREDICTIONS["asymmetry"]),
        files=files,
    shell:
        RUN


rule recorded:
    """The same for recorded neurons, and their rates."""
    output:
        cells=table("predictions/recorded/cells"),
        subsets=table("predictions/recorded/subsets"),
        information=table("predictions/recorded/information"),
        curve=table("predictions/recorded/curve"),
        rates=table("predictions/recorded/rates"),
        claims=table("predictions/recorded/claims"),
    log:
        log_file("recorded"),
    benchmark:
        timing_file("recorded")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        call=step(
            "studies.predictions.recorded.recorded",
            recordings=recordings(),
            seed=SEED,
            **PREDICTIONS["recorded"],
        ),
        files=files,
    shell:
        RUN


add_figure(
    "asari_2_08",
    "predictions",
    "figures.predictions.asymmetry.asymmetry",
    information=rules.asymmetry.output.information,
    curve=rules.asymmetry.output.curve,
    recorded_information=rules.recorded.output.information,
    recorded_curve=rules.recorded.output.curve,
    claims=rules.recorded.output.claims,
)
add_figure(
    "asari_2_12",
    "predictions",
    "figures.predictions.asymmetry.evoked_rates",
    rates=rules.recorded.output.rates,
    claims=rules.recorded.output.claims,
)
