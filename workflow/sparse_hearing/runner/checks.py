"""What is wrong with a run's design, said once its jobs are known and before any starts."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sparse_hearing.config.design import given_sounds
from sparse_hearing.errors import warn
from sparse_hearing.io.audio import audio_files
from sparse_hearing.io.files import some
from sparse_hearing.runner.calls import Call, with_inner_calls
from sparse_hearing.runner.evaluate import bound
from sparse_hearing.runner.plan import Job

RECORDER = "report.provenance.input_table"  # it lists every input, and hears none


def _note_unused(settings: Mapping[str, Any], calls: list[Call]) -> None:
    readers = [call for call in calls if call["function"] != RECORDER]
    heard = {place["path"] for call in readers for place in call.get("files", [])}
    given = given_sounds(settings)
    if l1_sounds := settings["predictions"]["l1"]["sounds"]:
        given["predictions.l1.sounds"] = l1_sounds
    unused = [key for key, path in given.items() if path not in heard]
    if settings["stimuli"] and heard.isdisjoint(map(str, audio_files(Path(settings["stimuli"])))):
        unused.append("stimuli")
    if not unused:
        return
    note = f"config: {some(unused, 6)}: given, but nothing that this run makes uses these sounds"
    if any(key.startswith("sources.") for key in unused):
        note += (
            "; `sources` only replaces a bundled recording where that is used, and `ensembles` studies yours"
        )
    warn(note)


def check_design(settings: Mapping[str, Any], jobs: list[Job]) -> None:
    """Runs each check that a rule attached to an argument, once."""
    calls = [inner for job in jobs if job.call for inner in with_inner_calls(job.call)]
    checks = {json.dumps(check): check for call in calls for check in call.get("checks", [])}
    for check in checks.values():
        bound(check, {})()
    if calls:
        _note_unused(settings, calls)
