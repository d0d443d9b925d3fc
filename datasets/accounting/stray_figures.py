"""Requirements, units and numbers in cells that are not used."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from normcheck.datasets.accounting.margins import Margin, Text, label_of, with_neighbours
from normcheck.datasets.cells.figures import NUMBER, is_number, requirement_unit, without_dates
from normcheck.datasets.cells.quantities import conversion, is_numeric
from normcheck.datasets.cells.samples import Sample, Samples, number_in
from normcheck.datasets.maps.block import Block
from normcheck.datasets.maps.roles import Role
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import STATISTICS, meanings
from normcheck.engine.language.units import is_unit
from normcheck.engine.parsers.registry import UnreadableError, parser

_LONGEST = 120
_MOST_WORDS_OF_A_NAME = 6
_LONGEST_SYMBOL = 6
_IN = ("in", "v", "w")
_SIMILAR = 2
_RANGE_OF_A_GAUGE = re.compile(r"(?<![\d.,])(?:0|\d*[05]) ?[-–] ?\d+[05] ?mm")
_WORD = re.compile(r"[^\s\[\](),;:=]+")
_SIGN_OF_A_FIT = re.compile(r"[Øø⌀∅]|\d [A-Za-z]{1,2}\d")


class Requirement(NamedTuple):
    size: float
    """Its nominal, or else its limit. It is 0 for deviations alone."""
    lower: float
    upper: float
    """These two are infinite where they are open, and not numbers where a table must give them."""

    def is_met_by(self, number: float | None) -> bool:
        return number is not None and self.lower <= number <= self.upper

    def may_govern(self, number: float | None) -> bool:
        """Whether a number is of its order."""
        if number is None or not self.size:
            return False
        return (0 if self.lower == -math.inf else 1 / _SIMILAR) <= number / self.size <= _SIMILAR


@lru_cache(maxsize=4096)
def requirement_in(text: str) -> Requirement | None:
    """A requirement that can be nothing else, alone or after a name. `24-226` may be a lot, and `0-25 mm` a gauge."""
    if len(text) > _LONGEST or not re.search(r"\d", without_dates(text)) or re.fullmatch(NUMBER, text):
        return None
    if _RANGE_OF_A_GAUGE.search(text):
        return None
    starts = [word.start() for word in re.finditer(r"\S+", text)][:_MOST_WORDS_OF_A_NAME]
    parts = [*re.findall(r"[\[(]([^\[\]()]+)", text), *(text[start:] for start in starts)]
    return next(filter(None, map(_requirement, parts)), None)


def _requirement(text: str) -> Requirement | None:
    try:
        fields = parser("tolerance").parse(text)
    except UnreadableError:
        return None
    numbers = {name: value for name, value in fields.items() if isinstance(value, float)}
    size = numbers.get("size", 0)
    match fields["form"]:
        case "deviations" if re.search(r"[±+]| -\d*[.,]\d", text):
            return Requirement(size, size + numbers.get("lower", 0), size + numbers.get("upper", 0))
        case "limits" if fields.get("row_unit") or not numbers.keys() >= {"least", "most"}:
            lower, upper = numbers.get("least", -math.inf), numbers.get("most", math.inf)
            return Requirement(numbers.get("most", lower), lower, upper)
        case "class" if size and _SIGN_OF_A_FIT.search(text):
            return Requirement(size, math.nan, math.nan)
    return None


def is_measured_looking(sample: Sample) -> bool:
    return sample.is_numeric and not sample.is_numbering


def requirements_beside_numbers(margin: Margin, columns: Sequence[Sample], matcher: Headers) -> Iterator[Text]:
    """Those with a number after them or under them, or that one of these unread columns may be the readings of."""
    for texts in margin.texts:
        for index, (before, text, after) in enumerate(with_neighbours(texts)):
            requirement = requirement_in(text.words) if margin.leaves_out(text) else None
            if not requirement:
                continue
            later = (
                pair for pair in zip(texts[index:], texts[index + 1 :], strict=False) if margin.leaves_out(pair[1])
            )
            on_its_row = [_number(one.words) for label, one in later if not _is_context(label.words, matcher)]
            in_columns = (number for sample in columns for number in sample.numbers)
            numbers = list(filter(requirement.may_govern, (*on_its_row, _number(text.below), *in_columns)))
            numbers += filter(None, [_number(after.words)] if margin.leaves_out(after) else ())
            is_of_the_room = any(_is_context(re.split(r"[\d±(]", one.words)[0], matcher) for one in (before, text))
            if numbers and not (is_of_the_room and all(map(requirement.is_met_by, numbers))):
                yield text


def lone_numbers(margin: Margin, matcher: Headers) -> Iterator[tuple[str, Text]]:
    """Each number that its label does not explain, with that label."""
    for texts in margin.texts:
        label = Text()
        for before, text, after in with_neighbours(texts):
            if _number(text.words) is None:
                label = label if label.words and requirement_in(text.words) else text
            elif margin.leaves_out(text):
                name = label.words or label_of(before, text)
                has_other_unit = after.words and is_unit(after.words) and conversion(after.words, "mm") != 1
                is_limit = matcher.limit_of(name) and not meanings(name) & STATISTICS
                if not (_is_context(name, matcher) or has_other_unit or is_limit):
                    yield name, text


def _number(text: str) -> float | None:
    return number_in(text) if is_number(text) and without_dates(text) == text and not requirement_in(text) else None


def _is_context(label: str, matcher: Headers) -> bool:
    """Whether a label is that of a date, a temperature, an order or the like."""
    if _number(label) is not None:
        return False
    hints = matcher.wording.hints(label)
    is_of_the_form = meanings(label) & {"caption", "lot", "part", "id", "lot_size", "qty"}
    return bool(is_of_the_form or (hints.is_context and not hints.telling))


def roles_of_bare_numbers(block: Block, samples: Samples, given: Collection[str], matcher: Headers) -> list[Role]:
    """The readings and loads that were taken in their input's unit, because nothing on their rows names one."""
    columns = block.assignment.columns
    requirements = columns.get(matcher.roles.tolerance)
    if requirements and all(map(requirement_unit, samples(requirements.position).texts or [""])):
        return []
    return [
        role
        for role in columns.values()
        if is_numeric(role.input) and role.input.unit and not role.unit and block.assignment.units is None
        if role.input.name in (*matcher.wording.readings, *matcher.limits)
        if not {role.input.unit_from, role.input.unit_by} & {*columns, *given}
        if not (block.readings and all(column.unit for column in block.readings))
        if samples(role.position).texts and not samples(role.position).units
    ]


