# Sparse coding in hearing and vision, rebuilt from real recordings. Settings are in config.yaml.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/corpus.smk"
include: "workflow/rules/separation.smk"
include: "workflow/rules/predictions.smk"
include: "workflow/rules/masking.smk"
include: "workflow/rules/vision.smk"
include: "workflow/rules/waveforms.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/docs.smk"


rule all:
    default_target: True
    input:
        rules.report.output,
        [study_results(study) for study in STUDIES],


rule separation:
    input:
        study_results("separation"),


rule predictions:
    input:
        study_results("predictions"),


rule masking:
    input:
        study_results("masking"),


rule vision:
    input:
        study_results("vision"),


rule waveforms:
    input:
        study_results("waveforms"),
        rules.waveform_examples.output,
