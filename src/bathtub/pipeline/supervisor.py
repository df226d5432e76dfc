"""Runs Snakemake so that Ctrl-C stops it in good order, and shows no traceback.

Snakemake and every job are Python programs of their own, and each would print one. So their standard error
passes through this process, which stops showing it at the interrupt.
"""

import os
import runpy
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from types import FrameType

# Seconds within which a second interrupt is taken for our relay of the first, which must not cut short the clean-up.
_ECHO = 3


def supervise(arguments: Sequence[str]) -> int:
    """Snakemake's exit status. After an interrupt it raises KeyboardInterrupt, once Snakemake has ended."""
    import psutil

    reader, writer = _channel()
    process = subprocess.Popen([sys.executable, "-m", __name__, *arguments], stderr=writer)
    os.close(writer)
    received = set()

    def relay(number: int, frame: FrameType | None) -> None:
        # A terminal signals them all, but `kill` and an editor's stop button signal only us.
        received.add(number)
        with suppress(psutil.Error):
            jobs = psutil.Process(process.pid).children(recursive=True) if number == signal.SIGINT else []
            process.send_signal(number)
            for job in jobs:
                with suppress(psutil.Error):
                    job.send_signal(number)

    heeded = [number for number in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(number) is not signal.SIG_IGN]
    before = {number: signal.signal(number, relay) for number in heeded}
    try:
        while text := _read(reader):
            if signal.SIGINT not in received:
                with suppress(BrokenPipeError):
                    sys.stderr.buffer.write(text)
                    sys.stderr.buffer.flush()
        status = process.wait()
    finally:
        os.close(reader)
        for number, handler in before.items():
            signal.signal(number, handler)
    if signal.SIGINT in received:
        print("Interrupted. Call `bathtub run` again to go on from here.", file=sys.stderr)
        raise KeyboardInterrupt
    return status


def _channel() -> tuple[int, int]:
    """The ends to read and to write. On a terminal it is a terminal too, which keeps colours and progress bars."""
    if os.name != "posix" or not sys.stderr.isatty():
        return os.pipe()
    import termios
    import tty

    reader, writer = os.openpty()
    tty.setraw(writer)
    termios.tcsetwinsize(writer, termios.tcgetwinsize(sys.stderr))
    return reader, writer


def _read(reader: int) -> bytes:
    """Empty at the end, which a terminal reports as an error."""
    try:
        return os.read(reader, 65536)
    except OSError:
        return b""


def _snakemake() -> None:
    last = -float("inf")

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal last
        if time.monotonic() - last > _ECHO:
            last = time.monotonic()
            raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, interrupt)
    runpy.run_module("snakemake", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    _snakemake()
