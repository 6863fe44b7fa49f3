"""The program of a worker process: receive a piece, say when it starts, send its outcome, repeat."""

import ctypes
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection

from efx_symbolic.runtime.workers.outcome import Failed, Value

_PR_SET_PDEATHSIG = 1


def _die_with(parent: int) -> None:
    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    # A solver may hold the interpreter's lock for hours and starve `watch`, so on Linux the kernel does it too.
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def silenced_errors() -> Iterator[None]:
    """Drop what a library writes to standard error."""
    kept = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)


def _answer(connection: Connection, call: bytes) -> bytes:
    start = time.monotonic()
    try:
        function, piece = pickle.loads(call)
        start = time.monotonic()  # imports are not the piece's time
        connection.send(start)
        value = function(piece)
        return pickle.dumps(Value(value, time.monotonic() - start))
    except Exception as error:
        return pickle.dumps(Failed(f"{type(error).__name__}: {error}", time.monotonic() - start))


def serve(descriptor: int, parent: int) -> None:
    import resource  # POSIX only, as workers are

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a solver that aborts leaves no file behind
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _die_with(parent)
    connection = Connection(descriptor)
    try:
        while True:
            connection.send_bytes(_answer(connection, connection.recv_bytes()))
    except (EOFError, OSError):
        return
