"""Loggers' own files that are recognised only to say how to export them."""

from readers.errors import ReadError
from readers.source import Source

_ADVICE = {
    b"MULTI_STREAM_FILE": "a Dewesoft data file; in Dewesoft, export it as text or for MATLAB",
    b"|CF,": "an imc data file; in imc FAMOS or imc STUDIO, export it as CSV or for MATLAB",
    b"|imc3,": "an imc data file; in imc FAMOS or imc STUDIO, export it as CSV or for MATLAB",
}


def refuse_foreign(source: Source) -> None:
    for signature, advice in _ADVICE.items():
        if source.head.startswith(signature):
            raise ReadError(f"it is {advice}")
