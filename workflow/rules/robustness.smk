# Each study again, as a module, under each reading and further seed.

from sparse_hearing.config.variants import variants

GRID = table("robustness")
try:
    VARIANTS = list(variants(config, STUDIES))
except InputError as error:
    sys.exit(f"error: {error}")

RUNS = []
for number, variant in enumerate(VARIANTS):
    prefix, settings = f"robustness_{number}_", variant.settings

    module:
        name: prefix
        snakefile:
            "variant.smk"
        config:
            settings | {"studies": variant.studies, "main_results_dir": config["results_dir"]}

    use rule * from prefix as prefix*

    RUNS += [
        {
            "reading": variant.reading,
            "seed": settings["seed"],
            "table": f"{settings['results_dir']}/{study}/claims.parquet",
        }
        for study in variant.studies
    ]


use rule job as robustness_table with:
    """Every claim under every reading and seed."""
    input:
        [each["table"] for each in RUNS],
        claims="<results>/claims.parquet",
    output:
        robustness=GRID,
    pathvars:
        step="robustness",
    localrule: True
    params:
        call=step("report.robustness.gather", runs=RUNS, seed=SEED, settings=config["robustness"]),


use rule job as robustness_manual with:
    """docs/readings.md."""
    input:
        claims="<results>/claims.parquet",
        robustness=GRID,
    output:
        page="docs/readings.md",
    pathvars:
        step="robustness_manual",
    localrule: True
    params:
        call=step("report.manual.readings_page", results_dir=config["results_dir"]),


use rule job as robustness_report with:
    """Puts the grid into the report."""
    input:
        GRID,
        rules.report.output,
        **REPORTED,
    output:
        done="<results>/robustness/.in_report",
    pathvars:
        step="robustness_report",
    localrule: True
    params:
        call=step("report.page.again", **PAGE),


rule robustness:
    input:
        rules.robustness_report.output,
        GRID,
        rules.report.output,
