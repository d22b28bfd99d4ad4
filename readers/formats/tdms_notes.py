"""What npTDMS has to say about a file. It only logs it."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from readers.encoding import decode
from readers.errors import ReadError
from readers.source import Source

_OF_A_CUT = ("Last segment", "Data size", "Cropping data")


class Notes(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self._thread = threading.get_ident()
        self._others: dict[str, None] = {}
        self._undecoded: dict[bytes, None] = {}
        self.scale: str | None = None
        """The last kind of scale that it did not know."""

    def emit(self, record: logging.LogRecord) -> None:
        if record.thread != self._thread:
            return
        first = record.args[0] if isinstance(record.args, tuple) and record.args else None
        if isinstance(first, bytes):
            self._undecoded[first] = None
        elif "scale type" in str(record.msg):
            self.scale = str(first)
        else:
            self._others[record.getMessage()] = None

    def spellings(self, source: Source) -> dict[str, str]:
        """Texts that are not UTF-8, as npTDMS gives them and as they were meant."""
        if not self._undecoded:
            return {}
        try:
            encoding = decode(b"\n".join([*self._undecoded, b"."]), source.settings.encoding)[1]
        except ReadError:
            if source.settings.encoding:
                raise
            encoding = "cp1252"
        if not source.settings.encoding:
            source.warnings.append(
                f"Some text is not UTF-8 and was read as {encoding}. If names or units look "
                "wrong, give the encoding."
            )
        meant: dict[str, set[str]] = {}
        for data in self._undecoded:
            meant.setdefault(data.decode(errors="replace"), set()).add(
                data.decode(encoding, errors="replace")
            )
        return {given: texts.pop() for given, texts in meant.items() if len(texts) == 1}

    def remarks(self, cut: bool) -> list[str]:
        """The rest. Those that follow from a recording's being cut off are no news."""
        news = [note for note in self._others if not (cut and note.startswith(_OF_A_CUT))]
        return [f"The reader of TDMS files says: {note}." for note in news[:5]]


@contextmanager
def noted() -> Iterator[Notes]:
    from nptdms.log import log_manager

    notes, logger = Notes(), logging.getLogger("nptdms")
    log_manager.set_level(logging.WARNING)
    log_manager.console_handler.setLevel(logging.ERROR)
    logger.addHandler(notes)
    try:
        yield notes
    finally:
        logger.removeHandler(notes)
