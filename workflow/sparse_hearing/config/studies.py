"""Where the studies lie: in the package, and in the folder `studies` of the working folder."""

import sys
import traceback
from importlib import import_module
from pathlib import Path

from pydantic import BaseModel, ValidationError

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


def section_of(module: str) -> tuple[type[BaseModel], BaseModel]:
    """A study's model and its defaults. A slip in the user's own file is named there, and not in ours."""
    file = Path(*module.split(".")).with_suffix(".py")
    try:
        model = import_module(module).Settings
        return model, model()
    except ValidationError as errors:
        error = errors.errors()[0]
        raise InputError(
            f"{file}: the default of {'.'.join(map(str, error['loc']))}: {error['msg']}"
        ) from None
    except Exception as error:
        if not file.is_relative_to(FOLDER):
            raise
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename.endswith(str(file))]
        place = f"{file}, line {lines[-1]}" if lines else file
        raise InputError(f"{place}: {type(error).__name__}: {error}") from None
