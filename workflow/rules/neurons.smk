# All that concerns `recordings`, from the studies `predictions` and `masking`, and one page of it.

from sparse_hearing.io.bundled import WORKFLOW

NEURONS_TEMPLATE = WORKFLOW / "report" / "neurons.html.jinja"
RECORDED_FIGURES = [
    "recorded_fields",
    "encoding",
    "recorded_groups",
    "asari_2_08",
    "asari_2_12",
    "sheikh_03",
    "sheikh_04",
    "sheikh_05",
]
NEURON_FIGURES = ["plan"]
if config["recordings"]:
    NEURON_FIGURES += [name for name in RECORDED_FIGURES if name in FIGURES]


rule neurons_claims:
    """The verdicts on the recordings."""
    input:
        claims=[
            "<results>/predictions/encoding/claims.parquet",
            "<results>/predictions/recorded/claims.parquet",
            "<results>/masking/tuning/claims.parquet",
        ],
    output:
        claims="<results>/neurons/claims.parquet",
    log:
        "<results>/logs/neurons_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("report.neurons.about_recordings", preset=config["preset"]),
    shell:
        RUN


RECORDED_TABLES = {
    "claims": rules.neurons_claims.output.claims,
    "units": rules.recorded_units.output.units,
    "groups": rules.recorded_groups.output.groups,
}


rule neurons_page:
    """One offline page. With no recordings, it has only the plan."""
    input:
        NEURONS_TEMPLATE,
        NEURONS_TEMPLATE.with_name("report.css"),
        rules.units_page.output if config["recordings"] else [],
        rules.provenance.output,
        expand("<results>/figures/{figure}.{suffix}", figure=NEURON_FIGURES, suffix=["png", "pdf"]),
        **(RECORDED_TABLES if config["recordings"] else {}),
        tests=rules.plan_chances.output.tests,
        ranking=rules.plan_ranking.output.ranking,
    output:
        page="<results>/neurons.html",
    log:
        "<results>/logs/neurons_page.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "report.neurons.page",
            results_dir=config["results_dir"],
            captions={name: docstring(FIGURES[name]["function"]) for name in NEURON_FIGURES},
            template=str(NEURONS_TEMPLATE),
            preset=config["preset"],
            played=PLAYED,
            folder=config["recordings"],
            group_by=GROUP_BY,
        ),
    shell:
        RUN


rule neurons:
    """Every test of `recordings`, and the plan of an experiment, on the page neurons.html."""
    input:
        rules.neurons_page.output,
