"""Write a file so that a reader sees the old content or the new, never a part."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from efx_symbolic.runtime.errors import InputError


def check_replaceable(path: str | os.PathLike[str]) -> None:
    """The new file is renamed into place, which would destroy a link or a device instead of writing to it."""
    if os.path.islink(path) or (os.path.exists(path) and not os.path.isfile(path)):
        raise InputError(f"{path}: cannot replace a link, a folder, a pipe or a device; name a file")


def keep_permissions(old: Path, new: Path) -> None:
    """Give `new` the owner, group and mode of what it will replace, if anything. Nobody gains access."""
    if not old.exists():
        return
    was = old.stat()
    mode = stat.S_IMODE(was.st_mode)
    if hasattr(os, "chown"):
        for owner in (-1, was.st_uid):  # only root may give a file away
            with suppress(OSError):
                os.chown(new, owner, was.st_gid)
    new.chmod(mode if new.stat().st_gid == was.st_gid else mode & ~stat.S_IRWXG)


def write_atomically(path: str | os.PathLike[str], content: str | bytes | Iterable[str]) -> None:
    check_replaceable(path)
    target = Path(path)
    scratch = target.parent / f".{target.name}.{os.urandom(6).hex()}.tmp"
    try:
        try:
            mode = 0o600 if target.exists() else 0o666  # private until it has the old file's permissions
            with open(scratch, "xb", opener=partial(os.open, mode=mode)) as file:
                for part in [content] if isinstance(content, str | bytes) else content:
                    file.write(part.encode() if isinstance(part, str) else part)
                file.flush()
                os.fsync(file.fileno())
            keep_permissions(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror}") from error
