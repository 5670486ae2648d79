"""The constants of `coding.encode`'s objective and search. They stand apart, as that module is slow to import."""

from dataclasses import dataclass

import numpy as np

from sparse_hearing.errors import InputError


@dataclass(frozen=True)
class RelativeCoding:
    """docs/studies/overcompleteness.md says how the defaults were chosen."""

    power: float = 2  # 2 is a relative error, and 0 the plain squared error
    floor: float = 0.003
    l1: float = 0.05
    l2: float = 0.02
    rounds: int = 4
    additions: int = 10  # features of each direction that a round may add
    fit_share: float = 0.75  # of ŷ in the weights; at 0 they stay fixed, and the problem is convex

    def __post_init__(self) -> None:
        in_range = {
            "floor": self.floor > 0,
            "l2": self.l2 >= 0,
            "rounds": self.rounds >= 1,
            "additions": self.additions >= 1,
            "fit_share": 0 <= self.fit_share <= 1,
        }
        for name, is_in_range in in_range.items():
            if not is_in_range:
                raise InputError(f"{name}: {getattr(self, name)} is out of range")

    def weights(self, frames: np.ndarray, fitted: np.ndarray) -> np.ndarray:
        blend = (1 - self.fit_share) * frames + self.fit_share * fitted + self.floor
        return 1 / (blend * blend) if self.power == 2 else blend**-self.power
