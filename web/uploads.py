"""Puts what was uploaded into a work's folder, under names that cannot lead out of it."""

import filecmp
import re
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from werkzeug.datastructures import FileStorage

from normcheck._files import writing_temporary

MOST_BYTES = 500_000_000
MOST_FILES = 20_000
TOO_LARGE = (
    f"An upload may hold {MOST_BYTES // 1_000_000} MB and {MOST_FILES:,} files at most. "
    "`normcheck check` takes any amount."
)
PASTED = "pasted cells.tsv"
_SEPARATORS = re.compile(r"[/\\]")
_UNSAFE = re.compile(r'[<>:"|?*\x00-\x1f\x7f\ud800-\udfff]')
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)|-$")
"""What Windows takes for a device, and the command for standard input."""
_LONGEST_NAME_BYTES = 150
_DEEPEST = 8


def plain_name(name: str) -> str:
    """The last part of a name, as any file system takes it."""
    name = _UNSAFE.sub("_", _SEPARATORS.split(name)[-1]).strip(". ")
    name = name.encode()[-_LONGEST_NAME_BYTES:].decode(errors="ignore").lstrip(". ")
    return f"_{name}" if _DEVICE.match(name) else name or "upload"


def save_file(upload: FileStorage, folder: Path) -> str:
    """Returns its name in the folder."""
    path = _free(folder / plain_name(upload.filename or ""))
    _save(upload, path)
    return path.name


def save_second_file(upload: FileStorage, folder: Path) -> str:
    """A control plan that came with the data as well is that same file, so it is not checked as data."""
    earlier = names_in(folder)
    path = folder / save_file(upload, folder)
    for name in earlier:
        if filecmp.cmp(folder / name, path, shallow=False):
            path.unlink()
            return name
    return path.name


def names_in(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def save_folders(uploads: Iterable[FileStorage], folder: Path) -> list[str]:
    """Rebuilds the folders that were dropped, without their hidden files. Returns their names."""
    names: dict[str, None] = {}
    for upload in uploads:
        parts = _SEPARATORS.split(upload.filename or "")
        if not any(part.startswith(".") for part in parts):
            parts = [plain_name(part) for part in parts if part] or ["upload"]
            path = _free(folder.joinpath(*parts[:-1][:_DEEPEST], parts[-1]))
            _save(upload, path)
            names[path.relative_to(folder).parts[0]] = None
    return list(names)


def save_pasted(cells: str, folder: Path) -> str:
    """Excel puts cells on the clipboard as text with tabs."""
    path = _free(folder / PASTED)
    with writing_temporary("the pasted cells"):
        path.write_bytes(cells.encode(errors="replace"))
    return path.name


def _free(path: Path) -> Path:
    numbered = (path.with_stem(f"{path.stem} ({number})") for number in count(2))
    return next(other for other in numbered if not other.exists()) if path.exists() else path


def _save(upload: FileStorage, path: Path) -> None:
    with writing_temporary(path.name):
        path.parent.mkdir(parents=True, exist_ok=True)
        upload.save(path)
