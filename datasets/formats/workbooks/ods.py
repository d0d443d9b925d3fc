"""OpenDocument spreadsheets, row by row. The libraries at hand hold a whole sheet in memory, or blank its errors."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import groupby, islice
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from normcheck.datasets import size_limits
from normcheck.datasets.formats.files import File, path_or_stream
from normcheck.datasets.formats.grid import NOT_CALCULATED, Worksheet
from normcheck.datasets.formats.number_formats import displayed
from normcheck.datasets.formats.workbooks.xml_parts import finished_elements
from normcheck.datasets.tables import Merges, Numeral, Row, Span

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_SPACES = (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
_AROUND_NUMBER = re.compile(r"([^\d+−-]*)[+−-]?[\d\s.,']*\d(?:[eE][+-]?\d+)?(\D.*)?")


def worksheets(file: File) -> list[Worksheet]:
    archive, name = file.stack.enter_context(ZipFile(path_or_stream(file.path))), file.account.file
    sheets = []
    for index, (table, _) in enumerate(_tables(archive, name)):
        merges: Merges = {}
        sheets.append(Worksheet(table.get(f"{_TABLE}name", ""), partial(_rows, archive, name, index, merges), merges))
    return sheets


def _tables(archive: ZipFile, file: str) -> Iterator[tuple[Element, Iterator[tuple[list[Element], Element]]]]:
    """Each table that has rows, with those."""
    rows = finished_elements(archive, "content.xml", "table-row", file)
    return groupby(rows, lambda row: next(parent for parent in row[0] if parent.tag == f"{_TABLE}table"))


def _rows(archive: ZipFile, file: str, index: int, merges: Merges) -> Iterator[Row]:
    _, rows = next(islice(_tables(archive, file), index, None))
    line = 1
    for _, row in rows:
        cells, repeats = _cells(row, file, line, merges), int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if cells and line + repeats > size_limits.SHEET_ROWS + 1:
            raise size_limits.exceeded(file, "a sheet", size_limits.SHEET_ROWS, "rows")
        if cells:
            yield from ((line + step, cells) for step in range(repeats))
        line += repeats


def _cells(row: Element, file: str, line: int, merges: Merges) -> list[str]:
    cells: list[str] = []
    column = 0
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        text = _text(cell) if cell.tag == f"{_TABLE}table-cell" else ""
        if text:
            if column + repeats > size_limits.COLUMNS:
                raise size_limits.exceeded(f"{file}:{line}", "the row", size_limits.COLUMNS, "columns")
            cells += [""] * (column - len(cells)) + [text] * repeats
            down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down > 1 or across > 1:
                merges.setdefault(line, {})[column] = Span(line + down - 1, column + across - 1)
        column += repeats
    return cells


def _text(cell: Element) -> str:
    shown = "\n".join(map(_words, cell.findall(f"{_TEXT}p")))
    type, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
    if type == "boolean":
        return cell.get(f"{_OFFICE}boolean-value", shown)
    if type == "date":
        return cell.get(f"{_OFFICE}date-value", shown).replace("T", " ")
    if type in ("float", "currency", "percentage") and value and not shown.startswith(("#", "Err:")):
        if type == "percentage":
            return displayed(float(value), "0%")
        if re.fullmatch(r"0\d+", shown):
            return Numeral(shown)
        around = _AROUND_NUMBER.fullmatch(shown)
        before, after = around.groups("") if around else ("", "")
        return displayed(float(value), f'"{before}"0"{after}"')
    return NOT_CALCULATED if cell.get(f"{_TABLE}formula") and not (type or shown or len(cell)) else shown


def _words(element: Element) -> str:
    texts = [element.text or ""]
    for child in element:
        texts += [" " if child.tag in _SPACES else _words(child), child.tail or ""]
    return "".join(texts)
