"""How many tests this machine can reduce at once."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

_LIBRARIES = 300 << 20  # bytes that a worker takes before it reads anything
_GROWTH, _PACKED_GROWTH = 5, 30  # memory for each byte of a file
_PACKED = (".xlsx", ".xlsm", ".xlsb", ".ods", ".mat")
_LONGEST_DESCRIPTION = 1 << 20
_NAMED_FILE = re.compile(r"""\bpath\s*=\s*(["'])(.+?)\1""")


def cores() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return allowed or 1


def memory_to_use() -> int:
    """Half of the machine's memory, or of its container's [bytes]."""
    if sys.platform == "win32":
        import ctypes

        kibibytes = ctypes.c_ulonglong(8 << 20)  # stays if the firmware does not say
        ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kibibytes))
        return kibibytes.value * 1024 // 2
    total = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with suppress(OSError, ValueError):
        total = min(total, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return total // 2


def memory_needed(test: Path) -> int:
    """A generous guess from the sizes of the test's files [bytes].

    The description is only skimmed, because checking it takes a second of imports.
    """
    files, needed = [test], _LIBRARIES
    with suppress(OSError):
        if ".toml" in test.name.lower() and test.stat().st_size < _LONGEST_DESCRIPTION:
            text = test.read_text(encoding="utf-8", errors="ignore").replace("\0", "")
            files += [test.parent / n.replace("\\", "/") for _, n in _NAMED_FILE.findall(text)]
    for file in files:
        with suppress(OSError):
            growth = _PACKED_GROWTH if file.suffix.lower() in _PACKED else _GROWTH
            needed += growth * file.stat().st_size
    return needed
