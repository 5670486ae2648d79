"""The keys `ensembles` and `examples`: the user's own kinds of sound, and the parts that they play."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from sparse_hearing.config.schema import Location, Section
from sparse_hearing.io.bundled import ENSEMBLES, SOURCES

NAME_BYTES = 100  # file systems take 255, and logs and Snakemake's records add to a name
NOT_IN_A_FILE_NAME = r'[/\\{}<>:*?"|\x00-\x1f]|^[.\s]|[.\s]$'
# These stand beside the ensembles' names in paths, in claims' ids or in a table's column.
TAKEN = {
    "activity",
    "claims",
    "combined",
    "example",
    "example_frames",
    "examples",
    "means",
    "measures",
    "pseudoinverse",
}


def _nulls(value: Any) -> Any:
    """Snakemake passes nested values of --config as text."""
    return None if value == "null" else value


def _ensemble_name(name: str) -> str:
    if re.search(NOT_IN_A_FILE_NAME, name) or len(name.encode()) > NAME_BYTES:
        raise ValueError(
            f"an ensemble's name becomes that of files, so it takes up to {NAME_BYTES} letters, "
            'none of /\\{}<>:*?"|, and no dot or space at either end'
        )
    if name.lower() in TAKEN:
        raise ValueError("the results already use this name; choose another")
    return name


def _kinds(kinds: Any) -> Any:
    kinds = _nulls(kinds)
    if kinds is not None and not (isinstance(kinds, dict) and len(kinds) >= 2):
        raise ValueError(
            "should name two or more kinds of sound, as in {violin: sounds/violin, oboe: oboe.wav}"
        )
    return kinds


def _complete(ensembles: dict[str, Any]) -> dict[str, Any]:
    """null stands for bundled sounds, so it needs one of their names."""
    if not ensembles:
        raise ValueError("should name an ensemble, or be null for the bundled ones")
    if len({name.casefold() for name in ensembles}) < len(ensembles):
        raise ValueError(
            "two names differ only in their capitals, and so would share files on some computers"
        )
    for name, kinds in ensembles.items():
        if kinds is None and name not in ENSEMBLES:
            raise ValueError(f"{name} has no kinds, and is none of the bundled {', '.join(ENSEMBLES)}")
        for kind, path in (kinds or {}).items():
            if path is None and kind not in SOURCES:
                raise ValueError(
                    f"{name}.{kind} has no file or folder, and is not one of the bundled `sources`"
                )
    return ensembles


OptionalName = Annotated[Location | None, BeforeValidator(_nulls)]
Kinds = Annotated[dict[Location, OptionalName] | None, BeforeValidator(_kinds)]
Ensembles = Annotated[
    dict[Annotated[Location, AfterValidator(_ensemble_name)], Kinds], AfterValidator(_complete)
]


class Examples(Section):
    ensemble: Location | None = None
    """of the figures that take only one; null is the first"""
    trumpet: Location | None = None
    """its kind that plays this part, in Figs 2.3, 2.5A, 2.6 and 2.10; null is the kind of that name"""
    harp: Location | None = None
    """in Figs 2.3, 2.5A and 2.6, which are left out without a trumpet and a harp"""
    cello: Location | None = None
    """in Figs 2.7 and 2.11, and in the short paper's example"""
    clarinet: Location | None = None
    """in Fig 2.10"""
    flute: Location | None = None
    """in Fig 2.10, and in the short paper's example, which is left out without a flute and a cello"""
