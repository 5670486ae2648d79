"""The `params` of a rule that runs one of our functions, and the command that they fill in."""

from collections.abc import Callable
from typing import Any

from sparse_hearing.runner import environment
from sparse_hearing.runner.calls import JSON, check_defined, is_call, step

RUN = "{params.start} {params.call:q} {params.files:q} {log:q}"


def command_parameters(config: dict[str, Any]) -> dict[str, Callable[..., Any]]:
    """What a job needs besides its call. Snakemake does not compare parameters that are made from `output`."""

    def start(wildcards: Any, output: Any) -> str:
        return environment.start_command()

    def files(wildcards: Any, input: Any, output: Any, resources: Any) -> JSON:
        return JSON(
            inputs={
                name: [paths] if isinstance(paths, str) else list(paths) for name, paths in input.items()
            },
            all_inputs=list(input),
            outputs=dict(output.items()),
            unnamed_outputs=[path for path in output if path not in dict(output.items()).values()],
            results_dir=config["results_dir"],
            main_results_dir=config.get("main_results_dir"),
            seed=config["seed"],
            request={name: resources.get(name) for name in ("mem_mb", "runtime")},
        )

    return {"start": start, "files": files}


def job_parameters(
    config: dict[str, Any], function: Any, /, **arguments: Any
) -> dict[str, Callable[..., Any]]:
    """The function's name, and any argument, may be a function of the wildcards. Text may name one in braces.

    In place of a name, such a function may give a whole call.
    """
    if not callable(function):
        check_defined(function)  # a misspelt name fails now, and not in its job

    def call(wildcards: Any) -> JSON:
        def filled(value: Any) -> Any:
            if isinstance(value, str):
                for name, text in wildcards.items():
                    value = value.replace(f"{{{name}}}", text)
            return value(wildcards) if callable(value) else value

        chosen = filled(function)
        if is_call(chosen):
            return chosen
        return step(chosen, **{name: filled(value) for name, value in arguments.items()})

    return {"call": call, **command_parameters(config)}
