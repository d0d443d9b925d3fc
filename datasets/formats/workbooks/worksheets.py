"""The sheets of an xlsx, ods or xls workbook."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from zipfile import ZipFile

from normcheck._errors import NormcheckError, nearest
from normcheck.datasets import size_limits
from normcheck.datasets.formats.files import File, path_or_stream
from normcheck.datasets.formats.grid import CELLS_AT_ONCE, Worksheet, worksheet_grid
from normcheck.datasets.formats.workbooks.held_rows import HeldRows
from normcheck.datasets.tables import Grids, Row
from normcheck.engine.account import Account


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
    if options.sheet:
        wanted = options.sheet.strip().casefold()
        worksheets = [worksheet for worksheet in worksheets if worksheet.name.strip().casefold() == wanted]
    if not worksheets:
        ending = f" '{options.sheet}'.{nearest(options.sheet, names)}" if options.sheet else "."
        raise NormcheckError(f"{account.file}: there is no sheet{ending}")
    head_rows = (options.header_line or size_limits.TITLE_ROWS) + 1
    most_cells = CELLS_AT_ONCE // len(worksheets)
    held = [HeldRows(partial(_checked, worksheet, account.file), head_rows, most_cells) for worksheet in worksheets]
    return lambda: [
        worksheet_grid(rows.head, rows, worksheet.merges, Account(account.file, format, worksheet.name))
        for worksheet, rows in zip(worksheets, held, strict=True)
    ]


def _packed_format(path: Path, name: str) -> str:
    with ZipFile(path_or_stream(path)) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
    if sum(sizes.values()) > size_limits.WORKBOOK_BYTES:
        raise size_limits.exceeded(name, "the unpacked workbook", size_limits.WORKBOOK_BYTES, "bytes")
    if "content.xml" in sizes:
        return "ods"
    if not any(member.startswith("xl/") for member in sizes) or "xl/workbook.bin" in sizes:
        raise NormcheckError(f"{name}: this archive is not an xlsx or ods workbook. Unpack it, or save it as xlsx.")
    return "xlsx"


def _checked(worksheet: Worksheet, name: str) -> Iterator[Row]:
    with _damaged(name):
        for line, cells in worksheet.rows():
            if line > size_limits.SHEET_ROWS:
                raise size_limits.exceeded(name, "a sheet", size_limits.SHEET_ROWS, "rows")
            if len(cells) > size_limits.COLUMNS:
                raise size_limits.exceeded(f"{name}:{line}", "the row", size_limits.COLUMNS, "columns")
            length = sum(map(len, cells))
            if length > size_limits.ROW_BYTES:
                raise size_limits.exceeded(f"{name}:{line}", "a row", size_limits.ROW_BYTES, "bytes")
            if length > size_limits.CELL_CHARACTERS and max(map(len, cells)) > size_limits.CELL_CHARACTERS:
                raise size_limits.exceeded(f"{name}:{line}", "a cell", size_limits.CELL_CHARACTERS, "characters")
            if any(map(str.strip, cells)):
                yield line, cells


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
