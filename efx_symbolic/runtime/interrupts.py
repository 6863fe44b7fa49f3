"""Make Ctrl-C a KeyboardInterrupt in the main thread, whatever library is running.

While they solve, python-sat and Z3 take SIGINT for themselves: one jumps out with an error of its own, and the other
answers "unknown". So SIGINT is blocked, as it is in workers, and one thread waits for it and passes it on as SIGURG.
"""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from efx_symbolic.runtime.errors import Exit

_AGAIN = 0.05
"""The seconds after which it is passed on again, since a library may have swallowed the KeyboardInterrupt."""
_GRACE = 2.0
"""The seconds for which a solver may keep the main thread from noticing. Then the process just ends."""


class _Relay:
    def __init__(self) -> None:
        self.pressed = self._raised = False
        self.over = threading.Event()
        self._noticed = 0.0

    def watch(self) -> None:
        signal.sigwait({signal.SIGINT})
        self._noticed = time.monotonic()
        while not self.over.is_set() and signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
            self.pressed = True
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGURG)
            if not self.over.wait(_AGAIN) and time.monotonic() > self._noticed + _GRACE:
                os.write(2, b"efx: interrupted\n")
                os._exit(Exit.INTERRUPTED)

    def deliver(self, _: int, frame: FrameType | None) -> None:
        """Python would drop an exception in a destructor, and a second one would cut the cleaning up short."""
        self._noticed = time.monotonic()
        caller = frame
        while caller and caller.f_code.co_name != "__del__":
            caller = caller.f_back
        is_bad_moment = caller or self.over.is_set() or (self._raised and sys.exception())
        if self.pressed and not is_bad_moment and callable(handler := signal.getsignal(signal.SIGINT)):
            self._raised = True
            handler(signal.SIGINT, frame)


@contextmanager
def ctrl_c_relayed() -> Iterator[None]:
    """After Ctrl-C the block ends in KeyboardInterrupt, and never in a result or in another error."""
    if not hasattr(signal, "pthread_sigmask") or threading.current_thread() is not threading.main_thread():
        yield
        return
    relay = _Relay()
    watcher = threading.Thread(target=relay.watch, daemon=True)
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})  # every later thread inherits it
    handler = signal.signal(signal.SIGURG, relay.deliver)
    watcher.start()
    try:
        yield
    finally:
        relay.over.set()
        if not relay.pressed and watcher.is_alive():
            signal.pthread_kill(watcher.ident or 0, signal.SIGINT)
        watcher.join()
        signal.signal(signal.SIGURG, handler)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        if relay.pressed:
            raise KeyboardInterrupt
