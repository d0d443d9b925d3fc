"""Sheets whose words say little, and whose shape says all."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from normcheck import NormcheckError
from normcheck.datasets.maps.block import RowRole
from normcheck.datasets.propose.shapes.requirements import split_requirement

GRID = "Rack,Left,Right\nR1,9.9,12.5\nR2,11.2,9.6\nR3,10.4,10.1"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Bore 32 -0,05", ("Bore", "32 -0,05", "")),
        ("Carbon [%]\n3,10–3,40", ("Carbon", "3,10–3,40", "%")),
        ("Green strength kPa (min 140)", ("Green strength kPa", "min 140", "kPa")),
        ("Ø20 H7", ("", "Ø20 H7", "")),
        ("Noise max 68 xyz", ("Noise", "max 68 xyz", "")),
        ("Lot 24-226", None),
        ("Micrometer 0-25 mm", None),
        ("Load at 30 mm (N)", None),
        ("Thread M30x1,5", None),
        ("2024-03-04", None),
    ],
)
def test_the_requirement_in_a_text(text, parts):
    requirement = split_requirement(text)
    assert (requirement and requirement[:3]) == parts


def test_requirements_in_the_headers(readings):
    sheet = "Piece,Time,Bore 20 ±0.1,Load min. 40 [N],By\n1,6:00,20.01,44,AB"
    assert readings(sheet, "id characteristic tolerance unit measured") == [
        ("1", "Bore", "20 ±0.1", "", "20.01"),
        ("1", "Load", "min. 40", "N", "44"),
    ]


@pytest.mark.parametrize(
    ("title", "limits"),
    [
        ("Coating,8 - 14 µm", ("8 - 14 µm", None, None)),
        ("Check 1: coating 11 ±3", ("11 ±3", None, None)),
        ("Coat min,8\nCoat max,14", (None, "8", "14")),
        ("Part,Pin 10 h7\nRequirement,8-14", ("8-14", None, None)),
        ("Room temperature,20 ±2 °C\nCoat,11 ±3", ("11 ±3", None, None)),
    ],
)
def test_one_requirement_in_the_title_block(readings, title, limits):
    rows = readings(f"{title}\n\n{GRID}", "measured tolerance lower_limit upper_limit")
    assert rows == [(cell, *limits) for cell in ("9.9", "12.5", "11.2", "9.6", "10.4", "10.1")]


@pytest.mark.parametrize("title", ["Coat,11 ±3\nPrimer,10 ±1", "Gauge,0-25 mm", "Lot,8-14"])
def test_fit_chooses_no_limit(block, title):
    assert "tolerance" not in block(f"{title}\n\n{GRID}").assignment.columns


def test_a_quantity_names_its_limits_and_its_reading(readings):
    sheet = "Serial,Min force [N],Max force [N],Force [N],Result\n1,180,220,203,OK\n2,180,220,96,OK"
    assert readings(sheet, "lower_limit upper_limit measured") == [("180", "220", "203"), ("180", "220", "96")]


def test_a_statistic_is_known_by_its_numbers(block):
    rows = "1,9.9,12.5,12.5\n2,11.2,9.6,11.2\n3,10.4,10.1,10.4\n\nXyz,10.5,10.73"
    proposed = block(f"Coat,11 ±3\n\nPiece,Left,Right,Qrs\n{rows}")
    assert [(column.label, column.kind) for column in proposed.statistics] == [("Qrs", "largest")]
    assert [(row.label, row.role) for row in proposed.other_rows] == [("Xyz", RowRole.STATISTIC_OR_LIMIT)]


@pytest.mark.parametrize(
    ("foot", "roles"),
    [
        ("\nForeman,AB", [RowRole.FORM]),
        ("Packed and oiled as usual", [RowRole.FORM]),
        ("3\n4", [RowRole.SPARE] * 2),
        ("\nForeman,scrapped NOK", []),
        ("\nExtra,,,2.5", []),
        ("3,depth,1,", []),
    ],
)
def test_the_foot(block, foot, roles):
    proposed = block(f"No,Feature,USL,Actual\n1,bore,2,1.5\n2,length,9,8.5\n{foot}")
    assert [row.role for row in proposed.other_rows] == roles


def test_each_block_has_its_own_limits_and_the_sheet_s_lot(cells):
    text = "Lot:,L7\n\nCoat,8 - 14 µm\nPiece,A,B\n1,9.9,12.5\n\nPrimer,3 - 6 µm\nPiece,A,B\n1,5.2,6.5\n"
    assert cells(text, "line lot verdict") == [
        (5, "L7", "pass"),
        (5, "L7", "pass"),
        (9, "L7", "pass"),
        (9, "L7", "fail"),
    ]


CELLS = ["", "", "1", "2", "3", "9.9", "10,1", "-0.1", "10 ±0.2", "Bore 10 ±0.2", "max 5", "OK", "NOK", "mm", "6:00"]
CELLS += ["Min", "Max", "Mean", "USL", "Nominal", "Tolerance", "Sample 1", "Sample 2", "Actual", "Part", "Lot:", "xyz"]


@settings(max_examples=300, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=6), min_size=1, max_size=9))
def test_any_grid_is_mapped_or_refused(readings, rows):
    try:
        lines = {line for (line,) in readings(rows, "line")}
    except NormcheckError:
        return
    assert lines <= {line for line, cells in enumerate(rows, 1) if any(cells)}


@pytest.mark.parametrize(
    "text",
    [
        "Minimum,60,Maximum,120\nPanel,Spot 1,Spot 2\nP1,102,67\nP2,121,99\n",
        "Lower tolerance,60,Upper tolerance,120\nPanel,x1,x2\nP1,102,67\nP2,121,99\n",
        "Coat:,60 - 120 µm\nPanel,Left,Centre,Right\nP1,102,67,80\nP2,99,121,70\n",
        "Coat:,60 - 120 µm\nPanel,Top,Middle,Bottom\nP1,102,98,100\nP2,90,80,85\nP3,70,80,75\nP4,70,80,121\n",
        "Feature,Min,Max,Sample,,\n,,,1,2,3\nCoat,60,120,99,121,70\nPrimer,10,30,20,22,21\n",
        "Feature,Limits,Unit,Part 1,Part 2\nCoat,60 - 120,µm,99,121\nPrimer,10 - 30,µm,20,22\nMierzył,MB\n",
        "Day,Piece,Coat 60 - 120 µm,Primer 10 - 30 µm\nMon,1,99,20\nMon,2,121,22\nMon,3,80,24\nMean,,100,22\n",
    ],
)
def test_only_the_reading_out_of_limits_fails(cells, text):
    assert [row for row in cells(text, "value verdict") if row[1] != "pass"] == [(121, "fail")]


@pytest.mark.parametrize("headers", ["Qty to buy,Qty in project", "Max voltage,Price"])
def test_a_limit_s_word_in_a_list_of_parts_makes_no_readings(block, headers):
    text = f"Drive unit\nPart,{headers}\nScrew M6,30,24.5\nSpacer,16,15.5\nMotor,24,19.9\n"
    assert "measured" not in {field.input for field in block(text).fields.values()}


def test_a_piece_named_like_its_neighbours_is_no_statistic(cells):
    text = "Piece,Actual\nPA,10\nPB,10.1\nPC,10\nPP,11.5\n"
    assert cells(text, "id verdict", set={"lower_limit": "9", "upper_limit": "11"})[-1] == ("PP", "fail")
