"""What an xlsx sheet holds besides its cells. Some of it stands after the rows, and is needed before them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from openpyxl.utils import range_boundaries

from normcheck.datasets import size_limits
from normcheck.datasets.formats.workbooks.looks import Looks
from normcheck.datasets.formats.workbooks.xml_parts import Archive, finished_elements, local_name, related
from normcheck.datasets.tables import Span

TRUE = ("1", "true")

_BLOCK_BYTES = 1 << 20
_SIGNS = (b"mergeCell", b"hidden", b"showZeros", b"fullCalcOnLoad")
"""A block without any of these is not searched for tags."""
_TAG = re.compile(rb"<(?:\w+:)?(mergeCell|col|sheetView|sheetCalcPr|row(?=[^<>]*hidden=.[1t]))\s([^<>]*)>")
_ATTRIBUTE = re.compile(r"""(\w+)\s*=\s*["']([^"']*)""")
_CELLS = re.compile(r"[A-Z]+\d+(?::[A-Z]+\d+)?")
_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
"""How Excel writes a character that XML does not allow, such as `_x000D_`."""


@dataclass
class Settings:
    looks: Looks = field(default_factory=Looks)
    shows_zeros: bool = True
    is_stale: bool = False
    """Whether it asks to be calculated when it is opened."""


def settings_of(archive: Archive, member: str, file: str) -> Settings:
    settings = Settings()
    for name, attributes in _tags(archive, member):
        _apply(settings, name, attributes)
        if len(settings.looks.merges) > size_limits.SHEET_ROWS:
            raise size_limits.exceeded(file, "a sheet", size_limits.SHEET_ROWS, "rows")
    for cell, text in _notes(archive, member, file):
        if _CELLS.fullmatch(cell):
            line, column, _ = _place(cell)
            settings.looks.add_note(line, column, unescaped(text))
    return settings


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text) if "_x" in text else text


def _tags(archive: Archive, member: str) -> Iterator[tuple[str, dict[str, str]]]:
    held = b""
    with archive.open(member) as part:
        while more := part.read(_BLOCK_BYTES):
            block = held + more
            held = block[max(block.rfind(b">") + 1, len(block) - _BLOCK_BYTES) :]
            if any(sign in block for sign in _SIGNS):
                for name, attributes in _TAG.findall(block):
                    yield name.decode(), dict(_ATTRIBUTE.findall(attributes.decode(errors="replace")))


def _apply(settings: Settings, tag: str, attributes: dict[str, str]) -> None:
    looks, is_hidden = settings.looks, attributes.get("hidden") in TRUE
    match tag, attributes:
        case "mergeCell", {"ref": cells} if _CELLS.fullmatch(cells):
            line, column, span = _place(cells)
            looks.merges.setdefault(line, {})[column] = span
        case "row", {"r": number} if is_hidden:
            looks.hidden_rows.add(int(float(number)))
        case "col", {"min": first, "max": last} if is_hidden:
            looks.hidden_columns.add(int(first) - 1, int(last) - int(first) + 1)
        case "sheetView", {"showZeros": shows}:
            settings.shows_zeros = shows in TRUE
        case "sheetCalcPr", {"fullCalcOnLoad": asks}:
            settings.is_stale = asks in TRUE


def _place(cells: str) -> tuple[int, int, Span]:
    """The first line and column of a range such as `B2:C3`, and its end."""
    column, line, last_column, last_line = (end or 0 for end in range_boundaries(cells))
    return line, column - 1, Span(last_line, last_column - 1)


def _notes(archive: Archive, sheet: str, file: str) -> Iterator[tuple[str, str]]:
    """Each cell with a note, and its text. Excel repeats a thread of comments as a note, with a preamble."""
    members = {kind: member for kind, member in related(archive, sheet, file).values() if member in archive}
    threads = members.get("threadedComment")
    for _, comment in finished_elements(archive, threads, ["threadedComment"], file) if threads else ():
        yield comment.get("ref", ""), comment.findtext("{*}text") or ""
    notes = members.get("comments")
    for _, note in finished_elements(archive, notes, ["comment"], file) if notes else ():
        text = "".join(part.text or "" for part in note.iter() if local_name(part.tag) == "t")
        if not (threads and text.startswith("[") and "go.microsoft.com/fwlink" in text):
            yield note.get("ref", ""), text
