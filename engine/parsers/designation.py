"""Reads a thread's designation. It reports what the text states, and guesses nothing."""

import re
from collections.abc import Callable
from fractions import Fraction

from normcheck.engine.language.model import Scalar
from normcheck.engine.parsers.notation import INCH, INCHES, NUMBER, inch_size, inches, number, plain
from normcheck.engine.parsers.registry import Parser, UnreadableError

Fields = dict[str, Scalar | None]
Head = tuple[Fields, str]
"""What the front of a designation states, and the text after it."""

_START = r"(?<![\w/#.])"
_LEFT = r"L\.?H\.?|sx|left(?:[- ]hand(?:ed)?)?|links\w*|li\.|[lľ][ea]v[yýoá]\w*|lew[yoa]\w*"
_STARTS = (
    r"(\d{1,2}|two|three|four|double|triple|dvoj?u?|troj|tří|dwu|trzy|zwei|drei)[ -]?(?:starts?|g[äa]ngig|chod|krotn)"
)
_ZONE = r"(?:\d{1,2}(?!mm|in|ks|pc)[a-wyz]{1,2}?)+"
_CLASS = re.compile(rf"(?<![\w.,]){_ZONE}(?: ?/ ?{_ZONE})?(?=x ?\d|\W|$)", re.IGNORECASE)
_ITALIAN_HAND = r"(?i)(?<![a-z])[ds]x(?![a-z])"
_AFTER_COATING = (
    r"(?i)\b(?:after (?:zinc |nickel )?(?:electro)?(?:plat|coat)|nach (?:de[mr] )?(?:beschicht|galvanisier)"
    r"|po (?:pokov|povlak|powlek|pokryciu))"
)
_BEFORE_OR_NOT = r"(?i)\b(?:before|prior|vor|p[řr]ed|przed|not|nicht|ne|nie)\b"
_FOREIGN = r"(?<![a-z])(stub[ -]?ACME|NP[TS][FML]?|Pg|MJ|UNJ[A-Z]*|BA|SFU|keg(?:el\w*)?|taper(?:ed)?)(?![a-z])"

# The coarsest pitch, over the diameter, that a lone number after the x is taken for.
COARSEST_METRIC = 1 / 4
COARSEST_POWER = 0.37
_FINEST_OF_SEVERAL_STARTS = 1 / 16


def parse(text: str) -> Fields:
    """The fields of a designation that settles its pitch."""
    fields = parse_open(text)
    if "unsettled" in fields:
        raise UnreadableError(str(fields["unsettled"]))
    return fields


def parse_open(text: str) -> Fields:
    """Also of `Tr20` and `Tr8x8`, which another column may settle. Their field `unsettled` says what is open."""
    text = plain(text)
    foreign = re.search(_FOREIGN, text, re.IGNORECASE)
    if foreign:
        raise UnreadableError(f"is of a thread family that is not supported ({foreign[1]})")
    for pattern, read in _ACME_HEADS if "acme" in text.lower() else _HEADS:
        match = pattern.search(text)
        if match:
            fields, tail = read(match, text[match.end() :])
            if "unsettled" in fields and fields["family"] != "Tr":
                raise UnreadableError(str(fields["unsettled"]))
            if re.match(r"(?i)(?!x|mm|[LR]H|L\b)[a-z]", tail):
                raise UnreadableError(f"has '{tail.split()[0]}' where a number should end")
            other = re.search(rf"{_START}(?:M|Tr) ?\d+", tail)
            if other:
                raise UnreadableError(f"names a second thread, {other[0]}")
            return _checked(_details(tail) | fields, tail)
    raise UnreadableError("is not a thread designation, such as M10x1.25-6g, Tr20x4, G1/2A or 1/4-20 UNC-2A")


