"""JSON and JSON Lines: a list of objects, an object that holds one, or an object of columns."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.formats.files import File
from normcheck.datasets.formats.grid import listed_table
from normcheck.datasets.formats.text_blocks import Text
from normcheck.datasets.tables import Grids, Numeral, Table
from normcheck.engine.account import Account

Record = tuple[int, dict[str, Any]]
"""A line number and its object."""

_START = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[\]{])')
_BETWEEN = re.compile(r"[\s,\[\]]*")
_COMMA = re.compile(r"[\s,]*")
_NO_OBJECT = "each row of a JSON file must be an object, in braces."


def recognises(path: Path, head: bytes) -> bool:
    return bool(_START.match(head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")))


def read(file: File) -> Grids:
    """Any object may bring a new key, so a large file is read twice."""
    text = Text(file.path, file.account, file.options.encoding)
    headers: dict[str, None] = {}
    held_records = []
    for line, record in _records(text):
        headers |= dict.fromkeys(record)
        if len(headers) > size_limits.COLUMNS:
            raise size_limits.exceeded(file.account.file, "the number of keys", size_limits.COLUMNS, "columns")
        if text.is_small:
            held_records.append((line, record))

    def tables() -> list[Table]:
        own_text = text.with_own_account()
        records = held_records if text.is_small else _records(own_text)
        rows = ((line, _cells(record, headers, f"{file.account.file}:{line}")) for line, record in records)
        table = listed_table(list(headers), rows, own_text.account)
        table.decimal = "."
        return [table]

    return tables


def _cells(record: dict[str, Any], headers: Iterable[str], place: str) -> list[str]:
    cells = [_cell(record.get(key)) for key in headers]
    if max(map(len, cells), default=0) > size_limits.CELL_CHARACTERS:
        raise size_limits.exceeded(place, "a cell", size_limits.CELL_CHARACTERS, "characters")
    return cells


def _cell(value: object) -> str:
    if value is None:
        return ""
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if text.isascii() else _whole_characters(text)


def _whole_characters(text: str) -> str:
    """JSON can spell half of a character, as in `\\ud83d`, which is no text."""
    return text.encode(errors="replace").decode()


def _records(text: Text) -> Iterator[Record]:
    file = text.account.file
    pieces = (piece.decode() for piece in text.pieces(1 << 20))
    for line, outer, source in _objects(pieces, file, 1):
        lists = [key for key, value in outer.items() if _holds_rows(value)]
        if len(lists) > 1:
            raise NormcheckError(f"{file}:{line}: '{lists[0]}' and '{lists[1]}' both hold rows. Keep one.")
        if lists:
            rows = outer.pop(lists[0])
            for at, row in zip(_lines_of(rows, source, line), rows, strict=True):
                if not isinstance(row, dict):
                    raise NormcheckError(f"{file}:{at}: {_NO_OBJECT}")
                yield at, outer | row
        elif outer and all(isinstance(value, list | dict) for value in outer.values()):
            yield from _by_columns(outer, text.account)
        else:
            yield line, outer


def _holds_rows(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _lines_of(rows: list[Any], source: str, line: int) -> Iterator[int]:
    """The line on which each row of an object's one list of rows starts."""
    opening = re.search(r'"\s*:\s*\[(?=\s*\{)', source)
    at = last = opening.end() if opening else 0
    line += source.count("\n", 0, at)
    for _ in rows:
        at = _COMMA.match(source, at).end()  # type: ignore[union-attr]
        line, last = line + source.count("\n", last, at), at
        yield line
        at = _DECODER.raw_decode(source, at)[1]


def _by_columns(columns: dict[str, Any], account: Account) -> Iterator[Record]:
    account.notes[:] = ["The file holds columns, so a line is the number of a row."]
    cells = {key: column if isinstance(column, dict) else dict(enumerate(column)) for key, column in columns.items()}
    for line, row in enumerate(dict.fromkeys(row for column in cells.values() for row in column), 1):
        yield line, {key: column.get(row) for key, column in cells.items()}


def _objects(pieces: Iterator[str], file: str, line: int) -> Iterator[tuple[int, dict[str, Any], str]]:
    """Each outermost object, with its line and its text."""
    held, at, depth, ended = "", 0, 0, False
    while True:
        gap = _BETWEEN.match(held, at)[0]  # type: ignore[index]
        at += len(gap)
        line += gap.count("\n")
        depth += gap.count("[") - gap.count("]")
        if at < len(held) and held[at] != "{":
            raise NormcheckError(f"{file}:{line}: {_NO_OBJECT}")
        try:
            record, end = _DECODER.raw_decode(held, at)
        except json.JSONDecodeError as error:
            if ended and at == len(held) and not depth:
                return
            if ended:
                at_line = line + held.count("\n", at, error.pos)
                raise NormcheckError(f"{file}:{at_line}: the JSON is damaged or cut short: {error.msg}.") from None
            if len(held) - at > size_limits.JSON_CHARACTERS:
                raise _too_long(file, line) from None
            piece = next(pieces, None)
            held, at, ended = held[at:] + (piece or ""), 0, piece is None
            continue
        except (RecursionError, KeyError) as error:
            cause = f"the key {error} stands twice" if isinstance(error, KeyError) else "the JSON is nested too deeply"
            raise NormcheckError(f"{file}:{line}: {cause}.") from None
        if end - at > size_limits.JSON_CHARACTERS:
            raise _too_long(file, line)
        yield line, record, held[at:end]
        at, line = end, line + held.count("\n", at, end)


def _too_long(file: str, line: int) -> NormcheckError:
    return size_limits.exceeded(f"{file}:{line}", "one object", size_limits.JSON_CHARACTERS, "characters")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        keys = sorted(key for key, _ in pairs)
        raise KeyError(next(key for key, following in pairwise(keys) if key == following))
    return record


_DECODER = json.JSONDecoder(parse_float=Numeral, parse_int=Numeral, parse_constant=str, object_pairs_hook=_unique)
