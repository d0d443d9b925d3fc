"""The key `columns` of a rule file, and its compilation."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from pydantic import Field

from normcheck._errors import nearest
from normcheck._yaml import Spec, Text
from normcheck.engine.language.model import Input
from normcheck.engine.language.vocabulary import NOTHING, Phrase, Vocabulary, Zone, without_filler
from normcheck.engine.language.vocabulary_words import Dictionary, Spellings, tokens

Texts = list[Text] | Text
"""A list, or one text with commas."""
T = TypeVar("T")
_FINER_KINDS = ("unrelated", "prepositions", "names", "tallies", "no_verdicts")


class ZoneSpec(Spec):
    """The inputs that make a tolerance zone, by which Min, Max and a deviation without its sign are understood."""

    reading: str = ""
    nominal: str = ""
    tolerance: str = ""
    lower_limit: str = ""
    upper_limit: str = ""
    lower_deviation: str = ""
    upper_deviation: str = ""
    excess: str = ""
    """By how much the file itself says that the reading is outside."""


class VerdictsSpec(Spec):
    """The words in which a file gives its own verdict."""

    good: Texts = ""
    bad: Texts = ""
    outright: Texts = ""
    """Bad ones that can be nothing else, as a negated good one cannot, and so count under any header."""
    neutral: Texts = ""
    """Cells that give no verdict, such as `n/a`."""
    approvals: Texts = ""
    """Cells that give no verdict, but a bad one if they are negated, such as `released`."""
    marks: Texts = ""
    """Cells that say yes to their header."""
    negations: Texts = ""
    """Words that say no to their header, or turn the verdict that follows them."""


class ColumnsSpec(Spec):
    """How headers are understood. In a spelling, a star stands for an ending of up to three letters."""

    words: dict[str, Texts] = Field(default_factory=dict)
    """Each word, with its translations, abbreviations and symbols."""
    endings: Texts = ""
    """Those that are cut off a word that is not listed."""
    filler: Texts = ""
    """Words that add nothing to a header."""
    vague: Texts = ""
    """Words that do not point at an input by themselves."""
    qualifiers: Texts = ""
    """Words that may be added to the header of a reading, as in `peak force`."""
    context: Texts = ""
    """Words of columns that bear on no verdict, unless the header also has a telling word of an input."""
    unrelated: Texts = ""
    """Context that says what the column holds, and so outweighs a telling word, as in `actual price`."""
    prepositions: Texts = ""
    """Words after which an unrelated word is a mere circumstance, as in `load at speed`."""
    names: Texts = ""
    """Labels whose cells are names, which may look like verdicts, as the machine `NC` does."""
    tallies: Texts = ""
    """Words that make a count of a verdict, as in `pieces NOK`."""
    no_verdicts: Texts = ""
    """Words of columns whose cells are never verdicts, as in `reaction plan`."""
    labels: Texts = ""
    """Words of columns that name or count something, and bear on no verdict unless they hold readings or verdicts."""
    headers: dict[str, Texts] = Field(default_factory=dict)
    """For an input, more headers, the best first. They are read in any order of words, where the cells fit."""
    exact_only: list[str] = Field(default_factory=list)
    """Inputs that only their name and their aliases name, letter for letter."""
    loose: dict[str, list[str]] = Field(default_factory=dict)
    """For a header, the inputs that it may name, the likeliest first, and `nothing` if it may name none."""
    cells: dict[str, Texts] = Field(default_factory=dict)
    """For an input, words beside its choices that give its column away when they stand in the cells."""
    readings: list[str] = Field(default_factory=list)
    """The readings and loads. A second column for one of them is judged too."""
    needs: dict[str, list[str]] = Field(default_factory=dict)
    """The inputs that an unread column could supply to a row, each with the others that would do instead."""
    sheets_with: list[str] = Field(default_factory=list)
    """A workbook's sheet is read if it has one of these inputs. By default, any that sets a rule off."""
    zone: ZoneSpec | None = None
    verdict: str = ""
    """The input that takes the file's own verdict, with the choices `conforming` and `nonconforming`."""
    verdicts: VerdictsSpec | None = None


class OwnHeader(NamedTuple):
    """The name or an alias of a user's own input."""

    text: str
    input: str
    rivals: frozenset[str]
    """The later built-in inputs, which must leave the header to it."""


