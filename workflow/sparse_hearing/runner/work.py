"""The process that does a job's work. It turns whatever goes wrong into a line of the log."""

import faulthandler
import json
import os
import signal
import socket
import sys
import threading
import traceback
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from sparse_hearing.errors import InputError, Note, is_lack_of_memory
from sparse_hearing.runner import causes
from sparse_hearing.runner.calls import Call, with_todays_digests
from sparse_hearing.runner.command import EXPLAINED, IN_A_RUN
from sparse_hearing.runner.edits import Watch
from sparse_hearing.runner.logs import Log
from sparse_hearing.runner.receipts import Receipts
from sparse_hearing.runner.start import STOPS
from sparse_hearing.runner.usage import Usage

# Sums in threaded BLAS depend on the number of threads. Our own loops use the job's cores instead.
SETTINGS = {
    **dict.fromkeys(["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"),
    "MPLBACKEND": "agg",
}


def _do(call: Call, files: dict[str, Any], log: Log) -> None:
    usage = Usage()
    if IN_A_RUN not in os.environ:
        call = with_todays_digests(call)
    watch = Watch([call])
    from sparse_hearing.runner.evaluate import (
        run,  # loads the libraries, and only now is our own code watched
    )

    outputs = files["outputs"].values()
    receipts = Receipts(files["results_dir"])
    receipts.withdraw(outputs)
    receipt = receipts.due(call, files["all_inputs"])
    run(call, files, before_writing=watch.check)
    usage.check_request(**files["request"])
    logs = Path(files["results_dir"], "logs")
    if log.path.is_relative_to(logs):
        usage.write(logs.with_name("benchmarks") / log.path.relative_to(logs).with_suffix(".tsv"))
    receipts.issue(receipt, outputs)


def _cause(error: Exception, log: Log, function: str) -> str:
    if is_lack_of_memory(error):
        return f"{log.job_name} {causes.out_of_memory(function)}"
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename or log.job_name}: {error.strerror}"
    log.write(traceback.format_exc().rstrip())
    summary = " ".join(traceback.format_exception_only(error)[0].split())
    return f"{log.job_name} failed{causes.memory_limit()} with {summary}; {log.path} says where"


def work(call: str, files: str, log_path: str) -> int:
    log = Log(log_path)

    def show_warning(message: object, category: type[Warning], *_: Any, **__: Any) -> None:
        is_ours = issubclass(category, Note)
        kind = "warning" if is_ours else "library"
        log.write(f"{kind}: " + " ".join(str(message).splitlines()), aloud=is_ours)

    warnings.showwarning = show_warning  # type: ignore[assignment]
    with suppress(OSError):
        faulthandler.enable(os.open(log_path, os.O_WRONLY | os.O_APPEND))
    try:
        _do(json.loads(call), json.loads(files), log)
    except Exception as error:
        log.write(f"error: {_cause(error, log, json.loads(call)['function'])}")
        return EXPLAINED
    return 0


def work_for(command: socket.socket, arguments: list[str]) -> NoReturn:
    """In a forked process, which ends if the job's command does and so closes its socket."""

    def end_with_the_command() -> None:
        with suppress(OSError):
            command.recv(1)
        os._exit(1)

    status = 1
    try:
        # Python's own handler would wait for a compiled loop to end.
        for number in STOPS:
            if signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOPS)
        os.environ.update(SETTINGS)
        with suppress(RuntimeError):  # no room for a thread: the work will say so itself
            threading.Thread(target=end_with_the_command, daemon=True).start()
        status = work(*arguments[:3])  # a rule may have further logs
        sys.stdout.flush()
    finally:
        os._exit(
            status
        )  # every file is closed, and unloading the libraries would take a fifth of a short job
