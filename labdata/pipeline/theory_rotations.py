"""The elastic rotations that theory gives, to set beside those of the frames."""

from labdata.description import Description
from labdata.result.schema.models import TheoryRotation
from reduction.models import renton
from reduction.models.renton.frame import Frame
from reduction.specimen import Specimen


def theory_rotations(
    description: Description, specimen: Specimen, shear: float
) -> list[TheoryRotation]:
    """At a column shear [N]: the column's turn at the joint, then each frame that has a length."""
    frame = Frame(specimen)
    column = renton.uncracked_section(frame.column, frame.ratio).inertia, frame.cracked_column()
    beam = (
        renton.uncracked_section(frame.beams[True], frame.ratio).inertia,
        sum(frame.cracked_beams.values()) / 2,
    )
    beam_load = shear * frame.load_per_shear / (2 if frame.interior else 1)

    def rotation(name: str | None, area: float, inertias: tuple[float, float]) -> TheoryRotation:
        uncracked, cracked = (area / (frame.modulus * each) for each in inertias)
        return {"frame": name, "uncracked": uncracked, "cracked": cracked}

    found = [rotation(None, renton.column_rotation(shear, frame.clear_column, 1.0), column)]
    for each in description.rotations:
        if each.length:
            load, clear, inertias = (
                (shear, frame.clear_column, column)
                if each.member.startswith("column")
                else (beam_load, frame.clear_beam, beam)
            )
            # The area of the moment diagram over the frame.
            area = load * (clear - each.start - each.length / 2) * each.length
            found.append(rotation(each.label, area, inertias))
    return found
