# Sections 2.4, 2.5 and 2.A of the thesis, and Hromádka's Text S1.

from sparse_hearing.studies.predictions.cast import cast_of, flutes_and_cello, with_all_players


include: "common.smk"


if is_new("frames.smk"):

    include: "frames.smk"


if is_new("binary.smk"):

    include: "binary.smk"


include: "functions/predictions.smk"
include: "recorded.smk"


EXPERIMENTS = [
    "short_paper",
    "optimal_stimulus",
    "asymmetry",
    "recorded",
    "encoding",
    "context",
    "expectation",
    "subadditivity",
    "geometry",
    "coactivity",
    "estimation",
    "hromadka",
]
# The replicates of these three are measured together, by `patch_refits`.
REPLICATED_EXPERIMENTS = ["optimal_stimulus", "context", "expectation"]
PATCH_DESIGN = with_all_players(DESIGN)
PATCH_CAST = cast_of(DESIGN).model_dump()
NO_FLUTES = DESIGN.lacking("flute", "cello")
PATCH_SPECTROGRAM = PREDICTIONS["patches"]["spectrogram"]
PATCH_REACH = spectrogram_reach("predictions.patches.spectrogram", PATCH_SPECTROGRAM)
LEAD_PATCHES = {
    "dictionary": "<results>/predictions/patches/dictionary.parquet",
    "held_out": "<results>/predictions/patches/held_out.parquet",
    "gains": "<results>/predictions/patches/gains.parquet",
}


rule three_features:
    """The example of three features in the plane."""
    output:
        example="<results>/predictions/geometry/example.parquet",
        tuning="<results>/predictions/geometry/tuning.parquet",
    log:
        "<results>/logs/three_features.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("predictions.geometry.three_features"),
    shell:
        RUN


rule geometry:
    """Codes in the plane."""
    input:
        rules.three_features.output,
    output:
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
        **job("predictions.geometry.geometry", settings=PREDICTIONS["geometry"], seed=config["seed"]),
    shell:
        RUN


rule patches:
    """The spectro-temporal dictionary of the lead ensemble."""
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
            sounds=patch_sounds(LEAD),
            hrtf=head(config, reach=PATCH_REACH),
            settings=PREDICTIONS["patches"],
            cast=PATCH_CAST,
            seed=config["seed"],
        ),
    shell:
        RUN


rule patch_refits:
    """Figs 2.7, 2.10 and 2.11 again, with other splits and dictionaries."""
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
            "predictions.replicates.repeat_experiments",
            sounds=patch_sounds(LEAD),
            hrtf=head(config, reach=PATCH_REACH),
            patches=PREDICTIONS["patches"],
            coding=PREDICTIONS["coding"],
            targets=PREDICTIONS["optimal_stimulus"]["targets"],
            context_settings=PREDICTIONS["context"],
            expectation_settings=PREDICTIONS["expectation"],
            replicates=PREDICTIONS["refits"],
            cast=PATCH_CAST,
            seed=config["seed"],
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
        **job(
            "predictions.optimal_stimulus.optimal_stimulus",
            coding=PREDICTIONS["coding"],
            settings=PREDICTIONS["optimal_stimulus"],
            cast=PATCH_CAST,
            seed=config["seed"],
        ),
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
        **job(
            "predictions.context.context",
            coding=PREDICTIONS["coding"],
            settings=PREDICTIONS["context"],
            cast=PATCH_CAST,
            seed=config["seed"],
        ),
    shell:
        RUN


rule expectation:
    """Responses under a wrong spatial expectation."""
    input:
        **LEAD_PATCHES,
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
        **job(
            "predictions.expectation.expectation",
            coding=PREDICTIONS["coding"],
            settings=PREDICTIONS["expectation"],
            cast=PATCH_CAST,
            seed=config["seed"],
        ),
    shell:
        RUN


rule short_paper_scores:
    """Mixtures of an ensemble's patches, separated with several dictionaries."""
    input:
        # The lead's first dictionary is that of the figures. The others are learned in the job.
        unpack(lambda wildcards: LEAD_PATCHES if wildcards.ensemble == LEAD else {}),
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
            sounds=lambda wildcards: patch_sounds(wildcards.ensemble),
            hrtf=head(config, reach=PATCH_REACH),
            ensemble=lambda wildcards: wildcards.ensemble,
            patches=PREDICTIONS["patches"],
            replicates=PREDICTIONS["refits"],
            settings=PREDICTIONS["short_paper"],
            players=lambda wildcards: flutes_and_cello(DESIGN) if wildcards.ensemble == LEAD else [],
            seed=config["seed"],
        ),
    shell:
        RUN


