import pytest

from normcheck import NormcheckError

pytestmark = pytest.mark.slow

LIMITS = "Characteristic,LSL,USL"


def test_a_finding_names_its_column(cells, account):
    text = f"{LIMITS},Sample 1,Sample 2\nbore,1,2,1.5,2.5\n"
    assert cells(text, "column") == [("Sample 1",), ("Sample 2",)]
    assert account(text)["layout"] == "parts-in-columns"


def test_statistics_are_neither_readings_nor_limits(cells):
    text = "Characteristic,Nominal,Tolerance,1,2,Mean,Min,Max,Range,OK\nbore,10,±0.1,10.0,10.2,10.1,10.0,10.2,0.2,NOK\n"
    assert cells(text, "verdict lower upper") == [("pass", 9.9, 10.1), ("fail", 9.9, 10.1)]


@pytest.mark.parametrize(("extremes", "verdicts"), [("1.5,2.5", "unjudged unjudged"), ("1,2", "pass fail")])
def test_readings_are_never_their_own_limits(cells, extremes, verdicts):
    findings = cells(f"Characteristic,1,2,Min,Max\nbore,1.5,2.5,{extremes}\n", "verdict")
    assert [verdict for (verdict,) in findings] == verdicts.split()


def test_a_line_that_is_called_bad_does_not_pass(audit):
    assert audit(f"{LIMITS},Sample 1,Sample 2,Result\nbore,1,2,1.5,1.6,NOK\n").exit_code == 3


def test_a_verdict_beside_each_reading_is_no_piece(cells):
    text = f"{LIMITS},Actual 1,Result 1,Actual 2,Result 2\nbore,1,2,1.5,OK,2.5,NOK\n"
    assert cells(text, "id verdict") == [("1", "pass"), ("2", "fail")]


def test_a_blank_is_unjudged_but_an_unused_column_is_no_piece(cells):
    text = f"{LIMITS},Sample 1,Sample 2,Sample 3,Result\nbore,1,2,1.5,1.6,,OK\ndepth,1,2,1.5,,,OK\n"
    assert cells(text, "id verdict") == [("1", "pass"), ("2", "pass"), ("1", "pass"), ("2", "unjudged")]


def test_yes_or_no_among_the_samples(cells):
    text = f"{LIMITS},Sample 1,Sample 2,Result\nbore,1,2,1.5,1.6,OK\nno burrs,,,i.O.,n.i.O.,NOK\n"
    assert cells(text, "rule verdict")[2:] == [("dimension.attribute", "pass"), ("dimension.attribute", "fail")]


def test_each_column_keeps_its_unit(cells):
    text = f"{LIMITS},Sample 1 [mm],Sample 2 [µm]\nrun-out,0.01,0.05,0.02,70\n"
    assert cells(text, "value verdict")[1] == (pytest.approx(0.07), "fail")


def test_a_header_of_two_rows_with_merged_cells(cells, workbook):
    rows = [
        ["Part No.", "P-1", None, "Lot", "L9"],
        ["Characteristic", "Limits", None, "Measured values", None, "Mean"],
        [None, "Min", "Max", 1001, 1002],
        ["Side A"],
        ["bore", 9.9, 10.1, 10.015, "10,2", 10.1],
        ["Signature"],
    ]
    book = workbook(rows, ["A2:A3", "B2:C2", "D2:E2", "A4:F4"])
    assert cells(book, "id lot value verdict") == [("1001", "L9", 10.015, "pass"), ("1002", "L9", 10.2, "fail")]


def test_a_header_of_two_rows_in_a_text(cells):
    text = "Merkmal;Nennmaß;Toleranz;;Istwerte;\n;;obere;untere;1;2\nA;10;0,1;-0,2;9,85;10,15\n"
    assert cells(text, "verdict lower upper") == [("pass", 9.8, 10.1), ("fail", 9.8, 10.1)]


@pytest.mark.parametrize(
    ("headers", "rule"),
    [("Pitch diameter 1,Pitch diameter 2", "thread.pitch_diameter"), ("Sample 1,Sample 2", "thread.pitch_diameter")],
)
def test_threads(cells, headers, rule):
    # ISO 965-2 gives M10-6g a pitch diameter of 8.862 to 8.994.
    findings = cells(f"Thread,{headers}\nM10-6g,8.95,8.80\n", "id rule verdict", "threads")
    assert findings == [("1", rule, "pass"), ("2", rule, "fail")]


def test_the_option_settles_an_unclear_layout(audit, cells):
    text = f"{LIMITS},A,B,C\nbore,1,2,15,25,11\n"
    assert any("--layout parts-in-columns" in doubt for doubt in audit(text).summary["doubts"])
    assert cells(text, "id verdict", layout="parts-in-columns") == [("A", "fail"), ("B", "fail"), ("C", "fail")]
    assert cells(f"{LIMITS},A,B,C\nbore,1,2,1.5,2.5,1.1\n", "id verdict") == [
        ("A", "pass"),
        ("B", "fail"),
        ("C", "pass"),
    ]


@pytest.mark.parametrize(("layout", "message"), [("parts", "is none of table"), ("pc-dmis", "needs dimensions")])
def test_a_layout_that_cannot_be_is_refused(audit, layout, message):
    with pytest.raises(NormcheckError, match=message):
        audit(f"{LIMITS},measured\nbore,1,2,1.5\n", layout=layout)
