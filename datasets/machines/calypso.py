"""Zeiss Calypso's table of characteristics, `*_chr.txt`."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.formats.encoding import detect_encoding
from normcheck.datasets.machines.rows import YES, Row, frames, lines, number, plain
from normcheck.engine.account import Account
from normcheck.engine.batch import LINE, NOTE, ROW_FAULT, STATED

_REQUIRED = {
    "id": "partnb",
    "name": "id",
    "reading": "actual",
    "nominal": "nominal",
    "upper_deviation": "uppertol",
    "lower_deviation": "lowertol",
}
_FIELDS = _REQUIRED | {"part": "planid", "unit": "unit"}
_LIMIT_TYPES = {"lower_is_natural": "natlowertolid", "upper_is_natural": "natuppertolid"}
_NATURAL = 2


def recognises(path: Path, head: bytes) -> bool:
    """Whether the first bytes hold Calypso's header."""
    text = plain(head).lower()
    return "partnb" in text and any(_is_header(_split(line)) for line in text.splitlines())


def chunks(path: Path, account: Account, encoding: str | None) -> Iterator[pl.DataFrame]:
    """The readings, a row to each. Doubts go to `reading`."""
    account.format, account.separator = "Calypso", "\t"
    account.encoding = encoding or detect_encoding(path)
    return frames(_rows(path, account))


def _rows(path: Path, account: Account) -> Iterator[Row]:
    header: list[str] = []
    ended = False
    for line, text in lines(path, account.encoding):
        fields = _split(text)
        ended = text.strip().upper() == "END"
        if ended:
            continue
        if _is_header(fields):
            header = _header(fields, f"{path}:{line}")
            account.header_line = account.header_line or line
            account.columns = {name: field for name, field in _FIELDS.items() if field in header}
        elif header:
            yield _row(header, fields) | {LINE: line}
    if not header:
        raise NormcheckError(f"{path}: no Calypso header is found in {account.encoding}. Check --encoding.")
    if not ended:
        account.doubt("calypso_without_end")


def _split(line: str) -> list[str]:
    return [field.strip() for field in line.split("\t")]


def _is_header(fields: list[str]) -> bool:
    return {field.lower() for field in fields}.issuperset(_REQUIRED.values())


def _header(fields: list[str], place: str) -> list[str]:
    header = [field.lower() for field in fields]
    while not header[-1]:
        header.pop()
    for field in _FIELDS.values():
        if header.count(field) > 1:
            raise NormcheckError(f"{place}: two columns are named '{field}'. Remove one.")
    return header


def _row(header: list[str], fields: list[str]) -> Row:
    cells = dict(zip(header, fields, strict=False))
    row: Row = {name: cells.get(field) for name, field in _FIELDS.items()}
    row |= {name: YES for name, field in _LIMIT_TYPES.items() if number(cells.get(field, "")) == _NATURAL}
    if not row["id"]:
        row |= {"id": "1", "id_is_counted": YES}
    absent = [field for field in _REQUIRED.values() if field not in cells]
    if any(fields[len(header) :]):
        row[ROW_FAULT] = f"the line has {len(fields)} fields, but the header has {len(header)}"
    elif absent:
        row[ROW_FAULT] = f"the line ends before the field '{absent[0]}'"
    if number(cells.get("exceed", "")):
        row[STATED] = False
    if cells.get("mmc") and number(cells["mmc"]) != 0:
        # What the field holds is not documented. Unless the machine objects too, a reading that needs it is unjudged.
        row[NOTE] = f"judged without a material-condition bonus (the file's mmc is {cells['mmc']})"
        row["modifier"] = None if STATED in row else "MMC"
    return row
