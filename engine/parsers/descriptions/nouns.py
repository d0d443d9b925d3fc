"""What a description says that the part is. The head noun decides."""

from dataclasses import dataclass, field

from normcheck.engine.parsers.descriptions import vocabulary
from normcheck.engine.parsers.descriptions.ownership import is_standard_of_the_part, words_of_others
from normcheck.engine.parsers.descriptions.sentence import Clause, Sentence

_HEADS = ("set", "countersunk", "button", "low", "pan", "none", "flange", "socket", "hexagon")
"""Where several are named, the first of these holds: a hexagon socket flat head screw is countersunk."""
_OPENS_WITH_A_FASTENER = "FIELD (FILLER|DASH|AMOUNT|BY)* (FAMILY|NUMBER_SIGN|HEAD|TYPE|STANDARD|NOUN)"


@dataclass(slots=True)
class Subject:
    """The part, as far as words tell it."""

    noun: str = ""
    """One of `vocabulary.FASTENERS`, `accessory` or `other`. Blank where neither a noun nor a standard tells."""
    position: int = -1
    """Of the head noun."""
    of_others: set[int] = field(default_factory=set)
    """The positions of the words that speak of something else."""
    standard: str = ""
    head: str = ""
    has_style: bool = False
    """Whether any word speaks of a screw's head or drive."""
    types: set[str] = field(default_factory=set)


def find_subject(sentence: Sentence) -> Subject:
    """The part's noun, standard, head and types."""
    position = _head_noun(sentence)
    subject = Subject(sentence.tokens[position].meaning if position >= 0 else "", position)
    subject.of_others = words_of_others(sentence, position)
    heads = _own_meanings(sentence, "HEAD", subject)
    subject.has_style = bool(heads)
    subject.types = _own_meanings(sentence, "TYPE", subject)
    subject.standard = _standard(sentence, subject)
    standard = vocabulary.standards().get(subject.standard)
    if standard:
        subject.noun = subject.noun or standard.kind
        subject.types.add(standard.type)
        heads.add(standard.head)
    subject.head = next((head for head in _HEADS if head in heads), "")
    return subject


def _head_noun(sentence: Sentence) -> int:
    """That of the first clause with a noun, or -1.

    One column may say where a screw sits (`Motor mount`) and the next what it is (`M4x12 countersunk`).
    """
    clauses = [clause for clause in sentence.clauses if clause.nouns and not clause.link]
    if not clauses:
        return -1
    position = _last_or_first(sentence, clauses[0])
    if sentence.tokens[position].meaning != "other":
        return position
    for clause in sentence.clauses:
        # A motor is sold with its lead screw.
        if clause.link == "with" and clause.nouns and sentence.tokens[clause.nouns[-1]].meaning == "power_screw":
            return clause.nouns[-1]
    for opening in sentence.find(_OPENS_WITH_A_FASTENER):
        if opening.start < position:
            continue
        later = [clause for clause in clauses if clause.start >= opening.start]
        later_noun = _last_or_first(sentence, later[0]) if later else -1
        if later:
            return later_noun if sentence.tokens[later_noun].meaning in ("bolt", "accessory") else position
        if sentence.holds(opening.start, len(sentence.tokens), "HEAD|STANDARD|THREAD_LENGTH"):
            return -1
    return position


def _last_or_first(sentence: Sentence, clause: Clause) -> int:
    """English puts the head noun last (`cover screw`), and the other languages first (`šroub krytu`)."""
    tokens = sentence.tokens
    head, *others = clause.nouns
    if tokens[head].is_foreign and tokens[head].language != "de":
        return head
    for position in others:
        is_cut_off = any(token.role == "DASH" and token.spaced for token in tokens[head:position])
        if tokens[head].meaning == "bolt":
            is_cut_off = is_cut_off or tokens[head].is_foreign or sentence.holds(head, position, "BY AMOUNT")
        if tokens[head].meaning == "accessory" and sentence.holds(head, position, "AMOUNT"):
            break
        if not is_cut_off or tokens[position].meaning == "accessory":
            head = position
    return head


def _own_meanings(sentence: Sentence, role: str, subject: Subject) -> set[str]:
    return {token.meaning for position, token in sentence.with_role(role) if position not in subject.of_others}


def _standard(sentence: Sentence, subject: Subject) -> str:
    """The first that is known as a part's standard, or else the first that is not known at all."""
    names = [
        token.meaning
        for position, token in sentence.with_role("STANDARD")
        if is_standard_of_the_part(sentence, position, subject.position, subject.of_others)
    ]
    standards = vocabulary.standards()
    of_parts = [name for name in names if name in standards and standards[name].kind != "general"]
    unknown = [name for name in names if name not in standards]
    return next(iter(of_parts + unknown), "")
