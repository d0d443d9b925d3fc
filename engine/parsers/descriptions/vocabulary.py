"""The words and standards that descriptions use, from the tables in `rules`."""

import csv
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from normcheck._text import without_accents
from normcheck.engine.language.catalogue import BUILT_IN
from normcheck.engine.parsers.notation import plain

FASTENERS = ("bolt", "power_screw", "rod", "pin", "key")
_WORD_TABLES = ("styles", "nouns", "words")
"""A word that stands in several rows has each of their roles, in this order: `SHCS` is a head and then a noun."""


class Sense(NamedTuple):
    role: str
    meaning: str = ""
    language: str = ""


class Standard(NamedTuple):
    kind: str
    head: str
    type: str


Senses = tuple[Sense, ...]
UNKNOWN: Senses = (Sense("WORD"),)


@lru_cache(maxsize=20_000)
def folded(word: str) -> str:
    """A word in lower case, without accents."""
    return without_accents(plain(word.lower()).lower().replace("ß", "ss"))


@lru_cache(maxsize=20_000)
def senses(word: str) -> Senses:
    """What a folded word or phrase means: as listed, as a plural, as a German compound, or by its stem."""
    listed = _listed()
    for form in (word, _singular(word)):
        if form in listed:
            return listed[form]
    if " " in word:
        return UNKNOWN
    for cut in range(len(word) - 2):
        if f"*{word[cut:]}" in listed:
            styles = (
                sense
                for sense in listed.get(word[:cut], ())
                if sense.role in ("HEAD", "TYPE") or sense.meaning in ("stainless", "not steel")
            )
            return (*styles, *listed[f"*{word[cut:]}"])
    stems = (f"{word[:cut]}*" for cut in range(len(word), 3, -1))
    return next((listed[stem] for stem in stems if stem in listed), UNKNOWN)


@cache
def phrase_lengths() -> dict[str, int]:
    """For each word that opens a phrase, the number of words in the longest."""
    phrases = sorted((entry.split() for entry in _listed() if " " in entry), key=len)
    return {words[0]: len(words) for words in phrases}


@cache
def standards() -> dict[str, Standard]:
    """The standards of parts by name, such as `DIN 912`."""
    rows = _rows("tables/fastener_standards.csv")
    return {row["standard"]: Standard(row["kind"], row["head"], row["type"]) for row in rows}


@cache
def grades() -> dict[str, str]:
    """The name of each ASTM grade, by its spellings without spaces."""
    rows = _rows("descriptions/grades.csv")
    return {words.replace(" ", "").lower(): row["grade"] for row in rows for words in row["words"].split("|")}


@cache
def steels() -> dict[str, str]:
    """The names in the table of steels, by their lower case."""
    return {name.lower(): name for row in _rows("tables/steels.csv") for name in row["grade"].split("|")}


@cache
def unified_series() -> dict[tuple[str, str], float]:
    """The threads per inch of each size in UNC, UNF and UNEF."""
    rows = (row for row in _rows("tables/unified_series.csv") if row["series"] != "UN")
    return {(row["size"], row["series"]): float(row["threads_per_inch"]) for row in rows}


def _singular(word: str) -> str:
    return word.removesuffix("s") if len(word) > 3 else word


@cache
def _listed() -> dict[str, Senses]:
    listed: dict[str, Senses] = {}
    for table in _WORD_TABLES:
        for row in _rows(f"descriptions/{table}.csv"):
            sense = Sense(row["role"], row["meaning"], row["language"])
            for entry in row["words"].split("|"):
                key = "*".join(map(folded, entry.split("*")))
                if sense not in listed.get(key, ()):
                    listed[key] = (*listed.get(key, ()), sense)
    return listed


def _rows(name: str) -> Iterator[dict[str, str]]:
    with (BUILT_IN / name).open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)
