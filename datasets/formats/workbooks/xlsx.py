"""Excel workbooks. openpyxl takes many times as long, and calamine hands over no number formats."""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache, partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from normcheck.datasets import size_limits
from normcheck.datasets.formats.files import File, path_or_stream
from normcheck.datasets.formats.grid import NOT_CALCULATED, Worksheet
from normcheck.datasets.formats.number_formats import displayed
from normcheck.datasets.formats.workbooks.xlsx_rows import SheetPart
from normcheck.datasets.formats.workbooks.xml_parts import finished_elements, local_name, require_held, whole
from normcheck.datasets.tables import Merges, Row, Span

_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)["']""")
_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
"""How Excel writes a character that XML does not allow, such as `_x000D_`."""
_TRUE = ("1", "true")


def worksheets(file: File) -> list[Worksheet]:
    book = _Workbook(file.stack.enter_context(ZipFile(path_or_stream(file.path))), file.account.file)
    return [Worksheet(name, partial(book.rows, member), book.merges(member)) for name, member in book.sheets]


class _Workbook:
    def __init__(self, archive: ZipFile, file: str) -> None:
        self.archive, self.file = archive, file
        main = next(member for kind, member in self._related("").values() if kind == "officeDocument")
        root, parts = whole(archive, main, file), self._related(main)
        members = dict(parts.values())
        self.namespace = root.tag.removesuffix("workbook")
        sheets = [(sheet.get("name", ""), *parts[_relation(sheet)]) for sheet in root.iterfind("{*}sheets/{*}sheet")]
        self.sheets = [(_unescaped(name), member) for name, kind, member in sheets if kind == "worksheet"]
        self.epoch: datetime = MAC_EPOCH if _is_set(root, "workbookPr", "date1904") else WINDOWS_EPOCH
        self.is_stale = _is_set(root, "calcPr", "fullCalcOnLoad")
        self.texts = self._shared_texts(members.get("sharedStrings"))
        self.formats = self._formats(members.get("styles"))

    def rows(self, member: str) -> Iterator[Row]:
        return SheetPart(self.archive, member, self.file, self.namespace.strip("{}"), self._cell_text).rows()

    def merges(self, member: str) -> Merges:
        """They stand after the rows, and are needed before them."""
        merges: Merges = {}
        overlap = b""
        with self.archive.open(member) as part:
            while block := part.read(1 << 20):
                for cells in _MERGE.findall(overlap + block):
                    column, first, last_column, last = (end or 0 for end in range_boundaries(cells.decode()))
                    merges.setdefault(first, {})[column - 1] = Span(last, last_column - 1)
                overlap = block[-100:]
                if len(merges) > size_limits.SHEET_ROWS:
                    raise size_limits.exceeded(self.file, "a sheet", size_limits.SHEET_ROWS, "rows")
        return merges

    def _cell_text(self, cell: Element) -> str:
        value, kind = cell.findtext(f"{self.namespace}v"), cell.get("t")
        if cell.find(f"{self.namespace}f") is not None and self._lacks_result(value, kind):
            return NOT_CALCULATED
        return self._text(value, kind, cell.get("s")) if value else self._inline_text(cell)

    def _lacks_result(self, value: str | None, kind: str | None) -> bool:
        """A program that cannot calculate saves no result, or a 0 and a request to calculate on opening."""
        if kind in ("str", "inlineStr"):
            return kind == "str" and value is None
        return not value or (self.is_stale and kind != "s" and not value.strip("0."))

    def _text(self, value: str, kind: str | None, style: str | None) -> str:
        match kind:
            case "s":
                return self.texts[int(value)]
            case "b":
                return displayed(value in _TRUE)
            case "d":
                return displayed(from_ISO8601(value))
            case "n" | None:
                return self._number(value, self.formats.get(style or "0", ""))
        return _unescaped(value)

    def _number(self, value: str, format: str) -> str:
        number = int(value) if value.lstrip("-").isdigit() else float(value)
        if not _is_date(format):
            return displayed(number, format)
        try:
            return displayed(from_excel(number, self.epoch, is_timedelta_format(format)))
        except (OverflowError, ValueError):
            return "#VALUE!"

    def _inline_text(self, cell: Element) -> str:
        inline = cell.find(f"{self.namespace}is")
        return "" if inline is None else self._joined_runs(inline)

    def _joined_runs(self, text: Element) -> str:
        """Without the phonetic guides, which are no part of the text."""
        tag = f"{self.namespace}t"
        runs = [text, *text.findall(f"{self.namespace}r")]
        return _unescaped("".join(run.findtext(tag) or "" for run in runs))

    def _shared_texts(self, member: str | None) -> list[str]:
        if not member or member not in self.archive.namelist():
            return []
        require_held(self.archive, member, self.file)
        return [self._joined_runs(text) for _, text in finished_elements(self.archive, member, "si", self.file)]

    def _formats(self, member: str | None) -> dict[str, str]:
        """The number format of each style."""
        if not member or member not in self.archive.namelist():
            return {}
        root = whole(self.archive, member, self.file)
        own = {int(format.attrib["numFmtId"]): format.get("formatCode", "") for format in root.iterfind("{*}numFmts/*")}
        codes = BUILTIN_FORMATS | own
        styles = root.iterfind("{*}cellXfs/*")
        return {str(index): codes.get(int(style.get("numFmtId", 0)), "") for index, style in enumerate(styles)}

    def _related(self, member: str) -> dict[str, tuple[str, str]]:
        """The kind and the member of each part that a member refers to, by the id of the reference."""
        folder, name = posixpath.split(member)
        related = {}
        for relation in whole(self.archive, posixpath.join(folder, "_rels", f"{name}.rels"), self.file):
            target = posixpath.normpath(posixpath.join(folder, relation.attrib["Target"])).lstrip("/")
            related[relation.attrib["Id"]] = posixpath.basename(relation.attrib["Type"]), target
        return related


def _relation(sheet: Element) -> str:
    return next(value for name, value in sheet.items() if local_name(name) == "id")


def _is_set(root: Element, tag: str, attribute: str) -> bool:
    return any(element.get(attribute) in _TRUE for element in root.iterfind(f"{{*}}{tag}"))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text) if "_x" in text else text


_is_date = lru_cache(maxsize=1024)(is_date_format)
