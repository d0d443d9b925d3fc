"""PC-DMIS reports, in Excel and as text: a block to each dimension, and in it a row to each axis."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from normcheck.datasets.cells.figures import is_number, numbers_in
from normcheck.datasets.tables import Grid, Row
from normcheck.datasets.words.labels import meanings
from normcheck.datasets.words.titles import title_fields

NAME = "pc-dmis"

_COLUMNS = {"NOM": "NOMINAL", "MEASURED": "MEAS", "OUT-TOL": "OUTTOL"}
_CAPTION = re.compile(r"\s*(?:DIM\s+)?(?P<name>[^=]+?)\s*=\s*(?P<kind>.*?)[\s,]*UNITS\s*=\s*(?P<unit>MM|IN)\b.*")
_BARE_CAPTION = re.compile(r"\s*DIM\s+(?P<name>[^=]+?)\s*=\s*(?P<kind>.*?)(?P<unit>)\s*")
_TEXT_HEADER = re.compile(r"\s*AX\s+.*\b(?:MEAS|NOMINAL|DEV)\b")
_BAR = re.compile(r"(?<=\s)[-<>#*|]{3,}\s*$")
_AXIS = re.compile(r"\s*([A-Z][A-Z0-9]?)\s+(?:[-+.,\d]|MMC|LMC|RFS)")
_EXCEL_NAMES = ("dimension", "description", "feature", "axis", "segment")
_EXCEL_TITLE_LINES = {3: "part", 5: "id"}
_SEARCHED_ROWS = 100


@dataclass
class Axis:
    """One row of a dimension."""

    line: int
    dimension: str
    kind: str
    axis: str
    unit: str
    cells: dict[str, str]
    """Under the headers of PC-DMIS."""
    titles: dict[str, str]
    fault: str | None = None
    names: dict[str, str] = field(default_factory=dict)
    """In Excel, its cells under the headers that are in the user's language."""


@dataclass
class Report:
    axes: list[Axis] = field(default_factory=list)
    name_header: str = "DIM"
    """What stands over or before the dimensions' names."""
    other_lines: list[tuple[int, str]] = field(default_factory=list)
    """Those that are neither title block nor dimension, such as comments and trace fields."""

    def pass_over(self, line: int, text: str) -> None:
        self.other_lines.append((line, text.strip()))


def is_report(grid: Grid) -> bool:
    return _is_excel(grid) or _is_text(grid)


def read_report(grid: Grid) -> Report:
    """The axes of a grid for which `is_report` holds."""
    if _is_text(grid):
        return _text_report(_lines(grid.rows(), grid.account.separator))
    return _excel_report(grid.rows())


def _is_excel(grid: Grid) -> bool:
    starts = (cell for _, cells in grid.head[:2] for cell in cells[:2])
    if not grid.account.sheet.startswith("PCDmisExcel") and not any(cell.startswith("PC-DMIS") for cell in starts):
        return False
    return any(_excel_header(cells) for _, cells in grid.head[:_SEARCHED_ROWS])


def _is_text(grid: Grid) -> bool:
    if not any(cells[0].lstrip().startswith("AX") for _, cells in grid.head[:_SEARCHED_ROWS]):
        return False
    lines = [text for _, text in _lines(iter(grid.head[:_SEARCHED_ROWS]), grid.account.separator)]
    return any(map(_TEXT_HEADER.match, lines)) and any(map(_caption, lines))


def _lines(rows: Iterator[Row], separator: str) -> Iterator[tuple[int, str]]:
    return ((line, (separator or "\t").join(cells).rstrip(f" \r{separator}")) for line, cells in rows)


def _caption(text: str) -> re.Match[str] | None:
    text = text[:300]
    return _CAPTION.fullmatch(text) or _BARE_CAPTION.fullmatch(text)


def _column(header: str) -> str:
    header = header.strip().upper()
    return _COLUMNS.get(header, header)


def _excel_header(cells: Sequence[str]) -> list[str]:
    """The five headers in the user's language under their English names, and those of the numbers. Else nothing."""
    headers = [_column(cell) for cell in cells]
    first = next((position for position, header in enumerate(headers) if header), 0)
    names = first + len(_EXCEL_NAMES)
    if not {"MEAS", "DEV"} & set(headers[names:]) or {"MEAS", "NOMINAL", "+TOL"} & set(headers[:names]):
        return []
    return [*[""] * first, *_EXCEL_NAMES, *headers[names:]]


