"""Which model separates a recording. Every threshold of that choice is here; docs/studies/rooms.md has it in words."""

from math import inf
from typing import NamedTuple

from sparse_hearing.errors import InputError

MODELS = ("persistent", "room", "by_kind", "thesis", "equal_shares")
CLOSE_FIT = 0.11  # tuning mixtures in rooms left the direct paths a divergence of 0.116 or more
# Of `echo_db`. Tuning mixtures had under -25 with no echo, even in noise, and over -21.1 past an RT60 of 0.3 s.
LITTLE_ECHO_DB = -22
NO_ECHO_DB = -25


class Support(NamedTuple):
    """Whether one ear's sound bears the head's tags, as divergences.

    On the tuning mixtures `colour / tags` was 0.4 to 2.6 for known sources with no echo, over 5.7 in a room, and
    over 3.2 wherever the bundled dictionary did harm.
    """

    misfit: float  # with the tags
    tags: float  # how much they take off, against one gain for all sources
    colour: float  # how much more a free gain for each source and band would take off

    @property
    def is_fair(self) -> bool:
        return self.colour < 4 * self.tags

    @property
    def is_plain(self) -> bool:
        """Little colour, however weak the tags, as for sources close together.

        In tuning it was under 0.07 with no echo, and over 0.1 for another head in a room.
        """
        return self.colour < 0.085

    @property
    def is_clear(self) -> bool:
        """For directions that a search chose, which take off something by chance."""
        return self.colour < 1.5 * self.tags

    @property
    def is_foreign(self) -> bool:
        """No gain makes the dictionary fit."""
        return self.misfit - self.colour > 0.22

    @property
    def is_strong(self) -> bool:
        # Voices that the dictionary lacks never fitted to 0.105. In a room, the tags can suit them by chance past 0.17.
        return self.misfit < 0.16 and self.colour < (3 if self.misfit < 0.105 else 1.5) * self.tags


class Facts(NamedTuple):
    """What the user said, and what a first hearing measured."""

    ears: int
    sources: int
    learned: bool  # the dictionary is of these very sources
    told: bool  # the directions were given
    # With two ears:
    misfit: float = inf  # the divergence that the head's direct paths leave
    head_fits: bool = False  # they fit best when the head is trusted most
    echo_db: float = 0
    dry_pans: bool = False
    # With one:
    support: Support | None = None
    unplaced: bool = False  # a kind that is certainly there got no direction


def choose(facts: Facts) -> str:
    """One of `MODELS`. With directions and no dictionary of the sources, one ear asks again for each block."""
    if facts.ears == 2:
        if facts.sources < 2:
            return "equal_shares"
        no_echo = facts.echo_db < (
            LITTLE_ECHO_DB if facts.head_fits else NO_ECHO_DB if facts.learned else -inf
        )
        return "persistent" if facts.dry_pans or facts.misfit < CLOSE_FIT or no_echo else "room"
    if (support := facts.support) is None:
        return "persistent" if facts.told else "equal_shares"
    if not facts.learned:
        return "persistent" if support.is_strong else "equal_shares"
    if (support.is_fair or support.is_plain) if facts.told else (support.is_clear and not facts.unplaced):
        return "persistent"
    return "equal_shares" if support.is_foreign else "by_kind"


def check_possible(model: str, ears: int, learned: bool, told: bool) -> None:
    """Refuse a model that the user asked for, if it cannot run."""
    needs = {
        "persistent": (
            ears == 2 or learned or told,
            "two ears, the azimuths, or a dictionary of the sources",
        ),
        "room": (ears == 2, "two channels that differ"),
        "by_kind": (ears == 1 and learned, "a dictionary of the sources, and one ear (see --ears)"),
        "thesis": (told, "the azimuths; `locate` finds them"),
    }
    possible, what = needs.get(model, (True, ""))
    if not possible:
        raise InputError(f"model: {model} needs {what}")
