"""What the words of a header say: which inputs it names, which it hints at, and whether it is known context."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile

from normcheck.datasets.cells.quantities import conversion, is_numeric, suits
from normcheck.engine.language.model import Input, RuleSet, written
from normcheck.engine.language.units import is_unit
from normcheck.engine.language.vocabulary import NOTHING, Phrase
from normcheck.engine.language.vocabulary_words import UNLISTED

DEVIATION_WORD = "deviation"
"""The word of headers, with all its translations, and not the input."""
LONGEST_HEADER = 200
_MOST_WORDS = 9
_LONGEST_UNIT = 7
_SHORTEST_ABBREVIATION = 3
_FIELD_NUMBER = re.compile(r"^\d{1,2}[a-z]?[.)]\s+")
_BRACKET = re.compile(r"[\[({]\s*(?:in\s+(?=\S))?([^\[\](){}]*?)\s*[\])}]")
_NUMBER_SIGN = re.compile(r"(?:\b(?:no|nr|č)\b\.?|#)\s*(?=\d)", re.IGNORECASE)
_LAST_LETTER = re.compile(r"\s[A-Z]$")
"""The C of `rev C` is not the Czech č., for a number."""
_PIECE = re.compile(r"[^\s_,;]+")
_LETTER_ORDINALS = frozenset(UNLISTED + letters for letters in ("a", "b", "c", "i", "ii", "iii"))


@dataclass(frozen=True)
class Naming:
    """A header that has the words of an input's name."""

    meanings: tuple[str, ...]
    unit: str
    order: int
    """The place of its phrase in the vocabulary."""
    is_loose: bool
    is_qualified: bool
    """Whether it has a number or a qualifier as well, as `Measured 2` and `Peak force` do."""


@dataclass(frozen=True)
class Hints:
    """What a header that was not read says about its column."""

    telling: tuple[str, ...]
    """The inputs that it points at."""
    related: tuple[str, ...]
    """The inputs that it merely has a word in common with."""
    is_context: bool
    is_label: bool
    is_unrelated: bool
    """Whether it says that the column holds something else, such as a price."""


