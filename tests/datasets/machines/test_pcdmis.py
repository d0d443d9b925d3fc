import pytest

pytestmark = pytest.mark.slow

HEADERS = ("NOMINAL", "+TOL", "-TOL", "BONUS", "MEAS", "DEV", "OUTTOL")


def report(*rows, kind="LOCATION OF CIRCLE CIR1", headers=HEADERS):
    lines = [f"{axis:2}" + "".join(f"{cell:>11}" for cell in cells) for axis, *cells in [("AX", *headers), *rows]]
    return f"PART NAME  : LEVER\nSER NUMBER : 4\n\nDIM LOC1= {kind}  UNITS=MM\n" + "\n".join(lines) + " ---#---\n"


@pytest.mark.parametrize(
    ("lower_tolerance", "outside", "lower", "verdict"),
    [
        ("0.020", "0.000", 9.98, "pass"),
        ("-0.020", "0.000", 9.98, "pass"),
        ("0.020", "0.010", 10.02, "fail"),
        ("-0.020", "0.010", 10.02, "fail"),
    ],
)
def test_outtol_settles_the_sign_of_the_lower_tolerance(cells, lower_tolerance, outside, lower, verdict):
    text = report(("D", "10.000", "0.050", lower_tolerance, "", "10.010", "0.010", outside))
    assert cells(text, "id characteristic lower verdict") == [("4", "LOC1 D", lower, verdict)]


def test_an_unsettled_sign_is_no_pass(cells):
    text = report(("D", "10.000", "0.050", "0.020", "10.010"), headers=("NOMINAL", "+TOL", "-TOL", "MEAS"))
    assert cells(text, "verdict") == [("unjudged",)]


def test_a_position_gets_the_bonus_and_its_size_does_not(cells):
    text = report(
        ("X", "20.000", "", "", "", "20.090", "0.090", ""),
        ("DF", "8.000", "0.100", "0.100", "0.200", "8.150", "0.150", "0.050"),
        ("TP", "MMC", "0.100", "", "0.200", "", "0.180", "0.000"),
        kind="POSITION OF CIRCLE CIR1",
    )
    assert cells(text, "characteristic value upper verdict") == [
        ("LOC1 DF", 8.15, 8.1, "fail"),
        ("LOC1 TP", 0.18, 0.3, "pass"),
    ]


def test_a_profile_is_judged_by_its_extremes(cells):
    headers = ("NOMINAL", "+TOL", "-TOL", "MEAS", "MAX", "MIN", "OUTTOL")
    row = ("M", "0.000", "0.100", "0.100", "0.150", "0.080", "-0.070", "0.000")
    text = report(row, kind="PROFILE OF SURFACE OF SET SCN1", headers=headers)
    assert cells(text, "column value verdict") == [("MAX", 0.08, "pass"), ("MIN", -0.07, "pass")]


def test_what_the_machine_calls_bad_does_not_pass(cells):
    assert cells(report(("X", "5.000", "0.100", "0.100", "", "5.010", "0.010", "0.020")), "verdict") == [("unjudged",)]


@pytest.mark.parametrize("rest", ["Y       5.000      0.1", "PLN1   0.000   0.050   0.090   0.040\n"])
def test_no_line_of_numbers_is_lost(audit, rest):
    assert audit(report(("X", "5.000", "0.100", "0.100", "", "5.010", "0.010", "0.000")) + rest).exit_code == 3


def test_excel_in_another_language_and_order(cells, workbook):
    header = [
        None,
        "Merkmal",
        "Beschreibung",
        "Element",
        "Achse",
        "Segment",
        " MEAS ",
        "NOMINAL",
        "+TOL",
        "-TOL",
        "MAX",
    ]
    rows = [
        [],
        [None, "PC-DMIS Messprogramm", "hebel.PRG"],
        [None, "Werkstückname", "HEBEL"],
        [None, "Revisionsnummer", "B"],
        [None, "Seriennummer", 17],
        [],
        [None, "LAGE1", "Einheiten", "MM"],
        header,
        [None, "LAGE1", "Lage (KREIS1)", None, "X", None, "  31,020", "  31,000", " 0,100", " 0,100", "31,5"],
        [],
        [None, "WINKEL1", "Einheiten", "MM"],
        header,
        [None, "WINKEL1", "Winkel", None, "A", None, 45.625, 45, 0.5, 0.5],
        [],
        [None, "Schicht", 2],
    ]
    findings = cells(workbook(rows, title="PCDmisExcel1"), "line id characteristic value verdict")
    assert findings == [(9, "17", "LAGE1 X", 31.02, "pass"), (13, "17", "WINKEL1 A", 45.625, "fail")]
