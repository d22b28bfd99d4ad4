"""Units as engineers type them, converted to those of the results: kN, mm, MPa and radians."""

import re
import unicodedata
from functools import cache
from typing import Any

from labdata.errors import InputError, nearest

STANDARD = {
    "force": "kN",
    "length": "mm",
    "area": "mm²",
    "stress": "MPa",
    "strain": "rad",
    "moment": "kN*m",
    "stiffness": "kN/mm",
    "time": "s",
    "voltage": "V",
    "bridge output": "mV/V",
}
"""The unit in which each kind of quantity is held."""

_USUAL = {
    "force": ["kN", "N", "MN", "kip", "lbf", "kgf", "tf"],
    "length": ["mm", "cm", "m", "in", "ft", "µm"],
    "area": ["mm2", "cm2", "in2"],
    "stress": ["MPa", "kPa", "GPa", "psi", "ksi", "N/mm2", "kgf/cm2"],
    "strain": ["rad", "mrad", "%", "microstrain", "deg"],
    "moment": ["kN*m", "kip*in", "kip*ft"],
    "stiffness": ["kN/mm", "kip/in"],
    "time": ["s", "ms", "min", "h"],
    "voltage": ["V", "mV"],
    "bridge output": ["mV/V"],
}
# Most logs hold no other units, and are spared the import of pint.
_KINDS = {unit: kind for kind, units in _USUAL.items() for unit in units}
_KINDS |= dict.fromkeys(["µm/m", "um/m", "µε", "mm/mm"], "strain")

