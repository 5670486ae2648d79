import os
import shutil
import subprocess
import sys

from sparse_hearing.models.pursuit import lanes


def test_an_edit_to_an_imported_kernel_is_not_hidden_by_the_cache(tmp_path):
    shutil.copy(lanes.__file__, tmp_path)
    outer = "from inner import f\nfrom lanes import entry_point\n@entry_point\ndef g(): return f()\n"
    (tmp_path / "outer.py").write_text(outer)
    command = [sys.executable, "-Bc", "from outer import g; print(g(), len(g.stats.cache_hits))"]
    for value, hits in [(1, 0), (1, 1), (2, 0)]:
        (tmp_path / "inner.py").write_text(f"from lanes import kernel\n@kernel\ndef f(): return {value}\n")
        assert subprocess.check_output(command, cwd=tmp_path, text=True) == f"{value} {hits}\n"


def test_a_kernel_runs_where_no_cache_can_be_written(tmp_path):
    (tmp_path / "__pycache__").touch()  # files in the folders' places stop even root
    (tmp_path / "k.py").write_text(
        "from sparse_hearing.compiling import cached\n@cached()\ndef f(): return 7\n"
    )
    home = str(tmp_path / "k.py")
    environment = os.environ | {"HOME": home, "XDG_CACHE_HOME": home, "NUMBA_CACHE_DIR": ""}
    command = [sys.executable, "-c", "from k import f; print(f(), f.stats.cache_path)"]
    assert subprocess.check_output(command, cwd=tmp_path, env=environment, text=True) == "7 None\n"
