"""The file's own verdicts: OK and NOK in all their spellings, and marks under such a header."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from normcheck.datasets.words.labels import meanings
from normcheck.engine.language.vocabulary import Vocabulary
from normcheck.engine.language.vocabulary_words import tokens

GOOD, BAD, NEUTRAL, YES, NO = "good", "bad", "neutral", "marks", "negations"
"""What a text may say. These are the keys of `verdicts` in a rule file."""
_OUTRIGHT, _APPROVAL = "outright", "approvals"
EITHER_WAY = "either"
"""What a header such as `OK/NOK` asks."""
VERDICT_HEADERS = frozenset({"result", "verdict", "status"})
"""The words of a header over verdicts."""

_REMARK = re.compile(r"\s[-–]\s|[,;:(]")
_OPPOSITES = {GOOD: BAD, BAD: GOOD}
_PLAIN_KINDS = {_OUTRIGHT: BAD, _APPROVAL: NEUTRAL}
_NEGATED = {GOOD: _OUTRIGHT, BAD: GOOD, _OUTRIGHT: GOOD, _APPROVAL: BAD}
_CHOICE = re.compile(r"☐\s*\w+|\w+\s*/\s*(?:not )?\w+")
_SIGNED = re.compile(r"(?:(?:(?:[^\W\d]\. ?){2,3}|\d+([-./]) ?\d+\1 ?\d+(?:[ T]\d+:[\d:]+)?)[ ,]*){1,2}")
_LONGEST, _LONGEST_REMARK = 200, 500
_MOST_WORDS = 3
"""Of a verdict within a remark, such as `out of tolerance`."""


@lru_cache(maxsize=4096)
def _kind_of(text: str, vocabulary: Vocabulary) -> str:
    """The key of `verdicts` that has a text, leaving out a remark after it, as in `NOK - burr` and `NOK burr`."""
    words = _before_remark(text)
    kind = _listed_kind("".join(words), vocabulary)
    if kind in (GOOD, NEUTRAL, _APPROVAL):
        objections = set(_kinds_in(tokens(text[:_LONGEST])[len(words) :], vocabulary))
        # `OK (after rework)` is good, and `Closed - scrapped` is not.
        if _OUTRIGHT in objections or (BAD in objections and kind != GOOD):
            return _OUTRIGHT if _OUTRIGHT in objections else BAD
    if kind or len(words) < 2:
        return kind
    # `Fail` may start a name, as in `fail safe`.
    is_negated_good = not vocabulary.verdicts.get(words[0]) and _listed_kind(words[0], vocabulary) == _OUTRIGHT
    return _OUTRIGHT if is_negated_good else ""


def _kinds_in(remark: tuple[str, ...], vocabulary: Vocabulary) -> Iterator[str]:
    """What each run of words says, unless it is negated, as in `no failure` and `0 NOK`."""
    for start in range(len(remark)):
        if start == 0 or remark[start - 1] not in (*vocabulary.negations, "0"):
            runs = (remark[start : start + length] for length in range(1, _MOST_WORDS + 1))
            yield from (_listed_kind("".join(run), vocabulary) for run in runs)


def _before_remark(text: str) -> tuple[str, ...]:
    return tokens(_REMARK.split(text[:_LONGEST].strip("([ "), maxsplit=1)[0])


def _listed_kind(word: str, vocabulary: Vocabulary) -> str:
    negated = (word.removeprefix(negation) for negation in vocabulary.negations if word.startswith(negation))
    kinds = (vocabulary.verdicts.get(rest) for rest in negated)
    return vocabulary.verdicts.get(word) or next((_NEGATED[kind] for kind in kinds if kind in _NEGATED), "")


def verdict_in(text: str, vocabulary: Vocabulary) -> str | None:
    """What a text says."""
    kind = _kind_of(text, vocabulary)
    return _PLAIN_KINDS.get(kind, kind) or None


def is_outright(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a text is a bad verdict that can be nothing else. `NOK` is, and `NC` or `scrap` is not."""
    return _kind_of(text, vocabulary) == _OUTRIGHT


def is_verdict(text: str, vocabulary: Vocabulary) -> bool:
    return verdict_in(text, vocabulary) in _OPPOSITES


