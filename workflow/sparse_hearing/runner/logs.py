"""A job's log. Its errors and notes are also said aloud, and a log that cannot be written loses none of them."""

import sys
from contextlib import suppress
from pathlib import Path

CLEAR_LINE = "\r\033[K"


class Log:
    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        self.job_name = self.path.stem

    def write(self, line: str, aloud: bool = True) -> None:
        if aloud:
            over_the_progress = CLEAR_LINE if sys.stderr.isatty() else ""
            with suppress(OSError):
                sys.stderr.write(f"{over_the_progress}{line}\n")
                sys.stderr.flush()
        with suppress(OSError), open(self.path, "a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{line}\n")

    def clear(self) -> None:
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.write_bytes(b"")

    def lines(self, kind: str) -> list[str]:
        """Those that start with `kind`, such as "error", each once."""
        try:
            text = self.path.read_text(encoding="utf-8", errors="replace")
        except OSError:
            return []
        return [line for line in dict.fromkeys(text.splitlines()) if line.startswith(f"{kind}: ")]