def _excel_report(rows: Iterator[Row]) -> Report:
    report = Report()
    titles: dict[str, str] = {}
    headers: list[str] = []
    own_headers: list[str] = []
    unit = ""
    for line, cells in rows:
        filled = [cell.strip() for cell in cells if cell.strip()]
        named = {header: cell.strip() for header, cell in zip(headers, cells, strict=False) if header}
        numbers = {header: cell for header, cell in named.items() if header not in _EXCEL_NAMES}
        units = [cell.rpartition("=")[2].strip() for cell in filled]
        if _excel_header(cells):
            headers = _excel_header(cells)
            own_headers = [cell.strip() for cell in cells]
            report.name_header = own_headers[headers.index("dimension")]
        elif any(map(is_number, numbers.values())) or (named.get("axis") and any(numbers.values())):
            report.axes.append(_excel_axis(line, named, dict(zip(headers, own_headers, strict=True)), unit, titles))
        elif {"MM", "IN", "INCH"} & set(map(str.upper, units[1:])):
            unit = "mm" if "MM" in map(str.upper, units[1:]) else "in"
        elif not headers or filled[0].startswith("PC-DMIS"):
            headers = []
            titles = ({} if filled[0].startswith("PC-DMIS") else titles) | _excel_title(line, cells, filled)
        else:
            report.pass_over(line, " ".join(filled))
    return report


def _excel_axis(line: int, cells: dict[str, str], headers: dict[str, str], unit: str, titles: dict[str, str]) -> Axis:
    """`headers` has the file's own for each English one."""
    numbers = {header: cells.get(header, "") for header in headers if header not in ("", *_EXCEL_NAMES)}
    name = " ".join(filter(None, (cells["dimension"], cells["feature"], cells["segment"])))
    names = {headers[header]: cells[header] for header in _EXCEL_NAMES}
    return Axis(line, name, cells["description"], cells["axis"], unit, numbers, titles, names=names)


def _excel_title(line: int, cells: list[str], filled: list[str]) -> dict[str, str]:
    """A label in a language that is not known goes by its line."""
    if line in _EXCEL_TITLE_LINES and len(filled) == 2 and not meanings(filled[0]):
        return {_EXCEL_TITLE_LINES[line]: filled[1]}
    return _titles(line, cells)


def _titles(line: int, cells: list[str]) -> dict[str, str]:
    return {role: field.value for role, field in title_fields([(line, cells)], {}).items()}


def _text_report(lines: Iterator[tuple[int, str]]) -> Report:
    report = Report()
    titles: dict[str, str] = {}
    header = ""
    caption = None
    for line, text in lines:
        axis = _AXIS.match(text)
        fields = _titles(line, [text]) if ":" in text else {}
        if _caption(text):
            caption = _caption(text)
        elif _TEXT_HEADER.match(text):
            header = text
        elif axis and caption and header:
            cells, fault = _under_headers(_BAR.sub("", text), header)
            unit = caption["unit"].lower()
            report.axes.append(Axis(line, caption["name"], caption["kind"], axis[1], unit, cells, titles, fault))
        elif fields:
            titles = titles | fields
        elif not re.match(r"\s*(?:END OF DIMENSION|GRAPH=|[-=_*]+$)", text):
            report.pass_over(line, text)
    return report


def _under_headers(text: str, header: str) -> tuple[dict[str, str], str | None]:
    """A row's cells, and its fault. Where some are blank, each number goes by the header that ends where it does."""
    if "\t" in header:
        names = [_column(name) for name in header.split("\t")[1:]]
        return dict.fromkeys(names, "") | dict(zip(names, map(str.strip, text.split("\t")[1:]), strict=False)), None
    ends = {match.end(): _column(match[0]) for match in list(re.finditer(r"\S+", header))[1:]}
    words = list(re.finditer(r"\S+", text))[1:]
    if len(words) == len(ends):
        return {name: word[0] for name, word in zip(ends.values(), words, strict=True)}, None
    cells = dict.fromkeys(ends.values(), "")
    for word in words:
        end = min(ends, key=lambda end: abs(end - word.end()))
        if cells[ends[end]] or (abs(end - word.end()) > 2 and numbers_in([word[0]])):
            return cells, f"'{word[0][:30]}' stands under no header"
        cells[ends[end]] = word[0]
    is_cut = not any(cells.get(name) for name in ("MEAS", "DEV"))
    return cells, "the line has no reading: the file may be cut short" if is_cut and "MEAS" in cells else None
