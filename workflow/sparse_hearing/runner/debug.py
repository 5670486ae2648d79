"""A job's command with --debug at its end: the rule's function in Python's debugger. Nothing is written."""

import json
import os
import pdb
import traceback

from sparse_hearing.runner.work import SETTINGS


def debug(call: str, files: str) -> int:
    os.environ.update(SETTINGS)  # before NumPy loads
    from sparse_hearing.runner.evaluate import bound, read_inputs

    function = bound(json.loads(call), read_inputs(json.loads(files)["inputs"]))
    try:
        pdb.runcall(function.func, **function.keywords)
    except Exception:
        traceback.print_exc()
        pdb.post_mortem()
        return 1
    return 0
