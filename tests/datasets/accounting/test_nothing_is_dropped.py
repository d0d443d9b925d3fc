"""What is left out of a sheet cannot have been a bad reading or a rejection."""

import re

import pytest

from normcheck import NormcheckError, check

pytestmark = pytest.mark.slow

COLUMNS = "Characteristic,Requirement,Sample 1,Sample 2"
GOOD = f"{COLUMNS}\nbore,17 ±0.1,17.02,17.05\n"
ABOVE = "Part,Bore\nUSL,17.1\nLSL,16.9\n1,17.02\n2,17.05\n"
# Every number with two decimals is a reading, or a statistic that says where the readings lie.
CONFORMING = [
    "id,characteristic,tolerance,measured\nCP,bore,17 ±0.1,17.02\nMax,bore,17 ±0.1,17.05\n",
    "Part number:,C-17,Serial no:,S1\nCharacteristic,Requirement,1,2,Mean,Max\nbore,17 ±0.1,17.02,17.06,17.04,17.06\n",
    f"{COLUMNS},Retest\nSpread,17 ±0.1,17.02,17.05,17.03\nTotal,,,,\nSignature,,,,\n",
    "Characteristic,Requirement,Measured,,\n,,1,2,Min\nbore,17 ±0.1,17.02,17.05,17.02\n",
    f"{ABOVE}Min,17.02\nMax,17.05\nR,0.030\nCpk,1.1\n",
    "DIM A= LOCATION OF CIRCLE C1  UNITS=MM\nAX    NOMINAL   +TOL   -TOL    MEAS\nD      17.000    0.1    0.1  17.02\n",
]


@pytest.mark.parametrize("sheet", CONFORMING)
def test_a_bad_reading_in_any_cell_is_noticed(write, sheet):
    assert check(write("good.csv", sheet), "dimensions").exit_code == 0
    for cell in re.finditer(r"17\.\d\d\b", sheet):
        for bad in ("17.31", "16.51"):
            planted = sheet[: cell.start()] + bad + sheet[cell.end() :]
            assert check(write("bad.csv", planted), "dimensions").exit_code != 0, planted


@pytest.mark.parametrize(
    ("text", "exit_code"),
    [
        (f"{COLUMNS},Min,Max,Range\nbore,17 ±0.1,17.02,17.05,16.95,17.09,0.14\n", 0),
        (f"{COLUMNS},Min,Max\nburrs,,OK,OK,0,0\n", 0),
        (f"{COLUMNS},S\nbore,17 ±0.1,17.02,17.05,17.3\n", 3),
        ("Characteristic,Upper limit,1,2,Min\nbore,17.1,17.02,16.5,16.9\n", 3),
        (f"{GOOD}len,20 ±0.1,20,20\nTotal,,37.02,37.05\n", 0),
        (f"{GOOD}len,20 ±0.1,20,20\nTotal,,OK,NOK\n", 1),
        (f"{GOOD}Sheet,2 MIN,,\n", 3),
        (f"{GOOD}Conclusion: part does not conform,,,\n", 3),
        (f"{GOOD}Remarks: outside diameter by micrometer; no defects,,,\nDecision: OK/NOK,,,\nPage,2/3,,\n", 0),
        (f"Result:,REJECTED\n{GOOD}", 3),
        (f"{COLUMNS},NCR No.\nbore,17 ±0.1,17.02,17.05,441\n", 3),
        (f"{COLUMNS},Sample 3,Qty. Tested\nbore,17 ±0.1,17.02,17.05,,3\n", 3),
        ("Characteristic,Requirement,Measured\n,,Sample 1\nbore,17 ±0.1,17.02\n", 0),
        ("Part,Bore,Weight\nUSL,17.1,\nLSL,16.9,\n1,17.02,NOK\n", 1),
        ("Part,Bore,R\nUSL,17.1,\nLSL,16.9,\n1,17.02,33.05\n", 3),
        ("Part,Bore\nMin,16.9\nMax,17.1\nUCL,17.08\n1,17.02\n", 0),
    ],
)
def test_a_label_alone_drops_nothing(audit, text, exit_code):
    assert audit(text).exit_code == exit_code


def test_an_extreme_beyond_the_readings_is_judged_by_name_and_is_no_piece(cells):
    passed, failed = cells(f"{ABOVE}Max,17.31\n", "value verdict message")
    assert (passed[:2], failed[:2]) == ((17.02, "pass"), (17.31, "fail"))
    assert "'Max' is 17.31" in failed[2]


def test_a_second_table_in_another_order_is_refused(audit):
    with pytest.raises(NormcheckError, match="line 5 names the columns otherwise than line 1"):
        audit("Part,a,b\nUSL,2,4\nLSL,1,1\n1,1.5,3\nPart,b,a\n2,1.5,3\n")


def test_a_merged_heading_that_rejects_stays(audit, workbook):
    rows = [COLUMNS.split(","), ["bore", "17 ±0.1", 17, 17], ["Thread M8 6H: NOK"]]
    assert audit(workbook(rows, ["A3:D3"])).exit_code == 3


def test_deviations_one_under_the_other_are_one_tolerance(cells, workbook):
    rows = [["Characteristic", "Nominal", "Tolerance", 1, 2], ["bore", 17, 0.1, 16.98, 17.05], [None, None, -0.05]]
    book = workbook(rows, ["A2:A3", "B2:B3", "D2:D3", "E2:E3"])
    assert cells(book, "lower upper verdict") == [(16.95, 17.1, "pass")] * 2


def test_a_verdict_on_one_piece_leaves_the_other(cells):
    text = "Characteristic,Requirement,Actual 1,Result 1,Actual 2,Result 2\nbore,17 ±0.1,17.02,OK,17.05,NOK\n"
    assert cells(text, "verdict") == [("pass",), ("unjudged",)]


def test_a_row_names_the_diameter_of_its_thread(cells):
    # ISO 965-2 gives M10-6g a major diameter of 9.732 to 9.968.
    findings = cells("Thread,Characteristic,1,2\nM10-6g,Major diameter,9.9,8.9\n", "rule verdict", "threads")
    assert findings == [("thread.major_diameter", "pass"), ("thread.major_diameter", "fail")]


def test_a_diameter_that_one_piece_lacks_is_missed(audit):
    text = "Thread,Pitch diameter 1,Pitch diameter 2,Major diameter 1,Major diameter 2\nM10-6g,8.95,8.9,9.9,\n"
    assert audit(text, "threads").exit_code == 3
