"""Whether two suppliers or two part numbers that are not the same could be one, written in two ways."""

import re
from difflib import SequenceMatcher
from functools import lru_cache

from normcheck._text import without_accents, without_umlauts
from normcheck.engine.audit.identity import name_key
from normcheck.engine.lots.tables import built_in_rows

_LOOK_ALIKE_DIGITS = str.maketrans("oil", "011")
_LIKENESS = 0.8
_SHORTEST = 4


def are_near(one: tuple[str, str], other: tuple[str, str]) -> bool:
    """Whether two pairs of a supplier and a part number may be one, written in two ways."""
    return _near_suppliers(one[0], other[0]) and _near_parts(one[1], other[1])


@lru_cache(maxsize=4096)
def _near_suppliers(one: str, other: str) -> bool:
    """The same but for accents, the legal form, further words or a slip. Plant 1 is not Plant 2."""
    if name_key(one) == name_key(other):
        return True
    shorter, longer = sorted(map(_without_legal_form, (one, other)), key=len)
    if shorter == longer:
        return True
    if _numbers(shorter) and _numbers(shorter) != _numbers(longer):
        return False
    if len(shorter) >= _SHORTEST - 1 and longer.startswith(shorter):
        return True
    is_swap = sorted(shorter) == sorted(longer)
    return len(shorter) >= _SHORTEST and (is_swap or SequenceMatcher(None, shorter, longer).ratio() >= _LIKENESS)


def _without_legal_form(supplier: str) -> str:
    legal_forms = {row["form"] for row in built_in_rows("legal-forms")}
    words = re.findall(r"\w+", _plain(supplier).replace(".", "").replace(" z oo", " zoo"))
    return "".join(word for word in words if word not in legal_forms)


def _near_parts(one: str, other: str) -> bool:
    """The same but for punctuation, leading zeros, O for 0, or letters at an end. Other digits are another part."""
    shorter, longer = sorted((re.sub(r"[\W_]", "", _plain(name)) for name in (one, other)), key=len)
    if shorter.translate(_LOOK_ALIKE_DIGITS).lstrip("0") == longer.translate(_LOOK_ALIKE_DIGITS).lstrip("0"):
        return True
    if len(shorter) < _SHORTEST:
        return False
    before, is_inside, after = longer.partition(shorter)
    if is_inside:
        return not before[-1:].isdigit() and not after[:1].isdigit()
    return _numbers(shorter) == _numbers(longer) and SequenceMatcher(None, shorter, longer).ratio() >= _LIKENESS


def _numbers(name: str) -> list[str]:
    return re.findall(r"\d+", name)


def _plain(name: str) -> str:
    return without_accents(without_umlauts(name.casefold()))
