"""Parquet tables that say how they were made."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from sparse_hearing import __version__
from sparse_hearing.atomic import whole_file
from sparse_hearing.errors import InputError

FORMAT_VERSION = 1
KEY = b"sparse_hearing"
GROUP_BYTES = 2**24  # Arrow needs several times a group's size to write or read it


def _column(values: pd.Series) -> pa.Array:
    if (
        len(values)
        and isinstance(values.iloc[0], np.ndarray)
        and len({len(row) for row in values}) == 1
        and len(values.iloc[0])
    ):
        rows = np.stack(list(values))
        return pa.FixedSizeListArray.from_arrays(rows.ravel(), rows.shape[1])
    return pa.array(values, from_pandas=True)


def write_table(table: pd.DataFrame, path: str | Path, *, few_values: bool = False, **metadata: Any) -> None:
    """Columns of equally long vectors become fixed-size lists.

    With `few_values`, the numbers in vectors are stored by an index of them too, which is then smaller.
    """
    record = {"format_version": FORMAT_VERSION, "package_version": __version__, **metadata}
    columns = {name: _column(table[name]) for name in table}
    stored = pa.table(columns, metadata={KEY: json.dumps(record)})
    scalars = [name for name, column in columns.items() if not pa.types.is_nested(column.type)]
    rows = len(stored) * GROUP_BYTES // max(stored.nbytes, 1) + 1
    with whole_file(path) as scratch, open(scratch, "wb") as file:
        pq.write_table(
            stored,
            file,
            rows,
            use_dictionary=few_values or scalars,
            compression="zstd",
            write_page_checksum=True,
        )


def read_table(path: str | Path) -> pd.DataFrame:
    """The table, with its metadata in `attrs`."""
    try:
        with open(path, "rb") as file:
            source = pq.ParquetFile(file, page_checksum_verification=True)
            groups = [source.read_row_group(i, use_threads=False) for i in range(source.num_row_groups)]
            stored = pa.concat_tables(groups) if groups else source.read()
    except (OSError, pa.ArrowException) as error:
        cause = getattr(error, "strerror", None) or "not a Parquet table, or a damaged one"
        raise InputError(f"{path}: {cause}") from error
    metadata = json.loads((stored.schema.metadata or {}).get(KEY, "{}"))
    if metadata.get("format_version", FORMAT_VERSION) > FORMAT_VERSION:
        raise InputError(
            f"{path}: has format version {metadata['format_version']}, and sparse-hearing {__version__} "
            f"reads up to {FORMAT_VERSION}; upgrade sparse-hearing"
        )
    table = stored.to_pandas(use_threads=False)
    table.attrs = metadata
    return table
