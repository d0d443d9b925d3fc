"""The table of formats. A file's content decides which it is in, since exports are often misnamed."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.formats import delimited, frames, json_records, markdown
from normcheck.datasets.formats.files import File, copied, first_bytes, held_bytes, suffix_of
from normcheck.datasets.formats.workbooks import worksheets
from normcheck.datasets.machines import calypso, qdas, qif
from normcheck.datasets.tables import Grids, Table
from normcheck.engine.account import Account

Recogniser = Callable[[Path, bytes], bool]
"""Whether a file with this name and these first bytes is of the format."""
Reader = Callable[[File], Grids]

_HEAD_BYTES = 8192


@dataclass(frozen=True)
class Format:
    name: str
    suffixes: str
    """Files with these endings are taken from a folder."""
    recognises: Recogniser
    read: Reader
    is_machine: bool = False
    """A lot must have a reading of each characteristic that such a file lists."""


def _starts(signature: bytes) -> Recogniser:
    pattern = re.compile(signature)
    return lambda path, head: bool(pattern.match(head))


def _named(*suffixes: str) -> Recogniser:
    return lambda path, head: suffix_of(path) in suffixes


def _machine(chunks: Callable[[Path, Account, str | None], Iterator[pl.DataFrame]]) -> Reader:
    def read(file: File) -> Grids:
        def streamed() -> list[Table]:
            account = copied(file.account)
            return [frames.machine_table(chunks(file.path, account, file.options.encoding), account)]

        if held_bytes(file.path) is None or qdas.companions(file.path):
            return streamed
        held_chunks = list(chunks(file.path, file.account, file.options.encoding))
        return lambda: [frames.machine_table(iter(held_chunks), copied(file.account))]

    return read


def _refused(cause: str) -> Reader:
    def refuse(file: File) -> Grids:
        raise NormcheckError(f"{file.account.file}: {cause}.")

    return refuse


_MARKUP = rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)"
_SQLITE = rb"SQLite format 3\x00"
_BINARY = (".parquet", ".pq", ".arrow", ".feather")

FORMATS = (
    Format("Parquet", ".parquet .pq", _starts(rb"PAR1[\x00-\x1f]"), frames.read_parquet),
    Format("Arrow", ".arrow .feather .ipc", _starts(rb"ARROW1\x00"), frames.read_arrow),
    Format("Arrow stream", ".arrows", _starts(rb"\xff\xff\xff\xff"), frames.read_arrow_stream),
    Format("xlsx or ods", ".xlsx .xlsm .ods", _starts(rb"PK\x03\x04"), worksheets.read_packed),
    Format("xls", ".xls", _starts(rb"\xd0\xcf\x11\xe0"), worksheets.read_xls),
    Format("JSON", ".json .jsonl .ndjson", json_records.recognises, json_records.read),
    Format("Q-DAS", ".dfq .dfd .dfx", qdas.recognises, _machine(qdas.chunks), is_machine=True),
    Format("QIF", ".qif", qif.recognises, _machine(qif.chunks), is_machine=True),
    Format("Calypso", ".txt", calypso.recognises, _machine(calypso.chunks), is_machine=True),
    Format("Markdown", "", markdown.recognises, markdown.read),
    Format("PDF", "", _starts(rb"%PDF-"), _refused("a PDF file cannot be read. Export the table as CSV or xlsx")),
    Format("SQLite", "", _starts(_SQLITE), _refused("this is a database. Name it as sqlite:///FILE, and give --query")),
    Format("XML", "", _starts(_MARKUP), _refused("XML and HTML cannot be read. Save it as CSV or xlsx")),
    Format("damaged", "", _named(*_BINARY), _refused("the file is empty or damaged, or is not what its name says")),
    Format("CSV", ".csv .tsv .tab .txt", lambda path, head: True, delimited.read),
)
"""The first that recognises a file reads it."""

SUFFIXES = {suffix for format in FORMATS for suffix in format.suffixes.split()}


def format_of(path: Path) -> Format:
    """The format that a file is in."""
    head = first_bytes(path, _HEAD_BYTES)
    return next(format for format in FORMATS if format.recognises(path, head))
