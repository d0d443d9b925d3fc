"""Reads a tolerance or a whole requirement: `H7`, `ISO 2768-m`, `4X Ø6.6 +0.1/-0 THRU`, `0.05 MAX`, `⌖ Ø0.2 Ⓜ A`.

The field `form` says which it is: class, general, deviations, limits, bare (a number alone), zone (a control with its
width), size (with no tolerance), reference, or note (mere words). `size` is as written, in `size_unit`. The other
numbers are in `unit`, which is mm for every length and ° for every angle. `row_unit` is the unit that the text
suggests for a reading that names none.
"""

import re

from normcheck.engine.language import units
from normcheck.engine.parsers.control import control_in
from normcheck.engine.parsers.notation import number, plain
from normcheck.engine.parsers.registry import Parser, UnreadableError
from normcheck.engine.parsers.tolerance_amounts import (
    AMOUNT,
    DECIMAL,
    UNIT,
    Amount,
    Fields,
    amount_in,
    in_base_unit,
    suggested_unit,
)

_SIZE = rf"(?:(?P<size>-?{AMOUNT}) ?)??"
_SIGNED = rf"[+-] ?{AMOUNT}"
_ZERO = rf"(?<![\d.,])0(?:[.,]0+)?(?![.,]?\d)(?: ?°| ?{UNIT})?"
_BETWEEN = r" ?(?:[/;]|\.\.\.?|, ) ?"

_LETTERS = "a|b|cd?|d|ef?|fg?|g|h|js?|k|m|n|p|r|s|t|u|v|x|y|z[abc]?"
_GRADE = r"01|1[0-8]|\d"
_HOLE = rf"(?P<hole>{_LETTERS.upper()}|Js) ?(?P<hole_grade>{_GRADE})"
_SHAFT = rf"(?P<shaft>{_LETTERS}) ?(?P<shaft_grade>{_GRADE})"
_CLASS = re.compile(
    rf"(?:(?:[^\W\d]{{2,}}+[ .:=]+)*(?:Ø ?)?(?P<size>{DECIMAL}) ?(?:mm )?)??"
    rf"(?:{_HOLE})?(?:(?(hole) ?/? ?){_SHAFT})?"
    r"(?(size)(?: ?\(? ?(?P<deviations>(?:[±+-]|(?<!\d)0[ /;])[^()]+?) ?\)?)?)(?: (?:mm|[μu]m|in|inch))?"
)
_GENERAL = re.compile(
    r"(?P<size>.*?)[ (]*(?:[a-zč]{2,3}[ -]){0,3}(?:ISO|EN 2)? ?2768(?:-[12])?[ :-]*"
    rf"(?P<linear>[fmcv])?-?(?P<geometric>[HKL])?(?:-E)?\)?(?: (?:{UNIT}|°))?",
    re.IGNORECASE,
)
_SYMMETRIC = re.compile(rf"{_SIZE}± ?(?P<one>{AMOUNT})")
_PAIRS = [
    re.compile(rf"{_SIZE}(?P<one>{_SIGNED})(?:{_BETWEEN}| ?)(?P<other>{_SIGNED})"),
    re.compile(rf"{_SIZE}(?P<one>{_SIGNED})(?:{_BETWEEN}| )(?P<other>{_ZERO})"),
    re.compile(rf"{_SIZE}(?P<one>{_ZERO})(?:{_BETWEEN}| |(?=\+))(?P<other>[+-]{AMOUNT}|\+ {AMOUNT})"),
    re.compile(rf"(?P<size>)(?P<one>-{AMOUNT}){_BETWEEN}(?P<other>{AMOUNT})"),
    re.compile(rf"(?P<size>)(?P<one>{AMOUNT}){_BETWEEN}(?P<other>-{AMOUNT})"),
]
_ONE_SIDED = re.compile(rf"{_SIZE}(?P<one>{_SIGNED})")
_RANGE = re.compile(rf"(?P<one>{AMOUNT})(?:(?P<slash> ?/ ?)|{_BETWEEN}|(?P<dash> - |-))(?P<other>{AMOUNT})")
_BOUND_BEFORE = re.compile(rf"(?P<sign>[≤≥<>]) ?(?:[ØR] ?)?(?P<amount>-?{AMOUNT})[ ,;/]*")
_BOUND_AFTER = re.compile(rf"(?P<amount>-?{AMOUNT}) ?(?P<sign>[≤≥])(?: (?P<unit>{UNIT}|°))?[ ,;/]*")
_ZONE = re.compile(
    rf"(?P<width>{DECIMAL}(?: ?(?:mm|[μu]m|in\b|\"))?) ?(?:\((?P<circled>[MLS])\)|(?P<written>[ML]MC|RFS|[ML]\b))?"
    r"(?: ?(?i:to|zu|k|do|datums?|wrt)\b|[ ,/-]*\b[A-Z]\d?\b(?: ?\([ML]\))?)*(?: (?P<unit>mm|[μu]m|in|inch))?"
)

