"""Which inputs a header may name, as far as the header alone can tell."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from normcheck._code_pages import as_decoded
from normcheck._errors import NormcheckError, nearest
from normcheck._text import folded, header_words, one_slip_apart, spellings
from normcheck.datasets.cells.quantities import conversion, is_numeric, suits
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.words.header_words import LONGEST_HEADER, unit_of, wording_of
from normcheck.datasets.words.labels import STATISTICS, meanings
from normcheck.datasets.words.verdicts import question_in
from normcheck.engine.language.model import Input, RuleSet
from normcheck.engine.language.roles import LIMIT_ROLES
from normcheck.engine.language.units import is_unit

_BRACKETS = re.compile(r"(.*\S)\s*[\[({]\s*(?:in\s+(?=\S))?([^\[\]{}]*?)\s*[\])}][\s:*]*", re.DOTALL)
_BEFORE_UNIT = re.compile(r"[\s_]+(?:in|v|w)[\s_]+|\s*[,/]\s*|[\s_]+")
_SHORTEST_SLIP = 5
_MOST_KEPT = 20_000


class Standing(IntEnum):
    """How surely a header names its input, the surest first."""

    LITERAL = 0
    """It is the input's very name, or --map names it."""
    ALIAS = 1
    WORDS = 2
    LOOSE = 3
    QUALIFIED = 4


@dataclass(frozen=True)
class Claim:
    standing: Standing
    input: Input
    """The likeliest."""
    unit: str = ""
    meanings: tuple[str, ...] = ()
    """The names of all the inputs that it may be, where the cells must decide."""
    order: int = 0
    is_alias: bool = False
    is_unsigned: bool = False
    """Whether --map says that it is a lower deviation without its minus."""

    @property
    def is_exact(self) -> bool:
        return self.is_alias or self.standing == Standing.LITERAL


class _MapKey(NamedTuple):
    """The left side of a --map: `measured`, `measured 2` or `unsigned lower_tolerance`."""

    name: str
    is_further: bool
    is_unsigned: bool


def name_and_unit(header: str) -> Iterator[tuple[str, str]]:
    """Each way to split a header into a name and what may be a unit, longest name first."""
    bracketed = _BRACKETS.fullmatch(header)
    if bracketed:
        if not bracketed[2].isdecimal():
            yield bracketed[1], bracketed[2]
        return
    for gap in reversed(list(_BEFORE_UNIT.finditer(header))):
        unit = header[gap.end() :]
        for joint in dict.fromkeys("/*" if "_" in unit else "/"):
            if unit and not unit[0].isdigit():
                yield header[: gap.start()], unit.replace("_per_", "/").replace("_", joint)


