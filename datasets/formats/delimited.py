"""CSV and its kin. polars parses each block that is provably regular; any other is split line by line."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from statistics import median_high

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.formats.encoding import SAMPLE_BYTES
from normcheck.datasets.formats.files import File
from normcheck.datasets.formats.grid import CELLS_AT_ONCE, OPTIONAL, chunk_of, column_sample
from normcheck.datasets.formats.line_splitter import Splitter
from normcheck.datasets.formats.separators import detect_separator, named_separator
from normcheck.datasets.formats.text_blocks import Text, count_lines
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.tables import Grid, Grids, Row, Table, Wanted
from normcheck.engine.batch import LINE, NOTE, ROW_FAULT

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t\s]*', re.IGNORECASE)
_BARE_NUMBER = re.compile(r"[-+]?\d+[.,]?(?P<decimals>\d*)")
_HEAD_BYTES = 2_000_000
_FEW_LINES = 300
"""So many are split by hand sooner than polars has started on them."""
# Semicolons are the habit of those who write a decimal comma.
_USUAL_DECIMAL = {",": ".", ";": ","}


@dataclass(frozen=True)
class _Head:
    """The first lines of a text, split."""

    rows: list[Row]
    line_count: int
    line_bytes: float
    """The mean length of a line."""
    is_whole: bool
    """Whether the text has no further lines."""
    met_open_quote: bool


def read(file: File) -> Grids:
    """The one grid of a delimited text."""
    return read_text(Text(file.path, file.account, file.options.encoding), file.options)


def read_text(text: Text, options: ReadOptions) -> Grids:
    """Finds the separator, and splits the first lines."""
    account = text.account
    lines, is_whole = _first_lines(text, size_limits.SAMPLE_ROWS + (options.header_line or size_limits.TITLE_ROWS))
    declared = _DECLARED.fullmatch(lines[0]) if lines else None
    if declared:
        lines[0] = ""
    table_lines = lines[(options.header_line or 1) - 1 :][: size_limits.TITLE_ROWS]
    separator = named_separator(options.separator) or (declared[1] if declared else detect_separator(table_lines))
    splitter = Splitter(separator, account.file)
    rows = list(splitter.rows(lines, 1, final=is_whole))
    if not rows:
        raise NormcheckError(f"{account.file}: the file is empty.")
    account.separator = separator
    account.format = "TSV" if separator == "\t" else "CSV"
    head = _Head(rows, len(lines), sum(map(len, lines)) / len(lines) + 1, is_whole, splitter.met_open_quote)
    return lambda: [_grid(text.with_own_account(), separator, head)]


def _grid(text: Text, separator: str, head: _Head) -> Grid:
    def rows() -> Iterator[Row]:
        if head.is_whole:
            yield from head.rows
        else:
            yield from (row for row in _all_rows(text, separator) if row[0] >= head.rows[0][0])
        _note_cut_number(text, separator, head.rows)

    def table(headers: Sequence[str], skipped: int) -> Table:
        body = _Body(text, separator, len(headers), head, skipped)

        def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
            yield from body.chunks(wanted)
            _note_cut_number(text, separator, head.rows)

        usual_decimal, sample_lines = _USUAL_DECIMAL.get(separator, EITHER), [line for line, _ in body.sample]
        return Table(text.account, headers, chunks, column_sample(body.sample), usual_decimal, sample_lines)

    return Grid(text.account, head.rows, rows, table, {})


def _note_cut_number(text: Text, separator: str, head: Sequence[Row]) -> None:
    """Notes a last line without a line end, whose last number has fewer decimals than most of those above it."""
    last_cell = text.unended_line.rpartition(separator)[2].strip()
    number = _BARE_NUMBER.fullmatch(last_cell)
    if not number:
        return
    _, last_row = next(Splitter(separator, text.account.file).rows([text.unended_line], 1))
    position = len(last_row) - 1
    above = (_BARE_NUMBER.match(cells[position].strip()) for _, cells in head[:-1] if len(cells) > position)
    decimals = [len(other["decimals"]) for other in above if other]
    note = (
        f"The last line has no line end, and its '{last_cell}' has fewer decimals than its column. "
        "The file may be cut short."
    )
    if decimals and len(number["decimals"]) < median_high(decimals) and not text.account.may_be_cut:
        text.account.may_be_cut = True
        text.account.notes.append(note)


def _all_rows(text: Text, separator: str) -> Iterator[Row]:
    splitter = Splitter(separator, text.account.file)
    first_line = 1
    lines: list[str] = []
    for block in text.blocks(SAMPLE_BYTES):
        lines += block.decode().removesuffix("\n").split("\n")
        yield from splitter.rows(lines, first_line, final=False)
        finished = len(lines) - splitter.unfinished
        first_line += finished
        lines = lines[finished:]
    yield from splitter.rows(lines, first_line)


def _first_lines(text: Text, count: int) -> tuple[list[str], bool]:
    """The first lines, and whether they are all that there is."""
    lines: list[str] = []
    length = 0
    for block in text.blocks(SAMPLE_BYTES):
        if len(lines) >= count or length > _HEAD_BYTES:
            return lines[:count], False
        lines += block.decode().removesuffix("\n").split("\n")
        length += len(block)
    return lines[:count], len(lines) <= count


class _Body:
    """The lines under the header."""

    def __init__(self, text: Text, separator: str, named: int, head: _Head, skipped: int) -> None:
        self.text, self.separator, self.head = text, separator, head
        rows = head.rows
        self.sample = rows[skipped:][: size_limits.SAMPLE_ROWS]
        self.named = named
        self.start = _line_after(rows[skipped - 1]) if skipped else rows[0][0]
        cells = [cells for _, cells in self.sample]
        # Some programs end every line but the header with a separator, and others leave out empty last fields.
        padded = bool(cells) and all(len(row) == named + 1 and not row[-1].strip() for row in cells)
        self.width = named + 1 if padded else named
        short_rows = len([row for row in cells if 1 < len(row) < named])
        self.drops_blanks = short_rows > 1 and all(row[-1].strip() for row in cells)
        self.splitter = Splitter(separator, text.account.file, self.width)

    def chunks(self, wanted: Wanted) -> Iterator[pl.DataFrame]:
        head = self.head
        if head.is_whole and head.line_count <= _FEW_LINES and not head.met_open_quote:
            return self._chunks_of(iter(self.sample), wanted, head.line_count if self.text.unended_line else None)
        return self._streamed(wanted)

    def _streamed(self, wanted: Wanted) -> Iterator[pl.DataFrame]:
        header = self.separator.join(map(str, range(self.width))).encode() + b"\n"
        line, unfinished = self.start, b""
        for block in self._blocks():
            block = b"".join((header, unfinished, block))
            count = count_lines(block) - 1
            chunk = self._regular(block, count, wanted) if count > _FEW_LINES else None
            if chunk is None:
                lines = block.decode().split("\n")[1 : count + 1]
                ended = block.endswith(b"\n")
                yield from self._split(lines, line, wanted, ended=ended, final=not ended)
                count -= self.splitter.unfinished
                unfinished = "".join(f"{text}\n" for text in lines[count:]).encode()
            else:
                yield _filled(chunk.with_columns(pl.int_range(line, line + count).alias(LINE)), wanted)
                unfinished = b""
            line += count
        if unfinished:
            yield from self._split(unfinished.decode().split("\n")[:-1], line, wanted, ended=True, final=True)

    def _blocks(self) -> Iterator[bytes]:
        size = min(size_limits.BLOCK_BYTES, int(size_limits.batch_rows(self.width) * self.head.line_bytes))
        to_skip = self.start - 1
        for block in self.text.blocks(size):
            if to_skip:
                *skipped, block = block.split(b"\n", to_skip)
                to_skip -= len(skipped)
            if block and not to_skip:
                yield block

    def _regular(self, block: bytes, count: int, wanted: Wanted) -> pl.DataFrame | None:
        """The block, with numbers as numbers if all of them are plain, and else as texts."""
        chunk = self._parsed(block, count, wanted) if "." in wanted.values() else None
        return self._parsed(block, count, dict.fromkeys(wanted)) if chunk is None else chunk

    def _parsed(self, block: bytes, count: int, wanted: Wanted) -> pl.DataFrame | None:
        """The block, if each of its lines is one row that fits the header."""
        gap = self.separator.encode()
        quoted = b'"' in block and any(before + b'"' in block for before in (gap, b"\n", b" "))
        if count > 2 * size_limits.batch_rows(self.width) or (quoted and not _plainly_quoted(block, self.separator)):
            return None
        if not block.endswith(b"\n") and block[block.rfind(b"\n") :].count(gap) != self.width - 1:
            return None
        schema = {str(i): pl.Float64 if wanted.get(i) == "." else pl.String for i in range(self.width)}
        try:
            chunk = pl.read_csv(block, separator=self.separator, quote_char='"' if quoted else None, schema=schema)
        except pl.exceptions.PolarsError:
            return None
        if len(chunk) != count or not all(map(_is_ordinary, chunk)):
            return None
        if self.width > self.named and chunk[:, -1].count():
            return None
        if chunk[:, _last_needed(wanted)].has_nulls():  # polars pads a short line with nulls
            gaps_in_cells = _count_in_cells(chunk, self.separator) if quoted else 0
            if block.count(gap) - gaps_in_cells != (count + 1) * (self.width - 1):
                return None
        return chunk

    def _split(
        self, lines: list[str], line: int, wanted: Wanted, *, ended: bool, final: bool
    ) -> Iterator[pl.DataFrame]:
        rows = self.splitter.rows(lines, line, final=final)
        return self._chunks_of(rows, wanted, None if ended else line + len(lines) - 1)

    def _chunks_of(self, rows: Iterator[Row], wanted: Wanted, unended_line: int | None) -> Iterator[pl.DataFrame]:
        size = min(max(1, CELLS_AT_ONCE // self.width), size_limits.BATCH_ROWS)
        while some := list(islice(rows, size)):
            chunk = chunk_of(some, wanted)
            if any(len(cells) != self.named for _, cells in some):
                remarks = [self._remarks(cells, _last_needed(wanted), number == unended_line) for number, cells in some]
                columns = zip((ROW_FAULT, NOTE), zip(*remarks, strict=True), strict=True)
                chunk = chunk.hstack([pl.Series(name, texts, pl.String) for name, texts in columns if any(texts)])
            yield chunk

    def _remarks(self, cells: list[str], last_used: int, unended: bool) -> tuple[str | None, str | None]:
        """The row's fault, and its note."""
        count = len(cells)
        if last_used < count <= self.named or (count == self.width > self.named and not cells[-1].strip()):
            return None, None
        misfit = f"the line has {count} {'fields' if count > 1 else 'field'}, but the header has {self.named}"
        if count > self.named:
            return f"{misfit}: look for a stray '{self.separator}' or quotation mark", None
        if self.drops_blanks:
            return None, f"{misfit}; the last were taken as blank"
        return f"{misfit}: {'the file may be cut short' if unended else 'write a separator for each blank field'}", None


