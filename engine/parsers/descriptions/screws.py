"""Reads a bolt or a power screw: its thread, length and class."""

from functools import lru_cache

from normcheck.engine.parsers import designation
from normcheck.engine.parsers.descriptions import classes, leads, lengths, vocabulary
from normcheck.engine.parsers.descriptions.nouns import Subject
from normcheck.engine.parsers.descriptions.sentence import Sentence
from normcheck.engine.parsers.descriptions.size import Thread
from normcheck.engine.parsers.descriptions.threads import find_threads, lead_screw_of, thread_in_millimetres
from normcheck.engine.parsers.designation import Fields
from normcheck.engine.parsers.registry import UnreadableError

_POWER_FAMILIES = ("Tr", "T", "Sq", "S", "ACME")
_SPECIAL_SCREWS = ("hollow", "lifting", "waisted")
_SHORTEST_UNSIZED_LEAD_SCREW = 50
_LEAST_DIAMETERS_OF_A_LEAD_SCREW = 3
_LEAST_DIAMETERS_OF_A_BOLT = 0.4
_NO_THREAD = "no thread, such as M6, 1/4-20 or Tr20x4, could be read"
_WITHOUT_A_CHECKED_THREAD = {
    "tapping": "a wood or self-tapping screw has no metric or unified thread",
    "foreign": "its family of threads is not checked",
    "stub": "stub ACME threads are not checked",
}


def screw(sentence: Sentence, subject: Subject) -> Fields:
    """The fields of a screw. A text without a noun is one only if its size and its other words make it one.

    Each step takes the numbers that it explains out of the sentence, so the surest wording goes first:
    threads, diameter, lead, class, and last the length, for which a bare measure will do.
    """
    is_power_screw = subject.noun == "power_screw" or _has_word_for_power(sentence, subject)
    threads = _own_threads(sentence, subject, is_power_screw)
    diameter = lengths.own_diameter(sentence, subject)
    if diameter and not threads and subject.noun == "power_screw":
        threads = list(filter(None, [lead_screw_of(diameter)]))
    thread = _main_thread(threads)
    helix = leads.helix_in_words(sentence, thread)
    stated_classes = classes.own_classes(sentence, subject, thread)
    property_class = next(iter(stated_classes)) if len(stated_classes) == 1 else None
    if thread and thread.family in _POWER_FAMILIES:
        is_power_screw = True
    length = _length(sentence, subject, thread, is_power_screw)
    if not _is_a_screw(sentence, subject, thread, bool(length), bool(property_class)):
        return _not_a_screw(sentence, subject, thread, property_class)
    fields = _kind_fields(subject, is_power_screw) | {"property_class": property_class}
    if len(stated_classes) > 1:
        fields["unclear"] = "it names more than one property class"
        fields["classes"] = " and ".join(sorted(stated_classes))
    return fields | _size_fields(sentence, subject, threads, helix, length, is_power_screw=is_power_screw)


def _has_word_for_power(sentence: Sentence, subject: Subject) -> bool:
    """Whether a word other than the noun makes it a power screw."""
    return "power" in subject.types or "ACME" in sentence.roles


def _main_thread(threads: list[Thread]) -> Thread | None:
    """The first that has a length, or else the first."""
    with_length = [thread for thread in threads if thread.length]
    return next(iter(with_length or threads), None)


def _kind_fields(subject: Subject, is_power_screw: bool) -> Fields:
    if is_power_screw:
        return {"kind": "power_screw", "special": _special_form(subject)}
    return {"kind": "bolt", "special": _special_form(subject), "head": subject.head or None}


def _size_fields(
    sentence: Sentence,
    subject: Subject,
    threads: list[Thread],
    helix: leads.Helix,
    length: float | None,
    *,
    is_power_screw: bool,
) -> Fields:
    """The thread and the length, or why the thread is unclear."""
    hand = " LH" if "LEFT" in sentence.roles else ""
    try:
        written = _designation(subject, threads, helix)
    except UnreadableError as error:
        fields: Fields = {"length": None if len(threads) > 1 else length, "unclear": str(error)}
        if len(threads) == 1 and leads.is_left_open(threads[0], helix):
            lead = f"x{threads[0].pitch:g}" if threads[0].pitch else ""
            fields["open_thread"] = f"Tr{threads[0].size}{lead}{hand}"
        return fields
    caveat = threads[0].caveat
    if is_power_screw and threads[0].family == "UN" and "SERIES" not in sentence.roles:
        caveat = "an inch lead screw that is not called ACME is read as a unified thread"
    return {"thread": written + hand, "thread_caveat": caveat, "length": length}


def _special_form(subject: Subject) -> str | None:
    """A swing bolt is called an eye bolt too, but lifts nothing."""
    types = subject.types - {"lifting"} if "swing" in subject.types else subject.types
    return next((special for special in _SPECIAL_SCREWS if special in types), None)