@lru_cache(maxsize=4096)
def question_in(header: str, vocabulary: Vocabulary) -> str | None:
    """The verdict that a mark under this header gives. None if the header is no verdict."""
    kinds = {_whole_verdict(part, vocabulary) for part in header.split("/")}
    if not kinds <= {GOOD, BAD}:
        return None
    return kinds.pop() if len(kinds) == 1 else EITHER_WAY


def _whole_verdict(text: str, vocabulary: Vocabulary) -> str:
    """`NOK reason` is a bad verdict in a cell, but as a header it asks for none."""
    words = _before_remark(text)
    kind = _listed_kind("".join(words), vocabulary)
    return _PLAIN_KINDS.get(kind, kind)


def question_within(header: str, vocabulary: Vocabulary) -> str | None:
    """As `question_in`, for a header with more words, such as `Thread OK?`."""
    words = header.split()
    runs = (" ".join(words[start:]) for start in range(len(words)))
    questions = (question_in(text, vocabulary) for text in (*runs, *words))
    return next(filter(None, questions), None)


def verdict_of(cell: str, question: str | None, vocabulary: Vocabulary) -> str | None:
    """`GOOD`, `BAD` or `NEUTRAL`, and None for a cell that is not understood."""
    kind = verdict_in(cell, vocabulary)
    if kind in (GOOD, BAD, NEUTRAL):
        return kind
    if re.fullmatch(r"[-+]?[\d.,]+(?:e[-+]?\d+)?", cell) and question in _OPPOSITES:
        kind = YES if re.match(r"[^e]*[1-9]", cell) else NO
    if question == BAD:
        return {YES: BAD, NO: NEUTRAL}.get(kind or "")
    if kind == YES:
        # A cross is a tick under `OK`, but may stand for a fail anywhere else.
        return GOOD if question == GOOD or tokens(cell) not in (("x",), ("×",)) else None
    if kind == NO or any(verdict_in(word, vocabulary) == BAD for word in cell.split()):
        return BAD
    return NEUTRAL if says_nothing(cell) else None


def has_bad_verdict(cells: Iterable[str], question: str | None, vocabulary: Vocabulary) -> bool:
    return any(verdict_of(cell, question, vocabulary) == BAD for cell in cells)


def mentions_approval(header: str, vocabulary: Vocabulary) -> bool:
    return _APPROVAL in _kinds_in(tokens(header), vocabulary)


def is_rejection(cell: str, vocabulary: Vocabulary) -> bool:
    """Whether a cell says NOK, in any words."""
    return verdict_in(cell, vocabulary) == BAD


def yes_or_no(cell: str, vocabulary: Vocabulary) -> str:
    """`YES` for a yes or a tick, `NO` for a no, and else the empty text."""
    answer = verdict_in(cell, vocabulary)
    return answer if answer in (YES, NO) else ""


def denies(label: str, answers: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Whether a label such as `Approved` is answered with no."""
    has_no = any(yes_or_no(answer, vocabulary) == NO for answer in answers)
    return has_no and verdict_in(f"not {label.strip(':? ')}", vocabulary) == BAD


def contains_rejection(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a remark says NOK anywhere. A choice such as `OK/NOK` says nothing, and nor does `no defects`."""
    statement = _CHOICE.sub("", text[:_LONGEST_REMARK])
    label, colon, answer = statement.rpartition(":")
    if colon and (is_rejection(answer, vocabulary) or denies(label, [answer], vocabulary)):
        return True
    return any(rejections_in(statement, vocabulary))


def rejections_in(text: str, vocabulary: Vocabulary) -> Iterator[tuple[str, str, str]]:
    """Each bad verdict in a remark, between the word before it and the word after it."""
    words, before = re.findall(r"[^\s:;,()]+", _CHOICE.sub("", text[:_LONGEST_REMARK])), ""
    while words:
        phrases = (words[:count] for count in range(_MOST_WORDS, 0, -1))
        phrase = next((phrase for phrase in phrases if is_verdict(" ".join(phrase), vocabulary)), words[:1])
        verdict, words = " ".join(phrase), words[len(phrase) :]
        if is_rejection(verdict, vocabulary) and "no verdict in a sentence" not in meanings(verdict):
            yield before, verdict, words[0] if words else ""
        before = phrase[-1]


def says_nothing(cell: str) -> bool:
    """Whether a cell holds only initials with their points, a date, or both."""
    return bool(_SIGNED.fullmatch(cell))
