# Sections 2.4, 2.5 and 2.A of the thesis, and Hromádka's Text S1.

from sparse_hearing.io.bundled import WORKFLOW


include: "common.smk"


if is_new("frames.smk"):

    include: "frames.smk"


if is_new("binary.smk"):

    include: "binary.smk"


PREDICTIONS = config["predictions"]
CODING = {"coding": PREDICTIONS["coding"], "seed": config["seed"]}
EXPERIMENTS = (
    """short_paper optimal_stimulus asymmetry recorded encoding context expectation subadditivity geometry
coactivity estimation hromadka""".split()
)
REFITTED = ["optimal_stimulus", "context", "expectation"]
HELD_OUT = {
    name: f"<results>/predictions/patches/{name}.parquet" for name in ("dictionary", "held_out", "gains")
}
PATCH_SOUNDS = {
    name: sounds(
        config, sources + ["flute"] * (name == "music"), PREDICTIONS["patches"]["spectrogram"]["rate_hz"]
    )
    for name, sources in ENSEMBLES.items()
}


rule geometry:
    """Codes in the plane."""
    output:
        example="<results>/predictions/geometry/example.parquet",
        tuning="<results>/predictions/geometry/tuning.parquet",
        runs="<results>/predictions/geometry/runs.parquet",
        means="<results>/predictions/geometry/means.parquet",
        measures="<results>/predictions/geometry/measures.parquet",
    log:
        "<results>/logs/geometry.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("predictions.geometry.geometry", seed=config["seed"], **PREDICTIONS["geometry"]),
    shell:
        RUN


rule patches:
    """The spectro-temporal dictionary of six instruments."""
    output:
        dictionary="<results>/predictions/patches/dictionary.parquet",
        stimuli="<results>/predictions/patches/stimuli.parquet",
        held_out="<results>/predictions/patches/held_out.parquet",
        gains="<results>/predictions/patches/gains.parquet",
    log:
        "<results>/logs/patches.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "predictions.patches.learn",
            sounds=PATCH_SOUNDS["music"],
            hrtf=head(config),
            seed=config["seed"],
            **PREDICTIONS["patches"],
        ),
    shell:
        RUN


rule patch_refits:
    """The next three experiments again, with other splits and dictionaries."""
    output:
        refits="<results>/predictions/patches/refits.parquet",
        measures="<results>/predictions/patches/measures.parquet",
    log:
        "<results>/logs/patch_refits.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job(
            "predictions.refits.refit",
            sounds=PATCH_SOUNDS["music"],
            hrtf=head(config),
            settings={
                key: PREDICTIONS[key]
                for key in "patches coding optimal_stimulus context expectation".split()
            },
            seed=config["seed"],
            **PREDICTIONS["refits"],
        ),
    shell:
        RUN


rule optimal_stimulus:
    """The response to a decoder estimated from many neurons."""
    input:
        dictionary="<results>/predictions/patches/dictionary.parquet",
        stimuli="<results>/predictions/patches/stimuli.parquet",
        gains="<results>/predictions/patches/gains.parquet",
    output:
        trials="<results>/predictions/optimal_stimulus/trials.parquet",
        curve="<results>/predictions/optimal_stimulus/curve.parquet",
        measures="<results>/predictions/optimal_stimulus/measures.parquet",
    log:
        "<results>/logs/optimal_stimulus.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job("predictions.optimal_stimulus.optimal_stimulus", **CODING, **PREDICTIONS["optimal_stimulus"]),
    shell:
        RUN


rule context:
    """STRFs in two contexts."""
    input:
        dictionary="<results>/predictions/patches/dictionary.parquet",
        stimuli="<results>/predictions/patches/stimuli.parquet",
        gains="<results>/predictions/patches/gains.parquet",
    output:
        fields="<results>/predictions/context/fields.parquet",
        slopes="<results>/predictions/context/slopes.parquet",
        measures="<results>/predictions/context/measures.parquet",
    log:
        "<results>/logs/context.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job("predictions.context.context", **CODING, **PREDICTIONS["context"]),
    shell:
        RUN


rule expectation:
    """Responses under a wrong spatial expectation."""
    input:
        dictionary=rules.patches.output.dictionary,
        gains=rules.patches.output.gains,
    output:
        rates="<results>/predictions/expectation/rates.parquet",
        curve="<results>/predictions/expectation/curve.parquet",
        measures="<results>/predictions/expectation/measures.parquet",
    log:
        "<results>/logs/expectation.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("predictions.expectation.expectation", **CODING, **PREDICTIONS["expectation"]),
    shell:
        RUN


