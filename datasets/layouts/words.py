"""What the labels and cells of an inspection report mean. The words themselves are in rules/layouts/."""

import csv
import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from normcheck._text import folded, spellings
from normcheck.datasets.columns import verdicts
from normcheck.datasets.columns.headers import Headers
from normcheck.engine.language.catalogue import BUILT_IN
from normcheck.engine.language.units import is_unit
from normcheck.engine.parsers.registry import UnreadableError

LIMITS = ("nominal", "tolerance", "lower_tolerance", "upper_tolerance", "lower_limit", "upper_limit")
"""The inputs that state a requirement."""
STATISTICS = frozenset({"mean", "smallest", "largest", "spread", "count", "total", "index", "control limit"})
NUMBER = r"\s*[Øø⌀∅]?\s*[-+−–]?\s*[.,]?\d[\d.,\s]*(?:[eE][-+]?\d+)?"
NO_VALUE = r"[\W_]*|n\.?/?a\.?|none|various|see .*"
_UNIT = re.compile(r"(.*?)\s*[\[(]\s*([^\[\]()\d][^\[\]()]*?)\s*[\])]", re.DOTALL)
NUMBER_LAST = re.compile(r"(?P<stem>.*?)[\s_.#(\[-]*+(?<!\d)(?P<number>\d{1,9})[.)\]]?", re.DOTALL)
NUMBER_FIRST = re.compile(r"(?P<number>\d{1,9})(?:\.|st|nd|rd|th)?\s+(?P<stem>\D+)", re.DOTALL)
LONGEST_HEADER = 100

_LONGEST_LABEL = 60
_LONGEST_REMARK = 500
_MOST_WORDS_IN_A_VERDICT = 3
_DATE = re.compile(r"\d+([-./]) ?\d+\1 ?\d+|\d+:\d\d")
_CHOICE = re.compile(r"☐\s*\w+|\w+\s*/\s*(?:not )?\w+")
_FIELD_NUMBER = re.compile(r"^\s*\d{1,2}[.)]\s*(?=[^\W\d])")
_NOT_OF_THE_LABEL = re.compile(r"\s*(?:[\[(][^\[\]()]*[\])]|\d+\s*(?:/|of|z|ze|von)\s*\d+)?[\s:*]*$")
_NUMBER_AND_UNIT = re.compile(rf"""{NUMBER}(?:[^\W\d]{{1,3}}|[°'"%][\d\s'".,]*)?\s*""")


def is_number(cell: str) -> bool:
    """Whether a cell looks like one number, perhaps with its unit."""
    return bool(_NUMBER_AND_UNIT.fullmatch(cell))


