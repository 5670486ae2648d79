"""Which sounds the models learn from, and what to call them."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from sparse_hearing.config.design import Design, Kind, sources
from sparse_hearing.io.bundled import ENSEMBLES, WIDE_BAND


def _ensembles(design: Design) -> list[str]:
    """Of the bundled three, only speech, as in the paper. Otherwise all that the user names."""
    bundled = {name for name, ensemble in design.ensembles.items() if ensemble.is_bundled}
    return ["speech"] if bundled == design.ensembles.keys() == ENSEMBLES.keys() else list(design.ensembles)


def training_kinds(settings: Mapping[str, Any], design: Design) -> dict[str, Kind]:
    """The wide-band sources always stay, since they fill the high channels.

    A kind that recurs with the same files is taken once. With others, its name gains its ensemble's.
    """
    wide_band = sources(settings, WIDE_BAND)
    seen = {(name, kind.path) for name, kind in wide_band.items()}
    found = []
    for ensemble in _ensembles(design):
        for name, kind in design.ensembles[ensemble].kinds.items():
            if (name, kind.path) not in seen:
                found.append((ensemble, name, kind))
                seen.add((name, kind.path))
    uses = Counter(name for name, _ in seen)
    kinds = {}
    for ensemble, name, kind in found:
        suffix = f" ({ensemble})" if uses[name] > 1 else ""
        kinds[name + suffix] = kind.model_copy(update={"label": kind.label + suffix})
    return kinds | wide_band


def training_in_words(settings: Mapping[str, Any], design: Design) -> str:
    """Empty if the sounds are as bundled."""
    names = _ensembles(design)
    wide_band = sources(settings, WIDE_BAND).values()
    if names == ["speech"] and not design.sounds_used(*names) and not any(kind.key for kind in wide_band):
        return ""
    ensembles = "; ".join(design.ensembles[name].described for name in names)
    return f"{ensembles}; and, to fill the high channels, {', '.join(kind.label for kind in wide_band)}"
