# Sparse coding in hearing and vision, rebuilt from real recordings. Settings are in config.yaml.

from snakemake.utils import min_version

min_version("9.27")

STUDIES = ["separation", "limits", "overcompleteness", "predictions", "masking", "vision", "waveforms"]


include: "workflow/rules/run.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/stimuli.smk"
include: "workflow/rules/neurons.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/robustness.smk"


rule all:
    """Every study, the report, and the responses to any stimuli."""
    default_target: True
    input:
        rules.report.output,
        [getattr(rules, study).input for study in STUDIES],
        rules.stimuli.input if STIMULI else [],
