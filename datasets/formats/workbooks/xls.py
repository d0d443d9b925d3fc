"""Excel 97 to 2003 workbooks."""

import io
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import xlrd

from normcheck.datasets import size_limits
from normcheck.datasets.formats.files import File
from normcheck.datasets.formats.number_formats import displayed
from normcheck.datasets.formats.workbooks.fonts import Font, Run
from normcheck.datasets.formats.workbooks.looks import (
    Cell,
    CellRow,
    Looks,
    Style,
    Worksheet,
    in_font,
    number_cell,
    text_cell,
)
from normcheck.datasets.tables import Span

_SHIFTS = {1: 1, 2: -1}


def worksheets(file: File) -> list[Worksheet]:
    if file.path.stat().st_size > size_limits.HELD_BYTES:
        raise size_limits.exceeded(file.account.file, "an xls file", size_limits.HELD_BYTES, "bytes")
    book = xlrd.open_workbook(
        file_contents=file.path.read_bytes(), formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    styles = [_style(book, xf) for xf in book.xf_list]
    return [Worksheet(sheet.name, partial(_rows, sheet, styles), _looks(sheet)) for sheet in book.sheets()]


def _style(book: Any, xf: Any) -> Style:
    format = book.format_map.get(xf.format_key)
    return Style((format and format.format_str) or "", _font(book, xf.font_index))


def _font(book: Any, index: int) -> Font:
    if index >= len(book.font_list):
        return Font()
    font = book.font_list[index]
    return Font(font.name, bool(font.struck_out), _SHIFTS.get(font.escapement, 0))


def _looks(sheet: Any) -> Looks:
    looks = Looks()
    for first, end, column, end_column in sheet.merged_cells:
        looks.merges.setdefault(first + 1, {})[column] = Span(end, end_column - 1)
    for row in sorted(row for row, info in sheet.rowinfo_map.items() if info.hidden):
        looks.hidden_rows.add(row + 1)
    for column in sorted(column for column, info in sheet.colinfo_map.items() if info.hidden):
        looks.hidden_columns.add(column)
    for (row, column), note in sorted(sheet.cell_note_map.items()):
        looks.add_note(row + 1, column, note.text)
    return looks


def _rows(sheet: Any, styles: list[Style]) -> Iterator[CellRow]:
    for row, cells in enumerate(sheet.get_rows()):
        yield row + 1, [_cell(cell, styles[cell.xf_index], sheet, (row, column)) for column, cell in enumerate(cells)]


def _cell(cell: Any, style: Style, sheet: Any, place: tuple[int, int]) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_ERROR:
            return in_font(xlrd.error_text_from_code[cell.value], style.font)
        case xlrd.XL_CELL_BOOLEAN:
            return in_font(displayed(bool(cell.value)), style.font)
        case xlrd.XL_CELL_DATE:
            return in_font(displayed(xlrd.xldate_as_datetime(cell.value, sheet.book.datemode)), style.font)
        case xlrd.XL_CELL_NUMBER:
            return number_cell(cell.value, style, shows_zeros=bool(sheet.show_zero_values))
    starts = sheet.rich_text_runlist_map.get(place)
    return text_cell(_runs(cell.value, starts, style, sheet.book) if starts else str(cell.value), style)


def _runs(text: str, starts: list[tuple[int, int]], style: Style, book: Any) -> list[Run]:
    """`starts` have the offset and the font of each run. The text before the first has the cell's font."""
    offsets = [0, *(offset for offset, _ in starts), len(text)]
    fonts = [style.font, *(_font(book, index) for _, index in starts)]
    return [(text[start:end], font) for (start, end), font in zip(pairwise(offsets), fonts, strict=True)]
