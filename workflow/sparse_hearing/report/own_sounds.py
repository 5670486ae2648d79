"""report/article.yaml in the words for a run whose sounds are not the bundled ones."""

from typing import Any

from sparse_hearing.config.design import Design
from sparse_hearing.io.bundled import ENSEMBLES


def _rows(rows: dict[str, str], design: Design) -> dict[str, str]:
    """An id with `{ensemble}` stands for a row of each ensemble. Any other comes out once."""
    return {
        id.format(ensemble=name): label.format(ensemble=design.label(name))
        for id, label in rows.items()
        for name in design.ensembles
    }


def _claim(claim: dict[str, Any], design: Design) -> dict[str, Any]:
    reworded = claim | claim.get("yours", {})
    return reworded | {"rows": _rows(reworded["rows"], design)}


def for_design(article: dict[str, Any], design: Design) -> dict[str, Any]:
    """Unless the design is the bundled one, each claim takes the words under its `yours`."""
    has_bundled_parts = all(part == kind for part, kind in design.parts.items())
    has_bundled_sounds = not design.sounds_used() and not any(kind.key for kind in design.players.values())
    if has_bundled_parts and has_bundled_sounds and list(design.ensembles) == list(ENSEMBLES):
        return article
    return {
        name: section | {"claims": [_claim(claim, design) for claim in section["claims"]]}
        for name, section in article.items()
    }
