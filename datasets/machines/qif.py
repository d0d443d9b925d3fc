"""Measurement results in the Quality Information Framework (QIF), versions 2 and 3."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path

import polars as pl

from normcheck.datasets.machines.qif_bonus import SIZES, Features, feature_of, modifier, size_cells
from normcheck.datasets.machines.qif_plan import TAGS, Converter, Plan, UnjudgedError, amount, own_unit, signed_zone
from normcheck.datasets.machines.rows import YES, Row, frames, number, plain, tally
from normcheck.datasets.machines.xml_elements import Element, elements, xml_encoding
from normcheck.engine.account import Account
from normcheck.engine.batch import LINE, NOTE, ROW_FAULT, STATED

_MEASUREMENT = re.compile(r"(\w+)Characteristic(?:Measurement|Actual)")
_SEGMENT = re.compile(r"(\w+CompositeSegment\w+?)(?:Measurement|Actual)")
_UNUSED = r"Features|MeasuredFeatures|MeasuredPointSets|PointDeviations|Attributes|Statistics|\w+Set3D|GeometrySet"
_CONFORMING = {"PASS": True, "FAIL": False, "REWORK": False}
_COVERAGE_FACTOR = 2
"""From the standard uncertainty that QIF states to the expanded one."""
_BASIC = ("BASIC", "BASIC_OR_TED")
_WORST = ("WorstPositiveDeviation", "WorstNegativeDeviation")


def recognises(path: Path, head: bytes) -> bool:
    """Whether a file with this name and these first bytes is QIF."""
    return path.suffix.lower() == ".qif" or bool(re.match(r"(?s)\s*(<[?!].*)?<(\w+:)?QIFDocument\b", plain(head)))


def chunks(path: Path, account: Account, encoding: str | None) -> Iterator[pl.DataFrame]:
    """The readings, a row to each. Notes and doubts go to `reading`."""
    account.format, account.encoding = "QIF", encoding or xml_encoding(path)
    account.columns = {"id": "SerialNumber", "name": "Name", "reading": "Value", "nominal": "TargetValue"}
    return frames(_rows(path, account))


def _rows(path: Path, account: Account) -> Iterator[Row]:
    # Serial numbers stand after the results, so the file is read twice.
    plan = Plan(path, elements(path, account.encoding, TAGS, f"MeasurementResults|{_UNUSED}", kept=True))
    features = Features(path, account.encoding)
    skipped: Counter[str] = Counter()
    count = 0
    for count, results in enumerate(elements(path, account.encoding, "MeasurementResults", _UNUSED, kept=False), 1):
        labels: Row = {"id": plan.serial_number(results), "lot": _lot(results), "part": plan.part}
        if not labels["id"]:
            labels |= {"id": str(count), "id_is_counted": YES}
        yield from (labels | row for row in _Piece(plan, features, skipped).rows(results))
    if not count:
        account.doubt("qif_without_results")
    account.notes += tally(skipped)


def _lot(results: Element) -> str:
    return next((element.text for element in results.walk() if element.tag == "LotNumber"), "")


class _Piece:
    """Makes the rows of one MeasurementResults."""

    def __init__(self, plan: Plan, features: Features, skipped: Counter[str]) -> None:
        self.plan, self.features, self.skipped = plan, features, skipped
        self.sizes: defaultdict[str, list[Row]] = defaultdict(list)
        """The rows of each feature's size."""
        self.failed: defaultdict[tuple[str, ...], list[Row]] = defaultdict(list)
        """The rows of point profiles that the file fails, by characteristic and feature."""
        self.zones: list[tuple[str, Row, Decimal | None]] = []
        """Each row whose bonus a size must give, with its feature and the most bonus that it may have."""

    def rows(self, results: Element) -> list[Row]:
        measurements = _named(_MEASUREMENT, results.walk())
        rows = [row for kind, measurement in measurements for row in self._measurement(kind, measurement)]
        for feature, row, most in self.zones:
            row |= size_cells(row, self.sizes[feature])
            if most is not None and "feature_size" in row:
                row["bonus"] = str(most)
        # Each value of one characteristic on one feature carries the status of the worst of them.
        for alike in self.failed.values():
            for row in sorted(alike, key=_distance_from_middle)[:-1]:
                row[STATED] = None
        verdict = results / "InspectionStatus"
        status = _status(verdict)
        if status in ("FAIL", "REWORK", "SYSERROR") and not any(row[STATED] is False for row in rows):
            rows.append({LINE: verdict.line, ROW_FAULT: f"the file gives the piece {status}, but no characteristic"})
        elif status == "NOT_MEASURED" and measurements:
            rows.append({LINE: verdict.line, ROW_FAULT: "the file calls the piece NOT_MEASURED, but has values for it"})
        elif not measurements:
            self.skipped[f"pieces without measurements, which the file calls {status or 'nothing'}"] += 1
        return rows

    def _measurement(self, kind: str, measurement: Element) -> Iterator[Row]:
        """A row for the measurement, and one for each lower segment of a composite tolerance."""
        for segment, element in [("", measurement), *_named(_SEGMENT, measurement.children)]:
            status = _status(element / "Status")
            row: Row = {LINE: element.line, "name": kind, STATED: _CONFORMING.get(status)}
            try:
                item = self.plan.follow(measurement / "CharacteristicItemId", "Item")
                row["name"] = f"{_name(item) or kind} {segment}".strip()
                nominal = self.plan.follow(item / "CharacteristicNominalId", "Nominal")
                definition = self.plan.follow(nominal / "CharacteristicDefinitionId", "Definition")
                definition = definition / f"{segment}Definition" if segment else definition
                row |= _cells(kind, element, nominal, definition, self.plan)
                reason = _nothing_to_judge(kind, row, status, nominal, definition)
                if reason:
                    self.skipped[reason] += 1
                    continue
                if status == "INDETERMINATE":
                    row |= {STATED: False, NOTE: row.get(NOTE) or "the file's status is INDETERMINATE"}
                feature = feature_of(measurement, item)
                self._note_for_bonus(kind, row, feature, item, definition)
                if row[STATED] is False and kind == "PointProfile" and feature:
                    self.failed[(measurement / "CharacteristicItemId").text, segment, feature].append(row)
            except UnjudgedError as error:
                row[ROW_FAULT] = f"{error} (the file's status is {status})" if status else str(error)
            yield row

    def _note_for_bonus(self, kind: str, row: Row, feature: str, item: Element, definition: Element) -> None:
        if feature and kind in SIZES:
            self.sizes[feature].append(row)
        elif feature and row.get("modifier") in ("MMC", "LMC") and "bonus" not in row:
            row["feature_side"] = self.features.side(item)
            if row["feature_side"]:
                text = self.plan.converter(kind, str(row["unit"]))
                self.zones.append((feature, row, _most_bonus(definition, text)))


