"""Rejections in cells that are not used, and words under a verdict's label that are not known to be good."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import polars as pl

from normcheck.datasets.accounting.margins import Margin, Text, label_of, with_neighbours
from normcheck.datasets.cells.figures import is_number
from normcheck.datasets.cells.samples import Sample
from normcheck.datasets.words.header_words import Wording
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import is_small_print, meanings
from normcheck.datasets.words.titles import labelled_values
from normcheck.datasets.words.verdicts import (
    BAD,
    GOOD,
    NEUTRAL,
    NO,
    VERDICT_HEADERS,
    YES,
    contains_rejection,
    denies,
    is_outright,
    is_rejection,
    is_verdict,
    question_in,
    question_within,
    rejections_in,
    says_nothing,
    verdict_in,
    verdict_of,
    yes_or_no,
)
from normcheck.engine.language.vocabulary import Vocabulary

_TICKED_BOX = re.compile(r"[☒☑✓✔]|\[[xX]\]")
_EMPTY_BOX = re.compile(r"[☐□]|\[ ?\]")
_REJECTS, _UNKNOWN = "title_rejects", "verdict_unknown"
_ROWS_OF_A_HABIT = 5
"""So many rows that all hold one unknown word are only quoted."""
_MOST_OBJECTIONS = 10_000


class Objection(NamedTuple):
    code: str
    label: str
    text: Text
    is_of_row: bool = False
    """Whether it stands in a column, under that label."""


def objections_in(margin: Margin, matcher: Headers, *, is_remark: bool) -> Iterator[Objection]:
    """`is_remark` says that somebody wrote it about the readings, as at a table's foot. A title is mostly printed."""
    for texts in margin.texts:
        for label, text in _rejections(texts, matcher.wording, is_remark=is_remark):
            if margin.leaves_out(text) and not matcher.is_ignored(label):
                yield Objection(_REJECTS, label, text)
    for pair in labelled_values(margin.rows, {}, lambda label: "verdict" in meanings(label)):
        text = Text(pair.value, line=pair.value_at[0], column=pair.value_at[1])
        if (
            _asks_for_verdict(pair.label, matcher)
            and margin.leaves_out(text)
            and _is_unknown(pair.value, matcher.vocabulary)
        ):
            yield Objection(_UNKNOWN, pair.label.strip(": "), text)


def may_be_listed(objection: Objection, matcher: Headers) -> bool:
    """Whether a word on another sheet may be an entry of a list: `Scrap` among actions, or a revision's status."""
    label_words = matcher.wording.words(objection.label)
    if objection.code == _UNKNOWN:
        return "status" in label_words
    words, vocabulary = objection.text.words, matcher.vocabulary
    is_weak = is_rejection(words, vocabulary) and not is_outright(words, vocabulary) and len(words.split()) == 1
    is_asked_for = "verdict" in meanings(objection.label) or label_words & {"lot", *VERDICT_HEADERS}
    return is_weak and not is_asked_for and matcher.input_of(objection.label) != matcher.roles.verdict


def counts_pieces(matcher: Headers) -> bool:
    """Whether each row is a lot with its counts."""
    return any(matcher.inputs[name].counts_pieces for name in matcher.wording.readings)


Takes = Literal["nothing", "verdicts", "numbers"]
"""Which cells of a column the map uses: none, the verdicts that are known, or the numbers of a statistic."""


