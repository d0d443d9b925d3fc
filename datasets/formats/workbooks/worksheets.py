"""The sheets of an xlsx, ods or xls workbook."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import cast

from normcheck._errors import NormcheckError, nearest
from normcheck.datasets import size_limits
from normcheck.datasets.formats.files import File, path_or_stream
from normcheck.datasets.formats.grid import CELLS_AT_ONCE, worksheet_grid
from normcheck.datasets.formats.workbooks.held_rows import HeldRows
from normcheck.datasets.formats.workbooks.looks import Cell, MarkedCell, Worksheet
from normcheck.datasets.formats.workbooks.xml_parts import Archive, main_part
from normcheck.datasets.tables import Grid, Grids, Row
from normcheck.engine.account import Account, Mark


def read_packed(file: File) -> Grids:
    return _grids(file, _packed_format(file.path, file.account.file))


def read_xls(file: File) -> Grids:
    return _grids(file, "xls")


def _grids(file: File, format: str) -> Grids:
    account, options = file.account, file.options
    reader = import_module(f"normcheck.datasets.formats.workbooks.{format}")
    with _damaged(account.file):
        worksheets: list[Worksheet] = reader.worksheets(file)
    names = [worksheet.name for worksheet in worksheets]
    worksheets = [worksheet for worksheet in worksheets if file.wants_sheet(worksheet.name)]
    if not worksheets:
        ending = f" '{options.sheet}'.{nearest(options.sheet, names)}" if options.sheet else "."
        raise NormcheckError(f"{account.file}: there is no sheet{ending}")
    head_rows = (options.header_line or size_limits.TITLE_ROWS) + 1
    most_cells = CELLS_AT_ONCE // len(worksheets)
    sheets = [_Sheet(worksheet, account.file, head_rows, most_cells) for worksheet in worksheets]
    return lambda: [sheet.grid(format) for sheet in sheets]


def _packed_format(path: Path, name: str) -> str:
    with Archive(path_or_stream(path)) as archive, _damaged(name):
        if sum(member.file_size for member in archive.infolist()) > size_limits.WORKBOOK_BYTES:
            raise size_limits.exceeded(name, "the unpacked workbook", size_limits.WORKBOOK_BYTES, "bytes")
        if "content.xml" in archive:
            return "ods"
        main = main_part(archive, name).lower()
    if not main.endswith(".xml") or main.startswith(("word/", "ppt/", "visio/")):
        raise NormcheckError(f"{name}: this archive is not an xlsx or ods workbook. Unpack it, or save it as xlsx.")
    return "xlsx"


class _Sheet:
    """Makes the rows of a grid from those of a reader, and takes down the looks of each row once."""

    def __init__(self, worksheet: Worksheet, file: str, head_rows: int, most_cells: int) -> None:
        self.worksheet, self.looks, self.file = worksheet, worksheet.looks, file
        self._recorded_line = 0
        self.looks.record_merges()
        self.rows = HeldRows(self._read, head_rows, most_cells)

    def grid(self, format: str) -> Grid:
        account = self.looks.account(self.file, format, self.worksheet.name)
        return worksheet_grid(self.rows.head, _AccountedRows(self, account), self.looks.merges, account)

    def _read(self) -> Iterator[Row]:
        hides_any = bool(self.looks.hidden_rows.spans or self.looks.hidden_columns.spans)
        with _damaged(self.file):
            for line, cells in self.worksheet.rows():
                if line > size_limits.SHEET_ROWS:
                    raise size_limits.exceeded(self.file, "a sheet", size_limits.SHEET_ROWS, "rows")
                is_plain = not hides_any and MarkedCell not in map(type, cells)
                texts = cast("list[str]", cells) if is_plain else self._recorded(line, cells)
                if len(texts) > size_limits.COLUMNS or sum(map(len, texts)) > size_limits.CELL_CHARACTERS:
                    _require_within_limits(texts, f"{self.file}:{line}")
                if any(map(str.strip, texts)):
                    yield line, texts

    def _recorded(self, line: int, cells: list[Cell]) -> list[str]:
        """The texts of a row. One that shows nothing has none."""
        texts = [cell if isinstance(cell, str) else cell.text for cell in cells]
        if all(not cell.strip() if isinstance(cell, str) else _shows_nothing(cell) for cell in cells):
            texts = []
        while texts and not texts[-1]:
            texts.pop()
        if line > self._recorded_line:
            self._recorded_line = line
            self.looks.record(line, cells, texts)
        return texts


@dataclass(frozen=True)
class _AccountedRows:
    """A sheet's rows. Once the last is taken, the account is told what was hidden."""

    sheet: _Sheet
    account: Account

    def __iter__(self) -> Iterator[Row]:
        yield from self.sheet.rows
        self.account.notes += [note for note in self.sheet.looks.notes() if note not in self.account.notes]


def _shows_nothing(cell: MarkedCell) -> bool:
    return not cell.text or cell.mark is Mark.HIDDEN_ZERO


def _require_within_limits(cells: list[str], place: str) -> None:
    if len(cells) > size_limits.COLUMNS:
        raise size_limits.exceeded(place, "the row", size_limits.COLUMNS, "columns")
    if sum(map(len, cells)) > size_limits.ROW_BYTES:
        raise size_limits.exceeded(place, "a row", size_limits.ROW_BYTES, "bytes")
    if max(map(len, cells)) > size_limits.CELL_CHARACTERS:
        raise size_limits.exceeded(place, "a cell", size_limits.CELL_CHARACTERS, "characters")


@contextmanager
def _damaged(name: str) -> Iterator[None]:
    """The libraries raise errors of every kind on a damaged workbook."""
    try:
        yield
    except (NormcheckError, OSError):
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0] or type(error).__name__
        raise NormcheckError(
            f"{name}: the workbook is damaged or has a password, and cannot be read ({cause})."
        ) from None
