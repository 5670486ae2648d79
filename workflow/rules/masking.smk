# Sheikh et al. 2019: maximal causes analysis and binary sparse coding.

from sparse_hearing.io.bundled import WIDE_BAND


include: "common.smk"


MASKING = config["masking"]
FRONT_END = {"cochleagram": MASKING["cochleagram"], "frames": MASKING["frames"]}
SOUNDS = {
    "sounds": sounds(config, [*ENSEMBLES["speech"], *WIDE_BAND], MASKING["cochleagram"]["rate_hz"]),
    "max_s": MASKING["max_source_s"],
    "seed": SEED,
}
TUNING = MASKING["tuning"]
BINARY_SIZES = {"mca": MASKING, "bsc": MASKING, "nonnegative_bsc": MASKING["nonnegative_bsc"]}


use rule job as snippets with:
    """Cochleagrams of speech and natural sounds."""
    output:
        **tables("masking", "snippets", "sources"),
    pathvars:
        step="snippets",
    params:
        call=step(
            "masking.snippets.cut",
            count=max(size["snippets"] for size in BINARY_SIZES.values()),
            **SOUNDS,
            **FRONT_END,
        ),


use rule job as binary_fit with:
    """One model's fields and STRFs. The checkpoint is no output, so it outlives a killed job."""
    input:
        snippets=rules.snippets.output.snippets,
    output:
        fields="<results>/masking/fields/{model}.parquet",
        energies="<results>/masking/energies/{model}.parquet",
        fit="<results>/masking/fits/{model}.parquet",
    pathvars:
        step="binary_fit_{model}",
    wildcard_constraints:
        model="|".join(BINARY_SIZES),
    threads: 8
    resources:
        mem_mb=4000,
        runtime=120,
    params:
        call=lambda wildcards: step(
            "masking.fits.fit",
            model=wildcards.model,
            count=BINARY_SIZES[wildcards.model]["snippets"],
            fields=BINARY_SIZES[wildcards.model]["fields"],
            checkpoint=f"{config['results_dir']}/masking/fits/{wildcards.model}.checkpoint.npz",
            seed=SEED,
            **MASKING["learning"],
        ),


use rule job as log_max with:
    """Mixtures of two sounds."""
    output:
        **tables("masking/log_max", "example", "mixtures", "claims"),
    pathvars:
        step="log_max",
    params:
        call=step("masking.log_max.log_max", count=MASKING["mixtures"], **SOUNDS, **FRONT_END),


use rule job as field_shapes with:
    """Localisation, inhibition and use."""
    input:
        fields=expand(rules.binary_fit.output.fields, model=BINARY_SIZES),
        fits=expand(rules.binary_fit.output.fit, model=BINARY_SIZES),
        snippets=rules.snippets.output.snippets,
    output:
        **tables("masking", "levels", "shapes", "artificial", "grid"),
        claims="<results>/masking/shape_claims.parquet",
    pathvars:
        step="field_shapes",
    params:
        call=step(
            "masking.fields.describe",
            seed=SEED,
            **{key: MASKING[key] for key in ("cochleagram", "dictionaries", "learning", "level_control")},
        ),


use rule job as measured_strfs with:
    """Ridge STRFs of the recorded neurons, on the models' cochleagram."""
    output:
        measured="<results>/masking/tuning/measured.parquet",
    pathvars:
        step="measured_strfs",
    resources:
        mem_mb=4000,
        runtime=15,
    params:
        call=step(
            "masking.measured.measured",
            recordings=recordings(config["recordings"], rate_hz=MASKING["cochleagram"]["rate_hz"]),
            folds=TUNING["folds"],
            **FRONT_END,
        ),


use rule job as tuning with:
    """Best rates and scales and tuning widths, of the models and the neurons."""
    input:
        fields=[f"<results>/masking/fields/{model}.parquet" for model in ("mca", "bsc")],
        measured=rules.measured_strfs.output.measured,
    output:
        **tables("masking/tuning", "cells", "examples", "histograms", "distances", "widths", "claims"),
    pathvars:
        step="tuning",
    params:
        call=step(
            "masking.tuning.tuning",
            has_recordings=bool(config["recordings"]),
            cochleagram=MASKING["cochleagram"],
            seed=SEED,
            **{key: TUNING[key] for key in ("share", "rate_bin_hz", "scale_bin_cpo")},
        ),


use rule job as masking_claims with:
    """Verdicts."""
    input:
        claims=[each.output.claims for each in (rules.log_max, rules.field_shapes, rules.tuning)],
    output:
        claims="<results>/masking/claims.parquet",
    pathvars:
        step="masking_claims",
    localrule: True
    params:
        call=step("masking.fields.gather"),


FITS = {name: expand(path, model=BINARY_SIZES) for name, path in rules.binary_fit.output.items()}
add_figure("sheikh_01", "masking.figures.fields.log_max", rules.log_max)
add_figure("sheikh_02", "masking.figures.fields.learned", rules.field_shapes, **FITS)
add_figure("sheikh_03", "masking.figures.tuning.example_strfs", rules.tuning)
add_figure("sheikh_04", "masking.figures.tuning.modulation", rules.tuning)
add_figure("sheikh_05", "masking.figures.tuning.tuning_widths", rules.tuning)
add_figure("sheikh_06", "masking.figures.fields.inhibition", rules.field_shapes, **FITS)


rule masking:
    input:
        study_results("masking"),