class Wording:
    def __init__(self, rule_set: RuleSet) -> None:
        self.inputs = rule_set.inputs
        self.vocabulary = rule_set.vocabulary
        self.words = lru_cache(maxsize=4096)(self._words)
        self.readings = self.vocabulary.readings or _judged_inputs(rule_set)
        self._order = {phrase: index for index, phrase in enumerate(self.vocabulary.meanings)}
        self._own_words = {word for name in self.readings for word in self.words(name)}
        self._input_words = frozenset().union(*self.vocabulary.meanings)
        self.naming = lru_cache(maxsize=4096)(self._naming)
        self.hints = lru_cache(maxsize=4096)(self._hints)

    def _words(self, text: str) -> Phrase:
        plain = _NUMBER_SIGN.sub(" ", _FIELD_NUMBER.sub("", text[:LONGEST_HEADER]))
        return self.vocabulary.phrase(self.vocabulary.dictionary.words(plain))

    def unit(self, header: str) -> str:
        """The unit that stands in a header, whatever it may be the unit of."""
        splits = self._splits(header[:LONGEST_HEADER], first_piece=0)
        return next((unit for _, unit in splits if _is_plainly_a_unit(unit, header)), "")

    def _naming(self, header: str) -> Naming | None:
        if len(_PIECE.findall(header)) > _MOST_WORDS or not header.strip("0123456789., "):
            return None
        for name, unit in [*self._splits(header), (header, "")]:
            naming = self._named(self.words(name), unit) or self._named(self._unabbreviated(name), unit)
            if naming and (self._takes_unit(naming, header) if unit else not self._hides_a_unit(naming, header)):
                return naming
        return None

    def _hides_a_unit(self, naming: Naming, header: str) -> bool:
        """In `Kraft (to)` the bracket holds tonnes, and no word that may be left out."""
        short = [text for text in _BRACKET.findall(header) if text.isalpha() and len(text) < _SHORTEST_ABBREVIATION]
        is_load = naming.meanings[0] in self.readings and self.inputs[naming.meanings[0]].must_use
        return bool(is_load) and any(self.words(text) <= self.vocabulary.filler for text in short)

    def _splits(self, header: str, first_piece: int = 1) -> Iterator[tuple[str, str]]:
        """Each way to take what may be a unit out of a header."""
        places = [(bracket.span(), bracket[1]) for bracket in _BRACKET.finditer(header)]
        places += [(piece.span(), piece[0]) for piece in list(_PIECE.finditer(header))[first_piece:]]
        for (start, end), unit in places:
            is_last = not header[end:].strip()
            # `min` is a minimum far more often than a minute, and `in` is an inch only at the end.
            is_word = not self.vocabulary.dictionary.word(unit.lower()).startswith(UNLISTED)
            is_number = unit[:1].isdecimal() or unit in ("", "-", "–")
            if (
                len(unit) <= _LONGEST_UNIT
                and not is_number
                and (not is_word or (is_last and unit in ("in", "%", "rpm")))
            ):
                yield f"{header[:start]} {header[end:]}", unit

    def _takes_unit(self, naming: Naming, header: str) -> bool:
        declared = self.inputs[naming.meanings[0]]
        if not is_numeric(declared) and not declared.unit_from:
            return False
        if f"[{naming.unit}]" in header or (f"({naming.unit})" in header and naming.unit not in "ABCD"):
            return suits(naming.unit, declared)
        return conversion(naming.unit, unit_of(declared)) is not None

    def _named(self, words: Phrase, unit: str) -> Naming | None:
        meanings = self.vocabulary.meanings
        if words in meanings:
            return Naming(meanings[words], unit, self._order[words], words in self.vocabulary.loose, is_qualified=False)
        unnumbered = frozenset(word for word in words if not word.isdecimal() and word not in _LETTER_ORDINALS)
        for core in (unnumbered, words - self.vocabulary.qualifiers, *self._without_qualifiers(unnumbered)):
            readings = tuple(name for name in meanings.get(core, ()) if name in self.readings)
            # `Max 2` is no reading, although `Max` may be one.
            if readings and (core not in self.vocabulary.loose or self._is_first_a_reading(core)):
                return Naming(readings[:1], unit, self._order[core], is_loose=False, is_qualified=True)
        return None

    def _is_first_a_reading(self, phrase: Phrase) -> bool:
        numeric = (name for name in self.vocabulary.meanings[phrase] if name != NOTHING)
        return next(name for name in numeric if is_numeric(self.inputs[name])) in self.readings

    def _without_qualifiers(self, words: Phrase) -> list[Phrase]:
        """A qualifier may also belong to the phrase, so they are taken away singly before all at once."""
        qualifiers = words & self.vocabulary.qualifiers
        return [*(words - {word} for word in sorted(qualifiers)), words - qualifiers]

    def _unabbreviated(self, name: str) -> Phrase:
        """The words, with each that is cut short and ends in a point taken as the input's word that starts so."""
        words = self.words(name)
        for cut in re.findall(rf"([^\W\d_]{{{_SHORTEST_ABBREVIATION},}})\.", name):
            start = self.words(cut)
            longer = [word for word in self._input_words if any(map(word.startswith, start))]
            if len(longer) == 1:
                words = (words - start) | set(longer)
        return words

    def _hints(self, header: str) -> Hints:
        vocabulary = self.vocabulary
        words = self.words(header) - vocabulary.filler
        telling_words = {word for word in words - vocabulary.vague - vocabulary.context if _is_a_real_word(word)}
        telling_words |= words & self._own_words - vocabulary.vague
        telling: list[str] = []
        related: list[str] = []
        explained = set(self._own_words)
        sharing = [phrase for phrase in vocabulary.meanings if not phrase.isdisjoint(words)]
        for phrase in sorted(sharing, key=lambda phrase: (not phrase <= words, -len(phrase & words))):
            names = [name for name in vocabulary.meanings[phrase] if name != NOTHING]
            if phrase <= words:
                explained |= phrase
                is_telling = phrase & telling_words or self._is_a_reading_s_name(phrase)
                (telling if is_telling and not self._is_part(phrase, words, sharing) else related).extend(names)
            elif phrase & telling_words:
                telling += [name for name in names if name in self.readings]
                related += [name for name in names if not self._is_one_side(name)]
        return Hints(
            tuple(dict.fromkeys(telling)),
            tuple(name for name in dict.fromkeys(related) if name not in telling),
            is_context=bool(words & vocabulary.context - explained),
            is_label=bool(words & (vocabulary.labels | vocabulary.context)),
            is_unrelated=bool(self._subject(header) & vocabulary.unrelated - explained),
        )

    def _is_part(self, phrase: Phrase, words: Phrase, others: list[Phrase]) -> bool:
        """Whether a phrase that names no reading is only a part of a longer one among the words."""
        names = set(self.vocabulary.meanings[phrase])
        return names.isdisjoint(self.readings) and any(phrase < longer <= words for longer in others)

    def _is_a_reading_s_name(self, phrase: Phrase) -> bool:
        """`PD` and `mean diameter` tell as a whole, although no word of theirs does."""
        vocabulary = self.vocabulary
        has_letters = len("".join(phrase).replace(UNLISTED, "")) > 1 and not any(map(str.isdecimal, phrase))
        return has_letters and phrase not in vocabulary.loose and vocabulary.meanings[phrase][0] in self.readings

    def _subject(self, header: str) -> set[str]:
        """The words that say what a column holds. In `Load at speed`, that is the first."""
        plain = _NUMBER_SIGN.sub(" ", _FIELD_NUMBER.sub("", _LAST_LETTER.sub("", header[:LONGEST_HEADER])))
        words = self.vocabulary.dictionary.words(plain)
        leading = [*words[:1], *takewhile(lambda word: word not in self.vocabulary.prepositions, words[1:])]
        return set(leading)

    def _is_one_side(self, name: str) -> bool:
        zone = self.vocabulary.zone
        return name in (zone.lower_limit, zone.upper_limit, zone.lower_deviation, zone.upper_deviation)


@lru_cache(maxsize=16)
def wording_of(rule_set: RuleSet) -> Wording:
    return Wording(rule_set)


def unit_of(declared: Input) -> str:
    """A text that takes its row's unit, as a tolerance does, is a length unless it says otherwise."""
    return declared.unit or ("mm" if declared.unit_from else "")


def _judged_inputs(rule_set: RuleSet) -> tuple[str, ...]:
    """The readings of a rule set that names none: the numbers that must be used, set a rule off, or are compared."""
    names = {name for name, declared in rule_set.inputs.items() if declared.must_use}
    for rule in rule_set.rules:
        names |= rule.applies.inputs
        if rule.limits and written(rule.limits.value).op == "input":
            names |= rule.limits.value.inputs
    return tuple(name for name, declared in rule_set.inputs.items() if name in names and is_numeric(declared))


def _is_a_real_word(word: str) -> bool:
    return len(word.removeprefix(UNLISTED)) > 2 and not word.isdecimal()


def _is_plainly_a_unit(unit: str, header: str) -> bool:
    """A lone letter after a name, as in `Cavity A`, is no unit."""
    return (len(unit) > 1 or (unit in "N%°" and unit != header) or f"[{unit}]" in header) and is_unit(unit)
