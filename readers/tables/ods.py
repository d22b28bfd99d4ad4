"""The filled cells of an .ods workbook, read without the empty space between them."""

from datetime import datetime
from typing import IO, Any
from xml.parsers import expat

import pandas as pd

from readers.limits import check_limit
from readers.tables.strays import Filled


def filled_cells(content: IO[bytes]) -> dict[str, Filled]:
    """By sheet. `content` is the workbook's content.xml."""
    reader, parser = _Reader(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text
    parser.ParseFile(content)
    return reader.sheets


class _Reader:
    def __init__(self) -> None:
        self.sheets: dict[str, Filled] = {}
        self._sheet = Filled()
        self._row = self._column = self._height = self._copies = 0
        self._cell: dict[str, str] = {}
        self._words: list[str] = []
        self._in_comment = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._sheet = self.sheets[attributes.get("table:name", "")] = Filled()
            self._row = self._height = 0
        elif tag == "table:table-row":
            self._row, self._column = self._row + self._height, 0
            self._height = int(attributes.get("table:number-rows-repeated", 1))
        elif tag.endswith("table-cell"):
            self._cell, self._words = attributes, []
        elif tag == "office:annotation":
            self._in_comment = True
        elif tag in ("text:p", "text:s", "text:tab", "text:line-break"):
            self.text(" ")

    def text(self, words: str) -> None:
        if not self._in_comment:
            self._words.append(words)

    def end(self, tag: str) -> None:
        if tag == "office:annotation":
            self._in_comment = False
        elif tag.endswith("table-cell"):
            width = int(self._cell.get("table:number-columns-repeated", 1))
            if "office:value-type" in self._cell:
                self._copies += self._height * width - 1
                check_limit("repeated cells in a sheet", self._copies)
                value = self._value()
                for row in range(self._row, self._row + self._height):
                    for column in range(self._column, self._column + width):
                        self._sheet.add(row, column, value)
            self._column += width

    def _value(self) -> Any:
        cell = self._cell
        if "office:value" in cell:
            return float(cell["office:value"])
        if "office:date-value" in cell:
            return datetime.fromisoformat(cell["office:date-value"])
        if "office:time-value" in cell:
            span = pd.Timedelta(cell["office:time-value"]).total_seconds()
            return f"{span // 3600:02.0f}:{span % 3600 // 60:02.0f}:{span % 60:09.6f}"
        return cell.get("office:string-value") or "".join(self._words).strip()
