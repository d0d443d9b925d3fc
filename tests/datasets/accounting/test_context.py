"""What context does and does not silence, and what a guess about the zone may throw away."""

import pytest
from openpyxl import Workbook

pytestmark = pytest.mark.slow

BORE = "Feature,Nominal,Tolerance,Actual,{}|a,20,±0.1,20.01,{}"
BOLT = "id,description,{}|1,ISO 4762 M8x30 8.8,{}"
THREAD = "Thread,Pitch diameter,{}|M10-6g,8.93,{}"
RULES = {BORE: "dimensions", BOLT: "bom", THREAD: "threads"}


def table(text):
    return text.replace("|", "\n") + "\n"


@pytest.mark.parametrize(
    ("sheet", "header", "cell", "code"),
    [
        (BORE, "Measured by customer", "20.5", 3),
        (BORE, "Reference part", "20.5", 3),
        (BORE, "USL rev B", "20.005", 3),
        (BORE, "Measuring temperature", "20.5", 0),
        (BORE, "Measuring program", "21", 0),
        (BORE, "Measured?", "yes", 0),
        (BORE, "Result code", "NOK", 3),
        (BORE, "Visual", "NOK burr", 3),
        (BORE, "Qty NOK", "3", 3),
        (BORE, "Qty NOK", "0", 0),
        (BORE, "Status", "nicht freigegeben", 3),
        (BORE, "Status", "❌", 3),
        (BORE, "Machine", "NC", 0),
        (BORE, "Reaction plan", "Reject", 0),
        (BORE, "Deviation", "0.5", 3),
        (BORE, "Deviation", "0.01", 0),
        (BORE, "Tol unit", "µm", 3),
        (BORE, "Tol unit", "mm", 0),
        (BORE, "Min,Max", "19.8,20.2", 3),
        (BORE, "Min,Max", "19.9,20.1", 0),
        (BORE, "Go/No-Go gauge", "NO GO", 3),
        (BORE, "Go/No-Go gauge", "GO", 0),
        (BORE, "Other end", "20.02 / 20.31", 3),
        (BORE, "Remarks", "sample 2 cracked - scrap", 3),
        (BORE, "Remarks", "run-out checked by hand", 0),
        (BORE, "Measured on", "2026-01-05", 0),
        (BORE, "Gemessen am", "05.01.2026 14:30", 0),
        (BORE, "Data pomiaru", "5. 1. 2026", 0),
        (BORE, "Measured at", "14:30", 0),
        (BORE, "Measured with", "Micrometer 0-25", 0),
        (BORE, "Zakres pomiarowy", "0-25", 0),
        (BORE, "Measured later", "20.10-20.35", 3),
        (BORE, "Status", "Closed - NOK", 3),
        (BORE, "Status", "Closed - scrapped", 3),
        (BORE, "Status", '"OK, but thread NOK"', 3),
        (BORE, "Status", "OK (bore out of tolerance)", 3),
        (BORE, "Status", "OK (after rework)", 0),
        (BORE, "Status", "Closed - no defects", 0),
        (BORE, "Status", "OK - without failure", 0),
        (BORE, "Deviation unit", "µm", 3),
        (BORE, "Einheit Abmaße", "µm", 3),
        (BORE, "Spec unit", "µm", 3),
        (BORE, "Spec unit", "mm", 0),
        (BORE, "Ra,Ra unit", "0.8,µm", 0),
        (BORE, "Approved", "No", 3),
        (BORE, "Approved", "Yes", 0),
        (BORE, "Freigabe", "nein", 3),
        (BORE, "Uvolněno", "ne", 3),
        (BORE, "Disposition code", "Reject", 3),
        (BORE, "Disposition code", "Accept", 0),
        (BORE, "Marking OK/NOK", "NOK", 3),
        (BORE, "Action if NOK", "Reject", 0),
        (BORE, "Sample size,Accept,Reject", "20,0,1", 0),
        (BORE, "AQL,Accept,Reject", "1.5,2,3", 0),
        (BORE, "Sample size,Accept,Reject", "5,2,3", 3),
        (BORE, "Accept,Reject", "0,1", 3),
        (BORE, "Dev [µm]", "180", 3),
        (BORE, "Dev [µm]", "180.5", 3),
        (BORE, "Dev [µm]", "10", 0),
        (BORE, "Dev [µm]", "80", 0),
        (BOLT, "Force per bolt [kN],count", "1,4", 3),
        (BOLT, "Síla na šroub [kN],count", "1,4", 3),
        (BOLT, "Kraft je Schraube [kN],count", "1,4", 3),
        (BOLT, "Force per bolt [kN],count", "1,1", 0),
        (BOLT, "Force per bolt [kN]", "1", 0),
        (BOLT, "Total force [kN],count", "1,4", 0),
        (BOLT, "Total preload [kN],count", "12,4", 3),
        (BOLT, "Preload per bolt [kN],count", "12,4", 0),
        (BOLT, "Wind load", "10-90 kN", 3),
        (BOLT, "Assembly force", "90000", 3),
        (BOLT, "Kraft (to)", "9", 3),
        (BOLT, "force,LC2", "100,90000", 3),
        (BOLT, "Moment of inertia", "4.2", 0),
        (BOLT, "force,Duty", "100,90 kN", 3),
        (THREAD, "PD by supplier", "8.5", 3),
        (BOLT, "Scrap", "2", 0),
        (BOLT, "Currency", "NOK", 0),
        (THREAD, "LSL,USL", "8.862,8.994", 0),
        (THREAD, "LSL", "8.95", 3),
    ],
)
def test_one_more_column(audit, sheet, header, cell, code):
    assert audit(table(sheet.format(header, cell)), RULES[sheet]).exit_code == code


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("Nominal,Lower tol,Upper tol,Actual|20,+0.022,+0.035,20.0|50,0.1,0.1,50", "fail"),
        ("Nominal,+Tol,-Tol,Meas,OutTol|20,0.1,0.05,19.97,0", "pass"),
        ("Nominal,Max,Actual|1.6,0.8,2.0", "unjudged"),
        ("Nominal,Lower tol,Upper tol µm,Actual|20,-4,4,19.5", "unjudged"),
    ],
)
def test_a_guess_about_the_zone_needs_proof(cells, text, verdict):
    assert cells(table(text), "verdict")[0] == (verdict,)