# Spellings are matched in lower case. In a structures lab, kg and lb are forces.
_SPELLINGS = {
    "N": "n newton newtons",
    "daN": "dan",
    "kN": "kn kilonewton kilonewtons",
    "MN": "mn meganewton meganewtons",
    "kip": "kip kips klb klbf",
    "lbf": "lb lbs lbf pound pounds",
    "kgf": "kg kgf kp",
    "tf": "tf tonne tonnes tonnef",
    "mm": "mm millimeter millimeters millimetre millimetres",
    "cm": "cm centimeter centimeters centimetre centimetres",
    "m": "m meter meters metre metres",
    "um": "um μm micron microns",
    "inch": 'in ins inch inches "',
    "ft": "ft foot feet",
    "thou": "mil mils thou",
    "Pa": "pa",
    "kPa": "kpa",
    "MPa": "mpa",
    "GPa": "gpa",
    "bar": "bar",
    "psi": "psi",
    "ksi": "ksi",
    "kgf/cm**2": "ksc",
    "kN*m": "knm",
    "N*m": "nm",
    "kN*mm": "knmm",
    "N*mm": "nmm",
    "rad": "rad rads radian radians strain ε",
    "mrad": "mrad ‰ millistrain",
    "urad": "urad μrad microstrain microstrains ue μe με uε ustrain μstrain",
    "deg": "deg degree degrees °",
    "percent": "% percent pct",
    "s": "s sec secs second seconds",
    "ms": "ms msec milliseconds",
    "minute": "min mins minute minutes",
    "hour": "h hr hrs hour hours",
    "day": "d day days",
    "V": "v volt volts",
    "mV": "mv millivolt millivolts",
    "uV": "uv μv",
    "mA": "ma",
    "ohm": "ohm ohms ω",
}
_PINT_NAMES = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
# Loading pint's own thousand definitions takes as long as reducing most tests.
_DEFINITIONS = """
m = [length]; s = [time]; N = [force]; V = [voltage]; ohm = [resistance]; rad = []
mm = 1e-3 * m; cm = 1e-2 * m; um = 1e-6 * m; inch = 0.0254 * m; ft = 12 * inch; thou = 1e-3 * inch
mN = 1e-3 * N; daN = 10 * N; kN = 1e3 * N; MN = 1e6 * N; kgf = 9.80665 * N; tf = 1e3 * kgf
lbf = 0.45359237 * kgf; kip = 1e3 * lbf; psi = lbf / inch ** 2; ksi = 1e3 * psi
Pa = N / m ** 2; kPa = 1e3 * Pa; MPa = 1e6 * Pa; GPa = 1e9 * Pa; bar = 1e5 * Pa
mrad = 1e-3 * rad; urad = 1e-6 * rad; percent = 1e-2 * rad; deg = 3.141592653589793 / 180 * rad
ms = 1e-3 * s; minute = 60 * s; hour = 60 * minute; day = 24 * hour
mV = 1e-3 * V; uV = 1e-6 * V; mA = mV / ohm
"""
_TONS = {"t", "ton", "tons", "tonf"}
_QUANTITY = re.compile(r"([-+]?(?:\d[\d,]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_TERM = re.compile(r"([^\d^]+)\^?([1-4])?")


@cache
def kind_of(unit: str, expected: str | None = None) -> str | None:
    """The key of `STANDARD` that a unit measures, or None for another kind.

    `expected` only sharpens the suggestion for a unit that is not known.
    """
    if unit in _KINDS:
        return _KINDS[unit]
    parsed = _parse(unit, expected)
    if parsed.dimensionless:
        return "bridge output" if re.search(r"v(olts?)? ?/ ?v", unit.lower()) else "strain"
    return next((k for k, u in STANDARD.items() if parsed.is_compatible_with(_parse(u))), None)


@cache
def factor(unit: str, to: str) -> float:
    """What a number in `unit` is multiplied by to be in the unit `to`."""
    if unit == to and unit in _KINDS:
        return 1.0
    if not _parse(unit).is_compatible_with(_parse(to)):
        raise InputError(f"the unit {unit!r} cannot be converted to {to}; use one that can")
    return float((1.0 * _parse(unit)).to(_parse(to)).magnitude)


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit of a text such as '4220 psi'."""
    match = _QUANTITY.fullmatch(text.strip().replace("−", "-"))
    if not match:
        raise InputError(f'{text!r} is not a number with a unit, such as "400 mm"')
    if "," in match[1]:
        raise InputError(
            f"the comma in {text!r} could mark decimals or thousands; write decimals with a point "
            "and thousands with nothing"
        )
    return float(match[1]), match[2]


def quantity(value: object, kind: str) -> float:
    """A text such as '15 in', as a number in the standard unit of its kind."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f'write a number and its unit in quotes, such as "10 {STANDARD[kind]}"')
    number, unit = split_quantity(value) if isinstance(value, str) else (float(value), "")
    if not unit:
        if kind == "strain" or number == 0:
            return number
        raise InputError(f'{value} needs its unit, in quotes, such as "{value} {STANDARD[kind]}"')
    found = kind_of(unit, kind)
    if found != kind:
        what = f"is a {found}, but a {kind} is needed" if found else f"is not a {kind}"
        raise InputError(f"{value!r} {what}; use {', '.join(_USUAL[kind])}")
    return number * factor(unit, STANDARD[kind])


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(re.split(r"; |\n", _DEFINITIONS.strip()))


@cache
def _parse(unit: str, expected: str | None = None) -> Any:
    text = unicodedata.normalize("NFKC", unit).strip().removesuffix(".").replace("**", "^")
    above, *below = text.split("/")
    parsed = _product(above, unit, expected)
    for divisor in below:
        parsed = parsed / _product(divisor, unit, expected)
    return parsed


def _product(text: str, whole: str, expected: str | None) -> Any:
    parsed = _registry().dimensionless
    for term in re.split(r"[\s*·⋅.-]+", text.strip(" ()")):
        match = _TERM.fullmatch(term)
        word = match[1] if match else term
        if word.lower() in _TONS:
            raise InputError(
                f"the unit {whole!r} could be a metric, short or long ton; write tf for the metric "
                "ton-force, or use kN or kip"
            )
        name = "mN" if word == "mN" else _PINT_NAMES.get(word.lower())
        if not match or not name:
            raise InputError(f"the unit {whole!r} is not known; {_hint(whole, expected)}")
        parsed = parsed * _registry().Unit(name) ** int(match[2] or 1)
    return parsed


def _hint(unit: str, expected: str | None) -> str:
    usual = _USUAL.get(expected or "") or [each for units in _USUAL.values() for each in units]
    if close := nearest(unit, usual):
        return f"did you mean {close!r}?"
    spelt = nearest(unit, (word for word in _PINT_NAMES if len(word) > 3), cutoff=0.75)
    return f"did you mean {spelt!r}?" if spelt else f"use one of {', '.join(usual)}"
