# Sheikh et al. 2019: maximal causes analysis and binary sparse coding.

from sparse_hearing.io.bundled import WIDE_BAND

MASKING = SETTINGS["masking"]
MASKING_SOUNDS = sounds([*ENSEMBLES["speech"], *WIDE_BAND], MASKING["cochleagram"]["rate_hz"])
BINARY_SIZES = {"mca": MASKING, "bsc": MASKING, "nonnegative_bsc": MASKING["nonnegative_bsc"]}


rule snippets:
    """Cochleagrams of speech and natural sounds."""
    output:
        snippets=table("masking/snippets"),
        sources=table("masking/sources"),
    log:
        log_file("snippets"),
    benchmark:
        timing_file("snippets")
    conda:
        CONDA
    params:
        call=step(
            "studies.masking.snippets.cut",
            sounds=MASKING_SOUNDS,
            cochleagram=MASKING["cochleagram"],
            frames=MASKING["frames"],
            count=max(size["snippets"] for size in BINARY_SIZES.values()),
            max_s=MASKING["max_source_s"],
            seed=SEED,
        ),
        files=files,
    shell:
        RUN


rule binary_fit:
    """One model's fields and STRFs. The checkpoint is no output, so it outlives a killed job."""
    input:
        snippets=rules.snippets.output.snippets,
    output:
        fields=table("masking/fields/{model}"),
        energies=table("masking/energies/{model}"),
        fit=table("masking/fits/{model}"),
    log:
        log_file("binary_fit_{model}"),
    benchmark:
        timing_file("binary_fit_{model}")
    wildcard_constraints:
        model="|".join(BINARY_SIZES),
    conda:
        CONDA
    threads: workflow.cores
    params:
        call=lambda wildcards: step(
            "studies.masking.fits.fit",
            model=wildcards.model,
            count=BINARY_SIZES[wildcards.model]["snippets"],
            fields=BINARY_SIZES[wildcards.model]["fields"],
            checkpoint=f"{RESULTS}/masking/fits/{wildcards.model}.checkpoint.npz",
            seed=SEED,
            **MASKING["learning"],
        ),
        files=files,
    shell:
        RUN


include: "tuning.smk"