def _metric(match: re.Match[str], tail: str) -> Head:
    size = match["size"]
    listed = re.fullmatch(r"(\d+),(\d\d+)", size)
    if listed:
        if listed[2].endswith("0") and int(listed[1]) < 6 and not re.match(" ?x", tail, re.IGNORECASE):
            raise UnreadableError(f"is ambiguous: M{number(size):g}, or M{listed[1]} with a length of {listed[2]}")
        size, tail = (
            (size, tail) if int(listed[1]) < 6 and listed[2].endswith("0") else (listed[1], f"x{listed[2]}{tail}")
        )
    fields = _sized("M", number(size))
    multiple = _lead_and_pitch(tail)
    if multiple:
        return fields | multiple[0], multiple[1]
    tail = re.sub(r"(?i)^( ?x ?\d)-(\d\d?)(?=x\d)", r"\1.\2", tail)
    stated = re.match(rf"(?i)(?: ?x ?P?| ?-? ?P ?=? ?)({NUMBER})", tail)
    # After a dash or a space, a number may also be a class: M30-4h, M36 8.8.
    stated = stated or re.match(rf"(?i)(?: ?- ?(?=[0-4](?!\.[68]))| (?=[0-2][.,]\d))({NUMBER})(?![a-k]| [a-h]\b)", tail)
    if not stated or number(stated[1]) > COARSEST_METRIC * number(size):
        if re.match(rf"(?i) ?x? ?P| ?x ?{NUMBER} ?x ?\d", tail):
            raise UnreadableError("states a pitch that is too coarse for its diameter")
        return fields, tail
    slip = re.match(r"[.,] (?:5|25|75)\b", tail[stated.end() :])
    if slip:
        raise UnreadableError(f"is ambiguous: a pitch of {stated[1]}, or of {stated[1]}.{slip[0][2:]}")
    return fields | {"pitch": number(stated[1])}, tail[stated.end() :]


def _power(match: re.Match[str], tail: str) -> Head:
    family = {"s": "S", "sq": "Sq"}.get(match["family"].lower(), "Tr")
    size = number(match["size"])
    fields, name = _sized(family, size), f"{family}{size:g}"
    labelled = re.match(rf"(?i) ?x ?({NUMBER})[ -]*(P ?{NUMBER})", tail)
    counted_pitch = labelled and pitch_from_starts(match.string, size, number(labelled[1]), labelled[2])
    if labelled and counted_pitch:
        return fields | {"lead": number(labelled[1]), "pitch": counted_pitch}, tail[labelled.end() :]
    multiple = _lead_and_pitch(tail)
    if multiple:
        return fields | multiple[0], multiple[1]
    stated = re.match(rf"(?i) ?x ?P?({NUMBER})", tail)
    if not stated:
        reason = f"is ambiguous: it states no pitch, and may be any {name}xPITCH or {name}xLEAD(Pn)"
        return fields | {"unsettled": reason}, tail
    pitch = number(stated[1])
    if pitch > COARSEST_POWER * size:
        reason = (
            f"is ambiguous: {pitch:g} may be the pitch, or the lead of several starts; write {name}x{pitch:g}(Pn) "
            "with the pitch n"
        )
        return fields | {"unsettled": reason, "open_lead": pitch}, tail[stated.end() :]
    return fields | {"pitch": pitch}, tail[stated.end() :]


def pitch_from_starts(text: str, diameter: float, lead: float, after_lead: str) -> float | None:
    """The pitch of `Tr 20x8 P2 dx`, or None where what follows the lead is no number of starts.

    Catalogues that write the hand as `dx` or `sx` give the number of starts after P. Raises UnreadableError where
    that leaves an unlikely pitch.
    """
    count = re.fullmatch(r"(?i)P ?([1-9]\d?)", after_lead)
    if not count or not re.search(_ITALIAN_HAND, text):
        return None
    starts = int(count[1])
    pitch = lead / starts
    if starts > 1 and (pitch % 0.5 or pitch < _FINEST_OF_SEVERAL_STARTS * diameter):
        raise UnreadableError(
            f"is ambiguous: beside dx or sx, P{starts} is {starts} starts, of the unlikely pitch {pitch:.3g}; "
            "write the pitch in brackets, as in Tr40x14(P7)"
        )
    return pitch


