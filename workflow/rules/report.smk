# All studies together: the claims table, the report, and the manual's page of results.

from sparse_hearing.config.text import read_yaml
from sparse_hearing.io.bundled import WORKFLOW
from sparse_hearing.report.own_sounds import for_design

TEMPLATE = WORKFLOW / "report" / "report.html.jinja"
ARTICLE = for_design(read_yaml(WORKFLOW / "report" / "article.yaml"), DESIGN)
SOUNDS_HEARD = PATCH_DESIGN.sounds_used()
MAIN_FIGURES = [
    "idea",
    "asari_2_03",
    "asari_2_04",
    "limits",
    "overcompleteness",
    "overcompleteness_ladder",
    "asari_2_07",
    "hromadka_s1",
    "sheikh_02",
    "olshausen_07",
    "waveforms_rooms",
    "waveforms_scores",
    "waveforms_conditions",
    "waveforms_stereo",
]
MAIN_DRAWN = [name for name in MAIN_FIGURES if name in FIGURES]


rule claims:
    """Every study's verdicts in one table, and the papers' findings that they test."""
    input:
        claims=expand("<results>/{study}/claims.parquet", study=STUDIES),
    output:
        claims="<results>/claims.parquet",
        findings="<results>/findings.parquet",
        untested="<results>/untested.parquet",
    log:
        "<results>/logs/claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("findings.scoreboard", preset=config["preset"]),
    shell:
        RUN


rule omissions:
    """Each detail that a paper leaves out, with the result with it and as printed."""
    input:
        claims=rules.claims.output.claims,
        measures=[
            f"<results>/separation/choices/measures/{LEAD}.parquet",
            expand(
                "<results>/predictions/{experiment}/measures.parquet",
                experiment=[
                    "optimal_stimulus",
                    "expectation",
                    "asymmetry",
                    "geometry",
                    "estimation",
                    "hromadka",
                ],
            ),
            expand(rules.binary_strfs.output.measures, model=PRINTED_FITS),
            rules.ridge.output.measures,
            rules.log_max.output.measures,
            rules.vision_measures.output.measures,
        ],
    output:
        omissions="<results>/omissions.parquet",
    log:
        "<results>/logs/omissions.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "omissions.table",
            separation=config["separation"],
            predictions=config["predictions"],
            masking=config["masking"],
            vision=config["vision"],
            lead=LEAD,
        ),
    shell:
        RUN


REPORTED = {
    "omissions": rules.omissions.output.omissions,
    "claims": rules.claims.output.claims,
    "sounds": [
        rules.overcompleteness_curve.output.sounds,
        rules.stereo_summary.output.sounds,
        rules.room_example.output.sounds,
        rules.waveform_examples.output.sounds,
    ],
    "inputs": rules.provenance.output.inputs,
    "versions": rules.provenance.output.versions,
}
PAGE = {
    "results_dir": config["results_dir"],
    "captions": {name: docstring(FIGURES[name]["function"]) for name in sorted(FIGURES)},
    "article": ARTICLE,
    "left_out": dict(LEFT_OUT),
    "heard": SOUNDS_HEARD,
    "template": str(TEMPLATE),
}


rule report:
    """One offline page."""
    input:
        TEMPLATE,
        TEMPLATE.with_name("report.css"),
        rules.units_page.output,
        rules.neurons_page.output,
        rules.provenance.output.settings,
        expand("<results>/figures/{figure}.png", figure=FIGURES),
        **REPORTED,
    output:
        page="<results>/report.html",
    log:
        "<results>/logs/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("report.page.report", **PAGE),
    shell:
        RUN


rule manual_figure:
    """A figure of the manual."""
    input:
        "<results>/figures/{figure}.png",
    output:
        picture="docs/figures/{figure}.png",
    log:
        "<results>/logs/manual_{figure}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "report.manual.picture",
            results_dir=config["results_dir"],
            name=lambda wildcards: wildcards.figure,
        ),
    shell:
        RUN


rule omissions_manual:
    """docs/omissions.md."""
    input:
        **rules.omissions.output,
    output:
        page="docs/omissions.md",
    log:
        "<results>/logs/omissions_manual.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("report.manual.omissions_page", preset=config["preset"], article=ARTICLE),
    shell:
        RUN


rule manual:
    """docs/results.md, from a whole run."""
    input:
        rules.report.output,
        rules.omissions_manual.output,
        expand(rules.manual_figure.output, figure=MAIN_DRAWN),
        claims=rules.claims.output.claims,
    output:
        page="docs/results.md",
    log:
        "<results>/logs/manual.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "report.manual.results_page",
            results_dir=config["results_dir"],
            captions={name: docstring(FIGURES[name]["function"]) for name in MAIN_DRAWN},
            left_out={name: why for name, why in LEFT_OUT.items() if name in MAIN_FIGURES},
            heard=SOUNDS_HEARD,
            article=ARTICLE,
        ),
    shell:
        RUN


rule ferrets_manual:
    """docs/ferrets.md, from a run on those recordings."""
    input:
        "docs/figures/encoding.png",
        claims=rules.neurons_claims.output.claims,
        scores=rules.encoding.output.scores,
        measures=rules.encoding.output.measures,
    output:
        page="docs/ferrets.md",
    log:
        "<results>/logs/ferrets_manual.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("report.outside.ferrets_page", preset=config["preset"]),
    shell:
        RUN


PERFORMANCE_FIGURES = [name for name, figure in FIGURES.items() if figure["study"] == "overcompleteness"]


rule performances_manual:
    """docs/performances.md and its figures, from a run on those recordings."""
    input:
        expand("<results>/figures/{figure}.png", figure=PERFORMANCE_FIGURES),
        curve=rules.overcompleteness_curve.output.curve,
        claims=rules.overcompleteness_claims.output.claims,
    output:
        **{name: f"docs/figures/performances_{name}.png" for name in PERFORMANCE_FIGURES},
        page="docs/performances.md",
    log:
        "<results>/logs/performances_manual.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "report.performances.page_and_figures",
            captions={name: docstring(FIGURES[name]["function"]) for name in PERFORMANCE_FIGURES},
            results_dir=config["results_dir"],
            preset=config["preset"],
        ),
    shell:
        RUN


rule rooms_manual:
    """docs/rooms.md, from a run in measured rooms."""
    input:
        summary=rules.room_summary.output.summary,
        directions=rules.room_summary.output.directions,
    output:
        page="docs/rooms.md",
    log:
        "<results>/logs/rooms_manual.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("report.outside.rooms_page", preset=config["preset"]),
    shell:
        RUN


rule stereo_manual:
    """docs/stereo.md."""
    input:
        summary=rules.stereo_summary.output.summary,
    output:
        page="docs/stereo.md",
    log:
        "<results>/logs/stereo_manual.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("report.outside.stereo_page", preset=config["preset"]),
    shell:
        RUN
