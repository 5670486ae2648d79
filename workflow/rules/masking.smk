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
    threads: 1
    resources:
        mem_mb=2000,
        runtime=15,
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
    threads: 8
    resources:
        mem_mb=4000,
        runtime=120,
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


rule log_max:
    """Mixtures of two sounds."""
    output:
        example=table("masking/log_max/example"),
        mixtures=table("masking/log_max/mixtures"),
        claims=table("masking/log_max/claims"),
    log:
        log_file("log_max"),
    benchmark:
        timing_file("log_max")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        call=step(
            "studies.masking.log_max.log_max",
            sounds=MASKING_SOUNDS,
            cochleagram=MASKING["cochleagram"],
            frames=MASKING["frames"],
            count=MASKING["mixtures"],
            max_s=MASKING["max_source_s"],
            seed=SEED,
        ),
        files=files,
    shell:
        RUN


rule field_shapes:
    """Localisation, inhibition and use."""
    input:
        fields=expand(rules.binary_fit.output.fields, model=BINARY_SIZES),
        fits=expand(rules.binary_fit.output.fit, model=BINARY_SIZES),
        snippets=rules.snippets.output.snippets,
    output:
        levels=table("masking/levels"),
        shapes=table("masking/shapes"),
        artificial=table("masking/artificial"),
        grid=table("masking/grid"),
        claims=table("masking/shape_claims"),
    log:
        log_file("field_shapes"),
    benchmark:
        timing_file("field_shapes")
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        call=step(
            "studies.masking.fields.describe",
            cochleagram=MASKING["cochleagram"],
            dictionaries=MASKING["dictionaries"],
            learning=MASKING["learning"],
            level_control=MASKING["level_control"],
            seed=SEED,
        ),
        files=files,
    shell:
        RUN


include: "tuning.smk"


rule masking_claims:
    input:
        claims=[rules.log_max.output.claims, rules.field_shapes.output.claims, table("masking/tuning/claims")],
    output:
        claims=table("masking/claims"),
    log:
        log_file("masking_claims"),
    benchmark:
        timing_file("masking_claims")
    localrule: True
    conda:
        CONDA
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        call=step("studies.masking.fields.gather"),
        files=files,
    shell:
        RUN


add_figure(
    "sheikh_01",
    "masking",
    "figures.masking.fields.log_max",
    example=rules.log_max.output.example,
    mixtures=rules.log_max.output.mixtures,
)
add_figure(
    "sheikh_02",
    "masking",
    "figures.masking.fields.learned",
    fields=rules.field_shapes.input.fields,
    shapes=rules.field_shapes.output.shapes,
    energies=expand(rules.binary_fit.output.energies, model=BINARY_SIZES),
    grid=rules.field_shapes.output.grid,
)
add_figure(
    "sheikh_06",
    "masking",
    "figures.masking.fields.inhibition",
    artificial=rules.field_shapes.output.artificial,
    fields=rules.field_shapes.input.fields,
    shapes=rules.field_shapes.output.shapes,
    grid=rules.field_shapes.output.grid,
)
