"""Why a job failed, in words. Memory is blamed only on evidence."""

import resource
import signal
from contextlib import suppress
from pathlib import Path

from sparse_hearing.runner.memory import advice


def _kill_counters() -> list[Path]:
    """Linux's, for this process's control group under each version of them, and then for the whole machine."""
    files = []
    with suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if controllers == "memory":
                files.append(Path(f"/sys/fs/cgroup/memory{group}/memory.oom_control"))
            elif not controllers:
                files.append(Path(f"/sys/fs/cgroup{group}/memory.events"))
    return [*files, Path("/proc/vmstat")]


def memory_kills() -> int:
    """How many processes the system has killed for lack of memory, or 0 where it does not say."""
    for file in _kill_counters():
        with suppress(OSError):
            for line in file.read_text().splitlines():
                if line.startswith("oom_kill "):
                    return int(line.split()[1])
    return 0


def memory_limit() -> str:
    """Words on a limit that the shell has set, if any."""
    for kind, flag in ((resource.RLIMIT_AS, "-v"), (resource.RLIMIT_DATA, "-d")):
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY:
            return f" under a limit of {limit / 1e6:,.0f} MB (ulimit {flag})"
    return ""


def out_of_memory(function: str) -> str:
    if limit := memory_limit():
        return f"ran out of memory{limit}; raise the limit"
    return f"ran out of memory; {advice(function)}"


def of_signal(number: int, function: str, by_memory_killer: bool) -> str:
    name = signal.Signals(number).name
    if number == signal.SIGKILL and by_memory_killer:
        return f"was killed by the system, which ran out of memory; {advice(function)}"
    if number == signal.SIGINT:
        return f"was interrupted by Ctrl-C ({name})"
    if number in (signal.SIGSEGV, signal.SIGBUS, signal.SIGILL, signal.SIGFPE, signal.SIGABRT):
        return f"crashed ({name}){memory_limit()}; its log says where"
    if number == signal.SIGXCPU:
        return f"passed its limit of CPU time ({name}, ulimit -t)"
    return f"was stopped from outside ({name})"
