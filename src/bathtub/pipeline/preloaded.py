"""Local jobs run in copies of one process that has already imported and compiled all that they need.

For a small data set, that takes several times as long as the job itself. The Snakefile starts this server; each script
first tries to `hand_over` to it, and otherwise simply runs. The results are the same either way. This module imports
nothing else of the package at the top, so that handing over is quick.
"""

import gc
import os
import pickle
import runpy
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from collections.abc import Iterable, Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

_ADDRESS = "BATHTUB_PRELOADED"
# Fewer jobs than this would not repay the seconds of preloading.
_LEAST_JOBS = 5
_MODULES = ("pipeline.single", "pipeline.stored", "pipeline.job", "pipeline.checksums", "plots.curves", "reading")
# The server lives until its standard input closes, which is when this process lets go of it or ends.
_servers: list[subprocess.Popen[bytes]] = []


def start(workflow: Any, families: Iterable[str]) -> None:
    """Not for jobs on a cluster or in environments of their own, nor off Linux, where copying a process is unsafe."""
    os.environ.pop(_ADDRESS, None)
    suits = sys.platform == "linux" and workflow.local_exec and not workflow.deployment_settings.deployment_method
    if not suits or os.getenv("BATHTUB_PRELOAD") == "no" or len(list(workflow.dag.needrun_jobs())) < _LEAST_JOBS:
        return
    with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        # Only this user can enter the folder, and so reach the socket.
        address = str(Path(tempfile.mkdtemp(prefix="bathtub-")) / "jobs")
        listener.bind(address)
        listener.listen(256)
        command = [sys.executable, "-P", "-m", __name__, str(listener.fileno()), *families]
        threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
        quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        _servers.append(
            subprocess.Popen(
                command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()], env=os.environ | threads, **quiet
            )
        )
        os.environ[_ADDRESS] = address


def hand_over(script: Mapping[str, Any]) -> None:
    """Given a script's globals, has the server run it, and exits as that run did. Returns if no server takes it."""
    if _ADDRESS not in os.environ:
        return
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(os.environ.pop(_ADDRESS))
            socket.send_fds(server, [b"."], [sys.stdout.fileno(), sys.stderr.fileno()])
            if not server.recv(1):
                return
        except OSError:
            return
        server.sendall(pickle.dumps((script["__file__"], script["snakemake"], Path.cwd(), dict(os.environ))))
        status = server.recv(1)
    sys.exit(status[0] if status else "The job was killed, perhaps for want of memory.")


def _serve(listener: socket.socket, families: list[str]) -> NoReturn:
    # On Ctrl-C it is Snakemake that stops the jobs. Finished copies need no waiting for.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    threading.Thread(target=_end_with_snakemake, args=[listener.getsockname()], daemon=True).start()
    _preload(families)
    while True:
        client, _ = listener.accept()
        if os.fork() == 0:
            try:
                listener.close()
                _run(client)
            finally:
                os._exit(0)
        client.close()


def _end_with_snakemake(address: str) -> None:
    os.read(sys.stdin.fileno(), 1)
    shutil.rmtree(Path(address).parent, ignore_errors=True)
    os._exit(0)


def _preload(families: list[str]) -> None:
    gc.disable()
    for module in ("snakemake.iocontainers", "pyarrow.parquet", *(f"bathtub.{name}" for name in _MODULES)):
        with suppress(ImportError):
            import_module(module)
    built_in = import_module("bathtub.families.catalogue").BUILT_IN
    for name in built_in.keys() & set(families):
        built_in[name].compile()
    import_module("bathtub.plots.style").load_fonts()
    gc.freeze()
    gc.enable()


def _run(client: socket.socket) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    for own, theirs in zip((1, 2), socket.recv_fds(client, 1, 2)[1], strict=True):
        os.dup2(theirs, own)
    client.sendall(b".")
    script, snakemake, folder, environment = pickle.load(client.makefile("rb"))
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    threading.Thread(target=_end_with_job, args=[client], daemon=True).start()
    status = 0
    try:
        runpy.run_path(script, {"snakemake": snakemake}, "__main__")
    except SystemExit as stop:
        status = stop.code if isinstance(stop.code, int) else 1
    except Exception:
        traceback.print_exc()
        status = 1
    sys.stdout.flush()
    sys.stderr.flush()
    client.sendall(bytes([status]))


def _end_with_job(client: socket.socket) -> None:
    """If the job that handed over is stopped, so is its copy, which leaves no partial file."""
    with suppress(OSError):
        client.recv(1)
    for partial in list(import_module("bathtub.files").unfinished):
        partial.unlink(missing_ok=True)
    os._exit(1)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])), sys.argv[2:])
