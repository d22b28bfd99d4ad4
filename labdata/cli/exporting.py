"""labdata export."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from labdata.cli.options import Json, Style, Vector, Width
from labdata.cli.printing import print_json


def export(
    source: Annotated[
        Path,
        Argument(
            metavar="OUT", help="A folder that reduce wrote; with --model, TEST.toml will do."
        ),
    ],
    opensees: Annotated[Path, Option(metavar="FILE.py", help="The OpenSeesPy script to write.")],
    model: Annotated[
        str | None,
        Option(
            metavar="NAME", help="A model, such as kim_lafave, in place of the measured points."
        ),
    ] = None,
    units: Annotated[str, Option(help="si for moments in kN*m, or us for kip*in.")] = "si",
    style: Style = None,
    width: Width = None,
    vector: Vector = None,
    replace: Annotated[
        bool, Option("--replace", help="Replace files that you wrote or edited.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Write the joint's spring for OpenSees. It is Pinching4, in Python and Tcl."""
    from labdata.opensees import export_opensees
    from labdata.opensees.summary import statements
    from labdata.progress import shown
    from labdata.result.headline import title
    from labdata.units.display import legible

    with shown():
        summary = export_opensees(
            source,
            opensees,
            model=model,
            units=units.lower(),
            style=style,
            width=width,
            vector=vector,
            replace=replace,
        )
    if as_json:
        print_json(summary)
        return
    written = f"Written: {', '.join(summary['files'])}"
    print(
        legible(title(summary["name"], summary["synthetic"])),
        *statements(summary),
        written,
        sep="\n  ",
    )
    print("", *summary["tcl"], sep="\n")
