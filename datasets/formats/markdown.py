"""The tables of a Markdown file, without its headings and prose."""

import html
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from normcheck._errors import NormcheckError, nearest
from normcheck.datasets.formats import delimited
from normcheck.datasets.formats.files import File, suffix_of
from normcheck.datasets.formats.grid import listed_table
from normcheck.datasets.formats.text_blocks import Text
from normcheck.datasets.tables import Grid, Grids, Row, Table
from normcheck.engine.account import Account

_BLOCK_BYTES = 1_000_000
_RULER = r"(?=.*\|)[ \t]*\|?(?:[ \t]*:?-+:?[ \t]*(?:\||(?=\r?$)))+[ \t]*\r?$"
"""The line of dashes under a table's header."""
_HEADING = re.compile(r" {0,3}#{1,6}\s+([^|]*)")
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_BAR = re.compile(r"(?<!\\)\|")
_MARKUP = [
    # Struck-out text is withdrawn.
    (re.compile(r"(?i)~~.+?~~|<(del|s|strike)>.*?</\1>"), ""),
    (re.compile(r"!\[[^\[\]]*\]\([^()]*\)"), ""),
    (re.compile(r"\[([^\[\]]*)\](?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\])"), r"\1"),
    (re.compile(r"(?i)<br ?/?>"), "; "),
    (re.compile(r"(?i)</?(?:a|b|i|em|strong|img|span|code|sub|sup|small)\b[^<>]*>"), ""),
    (re.compile(r"(\*\*|__|`)(\S.*?)\1"), r"\2"),
    (re.compile(r"^([*_])([^*_]+)\1$"), r"\2"),
    (re.compile(r"\\([^\w\s])"), r"\1"),
]


@dataclass
class _Table:
    heading: str
    rows: list[Row] = field(default_factory=list)


def recognises(path: Path, head: bytes) -> bool:
    """Whether a file is Markdown: by its name, or by a heading and a table. Any other text with bars is CSV."""
    if suffix_of(path) in (".md", ".markdown"):
        return True
    if b"|" not in head:
        return False
    start = head.replace(b"\0", b"").decode(errors="ignore").lstrip("\ufeff")
    has_heading = any(_HEADING.fullmatch(line) for line in start.splitlines())
    return has_heading and re.search(f"(?m)^{_RULER}", start) is not None


def read(file: File) -> Grids:
    """A grid for each table, named after the heading above it. A file without tables is read as CSV."""
    account, options = file.account, file.options
    text = Text(file.path, account, options.encoding)
    content = "".join(block.decode() for block in text.blocks(_BLOCK_BYTES))
    content = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), content) if "-->" in content else content
    tables = _tables(content.split("\n"))
    if not tables:
        return delimited.read_text(text, options)
    chosen = [table for table in tables if not options.sheet or table.heading.casefold() == options.sheet.casefold()]
    if not chosen:
        hint = nearest(options.sheet or "", [table.heading for table in tables])
        raise NormcheckError(f"{account.file}: --sheet: no table stands under the heading '{options.sheet}'.{hint}")
    return lambda: [_grid(table, account, named=len(tables) > 1) for table in chosen]


def _tables(lines: Sequence[str]) -> list[_Table]:
    tables: list[_Table] = []
    heading, in_table = "", False
    for index, line in enumerate(lines):
        title = _HEADING.fullmatch(line)
        if title:
            heading, in_table = _plain(title[1].strip("# \r")), False
        elif "|" not in line:
            in_table = False
        elif re.match(_RULER, line):
            continue
        elif index + 1 < len(lines) and re.match(_RULER, lines[index + 1]):
            tables.append(_Table(heading, [(index + 1, _cells(line))]))
            in_table = True
        # A row that a blank line has cut off from its table is still a row.
        elif in_table or (tables and line.lstrip().startswith("|")):
            tables[-1].rows.append((index + 1, _cells(line)))
    return tables


def _cells(line: str) -> list[str]:
    inside = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
    return [_plain(cell.strip()) for cell in _BAR.split(inside)]


def _plain(text: str) -> str:
    for markup, replacement in _MARKUP:
        text = markup.sub(replacement, text)
    return html.unescape(text).strip()


def _grid(table: _Table, file: Account, *, named: bool) -> Grid:
    sheet = (table.heading or f"line {table.rows[0][0]}") if named else ""
    account = Account(file.file, "Markdown", sheet, file.encoding, notes=list(file.notes))
    account.doubts += file.doubts
    _doubt_overfull(table.rows, account)
    rows = [(line, cells) for line, cells in table.rows if any(cells)]

    def as_table(headers: Sequence[str], skipped: int) -> Table:
        return listed_table(headers, iter(rows[skipped:]), account)

    return Grid(account, rows, lambda: iter(rows), as_table, {})


def _doubt_overfull(rows: Iterable[Row], account: Account) -> None:
    """A bar inside a cell shifts all that follows it into the wrong columns."""
    (_, header), *body = rows
    for line, cells in body:
        if any(cells[len(header) :]):
            account.doubt("overfull_row", line=line)
