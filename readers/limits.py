"""Sizes past which a file is refused, each well above any real log."""

from collections.abc import Mapping

from readers.errors import ReadError

LIMITS = {
    "bytes": 8 << 30,
    "bytes when unpacked": 2 << 30,
    "bytes of numbers": 8 << 30,
    "cells in a sheet": 100_000_000,
    "repeated cells in a sheet": 20_000_000,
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
    if loaded > _room(packed):
        raise ReadError(
            f"its {packed:,} bytes would take over {loaded >> 20:,} MiB when unpacked, which no "
            "measurements do; save the channels alone, without large empty arrays"
        )


def too_large(sizes: Mapping[str, int], packed: int) -> list[str]:
    """The fewest variables to leave out, so that the others fit. `sizes` are bytes as loaded."""
    room = min(LIMITS["bytes of numbers"], _room(packed))
    total, names = sum(sizes.values()), []
    for name in sorted(sizes, key=sizes.__getitem__, reverse=True):
        if total > room:
            names.append(name)
            total -= sizes[name]
    return names


def _room(packed: int) -> int:
    return max(_SMALL, _MOST_SWELLING * packed)
