"""Which encoding a text is in."""

import codecs
import re
from pathlib import Path

from normcheck._code_pages import is_mostly_utf8, likeliest_code_page
from normcheck._errors import NormcheckError
from normcheck.datasets.formats.known_headers import count_known

SAMPLE_BYTES = 65_536
NOT_ASCII = re.compile(rb"[\x80-\xff]")

_HEADER_BYTES = 4000
_BETWEEN_CELLS = re.compile(rb'[,;\t|\r\n"]')
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def detect_encoding(head: bytes | Path, wanted: str | None = None) -> str:
    """The encoding of a file, or of its first bytes."""
    head = _telling_bytes(head) if isinstance(head, Path) else head
    if not wanted and head.isascii() and b"\0" not in head:
        return "utf-8"
    marked = next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)
    if wanted:
        _require_codec(wanted)
    certain = marked or _unmarked_utf16(head) or wanted
    if certain:
        return certain
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head, final=len(head) < SAMPLE_BYTES)
    except UnicodeDecodeError:
        accented = b"\n".join(cell for cell in _BETWEEN_CELLS.split(head[:SAMPLE_BYTES]) if not cell.isascii())
        return "utf-8" if is_mostly_utf8(accented) else _code_page(accented)
    return "utf-8"


def _code_page(accented_cells: bytes) -> str:
    """German cells can outvote Czech headers, so a page that reads them otherwise than 1250 must keep their names."""
    likeliest = likeliest_code_page(accented_cells)
    texts = {page: accented_cells[:_HEADER_BYTES].decode(page, "replace") for page in (likeliest, "windows-1250")}
    if len(set(texts.values())) == 1:
        return likeliest
    return max(texts, key=lambda page: count_known(texts[page].split("\n")))


def _require_codec(name: str) -> None:
    try:
        "".encode(name).decode(name)
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        raise NormcheckError(f"--encoding: '{name}' is not an encoding. Try utf-8, utf-16 or windows-1250.") from None


def _telling_bytes(path: Path) -> bytes:
    """The first bytes of a file that are not plain ASCII."""
    with path.open("rb") as file:
        while block := file.read(SAMPLE_BYTES):
            if not block.isascii() or b"\0" in block:
                return block + file.read(SAMPLE_BYTES)
    return b""


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[:1000:2].count(0), head[1:1000:2].count(0)
    if max(even, odd) <= len(head[:1000]) / 8 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"