rule short_paper_scores:
    """Mixtures of an ensemble's patches, separated with several dictionaries."""
    input:
        unpack(lambda wildcards: HELD_OUT if wildcards.ensemble == "music" else {}),
    output:
        scores="<results>/predictions/short_paper/{ensemble}.parquet",
    log:
        "<results>/logs/short_paper_{ensemble}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **job(
            "predictions.short_paper.score",
            sounds=lambda wildcards: PATCH_SOUNDS[wildcards.ensemble],
            hrtf=head(config),
            ensemble=lambda wildcards: wildcards.ensemble,
            patches=PREDICTIONS["patches"],
            seed=config["seed"],
            **PREDICTIONS["refits"] | PREDICTIONS["short_paper"],
        ),
    shell:
        RUN


rule short_paper:
    """Two flutes and a cello, and the bars of Fig 3."""
    input:
        **HELD_OUT,
        **every_ensemble(rules.short_paper_scores),
    output:
        example="<results>/predictions/short_paper/example.parquet",
        activity="<results>/predictions/short_paper/activity.parquet",
        means="<results>/predictions/short_paper/means.parquet",
        measures="<results>/predictions/short_paper/measures.parquet",
    log:
        "<results>/logs/short_paper.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job(
            "predictions.short_paper.summarise",
            renormalise=PREDICTIONS["short_paper"]["renormalise"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule subadditivity:
    """Spike counts of mixtures and of their parts."""
    input:
        **MUSIC,
    output:
        trials="<results>/predictions/subadditivity/trials.parquet",
        measures="<results>/predictions/subadditivity/measures.parquet",
    log:
        "<results>/logs/subadditivity.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("predictions.subadditivity.subadditivity", seed=config["seed"], **PREDICTIONS["subadditivity"]),
    shell:
        RUN


rule asymmetry:
    """Linear encoders and decoders of model neurons."""
    output:
        cells="<results>/predictions/asymmetry/cells.parquet",
        subsets="<results>/predictions/asymmetry/subsets.parquet",
        information="<results>/predictions/asymmetry/information.parquet",
        curve="<results>/predictions/asymmetry/curve.parquet",
        measures="<results>/predictions/asymmetry/measures.parquet",
    log:
        "<results>/logs/asymmetry.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("predictions.asymmetry.asymmetry", seed=config["seed"], **PREDICTIONS["asymmetry"]),
    shell:
        RUN


rule recorded:
    """The same for recorded neurons, and their rates."""
    output:
        cells="<results>/predictions/recorded/cells.parquet",
        subsets="<results>/predictions/recorded/subsets.parquet",
        information="<results>/predictions/recorded/information.parquet",
        curve="<results>/predictions/recorded/curve.parquet",
        rates="<results>/predictions/recorded/rates.parquet",
        measures="<results>/predictions/recorded/measures.parquet",
    log:
        "<results>/logs/recorded.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job(
            "predictions.recorded.recorded",
            recordings=recordings(config),
            seed=config["seed"],
            **PREDICTIONS["recorded"],
        ),
    shell:
        RUN


FITTED = {"learned": rules.binary_fit, "refits": rules.binary_refits} if config["recordings"] else {}


rule encoding:
    """Recorded neurons, predicted on held-out stimuli."""
    input:
        **{name: expand(each.output.learned, model=["mca", "bsc"]) for name, each in FITTED.items()},
    output:
        scores="<results>/predictions/encoding/scores.parquet",
        psths="<results>/predictions/encoding/psths.parquet",
        strfs="<results>/predictions/encoding/strfs.parquet",
        rasters="<results>/predictions/encoding/rasters.parquet",
        measures="<results>/predictions/encoding/measures.parquet",
    log:
        "<results>/logs/encoding.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    threads: 8 if FITTED else 1
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **job(
            "predictions.encoding.scores.encoding",
            recordings=recordings(config, rate_hz=MASKING["cochleagram"]["rate_hz"]),
            seed=config["seed"],
            **FRONT_END,
            **RIDGE,
            **PREDICTIONS["encoding"],
        ),
    shell:
        RUN


rule units_page:
    """Each recorded unit, to browse."""
    input:
        WORKFLOW / "report" / "units.html.jinja",
        scores="<results>/predictions/encoding/scores.parquet",
        psths="<results>/predictions/encoding/psths.parquet",
        strfs="<results>/predictions/encoding/strfs.parquet",
        rasters="<results>/predictions/encoding/rasters.parquet",
        claims="<results>/predictions/encoding/claims.parquet",
    output:
        page="<results>/units.html",
    log:
        "<results>/logs/units_page.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("report.units.page", template=str(WORKFLOW / "report" / "units.html.jinja")),
    shell:
        RUN


