"""What a QIF document says outside its results: units, tolerances, parts and serial numbers."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import partial
from pathlib import Path

from normcheck._errors import NormcheckError
from normcheck.datasets.machines.rows import Row, number
from normcheck.datasets.machines.xml_elements import Element

TAGS = r"FileUnits|Part|ActualComponent|(Linear|Angular)Tolerance|\w+Characteristic(Definition|Nominal|Item)"

_ROLE = re.compile(r"(Part|ActualComponent|Tolerance|Definition|Nominal|Item)$")
_QUANTITY = re.compile(r"UserDefined(Angular|Area|Force|Mass|Pressure|Speed|Temperature|Time)")
_ANGLES = ("Angle", "AngleBetween", "AngleFrom", "AngularCoordinate")
_SI_UNITS = {"Linear": "m", "Angular": "rad"}

Converter = Callable[[Element], str]


class UnjudgedError(Exception):
    """Why one measurement cannot be judged."""


class Plan:
    def __init__(self, path: Path, elements: Iterable[Element]) -> None:
        self._by_id: dict[tuple[str, str], Element] = {}
        self._primary_units = Element()
        self._factors: dict[str, Decimal | None] = dict.fromkeys(_SI_UNITS.values(), Decimal(1))
        for element in elements:
            if element.tag == "FileUnits":
                self._add_units(element)
            else:
                self._add(path, element)
        parts = [element for (role, _), element in self._by_id.items() if role == "Part"]
        self.part = _part_name(parts[0]) if len(parts) == 1 else ""

    def _add_units(self, file_units: Element) -> None:
        self._primary_units = file_units / "PrimaryUnits"
        self._factors |= {(unit / "UnitName").text: _factor(unit) for unit in file_units.walk() if unit / "UnitName"}

    def _add(self, path: Path, element: Element) -> None:
        role, key = _ROLE.search(element.tag), element.attributes.get("id", "").strip()
        if not role or not key:
            return
        if (role[0], key) in self._by_id:
            raise NormcheckError(f"{path}:{element.line}: the id {key} is used twice. Export the file again.")
        self._by_id[role[0], key] = element

    def serial_number(self, results: Element) -> str:
        component = self._by_id.get(("ActualComponent", (results / "ActualComponentIds" / "Id").text), Element())
        return (component / "SerialNumber").text

    def follow(self, reference: Element, role: str) -> Element:
        if "xId" in reference.attributes:
            raise UnjudgedError(f"its {role.lower()} is in another QIF document; export results and plan as one file")
        element = self._by_id.get((role, reference.text))
        if not element:
            raise UnjudgedError(f"the file has no characteristic {role.lower()} with the id {reference.text!r}")
        return element

    def primary_unit(self, kind: str) -> str:
        """The unit of this kind of characteristic, wherever a number names none."""
        named = _QUANTITY.fullmatch(kind)
        quantity = named[1] if named else "Angular" if kind in _ANGLES else "Linear"
        unit = self._primary_units / f"PMI{quantity}Unit" or self._primary_units / f"{quantity}Unit"
        return (unit / "UnitName").text or _SI_UNITS.get(quantity, "")

    def converter(self, kind: str, unit: str) -> Converter:
        """Gives the number of an element of this kind of characteristic, in `unit`."""
        return partial(self._in_unit, self.primary_unit(kind), unit)

    def limits(self, kind: str, nominal: Element, definition: Element, unit: str) -> Row:
        """The nominal and the limits or deviations, in `unit`. Empty if there is no tolerance."""
        text = self.converter(kind, unit)
        if definition / "ToleranceValue":
            return _zone(kind, definition, text)
        tolerance = definition / "Tolerance" or nominal
        shared, fit = tolerance / "DefinitionId", definition / "LimitsAndFitsSpecification"
        sides = self.follow(shared, "Tolerance") if shared else tolerance
        lower, upper = sides / "MinValue", sides / "MaxValue"
        if not lower and not upper and not fit:
            return {}
        form = "limit" if _is_true(tolerance / "DefinedAsLimit") else "deviation"
        sizes = {"nominal": nominal / "TargetValue", f"lower_{form}": lower, f"upper_{form}": upper}
        cells: Row = {name: text(size) for name, size in sizes.items() if size}
        return cells | {"tolerance": _iso_class(fit)} if fit else cells

    def _in_unit(self, primary: str, unit: str, size: Element) -> str:
        if not size.text:
            raise UnjudgedError(f"{size.tag} on line {size.line} is empty")
        own = own_unit(size) or primary
        if own == unit:
            return size.text
        source, target = self._factors.get(own), self._factors.get(unit)
        if not source or not target:
            raise UnjudgedError(f"{size.tag} is in {own} and the value in {unit}, and FileUnits has no factor for that")
        return str(_number(size.text, size) * source / target)


def _iso_class(fit: Element) -> str:
    letters, grade = (fit / "FormVariance").text, (fit / "Grade").text.upper().removeprefix("IT")
    zone = (fit.attributes.get("zoneVariance") or (fit / "ZoneVariance").text).upper()
    if not letters or not grade:
        raise UnjudgedError(f"LimitsAndFitsSpecification on line {fit.line} lacks its FormVariance or Grade")
    return {"HOLE": letters.upper(), "SHAFT": letters.lower()}.get(zone, letters) + grade


def _zone(kind: str, definition: Element, text: Converter) -> Row:
    """The limits of a geometric tolerance. Only a point profile is signed."""
    if definition / "ToPointToleranceValue":
        raise UnjudgedError("the width of its zone varies along the profile")
    width = text(definition / "ToleranceValue")
    if (number(width) or 0) < 0:
        raise UnjudgedError(f"its ToleranceValue {width} is negative, so it is not the width of a zone")
    if kind != "PointProfile":
        return {"upper_limit": width, "control": re.sub(r"(?<=[a-z])(?=[A-Z])", " ", kind)}
    lower, upper = signed_zone(definition, text)
    return {"lower_limit": str(lower), "upper_limit": str(upper)}


def signed_zone(definition: Element, text: Converter) -> tuple[Decimal, Decimal]:
    """The least and the greatest deviation that a profile's zone allows."""
    width = amount(definition / "ToleranceValue", text)
    if definition / "OuterDisposition":
        upper = amount(definition / "OuterDisposition", text)
    elif definition / "UnequallyDisposedZone":
        upper = amount(definition / "UnequallyDisposedZone", text) + width / 2
    else:
        upper = width / 2
    return upper - width, upper


def amount(size: Element, text: Converter) -> Decimal:
    return _number(text(size), size)


def own_unit(size: Element) -> str:
    return next((unit for name, unit in size.attributes.items() if name.endswith(("Unit", "unitName"))), "")


def _is_true(flag: Element) -> bool:
    if flag and flag.text.lower() not in ("true", "false", "1", "0"):
        raise UnjudgedError(f"{flag.tag} {flag.text!r} on line {flag.line} is neither true nor false")
    return flag.text.lower() in ("true", "1")


def _number(text: str, size: Element) -> Decimal:
    value = number(text)
    if value is None:
        raise UnjudgedError(f"{size.tag} {text!r} on line {size.line} is not a number")
    return value


def _factor(unit: Element) -> Decimal | None:
    conversion = unit / "UnitConversion"
    if conversion:
        return None if number((conversion / "Offset").text) else number((conversion / "Factor").text)
    return Decimal(1) if (unit / "UnitName").text == (unit / "SIUnitName").text else None


def _part_name(part: Element) -> str:
    return (part / "ModelNumber").text or (part / "Name").text or part.attributes.get("label", "")
