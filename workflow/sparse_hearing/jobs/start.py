"""The command of every job. It hands the job to the run's server if there is one, and else runs it itself.

python -m sparse_hearing.jobs.start CALL_JSON FILES_JSON LOG [BENCHMARK]
"""

import gc
import json
import os
import socket
import sys

ADDRESS = "SPARSE_HEARING_SERVER"
TAKEN = b"+"
GARBAGE = 200_000  # new objects between searches for it; by default they take a fifth of a start
# Sums in threaded BLAS depend on the number of threads. Our own loops use the job's cores instead.
SERIAL = dict.fromkeys(["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1")


def served(arguments: list[str]) -> int | None:
    """The job's exit status, or None if no server took it."""
    with socket.socket(socket.AF_UNIX) as line:
        try:
            line.connect(os.environ[ADDRESS])
            line.sendall(json.dumps([arguments, os.getcwd(), dict(os.environ)]).encode() + b"\n")
            if line.recv(1) != TAKEN:
                return None
        except (KeyError, OSError):
            return None
        return int(line.recv(1) or 1)  # a job that is killed says nothing


if __name__ == "__main__":
    gc.set_threshold(GARBAGE)
    try:
        if (status := served(sys.argv[1:])) is None:
            from sparse_hearing.jobs.run import main

            status = main(*sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    sys.stdout.flush()
    os._exit(status)  # every file is closed, and unloading the libraries would take a fifth of a short job
