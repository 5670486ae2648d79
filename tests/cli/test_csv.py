"""Users' names stay text in every CSV that the commands write."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
import soundfile

import sparse_hearing
from sparse_hearing.cli.main import run
from sparse_hearing.commands.outputs import ListedSource, write_list

FORMULAS = ["=1+1", "+1-2", "@A1", "-x", "-1", "\tx", "\r=1", " =1", "'=1"]
PLAIN = ["a-1", "007", 'a,"b"', "a\r=1", "a;=1"]
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def column(text, name):
    return [row[name] for row in csv.DictReader(io.StringIO(text, newline=""))]


def test_the_list_of_sources_marks_formulas_and_leaves_numbers(tmp_path):
    rows = [ListedSource("source_1.wav", -45.0, kind, "room", None) for kind in FORMULAS + PLAIN]
    write_list(tmp_path / "sources.csv", [*rows, ListedSource("source_2.wav", np.nan, None, "room", None)])
    text = (tmp_path / "sources.csv").read_bytes().decode()
    assert column(text, "kind") == ["'" + name for name in FORMULAS] + PLAIN + [""]
    assert text.endswith('source_1.wav,-45,"a;=1",room\nsource_2.wav,,,room\n')


def test_locate_marks_a_kind(monkeypatch, capsys):
    table = pd.DataFrame({"azimuth_deg": [-45.0, np.nan], "kind": ["=1+1", None]})
    monkeypatch.setattr(sparse_hearing, "locate", lambda *_, **__: table)
    assert run(["locate", "mix.wav"]) == 0
    assert capsys.readouterr().out == "azimuth_deg,kind\n-45,'=1+1\n,\n"


def test_check_marks_units_in_print_and_not_in_python(tmp_path, capsys):
    names = {"=1+1", "+1-2", "@A1", "-x"}
    (tmp_path / "stimuli").mkdir()
    soundfile.write(tmp_path / "stimuli/x.wav", np.sin(np.arange(8000)), 8000)
    rows = [f"{name},x,1,0.5\n" for name in sorted(names)]
    (tmp_path / "spikes.csv").write_text("unit,stimulus,trial,time_s\n" + "".join(rows))
    assert run(["check", str(tmp_path)]) == 0
    assert set(column(capsys.readouterr().out, "unit")) == {"'" + name for name in names}
    assert set(sparse_hearing.check(tmp_path).unit) == names
