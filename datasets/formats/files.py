"""What the readers of all formats share: the file that they are handed, its bytes, and one message for its failures."""

import gzip
import os
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, cast
from zipfile import BadZipFile

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.tables import HeaderScore
from normcheck.engine.account import Account

_GZIP_MARK = b"\x1f\x8b"
_DAMAGE = (OSError, EOFError, zlib.error, BadZipFile, pl.exceptions.PolarsError, pl.exceptions.PanicException)


@dataclass(frozen=True)
class File:
    """What the reader of a format is handed."""

    path: Path
    account: Account
    options: ReadOptions
    score: HeaderScore
    rows: tuple[int, int] | None
    """The offset and length of a slice, if only that is wanted."""
    stack: ExitStack
    """Closes what the reader has opened, once the last row has been taken."""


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
