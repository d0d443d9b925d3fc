"""What the labels of an inspection report mean, by rules/layouts/words.csv."""

import csv
import re
from functools import cache, lru_cache

from normcheck._text import folded, spellings
from normcheck.engine.language.catalogue import BUILT_IN
from normcheck.engine.language.units import is_unit

STATISTICS = frozenset({"mean", "smallest", "largest", "spread", "count", "total", "index", "control limit"})
NO_VALUE = r"[\W_]*|n\.?/?a\.?|none|various|see .*"
_UNIT = re.compile(r"(.*?)\s*[\[(]\s*([^\[\]()\d][^\[\]()]*?)\s*[\])]", re.DOTALL)
NUMBER_LAST = re.compile(r"(?P<stem>.*?)[\s_.#(\[-]*+(?<!\d)(?P<number>\d{1,9})[.)\]]?", re.DOTALL)
NUMBER_FIRST = re.compile(r"(?P<number>\d{1,9})(?:\.|st|nd|rd|th)?\s+(?P<stem>\D+)", re.DOTALL)

_LONGEST_HEADER = 100
_LONGEST_LABEL = 60
_FIELD_NUMBER = re.compile(r"^\s*\d{1,2}[.)]\s*(?=[^\W\d])")
_NOT_OF_THE_LABEL = re.compile(r"\s*(?:[\[(][^\[\]()]*[\])]|\d+\s*(?:/|of|z|ze|von)\s*\d+)?[\s:*]*$")


def split_unit(header: str) -> tuple[str, str]:
    """A header without the unit in brackets at its end, and that unit."""
    with_unit = _UNIT.fullmatch(header) if header.endswith((")", "]")) else None
    return (with_unit[1], with_unit[2]) if with_unit and is_unit(with_unit[2]) else (header, "")


def split_header(header: str) -> tuple[str, str, str]:
    """A header's stem, number and unit."""
    text, unit = split_unit(header.strip()[:_LONGEST_HEADER])
    match = NUMBER_LAST.fullmatch(text) or NUMBER_FIRST.fullmatch(text)
    if not match:
        return text, "", unit
    stem, _, last_word = match["stem"].rpartition(" ")
    return stem if stem and "number sign" in meanings(last_word) else match["stem"], match["number"], unit


@lru_cache(maxsize=8192)
def meanings(label: str) -> frozenset[str]:
    """The rows of words.csv that have a label. It may have a field number and a unit, or stand in two languages."""
    if len(label.strip()) > _LONGEST_LABEL:
        return frozenset()
    bare = _NOT_OF_THE_LABEL.sub("", _FIELD_NUMBER.sub("", label.strip()))
    translations = [part for part in re.split(r"[/\n]", bare) if len(part.strip()) > 2]
    forms = (_key(form) for form in (bare, *translations[:2]))
    return next((_words()[form] for form in forms if form in _words()), frozenset())


def is_small_print(text: str) -> bool:
    """Whether a text starts as one of the sentences that are printed on a form."""
    return folded(text[:_LONGEST_LABEL]).startswith(_sentence_starts())


def _key(word: str) -> str:
    """Folding would make `x` of `x̄`, and nothing of a sign."""
    word = word.strip()
    return word.casefold() if "\u0304" in word else folded(word) or word


def _keys(word: str) -> set[str]:
    return {_key(word)} if "\u0304" in word else {_key(word), *spellings(word)}


@cache
def _words() -> dict[str, frozenset[str]]:
    words: dict[str, frozenset[str]] = {}
    with (BUILT_IN / "layouts" / "words.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        meaning, *languages = row.values()
        for word in filter(None, "|".join(languages).split("|")):
            for form in _keys(word):
                words[form] = words.get(form, frozenset()) | {meaning}
    return words


@cache
def _sentence_starts() -> tuple[str, ...]:
    return tuple(word for word, senses in _words().items() if "small print" in senses)


def is_closing(cell: str) -> bool:
    """Whether a cell starts the lines under a table, such as `Signature:`."""
    return "closing" in meanings(re.split(r"[:\n]", cell, maxsplit=1)[0]) or is_small_print(cell)
