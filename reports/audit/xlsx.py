"""findings.xlsx. What does not fit on one sheet goes on to the next."""

from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from normcheck.engine.audit.result import Audit
from normcheck.engine.audit.spool import Spool
from normcheck.engine.doubt_wording import worded
from normcheck.reports import phrases

ROWS_PER_SHEET = 1_048_575
_WIDTHS = {"file": 24, "rule": 24, "governing_rule": 24, "coverage": 24, "message": 90, "assumed": 40, "source": 30}


def write(audit: Audit, path: Path) -> None:
    book = Workbook(path, {"constant_memory": True, "tmpdir": str(path.parent)})
    book.set_properties({"created": audit.created.replace(tzinfo=None)})
    _add(book, "Findings", audit.findings)
    if audit.parts:
        _add(book, "Parts", audit.parts)
    result = book.add_worksheet("Result")
    held = [lot.message for lot in audit.held_lots]
    for row, text in enumerate(
        [phrases.HEADLINES[audit.status], phrases.tally(audit), *held, *map(worded, audit.doubts), phrases.DISCLAIMER]
    ):
        result.write_string(row, 0, phrases.printable(text))
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def _add(book: Any, name: str, table: Spool) -> None:
    bold, percent = book.add_format({"bold": True, "bottom": 1}), book.add_format({"num_format": "0.0%"})
    sheets: list[Any] = []
    for start in range(0, table.height or 1, ROWS_PER_SHEET):
        sheet = book.add_worksheet(f"{name} {len(sheets) + 1}" if sheets else name)
        for column, header in enumerate(table.schema):
            sheet.set_column(column, column, _WIDTHS.get(header, 13), percent if header == "utilisation" else None)
            sheet.write_string(0, column, header, bold)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, min(ROWS_PER_SHEET, table.height - start), len(table.schema) - 1)
        sheets.append(sheet)
    for index, cells in enumerate(row for frame in table.frames() for row in frame.iter_rows()):
        sheet, row = sheets[index // ROWS_PER_SHEET], index % ROWS_PER_SHEET + 1
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                # XlsxWriter would take a text between these tags for its own XML.
                sheet.write_string(row, column, f"{cell} " if cell.startswith("<r>") else cell)
            elif cell is not None:
                sheet.write_number(row, column, cell)
