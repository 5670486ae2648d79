"""Planted neurons, and the two smoke runs that CI has time for: in a copy of the checkout, and from a wheel."""

import inspect
import os
import shutil
import signal
import site
import subprocess
import sys
import venv
from fnmatch import fnmatchcase
from pathlib import Path
from pkgutil import resolve_name
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import soundfile

from sparse_hearing.config.design import design_of
from sparse_hearing.config.front_ends import CochleagramSettings
from sparse_hearing.config.load import DEFAULTS, load_config
from sparse_hearing.config.root import Config
from sparse_hearing.io.lab.recordings import Recordings
from sparse_hearing.parallel import serial_blas
from sparse_hearing.studies.judge import judge
from sparse_hearing.studies.masking.fits import small_fits
from sparse_hearing.studies.masking.settings import BinaryLearningSettings, SmallFitSettings
from sparse_hearing.studies.predictions.encoding import atoms, features
from sparse_hearing.studies.predictions.encoding.scores import encoding
from sparse_hearing.studies.predictions.settings import EncodingSettings, L1RefitSettings

ROOT = Path(__file__).parent.parent
ODD_NAME = "<b>my 'cello' $(x) {y} é.wav"

# The tests start hundreds of processes, and each would compile the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"project", "own_project"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
        if "own_project" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group(item.module.__name__))
        if {"checkout", "installed"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
            item.add_marker(
                pytest.mark.xdist_group("workflow")
            )  # one process makes the runs, and one does the rest
    items.sort(key=lambda item: "installed" in item.fixturenames)


def add_own_sound(folder):
    time_s = np.arange(8 * 16000) / 16000
    (folder / "my sounds").mkdir()
    soundfile.write(
        folder / "my sounds" / ODD_NAME, np.sin(2000 * time_s + 50 * np.sin(3 * time_s)) / 2, 16000
    )
    # Each reading is a module that Snakemake loads at every start, and the tests start it dozens of times.
    others = ", ".join(f"{name}: false" for name in DEFAULTS["robustness"]["readings"] if name != "loud")
    (folder / "config.yaml").write_text(
        f"preset: smoke\nsources:\n  cello: my sounds\nrobustness: {{seeds: 0, readings: {{{others}}}}}\n"
    )


@pytest.fixture
def program():
    """The words that start `sparse-hearing` in a process of its own."""
    return [sys.executable, "-c", "from sparse_hearing.cli.main import main; main()"]


def copy_of_the_project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a lab's folder") / "sparse hearing"
    for name in ("workflow", "envs", "profiles"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    add_own_sound(folder)
    return folder


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    """As `checkout`, before any run. Its tests need not wait for one."""
    return copy_of_the_project(tmp_path_factory)


@pytest.fixture(scope="module")
def own_project(tmp_path_factory):
    """As `project`, for one file's tests to run in and to edit."""
    return copy_of_the_project(tmp_path_factory)


@pytest.fixture(scope="session")
def smoke_run(tmp_path_factory):
    folder = copy_of_the_project(tmp_path_factory)
    run = subprocess.run(
        [sys.executable, "-m", "snakemake", "--cores", "2"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder / "workflow")},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr[-4000:]
    (folder / "said.txt").write_text(run.stderr)
    return folder


@pytest.fixture(scope="session")
def checkout(smoke_run, wheel_run):
    """A finished run on two cores, with a user's file as the cello. Tests leave it as they find it."""
    return smoke_run


def install_wheel(top):
    """A wheel, built from the sdist, in a venv that borrows our libraries but not our editable install."""

    def python(*words):
        subprocess.run([sys.executable, "-m", *words], cwd=ROOT, check=True)

    offline = ["--quiet", "--no-deps", "--no-index", "--no-cache-dir", "--disable-pip-version-check"]
    python("hatchling", "build", "--target", "sdist", "--directory", top)
    python("pip", "wheel", *offline, "--no-build-isolation", "--wheel-dir", top, *top.glob("*.tar.gz"))
    venv.create(top / "an env", symlinks=True)
    python("pip", "--python", top / "an env/bin/python", "install", *offline, *top.glob("*.whl"))
    (packages,) = top.glob("an env/lib/*/site-packages")
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    for cache in ROOT.glob("workflow/sparse_hearing/**/__pycache__"):  # numba knows a source by its time
        installed = packages / cache.parent.relative_to(ROOT / "workflow")
        shutil.copytree(
            cache, installed / cache.name, ignore=shutil.ignore_patterns("*.pyc"), dirs_exist_ok=True
        )
        for source in cache.parent.glob("*.py"):
            shutil.copystat(source, installed / source.name)
    return top / "an env/bin"


@pytest.fixture(scope="session")
def wheel_run(request, smoke_run, tmp_path_factory):
    """Goes on beside the other tests, if any needs it. It draws one figure, since all would double its time."""
    if not any("installed" in item.fixturenames for item in request.session.items):
        yield None
        return
    top = tmp_path_factory.mktemp("another lab's folder")
    scripts = install_wheel(top)
    folder = top / "my study"
    log = top / "log"
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    subprocess.run([scripts / "sparse-hearing", "init", top / "first name"], env=environment, check=True)
    (top / "first name").rename(folder)
    add_own_sound(folder)
    tables = [path.relative_to(smoke_run) for path in smoke_run.glob("results/**/*.parquet")]
    command = [scripts / "python", "-m", "snakemake", "--cores", "1"]
    with open(log, "w") as file:
        process = subprocess.Popen(
            [*command, *tables, "results/figures/asari_2_12.png"],
            cwd=folder,
            env=environment,
            stdout=file,
            stderr=file,
            start_new_session=True,
        )
    yield SimpleNamespace(
        top=top, folder=folder, log=log, process=process, command=command, environment=environment
    )
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@pytest.fixture(scope="session")
def installed(wheel_run):
    """Every table, made on one core, in a folder from `sparse-hearing init`, with the config of `checkout`."""
    assert wheel_run.process.wait() == 0, wheel_run.log.read_text()[-4000:]
    return wheel_run


@pytest.fixture(scope="session")
def judged():
    def judged(result, declarations, design=None):
        """The verdicts by id. "study.name" stands for the function `studies.study.claims.name`."""
        study, _, name = declarations.partition(".")
        declare = resolve_name(f"sparse_hearing.studies.{study}.claims.{name}")
        takes_design = "design" in inspect.signature(declare).parameters
        others = [design or design_of(load_config(ROOT / "config.yaml"))] if takes_design else []
        claims = declare(getattr(Config(), study), *others)
        return judge(result["measures"], claims).set_index("id", drop=False)

    return judged


@pytest.fixture(scope="session")
def planted():
    def planted(trials, driven=True, baseline=True, seed=0, rate_of=lambda level: 0.04 * level):
        """Poisson units that each follow one channel 20 ms late, and fire 5 spikes/s in the second before."""
        random = np.random.default_rng(seed)
        heard = []
        spikes = []
        sounds = [random.normal(size=16000) * random.lognormal(0, 1, 100).repeat(160) for _ in trials.T]
        front_end = CochleagramSettings(rate_hz=8000, channels=4, low_hz=300, high_hz=4000).analyser()
        frames = [front_end.causal(sound) for sound in sounds]
        for (unit, stimulus), count in np.ndenumerate(trials):
            drive = np.pad(frames[stimulus][:-2, unit % 4], (2, 0))
            rate = np.r_[
                np.full(100, 0.05 if baseline else 0.0), rate_of(drive) if driven else np.full(200, 0.5)
            ]
            counts = random.poisson(rate, (count, 300))
            trial, at = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), 300)
            spikes.append(pd.DataFrame({"presentation": len(heard) + trial, "time_s": at / 100 - 0.995}))
            heard += [(unit, stimulus, number, -1.0 if baseline else 0.0, 2.0) for number in range(count)]
        names = [list(map(str, range(count))) for count in trials.shape]
        heard = pd.DataFrame(heard, columns=["unit", "stimulus", "trial", "start_s", "stop_s"])
        return Recordings(*names, sounds, 8000, heard, pd.concat(spikes, ignore_index=True))

    return planted


