"""From a recording to its sources."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sparse_hearing.parallel import serial_blas
from sparse_hearing.separator.locate.sources import locate_sources
from sparse_hearing.separator.models.build import build_model
from sparse_hearing.separator.plan import Plan
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.request import Request
from sparse_hearing.separator.stream import Splitter


class Separation(NamedTuple):
    plan: Plan
    splitter: Splitter
    pieces: Iterator[np.ndarray]  # (sources, ears, samples); each is computed when it is read, and only once

    def sounds(self) -> np.ndarray:
        """All the pieces, joined."""
        return np.concatenate(list(self.pieces), axis=-1)


def separate(recording: Recording, request: Request) -> Separation:
    """Locate the sources, choose and build a model, and stream the sound through it."""
    with serial_blas():
        scene = locate_sources(recording, request)
        plan = build_model(recording, request, scene)
    splitter = Splitter(plan.model, len(plan.azimuths_deg), request.ears, recording.rate_hz)
    return Separation(plan, splitter, splitter.stream(recording.pieces(), recording.threads))