# The dot of `min.180` ends the word. That of `MAX.005` or `MAX.250 in` starts the number.
_FULL_STOP = r"(?:\.(?!0\d|\d+ ?(?:\"|in\b|inch)))?"
_DOT_OR_POINT = re.compile(r"(?i)(?:max|min)\.[1-9]\d*$")
_AT_MOST = (
    "max(?:imum|imal|imálně|imálne)?|maks(?:ymalnie|imum)?|höchstens|nejvýše?|nejvíce|najviac|(?:co )?najwyżej"
    "|nie więcej niż|at most|not? more than|up to"
)
_AT_LEAST = (
    "min(?:imum|imal|imálně|imálne|imalnie)?|mind(?:estens)?|nejméně|alespoň|aspoň|najmenej|(?:co )?najmniej"
    "|nie mniej niż|at least|not? less than"
)
_RESPELLINGS = {
    r"(?i)(?<=\d) up to (?=\d)": "..",
    r"(?<=\d) (?:1/min|min-1)\b": " rpm",
    r"[ø⌀∅φΦ]": "Ø",
    r"\+ ?/? ?-(?= ?[\d.])": "±",
    rf"<=|=<|(?i:(?<![^\W\d])(?:{_AT_MOST})(?![^\W\d]){_FULL_STOP}:?)|[≦⩽]": "≤",
    rf">=|=>|(?i:(?<![^\W\d])(?<!/)(?:{_AT_LEAST})(?![^\W\d]){_FULL_STOP}:?)|[≧⩾]": "≥",
    r"\(([≤≥])\)": r"\1",
    rf"(?i)^(?:do|bis(?: zu)?) (?={AMOUNT}$)": "≤",
    r"([≤≥<>] ?[1-9]\d{0,2}) (?=\d{3}\b)": r"\1",
    r"(?i)\b(?:between|zwischen|mezi|medzi|między) (\S+) (?:and|und|a|i) ": r"\1..",
    r"(?i) (?:to|bis|až|do) (?=[\d.+-])| ?[÷~] ?": "..",
    r"(?i)(?<=\d) ?(?:degrees?|deg|grad)\b": "°",
    r" ?\| ?": " ",
}
_BRACKETED = re.compile(r"\[([^\[\]]+)\]|\(([^()]+)\)")
_UNIT_IN_LABEL = re.compile(r"^\D*?(°C|%|\b(?:HR[ABC]|HV|HBW?|Sh[AD])\b)(?=[ :(]+(?:[\d≤≥<>]|(?i:m[ai][xnk])))")
_IN_BRACKETS = re.compile(rf"([^\d()]+(?=\([\d±≤≥<>Ø])|[^\d()]*{AMOUNT} ?(?=\((?:[±+-]|[A-Za-z]\d)))\(([^()]+)\)(\D*)")
_WITH_HARDNESS = re.compile(r"\d ?(?:H[VBR]|Sh)|(?:H[VB]|Sh[AD]|HRC)[\])]?:? (?:[\d(≤≥<>]|(?i:m[ai][xnk]).*\d)")
_IN_MINUTES = re.compile(r"(.*\d) ?\[?min\.?\]?")
_REMARKS = re.compile(
    r"(?i)[ ,]*(?:\(?\b(?:thru(?: all)?|through|typ|deep|dp|dia|durch|tief|průchozí|priechodná|przelot"
    r"|\d+ ?(?:plcs?|places?|pl|holes|x))\b\.?\)?|(?<=\S) \[[\d.,][^\[\]]*\]|\(E\))$"
)
_REFERENCE = re.compile(r"(?i)\(?\b(?:ref|reference|basic|bsc|ted|hilfsmaß|informativní|informatívny)\b\.?\)?")
_THREAD = re.compile(r"(?:M|Tr) ?\d[\d.,]*(?: ?x ?[\d.,]+|[ -]+\d[eghGH])|.*\b(?:UN[CFEJ]*|NPTF?)\b")
_OTHER_STANDARD = re.compile(r"(?!.*2768)(?:(?:DIN|ISO|EN|ČSN|STN|PN|ASME)[ -]?)+Y?\d[\w .:-]*")
# `20 X7` alone is a class.
_COUNT = re.compile(r"^\(?\d{1,3} ?[xX](?!\d\d?$)\)? ?(?=[^\s±+-])")
_CHAMFER = re.compile(r" ?[xX] ?45 ?°")
_LABEL = re.compile(
    r"(?:[^\d±+\-≤≥<>]|(?<=[^\W\d]{2})-(?=Ø|[^\W\d]{2}))*?"
    r"(?=[\d±≤≥<>]|\.\d|[+-] ?[\d.])(?:(?<=[^\W\d]{2})\.(?=\d+[.,]))?"
)
_GROUPED = re.compile(r"(?<![\d±.,])[1-9]\d{0,2},\d{3}(?!\d)")
_MODIFIERS = {"M": "MMC", "L": "LMC", "S": "RFS"}
_DEVIATION_BELOW, _LIMIT_ABOVE = 0.3, 0.8
"""In `12-0.1` and `12-11.9`, the second number's share of the first tells a deviation from a limit."""
_LENGTH_OVER_TOLERANCE = 5
"""In `0.02/100`, numbers further apart than this are hardly two limits."""
_SMALL_UNITS = ("μm", "um", "thou")
FIGURES = ("size", "least", "most", "width")
"""The fields that say how large a reading should be."""


