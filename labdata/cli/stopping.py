"""Stopping on Ctrl-C or a request to terminate, with everything tidied and no traceback."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from typer import Exit

_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]
_received: list[int] = []


@contextmanager
def stoppable() -> Iterator[None]:
    """Within this, a signal unwinds the work and ends the command with 128 plus its number."""
    if threading.current_thread() is not threading.main_thread():  # it alone gets signals
        yield
        return
    hook = sys.unraisablehook

    def unraisable(event: Any) -> None:
        # Raised inside a finaliser, the interruption would be printed and then forgotten.
        if not _received:
            hook(event)
        elif event.exc_type is KeyboardInterrupt:
            again = threading.Timer(0.01, _thread.interrupt_main, _received[:1])
            again.daemon = True
            again.start()

    heeded = [each for each in _SIGNALS if signal.getsignal(each) != signal.SIG_IGN]  # as by nohup
    handlers = {each: signal.signal(each, _interrupt) for each in heeded}
    sys.unraisablehook = unraisable
    try:
        yield
    except BaseException as error:
        if not (_received or isinstance(error, KeyboardInterrupt)):
            raise
        print("Interrupted. No results were left half written.", file=sys.stderr)
        raise Exit(128 + (_received[0] if _received else signal.SIGINT)) from None
    finally:
        sys.unraisablehook = hook
        for number, handler in handlers.items():
            signal.signal(number, handler)
        _received.clear()


def stop_if_asked() -> None:
    """Libraries may catch an interruption, or turn it into an error of their own."""
    if _received:
        raise KeyboardInterrupt


def _interrupt(number: int, _frame: object) -> None:
    _received.append(number)
    raise KeyboardInterrupt
