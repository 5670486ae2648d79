"""Which model separates a recording. Its thresholds are here and in tags.py; docs/studies/rooms.md has it in words."""

from math import inf
from typing import NamedTuple

from sparse_hearing.errors import InputError
from sparse_hearing.separator.tags import TagEvidence

MODELS = ("exemplars", "persistent", "room", "by_kind", "thesis", "equal_shares")
CLOSE_FIT = 0.11  # tuning mixtures in rooms left the direct paths a divergence of 0.116 or more
# Of `echo_db`. Tuning mixtures had under -25 with no echo, even in noise, and over -21.1 past an RT60 of 0.3 s.
LITTLE_ECHO_DB = -22
NO_ECHO_DB = -25
NO_EVIDENCE = (
    "one ear gives no evidence for a split of this sound, or of a stretch of it, so there each output is an equal "
    "share of the mixture; learn a dictionary from these sources, or record with two ears"
)


class Facts(NamedTuple):
    """What the user said, and what was measured before the choice."""

    ears: int
    sources: int
    learned: bool  # the dictionary is of these very sources
    directions_given: bool
    # With two ears:
    misfit: float = inf  # the divergence that the head's direct paths leave
    head_fits: bool = False  # they fit best when the head is trusted most
    echo_db: float = 0
    dry_pans: bool = False
    # With one:
    tag_evidence: TagEvidence | None = None
    unplaced: bool = False  # a kind that is certainly there got no direction
    foreign: bool = False  # the sparse code finds that the dictionary lacks these sounds


def _has_no_echo(facts: Facts) -> bool:
    if facts.head_fits:
        return facts.echo_db < LITTLE_ECHO_DB
    return facts.learned and facts.echo_db < NO_ECHO_DB


def _for_two_ears(facts: Facts) -> str:
    if facts.sources < 2:
        return "equal_shares"
    if facts.dry_pans or facts.misfit < CLOSE_FIT or _has_no_echo(facts):
        return "persistent"
    return "room"


def _for_one_ear(facts: Facts) -> str:
    evidence = facts.tag_evidence
    if evidence is None:
        return "exemplars" if facts.directions_given else "equal_shares"
    if facts.directions_given:
        bears_tags = evidence.is_fair or evidence.is_plain
    else:
        bears_tags = evidence.is_clear and not facts.unplaced
    # A relative error takes even the valleys between pure tones amiss, if the atoms' are not as deep.
    if bears_tags and facts.foreign and evidence.misfit < CLOSE_FIT:
        return "persistent"
    if bears_tags or facts.foreign:
        return "exemplars"
    return "equal_shares" if evidence.is_foreign else "by_kind"


def choose(facts: Facts) -> str:
    """One of `MODELS`."""
    return _for_two_ears(facts) if facts.ears == 2 else _for_one_ear(facts)


def check_possible(model: str, ears: int, learned: bool, directions_given: bool) -> None:
    """Refuse a model that the user asked for, if it cannot run."""
    needs = {
        "persistent": (
            ears == 2 or learned or directions_given,
            "two ears, the azimuths, or a dictionary of the sources",
        ),
        "exemplars": (
            ears == 1 and (learned or directions_given),
            "one ear (see --ears), and the azimuths or a dictionary of the sources",
        ),
        "room": (ears == 2, "two channels that differ"),
        "by_kind": (ears == 1 and learned, "a dictionary of the sources, and one ear (see --ears)"),
        "thesis": (directions_given, "the azimuths; `locate` finds them"),
    }
    possible, requirement = needs.get(model, (True, ""))
    if not possible:
        raise InputError(f"model: {model} needs {requirement}")
