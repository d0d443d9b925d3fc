"""The requirement in a header, a title or a cell, and the limit that a label names among other words."""

import re
from functools import lru_cache
from typing import NamedTuple

from normcheck.datasets.cells.figures import without_dates
from normcheck.datasets.cells.quantities import conversion
from normcheck.datasets.words.headers import Headers
from normcheck.engine.language.units import is_unit
from normcheck.engine.parsers.registry import UnreadableError, parser
from normcheck.engine.parsers.tolerance import FIGURES

_LONGEST = 120
_BRACKET = re.compile(r"[\[(]([^\[\]()]*)[\])]")
_WHOLE_RANGE = re.compile(r"(\d+)\s*[-–]\s*(\d+)(\D*)")
_LAST_WORDS = re.compile(r"(.*\d)\s*([^\W\d]\D{0,11})")


class Requirement(NamedTuple):
    name: str
    """What is left of the text."""
    text: str
    unit: str
    """The unit that stands apart from the requirement, if any."""
    figures: tuple[float, ...]
    """Its size or its limits."""


@lru_cache(maxsize=4096)
def split_requirement(text: str, *, is_labelled: bool = False) -> Requirement | None:
    """A requirement with a size, alone or after a name. `is_labelled` says that a label calls the text one."""
    text = " ".join(text.split())
    if len(text) > _LONGEST or not re.search(r"\d", text) or without_dates(text) != text:
        return None
    text, unit = _without_unit_in_brackets(text)
    words = re.sub(r"[\[\]()]", " ", text).split()
    for start in range(len(words)):
        name, rest = " ".join(words[:start]).strip(" :,="), " ".join(words[start:])
        named_unit = unit or (words[start - 1] if start > 1 and _is_plainly_a_unit(words[start - 1]) else "")
        is_vouched_for = is_labelled or bool(named_unit) or f"({rest})" in text
        for candidate, own_unit in _with_and_without_unit(rest):
            figures = _figures(candidate)
            # The parser lets a name go before a requirement.
            if not figures or figures == _figures(candidate.partition(" ")[2]):
                continue
            if not _may_be_a_code(rest, is_labelled=is_labelled, is_vouched_for=is_vouched_for):
                has_own_unit = candidate == rest and _LAST_WORDS.fullmatch(rest) and not rest.endswith("%")
                return Requirement(name, candidate, "" if has_own_unit else own_unit or named_unit, figures)
    return None


def limit_in(label: str, matcher: Headers) -> str:
    """The input of the limit that a label names, whatever quantity it names too, as `Hardness min (HRC)` does."""
    roles = matcher.roles
    if not label or re.search(r"\d", _BRACKET.sub("", label)):
        return ""
    whole = matcher.limit_of(label)
    if not whole and matcher.wording.words(label) & matcher.vocabulary.tallies - {"number", "part"}:
        return ""
    words = [word for word in re.findall(r"[^\W\d]+", _BRACKET.sub(" ", label)) if len(word) > 1]
    named = {matcher.limit_of(word) for word in words} - {""}
    sides = named & {roles.lower_limit, roles.upper_limit}
    if (whole and whole != roles.tolerance) or roles.reading in map(matcher.input_of, words):
        return whole
    return sides.pop() if len(sides) == 1 else whole or (named.pop() if len(named) == 1 else "")


def unit_in(label: str) -> str:
    """The unit in brackets, or as the last of several words."""
    words = label.split()
    candidates = [*_BRACKET.findall(label), *(words[-1:] if len(words) > 1 and _is_plainly_a_unit(words[-1]) else [])]
    return next(filter(is_unit, candidates), "")


def _without_unit_in_brackets(text: str) -> tuple[str, str]:
    for bracket in _BRACKET.finditer(text):
        if bracket[1].startswith("1/") or (is_unit(bracket[1]) and not bracket[1][:1].isdigit()):
            return f"{text[: bracket.start()]} {text[bracket.end() :]}", bracket[1]
    return text, ""


def _is_plainly_a_unit(word: str) -> bool:
    return (len(word) > 1 or word in "%°gN") and word not in ("min", "in") and not word[0].isdigit() and is_unit(word)


def _with_and_without_unit(text: str) -> list[tuple[str, str]]:
    """A unit that the parser does not know, such as `dB(A)`, is only a label."""
    match = _LAST_WORDS.fullmatch(text)
    return [(text, ""), (match[1], match[2])] if match and len(match[2].split()) < 3 else [(text, "")]


def _figures(text: str) -> tuple[float, ...]:
    try:
        fields = parser("tolerance").parse(text)
    except UnreadableError:
        return ()
    if fields["form"] not in ("limits", "deviations", "class", "zone"):
        return ()
    # The parser gives limits of length in mm, and a size as it is written.
    scale = conversion(str(fields.get("unit")), str(fields["row_unit"])) if fields.get("row_unit") else 1
    figures = {name: figure for name in FIGURES if isinstance(figure := fields.get(name), float)}
    return tuple(figure if name == "size" else figure * (scale or 1) for name, figure in figures.items())


def _may_be_a_code(text: str, *, is_labelled: bool, is_vouched_for: bool) -> bool:
    """`24-226` may be a lot, and `0-25 mm` the range of an instrument."""
    match = _WHOLE_RANGE.fullmatch(text)
    if not match or is_labelled:
        return False
    has_unit = is_vouched_for or is_unit(match[3].strip() or "?")
    return not has_unit or not 0 < int(match[1]) < int(match[2])
