"""CSV and its kin. polars parses each block that is provably regular; any other is split line by line."""

import math
import re
from collections.abc import Iterator, Sequence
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
from normcheck.datasets.formats.text_blocks import Text, count_lines
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.tables import Grid, HeaderScore, Row, Table, Wanted
from normcheck.engine.account import Account
from normcheck.engine.batch import LINE, NOTE, ROW_FAULT

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t\s]*', re.IGNORECASE)
_BARE_NUMBER = re.compile(r"[-+]?\d+[.,]?(?P<decimals>\d*)")
_HEAD_BYTES = 2_000_000
_FEW_LINES = 300
"""So many are split by hand sooner than polars has started on them."""
# Semicolons are the habit of those who write a decimal comma.
_USUAL_DECIMAL = {",": ".", ";": ","}


def read(file: File) -> list[Grid]:
    account, score, options = file.account, file.score, file.options
    text = Text(file.path, account, options.encoding, lambda start: score(re.split(r'[,;\t|\r\n"]', start[:4000])))
    lines, whole = _first_lines(text, size_limits.SAMPLE_ROWS + (options.header_line or size_limits.TITLE_ROWS))
    declared = _DECLARED.fullmatch(lines[0]) if lines else None
    if declared:
        lines[0] = ""
    separator = _named(options.separator) or (declared and declared[1]) or _separator(lines, account, score, options)
    head = list(Splitter(separator, account.file).rows(lines, 1, final=whole))
    if not head:
        raise NormcheckError(f"{account.file}: the file is empty.")
    account.separator = separator
    account.format = "TSV" if separator == "\t" else "CSV"

    def rows() -> Iterator[Row]:
        yield from (row for row in _all_rows(text, separator) if row[0] >= head[0][0])
        _note_cut_number(text, separator, head)

    def table(headers: Sequence[str], skipped: int) -> Table:
        line_bytes = sum(map(len, lines)) / len(lines) + 1
        body = _Body(text, separator, len(headers), head, skipped, line_bytes)
        is_all_split = whole and len(lines) <= _FEW_LINES and body.fits(lines)

        def chunks(wanted: Wanted) -> Iterator[pl.DataFrame]:
            yield from body.sample_as_chunks(wanted) if is_all_split else body.chunks(wanted)
            _note_cut_number(text, separator, head)

        return Table(account, headers, chunks, column_sample(body.sample), _USUAL_DECIMAL.get(separator, EITHER))

    return [Grid(account, head, rows, table, {})]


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


def _named(separator: str | None) -> str | None:
    names = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": " "}
    if not separator:
        return None
    separator = names.get(separator.lower(), separator)
    if len(separator.encode()) != 1 or separator in '"\r\n' or separator.isalnum():
        raise NormcheckError(f"--separator: '{separator}' is not one character such as ';', nor the word 'tab'.")
    return separator


def _separator(lines: list[str], account: Account, score: HeaderScore, options: ReadOptions) -> str:
    """The separator under which the header names most inputs, or else fits most rows, and has most fields."""
    lines = lines[: (options.header_line or 0) + size_limits.TITLE_ROWS]
    start = "".join(lines)
    candidates = [separator for separator in _SEPARATORS if separator in start]
    evident = [separator for separator in candidates if _starts_table(lines, separator, score)]
    if len(evident) == 1 and not options.header_line:
        return evident[0]

    def merit(separator: str) -> tuple[int, int, int]:
        rows = list(Splitter(separator, account.file).rows(lines, 1))
        tried = [cells for line, cells in rows if options.header_line in (None, line)]
        header = max(tried, key=score, default=[])
        if score(header):
            return score(header), 0, len(header)
        header = max(tried, key=lambda cells: sum(map(bool, cells)), default=[])
        return 0, sum(len(cells) == len(header) > 1 for _, cells in rows), len(header)

    if len(candidates) > 1:
        return max(candidates, key=merit)
    # A single column has no separator, and its commas are decimal marks.
    return candidates[0] if candidates and merit(candidates[0])[-1] > 1 else "\t"


def _starts_table(lines: list[str], separator: str, score: HeaderScore) -> bool:
    """Whether the first line is a header of several inputs, and all the others have as many fields."""
    if separator not in lines[0] or len({line.count(separator) for line in lines}) > 1:
        return False
    return score([cell.strip('"\r') for cell in lines[0].split(separator)]) > 1


class _Body:
    """The lines under the header."""

    def __init__(
        self, text: Text, separator: str, named: int, rows: list[Row], skipped: int, line_bytes: float
    ) -> None:
        self.text, self.separator, self.line_bytes = text, separator, line_bytes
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

    def fits(self, lines: list[str]) -> bool:
        """Whether each row of the sample fits the header, and no quotation could have been split otherwise."""
        return {len(cells) for _, cells in self.sample} == {self.named} and '"' not in "".join(lines)

    def sample_as_chunks(self, wanted: Wanted) -> Iterator[pl.DataFrame]:
        yield chunk_of(self.sample, wanted)

    def chunks(self, wanted: Wanted) -> Iterator[pl.DataFrame]:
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
        size = min(size_limits.BLOCK_BYTES, int(size_limits.batch_rows(self.width) * self.line_bytes))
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
        unended_line = None if ended else line + len(lines) - 1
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
