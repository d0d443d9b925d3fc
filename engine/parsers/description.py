"""Recognises a part from its description in a BOM. What the wording does not explain is left out."""

from functools import lru_cache

from normcheck.engine.parsers.descriptions import materials, screws, unthreaded, vocabulary
from normcheck.engine.parsers.descriptions.joints import joint_fields
from normcheck.engine.parsers.descriptions.nouns import Subject, find_subject
from normcheck.engine.parsers.descriptions.sentence import Sentence
from normcheck.engine.parsers.descriptions.threads import find_threads
from normcheck.engine.parsers.descriptions.tokens import tokenise
from normcheck.engine.parsers.designation import Fields
from normcheck.engine.parsers.registry import Parser


def parse(text: str) -> Fields:
    """The fields that a description states. A bar divides the texts of several columns."""
    sentence = _sentence(text)
    subject = find_subject(sentence)
    fields = _fields(sentence, subject) | {"standard": subject.standard or None}
    fields |= {"alloy": materials.alloy(sentence, subject), "steel": materials.steel(sentence, subject)}
    fields |= joint_fields(text)
    return {name: value for name, value in fields.items() if value is not None}


@lru_cache(maxsize=20_000)
def evidence(text: str) -> frozenset[str]:
    """Whether a text has the `name` of a fastener, and whether it has the `size` of one."""
    sentence = _sentence(text)
    noun = find_subject(sentence).noun
    signs = {"name"} if noun in (*vocabulary.FASTENERS, "accessory") else set()
    if noun != "other":
        threads = find_threads(sentence, is_power_screw=noun == "power_screw")
        is_sized = any(signs or thread.family == "M" or thread.length for thread in threads)
        if is_sized or (signs and sentence.find("AMOUNT BY AMOUNT")):
            signs.add("size")
        if not noun and any(thread.length for thread in threads) and "HEAD" in sentence.roles:
            signs.add("name")
    return frozenset(signs)


def _sentence(text: str) -> Sentence:
    columns = dict.fromkeys(text.strip(" |").split(" | "))
    sentence = Sentence(tokenise(" | ".join(columns)))
    # A quantity, as in `4x M5x10` and `4x 3x10 dowel pin`.
    for phrase in sentence.find("(^|(?<=FIELD)) count:NUMBER by:BY (?=FAMILY|NUMBER_SIGN|NOUN|HEAD|AMOUNT (BY|DASH))"):
        after = sentence.tokens[phrase.stop]
        if after.role not in ("NUMBER", "MEASURE") or (after.spaced and not phrase["by"].spaced):
            sentence.explain(phrase)
    return sentence


def _fields(sentence: Sentence, subject: Subject) -> Fields:
    if subject.noun == "accessory" or "ball" in subject.types:
        return {"kind": "other"}
    if subject.noun == "other":
        return {"kind": "other", "unclear": _doubt_about_other(sentence, subject)}
    if subject.noun not in ("pin", "key"):
        return screws.screw(sentence, subject)
    standard = vocabulary.standards().get(subject.standard)
    if subject.noun == "pin" and "spring" in subject.types:
        return {"kind": "other", "special": "spring"}
    if "hollow" in subject.types or (standard and standard.kind == "accessory"):
        return {"kind": "other"}
    return unthreaded.pin(sentence, subject) if subject.noun == "pin" else unthreaded.key(sentence, subject)


def _doubt_about_other(sentence: Sentence, subject: Subject) -> str | None:
    """`M3x10 screw motor mount` may be a mount, or a screw for one."""
    nouns = [sentence.tokens[position].meaning for position in sentence.clause_of(subject.position).nouns]
    if "bolt" in nouns and any(thread.length for thread in find_threads(sentence, is_power_screw=False)):
        return f"it is read as a {sentence.tokens[subject.position].text.lower()}, and not as a screw"
    return None


PARSER = Parser(
    parse,
    {
        **dict.fromkeys(
            ["kind", "thread", "thread_caveat", "property_class", "key_form", "head", "standard", "unclear"],
            ("text", ""),
        ),
        **dict.fromkeys(["classes", "alloy", "steel", "special", "open_thread"], ("text", "")),
        **dict.fromkeys(["weld", "joint", "solder"], ("text", "")),
        **dict.fromkeys(["length", "width", "height", "diameter"], ("number", "mm")),
    },
    evidence,
)
