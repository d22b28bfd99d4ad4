"""The moment in the spring of a scissors joint. N and mm.

The spring joins the beams' and the column's rigid links at the joint's centre, so it carries the
column shear times the whole height: Mj = Vc H. `joint_shear` gives Vjh from the same Vc.
"""

from reduction import joint_shear
from reduction.errors import ReductionError
from reduction.specimen import FRAME, Specimen


def needs(specimen: Specimen) -> tuple[str, ...]:
    """The fields that `moment_arm` reads."""
    knee = ("beam.depth", "beam.top_bars.centroid", "beam.bottom_bars.centroid")
    return ("joint", "column.depth", *FRAME, *(knee if specimen.joint == "knee" else ()))


def moment_arm(specimen: Specimen, *, closing: bool) -> float:
    """Mj / Vjh. Only a knee joint's depends on whether it is closing."""
    column, beam = specimen.column, specimen.beam
    frame = (column.height, beam.length, column.depth, beam.lever_arm)
    if specimen.joint == "knee":
        bars = beam.top_bars if closing else beam.bottom_bars
        chord = joint_shear.knee_lower_chord(
            beam.depth, bars.centroid, beam.lever_arm, closing=closing
        )
        shear = joint_shear.knee_joint_shear(1.0, *frame, chord)
    else:
        shear = joint_shear.joint_shear(1.0, *frame)
    if shear <= 0:
        raise ReductionError("this geometry puts no shear in the joint")
    return column.height / shear


def centre_over_face_moment(specimen: Specimen) -> float:
    """Mj over the sum of the beams' moments at the column's faces."""
    column = specimen.column
    return column.height / joint_shear.face_moment(
        1.0, column.height, specimen.beam.length, column.depth
    )