def _last_needed(wanted: Wanted) -> int:
    return max((position for position, mark in wanted.items() if mark != OPTIONAL), default=0)


def _line_after(row: Row) -> int:
    line, cells = row
    return line + 1 + sum(cell.count("\n") for cell in cells)


def _count_in_cells(chunk: pl.DataFrame, sign: str) -> int:
    texts = [column for column in chunk if column.dtype == pl.String]
    return sum(int(column.str.count_matches(sign, literal=True).sum()) for column in texts)


def _plainly_quoted(block: bytes, separator: str) -> bool:
    """Whether each quotation mark belongs to a quoted field that lies within one line."""
    gap = f"\\x{ord(separator):02x}"
    field = rf'(?:"(?:[^"\n]|"")*"|[^"\n{gap}]*)'
    return bool(pl.Series([block]).cast(pl.String).str.contains(rf"\A(?:{field}(?:{gap}|\r?\n))*{field}\z").item())


def _is_ordinary(column: pl.Series) -> bool:
    """NaN and inf must be quoted as they were written, and an overlong cell be refused."""
    if column.dtype == pl.Float64:
        return math.isfinite(column.sum())
    return not (column.str.len_bytes() > size_limits.CELL_CHARACTERS).any()


def _filled(chunk: pl.DataFrame, wanted: Wanted) -> pl.DataFrame:
    """The wanted columns of the rows that are not empty."""
    keys = [str(position) for position in wanted]
    if not any(_never_blank(chunk[key]) for key in keys):
        texts = pl.col(pl.String).str.strip_chars() != ""
        chunk = chunk.filter(pl.any_horizontal(texts, pl.col(pl.Float64).is_not_null()))
    return chunk[[LINE, *keys]]


def _never_blank(column: pl.Series) -> bool:
    return not column.has_nulls() and (
        column.dtype != pl.String or "!" <= str(column.min()) <= str(column.max()) < "\x7f"
    )
