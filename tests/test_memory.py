"""A job that runs out of memory says so, though the system gives it no time to."""

import json
import re
import subprocess
import sys
from functools import reduce
from operator import getitem
from types import SimpleNamespace

import pytest

from sparse_hearing.config.load import load_config
from sparse_hearing.jobs.ending import errors
from sparse_hearing.jobs.memory import SETTINGS

CALL = json.dumps({"function": "studies.masking.fits.fit"})
FILES = json.dumps({"inputs": {}, "outputs": {}, "seed": 0, "request": {}})
LOWER = "lower masking.snippets or masking.fields"


@pytest.mark.parametrize(
    "work, said",
    [
        ("os.kill(os.getpid(), 9)", f"error: fit was killed, as happens when memory runs out; {LOWER}"),
        ("bytes(2**60)", f"error: fit ran out of memory; {LOWER}"),
        ("os.kill(os.getpid(), 11)", "error: fit crashed"),
        ("warnings.warn('from a library')", ""),
    ],
)
def test_the_end_of_a_run_names_the_cause(tmp_path, work, said):
    code = "import os, sys, warnings, sparse_hearing.jobs.run as job; "
    code += f"job.run = lambda *_: {work}; job.main(*sys.argv[1:])"
    subprocess.run([sys.executable, "-c", code, CALL, FILES, "fit.log"], cwd=tmp_path, check=False)
    lines = errors([SimpleNamespace(log=[tmp_path / "fit.log"])], 0)
    assert [line[: len(said)] for line in lines] == [said] * bool(said)


def test_each_setting_to_lower_exists(tmp_path):
    config = load_config(tmp_path / "none.yaml", {})
    for key in re.findall(r"\w+[._][\w.]+", " ".join(SETTINGS.values())):
        assert reduce(getitem, key.split("."), config) is not None