class Headers:
    """Recognises the headers of a rule set's inputs."""

    def __init__(self, rule_set: RuleSet, options: ReadOptions, planned: Iterable[str] = ()) -> None:
        """`planned` are the characteristics of a control plan, whose names come before any input's."""
        self.rule_set, self.options = rule_set, options
        self.inputs = rule_set.inputs
        self.wide = {
            key: replace(self.inputs[rule_set.wide], name=f"@planned {index}", title=key, aliases=(key,))
            for index, key in enumerate(planned)
        }
        """For each characteristic, a copy of the input that its column would feed."""
        self.wording = wording_of(rule_set)
        self.vocabulary, self.roles = rule_set.vocabulary, rule_set.vocabulary.roles
        self.limits = self.roles.limits
        self.reading_inputs = [name for name in self.vocabulary.piece_readings if name in self.inputs]
        """Those that are read off a piece. A rule set without any has plain tables only."""
        self.ignored = {folded(header) for header in options.ignore}
        self.others = {folded(header) for header in rule_set.other_columns}
        self._map_keys = {key: _map_key(key, rule_set) for key in options.map}
        self.mapped = {parts.name: options.map[key] for key, parts in self._map_keys.items() if not parts.is_further}
        self.aliases = _aliases(rule_set) | {folded(key): declared for key, declared in self.wide.items()}
        self.fallbacks = _fallbacks(rule_set)
        self._claims: dict[str, Claim | None] = {}
        self._narrowed: dict[frozenset[str], Headers] = {}

    def prefer(self, header: str) -> None:
        """Of the headers that may stand in for an input, takes this one first."""
        word = folded(header)
        if word in self.fallbacks:
            self.fallbacks = {word: self.fallbacks[word]} | self.fallbacks

    def narrowed(self, headers: Sequence[str]) -> "Headers":
        """For one table: an input whose mapped column it lacks may have its usual header."""
        if not self.mapped:
            return self
        claims = filter(None, map(self.claim, headers))
        present = frozenset(claim.input.name for claim in claims if claim.standing == Standing.LITERAL)
        if present not in self._narrowed:
            narrowed = self._narrowed[present] = copy(self)
            narrowed.mapped = {name: header for name, header in self.mapped.items() if name in present}
            narrowed._claims = {}
        return self._narrowed[present]

    def is_exact(self, header: str) -> bool:
        """Whether a header names an input by --map, by its name or by an alias."""
        claim = self.claim(header)
        return claim is not None and claim.is_exact

    def claim(self, header: str) -> Claim | None:
        """The input that a header most likely names, and the unit that it gives."""
        if header not in self._claims:
            if len(self._claims) > _MOST_KEPT:
                self._claims.clear()
            self._claims[header] = self._claim(header.strip()) if len(header) <= LONGEST_HEADER else None
        return self._claims[header]

    def input_of(self, header: str) -> str:
        """The name of the input that a header most likely feeds, or the empty text."""
        claim = self.claim(header)
        return claim.input.name if claim else ""

    def positions(self, headers: Sequence[str]) -> dict[str, int]:
        """The position of the first column for each input that has one."""
        return _positions(tuple(headers), self)

    def is_planned(self, header: str) -> bool:
        """Whether a header names a characteristic of the control plan."""
        claim = self.claim(header)
        return claim is not None and claim.input.name not in self.inputs

    def input_for_samples(self, present: Iterable[str]) -> str:
        """The input that readings feed if their header does not say what they are, given the inputs beside them."""
        beside, samples = set(present), self.vocabulary.samples
        return next((name for name in samples if name in self.inputs and beside.issuperset(samples[name])), "")

    def limit_of(self, label: str) -> str:
        """The input of a requirement that a row's label names, or the empty text."""
        name = self.input_of(label)
        if name:
            return name if name in self.limits else ""
        names = (self.roles.input_for(role) for role in LIMIT_ROLES if role in meanings(label))
        return next((name for name in names if name in self.inputs), "")

    def statistic_of(self, label: str, neighbours: Container[str]) -> str:
        """The statistic that a label names, if any. `R` and `s` are none among pieces that go by letters."""
        is_letter = len(label.strip()) == 1 and "A" in neighbours
        if is_letter or self.input_of(label) in self.mapped or label.strip() in self.wide:
            return ""
        return min(meanings(label) & STATISTICS, default="")

    def is_verdict_header(self, header: str) -> bool:
        """Whether a column beside the readings may hold the verdict on them."""
        claim = self.claim(header)
        if claim and self.roles.verdict in (claim.input.name, *claim.meanings):
            return True
        return question_in(header, self.vocabulary) is not None

    def keys_naming(self, header: str) -> list[str]:
        """The keys of --map that ask for this header."""
        return [
            key
            for key, parts in self._map_keys.items()
            if _mapped_unit(header.strip(), self.options.map[key], self.inputs[parts.name]) is not None
        ]

    def is_ignored(self, header: str) -> bool:
        return folded(header) in self.ignored

    def is_context(self, header: str) -> bool:
        """Whether a header that names no input is ignored, or is that of a date, an operator or the like."""
        if self.is_ignored(header) or folded(header) in self.others:
            return True
        hints = self.wording.hints(header)
        return not self.claim(header) and (hints.is_context or (hints.is_label and not hints.telling))

    def is_displaced(self, header: str) -> bool:
        """Whether the header names an input for which --map has chosen another column."""
        alias = self._by_alias(header) if self.mapped else None
        return alias is not None and alias[0].name in self.mapped and not self.keys_naming(header)

    def score(self, cells: Sequence[str]) -> int:
        """How many inputs a row would feed if it were the header."""
        claims = (self.claim(cell) for cell in cells if cell)
        named = {claim.input.name for claim in claims if claim}
        return len(named | {declared.name for _, declared in self.fallen_back(cells)})

    def fallen_back(self, headers: Sequence[str]) -> Iterator[tuple[int, Input]]:
        """The columns that may stand in for an input, the best first."""
        if not self.fallbacks:
            return
        free = {
            folded(header): position
            for position, header in reversed(list(enumerate(headers)))
            if 0 < len(header) <= LONGEST_HEADER and not self.is_exact(header)
        }
        for word, declared in self.fallbacks.items():
            if word in free and word not in self.ignored and declared.name not in self.mapped:
                yield free[word], declared

    def further_inputs(self, header: str) -> list[str]:
        """The inputs that the rule set's `further_columns` offers to a column that nothing else took, in order."""
        further = self.rule_set.further_columns
        if not further or self.is_ignored(header) or self.keys_naming(header):
            return []
        words = header_words(header[:LONGEST_HEADER])
        first = self.inputs[further.of]

        def has_any(listed: Sequence[str]) -> bool:
            return any((folded(word) or word) in words for word in listed)

        if has_any(further.unless) or not has_any((first.name, *first.aliases, *first.fallbacks)):
            return []
        preferred = [name for name, listed in further.by_word.items() if has_any(listed)]
        return [name for name in (*preferred, *further.inputs) if name not in self.options.map]

    def _claim(self, header: str) -> Claim | None:
        if not header or self.is_ignored(header):
            return None
        for key in self.keys_naming(header):
            name, is_further, is_unsigned = self._map_keys[key]
            unit = _mapped_unit(header, self.options.map[key], self.inputs[name]) or self._percent(header, name)
            if is_further:
                return Claim(Standing.QUALIFIED, self.inputs[name], unit, (name,), is_alias=True)
            return Claim(Standing.LITERAL, self.inputs[name], unit, is_unsigned=is_unsigned)
        if header in self.wide:
            return Claim(Standing.LITERAL, self.wide[header])
        alias = self._by_alias(header)
        if alias and alias[0].name in self.mapped:
            return None
        by_words = self._by_words(header)
        if not alias:
            return None if folded(header) in self.fallbacks else by_words
        declared, unit = alias
        return _alias_claim(header, declared, unit or self._percent(header, declared.name), by_words)

    def _percent(self, header: str, name: str) -> str:
        """A tolerance may be a share of the nominal."""
        zone = self.rule_set.vocabulary.zone
        return "%" if "%" in header and name in (zone.tolerance, zone.lower_deviation, zone.upper_deviation) else ""

    def _by_words(self, header: str) -> Claim | None:
        naming = self.wording.naming(header)
        if not naming:
            return None
        standing = Standing.QUALIFIED if naming.is_qualified else Standing.LOOSE if naming.is_loose else Standing.WORDS
        return Claim(standing, self.inputs[naming.meanings[0]], naming.unit, naming.meanings, naming.order)

    def _by_alias(self, header: str) -> tuple[Input, str] | None:
        bracketed = _BRACKETS.fullmatch(header)
        whole = self.aliases.get(folded(header))
        if whole and not bracketed:
            return whole, ""
        for name, unit in name_and_unit(header):
            declared = self.wide.get(name) or self.aliases.get(folded(name))
            if not declared:
                continue
            if not is_numeric(declared) and bracketed and unit in ("", "-", "–"):
                return declared, ""
            # `min` in brackets is a minimum, unless the input is a time.
            is_other_unit = bracketed and not whole and unit != "min" and _takes_units(declared) and is_unit(unit)
            if is_other_unit or (_takes_units(declared) and conversion(unit, unit_of(declared)) is not None):
                return declared, unit
        return (whole, "") if whole else None