def test_one_limit_among_the_cells_makes_a_requirement_the_tolerance(cells):
    text = table("Characteristic,Requirement,Measured|bore,17 ±0.1,17.02|wall,0.05 MAX,0.02")
    assert cells(text, "verdict") == [("pass",), ("pass",)]


@pytest.mark.parametrize("limit", ["0.05 MAX", "≤0.05"])
def test_numbers_may_lie_near_a_limit_that_stands_as_the_tolerance(audit, limit):
    rows = "|".join(f"flatness,{limit},0.02,{other}" for other in (0.12, 0.03, 0.15))
    assert audit(table(f"Feature,Tol,Actual,Side B|{rows}")).exit_code == 3


def test_the_count_and_the_load_of_one_bolt_may_stand_in_two_files(audit, tmp_path):
    loads = tmp_path / "loads.csv"
    loads.write_text(table("id,Force per bolt [kN]|1,30"))
    assert audit(table(BOLT.format("count", "4")), "bom", with_file=loads).exit_code == 3


def test_map_can_say_that_a_load_is_the_joint_s(audit):
    text = table(BOLT.format("Bolt load,count", "1000,4"))
    assert audit(text, "bom", map={"force": "Bolt load"}).exit_code == 0


def test_map_can_say_that_a_deviation_lacks_its_minus(cells):
    text = table("Nominal,+Tol,-Tol,Meas|20,0.1,0.05,19.97")
    assert cells(text, "verdict lower", map={"unsigned lower_tolerance": "-Tol"}) == [("pass", pytest.approx(19.95))]


@pytest.mark.parametrize("text", ["USL,measured,Xq|20.1,20.3,20", "USL,measured,Xq|20.1,20,20.3", "USL,Xq|20.1,20.3"])
def test_map_can_add_a_further_reading(audit, text):
    assert audit(table(text), map={"measured 2": "Xq"}).exit_code == 1


def test_a_class_in_an_unread_column_beats_no_general_tolerance_silently(audit):
    assert audit(table("nominal,Xyz,measured|20,H7,20.15"), set={"tolerance": "ISO 2768-m"}).exit_code == 3


@pytest.mark.parametrize(
    ("second", "code"),
    [
        ("Status|OK|NOK", 0),
        ("Status,Description|OK,within limits|NOK,outside", 0),
        ("Serial,Status|1,OK|2,NOK", 1),
        ("Part,Shaft|Overall result,NOK", 3),
        ("id,characteristic,tolerance,Stanice Alfa|1,b,20 H7,20.03", 1),
        ("Feature,Nominal,Tolerance,Deviation|b,20,±0.1,0.5", 1),
    ],
)
def test_a_second_sheet(audit, tmp_path, second, code):
    book = Workbook()
    for sheet, text in ((book.active, "Actual,USL|1,2"), (book.create_sheet("B"), second)):
        for line in text.split("|"):
            sheet.append(line.split(","))
    book.save(tmp_path / "book.xlsx")
    assert audit(tmp_path / "book.xlsx").exit_code == code


def test_a_column_of_units_under_the_german_abbreviation_is_read(audit):
    assert audit("Feature,USL,Actual,Einh.\nrunout,0.05 mm,0.004,in\n").exit_code == 1
