# Each study's file starts with this one, so that it can also stand alone as a module.

from pathlib import Path

from snakemake.exceptions import WorkflowError

from sparse_hearing.io.bundled import ENSEMBLES
from sparse_hearing.jobs.calls import JSON, arguments, docstring, reading, step
from sparse_hearing.jobs.inputs import head, recordings, sounds

SEED = config["seed"]
IS_VARIANT = "main_results_dir" in config
FIGURES = globals().get("FIGURES", {})
INCLUDED = globals().get("INCLUDED", set())


pathvars:
    results=config["results_dir"],


wildcard_constraints:
    ensemble="|".join(ENSEMBLES),
    part=r"\d+",


def include_once(file):
    """`include:` would define the rules again for each study that needs them."""
    if file not in INCLUDED:
        INCLUDED.add(file)
        workflow.include(file)


def files(wildcards, input, output, resources):
    """What the job runner needs to know besides the call."""
    inputs = {name: [paths] if isinstance(paths, str) else list(paths) for name, paths in input.items()}
    request = {name: resources.get(name) for name in ("mem_mb", "runtime")}
    twin = [config["results_dir"], config["main_results_dir"]] if IS_VARIANT else None
    return JSON(
        inputs=inputs,
        all_inputs=list(input),
        outputs=dict(output.items()),
        results_dir=config["results_dir"],
        seed=SEED,
        request=request,
        twin=twin,
    )


def table(name):
    return f"<results>/{name}.parquet"


def tables(folder, *names):
    """Outputs that are named after their files."""
    return {name: table(f"{folder}/{name}") for name in names}


def every_ensemble(*makers):
    return {name: expand(path, ensemble=ENSEMBLES) for each in makers for name, path in each.output.items()}


def verdicts(declarations):
    """The judge, with a function of a study's claims.py. No experiment imports either."""
    return step("judge.judge", claims=step(declarations, settings=config[declarations.partition(".")[0]]))


def add_figure(name, function, /, *makers, **others):
    """The function's arguments name its tables, among the outputs of the rules `makers` and the `others`."""
    made = {key: path for each in makers for key, path in each.output.items()} | others
    inputs = {key: made[key] for key in arguments(function)}
    FIGURES[name] = {"study": function.partition(".")[0], "function": function, "tables": inputs}


def figure_of(wildcards):
    if wildcards.figure not in FIGURES:
        raise WorkflowError(f"no figure is named {wildcards.figure}; there are {', '.join(sorted(FIGURES))}")
    return FIGURES[wildcards.figure]


def study_results(study):
    figures = [name for name, figure in FIGURES.items() if figure["study"] == study]
    drawn = expand("<results>/figures/{name}.{kind}", name=figures, kind=["png", "pdf"])
    return [table(f"{study}/claims"), *drawn, *rules.provenance.output, *rules.edition.output]


include_once("jobs.smk")
