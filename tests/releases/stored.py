"""The files that each release stored. A release's folder holds only those that differ from the release before.

Its `unchanged.txt` names that release on the first line, and then the files that are the same.
"""

import shutil
from pathlib import Path

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/interface.json"))


def _unchanged(release):
    listing = HERE / release / "unchanged.txt"
    return listing.read_text().splitlines() if listing.exists() else [None]


def latest():
    (release,) = set(RELEASES) - {_unchanged(release)[0] for release in RELEASES}
    return release


def stored_files(release):
    """Where each file is kept, by the name that it has in this release."""
    before, *names = _unchanged(release)
    earlier = stored_files(before) if before else {}
    own = {path.relative_to(HERE / release).as_posix(): path for path in (HERE / release).glob("*/**/*")}
    return {name: earlier[name] for name in names} | {name: path for name, path in own.items() if path.is_file()}


def _copy(source, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def restore(release, folder):
    for name, path in stored_files(release).items():
        _copy(path, folder / name)
    return folder


def keep(folder, release, before):
    earlier, same = stored_files(before), []
    for path in sorted(filter(Path.is_file, folder.rglob("*"))):
        name = path.relative_to(folder).as_posix()
        if name in earlier and earlier[name].read_bytes() == path.read_bytes():
            same.append(name)
        else:
            _copy(path, HERE / release / name)
    (HERE / release / "unchanged.txt").write_text("\n".join([before, *same]) + "\n")
