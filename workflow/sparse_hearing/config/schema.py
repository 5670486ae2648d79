"""What the sections of config.yaml share."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", validate_default=True, frozen=True)


@dataclass(frozen=True)
class Files:
    """Marks a setting that names input files. `find` lists them, and `bundled` stands in for null."""

    find: Callable[[Path], list[Path]]
    bundled: Path | None = None


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value


def _whole(value: Any) -> Any:
    """YAML takes 1e4 for text."""
    if isinstance(value, str) and re.fullmatch(r"\s*\+?(\d+\.?\d*|\.\d+)[eE][-+]?\d{1,2}\s*", value):
        return float(value)
    return _not_boolean(value)


def _name(value: Any) -> Any:
    if isinstance(value, dict | list):
        raise ValueError("should be a name; put it in quotes, or YAML reads its brackets and colons")
    return value


def _known_norm(p: float) -> float:
    if p not in (1, 2, math.inf):
        raise ValueError("should be 1, 2 or inf")
    return p


NUMBER = BeforeValidator(_not_boolean)
WHOLE = BeforeValidator(_whole)
Whole = Annotated[int, WHOLE, Field(ge=0)]
Count = Annotated[int, WHOLE, Field(ge=1)]
Several = Annotated[int, WHOLE, Field(ge=2)]
Many = Annotated[int, WHOLE, Field(ge=10)]
Real = Annotated[float, NUMBER, Field(allow_inf_nan=False)]
Positive = Annotated[Real, Field(gt=0)]
Fraction = Annotated[Real, Field(ge=0, lt=1)]
Norm = Annotated[float, NUMBER, AfterValidator(_known_norm)]
Location = Annotated[str, Field(min_length=1, coerce_numbers_to_str=True), BeforeValidator(_name)]
Repair = Literal["swap", "mirror", "none"] | None
