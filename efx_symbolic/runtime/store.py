"""The folder of `--resume`: one file for each finished piece of work."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from efx_symbolic.runtime.atomic import write_atomically
from efx_symbolic.runtime.errors import InputError


class Store:
    def __init__(self, folder: str | os.PathLike[str], max_bytes: int) -> None:
        self.folder, self._max_bytes = Path(folder), max_bytes
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot be used as a folder to resume from: {error.strerror}") from None

    def save(self, name: str, content: str | bytes | Iterable[str]) -> None:
        write_atomically(self.folder / name, content)

    def load(self, name: str, unusable: Callable[[str], None] = lambda _: None) -> bytes | None:
        """What is stored under the name. It has yet to be checked. `unusable` is told why a file is passed over."""
        path = self.folder / name
        try:
            if path.stat().st_size > self._max_bytes:
                unusable(f"it is past the limit of {self._max_bytes:,} bytes")
            elif not path.is_file():
                unusable("it is not a regular file")
            else:
                return path.read_bytes()
        except FileNotFoundError:
            pass
        except OSError as error:
            unusable(f"it cannot be read: {error.strerror}")
        return None
