"""OpenDocument spreadsheets, row by row. The libraries at hand hold a whole sheet in memory, or blank its errors.

All the sheets stand in one part. That is parsed once, and their rows wait in a temporary file.
"""

import pickle
import re
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from tempfile import SpooledTemporaryFile
from typing import IO
from xml.etree.ElementTree import Element

from normcheck.datasets import size_limits
from normcheck.datasets.formats.files import File, path_or_stream
from normcheck.datasets.formats.grid import NOT_CALCULATED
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
from normcheck.datasets.formats.workbooks.ods_styles import DEFINITIONS, Styles
from normcheck.datasets.formats.workbooks.xml_parts import Archive, finished_elements, whole
from normcheck.datasets.tables import Span

_OFFICE, _TABLE, _TEXT, _CONFIG = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "config")
)
_SPACES = (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
_ELEMENTS = ("table-row", "table-column", *DEFINITIONS)
_AROUND_NUMBER = re.compile(r"([^\d+−-]*)[+−-]?[\d\s.,']*\d(?:[eE][+-]?\d+)?(\D.*)?")
_SPOOL_BYTES = 5_000_000
_CELLS_IN_BATCH = 2_000


def worksheets(file: File) -> list[Worksheet]:
    archive, name = file.stack.enter_context(Archive(path_or_stream(file.path))), file.account.file
    spool = file.stack.enter_context(SpooledTemporaryFile(_SPOOL_BYTES))  # noqa: SIM115
    styles, shows_zeros = Styles(archive, name), _zero_settings(archive, name)
    elements = finished_elements(archive, "content.xml", _ELEMENTS, name)
    sheets = []
    for table, own_elements in groupby(elements, lambda element: _table_among(element[0])):
        if table is None:
            for _, definition in own_elements:
                styles.add(definition)
            continue
        title = table.get(f"{_TABLE}name", "")
        sheet = _Sheet(name, styles, spool, shows_zeros=shows_zeros.get(title, shows_zeros[""]))
        for _, element in own_elements if file.wants_sheet(title) else ():
            sheet.add(element)
        sheet.flush()
        sheets.append(Worksheet(title, partial(_spooled_rows, spool, sheet.offsets), sheet.looks))
    return sheets


def _table_among(ancestors: list[Element]) -> Element | None:
    """A table in a link to another program is no sheet."""
    if any(parent.tag == f"{_TABLE}dde-link" for parent in ancestors):
        return None
    return next((parent for parent in ancestors if parent.tag == f"{_TABLE}table"), None)


def _zero_settings(archive: Archive, file: str) -> dict[str, bool]:
    """Whether zeros are shown, by the name of the sheet. The empty name stands for the whole file."""
    settings: dict[str, bool] = {}
    for group in whole(archive, "settings.xml", file).iter() if "settings.xml" in archive else ():
        sheet = group.get(f"{_CONFIG}name", "") if group.tag == f"{_CONFIG}config-item-map-entry" else ""
        for item in group:
            if item.get(f"{_CONFIG}name") == "ShowZeroValues":
                settings.setdefault(sheet, item.text != "false")
    return {"": True} | settings


def _spooled_rows(spool: IO[bytes], offsets: list[int]) -> Iterator[CellRow]:
    for offset in offsets:
        spool.seek(offset)
        for lines, cells in pickle.load(spool):
            yield from ((line, cells) for line in lines)


class _Sheet:
    """Takes the columns and rows of one table in their order."""

    def __init__(self, file: str, styles: Styles, spool: IO[bytes], *, shows_zeros: bool) -> None:
        self.file, self.styles, self.spool, self.shows_zeros = file, styles, spool, shows_zeros
        self.looks = Looks()
        self.offsets: list[int] = []
        """Where each batch of its rows starts in the spool."""
        self._batch: list[tuple[range, list[Cell]]] = []
        self._room = _CELLS_IN_BATCH
        self._column_styles: list[str] = []
        self._line = 1

    def add(self, element: Element) -> None:
        if element.tag == f"{_TABLE}table-row":
            self._add_row(element)
        elif element.tag == f"{_TABLE}table-column":
            first = len(self._column_styles)
            count = min(_repeats(element, "columns"), size_limits.COLUMNS - first)
            self._column_styles += [element.get(f"{_TABLE}default-cell-style-name", "Default")] * count
            if _is_hidden(element):
                self.looks.hidden_columns.add(first, count)

    def flush(self) -> None:
        if self._batch:
            self.offsets.append(self.spool.tell())
            pickle.dump(self._batch, self.spool)
        self._batch, self._room = [], _CELLS_IN_BATCH

    def _add_row(self, row: Element) -> None:
        cells, lines = self._cells(row), range(self._line, self._line + _repeats(row, "rows"))
        self._line = lines.stop
        if not cells:
            return
        if lines.stop > size_limits.SHEET_ROWS + 1:
            raise size_limits.exceeded(self.file, "a sheet", size_limits.SHEET_ROWS, "rows")
        if _is_hidden(row):
            self.looks.hidden_rows.add(lines.start, len(lines))
        self._batch.append((lines, cells))
        self._room -= len(cells)
        if self._room <= 0:
            self.flush()

    def _cells(self, row: Element) -> list[Cell]:
        cells: list[Cell] = []
        column = 0
        for cell in row:
            repeats = _repeats(cell, "columns")
            for note in cell.findall(f"{_OFFICE}annotation"):
                self.looks.add_note(self._line, column, "".join(text for text, _ in self._runs(note, Font())))
            if cell.tag == f"{_TABLE}table-cell" and _has_content(cell):
                if column + repeats > size_limits.COLUMNS:
                    raise size_limits.exceeded(f"{self.file}:{self._line}", "the row", size_limits.COLUMNS, "columns")
                cells += [""] * (column - len(cells))
                self._add_cells(cells, cell, row, range(column, column + repeats))
            column += repeats
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def _add_cells(self, cells: list[Cell], cell: Element, row: Element, columns: range) -> None:
        """A cell that is repeated takes the style of each column, unless it or its row has one."""
        own_style = cell.get(f"{_TABLE}style-name") or row.get(f"{_TABLE}default-cell-style-name")
        by_style: dict[str, Cell] = {}
        for column in columns:
            name = own_style or (self._column_styles[column] if column < len(self._column_styles) else "Default")
            if name not in by_style:
                by_style[name] = self._cell(cell, self.styles.of_cell(name))
            cells.append(by_style[name])
        down, across = cell.get(f"{_TABLE}number-rows-spanned", "1"), cell.get(f"{_TABLE}number-columns-spanned", "1")
        if cells[-1] and (down, across) != ("1", "1"):
            span = Span(self._line + int(down) - 1, columns.start + int(across) - 1)
            self.looks.merges.setdefault(self._line, {})[columns.start] = span

    def _cell(self, cell: Element, style: Style) -> Cell:
        runs = self._runs(cell, style.font)
        shown = "".join([text for text, _ in runs])
        type, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
        is_formula = f"{_TABLE}formula" in cell.attrib
        if type == "boolean":
            return in_font(cell.get(f"{_OFFICE}boolean-value", shown), style.font)
        if type == "date":
            return in_font(cell.get(f"{_OFFICE}date-value", shown).replace("T", " "), style.font)
        if type in ("float", "currency", "percentage") and value and not shown.startswith(("#", "Err:")):
            style = style if style.format else Style(_format_shown(shown, type), style.font)
            return number_cell(float(value), style, shows_zeros=self.shows_zeros, is_formula=is_formula)
        if is_formula and not (type or shown or len(cell)):
            return in_font(NOT_CALCULATED, Font(is_struck=style.font.is_struck))
        # The text is saved as it is shown, with what its format puts round it.
        return in_font(shown, style.font) if all(font == style.font for _, font in runs) else text_cell(runs, Style())

    def _runs(self, cell: Element, font: Font) -> list[Run]:
        runs: list[Run] = []
        for index, paragraph in enumerate(cell.findall(f"{_TEXT}p")):
            if index:
                runs.append(("\n", font))
            self._add_runs(runs, paragraph, font)
        return runs

    def _add_runs(self, runs: list[Run], element: Element, font: Font) -> None:
        if element.text:
            runs.append((element.text, font))
        for child in element:
            if child.tag in _SPACES:
                runs.append((" ", font))
            else:
                self._add_runs(runs, child, self.styles.of_span(child.get(f"{_TEXT}style-name", ""), font))
            if child.tail:
                runs.append((child.tail, font))


def _has_content(cell: Element) -> bool:
    if cell.find(f"{_TEXT}p") is not None:
        return True
    return f"{_OFFICE}value-type" in cell.attrib or f"{_TABLE}formula" in cell.attrib


def _repeats(element: Element, way: str) -> int:
    return int(element.get(f"{_TABLE}number-{way}-repeated", 1))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _format_shown(shown: str, type: str) -> str:
    """For a number whose style has no format. A formula takes that of the cells which it uses."""
    if type == "percentage":
        return "0%"
    if re.fullmatch(r"0\d+", shown):
        return "0" * len(shown)
    around = _AROUND_NUMBER.fullmatch(shown)
    before, after = ("".join(f"\\{sign}" for sign in text) for text in (around.groups("") if around else ("", "")))
    return f"{before}General{after}"