def _distance_from_middle(row: Row) -> Decimal:
    value, lower, upper = (
        number(str(row.get(name))) or Decimal(0) for name in ("reading", "lower_limit", "upper_limit")
    )
    return abs(2 * value - lower - upper)


def _named(pattern: re.Pattern[str], candidates: Iterable[Element]) -> list[tuple[str, Element]]:
    """The elements whose tags match, each with the pattern's group."""
    matches = ((pattern.fullmatch(element.tag), element) for element in candidates)
    return [(match[1], element) for match, element in matches if match]


def _status(status: Element) -> str:
    return status.children[0].text.upper() if status.children else ""


def _name(item: Element) -> str:
    designator = item / "CharacteristicDesignator" or item / "KeyCharacteristic"
    return (item / "Name").text or (designator / "Designator").text


def _cells(kind: str, measurement: Element, nominal: Element, definition: Element, plan: Plan) -> Row:
    value = measurement / "Value"
    unit = own_unit(value) or plan.primary_unit(kind)
    text = plan.converter(kind, unit)
    cells = plan.limits(kind, nominal, definition, unit) | {"reading": value.text, "unit": unit}
    if "control" in cells and (number(value.text) or 0) < 0:
        raise UnjudgedError(f"the value {value.text} is negative, so it is not the width of a zone")
    uncertainty = number(value.attributes.get("combinedUncertainty", "").strip())
    if uncertainty:
        cells["uncertainty"] = str(_COVERAGE_FACTOR * uncertainty)
    if modifier(definition):
        cells["modifier"] = modifier(definition)
    if measurement / "Bonus":
        bonus, most = amount(measurement / "Bonus", text), _most_bonus(definition, text)
        cells["bonus"] = str(bonus if most is None else min(bonus, most))
    return cells | _extremes(measurement, definition, text, is_width="control" in cells)


def _most_bonus(definition: Element, text: Converter) -> Decimal | None:
    greatest = definition / "MaximumToleranceValue"
    return amount(greatest, text) - amount(definition / "ToleranceValue", text) if greatest else None


def _extremes(measurement: Element, definition: Element, text: Converter, *, is_width: bool) -> Row:
    """The lowest and highest that was measured, comparable with the value."""
    points = [amount(measurement / tag, text) for tag in ("MinValue", "MaxValue") if measurement / tag]
    deviations = [amount(measurement / tag, text) for tag in _WORST if measurement / tag]
    if not is_width:
        points += deviations if definition / "ToleranceValue" else []
        return {"lowest_point": str(min(points)), "highest_point": str(max(points))} if points else {}
    cells: Row = {}
    if deviations:
        lower, upper = signed_zone(definition, text)
        middle = (lower + upper) / 2
        worst = max(deviations, key=lambda deviation: abs(deviation - middle))
        points.append(2 * abs(worst - middle))
        if points[-1] > amount(definition / "ToleranceValue", text):
            cells[NOTE] = f"the worst deviation of {worst:+} needs a zone of {points[-1]}"
    return cells | {"highest_point": str(max(points))} if points else cells


def _nothing_to_judge(kind: str, row: Row, status: str, nominal: Element, definition: Element) -> str:
    """Why the measurement can be left out, if it can. What the file itself objects to never is."""
    if status == "SYSERROR":
        raise UnjudgedError("the measurement went wrong")
    toleranced = any(name.startswith(("lower_", "upper_", "tolerance")) for name in row)
    if not toleranced and row[STATED] is False:
        raise UnjudgedError("it has no limits to judge by")
    if definition / "NonTolerance" or status in _BASIC:
        return "basic and untoleranced dimensions"
    if toleranced or (row["reading"] and kind != "UserDefinedAttribute"):
        return ""
    if any(value.text == row["reading"] for value in (nominal / "FailValues").children):
        raise UnjudgedError(f"{row['reading']!r} is among its FailValues")
    if status != "PASS":
        raise UnjudgedError("it has neither a measured value nor a pass")
    return "attribute checks that the file calls PASS"
