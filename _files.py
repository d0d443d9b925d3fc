"""Small files: those that people edit by hand, such as rules and waivers, and those of the program's own."""

import codecs
import hashlib
import json
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePath
from urllib.parse import quote

from normcheck._code_pages import is_mostly_utf8, likeliest_code_page
from normcheck._errors import NormcheckError, TemporaryFolderError
from normcheck._text import printable

SUMMARY = "summary.json"
MAX_BYTES = 20_000_000


class PlacedError(NormcheckError):
    """An error whose message already starts with its file and line."""


@dataclass(frozen=True)
class Place:
    path: Path
    line: int

    def __str__(self) -> str:
        return f"{self.path}:{self.line}"

    def error(self, cause: object) -> PlacedError:
        return PlacedError(f"{self}: {cause}")


def earlier_outputs(folder: Path) -> set[str]:
    """The files that an audit wrote into a folder."""
    try:
        return {SUMMARY, *(Path(name).name for name in json.loads((folder / SUMMARY).read_bytes())["outputs"])}
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return set()


def write_new(path: Path, content: bytes, *, replace: bool = False) -> None:
    try:
        with path.open("wb" if replace else "xb") as file:
            file.write(content)
    except FileExistsError:
        raise NormcheckError(f"{path}: is there already, and was left as it is. Choose another name.") from None
    except OSError as error:
        raise NormcheckError(f"{path}: cannot be written: {why_not_written(error)}.") from error


def read_text(path: Path) -> str:
    return _decoded(_read_bytes(path), path)


def read_text_and_sha256(path: Path) -> tuple[str, str]:
    """A file's text, and the SHA-256 of the very bytes that gave it."""
    raw = _read_bytes(path)
    return _decoded(raw, path), hashlib.sha256(raw).hexdigest()


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise NormcheckError(f"{path}: cannot be read: {error.strerror}.") from error
    if len(raw) > MAX_BYTES:
        raise NormcheckError(f"{path}: is larger than the limit of {MAX_BYTES // 1_000_000} MB.")
    return raw


def _decoded(raw: bytes, path: Path) -> str:
    try:
        return raw.decode("utf-16" if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError as error:
        if is_mostly_utf8(raw):
            raise Place(path, raw.count(b"\n", 0, error.start) + 1).error("a character here is not in UTF-8.") from None
    code_page = likeliest_code_page(raw)
    logging.getLogger("normcheck").warning("%s is not UTF-8, and was read as %s.", printable(str(path)), code_page)
    try:
        return raw.decode(code_page)
    except UnicodeDecodeError:
        raise NormcheckError(f"{path}: is not text in a known encoding. Save it as UTF-8.") from None


def why_not_written(error: OSError) -> str:
    """The cause, with the cure where the system's own words give none."""
    if isinstance(error, PermissionError):
        return f"{error.strerror}. If it is open in Excel or another program, close it and run again"
    return error.strerror or str(error)


@contextmanager
def writing_temporary(what: str) -> Iterator[None]:
    """Blames a failure to write on the temporary folder."""
    import tempfile

    try:
        yield
    except OSError as error:
        # Not gettempdir(), which fails in turn where no folder takes a file.
        folder = f" {tempfile.tempdir}" if tempfile.tempdir else ""
        raise TemporaryFolderError(
            f"The temporary folder{folder} cannot keep {what}: {error.strerror or error}. TMPDIR names another folder."
        ) from error


def sqlite_uri(path: PurePath, mode: str) -> str:
    """The address by which SQLite opens a file. It takes no host, so the server of a share becomes part of the path."""
    absolute = path.absolute() if isinstance(path, Path) else path
    name = absolute.as_posix()
    return f"file://{'' if name.startswith('/') else '/'}{quote(os.fsencode(name), safe='/:')}?mode={mode}"
