"""A paragraph of method for a paper, which states the settings that were used."""

from labdata.result.doubts import CONFIRMED, PINNED, Marks, listed, name_of
from labdata.result.parts import Lacking, unit_drift
from labdata.result.schema import ResultData
from labdata.units.display import Display

_YIELD = {
    "park": "the secant through 75% of the peak force, extended to the peak force (Park 1989)",
    "equal_energy": "the elastic-plastic line that has the envelope's area up to the peak",
    "eeep": "the equivalent energy elastic-plastic curve of ASTM E2126",
    "general_yield": "the general yield construction, from the initial stiffness",
    "farthest_point": "the point of the envelope farthest above the chord to its peak",
}
_REFERENCES = {
    "Park 1989": "Park, R. (1989). Evaluation of ductility of structures and structural "
    "assemblages from laboratory testing. Bulletin of the New Zealand National Society for "
    "Earthquake Engineering, 22(3), 155-166.",
    "ASTM E2126": "ASTM E2126. Standard Test Methods for Cyclic (Reversed) Load Test for Shear "
    "Resistance of Vertical Elements of the Lateral Force Resisting Systems for Buildings.",
    "Kim and LaFave 2009": "Kim, J. and LaFave, J. M. (2009). Joint Shear Behavior of Reinforced "
    "Concrete Beam-Column Connections subjected to Seismic Lateral Loading. Report NSEL-020, "
    "University of Illinois.",
}


def method_paragraph(data: ResultData, display: Display, method: str) -> str:
    """`method` is the yield method of the table that the paragraph goes with."""
    settings = data["provenance"]["settings"]
    subject = "synthetic record" if data["synthetic"] else "record"
    fall = f"where the envelope first fell to {settings['ultimate_ratio']:.0%} of its peak force"
    if settings["ductility_from"] != "ultimate":
        fall += ", or the amplitude of an earlier cycle that carried less than that"
    given = display.text(settings["yield_displacement"] or 0.0, "displacement")
    sentences = [
        f"The {subject} was reduced with labdata {data['provenance']['version']}.",
        "In each direction, the envelope follows the parts of the record that passed all earlier "
        "displacement.",
        f"Yield was found by {_YIELD[method]}."
        if method in _YIELD
        else f"The yield displacement was taken as {given}.",
        "The force at yield is that of the envelope at the yield displacement.",
        f"The ultimate point is {fall}.",
        "Ductility is the ultimate over the yield displacement, and is a lower bound where the "
        "force never fell so far.",
        *_drift(data, display),
        *_joint(data, display),
        *_by_hand(data),
    ]
    return " ".join(sentences)


def references(*paragraphs: str) -> list[str]:
    """Those that the paragraphs cite."""
    return sorted(text for cited, text in _REFERENCES.items() if cited in " ".join(paragraphs))


def _drift(data: ResultData, display: Display) -> list[str]:
    try:
        length = unit_drift(data)
    except Lacking:
        return []
    logged = data["units"]["displacement"] == "rad"
    return [] if logged else [f"Drift is the displacement over {display.text(length, 'length')}."]


def _joint(data: ResultData, display: Display) -> list[str]:
    joint, described = data["joint"], data["description"]
    if not (joint and described):
        return []
    sentences = []
    if joint["lever_arm"]:
        sway = "including" if described["rig"]["p_delta"] else "without"
        sentences.append(
            "Joint shear was found from the statics of the frame, with a beam lever arm of "
            f"{display.text(joint['lever_arm'], 'length')} and {sway} the P-delta moment."
        )
    if described["rig"]["p_delta"]:
        sentences.append("The tabulated forces are as measured, with no correction for P-delta.")
    if joint["ordinate"] == "stress":
        sentences.append(
            "Joint stress is on the column's depth times the mean of the beam and column widths."
        )
    curve = "joint's stress-strain" if joint["basis"] == "strain" else "load-displacement"
    return [
        *sentences,
        f"Cracking is the first loss of stiffness of the {curve} envelope, which is point A of "
        "the four that describe a joint (Kim and LaFave 2009).",
    ]


def _by_hand(data: ResultData) -> list[str]:
    settings, sentences = data["provenance"]["settings"], []
    if runs := settings["exclude_runs"]:
        sentences.append(f"These runs were left out: {listed(map(str, runs))}.")
    if stretches := settings["exclude"]:
        sentences.append(
            f"These samples were left out: {listed(f'{a} to {b}' for a, b in stretches)}."
        )
    for word, keys in ((PINNED, Marks(data).pins), (CONFIRMED, settings["confirmed"])):
        if keys:
            sentences.append(f"The author {word} {listed(map(name_of, keys))}.")
    return sentences
