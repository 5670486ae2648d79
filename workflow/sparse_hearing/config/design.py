"""Which sounds a run studies, and what to call them: the settings `sources`, `ensembles` and `examples` together."""

from collections.abc import Iterable, Mapping
from itertools import cycle
from pathlib import Path
from typing import Any

from sparse_hearing.config.schema import Section
from sparse_hearing.errors import InputError
from sparse_hearing.io.bundled import CORPUS, ENSEMBLES, INSTRUMENTS
from sparse_hearing.io.files import some

NAMED = 12  # kinds of one ensemble, in a line of text


class Kind(Section):
    """The sounds of one source, such as one instrument."""

    path: str
    key: str  # of the setting that names the path; empty for bundled sounds
    label: str  # what figures and claims call it
    single_notes: bool


class Ensemble(Section):
    """Kinds that are mixed with each other."""

    name: str
    kinds: dict[str, Kind]
    is_bundled: bool  # one of the bundled three, although `sources` may replace its kinds

    @property
    def has_users_sounds(self) -> bool:
        return not self.is_bundled or any(kind.key for kind in self.kinds.values())

    @property
    def has_single_notes(self) -> bool:
        return any(kind.single_notes for kind in self.kinds.values())

    @property
    def label(self) -> str:
        return f"your {self.name}" if self.is_bundled and self.has_users_sounds else self.name

    @property
    def described(self) -> str:
        return f"{self.label} is {some([kind.label for kind in self.kinds.values()], NAMED)}"


class Design(Section):
    ensembles: dict[str, Ensemble]
    lead: str  # the ensemble of the figures that take only one
    players: dict[str, Kind]  # its kinds; bundled music has a flute too
    parts: dict[str, str]  # by a part in the papers' examples, such as `harp`: the kind that plays it, if any

    @property
    def swept(self) -> list[str]:
        """The ensembles of a sweep over angles: all of the user's own, and the lead."""
        return [
            name for name, ensemble in self.ensembles.items() if name == self.lead or not ensemble.is_bundled
        ]

    def player(self, part: str) -> str:
        """The label of the kind that plays a part. With none, the part's own name."""
        return self.players[self.parts[part]].label if part in self.parts else part

    def label(self, ensemble: str) -> str:
        return self.ensembles[ensemble].label

    def sounds_used(self, *ensembles: str) -> str:
        """Of the ensembles that are named, or of all. It is empty if they are as bundled."""
        chosen = [self.ensembles[name] for name in ensembles or self.ensembles]
        return "; ".join(ensemble.described for ensemble in chosen if ensemble.has_users_sounds)

    def lacking(self, *parts: str) -> str:
        """Why an example with these parts is left out. It is empty if each has a player."""
        missing = [part for part in parts if part not in self.parts]
        if not missing:
            return ""
        keys = " and ".join(f"examples.{part}" for part in missing)
        return (
            f"The example with a {' and a '.join(parts)} is left out, as {self.lead} has no "
            f"{' and no '.join(missing)}; name which of its kinds should stand in, under {keys}."
        )

    def cast(self, *parts: str) -> list[str]:
        """For an experiment that any kind suits: each part's player, or else the next kind that is free."""
        taken = {self.parts[part] for part in parts if part in self.parts}
        spare = cycle(sorted(self.players, key=lambda kind: kind in taken))
        return [self.parts.get(part) or next(spare) for part in parts]


def source(settings: Mapping[str, Any], name: str) -> Kind:
    """One of `sources`. A replacement goes by the name of its file or folder."""
    path = Path(settings["sources"][name])
    is_replaced = path != CORPUS / name
    own_name = path.resolve().name if path.is_dir() else path.stem
    return Kind(
        path=str(path),
        key=f"sources.{name}" if is_replaced else "",
        label=own_name if is_replaced else name,
        single_notes=name in INSTRUMENTS,
    )


def sources(settings: Mapping[str, Any], names: Iterable[str]) -> dict[str, Kind]:
    return {name: source(settings, name) for name in names}


def _ensemble(settings: Mapping[str, Any], name: str, paths: Mapping[str, str | None] | None) -> Ensemble:
    if paths is None:
        return Ensemble(name=name, kinds=sources(settings, ENSEMBLES[name]), is_bundled=True)
    kinds = {}
    for kind, path in paths.items():
        if path is None:
            kinds[kind] = source(settings, kind)
        else:
            kinds[kind] = Kind(path=path, key=f"ensembles.{name}.{kind}", label=kind, single_notes=False)
    return Ensemble(name=name, kinds=kinds, is_bundled=False)


def _parts(named: Mapping[str, str | None], lead: str, players: Mapping[str, Kind]) -> dict[str, str]:
    parts = {}
    for part, kind in named.items():
        if kind is not None and kind not in players:
            raise InputError(
                f"config: examples.{part}: {kind} is no kind of {lead}, which has {some(list(players), NAMED)}"
            )
        if kind or part in players:
            parts[part] = kind or part
    for one, other in (("trumpet", "harp"), ("cello", "flute"), ("clarinet", "flute")):
        if one in parts and parts[one] == parts.get(other):
            raise InputError(
                f"config: examples.{one} and examples.{other}: need different kinds, not {parts[one]}"
            )
    return parts


def design_of(settings: Mapping[str, Any]) -> Design:
    """From settings whose paths have been filled in."""
    given = settings["ensembles"] or dict.fromkeys(ENSEMBLES)
    ensembles = {name: _ensemble(settings, name, paths) for name, paths in given.items()}
    named = dict(settings["examples"])
    lead = named.pop("ensemble") or next(iter(ensembles))
    if lead not in ensembles:
        raise InputError(f"config: examples.ensemble: {lead} is none of {some(list(ensembles), NAMED)}")
    players = dict(ensembles[lead].kinds)
    if lead == "music" and ensembles[lead].is_bundled:
        players["flute"] = source(settings, "flute")
    return Design(ensembles=ensembles, lead=lead, players=players, parts=_parts(named, lead, players))


def given_sounds(settings: Mapping[str, Any]) -> dict[str, str]:
    """By its key, each path that the user named for a kind."""
    kinds = list(sources(settings, settings["sources"]).values())
    for ensemble in design_of(settings).ensembles.values():
        kinds += ensemble.kinds.values()
    return {kind.key: kind.path for kind in kinds if kind.key}
