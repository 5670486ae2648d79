"""What a command says on stderr: notes, progress and errors."""

import logging
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sparse_hearing.errors import Note


def say(kind: str, message: object) -> None:
    """One line, even for a name with a line break in it."""
    print(f"{kind}: " + "\\n".join(str(message).splitlines()), file=sys.stderr)


class Console(logging.Handler):
    """Notes wait until the work starts or ends, so that a refusal is the only line."""

    def __init__(self, verb: str, delay_s: float) -> None:
        super().__init__()
        self.verb = verb
        self.delay_s = delay_s
        self.notes: list[str] = []
        self.said: set[str] = set()
        self.bar: Any = None

    def emit(self, record: logging.LogRecord) -> None:
        self.notes.append(record.getMessage())

    def say_notes(self) -> None:
        for note in dict.fromkeys(self.notes):
            if note not in self.said:
                say("note", note)
        self.said.update(self.notes)
        self.notes.clear()

    def progress(self, done_s: float, total_s: float) -> None:
        if self.bar is None:
            from tqdm import tqdm

            self.say_notes()
            self.bar = tqdm(
                desc=self.verb,
                total=total_s,
                delay=1,  # drawn only once it is whole, or Ctrl-C at the sight of it would break it
                mininterval=0.1 if sys.stderr.isatty() else 5,
                bar_format="{l_bar}{bar}| {n:.0f}/{total:.0f} s of sound [{elapsed}<{remaining}]",
            )
            self.bar.delay = self.delay_s
            if not self.delay_s:
                self.bar.refresh()
        self.bar.update(min(done_s, total_s * (1 - 1e-12)) - self.bar.n)  # rounding must not pass the total


@contextmanager
def console(verb: str, delay_s: float = 0) -> Iterator[Console]:
    """The bar shows after `delay_s`."""
    handler = Console(verb, delay_s)
    log = logging.getLogger("sparse_hearing")
    log.addHandler(handler)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", Note)
            warnings.showwarning = lambda message, *_, **__: handler.notes.append(str(message))
            yield handler
    finally:
        log.removeHandler(handler)
        if handler.bar is not None:
            handler.bar.close()
    handler.say_notes()
