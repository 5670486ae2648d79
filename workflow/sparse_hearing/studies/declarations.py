"""The words in which a study's claims.py declares its claims. docs/reference/verdicts.md explains them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from math import inf
from typing import Any, Literal, NamedTuple

from sparse_hearing.config.design import Design
from sparse_hearing.studies.measures import MODEL

THESIS = "Asari 2007, chapter 2"
SHORT_PAPER = "Asari, Pearlmutter and Zador, short paper"
SHEIKH = "Sheikh et al. 2019"
OLSHAUSEN = "Olshausen and Field 1997"
HROMADKA = "Hromádka, DeWeese and Zador 2008, Text S1"
MANY = 0.25
MOST = 0.5
VAST_MAJORITY = 0.75
GOOD_DB = 6  # "good" separation leaves an error of a quarter of the power
MATCH = "a detail settled by the match with the result alone"


class When(NamedTuple):
    """Text that is shown only if the quoted value passes the test."""

    quoted: str
    test: Callable[[float], bool]
    text: str


Text = str | When | Sequence[str | When]


@dataclass(frozen=True)
class Claim:
    """The `measure` of `system`, less that of `minus`, lies between `above` and `below`.

    Each of the `rivals` is judged in the place of `system`. With no `condition`, a replicate's value is its mean
    over all. `note`, `cause` and `departures` may quote a mean, as `{measure:.1f}` or `{measure[system]:.1f}`.
    """

    id: str
    statement: str
    _: KW_ONLY
    paper: str
    kind: Literal["published", "identity", "ours"]
    published: str  # the paper's number or words
    measure: str
    system: str = MODEL
    minus: str = ""
    condition: str = ""
    above: float = -inf
    below: float = inf
    rivals: Sequence[str] = ()
    mechanism: bool = True  # false where the paper only reports a number, or no rival can test its mechanism
    against: str = ""  # in words, what a claim with no rivals compares with
    names: Mapping[str, str] = field(default_factory=dict)  # each system, in words
    figure: str
    table: str  # under the results folder, with no suffix
    note: Text = ""
    cause: Text = ""  # shown only beside `differs`
    departures: Text = ()
    replicates: str = ""  # the setting that counts the smaller fits, which a note names if they are too few
    left_out: str = ""  # why this run's design cannot test the claim; its measure is then not looked for


class Finding(NamedTuple):
    """One thing that a paper asserts. `rows` has the ids of the published claims that test it, where * is any text."""

    id: str
    statement: str
    rows: Sequence[str]


class Untested(NamedTuple):
    """Something that a paper asserts or shows, and that no row can test."""

    paper: str
    statement: str
    reason: str


def by_algebra(claim: str) -> str:
    """The `reason` for a statement that only an identity checks."""
    return f"In the model it cannot fail, so `{claim}` only checks our code."


def literal(text: str) -> str:
    """A user's names in a `note`, `cause` or `departures`, where braces would quote a measure."""
    return text.replace("{", "{{").replace("}", "}}")


def sounds_named(design: Design, *ensembles: str) -> list[str]:
    """The departure that names the user's sounds among these ensembles, or among all."""
    used = design.sounds_used(*ensembles)
    return [literal(used)] if used else []


def near(
    number: float, spread: float | None = None, limit: float = 0, digit: float = 0, words: str = ""
) -> dict[str, Any]:
    """The published spread, or a tenth of the distance to a natural `limit` but at least half the last `digit`."""
    reach = max(0.1 * abs(number - limit), digit / 2) if spread is None else spread
    text = f"{number:.5g}" + ("" if spread is None else f" ± {spread:g}")
    return {"published": words or text, "above": number - reach, "below": number + reach}


def at_least(published: float, spread: float) -> dict[str, Any]:
    """A score's range: to do better is not to differ."""
    return near(published, spread) | {"below": inf}


def unlike(printed: Mapping[str, Any], settings: Mapping[str, Any]) -> list[str]:
    """Departures: the settings that are not as the paper prints them."""
    return [
        f"{key}: {settings[key]}, where the paper has {value}".replace("None", "none")
        for key, value in printed.items()
        if settings[key] != value
    ]
