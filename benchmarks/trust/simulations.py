"""The simulation of each seed, kept on disk until the model's source changes."""

import getpass
import hashlib
import os
import tempfile
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from benchmarks.trust.specimens import Specimen, draw_specimen
from benchmarks.trust.subassembly import History, NoConvergence, simulate

_ATTEMPTS = 20


@lru_cache(maxsize=16)
def simulation(seed: int) -> tuple[Specimen, History]:
    path = _folder() / f"{seed}.npz"
    if not path.exists():
        _simulate_to(path, seed)
    with np.load(path) as saved:
        arrays = dict(saved)
    return draw_specimen(seed, int(arrays.pop("attempt"))), History(**arrays)


def _simulate_to(path: Path, seed: int) -> None:
    for attempt in range(_ATTEMPTS):
        try:
            history = simulate(draw_specimen(seed, attempt))
        except NoConvergence:
            continue
        # Another process may be reading the same seed.
        partial = path.with_name(f"{seed}-{os.getpid()}.npz")
        np.savez(partial, attempt=attempt, **vars(history))
        partial.replace(path)
        return
    raise NoConvergence(f"No specimen of seed {seed} could be simulated.")


@cache
def _folder() -> Path:
    sources = ("protocols.py", "specimens.py", "subassembly.py")
    digest = hashlib.sha256(b"".join(Path(__file__).with_name(n).read_bytes() for n in sources))
    folder = Path(tempfile.gettempdir(), f"labdata-trust-{getpass.getuser()}")
    folder /= digest.hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    return folder
