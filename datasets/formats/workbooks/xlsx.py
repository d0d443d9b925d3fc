"""Excel workbooks. openpyxl takes many times as long, and calamine hands over no number formats."""

from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache, partial
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from normcheck.datasets.formats.files import File, path_or_stream
from normcheck.datasets.formats.grid import NOT_CALCULATED
from normcheck.datasets.formats.number_formats import displayed
from normcheck.datasets.formats.workbooks.fonts import Font
from normcheck.datasets.formats.workbooks.looks import (
    Cell,
    CellRow,
    Style,
    Worksheet,
    in_font,
    number_cell,
    text_cell,
    uncalculated,
)
from normcheck.datasets.formats.workbooks.xlsx_rows import SheetPart
from normcheck.datasets.formats.workbooks.xlsx_settings import TRUE, Settings, settings_of, unescaped
from normcheck.datasets.formats.workbooks.xml_parts import (
    Archive,
    finished_elements,
    local_name,
    main_part,
    related,
    require_held,
    whole,
)

_Text = str | list[tuple[str, Font | None]]
"""A plain text, or its runs. A run without a font has that of its cell."""

_SHIFTS = {"superscript": 1, "subscript": -1}
_NO_STYLE = Style()


def worksheets(file: File) -> list[Worksheet]:
    book = _Workbook(file.stack.enter_context(Archive(path_or_stream(file.path))), file.account.file)
    sheets = []
    for name, member in book.sheets:
        settings = settings_of(book.archive, member, book.file) if file.wants_sheet(name) else Settings()
        settings.is_stale |= book.is_stale
        sheets.append(Worksheet(name, partial(book.rows, member, settings), settings.looks))
    return sheets


class _Workbook:
    def __init__(self, archive: Archive, file: str) -> None:
        self.archive, self.file = archive, file
        main = main_part(archive, file)
        root, parts = whole(archive, main, file), related(archive, main, file)
        members = {kind: member for kind, member in parts.values() if member in archive}
        self.namespace = root.tag.removesuffix("workbook")
        self._value, self._formula = f"{self.namespace}v", f"{self.namespace}f"
        sheets = [(sheet.get("name", ""), *parts[_relation(sheet)]) for sheet in root.iterfind("{*}sheets/{*}sheet")]
        self.sheets = [(unescaped(name), member) for name, kind, member in sheets if kind == "worksheet"]
        self.epoch: datetime = MAC_EPOCH if _is_set(root, "workbookPr", "date1904") else WINDOWS_EPOCH
        self.is_stale = _is_set(root, "calcPr", "fullCalcOnLoad")
        self.texts = self._shared_texts(members.get("sharedStrings") or archive.named("sharedStrings.xml"))
        self.styles = self._styles(members.get("styles") or archive.named("styles.xml"))

    def rows(self, member: str, settings: Settings) -> Iterator[CellRow]:
        cell_of = partial(self._cell, settings)
        return SheetPart(self.archive, member, self.file, self.namespace.strip("{}"), cell_of).rows()

    def _cell(self, settings: Settings, cell: Element) -> Cell:
        value, kind = cell.findtext(self._value), cell.get("t")
        style = self.styles.get(cell.get("s", "0"), _NO_STYLE)
        is_formula = cell.find(self._formula) is not None
        if is_formula and _lacks_result(value, kind, is_stale=settings.is_stale):
            return in_font(NOT_CALCULATED, Font(is_struck=style.font.is_struck))
        if not value:
            inline = cell.find(f"{self.namespace}is")
            shown = "" if inline is None else _text_cell(self._text(inline), style)
        elif kind in ("n", None):
            shown = self._number(value, style, settings, is_formula=is_formula)
        else:
            shown = self._other(value, kind, style)
        return uncalculated(shown) if is_formula and settings.is_stale else shown

    def _number(self, value: str, style: Style, settings: Settings, *, is_formula: bool) -> Cell:
        number = int(value) if value.lstrip("-").isdigit() else float(value)
        if not _is_date(style.format) or not (number or settings.shows_zeros):
            return number_cell(number, style, shows_zeros=settings.shows_zeros, is_formula=is_formula)
        try:
            return in_font(displayed(from_excel(number, self.epoch, is_timedelta_format(style.format))), style.font)
        except (OverflowError, ValueError):
            return in_font("#VALUE!", style.font)

    def _other(self, value: str, kind: str | None, style: Style) -> Cell:
        match kind:
            case "s":
                return _text_cell(self.texts[int(value)], style)
            case "b":
                return in_font(displayed(value in TRUE), style.font)
            case "d":
                return in_font(displayed(from_ISO8601(value)), style.font)
        return text_cell(unescaped(value), style)

    def _text(self, text: Element) -> _Text:
        """Without the phonetic guides, which are no part of the text."""
        tag, runs = f"{self.namespace}t", text.findall(f"{self.namespace}r")
        if not runs:
            return unescaped(text.findtext(tag) or "")
        fonts = (run.find(f"{self.namespace}rPr") for run in (text, *runs))
        texts = (unescaped(run.findtext(tag) or "") for run in (text, *runs))
        return [(own, None if font is None else _font(font)) for own, font in zip(texts, fonts, strict=True)]

    def _shared_texts(self, member: str) -> list[_Text]:
        if not member:
            return []
        require_held(self.archive, member, self.file)
        return [self._text(text) for _, text in finished_elements(self.archive, member, ["si"], self.file)]

    def _styles(self, member: str) -> dict[str, Style]:
        if not member:
            return {}
        root = whole(self.archive, member, self.file)
        own = {int(format.attrib["numFmtId"]): format.get("formatCode", "") for format in root.iterfind("{*}numFmts/*")}
        codes, fonts = BUILTIN_FORMATS | own, dict(enumerate(map(_font, root.iterfind("{*}fonts/{*}font"))))
        return {
            str(index): Style(codes.get(int(xf.get("numFmtId", 0)), ""), fonts.get(int(xf.get("fontId", 0)), Font()))
            for index, xf in enumerate(root.iterfind("{*}cellXfs/*"))
        }


def _lacks_result(value: str | None, kind: str | None, *, is_stale: bool) -> bool:
    """A program that cannot calculate saves no result, or a 0 and a request to calculate on opening."""
    if kind in ("str", "inlineStr"):
        return kind == "str" and value is None
    return not value or (is_stale and kind != "s" and not value.strip("0."))


def _text_cell(text: _Text, style: Style) -> Cell:
    return text_cell(text if isinstance(text, str) else [(own, font or style.font) for own, font in text], style)


def _font(properties: Element) -> Font:
    values = {local_name(element.tag): element.get("val", "1") for element in properties}
    name = values.get("rFont") or values.get("name", "")
    return Font(name, values.get("strike") in TRUE, _SHIFTS.get(values.get("vertAlign", ""), 0))


def _relation(sheet: Element) -> str:
    return next(value for name, value in sheet.items() if local_name(name) == "id")


def _is_set(root: Element, tag: str, attribute: str) -> bool:
    return any(element.get(attribute) in TRUE for element in root.iterfind(f"{{*}}{tag}"))


_is_date = lru_cache(maxsize=1024)(is_date_format)
