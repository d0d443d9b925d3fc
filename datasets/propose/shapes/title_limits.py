"""The one requirement that a title block states for all the numbers under it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from normcheck.datasets.cells.figures import numbers_in, requirement_form
from normcheck.datasets.cells.numbers import NumberError, parse_number
from normcheck.datasets.maps.block import Field
from normcheck.datasets.maps.places import InTitle
from normcheck.datasets.propose.shapes.bodies import is_figure
from normcheck.datasets.propose.shapes.requirements import limit_in, split_requirement, unit_in
from normcheck.datasets.tables import Row
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.titles import is_circumstance
from normcheck.engine.language.units import is_unit


@dataclass
class TitleLimits:
    fields: dict[str, Field] = field(default_factory=dict)
    """By input."""
    figures: list[float] = field(default_factory=list)
    cells: set[tuple[int, int]] = field(default_factory=set)


@dataclass
class _Fact:
    input: str
    label: str
    text: str
    cells: list[tuple[int, int]]
    unit: str = ""
    name: str = ""
    figures: Sequence[float] = ()
    is_labelled: bool = True


def title_limits(titles: Sequence[Row], matcher: Headers) -> TitleLimits | None:
    """None if the titles state no limit, or state two: fit never chooses between them."""
    roles = matcher.roles
    facts = [fact for line, cells in titles for fact in _facts(line, cells, matcher)]
    names = [fact for fact in facts if fact.input == roles.name][:1]
    limits = _one_requirement(
        [fact for fact in facts if fact.input != roles.name and fact.input in matcher.inputs], matcher
    )
    units = _units(limits, names)
    if not limits or len(units) > 1:
        return None
    names = names or [_Fact(roles.name, "", fact.name, []) for fact in limits if fact.name][:1]
    stated = [*limits, *names, *(_Fact(roles.unit, "", unit, []) for unit in units)]
    return TitleLimits(
        {fact.input: Field(InTitle(fact.text), fact.label, fact.input) for fact in stated},
        [figure for fact in limits for figure in fact.figures],
        {cell for fact in stated for cell in fact.cells},
    )


def _units(limits: Sequence[_Fact], names: Sequence[_Fact]) -> set[str]:
    return {fact.unit for fact in limits} - {""} or {unit_in(fact.text) for fact in names} - {""}


def _one_requirement(facts: list[_Fact], matcher: Headers) -> list[_Fact]:
    """A size in a part's name yields to a requirement with a label."""
    facts = [fact for fact in facts if fact.is_labelled] or facts
    inputs = {fact.input for fact in facts}
    roles = matcher.roles
    as_limits = {roles.lower_deviation: roles.lower_limit, roles.upper_deviation: roles.upper_limit}
    if inputs == set(as_limits):
        # With no size, a lower and an upper tolerance are the limits themselves.
        facts = [replace(fact, input=as_limits[fact.input], figures=numbers_in([fact.text])) for fact in facts]
    is_stated_twice = len({(fact.input, fact.text) for fact in facts}) > len(inputs)
    has_limits = any(fact.figures for fact in facts) and inputs != {matcher.roles.nominal}
    return facts if has_limits and not is_stated_twice else []


def _facts(line: int, cells: Sequence[str], matcher: Headers) -> Iterator[_Fact]:
    filled = [position for position, cell in enumerate(cells) if cell.strip()]
    for index, position in enumerate(filled):
        label, text, places = (
            cells[filled[index - 1]] if index else "",
            cells[position],
            filled[max(index - 1, 0) : index + 1],
        )
        own_label, colon, rest = text.partition(":")
        if colon and rest.strip() and not re.search(r"\d", own_label):
            label, text, places = own_label, rest.strip(), [position]
        fact = _fact(label.strip(" :"), text, matcher)
        following = filled[index + 1 : index + 2]
        if fact and any(is_figure(cells[at]) or split_requirement(cells[at]) for at in following):
            # A row with several has one for each of its columns.
            yield from (fact, replace(fact, text=f"{text} {cells[following[0]]}"))
        elif fact:
            if following and is_unit(cells[following[0]].strip()) and not is_figure(cells[following[0]]):
                fact.unit, places = cells[following[0]].strip(), [*places, *following]
            fact.cells = [(line, place) for place in places]
            yield fact


def _fact(label: str, text: str, matcher: Headers) -> _Fact | None:
    roles, name = matcher.roles, limit_in(label, matcher)
    if matcher.is_ignored(label) and label:
        return None
    if name and name != roles.tolerance and is_figure(text):
        return _number(name, label, text, matcher)
    requirement = split_requirement(text, is_labelled=bool(name))
    if requirement and not is_circumstance(f"{label} {requirement.name}", matcher):
        subject = requirement.name.rpartition(":")[2].strip() or ("" if matcher.limit_of(label) else label)
        unit = requirement.unit or unit_in(label)
        return _Fact(roles.tolerance, label, requirement.text, [], unit, subject, requirement.figures, bool(name))
    if name == roles.tolerance and requirement_form(text) in ("deviations", "class", "general"):
        return _Fact(name, label, text.strip(), [], unit_in(label))
    return _Fact(roles.name, label, text.strip(), []) if matcher.input_of(label) == roles.name else None


def _number(name: str, label: str, text: str, matcher: Headers) -> _Fact | None:
    try:
        value, unit = parse_number(text, "," if "," in text else ".")
    except NumberError:
        return None
    if is_circumstance(label, matcher):
        return None
    is_size = name not in (matcher.roles.lower_deviation, matcher.roles.upper_deviation)
    subject = " ".join(word for word in label.split() if not matcher.limit_of(word) and not unit_in(f"of {word}"))
    return _Fact(name, label, text, [], unit or unit_in(label), subject, [value] if is_size else [])
