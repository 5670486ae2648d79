"""A reading changes a few jobs of its study. The others copy their tables from the main run."""

import json
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from sparse_hearing.atomic import whole_file
from sparse_hearing.io.tables import KEY


def copied(outputs: list[str], about: dict[str, Any], folder: str, main_folder: str) -> bool:
    """Whether the main run made these tables by the same call from the same inputs. If so, they are now copied."""
    prefix = json.dumps(f"{Path(folder)}/").removesuffix('"')
    main_prefix = json.dumps(f"{Path(main_folder)}/").removesuffix('"')
    wanted = json.loads(json.dumps(about).replace(prefix, main_prefix))
    contents = {}
    for output in map(Path, outputs):
        try:
            contents[output] = (main_folder / output.relative_to(folder)).read_bytes()
            made = json.loads(pq.read_schema(pa.BufferReader(contents[output])).metadata[KEY])
        except (OSError, pa.ArrowException):
            return False
        if any(made.get(key) != value for key, value in wanted.items()):
            return False
    for output, content in contents.items():
        with whole_file(output) as scratch:
            scratch.write_bytes(content)
    return True
