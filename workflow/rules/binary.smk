# The fits of MCA and BSC, which `masking` describes and `predictions` reads out.

from sparse_hearing.io.bundled import WIDE_BAND

MASKING = config["masking"]
FRONT_END = {"cochleagram": MASKING["cochleagram"], "frames": MASKING["frames"]}
SOUNDS = {
    "sounds": sounds(config, [*ENSEMBLES["speech"], *WIDE_BAND], MASKING["cochleagram"]["rate_hz"]),
    "max_s": MASKING["max_source_s"],
    "seed": config["seed"],
}
BINARY_SIZES = {"mca": MASKING, "bsc": MASKING, "nonnegative_bsc": MASKING["nonnegative_bsc"]}
PRINTED_FITS = ["printed_mca", "printed_bsc"]  # for the omissions, at the main size
LEARNING = dict(MASKING["learning"])
RIDGE = {"ridge_position": LEARNING.pop("ridge_position")}


wildcard_constraints:
    model="|".join([*BINARY_SIZES, *PRINTED_FITS]),


rule snippets:
    """Cochleagrams of speech and natural sounds."""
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
            count=max((size["snippets"] for size in BINARY_SIZES.values())),
            **SOUNDS,
            **FRONT_END,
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
            count=lambda wildcards: BINARY_SIZES.get(wildcards.model, MASKING)["snippets"],
            fields=lambda wildcards: BINARY_SIZES.get(wildcards.model, MASKING)["fields"],
            checkpoint=lambda wildcards: f"{config['results_dir']}/masking/fits/{wildcards.model}.checkpoint.npz",
            seed=config["seed"],
            **LEARNING,
        ),
    shell:
        RUN


rule binary_refits:
    """Smaller fits, which show how much fits vary."""
    input:
        data=rules.snippets.output.snippets,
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
            "masking.fits.refit",
            model=lambda wildcards: wildcards.model,
            seed=config["seed"],
            **LEARNING | MASKING["refits"],
        ),
    shell:
        RUN
