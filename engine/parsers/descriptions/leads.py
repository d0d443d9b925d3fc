"""Settles a thread's pitch and lead from its size and from words such as `lead 8 mm` or `4-start`."""

from dataclasses import dataclass

from normcheck.engine.parsers.descriptions.sentence import Phrase, Sentence
from normcheck.engine.parsers.descriptions.size import Thread
from normcheck.engine.parsers.designation import COARSEST_POWER
from normcheck.engine.parsers.notation import INCH
from normcheck.engine.parsers.registry import UnreadableError

_FINEST_POWER_PITCH = 1.5
_LONGEST_LEAD = 50
_LABEL_FIRST = "(LEAD|PITCH) LINK? amount:AMOUNT"
_LABEL_LAST = "amount:AMOUNT DASH? THREAD_WORD? (LEAD|PITCH)"
_UNSETTLED = "its pitch and lead are not settled; write them as in Tr8x8(P2)"
_CONTRADICTORY = "its pitch, lead and number of starts do not agree"


@dataclass(slots=True)
class Helix:
    """A thread's pitch, lead and number of starts, as far as words state them."""

    pitch: float | None = None
    lead: float | None = None
    starts: float | None = None
    is_unclear: bool = False


def helix_in_words(sentence: Sentence, thread: Thread | None) -> Helix:
    """The pitch, lead and starts that are stated outside the thread's size. Their numbers count as explained."""
    power_thread = thread if thread and thread.family not in ("M", "UN") else None
    if not power_thread and sentence.roles.isdisjoint(("LEAD", "PITCH", "STARTS")):
        return Helix()
    starts = _numbers_of_starts(sentence)
    pitches, leads = _pitches_and_leads(sentence, thread)
    if power_thread and not leads:
        leads = _lead_before_the_noun(sentence, power_thread)
    if thread:
        # Polish has one word for a lead and for a stroke.
        leads = {lead for lead in leads if lead <= 10 * thread.diameter}
    is_unclear = any(map(_is_ambiguous, (starts, pitches, leads))) or bool(sentence.find("STARTS"))
    if power_thread and not (is_unclear or starts or leads):
        is_unclear = _may_hide_a_lead(sentence, power_thread)
    return Helix(min(pitches, default=None), min(leads, default=None), min(starts, default=None), is_unclear)


def _numbers_of_starts(sentence: Sentence) -> set[float]:
    """A zero stands for one that cannot be told."""
    starts = set()
    for pattern in ("count:NUMERAL DASH? THREAD_WORD? STARTS", "count:NUMBER DASH? STARTS", "STARTS count:NUMBER"):
        for phrase in sentence.find(pattern):
            starts.add(phrase["count"].value or float(phrase["count"].meaning or 0))
            sentence.explain(phrase)
    return starts


def _is_ambiguous(values: set[float]) -> bool:
    return len(values) > 1 or 0 in values


def designation(thread: Thread, helix: Helix) -> str:
    """The thread as the designation parser reads it. Raises UnreadableError where the wording leaves it open."""
    if thread.is_garbled:
        raise UnreadableError("its size cannot be read")
    if helix.is_unclear:
        raise UnreadableError(_UNSETTLED)
    if thread.family == "M" and not thread.pitch and not helix.pitch:
        if helix.lead and helix.starts:
            return _metric(thread, helix.lead / helix.starts, helix.starts)
        if (helix.starts or 1) > 1 or (helix.lead or 0) > thread.diameter / 4:
            raise UnreadableError(_UNSETTLED)
        return _metric(thread, helix.lead, 1)
    pitch, starts = _pitch_and_starts(thread, helix)
    if not thread.is_imperial:
        return _metric(thread, pitch, starts)
    text = f"{thread.size}-{INCH / pitch:g}" + (" ACME" if thread.family == "ACME" else "")
    return f"{text} {starts} starts" if starts > 1 else text


def is_left_open(thread: Thread, helix: Helix) -> bool:
    """Whether it is a plain `Tr20` or `Tr8x8`, which a column may settle. A `T8` is sold with any lead."""
    if helix != Helix() or thread.lead or thread.is_garbled or thread.family not in ("Tr", "T"):
        return False
    return thread.pitch > COARSEST_POWER * thread.diameter if thread.pitch else thread.family == "Tr"


def _pitches_and_leads(sentence: Sentence, thread: Thread | None) -> tuple[set[float], set[float]]:
    """Those that have a label, in mm. A zero stands for one that cannot be told."""
    usual_unit = INCH if thread and thread.is_imperial else 1.0
    values: dict[str, set[float]] = {"PITCH": set(), "LEAD": set()}
    for run in sentence.find("(AMOUNT DASH? THREAD_WORD?)? (LEAD|PITCH) (LINK? AMOUNT (LEAD|PITCH))* (LINK? AMOUNT)?"):
        interpretations = [sentence.find(pattern, run.start, run.stop) for pattern in (_LABEL_FIRST, _LABEL_LAST)]
        labels = [token.role for token in sentence.tokens[run.start : run.stop] if token.role in values]
        complete = [phrases for phrases in interpretations if len(phrases) == len(labels)]
        # In `300mm lead 8mm` and `2mm lead 300mm`, only the size tells which number is the lead.
        plausible = [phrases for phrases in complete if _are_short(phrases, usual_unit)] if complete[1:] else complete
        if len(plausible) > 1:
            values[labels[0]].add(0)
        elif plausible:
            for label, phrase in zip(labels, plausible[0], strict=True):
                values[label].add(phrase["amount"].millimetres(usual_unit))
                sentence.explain(phrase)
    return values["PITCH"], values["LEAD"]