def parse(text: str) -> Fields:
    """The fields of a requirement. Raises UnreadableError for a text that has numbers but is none."""
    spelt = _with_unit_last(_with_plain_signs(text))
    fields = _in_minutes(spelt) or _with_closing_unit(_tidied(spelt))
    if _DOT_OR_POINT.search(text.strip()) and not fields.get("unit"):
        fields["may_be_fraction"] = True
    return fields


def _with_unit_last(text: str) -> str:
    """`Weight [g] 12-14` and `12-14 [g]` become `12-14 g`, and `HRC 52-56` gains its scale."""
    for match in _BRACKETED.finditer(text):
        unit = match[1] or match[2]
        is_letter_a_unit = bool(match[1]) and unit in ("g", "s", "m", "l", "V", "W")
        if (is_letter_a_unit or _is_closing_unit(unit)) and unit.lower() != "min":
            rest = " ".join(f"{text[: match.start()]} {text[match.end() :]}".split())
            return rest if re.search(rf"\d ?{re.escape(unit)}(?!\w)", rest) else f"{rest} {unit}"
    scale = _UNIT_IN_LABEL.match(text)
    return f"{text} {scale[1]}" if scale and re.search(r"\d\)?$", text) else text


def _in_minutes(text: str) -> Fields | None:
    """`min` after a requirement that is complete without it, as in `30 ±5 min`. `30 min` is a minimum."""
    match = _IN_MINUTES.fullmatch(text)
    # On an angle, they would be minutes of arc.
    if not match or "°" in text or not re.search(r"[±≤≥]|\d ?(?:-|\.\.) ?\d", _tidied(match[1])):
        return None
    try:
        return _with_references(f"{_tidied(match[1])} minute")
    except UnreadableError:
        return None


def _with_closing_unit(text: str) -> Fields:
    requirement, _, last_word = text.rpartition(" ")
    if not re.fullmatch(r".*\D", requirement) or not _is_closing_unit(last_word):
        return _with_references(text)
    # A column's unit is put after its cells. It counts only for a requirement that names none.
    fields = _with_references(_tidied(requirement))
    if fields.get("unit") or fields["form"] in ("note", "reference"):
        return fields
    return _with_references(f"{_tidied(requirement)} {last_word}")


def _is_closing_unit(word: str) -> bool:
    """One letter is more likely a datum or a class."""
    return word in ("°", "°C", "%", "N") or (len(word) > 1 and word[0].isalpha() and units.is_unit(word))


