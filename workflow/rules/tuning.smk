# Figs 3 to 5 of Sheikh et al.: model STRFs beside measured ones.

TUNING = MASKING["tuning"]


rule measured_strfs:
    """Ridge STRFs of the recorded neurons, on the models' cochleagram."""
    output:
        measured=table("masking/tuning/measured"),
    log:
        log_file("measured_strfs"),
    benchmark:
        timing_file("measured_strfs")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=4000,
        runtime=15,
    params:
        call=step(
            "studies.masking.measured.measured",
            recordings=recordings(rate_hz=MASKING["cochleagram"]["rate_hz"]),
            cochleagram=MASKING["cochleagram"],
            frames=MASKING["frames"],
            folds=TUNING["folds"],
        ),
        files=files,
    shell:
        RUN


rule tuning:
    """Best rates and scales and tuning widths, of the models and the neurons."""
    input:
        fields=[table(f"masking/fields/{model}") for model in ("mca", "bsc")],
        measured=rules.measured_strfs.output.measured,
    output:
        cells=table("masking/tuning/cells"),
        examples=table("masking/tuning/examples"),
        histograms=table("masking/tuning/histograms"),
        distances=table("masking/tuning/distances"),
        widths=table("masking/tuning/widths"),
        claims=table("masking/tuning/claims"),
    log:
        log_file("tuning"),
    benchmark:
        timing_file("tuning")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        call=step(
            "studies.masking.tuning.tuning",
            has_recordings=bool(SETTINGS["recordings"]),
            cochleagram=MASKING["cochleagram"],
            share=TUNING["share"],
            rate_bin_hz=TUNING["rate_bin_hz"],
            scale_bin_cpo=TUNING["scale_bin_cpo"],
            seed=SEED,
        ),
        files=files,
    shell:
        RUN


add_figure(
    "sheikh_03",
    "masking",
    "figures.masking.tuning.example_strfs",
    examples=rules.tuning.output.examples,
    claims=rules.tuning.output.claims,
)
add_figure(
    "sheikh_04",
    "masking",
    "figures.masking.tuning.modulation",
    histograms=rules.tuning.output.histograms,
    distances=rules.tuning.output.distances,
    claims=rules.tuning.output.claims,
)
add_figure(
    "sheikh_05",
    "masking",
    "figures.masking.tuning.tuning_widths",
    widths=rules.tuning.output.widths,
    claims=rules.tuning.output.claims,
)