def _are_short(phrases: list[Phrase], usual_unit: float) -> bool:
    return all(phrase["amount"].millimetres(usual_unit) < _LONGEST_LEAD for phrase in phrases)


def _lead_before_the_noun(sentence: Sentence, thread: Thread) -> set[float]:
    """`4mm lead screw` gives a lead, unless that is the diameter or long enough to be the length."""
    phrases = [phrase for phrase in sentence.find("amount:MEASURE noun:NOUN") if phrase["noun"].text.lower() == "lead"]
    amounts = {phrase["amount"].millimetres() for phrase in phrases}
    return {amount for amount in amounts if amount != thread.diameter and amount < 3 * thread.diameter}


def _may_hide_a_lead(sentence: Sentence, thread: Thread) -> bool:
    """A small number that nothing explains, as in `Tr8x2 L8` or `Tr8x2 4 entries`, may be a lead or starts."""
    for phrase in sentence.find("(?<!WORD)(?<!BY) (LENGTH (?=AMOUNT))? amount:AMOUNT (?!PIECES|BY|DIAMETER)"):
        clause = sentence.clause_of(phrase.start)
        is_named = sentence.at(phrase.start, "LENGTH | AMOUNT (SLASH|LINK|DASH)? (WORD|NUMBER_SIGN)")
        is_small = 2 <= phrase["amount"].value <= 1.5 * thread.diameter and phrase["amount"].may_be_millimetres
        if is_named and is_small and not thread.lead and not sentence.holds(clause.start, clause.stop, "FEATURE"):
            return True
    return False


def _pitch_and_starts(thread: Thread, helix: Helix) -> tuple[float, int]:
    pitch, lead = _stated_pitch_and_lead(thread, helix)
    # The trade sells every T8 with a pitch of 2, whatever its lead.
    if thread.family == "T" and not (thread.pitch or lead or helix.starts):
        raise UnreadableError(_UNSETTLED)
    stated_starts = helix.starts or 1
    if lead and not pitch:
        pitch = lead / stated_starts
    if not pitch or (not thread.is_imperial and pitch > COARSEST_POWER * thread.diameter):
        raise UnreadableError(_UNSETTLED)
    starts = lead / pitch if lead else stated_starts
    _require_agreement(thread, helix, pitch, lead, starts)
    return pitch, round(starts)


def _stated_pitch_and_lead(thread: Thread, helix: Helix) -> tuple[float | None, float | None]:
    """Takes the number in the size, as the 4 of `Tr20x4`, for whichever of the two the words leave open."""
    in_size, lead = thread.pitch, thread.lead or helix.lead
    if not in_size:
        return helix.pitch, lead
    if _size_states_the_pitch(thread):
        return in_size, lead
    if helix.pitch:
        return helix.pitch, lead or (in_size if in_size != helix.pitch else None)
    if lead:
        return (in_size if in_size != lead else None), lead
    if helix.starts and helix.starts > 1:
        return _pitch_or_lead(in_size, helix.starts, thread.diameter)
    return in_size, lead


def _size_states_the_pitch(thread: Thread) -> bool:
    """As `Tr20x8(P4)` and `1/2-10` do. The lone 8 of `Tr8x8` may be a lead."""
    return bool(thread.lead) or thread.is_imperial


def _require_agreement(thread: Thread, helix: Helix, pitch: float, lead: float | None, starts: float) -> None:
    """Raises UnreadableError unless the starts are whole, and all that is stated fits what was worked out."""
    pairs = [(helix.starts, starts), (helix.pitch, pitch), (helix.lead, pitch * starts), (round(starts), starts)]
    if not all(stated is None or abs(stated - worked_out) <= 0.01 * worked_out for stated, worked_out in pairs):
        raise UnreadableError(_CONTRADICTORY)
    if thread.pitch and not _size_states_the_pitch(thread) and thread.pitch not in (pitch, lead):
        raise UnreadableError(_CONTRADICTORY)


def _pitch_or_lead(written: float, starts: float, diameter: float) -> tuple[float | None, float | None]:
    """`Tr8x8 4-start` gives the lead, and `Tr8x2 4-start` the pitch. `Tr20x4 2-start` may give either."""
    if written > diameter / 4:
        return None, written
    if written / starts < _FINEST_POWER_PITCH:
        return written, None
    raise UnreadableError(_UNSETTLED)


def _metric(thread: Thread, pitch: float | None, starts: float) -> str:
    name = f"{'Tr' if thread.family == 'T' else thread.family}{thread.size}"
    if not pitch:
        return name
    return f"{name}x{pitch * starts:g}(P{pitch:g})" if starts > 1 else f"{name}x{pitch:g}"
