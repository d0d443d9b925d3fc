"""The key `columns` of a rule file, and its compilation."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from typing import Any, NamedTuple, TypeVar

from pydantic import Field

from normcheck._errors import nearest
from normcheck._yaml import Spec, Text
from normcheck.engine.language.catalogue import BUILT_IN
from normcheck.engine.language.model import Input
from normcheck.engine.language.roles import Roles
from normcheck.engine.language.vocabulary import NOTHING, Phrase, Vocabulary, Zone, without_filler
from normcheck.engine.language.vocabulary_words import Dictionary, Spellings, tokens

Texts = list[Text] | Text
"""A list, or one text with commas."""
T = TypeVar("T")
_USUAL_ROLES = BUILT_IN / "words" / "roles.yaml"
"""It serves every rule set, and so names inputs that most of them lack."""
_NO_ROLES = {"excess", "deviation", "bound"}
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
    deviation: str = ""
    """The reading less the nominal. No header names it by itself: its column is taken where a row has no reading."""
    bound: str = ""
    """It is `below` for a reading written `<0.01`, and `above` for `>500`."""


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
    roles: dict[str, str] = Field(default_factory=dict)
    """The input for each role that a layout, a title block or a measuring machine fills, such as `name` or `unit`."""
    piece_readings: list[str] = Field(default_factory=list)
    """The inputs that are read off a piece, beside that of the role `reading`."""
    samples: dict[str, list[str]] = Field(default_factory=dict)
    """Without a `reading`, the inputs that `Sample 1` may be, each with the inputs that must then stand beside it."""
    undivided: list[str] = Field(default_factory=list)
    """The loads that are one bolt's, however many share the others."""


class OwnHeader(NamedTuple):
    """The name or an alias of a user's own input."""

    text: str
    input: str
    rivals: frozenset[str]
    """The later built-in inputs, which must leave the header to it."""


def compile_vocabulary(
    specs: Sequence[ColumnsSpec], inputs: Mapping[str, Input], own_headers: Sequence[OwnHeader], join: str
) -> Vocabulary:
    """One vocabulary from the `columns` of each file, and from the inputs' names and aliases. Later files win."""
    for spec in specs:
        _require_inputs(spec, inputs)
    dictionary = _dictionary(specs)
    kinds = _kinds(specs, dictionary)
    cells = {name: _listed(dictionary, _split(texts)) for name, texts in _merged(specs, "cells").items()}
    meanings, loose = _meanings(specs, inputs, own_headers, dictionary, kinds)
    zone = _last([Zone(**spec.zone.model_dump()) for spec in specs if spec.zone], Zone())
    verdicts = [spec.verdicts for spec in specs if spec.verdicts]
    roles = _roles(specs, join)
    return Vocabulary(
        roles,
        dictionary,
        **kinds,
        meanings=meanings,
        loose=loose,
        cells=cells,
        readings=_chained(specs, "readings"),
        needs={name: (name, *others) for name, others in _merged(specs, "needs").items()},
        sheets_with=_chained(specs, "sheets_with"),
        piece_readings=(roles.reading, *_chained(specs, "piece_readings")),
        samples={roles.reading: ()} | {name: tuple(others) for name, others in _merged(specs, "samples").items()},
        undivided=_chained(specs, "undivided"),
        zone=zone,
        verdict=_last([spec.verdict for spec in specs if spec.verdict], ""),
        verdicts=_verdict_words(verdicts),
        negations=tuple("".join(tokens(word)) for spec in verdicts for word in _split(spec.negations)),
    )


def _chained(specs: Sequence[ColumnsSpec], key: str) -> tuple[str, ...]:
    """The names that the files list under a key, each once."""
    return tuple(dict.fromkeys(name for spec in specs for name in getattr(spec, key)))


def _merged(specs: Sequence[ColumnsSpec], key: str) -> dict[str, Any]:
    return {name: value for spec in specs for name, value in getattr(spec, key).items()}


def _roles(specs: Sequence[ColumnsSpec], join: str) -> Roles:
    """A zone with a reading gives its roles too, and the key of its control plan is then the name."""
    roles: dict[str, str] = {}
    for spec in specs:
        if spec.zone and spec.zone.reading:
            roles |= {role: name for role, name in spec.zone.model_dump(exclude=_NO_ROLES).items() if name}
            roles |= {"name": join} if join != "id" else {}
        roles |= {"verdict": spec.verdict} if spec.verdict else {}
        roles |= spec.roles
    return Roles(**roles)


def _kinds(specs: Sequence[ColumnsSpec], dictionary: Dictionary) -> dict[str, frozenset[str]]:
    """The words of each kind, such as filler or context."""
    kinds = {
        kind: _listed(dictionary, (spelling for spec in specs for spelling in _split(getattr(spec, kind))))
        for kind in ("filler", "vague", "qualifiers", "labels", "context", *_FINER_KINDS)
    }
    kinds["context"] |= kinds["unrelated"]
    kinds["labels"] |= kinds["names"]
    return kinds


def _meanings(
    specs: Sequence[ColumnsSpec],
    inputs: Mapping[str, Input],
    own_headers: Sequence[OwnHeader],
    dictionary: Dictionary,
    kinds: Mapping[str, frozenset[str]],
) -> tuple[dict[Phrase, tuple[str, ...]], frozenset[Phrase]]:
    """The inputs that each phrase may name, and the phrases that are loose."""
    exact_only = _chained(specs, "exact_only")
    names = [name for name in inputs if name not in exact_only]
    aliases = [(alias, name) for name in names for alias in (name, *inputs[name].aliases)]
    headers = [(header, name) for spec in specs for name, texts in spec.headers.items() for header in _split(texts)]
    loose = _merged(specs, "loose")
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
    meanings |= {phrase(header): tuple(candidates) for header, candidates in loose.items()}
    regained = _regained(own_headers, meanings, phrase)
    return meanings | regained, frozenset(map(phrase, loose)).difference(regained)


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
    roles = [role.name for role in fields(Roles) if role.init]
    listed = ", ".join(roles)
    for role in spec.roles:
        if role not in roles:
            raise spec.place("roles").error(
                f"unknown role '{role}'.{nearest(role, roles) or f' The roles are {listed}.'}"
            )
    if spec.roles and spec.place().path.resolve() == _USUAL_ROLES:
        return
    for key, name in _input_names(spec):
        if name and name not in inputs:
            raise spec.place(key).error(f"unknown input '{name}'.{nearest(name, inputs)}")


def _input_names(spec: ColumnsSpec) -> Iterator[tuple[str, str]]:
    """Each input that the spec names, with its key."""
    for key in ("headers", "cells", "readings", "sheets_with", "exact_only", "piece_readings", "undivided"):
        yield from ((key, name) for name in getattr(spec, key))
    yield from (("loose", name) for names in spec.loose.values() for name in names if name != NOTHING)
    yield from (("needs", name) for needed, others in spec.needs.items() for name in (needed, *others))
    yield from (("zone", name) for name in (spec.zone.model_dump().values() if spec.zone else ()))
    yield "verdict", spec.verdict
    yield from (("roles", name) for name in spec.roles.values())
    yield from (("samples", name) for sample, others in spec.samples.items() for name in (sample, *others))
