"""Where a sheet has the facts of its readings."""

import pytest

from normcheck.datasets.maps.places import (
    InColumn,
    InReadings,
    InRow,
    InStatistics,
    InTitle,
    NameAndDetail,
    Requirements,
    Sizes,
)

TABLE = "Characteristic,LSL,USL,Actual\nbore,1,2,1.5\n"
SAMPLES = "Characteristic,LSL,USL,Sample 1,Sample 2,Max\nbore,1,2,1.5,1.6,1.6"
ABOVE = "Part,a [mm],b [deg]\nUSL,2,4\nLSL,1,-\n1,1.5,3.5"
REQUIREMENT = "Characteristic,Nominal,Actual\na,32 ±0.05,32"


@pytest.mark.parametrize(
    ("sheet", "name", "place", "label"),
    [
        (TABLE, "measured", InColumn(3), "Actual"),
        (f"Lot:,L1\n{TABLE}", "lot", InTitle("L1"), "Lot"),
        ("Unit:,in\nRequirement,Actual\n1 ±0.1,1", "unit", InTitle("in", yields_to=InColumn(0)), "Unit"),
        (SAMPLES, "measured", InReadings("measured"), "Sample"),
        (SAMPLES, "id", InRow(["", "", "", "1", "2", ""]), ""),
        (SAMPLES, "lowest_point", InStatistics(is_above=False), ""),
        (SAMPLES, "highest_point", InStatistics(is_above=True), ""),
        ("Serial number:;S7, S8\nCharacteristic;USL;1;2\nbore;2;1.5;1.6", "id", InRow(["", "", "S7", "S8"]), ""),
        (ABOVE, "id", InColumn(0), "Part"),
        (ABOVE, "characteristic", InRow(["", "a", "b"]), ""),
        (ABOVE, "unit", InRow(["", "mm", "deg"]), ""),
        (ABOVE, "upper_limit", InRow(["", "2", "4"]), "USL"),
        (ABOVE, "lower_limit", InRow(["", "1", ""]), "LSL"),
        ("Part,a\nNominal,1\nTolerance,0.2\nTolerance,-0.1\n1,1", "tolerance", InRow(["", "+0.2/-0.1"]), "Tolerance"),
        (
            "Element,Property,USL,Actual\nhole 1,X,2,1.5",
            "characteristic",
            NameAndDetail(InColumn(0), InColumn(1)),
            "Element",
        ),
        (REQUIREMENT, "nominal", Sizes(InColumn(1)), "Nominal"),
        (REQUIREMENT, "tolerance", Requirements(InColumn(1), None), "Nominal"),
        ("Nominal,Tol,Actual\n32 ±0.05,,32", "tolerance", Requirements(InColumn(0), InColumn(1)), "Tol"),
    ],
)
def test_the_place_of_an_input(block, sheet, name, place, label):
    proposed = block(sheet)
    field = proposed.fields[proposed.assignment.columns[name].position]
    assert (field.place, field.label) == (place, label)


def test_a_verdict_beside_a_reading_is_of_its_piece_alone(block):
    fields = block("Characteristic,USL,Actual 1,Result 1,Actual 2,Result 2\nbore,2,1.5,OK,2.5,NOK").fields
    assert (fields[3].place, fields[5].place) == (InColumn(3, piece="1"), InColumn(5, piece="2"))


@pytest.mark.parametrize(
    "titles",
    [
        "Serial number:,S7,Lot:,L1\n",
        "Serial number: S7\nLot: L1\n",
        "Serial number: S7   Lot: L1\n",
        "3. Serial Number,Lot\nS7,L1\n",
        "Výrobní číslo / Serial number,S7\nŠarže,L1\n",
        "Seriennummer:,,S7\nCharge:,,L1\nDatum:,,\n",
    ],
)
def test_the_title_block_names_the_piece_and_the_lot(readings, titles):
    assert readings(titles + TABLE, "id lot") == [("S7", "L1")]


@pytest.mark.parametrize("titles", ["Lot:,,Date:,2026-01-05\n", "Lot:,N/A\n", "Lot:\nDate:,2026-01-05\n"])
def test_an_empty_field_gives_nothing(readings, titles):
    assert readings(titles + TABLE, "lot") == [(None,)]


def test_a_column_comes_before_the_title_block(readings):
    assert readings("Lot:,L1\nlot,LSL,USL,measured\nL2,1,2,1.5\n", "lot") == [("L2",)]


@pytest.mark.parametrize(
    ("sheet", "options", "marks"),
    [
        ("USL;Actual\n2.5;1.5", {}, [".", "."]),
        ("USL;Actual\n2;1,5", {}, [",", ","]),
        ("USL;Actual\n2.5;1,5", {}, [".", ","]),
        ("USL;Actual\n2,5;1,500", {}, [",", ","]),
        ("USL;Actual\n2;1,500", {}, ["", ""]),
        ("USL;Actual\n2;1,500", {"decimal": ","}, [",", ","]),
        ("USL;Actual\n2;1,5\n2;1.5", {}, ["", ""]),
        ([["USL", "Actual"], [2.5, "1,5"], [2.5, 1.5]], {}, [",", ","]),
        ([["USL", "Actual"], [2.5, "1.500"]], {}, ["", ""]),
        ("USL;Sample 1;Sample 2\n2;1,5;1.6", {}, ["", "", ""]),
    ],
)
def test_the_decimal_mark_of_each_column(block, sheet, options, marks):
    """The empty text leaves the mark open. A stored number proves nothing about the texts beside it."""
    proposed = block(sheet, **options)
    assert [proposed.decimals[position] for position in range(proposed.width)] == marks