rule coactivity:
    """Neurons that can be active together, and the patterns that noise evokes."""
    output:
        growth="<results>/predictions/coactivity/growth.parquet",
        variability="<results>/predictions/coactivity/variability.parquet",
        measures="<results>/predictions/coactivity/measures.parquet",
    log:
        "<results>/logs/coactivity.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job("predictions.coactivity.coactivity", seed=config["seed"], **PREDICTIONS["coactivity"]),
    shell:
        RUN


rule estimation:
    """A feature from the responses of one neuron."""
    output:
        runs="<results>/predictions/estimation/runs.parquet",
        sphere="<results>/predictions/estimation/sphere.parquet",
        history="<results>/predictions/estimation/history.parquet",
        measures="<results>/predictions/estimation/measures.parquet",
    log:
        "<results>/logs/estimation.log",
    priority: PRIORITY + 1  # the longest job, which should not be the last
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job("predictions.estimation.estimation", seed=config["seed"], **PREDICTIONS["estimation"]),
    shell:
        RUN


rule hromadka:
    """Discriminability and learning of sparse and dense rate patterns."""
    output:
        trials="<results>/predictions/hromadka/trials.parquet",
        patterns="<results>/predictions/hromadka/patterns.parquet",
        learning="<results>/predictions/hromadka/learning.parquet",
        measures="<results>/predictions/hromadka/measures.parquet",
    log:
        "<results>/logs/hromadka.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job("predictions.hromadka.hromadka", seed=config["seed"], **PREDICTIONS["hromadka"]),
    shell:
        RUN


rule experiment_claims:
    """One experiment's verdicts."""
    input:
        measures=lambda wildcards: [
            f"<results>/predictions/{name}/measures.parquet"
            for name in [wildcards.experiment] + ["patches"] * (wildcards.experiment in REFITTED)
        ],
    output:
        claims="<results>/predictions/{experiment}/claims.parquet",
    log:
        "<results>/logs/{experiment}_claims.log",
    wildcard_constraints:
        experiment="|".join(EXPERIMENTS),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "judge.judge",
            claims=lambda wildcards: step(
                f"predictions.claims.{wildcards.experiment}", settings=config["predictions"]
            ),
        ),
    shell:
        RUN


rule predictions_claims:
    """All of them."""
    input:
        claims=expand(rules.experiment_claims.output, experiment=EXPERIMENTS),
    output:
        claims="<results>/predictions/claims.parquet",
    log:
        "<results>/logs/predictions_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("claims.collect", preset=config["preset"]),
    shell:
        RUN


add_figure("asari_2_01", "predictions.figures.geometry.overcomplete", rules.geometry)
add_figure("asari_2_07", "predictions.figures.neurons.optimal_stimulus", rules.optimal_stimulus)
RECORDED = {f"recorded_{name}": path for name, path in rules.recorded.output.items()}
add_figure(
    "asari_2_08",
    "predictions.figures.asymmetry.asymmetry",
    rules.asymmetry,
    measures=rules.recorded.output.measures,
    **RECORDED,
)
add_figure("asari_2_09", "predictions.figures.geometry.tuning", rules.geometry)
add_figure("asari_2_10", "predictions.figures.neurons.context", rules.context, rules.patches)
add_figure("asari_2_11", "predictions.figures.neurons.expectation", rules.expectation)
add_figure("asari_2_12", "predictions.figures.asymmetry.evoked_rates", rules.recorded)
add_figure("asari_2_13", "predictions.figures.geometry.cost", rules.geometry)
add_figure("asari_2_14", "predictions.figures.estimation.coactivity", rules.coactivity)
add_figure("asari_2_15", "predictions.figures.estimation.descent", rules.estimation)
add_figure("asari_2_16", "predictions.figures.estimation.fisher", rules.estimation)
add_figure("asari_2_17", "predictions.figures.estimation.dimensions", rules.estimation)
add_figure("asari_subadditivity", "predictions.figures.neurons.subadditivity", rules.subadditivity)
for number, name in enumerate(["element", "two_flutes", "performance", "activity"], 1):
    add_figure(f"short_{number}", f"predictions.figures.short_paper.{name}", rules.patches, rules.short_paper)
add_figure("encoding", "predictions.figures.encoding.scores", rules.encoding)
add_figure("hromadka_s1", "predictions.figures.hromadka.discrimination", rules.hromadka)


rule predictions:
    input:
        study_results("predictions"),
        rules.units_page.output,
