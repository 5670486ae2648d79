"""Code and input files that change during a run. What they gave must not be kept under their old digests."""

from collections.abc import Iterable
from pathlib import Path

from sparse_hearing.errors import InputError
from sparse_hearing.runner import calls, sources


def _changed(what: object) -> InputError:
    return InputError(f"{what} changed during the run; type the same command again")


class Watch:
    """The files behind some calls. It refuses to start if they no longer have the calls' digests."""

    def __init__(self, jobs_calls: Iterable[calls.Call]) -> None:
        self.versions: dict[Path, sources.Version] = {}
        every_call = [inner for call in jobs_calls for inner in calls.with_inner_calls(call)]
        code = {call["function"]: call["code"] for call in every_call if call["code"]}
        for function, digest in code.items():
            modules = calls.code_of(function)
            self._add(modules.values())
            if sources.digest(modules) != digest:
                latest = max(modules.values(), key=lambda file: file.stat().st_ctime_ns)
                raise _changed(f"the code, last of all {latest},")
        places = {
            (at["finder"], at["path"]): at["digest"] for call in every_call for at in call.get("files", [])
        }
        for (finder, path), digest in places.items():
            files = calls.files_under(finder, path)
            self._add(files)
            if calls.files_digest(files) != digest:
                raise _changed(path)

    def _add(self, files: Iterable[Path]) -> None:
        for file in files:
            self.versions.setdefault(file, sources.version(file))

    def check(self) -> None:
        """An edit counts even if it was undone, since the file may have been read meanwhile."""
        for file, version in self.versions.items():
            if sources.version(file) != version:
                raise _changed(file)
