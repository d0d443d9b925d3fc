"""One entry of the cache: a zip archive of Arrow tables, and a signed list of contents in JSON.

The list holds the entry's key and its events, and names each table by its SHA-256. So the signature covers every byte,
and nothing is parsed before it is known to be this user's own. What is not, or cannot be written, is simply absent.
"""

import hashlib
import io
import json
import secrets
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any
from zipfile import ZIP_STORED, BadZipFile, ZipFile

import polars as pl

from normcheck._errors import NormcheckError
from normcheck._signing import signed, verified

_CONTENTS = "contents.signed"
_DAMAGE = (OSError, EOFError, KeyError, ValueError, RuntimeError, BadZipFile)
_COLLECTIONS: dict[str, type] = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}
_MAPPINGS: dict[str, type] = {kind.__name__: kind for kind in (dict, Counter)}


class Draft:
    """An entry that is being written. Its place keeps the old one until `publish`."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._draft = path.with_suffix(f".{secrets.token_hex(8)}.draft")
        self._events: list[Any] = []
        self._tables: dict[str, None] = {}
        self._archive: ZipFile | None = None
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            self._archive = ZipFile(self._draft, "x")

    def add(self, event: object) -> None:
        try:
            if self._archive:
                self._events.append(encoded(event, self._stored))
        except OSError:
            self.close()

    def publish(self, key: str) -> None:
        if self._archive:
            contents = {"key": key, "tables": list(self._tables), "events": self._events}
            with suppress(OSError):
                self._archive.writestr(_CONTENTS, signed(json.dumps(contents).encode()))
                self._archive.close()
                self._draft.replace(self._path)

    def close(self) -> None:
        if self._archive:
            with suppress(OSError):
                self._archive.close()
            with suppress(OSError):
                self._draft.unlink()
        self._archive = None

    def _stored(self, table: pl.DataFrame) -> str:
        packed = io.BytesIO()
        table.write_ipc_stream(packed, compression="lz4")
        name = _name_of(packed.getvalue())
        if self._archive and name not in self._tables:
            self._archive.writestr(name, packed.getvalue())
            self._tables[name] = None
        return name


def key_of(path: Path) -> str | None:
    """The key of the entry at a path, if there is a signed one."""
    with suppress(*_DAMAGE), ZipFile(path) as archive:
        return str(_contents(archive)["key"])
    return None


def read(path: Path, key: str) -> Iterator[Any] | None:
    """The events of the entry, if it is signed, whole, and has that key."""
    try:
        archive = ZipFile(path)
    except _DAMAGE:
        return None
    with suppress(*_DAMAGE):
        contents = _contents(archive)
        if contents["key"] == key and all(_table_bytes(archive, name) for name in contents["tables"]):
            return _events(archive, contents["events"])
    archive.close()
    return None


def _events(archive: ZipFile, events: list[Any]) -> Iterator[Any]:
    with archive:
        try:
            for event in events:
                yield decoded(event, lambda name: pl.read_ipc_stream(_table_bytes(archive, name)))
        except _DAMAGE:
            raise NormcheckError(f"{archive.filename}: the cache changed while it was read. Run again.") from None


def _contents(archive: ZipFile) -> Any:
    # A member that is not compressed is no larger than the archive.
    if any(member.compress_type != ZIP_STORED for member in archive.infolist()):
        raise BadZipFile
    contents = verified(archive.read(_CONTENTS))
    if contents is None:
        raise BadZipFile
    return json.loads(contents)


def _table_bytes(archive: ZipFile, name: str) -> bytes:
    content = archive.read(name)
    if _name_of(content) != name:
        raise BadZipFile
    return content


def _name_of(table: bytes) -> str:
    return f"{hashlib.sha256(table).hexdigest()}.arrows"


def encoded(value: Any, store: Callable[[pl.DataFrame], str]) -> Any:
    """A value as JSON can hold it. What is not plain becomes a pair of its kind and its parts."""
    kind = type(value)
    if value is None or isinstance(value, str | int | float):
        return value
    if kind is pl.DataFrame:
        return "table", store(value)
    if kind in _COLLECTIONS.values():
        return kind.__name__, [encoded(item, store) for item in value]
    if kind in _MAPPINGS.values():
        return kind.__name__, [(encoded(key, store), encoded(item, store)) for key, item in value.items()]
    names = [field.name for field in fields(value) if field.metadata.get("is_cached", True)]
    parts = {name: encoded(getattr(value, name), store) for name in names}
    return f"{kind.__module__}:{kind.__name__}", parts


def decoded(value: Any, load: Callable[[str], pl.DataFrame]) -> Any:
    """The reverse of `encoded`."""
    if not isinstance(value, list):
        return value
    kind, parts = value
    if kind == "table":
        return load(parts)
    if kind in _COLLECTIONS:
        return _COLLECTIONS[kind](decoded(item, load) for item in parts)
    if kind in _MAPPINGS:
        return _MAPPINGS[kind]({decoded(key, load): decoded(item, load) for key, item in parts})
    return _dataclass(kind)(**{name: decoded(part, load) for name, part in parts.items()})


def _dataclass(name: str) -> Any:
    module, _, class_name = name.partition(":")
    kind = getattr(sys.modules[module], class_name)
    if not module.startswith("normcheck.") or not is_dataclass(kind):
        raise ValueError(name)
    return kind
