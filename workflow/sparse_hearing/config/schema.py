"""What the sections of config.yaml share."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", validate_default=True)


@dataclass(frozen=True)
class Files:
    """Marks a setting that names input files. `find` lists them, and `bundled` stands in for null."""

    find: Callable[[Path], list[Path]]
    bundled: Path | None = None


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value


NUMBER = BeforeValidator(_not_boolean)
Whole = Annotated[int, NUMBER, Field(ge=0)]
Count = Annotated[int, NUMBER, Field(ge=1)]
Several = Annotated[int, NUMBER, Field(ge=2)]
Many = Annotated[int, NUMBER, Field(ge=10)]
Real = Annotated[float, NUMBER, Field(allow_inf_nan=False)]
Positive = Annotated[Real, Field(gt=0)]
Fraction = Annotated[Real, Field(ge=0, lt=1)]
Location = Annotated[str, Field(min_length=1, coerce_numbers_to_str=True)]
