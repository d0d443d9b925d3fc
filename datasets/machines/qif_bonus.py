"""What a QIF document says towards a bonus: the material condition, and the size measured on the same feature."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from normcheck.datasets.machines.rows import Row, number
from normcheck.datasets.machines.xml_elements import Element, elements

SIZES = ("Diameter", "SphericalDiameter", "Width", "Thickness")
"""The kinds of characteristic that are the size of a feature."""

_MODIFIERS = {"MAXIMUM": "MMC", "LEAST": "LMC", "REGARDLESS": "RFS", "NONE": "RFS"}
_FEATURES = r"\w+Feature(Definition|Nominal|Item)"
_FIELDS = ("FeatureNominalId", "FeatureDefinitionId", "InternalExternal")


class Features:
    """Which features are holes and which are pins. They are read only if a bonus depends on it."""

    def __init__(self, path: Path, encoding: str) -> None:
        self.path, self.encoding = path, encoding

    def side(self, item: Element) -> str | None:
        """`internal` or `external`, if all the features of a characteristic's item are that."""
        sides = {self._side(reference.text) for reference in (item / "FeatureItemIds").children}
        return sides.pop().lower() if sides in ({"INTERNAL"}, {"EXTERNAL"}) else None

    def _side(self, text: str) -> str:
        for field in _FIELDS:
            text = (self._by_id.get(text, Element()) / field).text
        return text

    @cached_property
    def _by_id(self) -> dict[str, Element]:
        features = elements(self.path, self.encoding, _FEATURES, "Results", kept=True, only=_FIELDS)
        return {feature.attributes.get("id", "").strip(): feature for feature in features}


def modifier(definition: Element) -> str | None:
    return _MODIFIERS.get((definition / "MaterialCondition").text.removesuffix("_RPR"))


def feature_of(measurement: Element, item: Element) -> str:
    """The id of the one feature that was measured; empty if there are several, or none."""
    references = measurement / "FeatureMeasurementIds" or measurement / "FeatureActualIds" or item / "FeatureItemIds"
    return references.children[0].text if len(references.children) == 1 else ""


def size_cells(zone: Row, sizes: Iterable[Row]) -> Row:
    """The inputs for the bonus of a zone, from the rows of its feature's size. Empty unless exactly one serves."""
    usable = [size for size in sizes if size.get("unit") == zone["unit"]]
    if len(usable) != 1:
        return {}
    size = usable[0]
    lower, upper = _limit(size, "lower"), _limit(size, "upper")
    points = [number(str(size[name])) for name in ("reading", "lowest_point", "highest_point") if size.get(name)]
    readings = [point for point in points if point is not None]
    if lower is None or upper is None or not readings:
        return {}
    grows_with_size = (zone["feature_side"] == "internal") == (zone["modifier"] == "MMC")
    least_favourable = min(readings) if grows_with_size else max(readings)
    # A size outside its limits fails on its own row.
    within = min(max(least_favourable, lower), upper)
    return {"feature_size": str(within), "size_lower_limit": str(lower), "size_upper_limit": str(upper)}


def _limit(size: Row, side: str) -> Decimal | None:
    if f"{side}_limit" in size:
        return number(str(size[f"{side}_limit"]))
    nominal, deviation = number(str(size.get("nominal"))), number(str(size.get(f"{side}_deviation")))
    return None if nominal is None or deviation is None else nominal + deviation
