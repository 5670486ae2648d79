# Sections 2.4, 2.5 and 2.A of the thesis, and Hromádka's Text S1.

PREDICTIONS = SETTINGS["predictions"]


include: "asymmetry.smk"
include: "estimation.smk"


rule geometry:
    """Codes in the plane."""
    output:
        example=table("predictions/geometry/example"),
        tuning=table("predictions/geometry/tuning"),
        runs=table("predictions/geometry/runs"),
        means=table("predictions/geometry/means"),
        claims=table("predictions/geometry/claims"),
    log:
        log_file("geometry"),
    benchmark:
        timing_file("geometry")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        call=step("studies.predictions.geometry.geometry", seed=SEED, **PREDICTIONS["geometry"]),
        files=files,
    shell:
        RUN


rule patches:
    """The spectro-temporal dictionary of six instruments."""
    output:
        dictionary=table("predictions/patches/dictionary"),
        stimuli=table("predictions/patches/stimuli"),
        gains=table("predictions/patches/gains"),
    log:
        log_file("patches"),
    benchmark:
        timing_file("patches")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        call=step(
            "studies.predictions.patches.learn",
            sounds=sounds([*ENSEMBLES["music"], "flute"], PREDICTIONS["patches"]["spectrogram"]["rate_hz"]),
            hrtf=head(SETTINGS["hrtf"]),
            seed=SEED,
            **PREDICTIONS["patches"],
        ),
        files=files,
    shell:
        RUN


rule optimal_stimulus:
    """The response to a decoder estimated from many neurons."""
    input:
        dictionary=rules.patches.output.dictionary,
        stimuli=rules.patches.output.stimuli,
        gains=rules.patches.output.gains,
    output:
        trials=table("predictions/optimal_stimulus/trials"),
        curve=table("predictions/optimal_stimulus/curve"),
        claims=table("predictions/optimal_stimulus/claims"),
    log:
        log_file("optimal_stimulus"),
    benchmark:
        timing_file("optimal_stimulus")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        call=step(
            "studies.predictions.optimal_stimulus.optimal_stimulus",
            coding=PREDICTIONS["coding"],
            seed=SEED,
            **PREDICTIONS["optimal_stimulus"],
        ),
        files=files,
    shell:
        RUN


rule context:
    """STRFs in two contexts."""
    input:
        dictionary=rules.patches.output.dictionary,
        stimuli=rules.patches.output.stimuli,
        gains=rules.patches.output.gains,
    output:
        fields=table("predictions/context/fields"),
        slopes=table("predictions/context/slopes"),
        claims=table("predictions/context/claims"),
    log:
        log_file("context"),
    benchmark:
        timing_file("context")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        call=step(
            "studies.predictions.context.context",
            coding=PREDICTIONS["coding"],
            seed=SEED,
            **PREDICTIONS["context"],
        ),
        files=files,
    shell:
        RUN


rule expectation:
    """Responses under a wrong spatial expectation."""
    input:
        dictionary=rules.patches.output.dictionary,
        gains=rules.patches.output.gains,
    output:
        rates=table("predictions/expectation/rates"),
        curve=table("predictions/expectation/curve"),
        claims=table("predictions/expectation/claims"),
    log:
        log_file("expectation"),
    benchmark:
        timing_file("expectation")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        call=step(
            "studies.predictions.expectation.expectation",
            coding=PREDICTIONS["coding"],
            seed=SEED,
            **PREDICTIONS["expectation"],
        ),
        files=files,
    shell:
        RUN


rule subadditivity:
    """Spike counts of mixtures and of their parts."""
    input:
        frames=table("corpus/frames/music"),
        dictionary=table("separation/dictionaries/music"),
        gains=rules.hrtf_gains.output.gains,
    output:
        trials=table("predictions/subadditivity/trials"),
        claims=table("predictions/subadditivity/claims"),
    log:
        log_file("subadditivity"),
    benchmark:
        timing_file("subadditivity")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        call=step(
            "studies.predictions.subadditivity.subadditivity", seed=SEED, **PREDICTIONS["subadditivity"]
        ),
        files=files,
    shell:
        RUN


rule hromadka:
    """Discriminability and learning of sparse and dense rate patterns."""
    output:
        trials=table("predictions/hromadka/trials"),
        patterns=table("predictions/hromadka/patterns"),
        learning=table("predictions/hromadka/learning"),
        claims=table("predictions/hromadka/claims"),
    log:
        log_file("hromadka"),
    benchmark:
        timing_file("hromadka")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        call=step("studies.predictions.hromadka.hromadka", seed=SEED, **PREDICTIONS["hromadka"]),
        files=files,
    shell:
        RUN


rule predictions_claims:
    """Verdicts."""
    input:
        claims=[
            table(f"predictions/{part}/claims")
            for part in (
                "optimal_stimulus",
                "asymmetry",
                "recorded",
                "context",
                "expectation",
                "subadditivity",
                "geometry",
                "coactivity",
                "estimation",
                "hromadka",
            )
        ],
    output:
        claims=table("predictions/claims"),
    log:
        log_file("predictions_claims"),
    benchmark:
        timing_file("predictions_claims")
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


add_figure(
    "asari_2_01",
    "predictions",
    "figures.predictions.geometry.overcomplete",
    example=rules.geometry.output.example,
)
add_figure(
    "asari_2_09",
    "predictions",
    "figures.predictions.geometry.tuning",
    example=rules.geometry.output.example,
    tuning=rules.geometry.output.tuning,
)
add_figure(
    "asari_2_13",
    "predictions",
    "figures.predictions.geometry.cost",
    example=rules.geometry.output.example,
    tuning=rules.geometry.output.tuning,
    means=rules.geometry.output.means,
)
add_figure(
    "asari_2_07",
    "predictions",
    "figures.predictions.neurons.optimal_stimulus",
    curve=rules.optimal_stimulus.output.curve,
)
add_figure(
    "asari_2_10",
    "predictions",
    "figures.predictions.neurons.context",
    fields=rules.context.output.fields,
    dictionary=rules.patches.output.dictionary,
    gains=rules.patches.output.gains,
)
add_figure(
    "asari_2_11",
    "predictions",
    "figures.predictions.neurons.expectation",
    rates=rules.expectation.output.rates,
    curve=rules.expectation.output.curve,
)
add_figure(
    "asari_subadditivity",
    "predictions",
    "figures.predictions.neurons.subadditivity",
    trials=rules.subadditivity.output.trials,
)
add_figure(
    "hromadka_s1",
    "predictions",
    "figures.predictions.hromadka.discrimination",
    patterns=rules.hromadka.output.patterns,
    trials=rules.hromadka.output.trials,
    learning=rules.hromadka.output.learning,
)
