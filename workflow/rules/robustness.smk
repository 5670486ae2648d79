# Each study again, as a module, under each reading and further seed.

from sparse_hearing.config.variants import variants
from sparse_hearing.runner import adapter
from sparse_hearing.runner.run import in_one_line

GRID = "<results>/robustness.parquet"
with in_one_line():
    VARIANTS = list(variants(config, STUDIES))

RUNS = [
    {
        "reading": variant.reading,
        "seed": variant.settings["seed"],
        "table": f"{variant.settings['results_dir']}/{study}/claims.parquet",
    }
    for variant in VARIANTS
    for study in variant.studies
]

# Their hundreds of copies would bury the rules that a user looks for.
if not adapter.only_lists_rules():
    for number, variant in enumerate(VARIANTS):
        prefix = f"robustness_{number}_"
        rule_files = [RULE_FILES[study] for study in variant.studies]

        module:
            name: prefix
            snakefile:
                "variant.smk"
            config:
                variant.settings | {"rule_files": rule_files, "main_results_dir": config["results_dir"]}

        use rule * from prefix as prefix*


rule robustness_table:
    """Every claim under every reading and seed."""
    input:
        [run["table"] for run in RUNS],
        claims="<results>/claims.parquet",
    output:
        robustness=GRID,
    log:
        "<results>/logs/robustness.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("report.robustness.gather", runs=RUNS, seed=config["seed"], settings=config["robustness"]),
    shell:
        RUN


rule robustness_manual:
    """docs/readings.md."""
    input:
        claims="<results>/claims.parquet",
        robustness=GRID,
    output:
        page="docs/readings.md",
    log:
        "<results>/logs/robustness_manual.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("report.manual.readings_page", results_dir=config["results_dir"]),
    shell:
        RUN


rule robustness_report:
    """Puts the grid into the report."""
    input:
        GRID,
        rules.report.output,
        **REPORTED,
    output:
        done="<results>/robustness/.in_report",
    log:
        "<results>/logs/robustness_report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("report.page.again", **PAGE),
    shell:
        RUN


rule robustness:
    input:
        rules.robustness_report.output,
        GRID,
        rules.report.output,
