"""What the smoke run in a copy of the checkout leaves, and what makes it run again."""

import hashlib
import json
import os
import re
import resource
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from importlib.metadata import version
from itertools import combinations
from math import comb
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
import yaml

from sparse_hearing.io.tables import read_table, write_table

ROOT = Path(__file__).parent.parent
ODD_NAME = "<b>my 'cello' $(x) {y} é.wav"
CLAIMS = """sparseness_index reconstruction_snr sparse_beats_dense sparser_separates_better
combined_dictionary angle_dependence activity_adds norms_agree optimal_stimulus single_cell_symmetry
population_asymmetry context_dependence spatial_expectation subadditivity evoked_rates coding_cost
noise_susceptibility coactive_growth population_variability feature_estimation discriminability
hebbian_learning log_max localised_fields inhibitory_subfields posterior_mass modulation_match
tuning_widths gabor_like effective_overcompleteness sparser_code sharper_tuning suppression robust_to_prior
ica_equivalence any_sparse_basis waveform_separation
many_neurons our_recipe many_neurons_angles familiarity"""
# For each study, a setting, a module and any bundled input that it alone uses.
OWN = {
    "separation": ("{mixtures: {count: 31}}", "choices", None),
    "overcompleteness": ("{ladder: {mixtures: 2}}", "ladder", None),
    "limits": ("{mixtures: 11}", "conditions", None),
    "predictions": ("{hromadka: {pairs: 11}}", "geometry", "flute"),
    "masking": ("{fields: 41}", "snippets", "water"),
    "vision": ("{held_out_patches: 501}", "bases", "pictures"),
    "waveforms": ("{seconds: 0.4}", "trials", "violin"),
}
# To save dry runs, each study is edited in its own half of them. So for any two, some run edits the first alone.
RUNS = next(count for count in range(2, 9) if comb(count, count // 2) >= len(OWN))
CHOICES = dict(zip(OWN, combinations(range(RUNS), RUNS // 2)))
HALVES = [[study for study in OWN if run in CHOICES[study]] for run in range(RUNS)]
CODE = b"\nEDITED = True\n"
AGAIN = """
for name, changes in dict(more_=dict(predictions=dict(hromadka=dict(pairs=12))), reseeded_=dict(seed=1)).items():
    module:
        name: name
        snakefile: "workflow/rules/predictions.smk"
        config: changed(config, results_dir="{folder}/" + name[:-1], **changes)
    use rule * from name as name*
"""
API = """
from pathlib import Path
from snakemake.api import SnakemakeApi
from snakemake.settings.types import DAGSettings, OutputSettings, ResourceSettings
with SnakemakeApi(OutputSettings(dryrun=True)) as api:
    workflow = api.workflow(ResourceSettings(cores=1), snakefile=Path("Snakefile"))
    workflow.dag(DAGSettings(targets={"robustness"})).execute_workflow(executor="dryrun")
"""
# Kills a job, with Snakemake, just before or just after its table takes its name.
POWER_CUT = """
import os, signal
def replace(source, target, replace=os.replace):
    table = str(target).endswith(".parquet")
    if not table or {renamed}:
        replace(source, target)
    if table:
        os.killpg(0, signal.SIGKILL)
os.replace = replace
"""


def snakemake(folder, *arguments, config=(), python_path=(), **options):
    command = [sys.executable, "-m", "snakemake", *arguments, "--cores", "2", "--config", "preset=smoke"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [folder / "workflow", *python_path]))}
    return subprocess.run(
        [*command, *config], cwd=folder, env=environment, capture_output=True, text=True, **options
    )


def plan(folder, *config):
    run = snakemake(folder, "--dry-run", config=config)
    assert run.returncode == 0, run.stderr
    return run.stdout + run.stderr


def planned(folder, *config):
    return set(re.findall(r"^(?:local)?rule (\w+):", plan(folder, *config), re.MULTILINE)) - {"all", "report"}


def planned_studies(folder, *config):
    return set(re.findall(r"^ +output: results/(\w+)/", plan(folder, *config), re.MULTILINE)) & set(OWN)


@contextmanager
def edited(path, extra):
    content = path.read_bytes()
    stat = path.stat()
    path.write_bytes(content + extra)
    try:
        yield
    finally:
        path.write_bytes(content)
        os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))


def test_a_run_ends_with_its_verdicts_and_its_report(checkout):
    counts = pd.read_parquet(checkout / "results/findings.parquet").verdict.value_counts()
    ending = (checkout / "said.txt").read_text().rpartition("running all")[2]
    assert all(f"{count} {verdict[:4]}" in ending for verdict, count in counts.items())
    assert f"of the papers' {counts.sum()} findings" in ending
    assert re.search(r"Support for the mechanism: \d+ (not )?specific", ending)
    assert f"Report: {checkout / 'results/report.html'}" in ending


def test_a_run_shows_a_line_for_each_job_and_keeps_the_full_log(checkout):
    said = (checkout / "said.txt").read_text()
    log = min(checkout.glob(".snakemake/log/*")).read_text()
    jobs = len(re.findall(r"^(?:local)?rule \w+:", log, re.MULTILINE))
    assert 150 < jobs == said.count("; running ")
    assert len([line for line in said.splitlines() if not line.startswith("warning")]) < jobs + 10
    assert "Warning" not in said
    assert re.search(r"\d+ of \d+ steps done in [\d:]+; running ", said)


def test_a_job_that_passes_its_request_is_named_at_the_end(project, tmp_path):
    target = tmp_path / "corpus/hrtf_gains.parquet"
    config = [f"results_dir={tmp_path}"]
    run = snakemake(project, target, "--set-resources", "hrtf_gains:mem_mb=10", config=config)
    ending = run.stderr.rpartition("running hrtf_gains")[2]
    assert re.search(r"warning: used \d+ MB and asked for 10; .*\(hrtf_gains\)", ending)


def test_a_dry_run_decodes_nothing(project, tmp_path):
    for name in ("broken.wav", "broken.png"):
        (tmp_path / name).write_text("neither sound nor picture")
    config = (
        f"sources={{cello: {tmp_path / 'broken.wav'}}}",
        f"vision={{pictures: {tmp_path / 'broken.png'}}}",
    )
    assert planned(project, *config) >= {"frames", "vision_bases"}


@pytest.mark.exhaustive
def test_a_study_runs_again_as_a_module_with_other_settings(checkout, tmp_path):
    with edited(checkout / "Snakefile", AGAIN.format(folder=tmp_path).encode()):
        names = [f"{part}/predictions/hromadka/trials.parquet" for part in ("more", "reseeded")]
        run = snakemake(checkout, *(tmp_path / name for name in names))
        assert run.returncode == 0, run.stderr
        whole = snakemake(checkout, "more_predictions", "all", "--dry-run").stdout
    first = read_table(checkout / "results/predictions/hromadka/trials.parquet")
    more, reseeded = (read_table(tmp_path / name) for name in names)
    assert list(more.q[:10]) == list(first.q[:10])
    assert (len(more), len(reseeded)) == (24, len(first))
    assert not set(reseeded.q) & set(first.q)
    assert f"output: {tmp_path}/more/figures/asari_2_07.png" in whole
    assert "output: results/" not in whole


def test_an_unknown_figure_is_a_missing_file(project):
    run = snakemake(project, "results/figures/asari_9.png")
    assert run.returncode != 0
    assert "no figure is named asari_9; there are asari_2_01, " in run.stderr + run.stdout


def test_every_claim_has_a_verdict_a_figure_and_a_table(checkout):
    claims = pd.read_parquet(checkout / "results/claims.parquet")
    assert set(claims.id.str.split(".").str[0]) >= set(CLAIMS.split())
    assert claims.id.is_unique
    assert set(claims.verdict) <= {"reproduced", "differs", "inconclusive", "needs data"}
    assert set(claims.preset) == {"smoke"}
    assert claims.measured[claims.verdict.isin(["reproduced", "differs"])].notna().all()
    assert set(claims.kind) == {"published", "identity", "ours"}
    assert claims.control[claims.kind == "published"].all()
    assert set(claims.verdict[claims.support != ""]) == {"reproduced"}
    for row in claims.itertuples():
        assert (checkout / "results" / row.table).exists(), row.id
        assert (checkout / "results/figures" / f"{row.figure}.pdf").exists(), row.id


def test_each_omission_has_its_claims_value_and_one_as_printed(checkout):
    omissions, claims = (read_table(checkout / f"results/{name}.parquet") for name in ("omissions", "claims"))
    claims = claims.set_index("id").loc[omissions.claim]
    assert list(omissions)[:6] == ["paper", "detail", "evidence", "claim", "with_detail", "as_printed"]
    assert omissions.paper.nunique() == 4 and set(omissions.evidence) == {"program", "paper", "match"}
    assert list(omissions.with_detail) == list(claims.measured) and omissions.as_printed.notna().all()
    assert claims.departures[list(omissions.evidence == "match")].str.contains("by the match").all()


def test_tables_say_how_they_were_made(checkout):
    path = checkout / "results/separation/dictionaries/music.parquet"
    assert pq.read_schema(path).field("power").type.list_size == 21
    about = read_table(path).attrs
    assert about["seed"] == 0
    assert about["parameters"]["arguments"]["settings"]["rank"] == 4
    assert list(about["input_sha256"]) == ["results/corpus/frames/music.parquet"]


def test_a_run_records_its_settings_versions_and_inputs(checkout):
    settings = yaml.safe_load((checkout / "results/config.yaml").read_text())
    assert (settings["sources"]["cello"], settings["max_source_s"]) == ("my sounds", 6)
    versions = read_table(checkout / "results/versions.parquet").set_index("name").version
    assert all(versions[name] == version(name) for name in ("sparse-hearing", "numpy", "snakemake"))
    inputs = read_table(checkout / "results/inputs.parquet").set_index("file").sha256
    own = str(checkout / "my sounds" / ODD_NAME)
    for name in (own, "hrtf/head_1.sofa", "birds/owl.ogg"):
        assert inputs[name] == hashlib.sha256((checkout / "workflow/corpus" / name).read_bytes()).hexdigest()


def test_a_users_folder_replaces_a_source_and_its_name_stays_text(checkout):
    frames = pd.read_parquet(checkout / "results/corpus/frames/music.parquet")
    assert set(frames.recording[frames.source == "cello"]) == {ODD_NAME}
    page = (checkout / "results/report.html").read_text()
    assert "&lt;b&gt;my" in page
    assert "<b>my" not in page


def test_a_second_run_has_nothing_to_do_even_after_new_comments_and_docstrings(checkout):
    with ExitStack() as stack:
        for file in [
            *checkout.glob("workflow/sparse_hearing/**/*.py"),
            *checkout.glob("workflow/rules/**/*.smk"),
        ]:
            stack.enter_context(edited(file, b'\n\n# A comment.\n"""A docstring."""\n'))
        assert "Nothing to be done" in plan(checkout)


def test_restyling_recomputes_nothing(checkout):
    with edited(checkout / "workflow/sparse_hearing/figures/style.py", b"\nWIDTH_IN = 6\n"):
        assert planned(checkout) == {"figure", "neurons_page"}


def test_a_parameter_reruns_only_what_depends_on_it(checkout):
    assert planned(checkout, "separation={sweep: {frames: 3}}") == {
        *("angle_sweep_part", "angle_sweep", "angle_summary", "refit_examples"),
        *("example_claims", "separation_claims", "claims", "omissions", "figure", "provenance"),
        "neurons_page",  # it links to the run's settings
    }


def test_changing_claims_or_the_judge_reruns_no_experiment(checkout):
    studies = checkout / "workflow/sparse_hearing/studies"
    with ExitStack() as stack:
        for file in [
            *studies.glob("*/claims.py"),
            *studies.glob("*/claims/*.py"),
            studies / "declarations.py",
            studies / "judge.py",
        ]:
            stack.enter_context(edited(file, CODE))
        rules = planned(checkout)
    assert rules >= {"separation_claims", "experiment_claims", "masking_verdicts", "vision_claims"}
    assert {rule for rule in rules if not rule.endswith(("claims", "verdicts"))} == {
        "figure",
        "units_page",
        "neurons_page",
        "omissions",
        "plan_chances",  # which judges the simulated experiments
    }


def test_a_figure_and_its_verdict_have_the_same_value(checkout):
    results = checkout / "results"
    claims = read_table(results / "claims.parquet").set_index("id")
    drawn = (
        read_table(results / "separation/by_method.parquet")
        .query("chosen")
        .set_index(["ensemble", "method"])
        .snr_db
    )
    assert claims.measured["sparse_beats_dense.speech"] == pytest.approx(
        drawn["speech", "sparse"] - drawn["speech", "dense"]
    )
    flutes = read_table(results / "predictions/short_paper/example.parquet").snr_db.mean()
    assert read_table(results / "predictions/short_paper/music.parquet").flutes[0] == pytest.approx(flutes)


def test_the_targets_alone_decide_what_is_built(project, tmp_path):
    (tmp_path / "robustness").write_text("{}")
    config = [f"results_dir={tmp_path}/my robustness/"]
    usual = snakemake(project, "--configfile", tmp_path / "robustness", "--dry-run", config=config)
    assert "rule frames" in usual.stdout and "rule robustness" not in usual.stdout
    environment = os.environ | {"PYTHONPATH": str(project / "workflow")}
    api = subprocess.run(
        [sys.executable, "-c", API], cwd=project, env=environment, capture_output=True, text=True
    )
    assert "results/robustness/readings/loud/masking/claims.parquet" in api.stdout + api.stderr


def test_an_input_reruns_only_what_depends_on_it(checkout):
    with edited(checkout / "my sounds" / ODD_NAME, b"\0\0"):
        rules = planned(checkout)
    assert "frames" in rules
    assert not rules & {"hrtf_gains", "example_frames"}


def test_imported_code_is_a_trigger(checkout):
    with edited(checkout / "workflow/sparse_hearing/models/nmf.py", CODE):
        rules = planned(checkout)
    assert "dictionary" in rules
    assert not rules & {"frames", "hrtf_gains"}


def planned_after_edits(folder, studies, kinds=("setting", "code", "input")):
    config = []
    with ExitStack() as stack:
        for study in studies:
            setting, module, source = OWN[study]
            if "setting" in kinds:
                config.append(f"{study}={setting}")
            if "code" in kinds:
                stack.enter_context(
                    edited(folder / f"workflow/sparse_hearing/studies/{study}/{module}.py", CODE)
                )
            if "input" in kinds and source:
                stack.enter_context(edited(min((folder / "workflow/corpus" / source).iterdir()), b"\0"))
        return planned_studies(folder, *config)


@pytest.mark.parametrize("kind", ["setting", "code", "input"])
def test_each_kind_of_edit_reruns_its_study(checkout, kind):
    studies = {study for study, (_, _, source) in OWN.items() if source or kind != "input"}
    assert planned_after_edits(checkout, studies, [kind]) == studies


@pytest.mark.parametrize("studies", HALVES, ids="+".join)
@pytest.mark.exhaustive
def test_an_edit_to_a_study_reruns_no_other(checkout, studies):
    assert planned_after_edits(checkout, studies) == set(studies)


@pytest.mark.parametrize("renamed", [False, True])
def test_a_killed_job_runs_again_and_gives_the_same_table(checkout, tmp_path, renamed):
    target = tmp_path / "corpus/hrtf_gains.parquet"
    config = [f"results_dir={tmp_path}"]
    (tmp_path / "sitecustomize.py").write_text(POWER_CUT.format(renamed=renamed))
    killed = snakemake(checkout, target, config=config, python_path=[tmp_path], start_new_session=True)
    assert killed.returncode == -signal.SIGKILL
    assert target.exists() == renamed
    if renamed:
        assert "--unlock" in snakemake(checkout, target, config=config).stderr
    assert snakemake(checkout, "--unlock").returncode == 0
    again = snakemake(checkout, target, config=config)
    assert again.returncode == 0, again.stderr
    assert "running hrtf_gains" in again.stderr
    assert pq.read_table(target).equals(pq.read_table(checkout / "results/corpus/hrtf_gains.parquet"))


def test_a_full_disk_leaves_no_table_and_the_next_run_finishes(checkout, tmp_path):
    target = tmp_path / "corpus/frames/speech.parquet"
    config = [f"results_dir={tmp_path}"]
    whole = checkout / "results/corpus/frames/speech.parquet"
    room = (whole.stat().st_size // 2,) * 2
    full = snakemake(
        checkout, target, config=config, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, room)
    )
    assert full.returncode != 0
    assert f"error: {target}: cannot be written: File too large" in full.stderr
    assert not list(tmp_path.glob("corpus/frames/*"))
    assert snakemake(checkout, target, config=config).returncode == 0
    assert pq.read_table(target).equals(pq.read_table(whole))


def test_a_newer_table_or_dictionary_is_refused_in_one_line(project, tmp_path, program):
    newer = tmp_path / "newer.parquet"
    log = tmp_path / "log"
    write_table(read_table(project / "workflow/dictionary/bundled.parquet"), newer, format_version=99)
    call = {"function": "studies.claims.collect", "code": "", "arguments": {"preset": "smoke"}}
    files = {"inputs": {"claims": [str(newer)]}, "outputs": {"claims": str(tmp_path / "out")}, "seed": 0}
    files |= {"request": {}, "all_inputs": [], "results_dir": str(tmp_path)}
    job = [sys.executable, "-m", "sparse_hearing.runner.start", json.dumps(call), json.dumps(files), log]
    command = [*program, "separate", "--dictionary", newer]
    command += [project / "my sounds" / ODD_NAME, "--azimuths=90,-90", "-o", tmp_path / "out"]
    for words in (job, command):
        run = subprocess.run(words, capture_output=True, text=True)
        assert run.returncode == 1
        (line,) = run.stderr.splitlines()
        assert line.startswith(f"error: {newer}: has format version 99")
        assert not (tmp_path / "out").exists()


def test_a_bad_key_stops_the_run_with_one_line(project):
    run = snakemake(project, config=["separation={dictionary: {rnak: 3}}"])
    assert run.returncode != 0
    assert "the nearest valid key is separation.dictionary.rank" in run.stderr
    assert "Traceback" not in run.stderr


def test_a_bad_sound_is_named_and_leaves_no_table(project, tmp_path):
    (tmp_path / "broken.wav").write_text("not a sound")
    target = tmp_path / "out/corpus/frames/music.parquet"
    config = [f"results_dir={tmp_path / 'out'}", f"sources={{cello: {tmp_path / 'broken.wav'}}}"]
    run = snakemake(project, str(target), config=config)
    assert run.returncode != 0
    assert f"error: {tmp_path / 'broken.wav'}" in run.stderr
    assert "Traceback" not in run.stderr and "CalledProcessError" not in run.stderr
    assert not target.exists()
