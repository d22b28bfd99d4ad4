"""Specimens for the models' tests."""

from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from math import exp, inf, isfinite, log, nan, prod
from random import Random

import numpy as np

from labdata.description import check_description
from labdata.errors import InputError
from labdata.pipeline.specimen import described_specimen
from reduction.models.interface import NotApplicable
from reduction.specimen import Bars, Beam, Column, Hoops, Specimen

J1 = Specimen(
    joint="interior",
    concrete_strength=34.0,
    axial_load=500e3,
    column=Column(400.0, 400.0, 2800.0, 30.0, Bars(12, 22.0, 450.0, 51.0), per_face=4),
    beam=Beam(300.0, 450.0, 2000.0, 360.0, Bars(4, 22.0, 450.0, 45.0), Bars(3, 22.0, 450.0, 45.0)),
    hoops=Hoops(4, 4, 10.0, 80.0, 400.0),
)

AWKWARD = {
    "no axial load": replace(J1, axial_load=0.0),
    "axial tension": replace(J1, axial_load=-400e3),
    "great tension": replace(J1, axial_load=-1900e3),
    "great compression": replace(J1, axial_load=4500e3),
    "no hoops": replace(J1, hoops=Hoops(sets=0)),
    "wide beam": replace(J1, beam=replace(J1.beam, width=900.0)),
    "eccentric": replace(J1, eccentricity=50.0),
    "transverse beams": replace(J1, transverse_beams=2, slab=True),
    "exterior": replace(J1, joint="exterior"),
    "knee": replace(J1, joint="knee", axial_load=0.0),
}


def assert_sound_or_refused(model, specimen):
    """A model gives finite, positive numbers, or says why it gives none."""
    try:
        found = model.predict(specimen)
    except NotApplicable as refusal:
        reason = str(refusal)
    else:
        reason = "it applies"
        assert all(
            each is None or 0 < each < inf for each in (found.shear_strength, found.joint_area)
        )
        assert all(
            0 < point.strain < 1 and 0 < point.force < inf for point in found.key_points.values()
        )
        assert np.isfinite(found.curve).all()
        assert (np.diff([point.strain for point in found.curve]) >= 0).all()
        assert all(
            each.note if each.value is None else isfinite(each.value)
            for each in found.details.values()
        )
    assert len(reason.split()) > 1


def with_a_blank(model, part=J1, prefix=""):
    """The specimen without each of the fields that the model says it does not need."""
    for field in fields(part):
        value, name = getattr(part, field.name), prefix + field.name
        if is_dataclass(value):
            for blank in with_a_blank(model, value, f"{name}."):
                yield replace(part, **{field.name: blank})
        elif name not in model.needs and field.default is nan:
            yield replace(part, **{field.name: nan})


def seeded_specimens(count):
    """Specimens spread over the ranges of Kim and LaFave (2009), Table 5.5."""
    random, made = np.random.default_rng(55), []

    def spread(least, most):
        return float(np.exp(random.uniform(np.log(least), np.log(most))))

    while len(made) < count:
        strength, side, steel = spread(19, 117), spread(250, 550), spread(300, 600)
        width, depth, cover = side * random.uniform(0.39, 1), side * spread(0.8, 2), 0.07 * side
        beam_area = spread(0.09, 1.08) * strength * width * depth / steel
        top, bottom = (
            Bars(4, (share * beam_area / np.pi) ** 0.5, steel, 0.11 * depth)
            for share in (0.55, 0.45)
        )
        sets, legs = int(random.integers(2, 8)), int(random.choice([2, 3, 4]))
        hoop_area = (
            spread(0.01, 0.26) * strength * side * 0.78 * depth / steel / 0.83 / (sets * legs)
        )
        column_bar = (spread(0.012, 0.05) * side**2 / 3 / np.pi) ** 0.5
        kind = str(random.choice(["interior", "interior", "exterior", "exterior", "knee"]))
        specimen = Specimen(
            joint=kind,
            concrete_strength=strength,
            axial_load=0.0 if kind == "knee" else random.uniform(0, 0.3) * strength * side**2,
            column=Column(
                side, side, 7 * depth, cover, Bars(12, column_bar, steel, 0.13 * side), 4
            ),
            beam=Beam(width, depth, 5 * depth, 0.78 * depth, top, bottom, anchorage=0.8 * side),
            hoops=Hoops(
                sets, legs, (4 * hoop_area / np.pi) ** 0.5, 0.78 * depth / (sets + 1), steel
            ),
            transverse_beams=int(random.choice([0, 0, 0, 1, 2])),
            eccentricity=(side - width) / 2 * float(random.choice([0, 0, 0, 1])),
        )
        if 0.09 <= specimen.ash_ratio <= 3.54 and beam_area < 0.08 * width * depth:
            made.append(specimen)
    return made