@lru_cache(maxsize=256)
def _positions(headers: tuple[str, ...], matcher: Headers) -> dict[str, int]:
    positions: dict[str, int] = {}
    for position, name in enumerate(map(matcher.input_of, headers)):
        if name:
            positions.setdefault(name, position)
    return positions


def require_inputs(option: str, names: Sequence[str], inputs: Mapping[str, Input]) -> None:
    """Refuses an option that names an input which the rule set lacks."""
    for key in names:
        name = _split_key(key).name if option == "--map" else key
        if name not in inputs:
            raise NormcheckError(f"{option}: the rule set has no input '{name}'.{nearest(name, inputs)}")


def _alias_claim(header: str, declared: Input, unit: str, by_words: Claim | None) -> Claim | None:
    """For a header that is an alias. Its words may leave it more than one meaning."""
    if header.endswith("?") and is_numeric(declared):
        return by_words  # `Measured?` may ask for a yes.
    if declared.name in (header, *(name for name, _ in name_and_unit(header))):
        return Claim(Standing.LITERAL, declared, unit, by_words.meanings if by_words else (), is_alias=True)
    if by_words and by_words.standing == Standing.LOOSE and declared.name in by_words.meanings:
        return Claim(Standing.LOOSE, declared, unit, by_words.meanings, by_words.order, is_alias=True)
    if by_words and by_words.input is not declared and not unit and _BRACKETS.fullmatch(header):
        # In `Tol (-)` the dash is a sign, and in `Tolerance [-]` it may stand for no unit.
        return Claim(Standing.LOOSE, by_words.input, "", (*by_words.meanings, declared.name), by_words.order)
    return Claim(Standing.ALIAS, declared, unit, is_alias=True)


