"""The columns of an entry. One set of keys serves tables, filters, fits, JSON and DataFrames."""

import re
from dataclasses import dataclass
from math import inf

from labdata.result.doubts import CONFIRMED, IN_DOUBT, PINNED
from labdata.result.quantities import OF_A_DIRECTION, OF_THE_JOINT, OF_THE_TEST, Quantity
from reduction.models.catalogue import MODELS

POINTS = "ABCD"
MARK_COLUMNS = {PINNED: "pinned_columns", CONFIRMED: "confirmed_columns", IN_DOUBT: "in_doubt"}
"""For each mark, the column that lists the columns that have it."""


@dataclass(frozen=True)
class Field:
    """`kind` is text, choice, flag, count, ratio, or a key of `labdata.units.parsing.STANDARD`."""

    key: str
    kind: str
    meaning: str
    limits: tuple[float, float] = (-inf, inf)
    place: str | None = None
    """Its key under [specimen] in a description, whose checks then apply."""
    inline: bool = False
    """Whether its text is a table or a list, written as in a description."""


def _specimen(place: str, kind: str, meaning: str) -> Field:
    return Field(place.replace(".", "_"), kind, meaning, place=place)


def _inline(place: str, meaning: str) -> Field:
    return Field(place.replace(".", "_"), "text", meaning, place=place, inline=True)


def _sizes(place: str, whose: str) -> list[Field]:
    return [
        _specimen(f"{place}.size", "text", f"Designation of {whose}, such as D10, #6 or 20M"),
        _specimen(f"{place}.area", "area", f"Area of one of {whose}"),
        _inline(f"{place}.layers", f"A list of {whose}, if they are mixed, as in a description"),
    ]


def _bars(place: str, whose: str) -> list[Field]:
    return [
        _specimen(f"{place}.count", "count", f"Number of {whose}"),
        _specimen(f"{place}.diameter", "length", f"Diameter of {whose}"),
        _specimen(f"{place}.yield_strength", "stress", f"Yield strength of {whose}"),
        _specimen(f"{place}.ultimate_strength", "stress", f"Ultimate strength of {whose}"),
        _specimen(f"{place}.centroid", "length", f"From the nearer face to the centre of {whose}"),
        *_sizes(place, whose),
    ]


def _kept(quantities: list[Quantity]) -> list[Quantity]:
    return [each for each in quantities if each.column is not None]


def _measured(quantity: Quantity) -> Field:
    key, limits = quantity.column or quantity.key, quantity.limits
    if isinstance(limits, str):
        return Field(key, limits, quantity.meaning)
    return Field(
        key, _HELD_AS.get(quantity.kind) or quantity.kind or "ratio", quantity.meaning, limits
    )