def units_in(margin: Margin, matcher: Headers) -> Iterator[tuple[Text, str]]:
    """Each unit that belongs to no number, as in `All forces in kN`."""
    for texts in margin.texts:
        for before, text, after in with_neighbours(texts):
            units = _free_units(text.words) if margin.leaves_out(text) else ()
            is_alone = len(_WORD.findall(text.words)) == 1
            has_own_number = any(_number(cell) is not None for cell in (after.words, before.words if is_alone else ""))
            if not units or has_own_number or requirement_in(after.words):
                continue
            label = before.words if is_alone else text.words
            is_of_a_person = is_alone and "closing" in meanings(label) and text.words.isupper()
            if not is_of_a_person and not (matcher.wording.hints(label).is_context and is_alone):
                yield from ((text, unit) for unit in units)


@lru_cache(maxsize=4096)
def _free_units(text: str) -> tuple[str, ...]:
    """A single letter is a unit only in brackets, and a micrometer is a gauge unless something is given in it."""
    words = [word.rstrip(".") for word in _WORD.findall(text[: 4 * _LONGEST])]
    units = []
    for before, word in zip(["", *words], words, strict=False):
        is_symbol = 1 < len(word) <= _LONGEST_SYMBOL and word != "in" and word == words[-1]
        is_named = (before.lower() in _IN and len(word) > 1) or f"[{word}]" in text or f"({word})" in text
        if (is_symbol or is_named) and not re.search(r"\d", before[-1:] + word[:1]) and is_unit(word):
            units.append(word)
    return tuple(units)
