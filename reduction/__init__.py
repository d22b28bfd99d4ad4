"""Arrays become engineering quantities. Nothing here knows of files, plots or unit names.

`analyse` works in any consistent units. Dimensional formulas take N, mm, MPa and radians.
"""

from reduction.analysis import Analysis, analyse
from reduction.cycles import Cycle, Level
from reduction.directions import Direction
from reduction.errors import ReductionError
from reduction.findings import Doubt
from reduction.runs import Run

__all__ = ["Analysis", "Cycle", "Direction", "Doubt", "Level", "ReductionError", "Run", "analyse"]
