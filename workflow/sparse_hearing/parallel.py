"""Threads for compiled loops that release the interpreter's lock."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from typing import Any, TypeVar

from sparse_hearing.errors import InputError

Item = TypeVar("Item")
Result = TypeVar("Result")


def thread_count(threads: int | None) -> int:
    """`None` means OMP_NUM_THREADS, which Snakemake sets for each job, or else every core."""
    if threads is None:
        limit = os.environ.get("OMP_NUM_THREADS", "")
        if limit.isdigit() and int(limit) > 0:
            return int(limit)
        return os.cpu_count() or 1
    if threads < 1:
        raise InputError(f"threads must be at least 1, not {threads}")
    return threads


def chunks(length: int, size: int) -> list[slice]:
    """Slices of a fixed size: sums over them do not depend on the number of threads."""
    return [slice(start, min(start + size, length)) for start in range(0, length, size)]


def thread_stream(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int | None = None
) -> Iterator[Result]:
    """`function` of each item, in order, each as soon as it is ready."""
    items = list(items)
    count = min(thread_count(threads), len(items))
    if count <= 1:
        yield from map(function, items)
        return
    with ThreadPoolExecutor(count) as pool:
        yield from pool.map(function, items)


def thread_map(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int | None = None
) -> list[Result]:
    return list(thread_stream(function, items, threads))


@cache
def _blas() -> Any:
    import numpy  # noqa: F401  (the controller finds only libraries that are loaded)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def serial_blas() -> AbstractContextManager:
    """NumPy's BLAS on one thread: its threads would compete with ours, and its sums depend on their number."""
    return _blas().limit(limits=1)
