"""The rows of one sheet of an xlsx workbook.

Most cells repeat, so XML as Excel writes it is only cut into cells, and each distinct cell is parsed once. From the
first sign that is written otherwise, the parser takes the whole sheet.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from xml.etree.ElementTree import Element, ParseError, fromstring
from zipfile import ZipFile

from openpyxl.utils import column_index_from_string

from normcheck.datasets import size_limits
from normcheck.datasets.formats.workbooks.looks import Cell, CellRow
from normcheck.datasets.formats.workbooks.xml_parts import finished_elements

_BLOCK_BYTES = 32_768
_CELLS_KEPT = 50_000
_TOKEN = re.compile(rb'<c r="([A-Z]++)\d++"([^<>]*+(?:(?<=/)>|>.*?</c>))|<row r="(\d++)"[^<>]*+>|</row>|(.)', re.DOTALL)
"""A cell's column and the rest of it, or a row's number, or a sign that belongs to neither."""


class _UnusualError(Exception):
    pass


@dataclass(frozen=True)
class SheetPart:
    archive: ZipFile
    member: str
    file: str
    namespace: str
    text_of: Callable[[Element], Cell]
    """What a cell shows."""

    def rows(self) -> Iterator[CellRow]:
        count = 0
        try:
            for row in self._cut_rows():
                count += 1
                yield row
        except (_UnusualError, ParseError):
            yield from islice(self._parsed_rows(), count, None)

    def _parsed_rows(self) -> Iterator[CellRow]:
        line = 0
        for _, row in finished_elements(self.archive, self.member, ["row"], self.file):
            line = int(float(row.get("r") or line + 1))
            cells: list[Cell] = []
            column = -1
            for cell in row:
                reference = cell.get("r")
                column = _column(reference.rstrip("0123456789").encode()) if reference else column + 1
                _put(cells, column, self.text_of(cell))
            yield line, cells

    def _cut_rows(self) -> Iterator[CellRow]:
        texts: dict[bytes, Cell] = {}
        columns: dict[bytes, int] = {}
        for block in self._blocks_of_rows():
            tokens = _TOKEN.findall(block)
            if len(texts) > _CELLS_KEPT:
                texts.clear()
            texts |= self._texts_of({token[1] for token in tokens}.difference(texts, [b""]))
            rows: list[CellRow] = []
            cells: list[Cell] = []
            for letters, cell, line, other in tokens:
                if columns.get(letters) == len(cells):
                    cells.append(texts[cell])
                elif letters:
                    columns[letters] = _column(letters)
                    _put(cells, columns[letters], texts[cell])
                elif line:
                    cells = []
                    rows.append((int(line), cells))
                elif other:
                    raise _UnusualError
            yield from rows

    def _texts_of(self, cells: set[bytes]) -> dict[bytes, Cell]:
        # No entity can be declared here.
        xml = b'<row xmlns="%s">%s</row>' % (self.namespace.encode(), b"".join(b"<c" + cell for cell in cells))
        return dict(zip(cells, map(self.text_of, fromstring(xml)), strict=True))

    def _blocks_of_rows(self) -> Iterator[bytes]:
        with self.archive.open(self.member) as part:
            before, start, held = part.read(_BLOCK_BYTES).partition(b"<sheetData>")
            if not start or b"<!" in before:
                raise _UnusualError
            while b"</sheetData>" not in held:
                rows, end, held = held.rpartition(b"</row>")
                yield rows + end
                more = part.read(_BLOCK_BYTES)
                if not more or len(held) > _BLOCK_BYTES:
                    raise _UnusualError
                held += more
            yield held.partition(b"</sheetData>")[0]


def _put(cells: list[Cell], column: int, text: Cell) -> None:
    if text:
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text


@lru_cache(maxsize=size_limits.COLUMNS)
def _column(letters: bytes) -> int:
    return column_index_from_string(letters.decode()) - 1