def _with_references(text: str) -> Fields:
    is_reference = bool(_REFERENCE.search(text))
    text = _REFERENCE.sub("", text).strip()
    if re.fullmatch(r"\([^()]+\)|\[[^\[\]]+\]", text):
        is_reference, text = True, text[1:-1].strip()
    fields = _in_brackets(text) or _requirement(text)
    if is_reference and fields["form"] in ("size", "bare", "note"):
        return {"form": "reference", "row_unit": fields.get("row_unit")}
    return fields


def _in_brackets(text: str) -> Fields | None:
    """`Nickel (60-80 g/l)` or `20 (±0.1)`. A number alone in brackets is no limit."""
    match = _IN_BRACKETS.fullmatch(text)
    if not match:
        return None
    fields = _requirement(" ".join(" ".join(match.groups()).split()))
    return fields if fields["form"] in ("limits", "deviations", "class", "general") else None


def _with_plain_signs(text: str) -> str:
    # These signs would become plain letters.
    text = plain(text.translate(str.maketrans({"Ⓜ": "(M)", "Ⓛ": "(L)", "Ⓢ": "(S)", "Ⓔ": "(E)", "º": "°", "˚": "°"})))
    text = text.replace("\ufe0f", "").replace("Nxm", "N·m")
    for pattern, spelling in units.HARDNESS_SPELLINGS.items():
        respelt = re.sub(pattern, spelling, text)
        # In `HV 50 ±5` and `HV 100-140`, the number is no load.
        if _WITH_HARDNESS.search(respelt):
            text = respelt
    return text


def _tidied(text: str) -> str:
    for pattern, spelling in _RESPELLINGS.items():
        text = re.sub(pattern, spelling, text)
    text = text.strip()
    while _REMARKS.search(text):
        text = _REMARKS.sub("", text)
    if _GROUPED.search(text) and "," not in _GROUPED.sub("", text):
        raise UnreadableError("has a comma that may be a decimal mark or may group thousands: write it with a point")
    return text


def _requirement(text: str) -> Fields:
    if not re.search(r"\d", text) or _THREAD.match(text) or _OTHER_STANDARD.fullmatch(text):
        return {"form": "note"}
    if text.count("°") == 1 and _CHAMFER.search(text):
        text = "chamfer " + _COUNT.sub("", _CHAMFER.sub("", text))
    text = _COUNT.sub("", text)
    fields = _general(text) or _iso_class(text)
    if fields:
        return fields
    match = _LABEL.match(text)
    label = match[0] if match else ""
    numbers, control = text.removeprefix(label), control_in(label)
    fields = _zone(numbers, control) or _figures(numbers, label)
    if not fields:
        raise UnreadableError("is not a tolerance, such as H7, g6, ISO 2768-m, ±0.1 or +0.2/-0.1")
    return fields | {"control": control}


def _general(text: str) -> Fields | None:
    match = _GENERAL.fullmatch(text)
    if not match or not (match["linear"] or match["geometric"]):
        return None
    size = _requirement(match["size"])
    if size["form"] not in ("note", "size", "bare"):
        return size
    return {
        "form": "general",
        "general_class": match["linear"] and match["linear"].lower(),
        "geometric_class": match["geometric"] and match["geometric"].upper(),
        "size": amount_in(match["size"]).value if size["form"] == "bare" else size.get("size"),
        "size_unit": size.get("row_unit"),
        "row_unit": size.get("row_unit"),
        "control": size.get("control"),
    }


def _iso_class(text: str) -> Fields | None:
    match = _CLASS.fullmatch(text)
    if not match or not (match["hole"] or match["shaft"]):
        return None
    fields = _deviations(match["deviations"], "Ø") if match["deviations"] else {}
    if fields is None:
        return None
    for part in ("hole", "shaft"):
        grade = match[f"{part}_grade"]
        if grade:
            # IT01 is finer than IT0, so it counts as grade -1.
            fields |= {part: match[part].lower(), f"{part}_grade": -1.0 if grade == "01" else float(grade)}
    return fields | {"form": "class", "size": number(match["size"]) if match["size"] else None}


def _zone(text: str, control: str | None) -> Fields | None:
    match = _ZONE.fullmatch(text)
    if not match or control in ("angle", "edge"):
        return None
    modifier = match["circled"] or match["written"]
    if not control and (not modifier or (modifier in _MODIFIERS and not match["circled"])):
        return None
    width = amount_in(match["width"])
    unit = width.unit or match["unit"] or ""
    fields = in_base_unit({"width": Amount(width.value, unit)})
    return fields | {"form": "zone", "modifier": _MODIFIERS[modifier[0].replace("R", "S")] if modifier else None}


