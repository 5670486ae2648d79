"""A process that imports the libraries once, and forks for each job of a local run.

Importing takes longer than most jobs do. Each job still has a process of its own, and nothing passes between them.
A job whose socket is closed without an answer starts by itself.
"""

import gc
import io
import json
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from sparse_hearing.runner import calls, causes, sources
from sparse_hearing.runner.command import ADDRESS, GARBAGE
from sparse_hearing.runner.start import STOPS
from sparse_hearing.runner.work import SETTINGS, work_for

LIBRARIES = ["h5py", "pyarrow.pandas_compat", "scipy.ndimage", "scipy.signal", "soundfile", "soxr"]
# Arrow's allocator would start a thread, and a process with threads cannot fork safely.
NO_THREADS = {"JE_ARROW_MALLOC_CONF": "background_thread:false"}


class Worker(NamedTuple):
    pid: int
    command: socket.socket


def _launch(stack: ExitStack) -> str:
    folder = tempfile.mkdtemp()  # which only this user can enter
    stack.callback(shutil.rmtree, folder, ignore_errors=True)
    address = f"{folder}/jobs"
    with socket.socket(socket.AF_UNIX) as door:
        door.bind(address)
        door.listen()
        # The server inherits this mask, and so ends only when its input closes, as it does even if we are killed.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOPS)
        try:
            server = subprocess.Popen(
                [sys.executable, "-m", __name__, str(door.fileno())],
                stdin=subprocess.PIPE,
                pass_fds=[door.fileno()],
                env=os.environ | SETTINGS | NO_THREADS,
            )
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    stack.enter_context(server)
    stack.callback(server.kill)  # it may still be importing
    return address


@contextmanager
def serving() -> Iterator[None]:
    """A server for the jobs that start meanwhile. Those that come before it is ready wait for it."""
    with ExitStack() as stack:
        # Under a limit on its memory, a job cannot afford the libraries that it does not use.
        if not causes.memory_limit():
            with suppress(OSError):  # as where the path is too long for a socket
                os.environ[ADDRESS] = _launch(stack)
        stack.callback(os.environ.pop, ADDRESS, None)
        yield


def _warm_up() -> None:
    gc.set_threshold(GARBAGE)
    for name in (calls.RUNNER, *LIBRARIES):
        import_module(name)
    # numba and matplotlib load most of themselves on first use.
    import_module("numba").njit(lambda: 0)()
    with import_module("matplotlib").rc_context({"pdf.fonttype": 42}):
        figure = import_module("matplotlib.figure").Figure((1, 1))
        figure.text(0, 0, "$10^1$")
        for kind in ("png", "pdf"):
            figure.savefig(io.BytesIO(), format=kind)
    gc.freeze()


def _fork(door: socket.socket, workers: dict[int, Worker], command: socket.socket) -> None:
    """Adds a worker, under a pipe that closes when it ends."""
    arguments, folder, environment = json.loads(command.makefile("rb").readline())
    for call in calls.with_inner_calls(json.loads(arguments[0])):
        calls.code_of(call["function"])  # so each source file is parsed once, and not in every job
    ended, alive = os.pipe()
    pid = os.fork()
    if not pid:
        try:
            for other in (door, *(worker.command for worker in workers.values())):
                other.close()
            os.chdir(folder)
            os.environ.update(environment)
            work_for(command, arguments)
        finally:
            os._exit(1)
    os.close(alive)
    workers[ended] = Worker(pid, command)


def _report(worker: Worker) -> None:
    status = os.waitstatus_to_exitcode(os.waitpid(worker.pid, 0)[1])
    with worker.command, suppress(OSError):
        worker.command.sendall(b"%d\n" % status)


def serve(door: socket.socket) -> None:
    loaded = {file: sources.version(file) for file in sources.reached(calls.RUNNER).values()}
    _warm_up()
    workers: dict[int, Worker] = {}
    while True:
        ready = select.select([door, sys.stdin, *workers], [], [])[0]
        if sys.stdin in ready:
            return
        for ended in workers.keys() & set(ready):
            os.close(ended)
            _report(workers.pop(ended))
        if door in ready:
            command = door.accept()[0]
            is_outdated = any(sources.version(file) != version for file, version in loaded.items())
            if is_outdated:
                command.close()
                continue
            try:
                _fork(door, workers, command)
            except (OSError, ValueError):  # the command has gone, or will meet this fault again and name it
                command.close()


if __name__ == "__main__":
    door = socket.socket(fileno=int(sys.argv[1]))
    try:
        with suppress(Exception):  # whatever is amiss, the jobs will meet it by themselves and name it
            serve(door)
    finally:
        shutil.rmtree(Path(door.getsockname()).parent, ignore_errors=True)
    os._exit(0)
