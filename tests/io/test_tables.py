import numpy as np
import pandas as pd
import pytest

from sparse_hearing.atomic import whole_file
from sparse_hearing.errors import InputError
from sparse_hearing.io.tables import read_table, write_table

TABLE = pd.DataFrame({"name": ["a", "é"], "vector": list(np.eye(2))})


def test_pandas_opens_a_table_unaided(tmp_path):
    write_table(TABLE, tmp_path / "t.parquet", seed=3)
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "t.parquet"), TABLE)
    assert read_table(tmp_path / "t.parquet").attrs["seed"] == 3


def test_a_newer_format_is_refused(tmp_path):
    write_table(TABLE, tmp_path / "t.parquet", format_version=99)
    with pytest.raises(InputError, match=r"t\.parquet: has format version 99"):
        read_table(tmp_path / "t.parquet")


def test_another_kind_of_file_is_refused(tmp_path):
    (tmp_path / "t.parquet").write_text("name,vector")
    with pytest.raises(InputError, match="not a Parquet table"):
        read_table(tmp_path / "t.parquet")


def test_a_full_disk_leaves_the_old_file(tmp_path):
    (tmp_path / "file").write_text("old")
    with pytest.raises(InputError, match="No space left"), whole_file(tmp_path / "file") as scratch:
        scratch.write_text("half")
        raise OSError(28, "")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
