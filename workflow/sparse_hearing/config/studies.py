"""Where the studies lie: in the package, and in the folder `studies` of the working folder."""

import sys
from pathlib import Path

from sparse_hearing.errors import InputError
from sparse_hearing.io.bundled import PACKAGE

FOLDER = Path("studies")


def users_rule_files() -> dict[str, str]:
    """By the name of the study."""
    return {file.parent.name: str(file.absolute()) for file in sorted(FOLDER.glob("*/rules.smk"))}


def settings_modules() -> dict[str, str]:
    """By the name of the study, which is also that of its section in the config."""
    ours = sorted(file.parent.name for file in PACKAGE.glob("studies/*/settings.py"))
    modules = {name: f"{PACKAGE.name}.studies.{name}.settings" for name in ours}
    for folder in sorted(
        {file.parent for name in ("settings.py", "rules.smk") for file in FOLDER.glob(f"*/{name}")}
    ):
        if not folder.name.isidentifier():
            raise InputError(f"{folder}: a study's name takes only letters, digits and _; rename the folder")
        if folder.name in ours:
            raise InputError(f"{folder}: one of the bundled studies has this name; rename the folder")
        if (folder / "settings.py").is_file():
            modules[folder.name] = f"{FOLDER}.{folder.name}.settings"
            if str(Path.cwd()) not in sys.path:
                sys.path.append(str(Path.cwd()))
    return modules
