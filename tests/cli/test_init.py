from sparse_hearing.cli.main import run
from sparse_hearing.io.bundled import PROJECT


def test_init_copies_the_settings_and_names_no_path(tmp_path):
    folder = tmp_path / "new" / "my study"
    assert run(["init", str(folder)]) == 0
    assert (folder / "config.yaml").read_bytes() == (PROJECT / "config.yaml").read_bytes()
    assert list(folder.glob("workflow/profiles/slurm/*.yaml"))
    assert str(PROJECT) not in (folder / "Snakefile").read_text()


def test_init_again_keeps_the_users_files_and_restores_the_missing(tmp_path, capsys):
    (tmp_path / "config.yaml").write_text("seed: 3\n")
    for _ in range(2):
        assert run(["init", str(tmp_path)]) == 0
        assert (tmp_path / "config.yaml").read_text() == "seed: 3\n"
        assert (tmp_path / "Snakefile").exists()
        (note,) = capsys.readouterr().err.splitlines()
        assert note.startswith(f"note: {tmp_path / 'config.yaml'}: ")


def test_init_refuses_a_file_or_no_name_in_one_line(tmp_path, capsys):
    (tmp_path / "taken").write_text("mine")
    for name, cause in [(str(tmp_path / "taken"), "it is a file"), ("", "the name is empty")]:
        assert run(["init", name]) == 1
        (line,) = capsys.readouterr().err.splitlines()
        assert cause in line
    assert (tmp_path / "taken").read_text() == "mine"
