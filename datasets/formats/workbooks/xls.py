"""Excel 97 to 2003 workbooks."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd

from normcheck.datasets import size_limits
from normcheck.datasets.formats.files import File
from normcheck.datasets.formats.grid import Worksheet
from normcheck.datasets.formats.number_formats import displayed
from normcheck.datasets.tables import Merges, Row, Span


def worksheets(file: File) -> list[Worksheet]:
    if file.path.stat().st_size > size_limits.HELD_BYTES:
        raise size_limits.exceeded(file.account.file, "an xls file", size_limits.HELD_BYTES, "bytes")
    book = xlrd.open_workbook(
        file_contents=file.path.read_bytes(), formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return [Worksheet(sheet.name, partial(_rows, sheet, book), _merges(sheet)) for sheet in book.sheets()]


def _merges(sheet: Any) -> Merges:
    merges: Merges = {}
    for first, end, column, end_column in sheet.merged_cells:
        merges.setdefault(first + 1, {})[column] = Span(end, end_column - 1)
    return merges


def _rows(sheet: Any, book: Any) -> Iterator[Row]:
    for line, cells in enumerate(sheet.get_rows(), 1):
        yield line, [_text(cell, book) for cell in cells]


def _text(cell: Any, book: Any) -> str:
    match cell.ctype:
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        case xlrd.XL_CELL_BOOLEAN:
            return displayed(bool(cell.value))
        case xlrd.XL_CELL_DATE:
            return displayed(xlrd.xldate_as_datetime(cell.value, book.datemode))
        case xlrd.XL_CELL_NUMBER:
            format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return displayed(cell.value, (format and format.format_str) or "")
    return str(cell.value)