def _lead_and_pitch(tail: str) -> Head | None:
    lead = rf"(?i) ?x? ?(?:Ph|L)? ?({NUMBER}) ?"
    match = re.match(rf"{lead}(?:[-(/x]? ?P ?=? ?({NUMBER})|- ?({NUMBER})p\b)\)?", tail)
    if match:
        return {"lead": number(match[1]), "pitch": number(match[2] or match[3])}, tail[match.end() :]
    if re.match(r"(?i) ?x? ?Ph", tail):
        raise UnreadableError("states a lead but no pitch; write it as M12xPh3P1.5")
    return None


def _round(match: re.Match[str], tail: str) -> Head:
    fields = _sized("Rd", number(match["size"]))
    stated = re.match(r'(?i) ?x ?1 ?/ ?([1-9]\d?)(?!\d) ?"?', tail)
    if stated:
        return fields | {"pitch": round(INCH / int(stated[1]), 3)}, tail[stated.end() :]
    if re.match(r"(?i) ?x", tail):
        raise UnreadableError('is not a round thread with a pitch in inches, such as Rd60x1/6"')
    return fields, tail


def _edison(match: re.Match[str], tail: str) -> Head:
    return {"family": match["family"].capitalize(), "size": match["size"]}, tail


def _pipe(match: re.Match[str], tail: str) -> Head:
    family = match["family"].upper()
    if family == "BSP":
        raise UnreadableError(f"is ambiguous: G{match['size']} if it is parallel, or R{match['size']} if it is taper")
    family = {"BSPP": "G", "BSPT": "R"}.get(family, family).capitalize()
    fields: Fields = {"family": family, "size": inch_size(inches(match["size"]))}
    stated = re.match(r"(?i)(?: ?[-x] ?\d\d)? ?-? ?(?!LH|RH)([a-wyz])(?=LH|RH|\b)", tail)
    if family == "G" and stated:
        return fields | {"tolerance_class": stated[1].upper()}, tail[stated.end() :]
    return fields, tail


def _whitworth(match: re.Match[str], tail: str) -> Head:
    parts = match.groupdict()
    if re.fullmatch(INCHES, parts["size"]) and inches(parts["size"]) <= 6:
        size = inches(parts["size"])
        fields = _sized("W", float(size) * INCH) | {"size": inch_size(size)}
    elif "/" in parts["size"]:
        raise UnreadableError("is not a size of Whitworth thread")
    else:
        fields = _sized("W", number(parts["size"]))
    stated = re.match(r'(?i)(?: ?x ?1 ?/ ?| ?- ?)([1-9]\d?(?:[.,]\d\d?)?)(?![\d/])"?', tail)
    count = parts.get("count") or (stated and stated[1])
    if count:
        return fields | {"pitch": round(INCH / float(inches(count)), 6)}, tail[stated.end() if stated else 0 :]
    if (parts.get("family") or "").upper() == "BSF":
        raise UnreadableError("states no threads per inch, such as 1/2-16 BSF")
    bare = {"caveat": "a bare size in inches is read as a Whitworth thread"} if "family" not in parts else {}
    return fields | bare, tail


def _unified(match: re.Match[str], tail: str) -> Head:
    if not match["count"]:
        raise UnreadableError("states no threads per inch, such as 1/4-20 UNC")
    size, count = inches(match["size"]), float(inches(match["count"]))
    numbered = Fraction(60 + 13 * size, 1000)
    by_number = match["number"] or (not match["mark"] and is_numbered(size, count, has_series=bool(match["series"])))
    if not by_number and size > 6:
        raise UnreadableError("is not a size of Unified thread")
    series = (match["series"] or "").upper().replace("R", "")
    fields = _sized("UN", float(numbered if by_number else size) * INCH) | {
        "size": f"#{size}" if by_number else inch_size(size),
        "pitch": INCH / count,
        "threads_per_inch": count,
        "series": (series if series.startswith("U") else f"U{series}") if series else None,
    }
    return fields, tail