def _figures(text: str, label: str) -> Fields | None:
    if re.fullmatch(AMOUNT, text):
        amount = amount_in(text)
        if label or "/" in text:
            return {"form": "size"} | _size(amount)
        fields = {"form": "bare"} | in_base_unit({"width": amount})
        return fields | {"row_unit": None} if amount.unit == "%" else fields
    return _bounds(text) or _range(text) or _deviations(text, label)


def _bounds(text: str) -> Fields | None:
    """`0.05 MAX`, `≥ 3`, or one of each."""
    pattern = _BOUND_BEFORE if text.startswith(tuple("≤≥<>")) else _BOUND_AFTER
    matches = list(pattern.finditer(text))
    bounds = {"most" if match["sign"] in "≤<" else "least": match for match in matches}
    if not bounds or "".join(match[0] for match in bounds.values()) != text:
        return None
    amounts = {
        side: amount_in(match["amount"] + (match.groupdict().get("unit") or "")) for side, match in bounds.items()
    }
    return in_base_unit(amounts) | {"form": "limits", "is_strict": any(match["sign"] in "<>" for match in matches)}


def _range(text: str) -> Fields | None:
    match = _RANGE.fullmatch(text)
    if not match:
        return None
    one, other = amount_in(match["one"]), amount_in(match["other"])
    if match["dash"] and other.value < _DEVIATION_BELOW * one.value:
        return None
    if match["dash"] and other.value < _LIMIT_ABOVE * one.value:
        raise UnreadableError("may be two limits or a size with a deviation: write 11.9/12.1 or 12 +0/-0.1")
    if match["slash"] and 0 < _LENGTH_OVER_TOLERANCE * min(one.value, other.value) < max(one.value, other.value):
        raise UnreadableError("may be two limits or a tolerance over a length: write 0.02 MAX or 0.02 to 100")
    fields = in_base_unit({"least": one, "most": other})
    return fields | _ordered(fields, "least", "most") | {"form": "limits"}


def _deviations(text: str, label: str) -> Fields | None:
    match = next(filter(None, (pattern.fullmatch(text) for pattern in (_SYMMETRIC, *_PAIRS, _ONE_SIDED))), None)
    if not match:
        return None
    size = amount_in(match["size"]) if match["size"] else None
    one = amount_in(match["one"], size)
    if match.re is _SYMMETRIC:
        other = Amount(-one.value, one.unit)
    else:
        other = Amount(0.0, one.unit) if match.re is _ONE_SIDED else amount_in(match["other"], size)
    unit = other.unit or one.unit or (size.unit if size else "")
    fields = in_base_unit({"lower": one, "upper": Amount(other.value, other.unit or unit)})
    fields |= _ordered(fields, "lower", "upper") | {"form": "deviations"}
    # Deviations in µm or in per cent say nothing of the unit of a size that stands elsewhere, or of a diameter.
    is_drawn_size = bool(re.search(r"Ø|\bR", label))
    is_relative = unit == "%" and not (size and size.unit == "%")
    if is_relative or (unit in _SMALL_UNITS and (not size or is_drawn_size)):
        fields["row_unit"] = None
    return fields | _size(Amount(size.value, size.unit or str(fields["row_unit"] or ""))) if size else fields


def _size(size: Amount) -> Fields:
    return {"size": size.value, "size_unit": size.unit or None, "row_unit": suggested_unit(size.unit)}


def _ordered(fields: Fields, lower: str, upper: str) -> Fields:
    return dict(zip((lower, upper), sorted(float(fields[name] or 0) for name in (lower, upper)), strict=True))


PARSER = Parser(
    parse,
    {
        **dict.fromkeys(["form", "hole", "shaft", "general_class", "geometric_class"], ("text", "")),
        **dict.fromkeys(["control", "modifier", "unit", "size_unit", "row_unit"], ("text", "")),
        **dict.fromkeys(["hole_grade", "shaft_grade"], ("number", "")),
        **dict.fromkeys(["size", "lower", "upper", "least", "most", "width"], ("number", "mm")),
        **dict.fromkeys(["is_strict", "may_be_fraction"], ("boolean", "")),
    },
)
