"""What the readers of all formats share: the file that they are handed, its bytes, and one message for its failures."""

import gzip
import io
import os
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from copy import copy
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, cast
from zipfile import BadZipFile

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.options import ReadOptions
from normcheck.engine.account import Account

_GZIP_MARK = b"\x1f\x8b"
_DAMAGE = (OSError, EOFError, zlib.error, BadZipFile, pl.exceptions.PolarsError, pl.exceptions.PanicException)


@dataclass(frozen=True)
class File:
    """What the reader of a format is handed."""

    path: Path
    account: Account
    options: ReadOptions
    rows: tuple[int, int] | None
    """The offset and length of a slice, if only that is wanted."""
    stack: ExitStack
    """Closes what the reader has opened, once the last row has been taken."""

    def wants_sheet(self, name: str) -> bool:
        return not self.options.sheet or name.strip().casefold() == self.options.sheet.strip().casefold()


class LoadedPath(type(Path())):  # type: ignore[misc]  # Path itself can be subclassed from Python 3.12.
    """The path of a file whose start has been read. If that is all of it, `open` gives those bytes from memory."""

    start: bytes | None = None

    def open(self, mode: str = "r", buffering: int = -1, encoding: str | None = None) -> Any:
        content = held_bytes(self)
        if content is None:
            return super().open(mode, buffering, encoding)
        stream = io.BufferedReader(io.BytesIO(content))
        return stream if "b" in mode else io.TextIOWrapper(stream, encoding)


def loaded(path: Path) -> Path:
    """The same path, with the file's start in memory, or all of it if it is small."""
    if _start(path) is not None:
        return path
    loaded_path = LoadedPath(path)
    with path.open("rb") as file:
        loaded_path.start = file.read(size_limits.SMALL_BYTES + 1)
    return loaded_path


def held_bytes(path: Path) -> bytes | None:
    """The content of a small file that is loaded."""
    start = _start(path)
    return start if start is not None and len(start) <= size_limits.SMALL_BYTES else None


def _start(path: Path) -> bytes | None:
    return path.start if isinstance(path, LoadedPath) else None


def path_or_stream(path: Path) -> Path | IO[bytes]:
    """What to hand to a library that would open the file by itself."""
    content = held_bytes(path)
    return path if content is None else io.BytesIO(content)


def first_bytes(path: Path, count: int) -> bytes:
    """The start of a file, unpacked if it is gzipped. `count` is at most one more than `SMALL_BYTES`."""
    start = _start(path)
    if start is not None and not start.startswith(_GZIP_MARK):
        return start[:count]
    with opened(path) as file:
        return file.read(count)


def copied(account: Account) -> Account:
    """An account that starts like this one, and shares no list with it."""
    return Account(**{name: copy(value) for name, value in vars(account).items()})


def suffix_of(path: Path) -> str:
    """The ending of a file's name in lower case, without `.gz`."""
    return os.path.splitext(path.name.lower().removesuffix(".gz"))[1]  # noqa: PTH122 (a tenth of the time)


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    """The file's bytes, unpacked if they are gzipped."""
    with path.open("rb") as file:
        if file.peek(2).startswith(_GZIP_MARK):
            with gzip.open(file) as unpacked:
                yield cast("IO[bytes]", unpacked)
        else:
            yield file


@contextmanager
def unreadable(name: str) -> Iterator[None]:
    """Turns the failures of reading a file into one message."""
    try:
        yield
    except _DAMAGE as error:
        if isinstance(error, OSError) and error.strerror:
            raise NormcheckError(f"{name}: {error.strerror.lower()}.") from None
        cause = str(error).partition("\n")[0]
        raise NormcheckError(f"{name}: it is damaged or cut short, and cannot be read ({cause}).") from None
