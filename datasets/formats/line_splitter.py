"""The careful way to split delimited lines, for the blocks that polars cannot be trusted with."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from normcheck.datasets import size_limits
from normcheck.datasets.tables import Row


@dataclass
class Splitter:
    separator: str
    file: str
    width: int = 0
    """The number of fields in a row, once that is known."""
    unfinished: int = 0
    """How many lines at the end of the last block were left, because a quoted field may run on into the next."""
    met_open_quote: bool = False
    """Whether some line ended inside a quoted field. Only then does `width` bear on the rows."""

    def rows(self, lines: list[str], first_line: int, *, final: bool = True) -> Iterator[Row]:
        """The rows that are not empty. No quotation mark, however stray, can hide a line."""
        self.unfinished = 0
        text = "".join(lines)
        if '"' in text or len(text) > size_limits.CELL_CHARACTERS:
            return self._careful_rows(lines, first_line, final)
        split_lines = [line.removesuffix("\r").split(self.separator) for line in lines]
        return iter([row for row in enumerate(split_lines, first_line) if row[1][0].strip() or "".join(row[1]).strip()])

    def _careful_rows(self, lines: list[str], first_line: int, final: bool) -> Iterator[Row]:
        index = 0
        while index < len(lines):
            line, span = lines[index].removesuffix("\r"), 1
            if len(line) > size_limits.LINE_BYTES:
                raise size_limits.exceeded(
                    f"{self.file}:{first_line + index}", "the line", size_limits.LINE_BYTES, "bytes"
                )
            if '"' in line and self._opens.fullmatch(line):
                self.met_open_quote = True
                span = self._span(lines, index, final)
                if not span:
                    self.unfinished = len(lines) - index
                    return
                line = "\n".join(part.removesuffix("\r") for part in lines[index : index + span])
            cells = self._split(line) if '"' in line else line.split(self.separator)
            if len(line) > size_limits.CELL_CHARACTERS and max(map(len, cells)) > size_limits.CELL_CHARACTERS:
                raise size_limits.exceeded(
                    f"{self.file}:{first_line + index}", "a cell", size_limits.CELL_CHARACTERS, "characters"
                )
            if "".join(cells).strip():
                yield first_line + index, cells
            index += span

    def _split(self, text: str) -> list[str]:
        if len(text) <= size_limits.CELL_CHARACTERS and not (self._spaced and " " + self.separator in text):
            try:
                return next(csv.reader([text], delimiter=self.separator, skipinitialspace=self._spaced, strict=True))
            except csv.Error:
                pass
        fields = self._field.finditer(text + self.separator)
        return [field[2] if field[1] is None else field[1].replace('""', '"') for field in fields]

    def _span(self, lines: list[str], start: int, final: bool) -> int:
        """How many lines make up a row that opens a quotation: 1 if the mark is stray, 0 if it is too soon to say."""
        length = 0
        for end in range(start + 1, len(lines)):
            line = lines[end].removesuffix("\r")
            length += len(line) + 1
            if length > size_limits.CELL_CHARACTERS or (self._is_row(line) and self._is_row(lines[start])):
                return 1
            if self._closes.fullmatch(line) and not self._opens.fullmatch(f'"{line}'):
                return end - start + 1
            if '"' in line and not self._opens.fullmatch(f'"{line}'):
                return 1
        return 1 if final else 0

    def _is_row(self, line: str) -> bool:
        return self.width > 1 and len(self._split(line)) >= self.width

    @property
    def _spaced(self) -> bool:
        return self.separator != " "

    @cached_property
    def _field(self) -> re.Pattern[str]:
        gap = re.escape(self.separator)
        return re.compile(rf'(?: *+"((?:[^"]|"")*+)" *+|([^{gap}]*+)){gap}')

    @cached_property
    def _opens(self) -> re.Pattern[str]:
        """A line that ends inside a quoted field."""
        gap = re.escape(self.separator)
        return re.compile(rf'(?:(?: *+"(?:[^"]|"")*+" *+|(?! *")[^{gap}]*+){gap})*+ *+"(?:[^"]|"")*+')

    @cached_property
    def _closes(self) -> re.Pattern[str]:
        return re.compile(rf'(?:[^"]|"")*+" *+(?:{re.escape(self.separator)}.*)?')