def _own_threads(sentence: Sentence, subject: Subject, is_power_screw: bool) -> list[Thread]:
    threads = find_threads(sentence, is_power_screw=is_power_screw)
    if subject.noun == "bolt" and not is_power_screw:
        # T20 on a screw is its Torx drive, and S13 its width across flats.
        threads = [thread for thread in threads if thread.family not in ("T", "S") or thread.pitch]
    if "shoulder" in subject.types:
        return [thread for thread in threads if not thread.length or _is_called_a_thread(sentence, thread)]
    if not threads and subject.noun == "bolt" and not is_power_screw:
        has_standard = subject.standard in vocabulary.standards() or "CODE" in sentence.roles
        bare = thread_in_millimetres(sentence, has_standard=has_standard)
        threads = [bare] if bare else []
    return [thread for thread in threads if thread.start not in subject.of_others]


def _is_called_a_thread(sentence: Sentence, thread: Thread) -> bool:
    return thread.is_imperial or sentence.at(thread.stop, "THREAD_WORD") is not None


def _length(sentence: Sentence, subject: Subject, thread: Thread | None, is_power_screw: bool) -> float | None:
    if "shoulder" in subject.types:
        return None
    if not thread:
        return lengths.own_length(sentence, subject, None, _SHORTEST_UNSIZED_LEAD_SCREW if is_power_screw else 1)
    least_diameters = _LEAST_DIAMETERS_OF_A_LEAD_SCREW if is_power_screw else _LEAST_DIAMETERS_OF_A_BOLT
    return lengths.own_length(sentence, subject, thread, least_diameters * thread.diameter)


def _is_a_screw(sentence: Sentence, subject: Subject, thread: Thread | None, has_length: bool, has_class: bool) -> bool:
    if subject.noun in ("bolt", "power_screw"):
        return has_length or bool(subject.standard or subject.head) or not _noun_is_a_modifier(sentence, subject)
    if subject.noun == "rod":
        return thread is not None or _has_word_for_power(sentence, subject)
    return thread is not None and _is_a_screw_without_its_noun(sentence, subject, thread, has_length, has_class)


def _is_a_screw_without_its_noun(
    sentence: Sentence, subject: Subject, thread: Thread, has_length: bool, has_class: bool
) -> bool:
    if thread.family in ("Tr", "ACME") or "THREAD_LENGTH" in sentence.roles:
        return True
    if subject.has_style and (has_length or sentence.find("HEAD HEAD")):
        return True
    if thread.family in _POWER_FAMILIES:
        return thread.family != "S" and bool(thread.pitch) and not _has_unknown_words(sentence)
    return has_length and (has_class or bool(subject.standard) or not _has_unknown_words(sentence))


def _has_unknown_words(sentence: Sentence) -> bool:
    """Abbreviations do not count, nor does what stands in brackets or after a linking word."""
    clauses = [clause for clause in sentence.clauses if not clause.bracketed and not clause.link]
    tokens = [token for clause in clauses for token in sentence.tokens[clause.start : clause.stop]]
    return any(token.role == "WORD" and not token.is_abbreviation for token in tokens)


def _noun_is_a_modifier(sentence: Sentence, subject: Subject) -> bool:
    """As in `M3 screw organiser` or `lead screw cap`, whose last word is not listed as a noun."""
    if subject.position < 0 or sentence.tokens[subject.position].is_foreign:
        return False
    after = sentence.at(subject.position + 1, "word:WORD (?!THREAD)" if subject.noun == "bolt" else "WORD|HEAD")
    return after is not None and not sentence.tokens[after.start].is_abbreviation


def _not_a_screw(sentence: Sentence, subject: Subject, thread: Thread | None, property_class: str | None) -> Fields:
    if subject.noun == "rod":
        return {"kind": "other"}
    if thread and (thread.family == "M" or subject.noun):
        return {"unclear": "it has a thread, but no word that makes it a screw"}
    if sentence.find("HEAD HEAD") and sentence.find("MEASURE | AMOUNT BY AMOUNT"):
        return {"unclear": _NO_THREAD}
    return {"property_class": property_class}


def _designation(subject: Subject, threads: list[Thread], helix: leads.Helix) -> str:
    for screw_type, reason in _WITHOUT_A_CHECKED_THREAD.items():
        if screw_type in subject.types:
            raise UnreadableError(reason)
    if not threads and "shoulder" in subject.types:
        raise UnreadableError("the size of a shoulder screw is not that of its thread")
    if not threads:
        raise UnreadableError(_NO_THREAD)
    if "forming" in subject.types and threads[0].caveat:
        raise UnreadableError(_WITHOUT_A_CHECKED_THREAD["tapping"])
    sizes = {(thread.family, thread.size) for thread in threads}
    pitches = {thread.pitch for thread in threads if thread.pitch}
    written_lengths = {thread.length.value for thread in threads if thread.length}
    if len(sizes) > 1 or len(pitches) > 1 or len(written_lengths) > 1:
        raise UnreadableError("it names more than one size")
    written = leads.designation(max(threads, key=lambda thread: (thread.lead or 0, thread.pitch or 0)), helix)
    if not _can_exist(written):
        raise UnreadableError(f"there can be no thread {written}")
    return written


@lru_cache(maxsize=4096)
def _can_exist(thread: str) -> bool:
    try:
        designation.parse(thread)
    except UnreadableError:
        return False
    return True
