"""The time and memory that a job took. Snakemake's benchmarks would see only the command that waits for the server."""

import resource
import sys
import time
from datetime import timedelta
from pathlib import Path

from sparse_hearing.atomic import whole_file
from sparse_hearing.errors import warn


class Usage:
    def __init__(self) -> None:
        self.started = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def peak_bytes(self) -> int:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)

    def check_request(self, mem_mb: object = None, runtime: object = None) -> None:
        """A cluster would have killed this job."""
        for name, unit, used, asked in (
            ("mem_mb", "MB", self.peak_bytes / 1e6, mem_mb),
            ("runtime", "min", self.seconds / 60, runtime),
        ):
            if isinstance(asked, int | float) and used > asked:
                warn(
                    f"used {used:,.0f} {unit} and asked for {asked:,}; on a cluster, raise {name} with --set-resources"
                )

    def write(self, path: str | Path) -> None:
        """In the columns and units of Snakemake's benchmark files."""
        seconds = self.seconds
        cpu_s = time.process_time()
        blocks = resource.getrusage(resource.RUSAGE_SELF)
        row = {
            "s": f"{seconds:.2f}",
            "h:m:s": str(timedelta(seconds=int(seconds))),
            "max_rss": f"{self.peak_bytes / 2**20:.2f}",
            **dict.fromkeys(["max_vms", "max_uss", "max_pss"], "NA"),
            "io_in": f"{blocks.ru_inblock / 2**11:.2f}",
            "io_out": f"{blocks.ru_oublock / 2**11:.2f}",
            "mean_load": f"{100 * cpu_s / seconds:.2f}",
            "cpu_time": f"{cpu_s:.2f}",
        }
        with whole_file(path) as scratch:
            scratch.write_text("\t".join(row) + "\n" + "\t".join(row.values()) + "\n")
