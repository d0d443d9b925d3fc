"""The kind of weld that a description names, by the spellings that the column `joint` takes."""

import re
from functools import cache

from ruamel.yaml import YAML

from normcheck.engine.language.catalogue import BUILT_IN
from normcheck.engine.parsers.control import plain_words

_JOINTS = BUILT_IN / "bom" / "bonded.yaml"
_KINDS = ("butt", "spot")
_LONGEST_AMBIGUOUS_WORD = 7


def weld_kind(text: str) -> str | None:
    """`butt` or `spot`, if the text has one of its spellings."""
    words = " ".join(plain_words(text))
    return next((kind for kind, pattern in _patterns().items() if pattern.search(words)), None)


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    choices = YAML(typ="base").load(_JOINTS.read_text(encoding="utf-8"))["inputs"]["joint"]["choices"]
    spellings = {kind: filter(_is_unambiguous, choices[kind]) for kind in _KINDS}
    return {kind: re.compile(rf"\b(?:{'|'.join(map(_inflected, spellings[kind]))})\b") for kind in _KINDS}


def _is_unambiguous(spelling: str) -> bool:
    """A short word alone may speak of the part, as in `bevel gear`. An abbreviation such as CJP does not."""
    return " " in spelling or len(spelling) > _LONGEST_AMBIGUOUS_WORD or (spelling.isupper() and len(spelling) > 2)


def _inflected(spelling: str) -> str:
    """A pattern that allows endings, except beside a lone letter: `u svaru` means "at the weld"."""
    words = plain_words(spelling)
    if any(len(word) == 1 for word in words):
        return " ".join(words)
    return " ?".join(word.rstrip("aeiouy") + "[a-z]{0,3}" if len(word) > 3 else word for word in words)