def extreme_specimens(count, seed=0):
    """Specimens that a description accepts, however absurd, some with keys left out."""
    random, made = Random(seed), []

    def spread(least, most, unit="mm"):
        inside = exp(random.uniform(log(least), log(most)))
        round_ = min(most, max(least, float(f"{inside:.0e}")))  # round numbers make exact zeros
        return f"{random.choice([least, most, inside, inside, inside, round_, round_])} {unit}"

    def bars():
        return {
            "count": random.choice([1, 2, 3, 4, 5, 8, 12, 40, 200]),
            "diameter": spread(2, 65),
            "yield_strength": spread(120, 2200, "MPa"),
            "ultimate_strength": spread(120, 2200, "MPa"),
            "centroid": spread(3, 1000 if random.random() < 0.3 else 50),
        }

    def thinned(table, share):
        return {
            key: thinned(value, share) if isinstance(value, dict) else value
            for key, value in table.items()
            if isinstance(value, dict) or random.random() >= share
        }

    while len(made) < count:
        width, depth = spread(40, 4000), spread(40, 4000)
        strength = spread(4, 220, "MPa")
        crushing = prod(float(each.split()[0]) for each in (width, depth, strength)) / 1000
        load = crushing * random.choice([0, 0.1, random.random(), random.uniform(-1.5, 1.5)])
        table = {
            "joint": random.choice(["interior", "exterior", "knee"]),
            "concrete_strength": strength,
            "axial_load": f"{load} kN",
            "steel_modulus": spread(30_000, 250_000, "MPa"),
            "transverse_beams": random.choice([0, 0, 1, 2]),
            "slab": random.random() < 0.5,
            "eccentricity": random.choice(["0 mm", "0 mm", spread(1, 2000)]),
            "column": {"width": width, "depth": depth, "height": spread(200, 20_000)}
            | {"cover": spread(3, 200), "bars": bars()},
            "beam": {key: spread(40, 4000) for key in ("width", "depth")}
            | {"length": spread(200, 20_000), "top_bars": bars(), "bottom_bars": bars()},
            "hoops": {"sets": random.choice([0, 1, 4, 50]), "legs": random.choice([1, 2, 4, 20])}
            | {"diameter": spread(2, 65), "spacing": spread(3, 1000)}
            | {"yield_strength": spread(120, 2200, "MPa")},
        }
        for part, key, value in (
            (table, "tensile_strength", spread(0.3, 25, "MPa")),
            (table, "transverse_beam_width", spread(40, 4000)),
            (table["beam"], "lever_arm", spread(40, 400)),
            (table["beam"], "anchorage", spread(40, 4000)),
            (table["column"]["bars"], "per_face", random.choice([1, 2, 4])),
        ):
            if random.random() < 0.3:
                part[key] = value
        with suppress(InputError):
            given = {"specimen": thinned(table, random.choice([0, 0, 0.05]))}
            made.append(described_specimen(check_description(given))[0])
    return made
