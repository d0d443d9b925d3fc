"""Splits a header into words, and gives each the one name that it has in every language and inflection."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from normcheck._text import without_accents, without_umlauts

UNLISTED = "~"
"""Starts the stem of a word that no rule file lists, to keep it apart from a listed word that is spelt like it."""

_LETTERS = str.maketrans({"ß": "sz", "−": "-", "–": "-"} | dict.fromkeys("øØ⌀∅φϕΦ", " ø "))
_PLUS_MINUS = re.compile(r"\+\s*/?\s*-")
_HYPHEN = re.compile(r"(?<=\w)-(?=\s?\w)|(?<=\w\s)-(?=\s\w)")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[-+±%#✓✔✗✘×✅❌✖]")

_LONGEST_ENDING = 3
_SHORTEST_STEM = 4
_SHORTEST_PART = 3
_MOST_JOINED = 4
_LINKS = ("", "s", "n", "en", "e")
"""What may stand between the parts of a German compound."""


@lru_cache(maxsize=8192)
def tokens(text: str) -> tuple[str, ...]:
    """The words, numbers and signs of a text, in small letters without accents."""
    plain = without_accents(text.translate(_LETTERS))
    plain = _HYPHEN.sub(" ", _PLUS_MINUS.sub("±", plain))
    return tuple(_TOKEN.findall(_CAMEL_HUMP.sub(" ", plain).lower()))


@dataclass
class Spellings:
    """The word that each spelling stands for."""

    whole: dict[str, str] = field(default_factory=dict)
    stems: dict[str, str] = field(default_factory=dict)

    def add(self, spelling: str, word: str) -> None:
        """A star stands for any ending of up to three letters."""
        table = self.stems if spelling.endswith("*") else self.whole
        table.setdefault("".join(tokens(without_umlauts(spelling.lower()))), word)
        table["".join(tokens(spelling))] = word

    def get(self, token: str) -> str | None:
        if token in self.whole:
            return self.whole[token]
        stems = (token[: len(token) - ending] for ending in range(min(_LONGEST_ENDING + 1, len(token))))
        return next((self.stems[stem] for stem in stems if stem in self.stems), None)


@dataclass
class Dictionary:
    spellings: Spellings = field(default_factory=Spellings)
    endings: tuple[str, ...] = ()
    """Those that are cut off a word that is not listed, the longest first."""

    def words(self, text: str) -> tuple[str, ...]:
        """`Horní tol.` and `upper tolerance` have the same words."""
        return tuple(self.word(piece) for piece in self.pieces(text))

    def word(self, piece: str) -> str:
        return self.spellings.get(piece) or self._stem(piece)

    def pieces(self, text: str) -> list[str]:
        """The tokens, with those joined that are listed as one (`P.D.`), and compounds split (`Zugkraft`)."""
        pieces: list[str] = []
        rest = tokens(text)
        while rest:
            lengths = range(min(_MOST_JOINED, len(rest)), 1, -1)
            length = next((length for length in lengths if "".join(rest[:length]) in self.spellings.whole), 1)
            token = "".join(rest[:length])
            pieces += self._listed_parts(token) or self._with_listed_tail(token)
            rest = rest[length:]
        return pieces

    def _listed_parts(self, token: str) -> list[str]:
        if self.spellings.get(token):
            return [token]
        for end in range(len(token) - _SHORTEST_PART, _SHORTEST_PART - 1, -1):
            head, rest = token[:end], token[end:]
            if head not in self.spellings.whole and head not in self.spellings.stems:
                continue
            for tail in (rest.removeprefix(link) for link in _LINKS if rest.startswith(link)):
                parts = self._listed_parts(tail) if len(tail) >= _SHORTEST_PART else []
                if parts:
                    return [head, *parts]
        return []

    def _with_listed_tail(self, token: str) -> list[str]:
        """A compound is the kind of thing that its last part names."""
        for start in range(_SHORTEST_PART, len(token) - _SHORTEST_STEM + 1):
            tail = token[start:]
            if tail in self.spellings.whole or tail in self.spellings.stems:
                return [token[:start], tail]
        return [token]

    def _stem(self, token: str) -> str:
        if token.isdecimal():
            return token
        stems = (token.removesuffix(ending) for ending in self.endings if token.endswith(ending))
        return UNLISTED + next((stem for stem in stems if len(stem) >= _SHORTEST_STEM), token)
