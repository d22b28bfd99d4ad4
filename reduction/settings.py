"""What a user may choose or settle about an analysis."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Literal

from reduction.ductility import YIELD_METHODS
from reduction.errors import ReductionError

YieldMethod = Literal["park", "equal_energy", "eeep", "general_yield", "farthest_point", "given"]
ULTIMATES = ("ultimate", "ultimate_any_cycle")


@dataclass(frozen=True)
class Settings:
    """The keyword arguments of `analyse`, which describes them."""

    ultimate_ratio: float
    yield_method: str
    yield_displacement: float | None
    ductility_from: str
    force_sign: int | None
    exclude_runs: Collection[int]
    pinned_ultimate: Mapping[int, float]
    pinned_yield: Mapping[int, float]

    def __post_init__(self) -> None:
        ratio, method, given = self.ultimate_ratio, self.yield_method, self.yield_displacement
        if not 0 < ratio < 1:
            raise ReductionError(f"ultimate_ratio must lie between 0 and 1, not {ratio}")
        if given is not None and not given > 0:
            raise ReductionError(f"yield_displacement must be positive, not {given}")
        if method == "given" and given is None:
            raise ReductionError("the yield method 'given' needs a yield_displacement")
        if method not in (known := [*YIELD_METHODS, "given"]):
            raise ReductionError(f"unknown yield method {method!r}; use one of {', '.join(known)}")
        if self.ductility_from not in ULTIMATES:
            raise ReductionError(f"ductility_from must be {' or '.join(ULTIMATES)}")
        if self.force_sign not in (None, 1, -1):
            raise ReductionError(f"force_sign must be 1 or -1, not {self.force_sign}")
        for sign, value in (*self.pinned_ultimate.items(), *self.pinned_yield.items()):
            if sign not in (1, -1) or not value > 0:
                raise ReductionError("a pin is a positive displacement for direction 1 or -1")