class ColumnObjections:
    """What the unused cells of one column have against their rows."""

    def __init__(self, header: str, sample: Sample, matcher: Headers, takes: Takes) -> None:
        self.header, self.sample, self.matcher, self.takes = header, sample, matcher, takes
        self.wording, self.vocabulary = matcher.wording, matcher.vocabulary
        self.codes: dict[str, str] = {}
        """The doubt that each text would raise."""

    def hear(self, texts: Iterable[str]) -> None:
        for text in texts:
            code = self._code(text.strip()) if re.search(r"[^\d\s.,:/+-]", text) else ""
            if code and len(self.codes) < _MOST_OBJECTIONS:
                self.codes[text] = code

    def among(self, cells: pl.Series, lines: pl.Series, position: int) -> Iterator[Objection]:
        texts = cells.cast(pl.String)
        rows = texts.is_in(list(self.codes)).arg_true()
        for line, text in zip(lines.gather(rows), texts.gather(rows), strict=True):
            yield Objection(self.codes[text], self.header, Text(text.strip(), line=line, column=position), True)

    def is_unused(self, text: str) -> bool:
        if self.takes == "numbers":
            return not is_number(text) and bool(text.strip("-–—"))
        return self.takes == "nothing" or verdict_of(text, None, self.vocabulary) is None

    def _code(self, text: str) -> str:
        if not self.is_unused(text) or self._holds_instructions:
            return ""
        if self._rejects(re.sub(r"[1-9]\d*", "1", text)):
            return _REJECTS
        is_named = self.takes == "verdicts" and not VERDICT_HEADERS.isdisjoint(self.wording.words(self.header))
        is_asked = is_named or _asks_for_verdict(self.header, self.matcher)
        return _UNKNOWN if is_asked and text != self._habit and _is_unknown(text, self.vocabulary) else ""

    def _rejects(self, text: str) -> bool:
        vocabulary, words = self.vocabulary, self.wording.words(self.header)
        if self.takes == "verdicts" or "verdict" in meanings(self.header):
            return is_rejection(text, vocabulary) or _states_rejection(text, self.wording)
        if is_outright(text, vocabulary):
            return True
        if says_nothing(text):
            return False
        if counts_pieces(self.matcher) and "lot" not in self.wording.words(text):
            # Its counts explain a remark on some parts.
            return is_rejection(text, vocabulary) and self._has_good_verdicts
        is_free = vocabulary.verdict and not self.wording.hints(self.header).is_label
        return bool("note" in words or is_free) and _states_rejection(text, self.wording)

    @cached_property
    def _holds_instructions(self) -> bool:
        is_marked = not self.vocabulary.no_verdicts.isdisjoint(self.wording.words(self.header))
        return is_marked and question_within(self.header, self.vocabulary) in (None, BAD)

    @cached_property
    def _has_good_verdicts(self) -> bool:
        return any(verdict_in(text, self.vocabulary) == GOOD for text in self.sample.texts)

    @cached_property
    def _habit(self) -> str:
        cells = [cell.strip() for cell in self.sample.cells]
        return cells[0] if len(cells) >= _ROWS_OF_A_HABIT and len(set(cells)) == 1 else ""


def _asks_for_verdict(label: str, matcher: Headers) -> bool:
    """In a list of parts, the status is that of a design."""
    is_of_design = bool(matcher.rule_set.groups) and "status" in matcher.wording.words(label)
    return "verdict" in meanings(label) and not is_of_design


