"""How a test stands at the end of its record, for one that is still going on."""

from typing import NamedTuple

from labdata.result.rows import loaded_directions
from labdata.result.schema import ResultData
from labdata.result.schema.cyclic import RunData
from reduction.directions import DIRECTION_NAMES


class Latest(NamedTuple):
    direction: str
    run: RunData
    """The last that way which has been unloaded."""
    share: float
    """Its greatest force over the direction's."""
    fallen: bool
    """Whether the ultimate point has been reached, in any cycle.

    A small share alone does not say so: the run may only have been a short one.
    """


def latest_runs(data: ResultData) -> list[Latest]:
    found = []
    for name, direction in loaded_directions(data):
        done = [
            run
            for run in data["runs"]
            if DIRECTION_NAMES[run["direction"]] == name and run["complete"] and not run["excluded"]
        ]
        if done:
            forces = [abs(run["peak_force"]) for run in done]
            share = forces[-1] / max(*forces, abs(direction["peak"]["force"]))
            end = direction["ultimate_any_cycle"] or direction["ultimate"]
            found.append(Latest(name, done[-1], share, end["reached"] and not end["pinned"]))
    return found
