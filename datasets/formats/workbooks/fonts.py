"""What a font does to a text: it strikes it through, raises or lowers it, or shows its letters as symbols."""

import re
from collections.abc import Sequence
from itertools import groupby
from string import ascii_letters
from typing import NamedTuple

UNKNOWN_SYMBOL = "\ufffd"

_AS_TYPED = " !#%&()+,-./0123456789:;<=>?[]_{|}°±"
_GREEK = "αβχδεφγηιϕκλµνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ"
_SYMBOLS = {
    "symbol": dict(zip(f"{_AS_TYPED}{ascii_letters}£³Æ´Ö¢²", f"{_AS_TYPED}{_GREEK}≤≥Ø×✓′″", strict=True)),
    "wingdings": dict(zip("üûþýx¨oq", "✓✗☑☒☒☐☐☐", strict=True)),
    "wingdings 2": dict(zip("PORQST£", "✓✗☑☒☒☒☐", strict=True)),
    "wingdings 3": {},
    "webdings": dict(zip("arc", "✓✗☐", strict=True)),
    "marlett": dict(zip("abr", "✓✓✗", strict=True)),
}
_WITHOUT_BOX = {"☑": "✓", "☒": "✗"}
_PRIVATE_USE = range(0xF020, 0xF100)
"""Where Windows puts the characters of a symbol font a second time."""
_NUMBER = re.compile(r"(?:[-+−–±]\s*)?\d*[.,]?\d+")
_RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Font(NamedTuple):
    name: str = ""
    is_struck: bool = False
    shift: int = 0
    """1 if it is raised, and -1 if it is lowered."""

    @property
    def is_plain(self) -> bool:
        """Whether a whole cell in this font reads as it was typed."""
        return not self.is_struck and self.name.lower() not in _SYMBOLS


Run = tuple[str, Font]


def shown_and_struck(runs: Sequence[Run]) -> tuple[str, str]:
    """What a cell of these runs says, and what is struck through in it."""
    kept: list[tuple[str, int]] = []
    struck = []
    for is_struck, group in groupby((run for run in runs if run[0]), lambda run: run[1].is_struck):
        texts = [(_in_font(text, font), font.shift) for text, font in group]
        if not is_struck:
            kept += texts
            continue
        text = _joined(texts)
        struck.append(text.strip())
        if text != text.strip():
            kept.append((" ", 0))
    shown = _joined(kept).strip() if struck else _joined(kept)
    if any(font.name.lower() in _SYMBOLS for _, font in runs):
        shown = _WITHOUT_BOX.get(shown.strip(), shown)
    return shown, " ".join(filter(None, struck))


def _in_font(text: str, font: Font) -> str:
    symbols = _SYMBOLS.get(font.name.lower())
    return text if symbols is None else "".join(_symbol(character, symbols) for character in text)


def _symbol(character: str, symbols: dict[str, str]) -> str:
    """A character that no symbol font has is drawn in another font, as itself."""
    if ord(character) in _PRIVATE_USE:
        character = chr(ord(character) & 0xFF)
    elif character.isspace() or not character.encode("cp1252", "ignore"):
        return character
    return symbols.get(character, " " if character == " " else UNKNOWN_SYMBOL)


def _joined(runs: Sequence[tuple[str, int]]) -> str:
    """Raised and lowered runs never become digits of the number beside them."""
    merged = [("".join(text for text, _ in group), shift) for shift, group in groupby(runs, lambda run: run[1])]
    groups = [list(group) for _, group in groupby(merged, lambda run: bool(run[1]))]
    text = ""
    for group, following in zip(groups, [*groups[1:], [("", 0)]], strict=False):
        texts = [own for own, _ in group]
        text += _shifted(text, texts, group[0][1], following[0][0]) if group[0][1] else texts[0]
    return text


def _shifted(before: str, texts: list[str], shift: int, after: str) -> str:
    """Adjoining runs that are raised or lowered, with the spaces that keep them apart from their neighbours."""
    parts = [text.strip(" /\n") for text in texts if text.strip(" /\n")]
    if len(parts) == 2 and all(map(_NUMBER.match, parts)):
        text = "/".join(parts)
    elif _is_index(before, "".join(texts)):
        return "".join(texts)
    else:
        text = " ".join(text.strip() for text in texts)
        is_power_or_footnote = re.match(r"[1-9]\d*(?![\d.,/])", text) and not after.startswith("/")
        if shift > 0 and is_power_or_footnote and before[-1:].isdigit():
            return text.translate(_RAISED_DIGITS)
    needs_space = before[-1:] not in ("", " ", "/", "(", "[")
    return " " * needs_space + text + " " * bool(re.match(r"[\w+−-]", after))


def _is_index(before: str, text: str) -> bool:
    """As in `mm2`, `min-1` and `Rp0.2`, or a footnote's letter. After a size and its unit, `+0.1` is a deviation."""
    if not re.match(r"\s*[-+−–±]?\s*[.,]?\d", text):
        return True
    return before[-1:].isalpha() and not re.match(r"[+±]|[-−–]\d*[.,]", text)
