"""A workbook whose sheets are printed forms: ruled boxes, one page wide, with the heading on every page."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from normcheck.engine.audit.result import Audit
from normcheck.reports import phrases
from normcheck.reports.forms.results import NONCONFORMING

MOST_ROWS = 1_000_000
"""What one sheet can take under its heading."""

_A4 = 9
_LINE_HEIGHT = 13
_LONGEST_NAME = 25
_BOX = {"border": 1, "valign": "vcenter", "text_wrap": True, "font_name": "Arial", "font_size": 10}
_STYLES: dict[str, dict[str, Any]] = {
    "title": _BOX | {"border": 0, "bold": True, "font_size": 13},
    "label": _BOX | {"bold": True, "bg_color": "#EEEEEE"},
    "header": _BOX | {"bold": True, "bg_color": "#EEEEEE", "align": "center"},
    "text": _BOX,
    "centred": _BOX | {"align": "center"},
    # Bold and italic still tell them apart on a grey printer.
    "nonconforming": _BOX | {"align": "center", "bold": True, "font_color": "#9C0006", "bg_color": "#FFC7CE"},
    "undecided": _BOX | {"align": "center", "italic": True, "bg_color": "#FFEB9C"},
}

Cell = tuple[float | str | None, str]
"""What a box holds, and the name of its style."""


def style_of(verdict: str) -> str:
    return "centred" if verdict == "pass" else "nonconforming" if verdict in NONCONFORMING else "undecided"


class Page:
    """One sheet, filled from top to bottom."""

    def __init__(self, sheet: Any, styles: dict[str, Any], widths: Sequence[int]) -> None:
        self.sheet, self.styles, self.widths = sheet, styles, widths
        self.row = 0
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.hide_gridlines(2)

    def add(self, cells: Sequence[Cell], spans: Sequence[int] = (), least_lines: int = 1) -> None:
        """A row of boxes. `spans` gives the number of columns that each takes, if not one."""
        column, lines = 0, least_lines
        for (content, style), span in zip(cells, spans or [1] * len(cells), strict=True):
            if span > 1:
                self.sheet.merge_range(self.row, column, self.row, column + span - 1, "", self.styles[style])
            self._write(column, content, self.styles[style])
            if isinstance(content, str):
                lines = max(lines, math.ceil(len(content) / sum(self.widths[column : column + span])))
            column += span
        self.sheet.set_row(self.row, _LINE_HEIGHT * lines + 5)
        self.row += 1

    def add_title(self, title: str) -> None:
        self.add([(title, "title")], [len(self.widths)], least_lines=2)

    def skip(self) -> None:
        self.sheet.set_row(self.row, _LINE_HEIGHT // 2)
        self.row += 1

    def end_heading(self) -> None:
        self.sheet.repeat_rows(0, self.row - 1)
        self.sheet.freeze_panes(self.row, 0)

    def _write(self, column: int, content: float | str | None, style: Any) -> None:
        if content is None or content == "":
            self.sheet.write_blank(self.row, column, None, style)
        elif isinstance(content, str):
            # XlsxWriter would take a text between <r> tags for its own XML.
            text = f"{content} " if content.startswith("<r>") else content
            self.sheet.write_string(self.row, column, phrases.printable(text), style)
        else:
            self.sheet.write_number(self.row, column, content, style)


class Form:
    def __init__(self, book: Any, audit: Audit) -> None:
        self.book, self.audit = book, audit
        self.styles = {name: book.add_format(style) for name, style in _STYLES.items()}

    def page(self, name: str, widths: Sequence[int]) -> Page:
        """A new sheet. Its number keeps its name unique."""
        plain_name = re.sub(r"[^\w .-]", "-", name)[:_LONGEST_NAME]
        sheet = self.book.add_worksheet(f"{len(self.book.worksheets()) + 1} {plain_name}".strip())
        warning = "The audit is incomplete: see its report. " if self.audit.doubts else ""
        sheet.set_footer(f"&L&8{warning}Judged by normcheck on {self.audit.created:%Y-%m-%d}&R&8Sheet &P of &N")
        return Page(sheet, self.styles, widths)


@contextmanager
def new_form(audit: Audit, path: Path) -> Iterator[Form]:
    book = Workbook(path, {"tmpdir": str(path.parent)})
    book.set_properties({"created": audit.created.replace(tzinfo=None)})
    yield Form(book, audit)
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None