def is_numbered(size: Fraction, threads_per_inch: float, *, has_series: bool) -> bool:
    """Whether a size without # or an inch mark is a numbered one, as in 8-32, and not whole inches, as in 1-8."""
    if size.denominator != 1 or size > 14:
        return False
    threads_in_diameter = threads_per_inch * (0.060 + 0.013 * float(size))
    # A machine screw's pitch is under a third of its diameter, and that of a thread-forming screw under half.
    return threads_in_diameter > (3.4 if has_series or size < 2 else 2)


def _acme(match: re.Match[str], tail: str) -> Head:
    size, parts = inches(match["size"]), match.groupdict()
    if not parts.get("count") and not parts.get("pitch"):
        raise UnreadableError("states no threads per inch, such as 1/2-10 ACME")
    count = float(inches(parts["count"])) if parts.get("count") else 1 / number(parts["pitch"])
    fields = _sized("ACME", float(size) * INCH)
    fields |= {"size": inch_size(size), "pitch": INCH / count, "threads_per_inch": count}
    if parts.get("lead"):
        return fields | {"lead": number(parts["lead"]) * INCH}, tail
    # Threads per inch count the pitches, so the number of starts settles the lead.
    starts = re.search(_STARTS, tail, re.IGNORECASE)
    if starts and starts[1].isdigit():
        fields["lead"] = int(starts[1]) * INCH / count
    return fields, tail


def _sized(family: str, diameter: float) -> Fields:
    if not diameter:
        raise UnreadableError("has a diameter of 0")
    return {"family": family, "size": f"{diameter:g}", "diameter": round(diameter, 9)}


def _details(tail: str) -> Fields:
    """The hand, the class, the length and a coating, which may follow in any order."""
    is_of_both_ends = re.search(r"(?i)RH ?/ ?LH|LH ?/ ?RH", tail)
    tail, left = re.subn(rf"(?i)(?<![a-z])(?:{_LEFT})(?![a-z])|(?<=\d[a-z])LH\b|^L\b(?![ =]*\d)", " ", tail)
    tail, right = re.subn(r"(?i)(?<![a-z])(?:RH|dx)\b", " ", tail)
    if left and right and not is_of_both_ends:
        raise UnreadableError("states both a right and a left hand")
    zones = "".join(_CLASS.findall(tail)).replace(" ", "")
    length = re.match(
        rf"(?i)[ -]*(?:[-x↧深] ?(\d{{1,4}}(?:[.,]\d(?!\d))?)(?![\d/])|({NUMBER}) ?(?:deep|lg|long)\b)",
        _CLASS.sub("", tail),
    )
    return {
        "hand": "left" if left else "right",
        "tolerance_class": zones or None,
        "length": number(length[1] or length[2]) if length else None,
        "is_coated": bool(re.search(_AFTER_COATING, tail)) and not re.search(_BEFORE_OR_NOT, tail),
    }


def _checked(fields: Fields, tail: str) -> Fields:
    pitch, lead = fields.get("pitch"), fields.get("lead")
    if pitch == 0 or lead == 0 or (pitch and float(pitch) > 0.75 * float(fields["diameter"] or 0)):
        raise UnreadableError("states a pitch that no thread of its diameter has")
    starts = float(lead) / float(pitch) if lead and pitch else 1.0
    if abs(starts - round(starts)) > 1e-6 or starts < 1:
        raise UnreadableError(f"has a lead of {lead:g}, which is not a whole number of pitches of {pitch:g}")
    stated = re.search(_STARTS, tail, re.IGNORECASE)
    if stated:
        if stated[1].isdigit() and lead and int(stated[1]) != round(starts):
            raise UnreadableError(f"states {stated[1]} starts, but its lead and pitch give {starts:g}")
        if not lead and stated[1] != "1":
            raise UnreadableError("is ambiguous: with several starts it needs both lead and pitch, as in Tr40x14(P7)")
    if fields["family"] in ("UN", "ACME"):
        fields["length"] = None
    return fields | {"starts": float(round(starts))}


