"""A failure gives its true cause, and memory is blamed only on evidence."""

import json
import os
import re
import resource
import signal
import site
import subprocess
import sys
import time
import venv
from functools import reduce
from operator import getitem
from pathlib import Path
from types import SimpleNamespace

import pytest

from snakemake_logger_plugin_compact import LogEvent, LogHandler
from sparse_hearing.config.load import load_config
from sparse_hearing.runner import causes
from sparse_hearing.runner.last_lines import errors
from sparse_hearing.runner.memory import SETTINGS
from sparse_hearing.runner.plan import Failure, Job

CALL = {"function": "studies.masking.fits.fit", "code": "", "arguments": {}}
LOWER = "lower masking.snippets or masking.fields"
JOB = """
import os, sys, warnings
from sparse_hearing.runner import causes, command, work
{setting}
work._do = lambda *_: {work}
sys.exit(command.main(sys.argv[1:]))
"""
SYSTEM_KILLS = "causes.memory_kills = iter([0, 1]).__next__"
REFUSED = (
    "SLURM sbatch failed. The error message was 'sbatch: error: Batch job submission failed: Invalid account'.\n"
    "    sbatch call:\n        sbatch --wrap='a long command'\n"
)


def ending(log, message=None):
    failures = [Failure("binary_fit", [str(log)], message)] if message else []
    return errors([Job([], [], [str(log)], CALL, "")], failures, False, str(log.parent), 0)


@pytest.mark.parametrize(
    "work, setting, said",
    [
        ("os.kill(os.getpid(), 9)", "", "fit was stopped from outside (SIGKILL)"),
        (
            "os.kill(os.getpid(), 9)",
            SYSTEM_KILLS,
            f"fit was killed by the system, which ran out of memory; {LOWER}",
        ),
        ("os.kill(os.getpid(), 15)", SYSTEM_KILLS, "fit was stopped from outside (SIGTERM)"),
        ("os.kill(os.getppid(), 15)", "", "fit was stopped from outside (SIGTERM)"),
        ("bytes(2**60)", "", f"fit ran out of memory; {LOWER}"),
        ("os.kill(os.getpid(), 11)", "", "fit crashed (SIGSEGV)"),
        ("os._exit(7)", "", "fit was ended by a library, with status 7"),
        ("1 / 0", "", "fit failed with ZeroDivisionError"),
        ("open('/dev/full', 'wb', 0).write(b'x')", "", "fit: No space left on device"),
    ],
)
def test_the_end_of_a_run_names_the_cause(tmp_path, work, setting, said):
    words = [sys.executable, "-c", JOB.format(work=work, setting=setting), json.dumps(CALL), "{}", "fit.log"]
    assert subprocess.run(words, cwd=tmp_path).returncode == 1
    (line,) = ending(tmp_path / "fit.log")
    assert line.startswith(f"error: {said}")
    assert ("memory" in line) == ("memory" in said)


def test_a_librarys_warning_stays_in_the_log(tmp_path):
    code = JOB.format(work="warnings.warn('of a library')", setting="")
    words = [sys.executable, "-c", code, json.dumps(CALL), "{}", "fit.log"]
    run = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert (tmp_path / "fit.log").read_text() == "library: of a library\n"


def test_the_systems_count_of_kills_is_read(tmp_path, monkeypatch):
    (tmp_path / "memory.events").write_text("oom 5\noom_kill 2\noom_group_kill 9\n")
    monkeypatch.setattr(causes, "_kill_counters", lambda: [tmp_path / "none", tmp_path / "memory.events"])
    assert causes.memory_kills() == 2


@pytest.mark.parametrize(
    "message, said",
    [
        ("SLURM-job '7' failed, SLURM status is: 'TIMEOUT'.", "'TIMEOUT'. It passed its time limit"),
        ("SLURM-job '7' failed, SLURM status is: 'OUT_OF_MEMORY'.", f"ran out of memory; {LOWER}"),
        (REFUSED, "Invalid account"),
    ],
)
def test_the_executors_own_message_is_the_cause(tmp_path, message, said):
    (line,) = ending(tmp_path / "fit.log", message)
    assert line.startswith("error: fit: SLURM") and said in line
    assert ("memory" in line) == ("memory" in said)
    assert "a long command" not in line


