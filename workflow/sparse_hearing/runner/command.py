"""What the command of a job does. Another process does the work, so this one can say how that one ended."""

import gc
import json
import os
import signal
import socket
import sys
from types import FrameType

from sparse_hearing.runner import causes
from sparse_hearing.runner.logs import Log
from sparse_hearing.runner.start import STOPS

ADDRESS = "SPARSE_HEARING_SERVER"
IN_A_RUN = "SPARSE_HEARING_RUN"  # set by Snakemake, and not for a command that is pasted
EXPLAINED = 3  # the exit status of work that failed and has said why
GARBAGE = 200_000  # new objects between searches for it; by default they take a fifth of a start


class Stopped(BaseException):
    """By the signal whose number is its argument."""


def _stop(number: int, _: FrameType | None) -> None:
    signal.pthread_sigmask(signal.SIG_BLOCK, STOPS)
    raise Stopped(number)


def _served(arguments: list[str]) -> int | None:
    """The work's exit status, negative for a signal. None if the run's server did not see the job through."""
    with socket.socket(socket.AF_UNIX) as line:
        try:
            line.connect(os.environ[ADDRESS])
            line.sendall(json.dumps([arguments, os.getcwd(), dict(os.environ)]).encode() + b"\n")
            return int(line.makefile("rb").readline())
        except (KeyError, OSError, ValueError):
            return None


def _alone(arguments: list[str]) -> int:
    """No library is loaded yet, so forking is safe on any system."""
    from sparse_hearing.runner.work import work_for  # which a served job need not wait for

    ours, theirs = socket.socketpair()
    with ours:
        worker = os.fork()
        if not worker:
            ours.close()
            work_for(theirs, arguments)
        return os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1])


def main(arguments: list[str]) -> int:
    gc.set_threshold(GARBAGE)
    if len(arguments) < 3:
        print('error: the rule needs a `log:`, such as "<results>/logs/mine.log"', file=sys.stderr)
        return 1
    function = json.loads(arguments[0])["function"]
    log = Log(arguments[2])
    log.clear()
    earlier_kills = causes.memory_kills()
    try:
        for number in STOPS:
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, _stop)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOPS)
        status = _served(arguments)
        if status is None:
            status = _alone(arguments)
        signal.pthread_sigmask(signal.SIG_BLOCK, STOPS)
    except Stopped as stop:
        status = -stop.args[0]
    if status < 0:
        cause = causes.of_signal(-status, function, causes.memory_kills() > earlier_kills)
        log.write(f"error: {log.job_name} {cause}")
    elif status not in (0, EXPLAINED):
        log.write(
            f"error: {log.job_name} was ended by a library, with status {status}{causes.memory_limit()}"
        )
    return 1 if status else 0
