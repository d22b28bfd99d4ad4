"""The headers that LabVIEW may write again before each segment of a measurement file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from readers.tables.dialect import split_line
from readers.tables.layout import as_texts

Tags = dict[str, list[str]]

END = "***End_of_Header***"
_TAGS = (
    "Channels", "Samples", "Date", "Time", "X0", "Delta_X", "X_Dimension", "X_Unit_Label",
    "Y_Dimension", "Y_Unit_Label", "Notes", "Test_", "UUT_", "***",
)  # fmt: skip


@dataclass
class Segments:
    """Takes the later headers out of the lines, and keeps what they say."""

    delimiter: str
    headers: list[tuple[int, Tags]] = field(default_factory=list)
    """The index of the row that ends each, and its rows by their tag."""

    def blanked(self, pieces: Iterable[bytes], row: int) -> Iterator[bytes]:
        """Each tagged line becomes a word, which cannot be taken for a sample."""
        self.headers.clear()
        tags: Tags = {}
        for piece in pieces:
            if tags or b"Channels" in piece or b"***" in piece or b"X_Value" in piece:
                lines = piece.decode().split("\n")
                for index, line in enumerate(lines):
                    if line.startswith(END):
                        self.headers.append((row + index, tags))
                        tags = {}
                    elif line.startswith("X_Value") and self.headers:
                        self.headers[-1] = row + index, self.headers[-1][1]
                        continue
                    elif line.startswith(_TAGS):
                        cells = as_texts(split_line(line, self.delimiter))
                        tags[cells[0]] = cells
                    else:
                        continue
                    lines[index] = "header"
                piece = "\n".join(lines).encode()
            row += piece.count(b"\n")
            yield piece
