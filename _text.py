"""Users' text: made harmless for printing, and compared."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

# What CI runners take for a command: GitHub's at the start of a line, and the older ones and Azure's anywhere in it.
_RUNNER_COMMAND = re.compile(r"^\s*:(?=:)|#(?=#(?:vso)?\[)", re.IGNORECASE)
_MOST_QUOTED, _MOST_LABELLED = 6, 8
_STROKED_LETTERS = str.maketrans("łŁđ", "lLd")
_ACCENTS = re.compile(r"[\u0300-\u036f]")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"})
_DIAMETER_SIGNS = str.maketrans("ø⌀∅", "ooo")


def printable(text: str) -> str:
    """The text on one line, with nothing that a terminal, a CI runner or an XML parser would act on."""
    visible = text if text.isprintable() else "".join(map(_visible, text))
    return _RUNNER_COMMAND.sub(r"\g<0> ", visible)


def _visible(sign: str) -> str:
    if sign.isprintable():
        return sign
    return " " if sign.isspace() else repr(sign)[1:-1]


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def without_accents(text: str) -> str:
    """The text in plain letters: `Średnica łącznika` gives `Srednica lacznika`."""
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text.translate(_STROKED_LETTERS)))


def without_umlauts(text: str) -> str:
    """Small letters as they are typed on a keyboard without umlauts: `länge` gives `laenge`."""
    return text.translate(_UMLAUTS)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """A text without case, spacing and accents. It keeps the signs that tell `tol+` from `tol-`."""
    plain = without_accents(text.casefold().translate(_DIAMETER_SIGNS)).replace("−", "-").strip()
    return re.sub(r"(?<=\w)-(?=\w)|(?<=\s)-(?=\s)|[^\w+#-]|_", "", plain)


def spellings(word: str) -> set[str]:
    """The folded forms of a word, with its umlauts and without."""
    return {folded(word), folded(without_umlauts(word.casefold()))} - {""}


def header_words(header: str) -> set[str]:
    """The folded words of a header. `n.i.O.` is one word, and so is `%`."""
    return {folded(word) or word for word in re.findall(r"[^\W_]+|%", header.replace(".", ""))}


def one_slip_apart(one: str, other: str) -> bool:
    """Whether one letter is added, dropped, changed or swapped with its neighbour."""
    if abs(len(one) - len(other)) > 1 or one == other:
        return False
    start = next((i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))
    one, other = one[start:], other[start:]
    swapped = one[:2] == other[1::-1] and one[2:] == other[2:]
    return swapped or one[1:] in (other, other[1:]) or one == other[1:]


def some_quoted(names: Sequence[str]) -> str:
    """The names in quotes, or the first and the last of many."""
    if len(names) > _MOST_QUOTED:
        return f"'{names[0]}' to '{names[-1]}' ({len(names):,})"
    return ", ".join(f"'{name}'" for name in names)


def some_labelled(lines: Sequence[tuple[int, str]]) -> str:
    """The first few of some lines, each by the start of its text and its number."""
    named = ", ".join(f"'{text[:30]}' (line {line})" for line, text in lines[:_MOST_LABELLED])
    others = len(lines) - _MOST_LABELLED
    return f"{named} and {others:,} more" if others > 0 else named
