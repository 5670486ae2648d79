"""From the strengths of candidate sources to their number, with a note where it is in doubt."""

from itertools import takewhile

from sparse_hearing.errors import warn
from sparse_hearing.separator import MAX_SOURCES

DOUBT = 1.5  # a strength within this factor of 1 could have gone either way


def standing_out(strengths: list[float], bar: float = 1) -> int:
    return len(list(takewhile(lambda strength: strength > bar, strengths)))


def note_count(found: int, strengths: list[float], count: int | None) -> None:
    """`count` is the user's."""
    fewest = min(found, standing_out(strengths, DOUBT))
    most = max(found, standing_out(strengths, 1 / DOUBT))
    if count:
        if found < count:
            warn(f"only {found} of the {count} directions stand out; the others are guesses")
    elif standing_out(strengths) > MAX_SOURCES:
        warn(f"there seem to be over {MAX_SOURCES} sources, and only the strongest are kept; see --sources")
    elif fewest < most:
        warn(
            f"the count of {found} is in doubt, as there may be {fewest} to {most}; if you know it, give --sources"
        )
    elif found < 2:
        warn(
            f"{'only one' if found else 'no'} sound comes from one direction; if there are more, give --sources"
        )
