"""The last lines of a run: what it made, or why it failed."""

from collections.abc import Iterator
from pathlib import Path

from sparse_hearing.errors import InputError
from sparse_hearing.io.files import some
from sparse_hearing.io.tables import read_table
from sparse_hearing.report.counts import tally
from sparse_hearing.runner import causes
from sparse_hearing.runner.disk import check_room
from sparse_hearing.runner.logs import Log
from sparse_hearing.runner.plan import Failure, Job

NAMED = 4  # of a long list of files or jobs
SPARE_BYTES = 2**22  # Snakemake has by then removed the failed jobs' outputs, which makes a little room
RECORDS = {"config.yaml", "inputs.parquet", "versions.parquet"}  # which every study asks for


def _logs(jobs: list[Job], since: float = 0) -> list[Log]:
    paths = sorted(Path(file) for job in jobs for file in job.logs)
    return [Log(path) for path in paths if path.is_file() and path.stat().st_mtime > since]


def _warnings(logs: list[Log]) -> list[str]:
    writers: dict[str, list[str]] = {}
    for log in logs:
        for line in log.lines("warning"):
            writers.setdefault(line, []).append(log.job_name)
    return [f"{line} ({', '.join(names)})" for line, names in writers.items()]


def _executors_errors(jobs: list[Job], failures: list[Failure]) -> Iterator[str]:
    functions = {job.logs[0]: job.call["function"] for job in jobs if job.call and job.logs}
    names: dict[str, list[str]] = {}
    for failure in failures:
        log = failure.logs[0] if failure.logs else failure.rule
        message = failure.gist
        if "OUT_OF_MEMORY" in message:
            message += f" It {causes.out_of_memory(functions.get(log, ''))}"
        elif "TIMEOUT" in message:
            message += " It passed its time limit; raise runtime with --set-resources"
        if message:
            names.setdefault(message, []).append(Path(log).stem)
    for message, failed in names.items():
        yield f"error: {some(failed, NAMED)}: {message}"


def errors(
    jobs: list[Job], failures: list[Failure], interrupted: bool, results_dir: str, since: float
) -> list[str]:
    logs = _logs(jobs, since)
    lines = [line for log in logs for line in log.lines("error")]
    lines += _executors_errors(jobs, failures)
    try:
        check_room(Path(results_dir), SPARE_BYTES)  # a full disk takes no log
    except InputError as error:
        lines.append(f"error: {error}")
    if interrupted:
        lines.append("error: the run was interrupted; type the same command to go on")
    if failures and not lines:
        rules = list(dict.fromkeys(failure.rule for failure in failures))
        lines.append(f"error: the rule {some(rules, NAMED)} failed; its cause is above")
    return [*_warnings(logs), *dict.fromkeys(lines)]


def _targets(jobs: list[Job]) -> list[Path]:
    """What the run was asked for: the outputs that no job reads, and the inputs of rules that make nothing."""
    read = {file for job in jobs for file in job.inputs}
    last = [job for job in jobs if read.isdisjoint(job.outputs)]
    return sorted({Path(file) for job in last for file in job.outputs or job.inputs})


def _listed(title: str, files: list[Path]) -> Iterator[str]:
    if len(files) > NAMED and len({file.parent for file in files}) == 1:
        yield f"{title}: {len(files)} in {files[0].parent.absolute()}"
    elif files:
        yield f"{title}: {some([file.absolute() for file in files], NAMED)}"


def _is_outdated(summary: Path, made: set[Path]) -> bool:
    return summary.exists() and any(file.stat().st_mtime > summary.stat().st_mtime for file in made)


def _leftovers(results: Path, made: set[Path]) -> list[Path]:
    """In a folder that this run filled: the figures that its design lacks, or the stimuli that are gone."""
    filled_by = {"figures": "report.html", "stimuli/responses": "stimuli/mean_responses.parquet"}
    folders = [results / folder for folder, summary in filled_by.items() if results / summary in made]
    names = {file.with_suffix("") for file in made}
    return sorted(
        file for folder in folders for file in folder.glob("*.png") if file.with_suffix("") not in names
    )


def answer(jobs: list[Job], results_dir: str) -> Iterator[str]:
    results = Path(results_dir)
    made = {Path(file) for job in jobs for file in job.outputs}
    all_claims = results / "claims.parquet"
    report = results / "report.html"
    yield from _warnings(_logs(jobs))
    if report not in made and _is_outdated(report, {file for file in made if file.is_relative_to(results)}):
        yield f"note: {report} and the results that this run did not ask for are from an earlier run"
    if leftovers := _leftovers(results, made):
        yield f"note: from an earlier run, and no part of this one: {some(leftovers, NAMED)}"

    judged = sorted(file for file in made if file.name == all_claims.name and file.parent.parent == results)
    for path in [all_claims] if all_claims in made else judged:
        yield f"Verdicts in {path}: {tally(read_table(path))}"

    targets = [file for file in _targets(jobs) if not file.name.startswith(".")]
    figures = [file for file in targets if file.suffix == ".png"]
    told = {report, all_claims, *judged, *figures, *(figure.with_suffix(".pdf") for figure in figures)}
    others = [file for file in targets if file not in told]
    if report in made:
        others = [file for file in others if file.parent == results or not file.is_relative_to(results)]
        others = [file for file in others if file != results / "units.html"]  # linked, if there are units
    if len(others) < len(targets):
        others = [file for file in others if file.name not in RECORDS]
    yield from _listed("Made", others)
    yield from _listed("Figure" if len(figures) == 1 else "Figures", figures)
    if report in made:
        yield f"Report: {report.absolute()}"