def _split_key(key: str) -> _MapKey:
    signed = key.removeprefix("unsigned ")
    name = re.sub(r" \d+$", "", signed)
    return _MapKey(name, is_further=name != signed, is_unsigned=signed != key)


def _map_key(key: str, rule_set: RuleSet) -> _MapKey:
    require_inputs("--map", [key], rule_set.inputs)
    parts = _split_key(key)
    if parts.is_further and parts.name not in wording_of(rule_set).readings:
        raise NormcheckError(f"--map '{key}': only a reading or a load may have a further column.")
    if parts.is_unsigned and parts.name != rule_set.vocabulary.zone.lower_deviation:
        raise NormcheckError(f"--map '{key}': only the lower deviation may be unsigned.")
    return parts


def _takes_units(declared: Input) -> bool:
    return is_numeric(declared) or bool(declared.unit_from)


def _mapped_unit(header: str, wanted: str, declared: Input) -> str | None:
    """The unit of the header that --map asks for, with or without its unit. None for any other header."""
    is_whole = header in as_decoded(wanted.strip()) or folded(header) == folded(wanted) != ""
    for name, unit in name_and_unit(header) if _takes_units(declared) else ():
        if not is_whole and folded(name) != folded(wanted):
            continue
        if conversion(unit, unit_of(declared)) is not None or (_BRACKETS.fullmatch(header) and is_unit(unit)):
            return "" if unit in ("-", "–") else unit
    return "" if is_whole else None


@lru_cache(maxsize=16)
def _aliases(rule_set: RuleSet) -> dict[str, Input]:
    inputs = [declared for name, declared in rule_set.inputs.items() if name != rule_set.vocabulary.zone.deviation]
    pairs = ((alias, declared) for declared in reversed(inputs) for alias in declared.aliases)
    aliases = {word: declared for alias, declared in pairs for text in as_decoded(alias) for word in spellings(text)}
    return aliases | {folded(declared.name): declared for declared in inputs}


@lru_cache(maxsize=16)
def _fallbacks(rule_set: RuleSet) -> dict[str, Input]:
    pairs = ((header, declared) for declared in rule_set.inputs.values() for header in declared.fallbacks)
    return {word: declared for header, declared in pairs for word in sorted(spellings(header))}


@lru_cache(maxsize=4096)
def near_misses(header: str, rule_set: RuleSet) -> tuple[str, ...]:
    """The inputs that a header would name, but for a slip or for its unit."""
    aliases = _aliases(rule_set)
    others = {folded(other) for other in rule_set.other_columns}
    is_bracketed = bool(_BRACKETS.fullmatch(header))
    names = []
    for name, unit in [(header, ""), *name_and_unit(header)]:
        word = folded(name)
        for alias, declared in aliases.items() if word not in others else ():
            is_slip = len(alias) >= _SHORTEST_SLIP and one_slip_apart(word, alias)
            if is_slip and (not unit or is_bracketed or suits(unit, declared)):
                names.append(declared.name)
        if (
            word in aliases
            and unit not in ("", "min")
            and is_numeric(aliases[word])
            and (is_bracketed or is_unit(unit))
        ):
            names.append(aliases[word].name)
    return tuple(dict.fromkeys(names))
