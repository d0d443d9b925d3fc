"""The same readings, written in every layout, get the findings that whole-number arithmetic gives.

An audit costs much the same for one small file as for many, so each test judges all its files at once.
"""

import re
from itertools import product
from pathlib import Path
from random import Random
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from normcheck import NormcheckError

pytestmark = pytest.mark.slow

TITLE = [["Inspection report"], ["Lot:", "L7"], []]
SIGNATURE = [[], ["Approved by:", "J. Novak"]]


class Characteristic(NamedTuple):
    """In µm."""

    name: str
    nominal: int
    lower: int
    upper: int
    readings: list[int]

    @property
    def limits(self):
        return self.nominal + self.lower, self.nominal + self.upper

    @property
    def statistics(self):
        return round(sum(self.readings) / len(self.readings)), min(self.readings), max(self.readings)


class Style(NamedTuple):
    has_statistics: bool
    has_title: bool
    has_signature: bool
    is_own: bool
    """Whether it is for the user's rule set, which has no input for a whole requirement."""

    @property
    def statistics(self):
        """Each label, with its place in `Characteristic.statistics`."""
        return {"Mean": 0, "Min": 1, "Max": 2} if self.has_statistics else {}


def random_inspection(random, prefix):
    """Half of its readings lie on a limit, or 1 µm beyond it.

    One is at the lower limit, since only such a reading shows which sign the -TOL of PC-DMIS has.
    """
    pieces, inspection = random.randint(2, 5), []
    for number in range(random.randint(1, 3)):
        nominal, lower, upper = random.randint(2_000, 90_000), random.randint(-50, -1), random.randint(1, 50)
        edges = [lower - 1, lower, upper, upper + 1]
        deviations = [random.choice(edges) if random.random() < 0.5 else random.randint(-60, 60) for _ in range(pieces)]
        if number == 0:
            deviations[random.randrange(pieces)] = random.choice([lower - 1, lower])
        readings = [nominal + deviation for deviation in deviations]
        inspection.append(Characteristic(f"{prefix}{number}", nominal, lower, upper, readings))
    return inspection


def expected_findings(inspection):
    for one in inspection:
        lower, upper = one.limits
        for piece, reading in enumerate(one.readings, 1):
            yield str(piece), one.name, lower, reading, upper, "pass" if lower <= reading <= upper else "fail"


def mm(*lengths):
    return [f"{length / 1000:.3f}" for length in lengths]


def pieces_of(inspection):
    return enumerate(zip(*(one.readings for one in inspection), strict=True), 1)


def plain(inspection, style):
    yield ["id", "Characteristic", "LSL", "USL", "Actual"]
    for one in inspection:
        for piece, reading in enumerate(one.readings, 1):
            yield [str(piece), one.name, *mm(*one.limits, reading)]
        for label, index in style.statistics.items():
            yield [label, one.name, "", "", *mm(one.statistics[index])]


def parts_in_columns(inspection, style):
    samples = [f"Sample {piece}" for piece, _ in pieces_of(inspection)]
    yield ["Characteristic", "Nominal", *(["+Tol", "-Tol"] if style.is_own else []), *samples, *style.statistics]
    for one in inspection:
        sizes = mm(one.nominal, one.upper, one.lower)
        requirement = sizes if style.is_own else ["{} +{}/{}".format(*sizes)]
        yield [one.name, *requirement, *mm(*one.readings, *(one.statistics if style.has_statistics else ()))]


def wide(inspection, style):
    yield ["id", *(one.name for one in inspection)]
    for piece, readings in pieces_of(inspection):
        yield [str(piece), *mm(*readings)]
    for label, index in style.statistics.items():
        yield [label, *mm(*(one.statistics[index] for one in inspection))]


def limits_above(inspection, style):
    _, *rows = wide(inspection, style)
    yield ["Part", *(one.name for one in inspection)]
    yield ["Nominal", *mm(*(one.nominal for one in inspection))]
    yield ["-Tol", *mm(*(one.lower for one in inspection))]
    yield ["+Tol", *mm(*(one.upper for one in inspection))]
    yield from rows


def pcdmis_text(inspection, style):
    for piece, readings in pieces_of(inspection):
        yield [f"SER NUMBER : {piece}"]
        for one, reading in zip(inspection, readings, strict=True):
            lower, upper = one.limits
            numbers = mm(one.nominal, one.upper, -one.lower, reading, max(0, reading - upper, lower - reading))
            yield [f"DIM {one.name}= LOCATION OF CIRCLE C1  UNITS=MM"]
            yield ["AX    NOMINAL       +TOL       -TOL       MEAS     OUTTOL"]
            yield ["D " + "".join(f"{number:>11}" for number in numbers)]


def sheet(layout, inspection, style):
    title = [["LOT : L7"]] if layout is pcdmis_text else TITLE
    rows = [*(title if style.has_title else []), *layout(inspection, style)]
    rows += [[" ".join(row)] if layout is pcdmis_text else row for row in SIGNATURE if style.has_signature]
    width = max(map(len, rows))
    return [[*row, *[""] * (width - len(row))] for row in rows]


