"""The description's [[logs]] tables."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from labdata.description.fields import (
    Interval,
    LowerCase,
    NameOrNumber,
    Seconds,
    TomlTable,
    as_list,
)
from labdata.errors import InputError

READER_KEYS = {"format", "sheet", "encoding", "decimal", "dates", "block", "separator"}
READER_KEYS |= {"heading_row", "units_row", "first_row", "last_row", "time_column"}


def _all_or_some(value: object) -> object:
    return ["*"] if value is True else [] if value is False else as_list(value)


class Log(TomlTable):
    path: str
    name: str | None = None
    format: str | None = None
    sheet: NameOrNumber | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    dates: Annotated[Literal["dmy", "mdy", "ymd"], LowerCase] | None = None
    block: Annotated[int, Field(ge=1)] | None = None
    separator: str | None = None
    heading_row: Annotated[int, Field(ge=0)] | None = None
    units_row: Annotated[int, Field(ge=0)] | None = None
    first_row: Annotated[int, Field(ge=1)] | None = None
    last_row: Annotated[int, Field(ge=1)] | None = None
    time_column: str | Annotated[int, Field(ge=0)] | None = None
    interval: Interval | None = None
    align: Annotated[Literal["after", "row", "clock", "offset", "channel"], LowerCase] | None = None
    offset: Seconds | None = None
    match: (
        Annotated[list[NameOrNumber], Field(min_length=1, max_length=2), BeforeValidator(as_list)]
        | None
    ) = None
    rezeroed: Annotated[list[NameOrNumber], BeforeValidator(_all_or_some)] = Field(
        default_factory=list
    )

    @property
    def method(self) -> str | None:
        """How the log fits with those before it, if its keys say or imply so."""
        return next(iter(self._implied()), None)

    def _implied(self) -> dict[str, None]:
        implied = {"offset": self.offset is not None, "channel": self.match, "after": self.rezeroed}
        return dict.fromkeys(filter(None, [self.align, *(k for k, on in implied.items() if on)]))

    @model_validator(mode="after")
    def _one_method(self) -> Self:
        if len(self._implied()) > 1:
            raise InputError(
                f"{self.path} is aligned by {' and by '.join(self._implied())}; keep one"
            )
        if self.align == "offset" and self.offset is None:
            raise InputError('align = "offset" needs the offset, such as "17 s"')
        if self.align == "channel" and not self.match:
            raise InputError('align = "channel" needs match, the channel that both logs recorded')
        return self
