"""Sizes past which a file is refused, each well above any real log."""

from readers.errors import ReadError

LIMITS = {
    "bytes": 8 << 30,
    "bytes when unpacked": 2 << 30,
    "cells in a sheet": 100_000_000,
    "empty cells in a sheet": 20_000_000,
    "columns": 5_000,
    "characters in a line": 500_000,
}
_SMALL = 512 << 20
_MOST_SWELLING = 200  # measurements pack to a tenth or so; only emptiness packs this well


def check_limit(what: str, count: int) -> None:
    """Refuse a file that has more than the limit of `what`, a key of `LIMITS`."""
    if count > LIMITS[what]:
        raise ReadError(
            f"it has more than the limit of {LIMITS[what]:,} {what}; check that it is a log, and "
            "export less of it"
        )


def check_loaded(loaded: int, packed: int) -> None:
    """Refuse a compressed file of `packed` bytes that would take too many once it is loaded."""
    check_limit("bytes when unpacked", loaded)
    if loaded > max(_SMALL, _MOST_SWELLING * packed):
        raise ReadError(
            f"its {packed:,} bytes would take over {loaded >> 20:,} MiB when unpacked, which no "
            "measurements do; save the channels alone, without large empty arrays"
        )
