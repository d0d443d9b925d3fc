"""The sizes of pins and parallel keys."""

from normcheck.engine.parsers.descriptions import lengths
from normcheck.engine.parsers.descriptions.nouns import Subject
from normcheck.engine.parsers.descriptions.sentence import Phrase, Sentence
from normcheck.engine.parsers.descriptions.tokens import Token
from normcheck.engine.parsers.designation import Fields
from normcheck.engine.parsers.notation import INCH

_FIT = "((FAMILY|WORD|PITCH|DIAMETER|FILLER) NUMBER)?"
_PIN = f"(?<!BY)(?<!NUMBER_SIGN) DIAMETER? diameter:AMOUNT DIAMETER? {_FIT} BY LENGTH? length:AMOUNT (?!BY|SLASH)"
_KEY = f"(?<!BY) width:AMOUNT {_FIT} BY height:AMOUNT {_FIT} (BY length:AMOUNT)? (?!BY)"
_SHORTEST_PIN = 6
_KEY_FORMS = ("A", "B")
_NO_KEY_SIZE = "no size, such as 8x7x36, could be read"


def pin(sentence: Sentence, subject: Subject) -> Fields:
    """The size of a solid pin. A mere `pin` may be a connector's, so it counts only without other words."""
    is_certain = _is_certain(sentence, subject)
    if not is_certain and (len(list(sentence.with_role("NOUN"))) > 1 or _has_strange_words(sentence)):
        return {}
    if not is_certain and sentence.find("NUMBER DASH? NOUN"):
        return {}
    sizes = {_pair(phrase["diameter"], phrase["length"]) for phrase in sentence.find(_PIN)}
    fields = _by_size(*sizes.pop()) if len(sizes) == 1 else {} if sizes else _by_diameter(sentence, subject)
    if not fields and is_certain:
        return {"unclear": "no diameter and length, such as 6x30, could be read"}
    return fields


def _by_size(diameter: float, length: float) -> Fields:
    return {"kind": "pin", "diameter": diameter, "length": length} if 0 < diameter <= length else {}


def _by_diameter(sentence: Sentence, subject: Subject) -> Fields:
    """One that is called a diameter, or that is too small for a length, as in `3mm dowel pin`."""
    named = lengths.own_diameter(sentence, subject)
    if not named and "solid" in subject.types:
        measures = sentence.find("amount:MEASURE (FILLER|TYPE|NOUN)* NOUN")
        named = measures[0]["amount"] if measures and measures[0]["amount"].millimetres() <= _SHORTEST_PIN else None
    if not named or not named.value:
        return {}
    diameter = named.millimetres(INCH if named.looks_imperial else 1.0)
    length = lengths.own_length(sentence, subject, None, 1.01 * diameter)
    return {"kind": "pin", "diameter": diameter, "length": length}


def key(sentence: Sentence, subject: Subject) -> Fields:
    """The form and size of a parallel key, or why they are unclear."""
    size = _key_size(sentence)
    if not size:
        is_certain = subject.standard or _is_certain(sentence, subject)
        return {"unclear": _NO_KEY_SIZE} if is_certain else {}
    if not _is_metric(size):
        return {"unclear": "only metric keys are checked"}
    sentence.explain(size)
    width, height, written_length = size["width"].value, size["height"].value, size.get("length")
    length = written_length.value if written_length else lengths.own_length(sentence, subject, None, width)
    if not length or length < height or not width.is_integer() or width > 100:
        return {"unclear": _NO_KEY_SIZE}
    form = _key_form(sentence, subject, size)
    return {"kind": "key", "key_form": form, "width": width, "height": height, "length": length}


def _is_certain(sentence: Sentence, subject: Subject) -> bool:
    """Whether the noun names a machine part. The English `pin` and `key` alone also name other things."""
    return "solid" in subject.types or sentence.tokens[subject.position].is_foreign


def _key_size(sentence: Sentence) -> Phrase | None:
    """None if the text has no size, or several that differ."""
    sizes = [phrase for phrase in sentence.find(_KEY) if phrase["width"].value >= phrase["height"].value > 0]
    distinct = {tuple(token.text for token in sentence.tokens[size.start : size.stop]) for size in sizes}
    return sizes[0] if len(distinct) == 1 else None


def _is_metric(size: Phrase) -> bool:
    amounts = filter(None, map(size.get, ("width", "height", "length")))
    return all(amount.may_be_millimetres and not amount.looks_imperial for amount in amounts)


def _key_form(sentence: Sentence, subject: Subject, size: Phrase) -> str | None:
    letters = [position for position, token in enumerate(sentence.tokens) if token.text in _KEY_FORMS]
    forms = {sentence.tokens[position].text for position in letters if _is_a_form(sentence, subject, size, position)}
    return forms.pop() if len(forms) == 1 else None


def _is_a_form(sentence: Sentence, subject: Subject, size: Phrase, position: int) -> bool:
    """As in `B8x7x22`, `key B`, `8x7x22-B`, `DIN 6885 B` and `form B`, but not in `Rev B` or `for shaft B`."""
    if position == 0 or (position + 1 == size.start and not size["width"].spaced):
        return True
    before = position - 2 if sentence.tokens[position - 1].role == "DASH" else position - 1
    token = sentence.tokens[max(before, 0)]
    if position + 1 == size.start and token.role in ("FILLER", "TYPE", "COMMA", "FIELD"):
        return True
    return before in (subject.position, size.stop - 1) or token.role == "STANDARD" or token.meaning == "form"


def _has_strange_words(sentence: Sentence) -> bool:
    of_a_steel = ("JR", "JRC", "St", "Ck")
    return any(len(token.text) > 1 and token.text not in of_a_steel for _, token in sentence.with_role("WORD"))


def _pair(diameter: Token, length: Token) -> tuple[float, float]:
    """A number without a unit has that of the other: both of `3/16 x 1` are inches."""
    if diameter.looks_imperial:
        return diameter.millimetres(INCH), length.millimetres(INCH)
    # In `6 x 1"` the pin is 6 mm thick, and not six inches.
    is_imperial = length.looks_imperial and diameter.value < 2
    return diameter.millimetres(INCH if is_imperial else 1.0), length.millimetres(INCH if is_imperial else 1.0)
