"""The `overcompleteness` section of config.yaml. The docstring under a key is its comment there."""

from typing import Annotated

from pydantic import Field

from sparse_hearing.config.schema import Count, Location, Many, Positive, Section, Several

Size = Annotated[Count, Field(le=200_000)]  # 2 GB


class CurveSettings(Section):
    atoms: Annotated[list[Size], Field(min_length=1)] = [75, 400, 2048, 16000]
    """of each direction; a size that the training sound cannot fill takes all its frames"""
    with_copies: list[Size] = []
    """further sizes, filled with transposed copies; 128000 is a thousand neurons a band"""
    semitones: Annotated[Positive, Field(le=12)] = 2
    """the furthest that a copy is transposed, up or down"""
    mixtures: Count = 5
    """of each replicate and ensemble, here and below"""


class LadderSettings(Section):
    mixtures: Count = 2
    frames: Many = 300
    """of each kind, for NMF"""
    iterations: Count = 100
    """of NMF"""


class SweepSettings(Section):
    mixtures: Count = 2
    step_deg: Annotated[Count, Field(multiple_of=5, le=40)] = 30
    """between the angles, unless separation.sweep names them"""


class FamiliaritySettings(Section):
    mixtures: Count = 3


class Settings(Section):
    """past the papers: separation against the number of neurons (docs/studies/overcompleteness.md)"""

    rate_hz: Annotated[Count, Field(ge=8000, le=192000)] = 32000
    seconds: Annotated[Positive, Field(ge=0.25, le=60)] = 2
    """of each mixture"""
    refits: Several = 5
    """replicates, each with its own split, atoms and mixtures"""
    test_recordings: list[Location] = []
    """file names that every kind has, which the replicates hold out in turn; if empty, a random quarter"""
    atoms: Size = 2048
    """of each direction, in all but the curve"""
    tuning: Count = 3
    """mixtures of some training recordings, which choose the dense code's ridge"""
    curve: CurveSettings = CurveSettings()
    ladder: LadderSettings = LadderSettings()
    """from the thesis's recipe to ours"""
    sweep: SweepSettings = SweepSettings()
    """its axes and count of sources are those of separation.sweep and separation.mixtures"""
    familiarity: FamiliaritySettings = FamiliaritySettings()
    """what the code needs to have heard"""
