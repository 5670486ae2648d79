# The start and the end of a run.

import sys

try:
    from sparse_hearing.errors import InputError
    from sparse_hearing.config.load import changed  # for modules, as docs/guides/extending.md shows
    from sparse_hearing.runner.run import Run
except ModuleNotFoundError as error:
    sys.exit(
        f"error: this snakemake runs in {sys.executable}, which lacks sparse-hearing or a library of it ({error}); "
        "type `envs/run snakemake ...` in a checkout, or activate the environment in which you installed it"
    )
except InputError as error:  # in a study of the user's
    sys.exit(f"error: {error}")

this_run = Run(workflow, typed=config)
config.update(this_run.settings)


onstart:
    this_run.start()


onsuccess:
    this_run.succeed()


onerror:
    this_run.fail()
