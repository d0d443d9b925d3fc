"""The weld, the form of joint and the solder that a description names, by the spellings that their columns take."""

import re
from functools import cache

from normcheck.engine.language.load import load_rules
from normcheck.engine.language.model import Input
from normcheck.engine.parsers.control import plain_words

_FIELDS = {
    "weld": ("joint", ("butt", "spot", "fillet")),
    "joint": ("joint", ("butt", "lap")),
    "solder": ("solder", ("soft", "hard")),
}
"""For each field, the input whose spellings are searched for, and which of its choices."""
_LONGEST_AMBIGUOUS_WORD = 7


def joint_fields(text: str) -> dict[str, str]:
    """For each of `weld`, `joint` and `solder`, the choice that the text names first."""
    words = " ".join(plain_words(text))
    if not words:
        return {}
    matches = {field: _pattern(field).search(words) for field in _FIELDS}
    return {field: match.lastgroup for field, match in matches.items() if match and match.lastgroup}


@cache
def _pattern(field: str) -> re.Pattern[str]:
    """A pattern with a named group for each choice."""
    input_name, choices = _FIELDS[field]
    return re.compile("|".join(f"(?P<{choice}>{_choice_pattern(input_name, choice)})" for choice in choices))


def _choice_pattern(input_name: str, choice: str) -> str:
    declared = _declared_inputs()[input_name]
    spellings = [choice, *declared.choices[choice]]
    if choice == "fillet":
        # A weld is taken for a fillet in any case, so every word for one counts, also in a compound.
        return "|".join(map(_inflected, spellings))
    phrases = [spelling for spelling in spellings if _is_unambiguous(spelling)]
    # Before the input's own name, a short word is clear too: `soft solder`.
    short_words = [spelling for spelling in spellings if not _is_unambiguous(spelling) and len(spelling) > 2]
    phrases += [f"{word} {noun}" for word in short_words for noun in (input_name, *declared.aliases)]
    return rf"\b(?:{'|'.join(map(_inflected, phrases))})\b"


@cache
def _declared_inputs() -> dict[str, Input]:
    return load_rules("bom").inputs


def _is_unambiguous(spelling: str) -> bool:
    """A short word alone may speak of the part, as in `bevel gear`. An abbreviation such as CJP does not."""
    return " " in spelling or len(spelling) > _LONGEST_AMBIGUOUS_WORD or (spelling.isupper() and len(spelling) > 2)


def _inflected(spelling: str) -> str:
    """A pattern that allows endings, except beside a lone letter: `u svaru` means "at the weld"."""
    words = plain_words(spelling)
    if any(len(word) == 1 for word in words):
        return " ".join(words)
    return " ?".join(word.rstrip("aeiouy") + "[a-z]{0,3}" if len(word) > 3 else word for word in words)
