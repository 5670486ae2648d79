# Recorded neurons, and simulated ones that take the same tests. This is a part of predictions.smk.

from sparse_hearing.config.design import Kind
from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.bundled import CORPUS, PLAN_SOURCES, WORKFLOW
from sparse_hearing.studies.predictions.settings import HearingSettings


include: "functions/recorded.smk"


PREDICTIONS = config["predictions"]
L1 = PREDICTIONS["l1"]
PLAN = PREDICTIONS["plan"]
HEARING = {key: PREDICTIONS["encoding"][key] for key in HearingSettings.model_fields}
RECORDED_RATE_HZ = MASKING["cochleagram"]["rate_hz"]
GROUP_BY = config["recordings_options"]["group_by"]
PLAN_STIMULI, PLAYED = planned_stimuli()
L1_HEARD = f"the atoms are learned from {L1['sounds']}" if L1["sounds"] else MASKING_HEARD


rule l1_patches:
    """Patches of the cochleagram, for the thesis's code to learn from."""
    output:
        patches="<results>/predictions/l1/patches.parquet",
    log:
        "<results>/logs/l1_patches.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job(
            "predictions.encoding.atoms.cut_patches",
            sounds=l1_sounds(),
            hearing=HEARING,
            cochleagram=MASKING["cochleagram"],
            frames=L1["frames"],
            count=L1["patches"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule l1_atoms:
    """The atoms that predict recorded neurons, and those of simulated ones."""
    input:
        patches=rules.l1_patches.output.patches,
    output:
        atoms="<results>/predictions/l1/atoms.parquet",
        simulated="<results>/predictions/l1/simulated.parquet",
    log:
        "<results>/logs/l1_atoms.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job(
            "predictions.encoding.atoms.learn",
            atoms=L1["atoms"],
            iterations=L1["iterations"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule l1_refits:
    """Smaller dictionaries, and the signed filters."""
    input:
        patches=rules.l1_patches.output.patches,
    output:
        refits="<results>/predictions/l1/refits.parquet",
        filters="<results>/predictions/l1/filters.parquet",
    log:
        "<results>/logs/l1_refits.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        **job(
            "predictions.encoding.atoms.learn_the_rest",
            atoms=L1["atoms"],
            iterations=L1["iterations"],
            updates=L1["updates"],
            refits=L1["refits"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule recorded_units:
    """Each recorded unit's rates and group."""
    output:
        units="<results>/predictions/recorded/units.parquet",
    log:
        "<results>/logs/recorded_units.log",
    priority: PRIORITY + 2  # a wrong column should fail at once
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **job("predictions.groups.units", recordings=recordings(config), group_by=GROUP_BY),
    shell:
        RUN


rule recorded:
    """Linear encoders and decoders of recorded neurons, and their rates."""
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
            settings=PREDICTIONS["recorded"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule recorded_rival:
    """A dense population that hears what the recorded units heard, and takes their tests."""
    input:
        simulated=rules.l1_atoms.output.simulated,
    output:
        measures="<results>/predictions/recorded/rival.parquet",
    log:
        "<results>/logs/recorded_rival.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **job(
            "predictions.plan.rival.dense_rival",
            recordings=recordings(config),
            noise=PLAN["noise"],
            hearing=HEARING,
            cochleagram=MASKING["cochleagram"],
            settings=PREDICTIONS["recorded"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule evoked_rates:
    """The rates of recorded neurons alone, for Fig 2.12."""
    output:
        rates="<results>/predictions/evoked/rates.parquet",
        measures="<results>/predictions/evoked/measures.parquet",
    log:
        "<results>/logs/evoked_rates.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        **job("predictions.evoked.rates_alone", recordings=recordings(config), seed=config["seed"]),
    shell:
        RUN


SPARSE_FITS = {
    "learned": expand(rules.binary_fit.output.learned, model=["mca", "bsc"]),
    "refits": expand(rules.binary_refits.output.learned, model=["mca", "bsc"]),
    "atoms": rules.l1_atoms.output.atoms,
    "atom_refits": rules.l1_refits.output.refits,
    "filters": rules.l1_refits.output.filters,
}


rule encoding:
    """Recorded neurons, predicted on held-out stimuli."""
    input:
        **(SPARSE_FITS if config["recordings"] else {}),
    output:
        scores="<results>/predictions/encoding/scores.parquet",
        sums="<results>/predictions/encoding/sums.parquet",
        psths="<results>/predictions/encoding/psths.parquet",
        strfs="<results>/predictions/encoding/strfs.parquet",
        rasters="<results>/predictions/encoding/rasters.parquet",
        measures="<results>/predictions/encoding/measures.parquet",
    log:
        "<results>/logs/encoding.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    threads: 8 if config["recordings"] else 1
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **job(
            "predictions.encoding.scores.encoding",
            recordings=recordings(config, rate_hz=RECORDED_RATE_HZ),
            settings=PREDICTIONS["encoding"],
            cochleagram=MASKING["cochleagram"],
            frames=MASKING["frames"],
            ridge_position=MASKING["learning"]["ridge_position"],
            patch_frames=L1["frames"],
            noise_levels=L1["noise_levels"],
            seed=config["seed"],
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
        **job(
            "report.units.page",
            template=str(WORKFLOW / "report" / "units.html.jinja"),
            preset=config["preset"],
        ),
    shell:
        RUN


rule recorded_groups:
    """The rates and scores of each group of units."""
    input:
        units=rules.recorded_units.output.units,
        sums=rules.encoding.output.sums,
    output:
        groups="<results>/predictions/recorded/groups.parquet",
    log:
        "<results>/logs/recorded_groups.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("predictions.groups.by_group"),
    shell:
        RUN


rule plan_experiments:
    """Simulated experiments of each size, with a sparse and with a dense code."""
    input:
        atoms=rules.l1_atoms.output.atoms,
        simulated=rules.l1_atoms.output.simulated,
    output:
        experiments="<results>/predictions/plan/experiments.parquet",
    log:
        "<results>/logs/plan_experiments.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **job(
            "predictions.plan.experiments.simulate",
            stimuli=PLAN_STIMULI,
            settings=PLAN,
            hearing=HEARING,
            cochleagram=MASKING["cochleagram"],
            noise_levels=L1["noise_levels"],
            folds=PREDICTIONS["encoding"]["folds"],
            recorded=PREDICTIONS["recorded"],
            seed=config["seed"],
        ),
    shell:
        RUN


rule plan_chances:
    """The chance that each test tells the two codes apart."""
    input:
        experiments=rules.plan_experiments.output.experiments,
    output:
        chances="<results>/predictions/plan/chances.parquet",
        tests="<results>/predictions/plan/tests.parquet",
    log:
        "<results>/logs/plan_chances.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("predictions.plan.chances.chances", settings=PLAN),
    shell:
        RUN


rule plan_ranking:
    """The stimuli, by how much the two codes differ on them."""
    input:
        simulated=rules.l1_atoms.output.simulated,
    output:
        ranking="<results>/predictions/plan/ranking.parquet",
    log:
        "<results>/logs/plan_ranking.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **job(
            "predictions.plan.experiments.rank_stimuli",
            stimuli=PLAN_STIMULI,
            noise=PLAN["noise"],
            hearing=HEARING,
            cochleagram=MASKING["cochleagram"],
        ),
    shell:
        RUN


rule plan_spikes:
    """One simulated experiment, as a folder of recordings."""
    input:
        simulated=rules.l1_atoms.output.simulated,
    output:
        folder=directory("<results>/simulated/{code}"),
    log:
        "<results>/logs/plan_spikes_{code}.log",
    wildcard_constraints:
        code="sparse|dense",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        **job(
            "predictions.plan.folder.largest_experiment",
            stimuli=PLAN_STIMULI,
            code=lambda wildcards: wildcards.code,
            settings=PLAN,
            hearing=HEARING,
            cochleagram=MASKING["cochleagram"],
            seed=config["seed"],
        ),
    shell:
        RUN


add_figure("encoding", "predictions.figures.encoding.scores", rules.encoding, heard=MASKING_HEARD)
add_figure(
    "plan",
    "predictions.figures.plan.chances",
    rules.plan_chances,
    heard="; ".join(filter(None, [PLAYED, L1_HEARD])),
)
if config["recordings"] and GROUP_BY:
    add_figure("recorded_groups", "predictions.figures.encoding.groups", rules.recorded_groups)


rule plan:
    """How many neurons and trials tell a sparse code from a dense one, and with which stimuli."""
    input:
        rules.plan_chances.output,
        rules.plan_ranking.output,
        "<results>/figures/plan.png",
        rules.provenance.output,


rule simulated_spikes:
    """A simulated experiment for each code, in folders that `check` and `recordings` read."""
    input:
        expand(rules.plan_spikes.output, code=["sparse", "dense"]),
