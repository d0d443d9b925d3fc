"""What a rule set knows about the words in headers and cells: the compiled key `columns`."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from normcheck.engine.language.roles import Roles
from normcheck.engine.language.vocabulary_words import Dictionary, Spellings

Phrase = frozenset[str]
"""The words of a header, in any order."""

NOTHING = "nothing"
"""Among the meanings of a loose header: it may feed no input at all."""
CONFORMING, NONCONFORMING = "conforming", "nonconforming"


@dataclass(frozen=True)
class Zone:
    """The inputs that play each part in a tolerance zone. A part that the rule set lacks is the empty text."""

    reading: str = ""
    nominal: str = ""
    tolerance: str = ""
    lower_limit: str = ""
    upper_limit: str = ""
    lower_deviation: str = ""
    upper_deviation: str = ""
    excess: str = ""
    deviation: str = ""
    """The reading less the nominal. No header names it by itself: its column is taken where a row has no reading."""
    bound: str = ""
    """It is `below` for a reading written `<0.01`, and `above` for `>500`."""


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Each field is described with the key of its name, in `ColumnsSpec`."""

    roles: Roles
    dictionary: Dictionary = field(default_factory=Dictionary)
    filler: frozenset[str] = frozenset()
    vague: frozenset[str] = frozenset()
    qualifiers: frozenset[str] = frozenset()
    context: frozenset[str] = frozenset()
    unrelated: frozenset[str] = frozenset()
    prepositions: frozenset[str] = frozenset()
    labels: frozenset[str] = frozenset()
    names: frozenset[str] = frozenset()
    tallies: frozenset[str] = frozenset()
    no_verdicts: frozenset[str] = frozenset()
    meanings: dict[Phrase, tuple[str, ...]] = field(default_factory=dict)
    """The inputs that each phrase may name, the likeliest first. Of two phrases for one input, the earlier wins."""
    loose: frozenset[Phrase] = frozenset()
    cells: dict[str, frozenset[str]] = field(default_factory=dict)
    readings: tuple[str, ...] = ()
    needs: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Each group starts with the input that it stands under."""
    sheets_with: tuple[str, ...] = ()
    piece_readings: tuple[str, ...] = ()
    samples: dict[str, tuple[str, ...]] = field(default_factory=dict)
    undivided: tuple[str, ...] = ()
    zone: Zone = Zone()
    verdict: str = ""
    verdicts: Spellings = field(default_factory=Spellings)
    """For each spelling, the key of `VerdictsSpec` that lists it."""
    negations: tuple[str, ...] = ()

    def phrase(self, words: Iterable[str]) -> Phrase:
        return without_filler(words, self.filler)


def without_filler(words: Iterable[str], filler: frozenset[str]) -> Phrase:
    """Filler counts only where there is nothing else, as in `Value` and `Value 2`."""
    phrase = frozenset(words)
    rest = phrase - filler
    return phrase if all(word.isdecimal() for word in rest) else rest