_COUNT = r'(?P<count>[1-5][ -]1/2(?!\d| ?")|[1-9]\d?(?:[.,]5)?)(?![\d/])'
_SERIES = r"(?P<series>UNR?(?:C|F|EF|S)?|NC|NF|NEF|NS)(?![a-z])"
_UNIFIED_SIZE = rf'(?P<number>#|No\.? ?|Nr\.? ?)?(?P<size>\d?\.\d{{2,4}}|{INCHES}) ?(?P<mark>"|in\b)?'
_HEADS: list[tuple[re.Pattern[str], Callable[[re.Match[str], str], Head]]] = [
    (re.compile(pattern, re.IGNORECASE), read)
    for pattern, read in [
        (rf"(?:{_START}|(?<=\dx)|(?<=\d-))MF? ?(?P<size>{NUMBER})", _metric),
        (rf"{_START}(?P<family>T[rp]?|Sq)\.? ?(?P<size>{NUMBER})", _power),
        (rf"{_START}Rd ?(?P<size>{NUMBER})", _round),
        (rf'{_START}(?P<size>{INCHES}) ?"?(?: ?[-x] ?\d\d)? ?-?(?P<family>BSP[PT]?)\b', _pipe),
        (rf'{_START}(?P<family>G|R[cp]?|BSP[PT]?) ?(?P<size>{INCHES}) ?"?', _pipe),
        (rf'{_START}(?P<size>{INCHES}) ?"?(?: ?[-x] ?{_COUNT})? ?(?P<family>BS[WF])\b', _whitworth),
        (rf'{_START}(?P<family>W|BS[WF]) ?(?P<size>{INCHES}|{NUMBER}) ?"?', _whitworth),
        (rf"{_START}{_UNIFIED_SIZE}(?: ?[-x] ?{_COUNT})? ?-? ?{_SERIES}", _unified),
        (rf"{_START}{_SERIES} ?{_UNIFIED_SIZE}(?: ?[-x] ?{_COUNT})?", _unified),
        (rf"{_START}(?<!\d-){_UNIFIED_SIZE} ?- ?{_COUNT}(?P<series>)", _unified),
        (rf"^(?P<family>S) ?(?P<size>{NUMBER})", _power),
        (r"^(?P<family>Em?) ?(?P<size>\d\d?)\b", _edison),
        (rf'^(?P<size>{INCHES}) ?"', _whitworth),
    ]
]
_ACME_SIZE = rf'(?P<size>\d?\.\d{{1,4}}|{INCHES}) ?(?:"|in\b)?'
_PITCH_AND_LEAD = r"(?P<pitch>0?\.0*[1-9]\d{0,4}) ?P ?- ?(?P<lead>\d?\.\d{1,5}|\d) ?L"
_ACME_HEADS: list[tuple[re.Pattern[str], Callable[[re.Match[str], str], Head]]] = [
    (re.compile(pattern, re.IGNORECASE), _acme)
    for pattern in [
        rf"{_START}{_ACME_SIZE} ?- ?{_PITCH_AND_LEAD} ?-? ?ACME",
        rf"{_START}{_ACME_SIZE} ?[-x] ?{_COUNT} ?-? ?ACME",
        rf"ACME ?{_ACME_SIZE}(?: ?[-x] ?{_COUNT})?",
        rf"{_START}{_ACME_SIZE} ?[-x] ?{_COUNT}",
    ]
]

PARSER = Parser(
    parse_open,
    {
        **dict.fromkeys(["family", "size", "series", "hand", "tolerance_class", "caveat", "unsettled"], ("text", "")),
        **dict.fromkeys(["diameter", "pitch", "length", "open_lead"], ("number", "mm")),
        **dict.fromkeys(["starts", "threads_per_inch"], ("number", "")),
        "is_coated": ("boolean", ""),
    },
)