@pytest.mark.parametrize("show_failed_logs", [False, True])
def test_the_progress_shows_the_executors_message_and_the_log_if_asked(tmp_path, capsys, show_failed_logs):
    (tmp_path / "fit.log").write_text("its last words")
    asked = SimpleNamespace(stdout=False, dryrun=False, verbose=False, printshellcmds=False, quiet=None)
    asked.show_failed_logs = show_failed_logs
    failure = {"jobid": 1, "rule_name": "fit", "rule_msg": REFUSED, "log": [str(tmp_path / "fit.log")]}
    LogHandler(asked, None).emit(SimpleNamespace(event=LogEvent.JOB_ERROR, levelno=40, **failure))
    said = capsys.readouterr().err
    assert "Invalid account" in said
    assert ("its last words" in said) == show_failed_logs


def test_each_setting_to_lower_exists(tmp_path):
    config = load_config(tmp_path / "none.yaml", {})
    for key in re.findall(r"\w+[._][\w.]+", " ".join(SETTINGS.values())):
        assert reduce(getitem, key.split("."), config) is not None


def limits(results):
    return [sys.executable, "-m", "snakemake", "limits", "--cores", "2", "--config", f"results_dir={results}"]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_says_so_and_leaves_no_socket(project, tmp_path, tmp_path_factory, stop):
    temporary = tmp_path_factory.mktemp("t")
    run = subprocess.Popen(
        [*limits(tmp_path), "limits={mixtures: 100000}"],
        cwd=project,
        env=os.environ | {"PYTHONPATH": str(project / "workflow"), "TMPDIR": str(temporary)},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while len(list(tmp_path.glob("logs/*.log"))) < 2:
        assert run.poll() is None
        time.sleep(0.05)
    os.killpg(run.pid, stop)
    said = run.communicate()[1]
    assert run.returncode != 0
    assert stop.name in said and "error: the run was interrupted" in said
    assert "memory" not in said and "Traceback" not in said
    assert not list(temporary.iterdir())


def test_a_library_that_finds_no_room_to_load_is_a_lack_of_memory(tmp_path):
    code = JOB.format(work="__import__('numba')", setting="")
    room = (2**28, 2**28)
    run = subprocess.run(
        [sys.executable, "-c", code, json.dumps(CALL), "{}", "fit.log"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, room),
    )
    assert run.stderr == "error: fit ran out of memory under a limit of 268 MB (ulimit -v); raise the limit\n"


@pytest.mark.parametrize("full", ["results", ".snakemake"])
def test_a_disk_with_no_room_even_for_a_log_is_named(project, tmp_path, full):
    script = 'mount -t tmpfs -o size=64k disk "$1" || exit 77; cat /dev/zero >"$1/zeros"; shift; exec "$@"'
    (tmp_path / full).mkdir()
    (tmp_path / "config.yaml").write_text("preset: smoke\nrobustness: {seeds: 0}")
    words = [
        "unshare",
        "-rm",
        "sh",
        "-c",
        script,
        "sh",
        full,
        sys.executable,
        "-m",
        "snakemake",
        "--cores",
        "1",
    ]
    words += ["--snakefile", project / "Snakefile", "results/corpus/hrtf_gains.parquet"]
    if sys.platform != "linux" or subprocess.run(["unshare", "-rm", "true"]).returncode:
        pytest.skip("needs a mount namespace")
    environment = os.environ | {"PYTHONPATH": str(project / "workflow")}
    run = subprocess.run(words, cwd=tmp_path, env=environment, capture_output=True, text=True)
    if run.returncode == 77:
        pytest.skip("needs to mount a small disk")
    assert run.returncode != 0
    assert f"error: the disk that holds {full} is full" in run.stderr
    assert "Traceback" not in run.stderr


def test_a_snakemake_without_our_package_says_so_in_one_line(project, tmp_path):
    venv.create(tmp_path, symlinks=True)
    (packages,) = tmp_path.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    words = [tmp_path / "bin/python", "-m", "snakemake", "--cores", "1"]
    run = subprocess.run(words, cwd=project, env=environment, capture_output=True, text=True)
    assert run.returncode != 0
    lines = run.stderr.splitlines()
    assert len(lines) <= 2
    assert lines[-1].startswith(f"error: this snakemake runs in {Path(words[0])}, which lacks sparse-hearing")
