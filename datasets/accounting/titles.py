"""A rejection above the table, which belongs to no one reading."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from normcheck.datasets.tables import Row, cell_at
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import meanings
from normcheck.datasets.words.verdicts import (
    YES,
    contains_rejection,
    denies,
    is_outright,
    is_rejection,
    is_verdict,
    yes_or_no,
)
from normcheck.engine.account import Account
from normcheck.engine.language.vocabulary import Vocabulary

_TICKED_BOX = re.compile(r"[☒☑✓✔]|\[[xX]\]")
_EMPTY_BOX = re.compile(r"[☐□]|\[ ?\]")


class _Text(NamedTuple):
    """A cell, or its part before or after a colon."""

    words: str = ""
    has_colon: bool = False
    above: str = ""
    below: str = ""


def doubt_rejecting_titles(account: Account, titles: Sequence[Row], matcher: Headers) -> None:
    rows = dict(titles)
    for line, cells in titles:
        texts = list(_texts(cells, rows.get(line - 1, []), rows.get(line + 1, [])))
        for label, value in _rejections(texts, matcher.vocabulary):
            if not matcher.is_ignored(label):
                account.doubt("title_rejects", "ignore_rejection", line=line, label=label, value=value[:60])


def _texts(cells: Sequence[str], above: Sequence[str], below: Sequence[str]) -> Iterator[_Text]:
    for position, cell in enumerate(cells):
        parts = [part.strip() for part in cell.split(":")]
        for count, part in enumerate(parts, 1):
            if part:
                yield _Text(part, count < len(parts), cell_at(above, position), cell_at(below, position))


def _rejections(texts: Sequence[_Text], vocabulary: Vocabulary) -> Iterator[tuple[str, str]]:
    """The label and the value of each. `Rejected` as a label, or as half of a choice, needs a tick or a count."""
    padded = [_Text(), *texts, _Text()]
    for index, text in enumerate(texts):
        before, after = padded[index], padded[index + 2]
        label = _label(before, text)
        is_asked_for = "verdict" in meanings(before.words) | meanings(label)
        if denies(before.words, [text.words], vocabulary) and not yes_or_no(after.words, vocabulary):
            yield before.words, text.words
        elif not is_rejection(text.words, vocabulary) or _EMPTY_BOX.search(text.words):
            if is_asked_for and not text.has_colon and contains_rejection(text.words, vocabulary):
                yield label, text.words
        elif _TICKED_BOX.search(text.words):
            yield label, text.words
        elif text.has_colon or _is_offered(texts, index, vocabulary) or _heads_a_count(before, text, after):
            answers = (answer for answer in (after.words, text.below) if _is_tick_or_count(answer, vocabulary))
            yield from ((text.words, answer) for answer in answers)
        elif is_asked_for or not _may_be_a_name(label, text.words, vocabulary):
            yield label, text.words


def _label(before: _Text, text: _Text) -> str:
    return (before.words if before.has_colon else text.above or before.words).strip(": ") or text.words


def _is_offered(texts: Sequence[_Text], index: int, vocabulary: Vocabulary) -> bool:
    """Whether an OK stands beside this NOK, and the two are not the values of two headings above them."""
    has_own_label = texts[0].has_colon or "verdict" in meanings(texts[0].words)
    for side in (reversed(texts[:index]), texts[index + 1 :]):
        others = (text for text in side if not text.words.isdigit() and not yes_or_no(text.words, vocabulary))
        other = next(others, _Text())
        if is_verdict(other.words, vocabulary) and not is_rejection(other.words, vocabulary):
            return has_own_label or not (other.above and texts[index].above) or texts[index].below.isdigit()
    return False


def _may_be_a_name(label: str, value: str, vocabulary: Vocabulary) -> bool:
    """As the colour `red`, or an inspector's initials `KO`."""
    is_code = bool(meanings(label)) and len(value) <= 2 and not is_outright(value, vocabulary)
    return is_code or "no verdict in a sentence" in meanings(value)


def _heads_a_count(before: _Text, text: _Text, after: _Text) -> bool:
    return not before.has_colon and (after.words.isdigit() or text.below.isdigit())


def _is_tick_or_count(text: str, vocabulary: Vocabulary) -> bool:
    return bool(re.fullmatch(r"0*[1-9]\d*(?: \w+)?", text)) or yes_or_no(text, vocabulary) == YES