MEASURED = _kept(OF_THE_JOINT + OF_A_DIRECTION + OF_THE_TEST)
"""The quantities of a reduced test that have a column."""
_HELD_AS: dict[str | None, str] = {
    "displacement": "length",
    "joint_force": "force",
    "energy": "moment",
    "percent": "ratio",
}
_RATIO = (0.01, 100)
_STATED = [
    Field("source", "text", "Who tested it, or where it was published"),
    Field("name", "text", "The specimen's name, which is unique within its source"),
    Field("number", "count", "Its number in a published table"),
    Field("synthetic", "flag", "Whether the data are synthetic"),
    _specimen("joint", "choice", "interior, exterior or knee"),
    _specimen("failure_mode", "choice", "J: joint; BJ: joint after beam yield; B: beam alone"),
    Field("scale", "ratio", "Of the specimen to a real frame, such as 0.5 or 1/2", (0.02, 2)),
    Field("cyclic", "flag", "Whether the lateral load was reversed"),
    _specimen("headed_bars", "flag", "Whether any bar is anchored by a head"),
    _specimen("plain_bars", "flag", "Whether any longitudinal bar is plain round"),
    _specimen("concrete_strength", "stress", "Cylinder strength, f'c"),
    _specimen("cube_strength", "stress", "If concrete_strength is left out, it is 0.8 of this"),
    _specimen("tensile_strength", "stress", "The concrete's modulus of rupture"),
    _specimen("steel_modulus", "stress", "200 GPa if left out"),
    _specimen("axial_load", "force", "On the column; compression is positive"),
    _specimen("transverse_beams", "count", "0, 1 or 2; 0 if left out"),
    _specimen("transverse_beam_width", "length", "Width of the transverse beams"),
    _specimen("slab", "flag", "Whether there is a slab; none if left out"),
    _specimen("eccentricity", "length", "Of the beam's axis from the column's; 0 if left out"),
    _specimen("column.width", "length", "Across the direction of loading, bc"),
    _specimen("column.depth", "length", "In the direction of loading, hc"),
    _specimen("column.height", "length", "Between points of contraflexure"),
    _specimen("column.cover", "length", "To the outside of the hoops"),
    _specimen("column.concrete_strength", "stress", "If it is not the joint's"),
    _specimen("column.cube_strength", "stress", "The same, from cubes"),
    *_bars("column.bars", "the column's bars"),
    _specimen("column.bars.per_face", "count", "Bars along each face that bending strains most"),
    _specimen("beam.width", "length", "bb"),
    _specimen("beam.depth", "length", "hb"),
    _specimen("beam.length", "length", "From the column's axis to the load or support"),
    _specimen("beam.lever_arm", "length", "Between the beam's tension and compression"),
    _specimen("beam.anchorage", "length", "Length of hooked bars inside the column"),
    _specimen("beam.anchorage_along_bar", "length", "Their whole length, with the hook"),
    _specimen("beam.concrete_strength", "stress", "If it is not the joint's"),
    _specimen("beam.cube_strength", "stress", "The same, from cubes"),
    *_bars("beam.top_bars", "the beam's top bars"),
    *_bars("beam.bottom_bars", "the beam's bottom bars"),
    _inline("beam.slab_bars", "The slab's bars that act with the beam, as in a description"),
    _inline("other_beam", "What differs in the second beam, as in a description"),
    _specimen("hoops.sets", "count", "Between the beam's top and bottom bars; 0 for none"),
    _specimen("hoops.legs", "ratio", "Of one set, in the direction of loading"),
    _specimen("hoops.diameter", "length", "Of the joint's hoops"),
    _specimen("hoops.spacing", "length", "Of the joint's hoops"),
    _specimen("hoops.yield_strength", "stress", "Of the joint's hoops"),
    *_sizes("hoops", "the joint's hoops"),
    Field("eccentric", "flag", "Whether the beam is off the column's axis"),
    Field("beam_bar_ratio", "ratio", "Top and bottom bars' area over bb hb", (0.001, 0.15)),
    Field(
        "hoop_ratio", "ratio", "Volume of legs in the load's direction over the joint's", (0, 0.1)
    ),
    Field("beam_index", "ratio", "BI: beam_bar_ratio times fy over f'c", (0.005, 3)),
    Field("joint_index", "ratio", "JI: hoop_ratio times fy over f'c", (0, 1.5)),
    Field("ash_ratio", "ratio", "Hoop area over that of ACI 352R-02", (0, 30)),
    Field("spacing_ratio", "ratio", "Hoop spacing over that of ACI 352R-02", _RATIO),
    Field("column_depth_ratio", "ratio", "Column depth over that of ACI 352R-02", _RATIO),
    Field("hook_length_ratio", "ratio", "Hooked length over that of ACI 352R-02", _RATIO),
    Field("moment_ratio", "ratio", "Columns' flexural strength over the beams'", _RATIO),
    Field("axial_ratio", "ratio", "Axial load over f'c bc hc", (-1.5, 1.5)),
    Field("width_ratio", "ratio", "bb / bc", _RATIO),
    Field("depth_ratio", "ratio", "hb / hc", _RATIO),
    *map(_measured, _kept(OF_THE_JOINT)),
    Field("stress_ratio", "ratio", "stress_c over Kim and LaFave's Eq. 5.21", (0.01, 20)),
    Field("strain_ratio", "ratio", "strain_c over Kim and LaFave's Eq. 6.9", (0.01, 20)),
    *map(_measured, _kept(OF_A_DIRECTION + OF_THE_TEST)),
    Field("in_doubt", "text", "Columns whose values are in doubt; scores and fits leave them out"),
    Field("pinned_columns", "text", "Columns whose values were pinned, not found from the record"),
    Field("confirmed_columns", "text", "Columns whose values were checked and confirmed"),
    Field("notes", "text", "Anything else"),
]
_WORKED_OUT = [
    Field("in_plane", "ratio", "JP: 1, 0.75 or 0.5 for an interior, exterior or knee joint"),
    Field("out_of_plane", "ratio", "TB: 1.2 with two transverse beams, else 1"),
    Field("strain_geometry", "ratio", "JPRU of Kim and LaFave's Table 6.3"),
    Field("eccentricity_factor", "ratio", "1 - e / bc"),
    Field("total_dataset", "flag", "Whether it meets Kim and LaFave's criteria"),
    Field("reduced_dataset", "flag", "And has an Ash ratio of at least 0.7"),
    Field("basic_dataset", "flag", "And has no out-of-plane member or eccentricity"),
    *(
        Field(f"ratio_{name}", "ratio", f"Strength over that of {model.title}")
        for name, model in MODELS.items()
    ),
]

STATED = {field.key: field for field in _STATED}
"""What a table or a user may give."""
FIELDS = STATED | {field.key: field for field in _WORKED_OUT}
DETAILS = ("envelopes", "provenance", "warnings", "doubts")
"""What a reduced test has that is no single value."""

CHOICES = {
    "joint": {
        **dict.fromkeys(("interior", "int", "internal"), "interior"),
        **dict.fromkeys(("exterior", "ext", "external"), "exterior"),
        "knee": "knee",
    },
    "failure_mode": {"j": "J", "bj": "BJ", "b": "B"},
    "ductility_from": {each: each for each in ("ultimate", "ultimate_any_cycle")},
}
_OTHER_NAMES = {
    **dict.fromkeys(("specimen", "specimen_name", "specimen_id"), "name"),
    **dict.fromkeys(("first_author", "author", "authors", "reference"), "source"),
    **dict.fromkeys(("fc", "f_c"), "concrete_strength"),
    "joint_type": "joint",
    "bc": "column_width",
    "hc": "column_depth",
    "bb": "beam_width",
    "hb": "beam_depth",
    "bi": "beam_index",
    "ji": "joint_index",
    "jp": "in_plane",
    "jpru": "strain_geometry",
    "tb": "out_of_plane",
}


def as_key(name: str) -> str:
    """A name without its capitals, spaces and punctuation."""
    return re.sub(r"\W+", "_", name.casefold()).strip("_")


def field_named(name: str) -> Field | None:
    """The field that a key, a usual symbol or a usual heading stands for."""
    key = as_key(name)
    return FIELDS.get(_OTHER_NAMES.get(key, key))