def stored(cell):
    return float(cell) if re.fullmatch(r"-?[\d.]+", cell) else cell


def typed_with_comma(cell):
    """With a fourth decimal, since nothing in a workbook says that `25,004` is not 25004."""
    return re.sub(r"\.(\d+)", r",\g<1>0", cell) if re.fullmatch(r"[-+/\d. ]+", cell) else cell


@pytest.fixture
def save(write, workbook):
    def save(name, rows, notation, random):
        if notation == "comma":
            return write(f"{name}.csv", "".join(",".join(row) + "\n" for row in rows))
        if notation == "semicolon":
            return write(f"{name}.csv", re.sub(r"(?<=\d)\.", ",", "".join(";".join(row) + "\n" for row in rows)))
        ways = [stored] if notation == "stored" else [stored, typed_with_comma]
        return workbook([[random.choice(ways)(cell) for cell in row] for row in rows], name=f"{name}.xlsx")

    return save


def findings_by_file(result):
    findings = {}
    for row in result.findings.iter_rows(named=True):
        numbers = [row[name] and round(row[name] * 1000, 4) for name in ("lower", "value", "upper")]
        finding = row["id"], row["characteristic"].removesuffix(" D"), *numbers, row["verdict"], row["lot"]
        findings.setdefault(Path(row["file"]).name, []).append(finding)
    return findings


@pytest.mark.parametrize("notation", ["comma", "semicolon", "stored", "mixed"])
@pytest.mark.parametrize("is_own", [False, True], ids=["dimensions", "own rules"])
def test_every_layout_gives_the_same_findings(audit, save, own_rules, is_own, notation):
    """Eight inspections, one in each style, in five layouts."""
    random = Random(f"{is_own} {notation}")
    styles = [Style(*choices, is_own) for choices in product([False, True], repeat=3)]
    inspections = {style: random_inspection(random, f"K{number}") for number, style in enumerate(styles, 1)}
    plan = [[one.name, *mm(*one.limits)] for inspection in inspections.values() for one in inspection]
    plan_file = save("plan", [["Characteristic", "LSL", "USL"], *plan], notation, random)
    rules = own_rules if is_own else "dimensions"

    for layouts, with_file in [((plain, parts_in_columns, limits_above, pcdmis_text), None), ((wide,), plan_file)]:
        files = {}
        for layout, (style, inspection) in product(layouts, inspections.items()):
            name = f"{layout.__name__}-{inspection[0].name}"
            files[save(name, sheet(layout, inspection, style), notation, random)] = style
        result = audit(list(files), rules, with_file=with_file)
        findings = findings_by_file(result)
        for file, style in files.items():
            lot = "L7" if style.has_title else None
            expected = [(*finding, lot) for finding in expected_findings(inspections[style])]
            assert sorted(findings.get(file.name, []), key=str) == sorted(expected, key=str), (file.resolve(), style)
        assert result.summary["doubts"] == []


def _with_margins(rows):
    """With a column of operators, and an empty column."""
    header = next(index for index, row in enumerate(rows) if row[0] in ("id", "Part", "Characteristic"))
    extra = {index: ["AB", ""] for index, row in enumerate(rows) if index > header and row[0][-1:].isdigit()}
    return [
        [*row, *(["Operator", "Remarks"] if at == header else extra.get(at, ["", ""]))] for at, row in enumerate(rows)
    ]


@settings(max_examples=40, deadline=None, derandomize=True, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_no_cell_goes_unnoticed(audit, save, data):
    """A nonsense word in any cell, or a failing number in any but a limit's, is judged, doubted, named or quoted."""
    random = Random(data.draw(st.integers()))
    layout = data.draw(st.sampled_from([plain, parts_in_columns, limits_above, wide]))
    style = Style(*data.draw(st.tuples(*[st.booleans()] * 3)), is_own=False)
    notation = data.draw(st.sampled_from(["comma", "stored"]))
    inspection = [
        one._replace(readings=[min(max(reading, one.limits[0]), one.limits[1]) for reading in one.readings])
        for one in random_inspection(random, "K")
    ]
    plan = [["Characteristic", "LSL", "USL"], *([one.name, *mm(*one.limits)] for one in inspection)]
    with_file = save("plan", plan, "comma", random) if layout is wide else None
    rows = _with_margins(sheet(layout, inspection, style))
    line, column = random.randrange(len(rows)), random.randrange(len(rows[0]))
    is_limit = re.search(r"\d\.\d", rows[line][column])
    planted = rows[line][column] = "zorblax" if is_limit else random.choice(["zorblax", "987.654"])
    try:
        result = audit([save("sheet", rows, notation, random)], with_file=with_file)
    except NormcheckError:
        return
    accounts = result.summary["inputs"][0]["readings"]
    shown = [
        result.summary["unused_cells"],
        [(one["unused"], one["columns"]) for one in accounts],
        result.findings.rows(),
    ]
    assert result.exit_code != 0 or planted in repr(shown), rows
