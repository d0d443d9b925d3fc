"""Finds the geometric control that a text names by a word or a symbol: `Flatness A`, `Rundlauf`, `⌖`."""

import csv
import re
from functools import cache

from normcheck._text import without_accents
from normcheck.engine.language.catalogue import BUILT_IN
from normcheck.engine.language.model import Scalar
from normcheck.engine.parsers.registry import Parser

_WORDS = BUILT_IN / "dimensions" / "controls.csv"
_ROUGHNESS = re.compile(r"(?i)(?<![^\W\d_])R(a|z|t|q|max)(?:1?max)?(?![^\W\d_])")
_LONGEST = 100
_MOST_WORDS = 3


def control_in(text: str) -> str | None:
    """The first control of the table that the text names."""
    words = plain_words(text[:_LONGEST])
    phrases = {words[start : start + count] for start in range(len(words)) for count in range(1, _MOST_WORDS + 1)}
    controls = _controls()
    return min((controls[phrase] for phrase in phrases if phrase in controls), default=(0, None))[1]


def roughness_in(text: str) -> str | None:
    """The parameter of roughness, such as Ra, if the text names just one."""
    parameters = {f"R{letters.lower()}" for letters in _ROUGHNESS.findall(text[:_LONGEST])}
    return parameters.pop() if len(parameters) == 1 else None


@cache
def _controls() -> dict[tuple[str, ...], tuple[int, str]]:
    """For each spelling, its control's place in the table, and that control."""
    with _WORDS.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return {plain_words(text): (at, row["control"]) for at, row in enumerate(rows) for text in row["words"].split("|")}


def plain_words(text: str) -> tuple[str, ...]:
    """The words without their accents, and the symbols."""
    return tuple(re.findall(r"[a-z]+|[^\x00-\x7f]", without_accents(text.casefold())))


def _parse(text: str) -> dict[str, Scalar | None]:
    return {"control": control_in(text), "roughness": roughness_in(text)}


PARSER = Parser(_parse, {"control": ("text", ""), "roughness": ("text", "")})
