import pytest

pytestmark = pytest.mark.slow

TABLE = "Characteristic,LSL,USL,Actual\nbore,1,2,1.5\n"


def test_an_option_comes_before_the_title_block(cells):
    assert cells("Lot:,L1\n" + TABLE, "lot", set={"lot": "L3"}) == [("L3",)]


def test_a_new_page_repeats_the_top_of_the_form(cells):
    page = "Lot:,L1,,\n" + TABLE
    assert cells(page + page + "Signature:,,,\n", "line verdict") == [(3, "pass"), (6, "pass")]


@pytest.mark.parametrize("last", ["Decision:,rejected,,\n", "Sheet,1,2,\n"])
def test_neither_a_rejection_nor_a_missing_reading_is_taken_for_a_signature(audit, last):
    assert audit(TABLE + last).exit_code == 3


def test_form_3(cells, workbook):
    rows = [
        ["1. Part Number", "2. Part Name", "3. Serial Number", "4. FAIR Identifier"],
        ["77-1", "Lever", "S12", "F1"],
        ["5. Char. No.", "6. Reference Location", "8. Requirement", "9. Results", "11. Nonconformance Number"],
        [1, "B2", "32 ±0.05", 32.06, "NC-4"],
        [2, "B2", "Break sharp edges", "Accept"],
        ["12. Prepared By", None, None, "13. Date"],
    ]
    assert cells(workbook(rows), "id characteristic verdict") == [("S12", "1", "fail"), ("S12", "2", "pass")]


def test_ppap_has_as_many_readings_as_were_tested(cells):
    text = (
        "Item,Dimension / Specification,Specification / Limits,Qty. Tested,Measurement Results,,OK,Not OK\n"
        "1,32,±0.05,2,32.01,32.07,,X\n2,10,±0.1,1,10.01,,X,\n3,10,±0.1,2,10.01,,X,\n"
        "Blanket statements of conformance are not accepted.\n"
    )
    assert [verdict for (verdict,) in cells(text, "verdict")] == ["pass", "fail", "pass", "pass", "unjudged"]


def test_a_requirement_in_the_column_of_the_nominal(cells):
    text = "Characteristic,Nominal,Tolerance,Actual\na,32 ±0.05,,32\nb,0.05 MAX,,0.07\nc,4X R2,±0.2,2\nd,10,±1,10\n"
    assert cells(text, "lower upper") == [(31.95, 32.05), (None, 0.05), (1.8, 2.2), (9, 11)]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Control,Nom,Meas,Tol,Dev,Test,Out Tol\nhole 1,X,5.000,5.250,±0.100,0.250,Fail,0.150\n",
        "Element;Property;Nominal;Actual;Tol -;Tol +;Dev\nhole 1;X;5,00;5,25;-0,10;0,10;0,25\n",
    ],
)
def test_a_name_in_two_columns(cells, text):
    assert cells(text, "characteristic verdict upper") == [("hole 1 X", "fail", 5.1)]


@pytest.mark.parametrize(("second", "verdicts"), [(12.15, ["pass", "fail"]), (12.05, ["unjudged", "unjudged"])])
def test_vda_2(cells, workbook, second, verdicts):
    rows = [
        ["Nr.", "Forderung", "IST-Werte", None, "Spezifikation erfüllt"],
        [None, None, "Teil 1", "Teil 2", "Ja", "Nein"],
        [1, "12 ±0,1", 12.05, second, None, "x"],
    ]
    assert [verdict for (verdict,) in cells(workbook(rows, ["C1:D1", "E1:F1"]), "verdict")] == verdicts


@pytest.mark.parametrize("second_row", [[], [None, None, None, "Min", "Max"]])
def test_a_merged_header_at_the_end_of_its_row(audit, workbook, second_row):
    rows = [["Characteristic", "LSL", "USL", "Measured"], second_row, ["bore", 1, 2, 1.5, 2.5]]
    assert audit(workbook(rows, ["D1:E1"])).exit_code == 1
