# The fits of MCA and BSC, which `masking` describes and `predictions` reads out.

from sparse_hearing.studies.masking.training import training_in_words, training_kinds


include: "functions/binary.smk"


MASKING = config["masking"]
MASKING_KINDS = training_kinds(config, DESIGN)
MASKING_HEARD = training_in_words(config, DESIGN)
MASKING_REACH = Reach("masking.cochleagram", MASKING["cochleagram"]["high_hz"], refuse=False)
MASKING_SOUNDS = sounds(config, MASKING_KINDS, MASKING["cochleagram"]["rate_hz"], MASKING_REACH)
BINARY_MODELS = ["mca", "bsc", "nonnegative_bsc"]
PRINTED_FITS = ["printed_mca", "printed_bsc"]  # for the omissions
# The section that has each model's numbers of `snippets` and `fields`.
BINARY_SIZES = {
    "mca": MASKING,
    "bsc": MASKING,
    "nonnegative_bsc": MASKING["nonnegative_bsc"],
    "printed_mca": MASKING["printed_fits"],
    "printed_bsc": MASKING["printed_fits"],
}
# A job is not given the keys that it does not use, so that changing them does not repeat it.
MAIN_LEARNING = {key: value for key, value in MASKING["learning"].items() if key != "ridge_position"}
SMALL_LEARNING = {key: value for key, value in MAIN_LEARNING.items() if key != "iterations"}


wildcard_constraints:
    model="|".join(BINARY_SIZES),


rule snippets:
    """Cochleagrams of the training sounds."""
    output:
        snippets="<results>/masking/snippets.parquet",
        sources="<results>/masking/sources.parquet",
    log:
        "<results>/logs/snippets.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "masking.snippets.cut",
            sounds=MASKING_SOUNDS,
            cochleagram=MASKING["cochleagram"],
            frames=MASKING["frames"],
            count=max(sizes["snippets"] for sizes in BINARY_SIZES.values()),
            max_s=MASKING["max_source_s"],
            keys={name: kind.key for name, kind in MASKING_KINDS.items() if kind.key},
            noted=noted_as_narrow(),
            seed=config["seed"],
        ),
    shell:
        RUN


rule binary_fit:
    """One model's fields. The checkpoint is no output, so it outlives a killed job."""
    input:
        snippets=rules.snippets.output.snippets,
    output:
        learned="<results>/masking/learned/{model}.parquet",
        energies="<results>/masking/energies/{model}.parquet",
    log:
        "<results>/logs/binary_fit_{model}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    threads: 8 if MASKING["snippets"] * MASKING["fields"] > 1e7 else 1  # small fits do better side by side
    resources:
        mem_mb=4000,
        runtime=120,
    params:
        **job(
            "masking.fits.fit",
            model=lambda wildcards: wildcards.model,
            count=lambda wildcards: BINARY_SIZES[wildcards.model]["snippets"],
            fields=lambda wildcards: BINARY_SIZES[wildcards.model]["fields"],
            learning=MAIN_LEARNING,
            checkpoint=lambda wildcards: f"{config['results_dir']}/masking/fits/{wildcards.model}.checkpoint.npz",
            seed=config["seed"],
        ),
    shell:
        RUN


rule binary_refits:
    """Smaller fits, which show how much fits vary."""
    input:
        snippets=rules.snippets.output.snippets,
    output:
        learned="<results>/masking/refits/learned/{model}.parquet",
    log:
        "<results>/logs/binary_refits_{model}.log",
    priority: PRIORITY
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **job(
            "masking.fits.small_fits",
            model=lambda wildcards: wildcards.model,
            sizes=MASKING["refits"],
            learning=SMALL_LEARNING,
            seed=config["seed"],
        ),
    shell:
        RUN
