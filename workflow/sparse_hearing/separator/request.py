"""What the user knows of a recording, and asks for."""

from typing import NamedTuple

from sparse_hearing.separator.dictionary import Dictionary
from sparse_hearing.separator.layouts import Layout

LAYOUTS = ("head", "spaced", "panned")


class StatedChannels(NamedTuple):
    """What the user said made the two channels."""

    layout: str | None = None  # one of `LAYOUTS`
    spacing_m: float | None = None


UNSTATED = StatedChannels()


class Request(NamedTuple):
    """What is None is found from the sound, or left to the model."""

    head: Layout  # the directions that can be searched, at one ear or two
    dictionary: Dictionary
    learned: bool  # the dictionary is of these very sources
    places: Layout | None = None  # the sources' directions
    source_count: int | None = None
    stated: StatedChannels = UNSTATED
    model: str | None = None
    iterations: int | None = None

    @property
    def ears(self) -> int:
        return self.head.responses.shape[1]