rule short_paper_example:
    """Two flutes and a cello, separated."""
    input:
        **LEAD_PATCHES,
    output:
        example="<results>/predictions/short_paper/example.parquet",
        activity="<results>/predictions/short_paper/activity.parquet",
    log:
        "<results>/logs/short_paper_example.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job(
            "predictions.short_paper.separate_example",
            players=short_example_players,
            renormalise=PREDICTIONS["short_paper"]["renormalise"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule short_paper_means:
    """The bars of Fig 3, and the measures."""
    input:
        scores=expand(rules.short_paper_scores.output.scores, ensemble=ENSEMBLES),
    output:
        means="<results>/predictions/short_paper/means.parquet",
        measures="<results>/predictions/short_paper/measures.parquet",
    log:
        "<results>/logs/short_paper_means.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("predictions.short_paper.summarise"),
    shell:
        RUN


rule short_paper:
    """All tables of the short paper."""
    input:
        rules.short_paper_means.output,
        [] if NO_FLUTES else rules.short_paper_example.output,


rule subadditivity:
    """Spike counts of mixtures and of their parts."""
    input:
        **LEAD_TABLES,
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
        **job(
            "predictions.subadditivity.subadditivity",
            settings=PREDICTIONS["subadditivity"],
            seed=config["seed"],
        ),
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
        **job("predictions.asymmetry.asymmetry", settings=PREDICTIONS["asymmetry"], seed=config["seed"]),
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
        **job("predictions.coactivity.coactivity", settings=PREDICTIONS["coactivity"], seed=config["seed"]),
    shell:
        RUN


rule estimation_on_the_sphere:
    """A feature from the responses of one neuron, in three dimensions."""
    output:
        sphere_runs="<results>/predictions/estimation/sphere_runs.parquet",
        sphere="<results>/predictions/estimation/sphere.parquet",
        history="<results>/predictions/estimation/history.parquet",
    log:
        "<results>/logs/estimation_on_the_sphere.log",
    priority: PRIORITY + 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job("predictions.estimation.on_the_sphere", settings=PREDICTIONS["estimation"], seed=config["seed"]),
    shell:
        RUN


rule estimation:
    """The same in the other dimensions."""
    input:
        sphere_runs="<results>/predictions/estimation/sphere_runs.parquet",
    output:
        runs="<results>/predictions/estimation/runs.parquet",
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
        **job("predictions.estimation.estimation", settings=PREDICTIONS["estimation"], seed=config["seed"]),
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
        **job("predictions.hromadka.hromadka", settings=PREDICTIONS["hromadka"], seed=config["seed"]),
    shell:
        RUN


rule experiment_claims:
    """One experiment's verdicts."""
    input:
        measures=measures_of,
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
        **job("judge.judge", claims=declarations_of),
    shell:
        RUN


rule predictions_claims:
    """The verdicts of all experiments."""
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


PLAYERS_HEARD = PATCH_DESIGN.sounds_used(LEAD)

add_figure("asari_2_01", "predictions.figures.geometry.overcomplete", rules.three_features)
add_figure(
    "asari_2_07", "predictions.figures.neurons.optimal_stimulus", rules.optimal_stimulus, heard=PLAYERS_HEARD
)
add_figure(
    "asari_2_08",
    "predictions.figures.asymmetry.asymmetry",
    rules.asymmetry,
    measures=rules.recorded.output.measures,
    recorded_information=rules.recorded.output.information,
    recorded_curve=rules.recorded.output.curve,
)
add_figure("asari_2_09", "predictions.figures.geometry.tuning", rules.three_features)
add_figure(
    "asari_2_10", "predictions.figures.neurons.context", rules.context, rules.patches, heard=PLAYERS_HEARD
)
add_figure("asari_2_11", "predictions.figures.neurons.expectation", rules.expectation, heard=PLAYERS_HEARD)
add_figure("asari_2_12", "predictions.figures.asymmetry.evoked_rates", rules.evoked_rates)
add_figure("asari_2_13", "predictions.figures.geometry.cost", rules.three_features, rules.geometry)
add_figure("asari_2_14", "predictions.figures.estimation.coactivity", rules.coactivity)
add_figure("asari_2_15", "predictions.figures.estimation.descent", rules.estimation_on_the_sphere)
add_figure("asari_2_16", "predictions.figures.estimation.fisher", rules.estimation_on_the_sphere)
add_figure("asari_2_17", "predictions.figures.estimation.dimensions", rules.estimation)
add_figure(
    "asari_subadditivity",
    "predictions.figures.neurons.subadditivity",
    rules.subadditivity,
    heard=DESIGN.sounds_used(LEAD),
)
add_figure("short_1", "predictions.figures.short_paper.element", rules.patches, heard=PLAYERS_HEARD)
add_figure(
    "short_2",
    "predictions.figures.short_paper.two_flutes",
    rules.patches,
    rules.short_paper_example,
    heard=PLAYERS_HEARD,
    left_out=NO_FLUTES,
)
add_figure(
    "short_3",
    "predictions.figures.short_paper.performance",
    rules.short_paper_means,
    heard=PATCH_DESIGN.sounds_used(),
)
add_figure(
    "short_4",
    "predictions.figures.short_paper.activity",
    rules.short_paper_example,
    heard=PLAYERS_HEARD,
    left_out=NO_FLUTES,
)
add_figure("hromadka_s1", "predictions.figures.hromadka.discrimination", rules.hromadka)


rule predictions:
    """The predictions about neurons: verdicts, figures and the page of units."""
    input:
        study_results("predictions"),
        rules.plan_ranking.output,
        rules.units_page.output,