def _is_unknown(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a verdict has words, none of which is known. A known rejection has its own doubt."""
    if says_nothing(text) or re.fullmatch(r"[^\W\d]{2}", text) or is_number(text) or not re.search(r"[^\W\d]", text):
        return False
    if question_in(text, vocabulary) or contains_rejection(text, vocabulary) or is_rejection(text, vocabulary):
        return False
    words = re.findall(r"[^\s:;,()/]+", text[:200])
    phrases = (" ".join(words[start : start + length]) for start in range(len(words)) for length in (1, 2, 3))
    return {verdict_in(phrase, vocabulary) for phrase in (text, *phrases)}.isdisjoint({GOOD, NEUTRAL, YES})


@lru_cache(maxsize=4096)
def _states_rejection(text: str, wording: Wording) -> bool:
    """Whether a sentence rejects. `Scrap report`, `after rework` and `if NOK, stop` do not, nor does a legend."""
    vocabulary = wording.vocabulary
    if verdict_in(text, vocabulary) == GOOD or is_small_print(text) or "=" in text:
        return False
    for clause in re.split(r"[,;(]|\s[-–]\s|\.\s", text):
        for before, verdict, after in rejections_in(clause, vocabulary):
            is_predicate = not after or after[0].isdigit() or wording.words(after) <= vocabulary.prepositions
            is_a_circumstance = bool(before) and wording.words(before) <= vocabulary.prepositions
            if (is_predicate or (before and is_outright(verdict, vocabulary))) and not is_a_circumstance:
                return vocabulary.no_verdicts.isdisjoint(wording.words(text))
    return False


def _rejections(texts: Sequence[Text], wording: Wording, *, is_remark: bool) -> Iterator[tuple[str, Text]]:
    """The label and the value of each. `Rejected` as a label, or as half of a choice, needs a tick or a count."""
    vocabulary = wording.vocabulary
    for index, (before, text, after) in enumerate(with_neighbours(texts)):
        label = label_of(before, text)
        is_asked_for = "verdict" in meanings(before.words) | meanings(label)
        is_denied = denies(before.words, [text.words], vocabulary) or (
            is_asked_for and yes_or_no(text.words, vocabulary) == NO
        )
        if is_denied and not yes_or_no(after.words, vocabulary):
            yield before.words, text
        elif not _says_bad(text, wording, is_remark=is_asked_for or is_remark):
            continue
        elif _TICKED_BOX.search(text.words):
            yield label, text
        elif _gives_a_reason(text, after, vocabulary):
            yield text.words, after
        elif (
            text.has_colon or _is_offered(texts, index, vocabulary) or _heads_an_answer(before, text, after, vocabulary)
        ):
            answers = (answer for answer in (after.words, text.below) if _is_tick_or_count(answer, vocabulary))
            yield from ((text.words, text._replace(words=answer)) for answer in answers)
        elif is_asked_for or not _may_be_a_name(label, text.words, wording):
            yield label, text


def _says_bad(text: Text, wording: Wording, *, is_remark: bool) -> bool:
    words, vocabulary = text.words, wording.vocabulary
    if is_rejection(words, vocabulary) and not _EMPTY_BOX.search(words):
        return True
    if (
        is_remark
        and "=" not in words
        and not is_small_print(words)
        and vocabulary.no_verdicts.isdisjoint(wording.words(words))
    ):
        return contains_rejection(words, vocabulary)
    return _states_rejection(words, wording)


def _is_offered(texts: Sequence[Text], index: int, vocabulary: Vocabulary) -> bool:
    """Whether an OK stands beside this NOK, and the two are not the values of two headings above them."""
    has_own_label = texts[0].has_colon or "verdict" in meanings(texts[0].words)
    for side in (reversed(texts[:index]), texts[index + 1 :]):
        others = (text for text in side if not text.words.isdigit() and not yes_or_no(text.words, vocabulary))
        other = next(others, Text())
        if is_verdict(other.words, vocabulary) and not is_rejection(other.words, vocabulary):
            return has_own_label or not (other.above and texts[index].above) or texts[index].below.isdigit()
    return False


def _may_be_a_name(label: str, value: str, wording: Wording) -> bool:
    """As the colour `red`, an inspector's initials `KO`, the oven `KO 2`, or the `Reject` of a reaction plan."""
    vocabulary = wording.vocabulary
    is_short = len(re.sub(r"[\d\W]", "", value)) <= 2 and not is_outright(value, vocabulary)
    is_code = is_short and bool(meanings(label) or wording.hints(label).is_context or re.search(r"[\d.]", value))
    is_instruction = not vocabulary.no_verdicts.isdisjoint(wording.words(label))
    return is_code or is_instruction or "no verdict in a sentence" in meanings(value)


def _gives_a_reason(text: Text, after: Text, vocabulary: Vocabulary) -> bool:
    """As `NOK: too long at one end` does, and `Defects: none` does not."""
    is_one_cell = text.has_colon and after.column == text.column and not after.has_colon
    has_words = re.search(r"[^\W\d_]{3}", after.words) and not re.match(r"0\b(?![.,])", after.words)
    is_answer = any(verdict_in(words, vocabulary) for words in (after.words, after.words.partition(" ")[0]))
    return bool(is_one_cell and has_words and not is_answer and is_rejection(text.words, vocabulary))


def _heads_an_answer(before: Text, text: Text, after: Text, vocabulary: Vocabulary) -> bool:
    """As in `Rejected`, `0` and `Rework`, `no`."""
    is_answered = (
        after.words.isdigit() or yes_or_no(after.words, vocabulary) or verdict_in(after.words, vocabulary) == NEUTRAL
    )
    return not before.has_colon and bool(is_answered or text.below.isdigit())


def _is_tick_or_count(text: str, vocabulary: Vocabulary) -> bool:
    return bool(re.fullmatch(r"0*[1-9]\d*(?: \w+)?", text)) or yes_or_no(text, vocabulary) == YES
