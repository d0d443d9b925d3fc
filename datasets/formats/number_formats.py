"""What a workbook's number format adds to the meaning of a cell: a unit, a sign, a scale or leading zeros."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from normcheck.datasets.tables import Numeral

_PART = re.compile(
    r'(?i)"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[(?P<bracketed>[^\]]*)\]|[_*].'
    r"|(?P<digits>General|\.?[0#?][0#?,.]*(?:E[+-]0+|/[\d#?]+)?)|(?P<sign>.)"
)
_CONDITION = re.compile(r"([<>]=?|<>|=)\s*(-?\d*\.?\d+)\.?")
_COLOUR = re.compile(r"(?i)red|blue|green|magenta|cyan|yellow|color\s*\d+")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_USUAL_CONDITIONS = {2: [(">=", 0.0)], 3: [(">", 0.0), ("<", 0.0)]}
"""By the number of sections. The last section takes the rest."""
_TELLING_BEFORE = re.compile(r"[^\W\d]|[%°±+\-−≤≥<>]")
_TELLING_AFTER = re.compile(r"[^\W\d]|[%°\"″'′]")
_WORD = re.compile(r"[^\W\d]|[✓✔✗✘]")


class _Section(NamedTuple):
    digits: list[str]
    """Each run of placeholders, such as `0.00`."""
    literals: list[str]
    """The texts before, between and after them."""
    scale: float
    condition: tuple[str, float] | None
    is_coloured: bool

    @property
    def words(self) -> str:
        return "".join(self.literals)

    @property
    def is_word(self) -> bool:
        """Whether it shows a word for the number, as `[=1]"OK";[=0]"NOK"` does."""
        return bool(_WORD.search(self.words)) and not re.search(r"\d", self.words)


class _Format(NamedTuple):
    sections: list[_Section]
    around_text: list[str]
    """What stands before and after a cell that holds text."""


def displayed(value: object, format: str = "") -> str:
    """A cell with every digit that is stored, and with the unit, sign, scale or leading zeros that its format shows."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).removesuffix(" 00:00:00")
    if format in ("", "General"):
        return Numeral(_plain(value))
    sections = _parsed(format).sections
    section = _section_for(value, sections)
    if not section.digits:
        return section.words.strip() if section.is_word else Numeral(_plain(value))
    before, after = section.literals[0], "".join(section.literals[1:])
    if value < 0 and section is not sections[0] and _drops_minus(section):
        value = -value
    if value <= 0:
        before = before.rstrip("+-− ")
    number = _plain(value * section.scale)
    if number.isdigit() and not "".join(section.digits).strip("0"):
        number, after = _padded(number, section), section.literals[-1]
    before = before if _TELLING_BEFORE.search(before) else ""
    after = after if _TELLING_AFTER.search(after) else ""
    return Numeral(before + number + after)


def displayed_text(text: str, format: str) -> str:
    """A text with what its format puts round it, as `"Ø"@` does."""
    return text.join(_parsed(format).around_text) if "@" in format and text.strip() else text


def hides_zero(format: str) -> bool:
    """Whether the format shows a zero as nothing, or as a dash."""
    section = _section_for(0, _parsed(format).sections)
    if section.digits:
        return not "".join(section.digits).strip("#?,.") and "0" not in section.words
    return not re.search(r"\w", section.words)


def _plain(value: float) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _section_for(value: float, sections: list[_Section]) -> _Section:
    for section in sections:
        if not section.condition or _COMPARISONS[section.condition[0]](value, section.condition[1]):
            return section
    return sections[-1]


def _drops_minus(section: _Section) -> bool:
    """A section for negative numbers shows their sign only by a minus, brackets or a colour of its own."""
    is_for_negatives = section.condition == ("<", 0)
    return is_for_negatives and not section.is_coloured and not re.search(r"[-−(]", section.words)


def _padded(number: str, section: _Section) -> str:
    """A whole number has its leading zeros, and what stands between its digits, as in `00-000`."""
    rest, end = number.zfill(sum(map(len, section.digits))), ""
    for digits, literal in zip(section.digits[:0:-1], section.literals[-2:0:-1], strict=True):
        rest, end = rest[: -len(digits)], literal + rest[-len(digits) :] + end
    return rest + end


@lru_cache(maxsize=1024)
def _parsed(format: str) -> _Format:
    groups: list[list[re.Match[str]]] = [[]]
    for part in _PART.finditer(format):
        if part["sign"] == ";":
            groups.append([])
        else:
            groups[-1].append(part)
    around_text = ["", ""]
    if any(part["sign"] == "@" for part in groups[-1]):
        around_text = _section(groups.pop()).words.split("@", 1)
    sections = list(map(_section, groups[:3]))
    if not format or not sections:
        return _Format([_Section(["General"], ["", ""], 1, None, is_coloured=False)], around_text)
    if len(sections) == 2 and not sections[0].condition and not sections[1].condition:
        sections[1] = sections[1]._replace(condition=("<", 0))
    for index, condition in enumerate(_USUAL_CONDITIONS.get(len(sections), [])):
        sections[index] = sections[index]._replace(condition=sections[index].condition or condition)
    return _Format(sections, around_text)


def _section(parts: list[re.Match[str]]) -> _Section:
    digits, literals = [], [""]
    for part in parts:
        if part["digits"]:
            digits.append(part["digits"])
            literals.append("")
        else:
            literals[-1] += (part["quoted"] or part["escaped"] or part["sign"] or "").replace("–", "-")
    scale: float = 100 if any(part["sign"] == "%" for part in parts) else 1
    if digits and digits[-1].endswith(","):
        # Each comma after the digits shows thousands.
        scale /= 1000 ** (len(digits[-1]) - len(digits[-1].rstrip(",")))
    brackets = [part["bracketed"] for part in parts if part["bracketed"]]
    conditions = [(match[1], float(match[2])) for match in map(_CONDITION.fullmatch, brackets) if match]
    return _Section(digits, literals, scale, next(iter(conditions), None), any(map(_COLOUR.fullmatch, brackets)))
