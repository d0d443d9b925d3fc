import json

import pytest

pytestmark = pytest.mark.slow

PIECES = "1,1.5,3.5\n2,2.5,3.5\n"
VERDICTS = [("1", "a", "pass"), ("1", "b", "pass"), ("2", "a", "fail"), ("2", "b", "pass")]


def test_labelled_rows_are_never_pieces(cells_of_each):
    cases = [
        f"Part,a,b\nUSL,2,4\nLSL,1,3\n{PIECES}",
        f",a,b\nMax,2,4\nMin,1,3\n{PIECES}Min,1.5,3.5\nMax,2.5,3.5\n",
        f"Teil,a,b\nSollwert,1.5,3.5\nobere Toleranz,0.5,0.5\nuntere Toleranz,-0.5,-0.5\n{PIECES}Mittelwert,2,3.5\n",
        f"Kus,a,b\nJmenovitý rozměr,1.5,3.5\nTolerance,±0.5,±0.5\n{PIECES}Průměr,2,3.5\nRozpětí,1,0\n",
        f"Part,a,b\nNominal,1.5 ±0.5,3.5 ±0.5\nGauge,plug,caliper\n{PIECES}3,,\nCpk,0.1,9\nR,1,0\nApproved by:,,\n",
        f"Part,a,b\nNominal,1,3\nTolerance,1,1\nTolerance,0,0\n{PIECES}",
        f"USL,2,4\nLSL,1,3\nSerial,a,b\n{PIECES}",
        f"Part,a,b\n{PIECES}USL,2,4\nLSL,1,3\n",
        f"Report\nCustomer:,Acme\nCharacteristic,a,b\nUSL,2,4\nLSL,1,3\n{PIECES}",
    ]
    assert cells_of_each(cases, "id characteristic verdict") == dict.fromkeys(cases, VERDICTS)


@pytest.mark.parametrize("above", ["", "USL,2,4\nLSL,1,3\n"])
def test_nor_with_a_control_plan(cells, write, above):
    plan = write("plan.csv", "characteristic,LSL,USL\na,1,2\nb,3,4\n")
    text = f"id,a,b\n{above}{PIECES}Mean,2,3.5\nMax,2.5,3.5\n"
    assert cells(text, "id characteristic verdict", with_file=plan) == VERDICTS


def test_a_grand_total_is_no_reading(audit):
    result = audit("id,characteristic,LSL,USL,measured\n1,a,1,2,1.5\n2,a,1,2,1.6\nGrand total,,,,3.1\n")
    assert (result.exit_code, result.findings["id"].to_list()) == (0, ["1", "2"])


def test_a_statistic_takes_no_other_row_of_its_line_with_it(cells, write):
    rows = [("1", 2, 1.5), ("Mean", None, 2), ("2", 2, 2.5)]
    text = json.dumps([{"id": piece, "USL": limit, "measured": reading} for piece, limit, reading in rows])
    assert cells(write("data.json", text), "line id verdict") == [(1, "1", "pass"), (1, "2", "fail")]


@pytest.mark.parametrize(
    "text",
    [
        "id,characteristic,LSL,USL,measured\nTop,a,1,2,1.5\nBottom,a,1,2,2.5\n",
        "Part,a\nUSL,2\nLSL,1\nTop,1.5\nBottom,2.5\n",
        "Part,a\nUSL,2\nLSL,1\nA,1.5\nR,2.5\n",
        "Part,a\nUSL,2\nLSL,1\nCavity A,1.5\nTest,2.5\n",
    ],
)
def test_a_piece_may_have_a_word_for_its_name(cells, text):
    assert cells(text, "verdict") == [("pass",), ("fail",)]


def test_a_workbook_with_units_and_other_columns(cells, workbook):
    rows = [
        ["Lot: L4"],
        ["Piece", "Operator", "Bore [mm]", "Angle", "Visual", "Temperature"],
        ["Nominal", None, 20, 45],
        ["Tolerance", None, "H7", "±0,5"],
        ["Unit", None, None, "deg"],
        [1, "first shift", 20.015, "45,6", "OK", 20.1],
    ]
    assert cells(workbook(rows), "line column lot verdict") == [
        (6, "Bore", "L4", "pass"),
        (6, "Angle", "L4", "fail"),
        (6, "Visual", "L4", "pass"),
    ]


def test_a_column_without_limits_is_not_lost(cells):
    assert cells("Part,a,b\nUSL,2,\nLSL,1,\n1,1.5,3.5\n", "verdict") == [("pass",), ("unjudged",)]


def test_a_column_that_is_called_bad_does_not_pass(audit):
    assert audit("Part,a\nUSL,2\nLSL,1\n1,1.5\nResult,NOK\n").exit_code == 3


def test_units_without_a_label_and_a_dash_for_no_limit(cells):
    assert cells("Part,a\n,deg\nUSL,2\nLSL,-\n1,1.5\n", "unit lower verdict") == [("deg", None, "pass")]


def test_yes_or_no_in_a_wide_sheet(cells, write):
    plan = write("plan.csv", "characteristic,LSL,USL\na,1,2\nvisual,,\n")
    assert cells("id,a,visual\n1,1.5,NOK\n", "verdict", with_file=plan) == [("pass",), ("fail",)]


def test_a_row_of_frequencies_is_no_piece(audit):
    sheet = "Part,Bore,Height\nSpec,19 ±0.05,33 ±0.2\nGauge,CMM,Caliper\nFrequency,100%,1/10\n1,19.01,33.05\n"
    assert audit(sheet).exit_code == 0


def test_notes_close_a_sheet(audit):
    sheet = (
        "Characteristic,Requirement,Sample 1,Sample 2\nbore,20 ±0.1,20.01,20.02\n,,,\nNotes:,All dimensions in mm,,\n"
    )
    assert audit(sheet).exit_code == 0
