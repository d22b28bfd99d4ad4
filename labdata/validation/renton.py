"""The values printed in Renton (1972): Appendix B, chapter 8 and the worked examples."""

from collections.abc import Iterator, Mapping
from math import degrees
from typing import Any

from labdata.validation.check import Check, published
from labdata.validation.renton_tables import rows
from labdata.validation.renton_unit import INCH, KIP, KIP_INCH, KSI, PSI, Unit
from reduction import bowing, steel
from reduction.models import renton

_SOURCE = "Renton (1972)"
_NOT_THE_MODEL = ("A.5.4.1", "4.4.1")  # a hoop's bowing, and bond from measured strains


def checks() -> Iterator[Check]:
    data = published("renton")
    misprints, design = data["misprints"], Unit(data["specimen"], data["design"])
    units = [Unit(data["specimen"], each) for each in data["units"]]

    worked = {
        **_design(design, units[0].given["anchorage"] * INCH),
        **_ductility(design),
        **_units(units),
        **_examples(design, data["examples"]),
    }
    for name, (printed, within) in data["worked"].items():
        section, quantity = name.split(" ", 1)
        source = f"{_SOURCE}, {section}"
        model = None if section in _NOT_THE_MODEL else "renton"
        yield Check(source, quantity, printed, worked[name], within, misprints.get(name), model)

    found = [rows(unit, data["design"]["column_steel"]) for unit in units]
    for table, columns in data["tables"].items():
        for name, column in columns.items():
            for number, (printed, row) in enumerate(zip(column["printed"], found, strict=True), 1):
                quantity = f"Unit {number}, {name}"
                yield Check(
                    f"{_SOURCE}, Table {table}",
                    quantity,
                    printed,
                    row[table][name],
                    column["within"],
                    misprints.get(f"{table} {quantity}"),
                    "renton",
                )


def _design(unit: Unit, anchorage: float) -> dict[str, float]:
    column, load, moment = unit.column, unit.axial_load, unit.ultimate.moment
    pulled = unit.ultimate_load * unit.clear_beam / unit.moment_per_stress
    bond = steel.bond_stress(pulled * (1 + unit.pushed_over_pulled), unit.bar_diameter, anchorage)
    detailed = renton.detailed_concrete_shear(column, load, unit.joint_shear, moment)
    one_set = unit.hoop_ratios(1)
    return {
        "B.1.1 column steel ratio": renton.steel_ratio(column),
        "B.1.2 balanced neutral axis, in": renton.balanced_axis(column) / INCH,
        "B.1.2 balanced load, kip": renton.balanced_load(column) / KIP,
        "B.1.3 block depth, in": unit.ultimate.block / INCH,
        "B.1.3 ultimate moment, kip in": moment / KIP_INCH,
        "B.1.6 k": unit.k,
        "B.1.6 f's/fs": unit.pushed_over_pulled,
        "B.1.6 M/fs, in³": unit.moment_per_stress / INCH**3,
        "B.1.6 bar stress, ksi": pulled / KSI,
        "3.2.2.2 bond stress, psi": bond / PSI,
        "B.1.8 joint shear, kip": unit.joint_shear / KIP,
        "B.1.8 concrete shear by method A, kip": renton.concrete_shear(column, load) / KIP,
        "B.1.8 hoops by method A": 1 / one_set["A"],
        "B.1.8 modified moment, kip in": renton.modified_moment(column, load, moment) / KIP_INCH,
        "B.1.8 concrete shear by method B, kip": detailed / KIP,
        "B.1.8 hoops by method B": 1 / one_set["B"],
        "8.3 hoops by the 75% rule": unit.joint_shear / renton.effective_hoop_shear(unit.set_force),
    }


def _ductility(unit: Unit) -> dict[str, float]:
    state = unit.column, unit.axial_load
    return {
        "B.2.6 block depth at yield, in": renton.first_yield(*state).block / INCH,
        "B.2.6 yield curvature, 1e-4/in": 1e4 * renton.yield_curvature(*state) * INCH,
        "B.2.6 ultimate curvature, 1e-3/in": 1e3 * renton.ultimate_curvature(*state) * INCH,
        "B.2.6 rotational ductility": renton.rotational_ductility(*state),
    }


def _units(units: list[Unit]) -> dict[str, float]:
    last, given = units[-1], units[-1].given
    spalled = (given["column_side"] - given["core_side"]) / 2
    core = last.changed(
        column_side=given["core_side"], column_centroid=given["column_centroid"] - spalled
    ).ultimate
    found = {
        "B.2.8 core's block depth, in": core.block / INCH,
        "B.2.8 core's ultimate moment, kip in": core.moment / KIP_INCH,
    }
    area = renton.uncracked_section(last.column, given["modular_ratio_in_b8"]).area
    for load in (given["axial_load"], given["greater_axial_load"]):
        found[f"B.2.7.2 concrete stress under {load} kip, psi"] = load * KIP / area / PSI
    for length in {unit.given["anchorage"] for unit in units}:
        factor = steel.bond_stress(KSI, last.bar_diameter, length * INCH) / PSI
        found[f"B.2.9 bond factor for {length} in, psi/ksi"] = factor
    return found


def _examples(unit: Unit, examples: Mapping[str, Any]) -> dict[str, float]:
    bow, bond = examples["bow"], examples["column_bond"]
    area = unit.column.width * unit.column.depth
    angle = renton.crack_angle(
        examples["crack"]["joint_shear"] * KIP / area, unit.axial_load / area
    )
    error = bowing.bowing_error(bow["bow"] * INCH, bow["stud_length"] * INCH, bow["span"] * INCH)
    stress = steel.bond_stress(bond["stress"] * KSI, bond["diameter"] * INCH, bond["length"] * INCH)
    return {
        "8.2 crack angle, degrees": degrees(angle),
        "A.5.4.1 bowing error, microstrain": 1e6 * error,
        "4.4.1 bond stress, psi": stress / PSI,
    }