@pytest.fixture(scope="session")
def encode(judged):
    def encode(recordings):
        cochleagram = CochleagramSettings(rate_hz=8000, channels=4, low_hz=300, high_hz=4000)
        settings = EncodingSettings(channels=4, low_hz=300, high_hz=4000, folds=4, steps=300)
        snippets, _ = features.snippets([cochleagram.analyser()(recordings.sounds[0])], 4)
        data = pd.DataFrame({"snippet": list(snippets)})
        sizes = SmallFitSettings(count=5, snippets=150, fields=10, iterations=4)
        learning = BinaryLearningSettings(
            candidates=3, max_active=2, temperature=1, m_step="printed", bsc_start_causes=1
        )
        fits = pd.concat(small_fits(data, model, sizes, learning, seed=0) for model in ("mca", "bsc"))
        sounds = pd.DataFrame({"source": "noise", "rate_hz": 8000, "samples": recordings.sounds})
        patches = atoms.cut_patches(sounds, settings, cochleagram, frames=3, count=200, seed=0)
        with serial_blas():
            learned = atoms.learn(patches, atoms=16, iterations=20, seed=0)
            rest = atoms.learn_the_rest(patches, 16, 20, 20, L1RefitSettings(atoms=12), seed=0)
            result = encoding(
                recordings,
                settings,
                cochleagram,
                frames=4,
                ridge_position=None,
                patch_frames=3,
                noise_levels=[0.1, 0.02],
                seed=0,
                atoms=learned["atoms"],
                atom_refits=rest["refits"],
                filters=rest["filters"],
                learned=fits[fits.fit == 0],
                refits=fits,
            )
        return result | {"claims": judged(result, "predictions.encoding.claims")}

    return encode


@pytest.fixture(scope="session")
def encoded(planted, encode):
    """Units that fire only above a level, one of which missed a stimulus."""
    trials = np.full((6, 4), 10)
    trials[0, 0] = 0
    recordings = planted(trials, rate_of=lambda level: 0.2 * np.maximum(level - 46, 0))
    recordings.units[1] = "</script><b>2"
    return encode(recordings)


@pytest.fixture(scope="session")
def all_fail():
    def all_fail(verdicts, *, unless=()):
        """Of claims that were judged on noise, or on a system that lacks the effect: no published one comes out.

        `unless` has the ids, with * for any text, that another test feeds with a system of its own.
        """
        published = verdicts[verdicts.kind == "published"]
        tested = published[[not any(fnmatchcase(id, other) for other in unless) for id in published.id]]
        assert len(tested) and tested.measured.notna().all()
        assert not tested.note.str.contains("under five|takes five").any()  # or it could not have passed
        assert list(tested.id[tested.verdict == "reproduced"]) == []

    return all_fail
