"""A file about to be read, with the caller's settings."""

import io
import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from readers.encoding import decode
from readers.limits import LIMITS, check_limit
from readers.settings import Settings

__all__ = ["HEAD_BYTES", "HEAD_ROWS", "LONG_HEAD_ROWS", "Settings", "Source"]

HEAD_BYTES = 4 << 20
HEAD_ROWS = 500
"""How many rows are looked at first to find a table's layout."""
LONG_HEAD_ROWS = LIMITS["columns"] + HEAD_ROWS
"""Enough to pass a header that has a row for each channel."""

_ADDED = re.compile(r'(?:"?sep=.?"?|```\w*|~~~\w*)?[\s,;]*', re.IGNORECASE)


@dataclass
class Source:
    """`head` is the file's first bytes. Readers add to `warnings` as they go."""

    path: Path
    head: bytes
    size: int
    settings: Settings
    warnings: list[str] = field(default_factory=list)
    packed_size: int | None = None
    """The size of the archive that the file came out of, if it did."""
    start_assumed: str | None = None
    """A sentence, if the day on which the log began was guessed."""

    @cached_property
    def _decoded(self) -> tuple[str, str]:
        text, encoding, guessed = decode(self.head, self.settings.encoding)
        if guessed:
            self.warnings.append(
                f"The text is not UTF-8 and was read as {encoding}. If names look wrong, give the "
                "encoding."
            )
        return text, encoding

    @property
    def encoding(self) -> str:
        return self._decoded[1]

    @cached_property
    def lines(self) -> list[str]:
        """The first lines of a text file, without their line ends."""
        return self.first_lines(HEAD_ROWS)

    @cached_property
    def top(self) -> int:
        """Index of the logger's first line, under any that were added, such as 'sep=;'."""
        return next((i for i, line in enumerate(self.lines) if not _ADDED.fullmatch(line)), 0)

    @property
    def top_line(self) -> str:
        return self.lines[self.top]

    def first_lines(self, count: int) -> list[str]:
        """As many of them as `head` holds."""
        text = self._decoded[0].replace("\0", "")
        # StringIO goes through all that it is given, so it gets no more than is needed.
        end = 0
        for _ in range(count):
            end = text.find("\n", end) + 1 or len(text)
        lines = list(islice(io.StringIO(text[:end], newline=None), count)) or [""]
        check_limit("characters in a line", max(map(len, lines)))
        if self.size > len(self.head) and not lines[-1].endswith("\n"):
            lines.pop()
        return [line.rstrip("\n\x1a") for line in lines]
