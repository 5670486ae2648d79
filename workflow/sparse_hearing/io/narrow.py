"""The kinds of sound whose files cannot hold a frequency."""

from sparse_hearing.io.reach import _tops_hz


def narrow_kinds(paths: dict[str, str], top_hz: float) -> list[str]:
    """Those that `reach.check_sounds` names: a file of theirs is sampled at under twice `top_hz`."""
    return [kind for kind, path in paths.items() if min(_tops_hz(path), default=top_hz) < top_hz]
