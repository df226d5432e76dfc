"""Ctrl-C ends a command at once, and without a traceback."""

import os
import signal
import sys
from types import FrameType

# The shell's convention: 128 and the number of the signal.
INTERRUPTED = 130


def exit_on_interrupt() -> None:
    """Catching KeyboardInterrupt will not do: an import or a finaliser may print it, or raise another error."""
    # A job in the background was told to ignore the signal.
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, _exit)


def _exit(number: int, frame: FrameType | None) -> None:
    try:
        # The handler imports nothing, as it may have been called in the middle of an import.
        for partial in list(getattr(sys.modules.get("bathtub.files"), "unfinished", ())):
            partial.unlink(missing_ok=True)
    finally:
        os._exit(INTERRUPTED)
