"""Where an NWB file's parts lie, in it or in the files that it links to."""

from collections import deque
from pathlib import Path
from typing import Any

from sparse_hearing.errors import warn

# A table that has two paths goes by the one that the schema gives it.
FIRST = "units", "intervals"
# Raw data and metadata are often linked to files that stayed behind, and no result rests on them.
UNUSED = "acquisition/", "general/"


def _is_external(link: Any) -> bool:
    return hasattr(link, "filename")


def typed_groups(file: Any, path: Path) -> dict[str, Any]:
    """By their paths, without `intervals/` or `processing/` in front. A link that is broken gets a note."""
    import h5py

    found = {}
    seen = {file.id}
    names = sorted(set(file) - {"specifications"}, key=lambda name: (name not in FIRST, name))
    waiting = deque((name, file, name) for name in names)
    while waiting:
        place, parent, name = waiting.popleft()
        node = parent.get(name)
        if node is None and not place.startswith(UNUSED):
            link = parent.get(name, getlink=True)
            target = link.filename if _is_external(link) else link.path
            warn(
                f"{path}: /{place} is a link to {target}, which cannot be opened, so the file is read without it"
            )
        is_invalid_times = place == "intervals/invalid_times"  # it counts, even if it is another table too
        if not isinstance(node, h5py.Group) or (node.id in seen and not is_invalid_times):
            continue
        if not is_invalid_times:
            seen.add(node.id)
        if "neurodata_type" in node.attrs:
            found[place.removeprefix("intervals/").removeprefix("processing/")] = node
        waiting.extendleft((f"{place}/{child}", node, child) for child in sorted(node, reverse=True))
    return found


def _targets(path: Path, raw_data: bool) -> list[Path]:
    import h5py

    targets = []

    def visit(place: str, link: Any) -> None:
        if _is_external(link) and (raw_data or not place.startswith(UNUSED)):
            targets.append(path.parent / link.filename)

    try:
        with h5py.File(path, "r", locking=False) as file:
            file.visititems_links(visit)
    except (OSError, RuntimeError, KeyError, ValueError):  # reading it will say what is wrong
        return []
    return targets


def linked_files(path: Path, raw_data: bool = False) -> list[Path]:
    """Those that are there, and those that they link to in turn."""
    files = {path.resolve(): path}
    waiting = [path]
    while waiting:
        for target in _targets(waiting.pop(), raw_data):
            if target.is_file() and target.resolve() not in files:
                files[target.resolve()] = target
                waiting.append(target)
    return list(files.values())[1:]
