"""Finds unified and ACME threads."""

from collections.abc import Iterator
from fractions import Fraction

from normcheck.engine.parsers.descriptions import vocabulary
from normcheck.engine.parsers.descriptions.sentence import Phrase, Sentence
from normcheck.engine.parsers.descriptions.size import Thread, take_ending
from normcheck.engine.parsers.designation import is_numbered
from normcheck.engine.parsers.notation import INCH, inch_size

_INCH_SIZE = "(?<!FAMILY)(?<!THREAD) sign:NUMBER_SIGN? size:AMOUNT"
_INCH_THREADS = (
    f"{_INCH_SIZE} (DASH|BY|COMMA)? count:NUMBER DASH? (series:SERIES|named:TPI|acme:ACME)",
    f"{_INCH_SIZE} DASH count:NUMBER",
    f"{_INCH_SIZE} (series:SERIES|acme:ACME) (DASH|BY)? count:NUMBER (?=BY|TPI)",
    f"{_INCH_SIZE} by:BY? count:NUMBER (?!PIECES)",
)
_BY_SERIES = (f"(?<!DASH) {_INCH_SIZE} DASH? series:SERIES", f"series:SERIES {_INCH_SIZE} (?!DASH)")


def inch_threads(sentence: Sentence) -> Iterator[Thread]:
    for pattern in _INCH_THREADS:
        for phrase in sentence.find(pattern):
            thread = _inch_thread(sentence, phrase)
            if thread:
                sentence.explain(phrase, "THREAD")
                take_ending(sentence, thread)
                yield thread
    for pattern in _BY_SERIES:
        for phrase in sentence.find(pattern):
            thread = _thread_of_series(phrase)
            if thread:
                sentence.explain(phrase, "THREAD")
                take_ending(sentence, thread)
                yield thread


def _thread_of_series(phrase: Phrase) -> Thread | None:
    """`1/4 UNC`, whose series settles its threads per inch. A bare `1 UNC` is taken for the thinner, No. 1."""
    size = phrase["size"]
    is_number = bool(phrase.get("sign")) or (size.text.isdigit() and not size.unit)
    name = f"#{size.text}" if is_number else _inch_name(Fraction(size.value))
    count = vocabulary.unified_series().get((name, phrase["series"].text.upper()))
    if not count or size.unit not in (0, INCH):
        return None
    diameter = _numbered_diameter(size.value) if is_number else size.value
    return Thread("UN", name, diameter * INCH, phrase.start, phrase.stop, INCH / count)


def _inch_thread(sentence: Sentence, phrase: Phrase) -> Thread | None:
    size, count = phrase["size"], phrase["count"].value
    if size.unit not in (0, INCH) or not _can_be_threads_per_inch(count) or _may_be_size_and_length(sentence, phrase):
        return None
    is_acme = "ACME" in sentence.roles
    inches = Fraction(size.value) if "/" in size.text else Fraction(size.text.replace(",", "."))
    if _is_numbered_size(phrase, inches, is_acme=is_acme):
        if inches.denominator != 1 or inches > 14:
            return None
        name, diameter = f"#{inches}", _numbered_diameter(size.value)
    else:
        name, diameter = _inch_name(inches), size.value
    if not _is_plausible(diameter, count, is_named=is_acme or _names_its_kind(phrase)):
        return None
    return Thread("ACME" if is_acme else "UN", name, diameter * INCH, phrase.start, phrase.stop, INCH / count)


def _can_be_threads_per_inch(count: float) -> bool:
    return 2 <= count <= 80 and (count <= 5 or count.is_integer())


def _names_its_kind(phrase: Phrase) -> bool:
    """Whether the phrase has a series, `TPI` or `ACME`."""
    return any(map(phrase.get, ("series", "named", "acme")))


def _may_be_size_and_length(sentence: Sentence, phrase: Phrase) -> bool:
    """`1/4 x 20` and `#6 x 32` may be a size and a length, unless a length follows."""
    if _names_its_kind(phrase) or sentence.holds(phrase.start, phrase.stop, "DASH"):
        return False
    is_inch_size = phrase["size"].looks_imperial or phrase.get("sign")
    return not (is_inch_size and sentence.at(phrase.stop, "BY AMOUNT"))


def _is_numbered_size(phrase: Phrase, size: Fraction, *, is_acme: bool) -> bool:
    if phrase.get("sign"):
        return True
    if phrase["size"].unit or is_acme:
        return False
    return is_numbered(size, phrase["count"].value, has_series=bool(phrase.get("series")))


def _numbered_diameter(number: float) -> float:
    """In inches."""
    return 0.060 + 0.013 * number


def _is_plausible(diameter: float, threads_per_inch: float, *, is_named: bool) -> bool:
    """A very fine thread must name its series, since `4 1/4-20` is more often four screws of 1/4-20."""
    threads_in_diameter = diameter * threads_per_inch
    return diameter <= 6 and threads_in_diameter > 2 and (is_named or threads_in_diameter <= 18)


def _inch_name(size: Fraction) -> str:
    """A decimal size as tables have it: 0.3125 is 5/16, and 0.19 is No. 10."""
    number = (size - Fraction(60, 1000)) / Fraction(13, 1000)
    if number.denominator == 1 and 0 <= number <= 12 and size != Fraction(1, 8):
        return f"#{number}"
    sixty_fourths = round(size * 64)
    return inch_size(Fraction(sixty_fourths, 64)) if abs(size * 64 - sixty_fourths) < 0.2 else f"{float(size):.4f}"
