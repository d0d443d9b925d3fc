"""Finds the threads that a description names, each with the length that is written onto it."""

from collections.abc import Iterator

from normcheck.engine.parsers.descriptions.inch_threads import inch_threads
from normcheck.engine.parsers.descriptions.sentence import Phrase, Sentence
from normcheck.engine.parsers.descriptions.size import Thread, extend, take_ending, tolerance_class
from normcheck.engine.parsers.descriptions.tokens import Token
from normcheck.engine.parsers.designation import COARSEST_METRIC, pitch_from_starts
from normcheck.engine.parsers.registry import UnreadableError

_LEAD_AND_PITCH = (
    "BY? (LEAD|LENGTH)? lead:AMOUNT ((OPEN|DASH|SLASH|BY)? PITCH pitch:AMOUNT CLOSE?|DASH last:NUMBER PITCH)"
)
_SIZES_IN_MILLIMETRES = (1.6, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 27, 30, 36)


def find_threads(sentence: Sentence, *, is_power_screw: bool) -> list[Thread]:
    """Inch sizes are looked for only where there is no metric one, beside which `10-12` is a range."""
    threads = list(_lettered(sentence, is_power_screw))
    metric = [thread for thread in threads if thread.family != "T"]
    return metric or threads or list(inch_threads(sentence))


def thread_in_millimetres(sentence: Sentence, *, has_standard: bool) -> Thread | None:
    """`4mm x 12mm`, or after a standard also `4x12` and `4 x 0.7 x 12`."""
    for phrase in sentence.find("(?<!BY)(?<!NUMBER_SIGN)(?<!FAMILY) size:AMOUNT (?=BY AMOUNT)"):
        size = phrase["size"]
        if size.value in _SIZES_IN_MILLIMETRES and (size.unit == 1 or (has_standard and not size.unit)):
            thread = Thread("M", f"{size.value:g}", size.value, phrase.start, phrase.stop)
            thread.caveat = "a screw's diameter in mm is read as a coarse metric thread"
            sentence.explain(phrase, "THREAD")
            _metric_pitch(sentence, thread)
            take_ending(sentence, thread)
            return thread
    return None


def lead_screw_of(diameter: Token) -> Thread | None:
    """The thread of a lead screw that is sold by its diameter in mm, whose pitch and lead must be given in words."""
    if diameter.unit != 1 or not diameter.value.is_integer() or not 4 <= diameter.value <= 100:
        return None
    caveat = "a lead screw's diameter in mm is read as a trapezoidal thread"
    return Thread("T", f"{diameter.value:g}", diameter.value, 0, 0, caveat=caveat)


def _lettered(sentence: Sentence, is_power_screw: bool) -> Iterator[Thread]:
    for phrase in sentence.find("family:FAMILY size:AMOUNT"):
        family, size = phrase["family"], phrase["size"]
        ends_a_code = phrase.start and not family.spaced and sentence.tokens[phrase.start - 1].role in ("WORD", "CODE")
        if ends_a_code or size.looks_imperial or not 1 <= size.value <= 300:
            continue
        if family.meaning in ("S", "T") and not (is_power_screw or sentence.at(phrase.stop, "BY")):
            continue
        thread = Thread(family.meaning, f"{size.value:g}", size.value, phrase.start, phrase.stop)
        sentence.explain(phrase, "THREAD")
        if not _lead_and_starts(sentence, thread) and not _lead_and_pitch(sentence, thread):
            (_metric_pitch if thread.family == "M" else _power_pitch)(sentence, thread)
        take_ending(sentence, thread)
        thread.is_garbled = thread.is_garbled or _is_mistyped(sentence, phrase)
        yield thread


def _is_mistyped(sentence: Sentence, phrase: Phrase) -> bool:
    """`M1O`, with a letter for a digit, and `M5,18`, which is M5 with a length."""
    letter = sentence.at(phrase.stop, "letter:WORD")
    if letter and not letter["letter"].spaced and letter["letter"].is_abbreviation:
        return True
    return len(phrase["size"].text) > 3


def _lead_and_starts(sentence: Sentence, thread: Thread) -> bool:
    """`x8 P2 dx`."""
    phrase = sentence.at(thread.stop, "BY lead:AMOUNT DASH? label:PITCH starts:NUMBER")
    if thread.family == "M" or not phrase:
        return False
    text = " ".join(token.text for token in sentence.tokens)
    lead, after_lead = phrase["lead"].value, phrase["label"].text + phrase["starts"].text
    try:
        pitch = pitch_from_starts(text, thread.diameter, lead, after_lead)
        if pitch is None:
            return False
        thread.pitch = pitch
    except UnreadableError:
        thread.is_garbled = True
    thread.lead = lead
    extend(sentence, thread, phrase)
    return True


def _lead_and_pitch(sentence: Sentence, thread: Thread) -> bool:
    """`x14(P7)`, `xPh3P1.5` and `*8-2p`."""
    phrase = sentence.at(thread.stop, _LEAD_AND_PITCH)
    if not phrase:
        return False
    pitch = phrase.get("pitch") or phrase["last"]
    if thread.family == "M" and not sentence.holds(phrase.start, phrase.stop, "LEAD|OPEN"):
        return False
    thread.lead, thread.pitch = phrase["lead"].value, pitch.value
    extend(sentence, thread, phrase)
    return True


def _metric_pitch(sentence: Sentence, thread: Thread) -> None:
    phrase = sentence.at(thread.stop, "((BY|DASH) PITCH?|PITCH|(?=NUMBER BY)) pitch:AMOUNT")
    if (
        not phrase
        or not phrase["pitch"].may_be_millimetres
        or not 0 < phrase["pitch"].value <= COARSEST_METRIC * thread.diameter
    ):
        return
    # After a dash, a number may also open a tolerance class, as in M30-4h, or be a property class.
    after_dash = sentence.tokens[phrase.start].role == "DASH"
    if after_dash and (tolerance_class(sentence, thread.stop) or phrase["pitch"].value > 4):
        return
    thread.pitch = phrase["pitch"].value
    extend(sentence, thread, phrase)


def _power_pitch(sentence: Sentence, thread: Thread) -> None:
    phrase = sentence.at(thread.stop, "(BY|DASH) PITCH? pitch:AMOUNT")
    if phrase and phrase["pitch"].may_be_millimetres and 0 < phrase["pitch"].value <= 5 * thread.diameter:
        thread.pitch = phrase["pitch"].value
        extend(sentence, thread, phrase)
