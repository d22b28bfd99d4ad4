"""What the caller states about a log, instead of leaving it to be detected."""

from dataclasses import dataclass

from readers.errors import ReadError

ROW_SETTINGS = ("heading_row", "units_row", "first_row", "last_row")
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}


@dataclass(frozen=True)
class Settings:
    """Rows count from 1, as an editor or a spreadsheet shows them."""

    sheet: str | int | None = None
    encoding: str | None = None
    decimal: str | None = None
    dates: str | None = None
    block: int | None = None
    separator: str | None = None
    heading_row: int | None = None
    """0 if there is none."""
    units_row: int | None = None
    """0 if there is none."""
    first_row: int | None = None
    last_row: int | None = None
    time_column: str | int | None = None
    """A name or a column's number; 0 if there is none."""

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ReadError(f"the decimal mark must be '.' or ',', not {self.decimal!r}")
        if self.dates not in (None, "dmy", "mdy", "ymd"):
            raise ReadError(f"the order of dates must be dmy, mdy or ymd, not {self.dates!r}")
        mark = self.delimiter
        if mark is not None and (
            len(mark) != 1 or not mark.isascii() or mark.isalnum() or mark in '"\r\n\0.+-'
        ):
            raise ReadError(
                f"{self.separator!r} cannot be the separator; give {', '.join(SEPARATORS)} or one "
                "sign such as ':'"
            )
        self._check_rows()

    @property
    def delimiter(self) -> str | None:
        """The separator as a character."""
        if self.separator is None:
            return None
        return (SEPARATORS | {"\\t": "\t"}).get(str(self.separator).lower(), str(self.separator))

    def _check_rows(self) -> None:
        rows = {key: row for key in ROW_SETTINGS if (row := getattr(self, key)) is not None}
        for key, row in rows.items():
            least = int(key in ("first_row", "last_row"))
            if isinstance(row, bool) or not hasattr(row, "__index__") or row < least:
                raise ReadError(f"{spoken(key)} must be a row's number, from 1, not {row!r}")
        if self.heading_row and self.heading_row == self.units_row:
            raise ReadError("the heading row and the units row are the same; leave out the second")
        for upper in ROW_SETTINGS[:3]:
            for lower in ROW_SETTINGS[2:]:
                least = rows.get(upper, 0) + (upper != "first_row")
                if lower in rows and rows[lower] < least:
                    raise ReadError(
                        f"{spoken(lower)}, {rows[lower]}, must lie below {spoken(upper)}, "
                        f"{rows[upper]}"
                    )


def spoken(key: str) -> str:
    """A setting as messages name it, which suits both its option and its key."""
    return f"the {key.replace('_', ' ')}"
