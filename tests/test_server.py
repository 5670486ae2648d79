"""Jobs that are forked from the run's server, and the line of progress."""

import json
import os
import socket
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import psutil
import pytest

from snakemake_logger_plugin_compact import LogEvent, LogHandler
from sparse_hearing.runner.command import ADDRESS
from sparse_hearing.runner.server import serving

LAUNCH = f"""
import os
from sparse_hearing.runner.server import serving
with serving():
    input(os.environ["{ADDRESS}"] + "\\n")
"""


def launched():
    owner = subprocess.Popen([sys.executable, "-uc", LAUNCH], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    return owner, owner.stdout.readline().decode().strip()


@pytest.fixture(scope="module")
def address():
    owner, address = launched()
    yield address
    owner.kill()


def job(folder, address, pairs=10):
    arguments = {"settings": {"pairs": pairs}, "seed": 0}
    call = {"function": "studies.predictions.hromadka.hromadka", "code": "", "arguments": arguments}
    files = {"inputs": {}, "outputs": {"trials": str(folder / "trials.parquet")}, "seed": 0, "request": {}}
    files |= {"all_inputs": [], "results_dir": str(folder)}
    words = [json.dumps(call), json.dumps(files)]
    command = [
        sys.executable,
        "-m",
        "sparse_hearing.runner.start",
        *words,
        folder / "logs/job.log",
    ]
    return subprocess.Popen(command, env=os.environ | {ADDRESS: address})


def until(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


def writers(path):
    """The processes that have this file open."""
    return [each for each in psutil.process_iter(["open_files"]) if str(path) in str(each.info["open_files"])]


pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="no server"),
    pytest.mark.xdist_group("server"),
]


def test_a_job_gives_the_same_table_with_the_server_and_with_one_that_has_gone(address, tmp_path):
    tables = []
    for name, where in {"served": address, "alone": str(tmp_path / "gone")}.items():
        (tmp_path / name).mkdir()
        assert job(tmp_path / name, where).wait() == 0
        tables.append((tmp_path / name / "trials.parquet").read_bytes())
        (usage,) = pd.read_csv(tmp_path / name / "benchmarks/job.tsv", sep="\t").itertuples()
        assert (
            usage.max_rss > 50 and usage.cpu_time > 0
        )  # the work's, and not those of the command that waited
    assert tables[0] == tables[1]


@pytest.mark.parametrize("victim", ["work", "command"])
def test_a_job_and_its_command_end_together(address, tmp_path, victim):
    command = job(tmp_path, address, pairs=10**6)
    (work,) = until(lambda: [each for each in writers(tmp_path / "logs/job.log") if each.pid != command.pid])
    (work if victim == "work" else command).kill()
    assert command.wait() != 0
    until(lambda: not work.is_running())
    said = "error: job was stopped from outside (SIGKILL)\n" if victim == "work" else ""
    assert (tmp_path / "logs/job.log").read_text() == said


def test_the_server_has_no_thread_when_it_forks(address, tmp_path):
    command = job(tmp_path, address, pairs=10**6)
    (work,) = until(lambda: [each for each in writers(tmp_path / "logs/job.log") if each.pid != command.pid])
    server = work.parent()
    assert "sparse_hearing.runner.server" in server.cmdline()
    assert server.num_threads() == 1
    command.kill()


def test_the_server_ends_with_a_run_that_is_killed():
    owner, address = launched()
    owner.kill()
    until(lambda: not Path(address).parent.exists())
    with socket.socket(socket.AF_UNIX) as line, pytest.raises(OSError):
        line.connect(address)


def test_a_run_goes_on_without_a_server_that_cannot_start(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/no/such/python")
    with serving():
        assert ADDRESS not in os.environ


def test_the_progress_counts_the_jobs_and_names_those_that_run(capsys, monkeypatch):
    clock = [0]
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])
    asked = SimpleNamespace(stdout=False, dryrun=False, verbose=False, printshellcmds=False, quiet=None)
    handler = LogHandler(asked, None)

    def tell(event, **fields):
        handler.emit(SimpleNamespace(event=event, levelno=20, **fields))

    tell(LogEvent.RUN_INFO, stats={"estimation": 4, "figure": 1, "total": 5})
    tell(LogEvent.JOB_INFO, jobid=1, rule_name="estimation", log=["logs/first.log"])
    clock[0] = 600
    tell(LogEvent.JOB_FINISHED, job_id=1)
    tell(LogEvent.PROGRESS, done=1, total=5)
    tell(LogEvent.JOB_INFO, jobid=2, rule_name="figure", log=["logs/second.log"])
    assert capsys.readouterr().err.splitlines() == [
        "0 of 5 steps done in 0:00:00; running first",
        "1 of 5 steps done in 0:10:00; running second",
    ]
