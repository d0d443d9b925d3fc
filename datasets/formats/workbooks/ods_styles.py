"""The styles of an OpenDocument spreadsheet. Its number formats are put into Excel's codes, to be read like those."""

import re
from xml.etree.ElementTree import Element

from normcheck.datasets.formats.workbooks.fonts import Font
from normcheck.datasets.formats.workbooks.looks import Style
from normcheck.datasets.formats.workbooks.xml_parts import Archive, local_name, whole

_NUMBER_STYLES = ("number-style", "percentage-style", "currency-style", "text-style")
DEFINITIONS = ("font-face", "style", *_NUMBER_STYLES)
_MOST_ANCESTORS = 20
_MOST_ZEROS = 30


class Styles:
    def __init__(self, archive: Archive, file: str) -> None:
        self._definitions: dict[tuple[str, str], Element] = {}
        """By kind and name."""
        self._cell_styles: dict[str, Style] = {}
        if "styles.xml" in archive:
            for group in whole(archive, "styles.xml", file):
                for element in group if local_name(group.tag) != "automatic-styles" else ():
                    self.add(element)

    def add(self, element: Element) -> None:
        """Takes the definition of a font, a style or a number format, and passes over any other element."""
        tag, attributes = local_name(element.tag), _attributes(element)
        if tag in DEFINITIONS:
            kind = "number" if tag in _NUMBER_STYLES else attributes.get("family", tag)
            self._definitions[kind, attributes.get("name", "")] = element

    def of_cell(self, name: str) -> Style:
        """Its format is empty if the style has none, and a cell's text must show it."""
        if name not in self._cell_styles:
            properties = self._properties("table-cell", name)
            format = self._format(properties.get("data-style-name", ""))
            self._cell_styles[name] = Style(format, self._font(properties, Font()))
        return self._cell_styles[name]

    def of_span(self, name: str, around: Font) -> Font:
        return self._font(self._properties("text", name), around)

    def _properties(self, family: str, name: str) -> dict[str, str]:
        """The attributes of a style and of its text, with those that it inherits."""
        properties: dict[str, str] = {}
        for _ in range(_MOST_ANCESTORS):
            style = self._definitions.get((family, name))
            if style is None:
                break
            own = _attributes(style)
            for text in style.iterfind("{*}text-properties"):
                own |= _attributes(text)
            # LibreOffice writes only the type of the line for a part of a cell.
            lines = [own[key] for key in ("text-line-through-style", "text-line-through-type") if key in own]
            if lines:
                own["line-through"] = "none" if "none" in lines else lines[0]
            if "font-name" in own:
                own["font-family"] = self._family(own["font-name"])
            properties, name = own | properties, own.get("parent-style-name", "")
        return properties

    def _family(self, name: str) -> str:
        face = self._definitions.get(("font-face", name))
        return name if face is None else _attributes(face).get("font-family", name)

    def _font(self, properties: dict[str, str], around: Font) -> Font:
        line, position = properties.get("line-through"), properties.get("text-position")
        return Font(
            properties.get("font-family", around.name).strip("'\""),
            around.is_struck if line is None else line != "none",
            around.shift if position is None else _shift(position),
        )

    def _format(self, name: str) -> str:
        style = self._definitions.get(("number", name))
        if style is None:
            return ""
        cases = [_attributes(case) for case in style.iterfind("{*}map")]
        conditions = [case.get("condition", "").removeprefix("value()").replace("!=", "<>") for case in cases]
        others = [self._definitions.get(("number", case.get("apply-style-name", ""))) for case in cases]
        sections = ["General" if other is None else _section(other) for other in others]
        if conditions not in ([">=0"], [">0", "<0"], [">0", "<0", "=0"]):
            sections = [f"[{condition}]{section}" for condition, section in zip(conditions, sections, strict=True)]
        format = ";".join([*sections, _section(style)])
        return "" if format == "General" else format


def _attributes(element: Element) -> dict[str, str]:
    return {local_name(name): value for name, value in element.items()}


def _shift(position: str) -> int:
    """Of a position such as `super 58%` or `-33% 58%`."""
    if position.startswith(("sub", "-")):
        return -1
    return 0 if re.match(r"[0.]+%", position) else 1


def _section(style: Element) -> str:
    is_percentage = local_name(style.tag) == "percentage-style"
    return "".join(_code(part, is_percentage=is_percentage) for part in style)


def _code(part: Element, *, is_percentage: bool) -> str:
    match local_name(part.tag):
        case "text":
            return "".join("%" if sign == "%" and is_percentage else f"\\{sign}" for sign in part.text or "")
        case "number":
            return _digits(part)
        case "scientific-number" | "fraction":
            return "General"
        case "text-content":
            return "@"
        case "text-properties" if _attributes(part).get("color", "#000000") != "#000000":
            return "[Red]"
    return ""


def _digits(number: Element) -> str:
    attributes = _attributes(number)
    if "decimal-places" not in attributes and attributes.get("min-integer-digits", "1") == "1":
        return "General"
    places = attributes.get("min-decimal-places", attributes.get("decimal-places", "0"))
    digits = list("0" * min(int(attributes.get("min-integer-digits", 1)), _MOST_ZEROS) or "#")
    length = len(digits)
    for text in number.iterfind("{*}embedded-text"):
        position = max(length - int(_attributes(text).get("position", 0)), 0)
        digits.insert(position, "".join(f"\\{sign}" for sign in text.text or ""))
    decimals = ".0" if int(places) else ".#" if int(attributes.get("decimal-places", 0)) else ""
    return "".join(digits) + decimals + "," * attributes.get("display-factor", "").partition(".")[0].count("000")
