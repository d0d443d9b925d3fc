"""The files in a folder, or that match a pattern. What cannot be entered is handed over too, and never left out."""

import mimetypes
import os
import re
import stat
from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatch
from pathlib import Path

from normcheck._files import earlier_outputs

_WILDCARD = re.compile(r"[*?[]")


def obstacle(path: Path) -> str:
    """Why it cannot be known what lies at a path, as with a dead link or a locked folder. Else the empty text."""
    try:
        if stat.S_ISDIR(path.stat().st_mode):
            os.scandir(path).close()
    except PermissionError as error:
        return str(error.strerror).lower()
    except OSError as error:
        cause = str(error.strerror).lower()
        if os.path.islink(path):  # noqa: PTH114 (Path.is_symlink may raise)
            return f"the link cannot be followed: {cause}"
        return cause if os.path.lexists(path) else ""
    return ""


def may_hide_tables(path: Path) -> bool:
    """Whether it is an obstacle that may stand for a folder. A dead link to `drawing.pdf` does not."""
    return bool(obstacle(path)) and (is_folder(path) or not mimetypes.MimeTypes().guess_type(path.name)[0])


def is_folder(path: Path) -> bool:
    """False also where that cannot be told."""
    return os.path.isdir(path)  # noqa: PTH112 (Path.is_dir may raise)


def real_path(path: Path) -> Path:
    """The path without links. Unlike `Path.resolve`, this does not raise on a loop."""
    return Path(os.path.realpath(path))


def files_in(folder: Path, belongs: Callable[[Path], bool], above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """The files of a folder and its subfolders, and the obstacles among them, in the order of their names."""
    real = real_path(folder)
    entries = [] if real in above else _entries(folder)
    if entries is None:
        yield folder
        return
    outputs = earlier_outputs(folder)
    for entry in entries:
        if belongs(entry) and entry.name not in outputs:
            yield from files_in(entry, belongs, (*above, real)) if is_folder(entry) else [entry]


def matches(pattern: str) -> list[Path]:
    """What has this name, or else matches it as a shell's pattern, with the obstacles that may hide a match."""
    if os.path.lexists(pattern):
        return [Path(pattern)]
    whole = Path(pattern)
    parts = whole.parts[1:] if whole.anchor else whole.parts
    paths = set(_matching(Path(whole.anchor), parts)) if parts and "\0" not in pattern else set()
    if pattern.endswith(("/", os.sep)):
        paths = {path for path in paths if is_folder(path) or obstacle(path)}
    return sorted(paths)


def _matching(path: Path, parts: Sequence[str], above: tuple[Path, ...] = ()) -> Iterator[Path]:
    # A name without wildcards needs no list of its folder, and many a home folder may be crossed but not listed.
    is_crossed = bool(parts) and not _WILDCARD.search(parts[0]) and is_folder(path)
    if not parts or (not is_crossed and may_hide_tables(path)):
        yield path
    elif not is_folder(path):
        return
    elif parts[0] == "**":
        yield from _matching_at_any_depth(path, parts, above)
    else:
        for entry in _entries_like(path, parts[0]):
            yield from _matching(entry, parts[1:], above)


def _matching_at_any_depth(folder: Path, parts: Sequence[str], above: tuple[Path, ...]) -> Iterator[Path]:
    real = real_path(folder)
    if real in above:
        return
    rest = parts[1:]
    yield from _matching(folder, rest) if rest else [folder, *_entries_like(folder, "*")]
    for entry in _entries_like(folder, "*"):
        yield from _matching(entry, parts, (*above, real))


def _entries_like(folder: Path, part: str) -> list[Path]:
    """As in a shell, only a point matches the point of a hidden name."""
    if not _WILDCARD.search(part):
        entry = folder / part
        return [entry] if os.path.lexists(entry) or obstacle(entry) else []
    entries = [entry for entry in _entries(folder) or [] if fnmatch(entry.name, part)]
    return [entry for entry in entries if part.startswith(".") or not entry.name.startswith(".")]


def _entries(folder: Path) -> list[Path] | None:
    try:
        with os.scandir(folder) as entries:
            return sorted(folder / entry.name for entry in entries)
    except OSError:
        return None
