"""Headers that the other columns and the cells must settle."""

import pytest

pytestmark = pytest.mark.slow

BOLT = "DIN 912 M6x20 8.8"


def table(text):
    return text.replace("|", "\n") + "\n"


def test_the_limits_of_the_first_row(cells_of_each):
    cases = [
        ("Nominal,Min,Max,Actual|20,19.9,20.1,20.05", (19.9, 20.1)),
        ("Nominal,Min,Max,Actual|0.6,-0.2,0.2,0.15", (0.4, 0.8)),
        ("Nominal,Upper,Lower,Actual|20,0.1,-0.1,20", (19.9, 20.1)),
        ("Nominal [mm],Lower [µm],Upper [µm],Actual [mm]|20,15,28,20.02", (20.015, 20.028)),
        ("Nominal,+Tol,-Tol,Actual,Max,Min|20,0.02,-0.02,20.31,20.33,20.29", (19.98, 20.02)),
        ("Nominal,UTol,LTol,Actual|20,0.03,-0.02,20", (19.98, 20.03)),
        ("Soll,OTol,UTol,Ist|20,0.03,-0.02,20", (19.98, 20.03)),
        ("Value,Tolerance,Result|20,±0.1,23", (19.9, 20.1)),
        ("Nominal,+Tol,-Tol,Actual|11,0.05,0.02,11|48,0.1,0.1,48", (10.98, 11.05)),
        ("Nominal,+Tol,-Tol,Actual|20,0.035,0.022,20.03|10,0.1,-0.1,10", (20.022, 20.035)),
    ]
    expected = {table(text): pytest.approx(limits) for text, limits in cases}
    assert {text: rows[0] for text, rows in cells_of_each(expected, "lower upper").items()} == expected


def test_two_fair_interpretations_must_both_pass(cells_of_each):
    cases = [
        ("Nominal,+Tol,-Tol,Actual|20,0.05,0.02,20.03", "pass"),
        ("Nominal,+Tol,-Tol,Actual|20,0.05,0.02,19.99", "unjudged"),
        ("Nominal,+Tol,-Tol,Actual|20,0.05,0.02,19.9", "fail"),
        ("nominal,upper_tolerance,lower_tolerance,measured|20,0.05,0.02,19.99", "fail"),
        ("Nominal,Lower limit,Actual|20,-0.05,19.6", "unjudged"),
        ("Nominal,Upper tol,Actual|20,20.05,20.4", "unjudged"),
        ("Nominal,UTol,Actual|20,0.05,20.4", "unjudged"),
        ("Nominal,+Tol,-Tol,Actual,Max,Min|20,0.02,-0.02,20.01,20.01,20.01", "pass"),
        ("Nominal,+Tol,-Tol,Actual,Max,Min|20,0.02,-0.02,20.01,20.03,19.99", "unjudged"),
        ("Nominal,Tolerance,Min,Max|20,g6,19.98,19.993", "unjudged"),
        ("Nominal,Lower [µm],Upper [µm],Actual|20,15,28,20.05", "unjudged"),
        ("Actual,USL,Remeasured|20.01,20.1,20.31", "fail"),
        ("Wert,OGW,Messung|20.01,20.1,1", "pass"),
        ("Actual,USL,Remeasured|20.01,20.1,30", "fail"),
    ]
    expected = {table(text): [(verdict,)] for text, verdict in cases}
    assert cells_of_each(expected, "verdict") == expected


def test_a_count_shares_the_load_only_under_its_own_name(audit):
    # 40 kN on 20.1 mm² is 1990 MPa for one bolt and 249 MPa for eight, against 512.
    texts = {header: f"description,{header},force\n{BOLT},8,40000\n" for header in ("count", "Count")}
    assert audit(texts["count"], "bom").exit_code == 0
    assert audit(texts["Count"], "bom").exit_code == 3
    assert audit(texts["Count"], "bom", map={"count": "Count"}).exit_code == 0
    assert audit(texts["Count"], "bom", ignore=["Count"]).exit_code == 1


def test_a_second_load_is_judged_in_either_file(audit, write):
    loads = write("loads.csv", "id,force,Peak force [kN]\n1,100,90\n")
    assert audit(f"id,description\n1,{BOLT}\n", "bom", with_file=loads).exit_code == 1


def test_the_file_s_own_verdict_is_heard(cells_of_each):
    cases = [
        ("Status", "OK|NOK - burr|released", "pass unjudged pass"),
        ("Status", "OK|porous", "pass unjudged"),
        ("Status", "released|in work", "pass pass"),
        ("Bewertung", "i.O.|n.i.O.", "pass unjudged"),
        ("Výsledek", "vyhovuje|nevyhovuje", "pass unjudged"),
        ("Result", "1|0", "pass unjudged"),
        ("In tolerance", "yes|no", "pass unjudged"),
        ("Not OK", "|X", "pass unjudged"),
        ("OUTTOL", "0|0.01", "pass unjudged"),
        ("Out Tol", "-|0.000|0.01", "pass pass unjudged"),
    ]
    expected = {}
    for header, column, verdicts in cases:
        text = f"Actual,USL,{header}\n" + "".join(f"20.01,20.1,{cell}\n" for cell in column.split("|"))
        expected[text] = [(verdict,) for verdict in verdicts.split()]
    assert cells_of_each(expected, "verdict") == expected
