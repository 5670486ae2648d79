"""A process that imports the libraries once, and forks for each job of a local run.

Importing takes longer than most jobs do. Each job still has a process of its own, and nothing passes between them.
"""

import gc
import io
import json
import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from sparse_hearing.jobs.start import ADDRESS, GARBAGE, SERIAL, TAKEN

LIBRARIES = ["h5py", "pyarrow.pandas_compat", "scipy.ndimage", "scipy.signal", "soundfile", "soxr"]


@contextmanager
def serving() -> Iterator[None]:
    """A server for the jobs that start meanwhile. Those that come before it is ready wait for it."""
    folder = tempfile.mkdtemp()  # which only this user can enter
    with socket.socket(socket.AF_UNIX) as door:
        try:
            door.bind(address := f"{folder}/jobs")
        except OSError:  # as where the path is too long for a socket: jobs then start by themselves
            os.rmdir(folder)
            yield
            return
        door.listen()
        command = [sys.executable, "-m", __name__, str(door.fileno())]
        # The server ends when its input closes, which also happens if we are killed.
        server = subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=[door.fileno()])
    os.environ[ADDRESS] = address
    with server:
        try:
            yield
        finally:
            os.environ.pop(ADDRESS, None)


def _warm_up() -> None:
    gc.set_threshold(GARBAGE)
    import_module("sparse_hearing.jobs.run")  # first, since it sets the libraries' threads
    for name in LIBRARIES:
        import_module(name)
    # numba and matplotlib load most of themselves on first use.
    import_module("numba").njit(lambda: 0)()
    with import_module("matplotlib").rc_context({"pdf.fonttype": 42}):
        figure = import_module("matplotlib.figure").Figure((1, 1))
        figure.text(0, 0, "$10^1$")
        for kind in ("png", "pdf"):
            figure.savefig(io.BytesIO(), format=kind)
    gc.freeze()


def _work(line: socket.socket) -> NoReturn:
    """In the forked process."""

    def end_with_the_command() -> None:
        line.recv(1)
        os._exit(1)

    try:
        arguments, folder, environment = json.loads(line.makefile("rb").readline())
        os.chdir(folder)
        os.environ.update(environment | SERIAL)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        line.sendall(TAKEN)
        threading.Thread(target=end_with_the_command, daemon=True).start()
        status = import_module("sparse_hearing.jobs.run").main(*arguments)
        sys.stdout.flush()
        line.sendall(b"%d" % status)
    finally:
        os._exit(0)


def serve(door: socket.socket) -> None:
    _warm_up()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that finished jobs need no waiting for
    while sys.stdin not in select.select([door, sys.stdin], [], [])[0]:
        with door.accept()[0] as line:
            if not os.fork():
                door.close()
                _work(line)


if __name__ == "__main__":
    door = socket.socket(fileno=int(sys.argv[1]))
    address = Path(door.getsockname())
    try:
        serve(door)
    except KeyboardInterrupt:
        pass
    finally:
        address.unlink()
        address.parent.rmdir()
    os._exit(0)
