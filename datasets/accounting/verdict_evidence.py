"""The evidence that a column which was not read holds verdicts."""

import re
from dataclasses import dataclass
from functools import cached_property

from normcheck.datasets.cells.samples import Sample, is_choice
from normcheck.datasets.words.header_words import Hints, Wording
from normcheck.datasets.words.verdicts import (
    BAD,
    GOOD,
    NO,
    YES,
    is_outright,
    is_verdict,
    mentions_approval,
    question_in,
    question_within,
    says_nothing,
    verdict_in,
)
from normcheck.engine.language.vocabulary import Vocabulary

_MOST_VERDICTS = 30
"""A column of context with more distinct cells is not searched for verdicts."""


def asks_for_verdict(hints: Hints, vocabulary: Vocabulary) -> bool:
    return vocabulary.verdict in (*hints.telling, *hints.related) and not hints.is_unrelated


def holds_initials(sample: Sample, vocabulary: Vocabulary) -> bool:
    """Among `A.B.` and `C.D.`, `K.O.` is one more person."""
    return sample.mostly(lambda text: says_nothing(text) and not verdict_in(text, vocabulary))


@dataclass
class VerdictEvidence:
    """Whether an unread column holds verdicts. An outright one counts under any header that can have one."""

    header: str
    sample: Sample
    wording: Wording
    is_context: bool

    @cached_property
    def question(self) -> str | None:
        """The verdict that a mark or a count in it gives."""
        vocabulary = self.wording.vocabulary
        if self._has_no_verdicts:
            return None
        words = self.header.split()
        counted = [word for word in words if not self.wording.words(word) <= vocabulary.tallies]
        if vocabulary.verdict and counted != words and question_in(" ".join(counted), vocabulary) == BAD:
            return BAD
        is_yes_or_no = self.sample.mostly(lambda text: verdict_in(text, vocabulary) in (YES, NO))
        if vocabulary.verdict and is_yes_or_no and mentions_approval(self.header, vocabulary):
            return GOOD
        if self.is_context:
            return None
        question = (question_within if is_yes_or_no else question_in)(self.header, vocabulary)
        # Where the rules take no verdict, `Scrap` is an allowance.
        return question if question != BAD or vocabulary.verdict or is_outright(self.header, vocabulary) else None

    @property
    def holds_verdicts(self) -> bool:
        vocabulary, texts, hints = self.wording.vocabulary, self.sample.texts, self.wording.hints(self.header)
        if self.question:
            return True
        if self._has_no_verdicts or (self.is_context and len(texts) > _MOST_VERDICTS):
            return False
        if any(is_outright(text, vocabulary) for text in texts):
            return True
        if holds_initials(self.sample, vocabulary):
            return False
        if not vocabulary.verdict:
            return not self.is_context and self.sample.mostly(lambda text: verdict_in(text, vocabulary) == GOOD)
        if self._has_note_that_ends_badly:
            return True
        if (self.is_context or self._has_word_of(vocabulary.names)) and not asks_for_verdict(hints, vocabulary):
            # The machine `NC` and the colour `green` are no verdicts, unless a plain `OK` stands among them.
            return any(is_choice(text, self.wording.inputs[vocabulary.verdict]) for text in texts)
        if self.sample.mostly(lambda text: is_verdict(text, vocabulary)):
            return True
        return hints.is_label and any(verdict_in(text, vocabulary) == BAD for text in texts)

    @property
    def _has_note_that_ends_badly(self) -> bool:
        notes = self.sample.texts if "note" in self.wording.words(self.header) else ()
        last_words = (re.split(r"[,;]| - ", note)[-1].strip() for note in notes)
        return any(verdict_in(words, self.wording.vocabulary) == BAD for words in last_words)

    @property
    def _has_no_verdicts(self) -> bool:
        """`Marking` and `Action if NOK` have none, but `Marking OK/NOK` asks for one."""
        vocabulary = self.wording.vocabulary
        return self._has_word_of(vocabulary.no_verdicts) and question_within(self.header, vocabulary) in (None, BAD)

    def _has_word_of(self, words: frozenset[str]) -> bool:
        return not words.isdisjoint(self.wording.words(self.header))