def compile_vocabulary(
    specs: Sequence[ColumnsSpec], inputs: Mapping[str, Input], own_headers: Sequence[OwnHeader]
) -> Vocabulary:
    """One vocabulary from the `columns` of each file, and from the inputs' names and aliases. Later files win."""
    for spec in specs:
        _require_inputs(spec, inputs)
    dictionary = _dictionary(specs)
    kinds = {
        kind: _listed(dictionary, (spelling for spec in specs for spelling in _split(getattr(spec, kind))))
        for kind in ("filler", "vague", "qualifiers", "labels", "context", *_FINER_KINDS)
    }
    kinds["context"] |= kinds["unrelated"]
    kinds["labels"] |= kinds["names"]
    cells = {name: _listed(dictionary, _split(texts)) for spec in specs for name, texts in spec.cells.items()}
    exact_only = {name for spec in specs for name in spec.exact_only}
    names = [name for name in inputs if name not in exact_only]
    aliases = [(alias, name) for name in names for alias in (name, *inputs[name].aliases)]
    headers = [(header, name) for spec in specs for name, texts in spec.headers.items() for header in _split(texts)]
    loose = {header: tuple(names) for spec in specs for header, names in spec.loose.items()}
    _list_own_words(dictionary, [*dict(aliases), *dict(headers), *loose])

    def phrase(header: str) -> Phrase:
        return without_filler(dictionary.words(header), kinds["filler"])

    # An alias may come down to one word of many uses, as the German `Art` does to `type`.
    plain_words = kinds["vague"] | kinds["labels"] | kinds["context"]
    phrases = ((phrase(alias), name) for alias, name in aliases)
    meanings = _unambiguous(
        (words, name) for words, name in phrases if len(words) > 1 or not words <= plain_words or words == phrase(name)
    )
    meanings |= _unambiguous((phrase(name), name) for name in names)
    meanings |= {phrase(header): (name,) for header, name in headers}
    meanings |= {phrase(header): candidates for header, candidates in loose.items()}
    regained = _regained(own_headers, meanings, phrase)
    zones = [Zone(**spec.zone.model_dump()) for spec in specs if spec.zone]
    verdicts = [spec.verdicts for spec in specs if spec.verdicts]
    return Vocabulary(
        dictionary,
        filler=kinds["filler"],
        vague=kinds["vague"],
        qualifiers=kinds["qualifiers"],
        context=kinds["context"],
        unrelated=kinds["unrelated"],
        prepositions=kinds["prepositions"],
        labels=kinds["labels"],
        names=kinds["names"],
        tallies=kinds["tallies"],
        no_verdicts=kinds["no_verdicts"],
        meanings=meanings | regained,
        loose=frozenset(map(phrase, loose)).difference(regained),
        cells=cells,
        readings=tuple(dict.fromkeys(name for spec in specs for name in spec.readings)),
        needs={name: (name, *others) for spec in specs for name, others in spec.needs.items()},
        sheets_with=tuple(name for spec in specs for name in spec.sheets_with),
        zone=_last(zones, Zone()),
        verdict=_last([spec.verdict for spec in specs if spec.verdict], ""),
        verdicts=_verdict_words(verdicts),
        negations=tuple("".join(tokens(word)) for spec in verdicts for word in _split(spec.negations)),
    )


def _regained(
    headers: Sequence[OwnHeader], meanings: Mapping[Phrase, tuple[str, ...]], phrase: Callable[[str], Phrase]
) -> dict[Phrase, tuple[str, ...]]:
    return {
        phrase(own.text): (own.input,) for own in headers if own.rivals.intersection(meanings.get(phrase(own.text), ()))
    }


def _split(texts: Texts) -> list[str]:
    parts = texts.split(",") if isinstance(texts, str) else texts
    return [part.strip() for part in parts if part.strip()]


def _last(items: Sequence[T], default: T) -> T:
    return items[-1] if items else default


def _dictionary(specs: Sequence[ColumnsSpec]) -> Dictionary:
    endings = [ending for spec in specs for ending in _split(spec.endings)]
    dictionary = Dictionary(endings=tuple(sorted(endings, key=len, reverse=True)))
    for spec in specs:
        for word, spellings in spec.words.items():
            for spelling in (word, *_split(spellings)):
                dictionary.spellings.add(spelling, word)
    return dictionary


def _listed(dictionary: Dictionary, spellings: Iterable[str]) -> frozenset[str]:
    """The words that these spellings stand for. One that is new becomes a word of its own."""
    words = set()
    for spelling in spellings:
        word = dictionary.spellings.whole.get("".join(tokens(spelling)), spelling)
        dictionary.spellings.add(spelling, word)
        words.add(word)
    return frozenset(words)


def _list_own_words(dictionary: Dictionary, headers: Iterable[str]) -> None:
    """Lists the words that only these headers have, so that they are found in compounds too."""
    pieces = [piece for header in headers for piece in dictionary.pieces(header) if piece.isalpha()]
    dictionary.spellings.whole |= {piece: dictionary.word(piece) for piece in pieces}


def _unambiguous(aliases: Iterable[tuple[Phrase, str]]) -> dict[Phrase, tuple[str, ...]]:
    names: dict[Phrase, set[str]] = {}
    for phrase, name in aliases:
        names.setdefault(phrase, set()).add(name)
    return {phrase: tuple(claimants) for phrase, claimants in names.items() if phrase and len(claimants) == 1}


def _verdict_words(specs: Sequence[VerdictsSpec]) -> Spellings:
    spellings = Spellings()
    for spec in specs:
        for kind in VerdictsSpec.model_fields:
            for spelling in _split(getattr(spec, kind)):
                spellings.add(spelling, kind)
    return spellings


def _require_inputs(spec: ColumnsSpec, inputs: Mapping[str, Input]) -> None:
    for key, name in _input_names(spec):
        if name and name not in inputs:
            raise spec.place(key).error(f"unknown input '{name}'.{nearest(name, inputs)}")


def _input_names(spec: ColumnsSpec) -> Iterator[tuple[str, str]]:
    """Each input that the spec names, with its key."""
    yield from (("headers", name) for name in spec.headers)
    yield from (("cells", name) for name in spec.cells)
    yield from (("readings", name) for name in spec.readings)
    yield from (("sheets_with", name) for name in spec.sheets_with)
    yield from (("exact_only", name) for name in spec.exact_only)
    yield from (("loose", name) for names in spec.loose.values() for name in names if name != NOTHING)
    yield from (("needs", name) for needed, others in spec.needs.items() for name in (needed, *others))
    yield from (("zone", name) for name in (spec.zone.model_dump().values() if spec.zone else ()))
    yield "verdict", spec.verdict