def numbers_in(cells: Iterable[str]) -> list[float]:
    """The plain numbers among some cells, with either decimal mark: evidence for a layout, and never a reading."""
    texts = (cell.strip().replace(",", ".").replace("−", "-") for cell in cells)
    return [float(text) for text in texts if re.fullmatch(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e0)?", text)]


def split_header(header: str) -> tuple[str, str, str]:
    """A header's stem, number and unit."""
    text, unit = header.strip()[:LONGEST_HEADER], ""
    with_unit = _UNIT.fullmatch(text)
    if with_unit and is_unit(with_unit[2]):
        text, unit = with_unit.groups()
    match = NUMBER_LAST.fullmatch(text) or NUMBER_FIRST.fullmatch(text)
    if not match:
        return text, "", unit
    stem, _, last_word = match["stem"].rpartition(" ")
    return stem if stem and "number sign" in meanings(last_word) else match["stem"], match["number"], unit


def without_dates(text: str) -> str:
    return _DATE.sub("", text)


def requirement_form(text: str) -> str:
    """The form that the parser of tolerances gives a text, or the empty text if it cannot read it."""
    from normcheck.engine.parsers.tolerance import parse

    try:
        return str(parse(text)["form"])
    except UnreadableError:
        return ""


def requirement_unit(text: str) -> str:
    """The unit in which a requirement asks for its reading, if any. A number alone may be a deviation."""
    from normcheck.engine.parsers.tolerance import parse

    try:
        fields = parse(text)
    except UnreadableError:
        return ""
    if fields.get("control") == "roughness":
        return str(fields.get("row_unit") or "µm")
    return "" if fields["form"] == "bare" else str(fields.get("row_unit") or "")


def cell_at(cells: Sequence[str], position: int) -> str:
    return cells[position].strip() if position < len(cells) else ""


def column_letter(position: int) -> str:
    """A column's name in a spreadsheet."""
    rounds, letter = divmod(position, 26)
    return (column_letter(rounds - 1) if rounds else "") + chr(ord("A") + letter)


@lru_cache(maxsize=8192)
def meanings(label: str) -> frozenset[str]:
    """The rows of words.csv that have a label. It may have a field number and a unit, or stand in two languages."""
    if len(label.strip()) > _LONGEST_LABEL:
        return frozenset()
    bare = _NOT_OF_THE_LABEL.sub("", _FIELD_NUMBER.sub("", label.strip()))
    translations = [part for part in re.split(r"[/\n]", bare) if len(part.strip()) > 2]
    forms = (_key(form) for form in (bare, *translations[:2]))
    return next((_words()[form] for form in forms if form in _words()), frozenset())


def is_small_print(text: str) -> bool:
    """Whether a text starts as one of the sentences that are printed on a form."""
    return folded(text[:_LONGEST_LABEL]).startswith(_sentence_starts())


def input_of(header: str, matcher: Headers) -> str:
    """The name of the input that a header feeds, or the empty text."""
    match = matcher.find(header)
    return match[0].name if match else ""


@lru_cache(maxsize=256)
def inputs_of(headers: tuple[str, ...], matcher: Headers) -> dict[str, int]:
    """The position of the first column for each input that has one."""
    positions: dict[str, int] = {}
    for position, header in enumerate(headers):
        name = input_of(header, matcher)
        if name:
            positions.setdefault(name, position)
    return positions


@lru_cache(maxsize=16)
def reading_inputs(matcher: Headers) -> list[str]:
    """The rule set's inputs that are read off a piece. A rule set without any has plain tables only."""
    return [row["input"] for row in _table("readings.csv") if row["input"] in matcher.inputs]


def input_for_samples(present: Iterable[str], matcher: Headers) -> str:
    """The input that readings feed if their header does not say what they are, given the inputs beside them."""
    companions = {"", *present}
    candidates = [row for row in _table("readings.csv") if row["taken for samples"] and row["input"] in matcher.inputs]
    return next((row["input"] for row in candidates if row["only beside"] in companions), "")


def is_verdict(cell: str, matcher: Headers) -> bool:
    """Whether a cell says OK or NOK, in any words."""
    return verdicts.is_verdict(cell, matcher.rule_set.vocabulary)


def rejects(cell: str, matcher: Headers) -> bool:
    """Whether a cell says NOK, in any words."""
    return verdicts.verdict_in(cell, matcher.rule_set.vocabulary) == verdicts.BAD


def yes_or_no(cell: str, matcher: Headers) -> str:
    """`verdicts.YES` for a yes or a tick, `verdicts.NO` for a no, and else the empty text."""
    answer = verdicts.verdict_in(cell, matcher.rule_set.vocabulary)
    return answer if answer in (verdicts.YES, verdicts.NO) else ""


def denies(label: str, answers: Sequence[str], matcher: Headers) -> bool:
    """Whether a label such as `Approved` is answered with no."""
    has_no = any(yes_or_no(answer, matcher) == verdicts.NO for answer in answers)
    return has_no and verdicts.verdict_in(f"not {label.strip(':? ')}", matcher.rule_set.vocabulary) == verdicts.BAD


def objects(text: str, matcher: Headers) -> bool:
    """Whether a remark says NOK anywhere. A choice such as `OK/NOK` says nothing, and nor does `no defects`."""
    statement = _CHOICE.sub("", text[:_LONGEST_REMARK])
    label, colon, answer = statement.rpartition(":")
    if colon and (rejects(answer, matcher) or denies(label, [answer], matcher)):
        return True
    words = re.findall(r"[^\s:;,()]+", statement)
    while words:
        phrases = (words[:count] for count in range(_MOST_WORDS_IN_A_VERDICT, 0, -1))
        phrase = next((phrase for phrase in phrases if is_verdict(" ".join(phrase), matcher)), words[:1])
        verdict = " ".join(phrase)
        if rejects(verdict, matcher) and "no verdict in a sentence" not in meanings(verdict):
            return True
        words = words[len(phrase) :]
    return False


def is_verdict_header(header: str, matcher: Headers) -> bool:
    """Whether a column beside the readings may hold the verdict on them."""
    claim = matcher.claim(header)
    if claim and "result" in (claim.input.name, *claim.meanings):
        return True
    return verdicts.question_in(header, matcher.rule_set.vocabulary) is not None


def _key(word: str) -> str:
    """Folding would make `x` of `x̄`, and nothing of a sign."""
    word = word.strip()
    return word.casefold() if "\u0304" in word else folded(word) or word


def _keys(word: str) -> set[str]:
    return {_key(word)} if "\u0304" in word else {_key(word), *spellings(word)}


@cache
def _words() -> dict[str, frozenset[str]]:
    words: dict[str, frozenset[str]] = {}
    for row in _table("words.csv"):
        meaning, *languages = row.values()
        for word in filter(None, "|".join(languages).split("|")):
            for form in _keys(word):
                words[form] = words.get(form, frozenset()) | {meaning}
    return words


@cache
def _sentence_starts() -> tuple[str, ...]:
    return tuple(word for word, senses in _words().items() if "small print" in senses)


@cache
def _table(name: str) -> list[dict[str, str]]:
    with (BUILT_IN / "layouts" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
