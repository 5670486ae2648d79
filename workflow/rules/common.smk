# What all rules share. Each study's file starts with this one, so that it can also stand alone as a module.

import re
import sys
from functools import partial

from snakemake.exceptions import WorkflowError

from sparse_hearing.config.design import design_of
from sparse_hearing.io.bundled import PROJECT
from sparse_hearing.runner.calls import JSON, arguments, checked, docstring, reading, step
from sparse_hearing.runner.inputs import Reach, head, recordings, sounds, spectrogram_reach
from sparse_hearing.runner.parameters import RUN, job_parameters

job = partial(job_parameters, config)
ENVIRONMENT = str(PROJECT / "envs" / "environment.yaml")
# The jobs of a reading come after the main run's, so that they can copy what it has already made.
PRIORITY = 0 if "main_results_dir" in config else 2

DESIGN = design_of(config)
ENSEMBLES = {name: ensemble.kinds for name, ensemble in DESIGN.ensembles.items()}
LEAD = DESIGN.lead

# A module reads this file once for each of its studies.
FIGURES = globals().get("FIGURES", {})
LEFT_OUT = globals().get("LEFT_OUT", {})
INCLUDED = globals().get("INCLUDED", set())


pathvars:
    results=config["results_dir"],


wildcard_constraints:
    ensemble="|".join(map(re.escape, ENSEMBLES)),
    part=r"\d+",


def is_new(rule_file):
    """True only the first time. In a module, a second `include:` would define the file's rules again."""
    was_included = rule_file in INCLUDED
    INCLUDED.add(rule_file)
    return not was_included


def every_ensemble(*makers):
    """Each output of these rules, by its name, for all ensembles."""
    return {name: expand(path, ensemble=ENSEMBLES) for maker in makers for name, path in maker.output.items()}


def add_figure(name, function, /, *makers, heard="", left_out="", **others):
    """The function's arguments name its tables, among the outputs of the rules `makers` and the `others`.

    An argument `design` gets the run's. `heard` names the user's sounds under the figure. `left_out` says why this
    run's design cannot have the figure.
    """
    if left_out:
        LEFT_OUT[name] = left_out
        return
    made = {key: path for maker in makers for key, path in maker.output.items()} | others
    settings = {"design": DESIGN.model_dump()} if "design" in set(arguments(function)) - set(made) else {}
    wanted = [key for key in arguments(function) if key not in settings]
    if unknown := [key for key in wanted if key not in made]:
        raise WorkflowError(
            f"figure {name}: {function} takes {unknown[0]}, which is none of {', '.join(made)}"
        )
    FIGURES[name] = {
        "study": function.partition(".")[0],
        "function": function,
        "tables": {key: made[key] for key in wanted},
        "settings": settings,
        "footnote": f"Sounds: {heard}." if heard else "",
    }


def figure_of(wildcards):
    if wildcards.figure in LEFT_OUT:
        sys.exit(f"error: figure {wildcards.figure}: {LEFT_OUT[wildcards.figure]}")
    if wildcards.figure not in FIGURES:
        raise WorkflowError(f"no figure is named {wildcards.figure}; there are {', '.join(sorted(FIGURES))}")
    return FIGURES[wildcards.figure]


def with_notices(call, footnote=""):
    """A call that draws a figure, which will say if it is a toy."""
    notices = step("figures.notices.add_notices", is_toy=config["preset"] == "smoke", footnote=footnote)
    return JSON(call, notices=notices)


def drawing(wildcards):
    figure = figure_of(wildcards)
    return with_notices(step(figure["function"], **figure["settings"]), figure["footnote"])


def study_results(study):
    """What a study's target asks for: its verdicts, its figures and the run's records."""
    figures = [name for name, figure in FIGURES.items() if figure["study"] == study]
    drawn = expand("<results>/figures/{name}.{suffix}", name=figures, suffix=["png", "pdf"])
    return [f"<results>/{study}/claims.parquet", *drawn, *rules.provenance.output]


# The next three are for rules that users wrote for earlier releases.
def table(name):
    return f"<results>/{name}.parquet"


def tables(folder, *names):
    return {name: table(f"{folder}/{name}") for name in names}


def verdicts(declarations):
    study = declarations.partition(".")[0]
    return step("judge.judge", claims=step(declarations, settings=config[study]))


if is_new("shared.smk"):

    include: "shared.smk"
    include: "earlier_releases.smk"
