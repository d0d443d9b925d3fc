import pytest


def verdicts(audit, text, rules="dimensions", **options):
    return audit(text, rules, **options).findings["verdict"].to_list()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("name\ttolerance\tmeasured\nOD\t25 ±0,02\t25,004\n", ["pass"]),
        ("name\ttolerance\tmeasured\nOD\t24,980-25,020\t25,004\nfit\tmax. 0,5\t0\n", ["pass", "pass"]),
        ("Resolution 0,001 mm\nname\tLSL\tUSL\tmeasured\nOD\t25\t26\t25,004\n", ["pass"]),
        ("Cavities 1,2\nname\tUSL\tmeasured\nload\t900\t25,004\n", ["unjudged"]),
        ("name;tolerance;measured\nload;1,000 MIN;900\n", ["unjudged"]),
    ],
)
def test_any_quantity_may_show_the_decimal_mark(audit, text, expected):
    assert verdicts(audit, text) == expected


def test_readings_that_all_fit_as_deviations_are_in_doubt(audit):
    rows = ["a,20 ±0.05,0.01", "a,20 ±0.05,-0.02", "b,20 ±0.05,20.01", "b,20 ±0.05,0", "c,20 ±0.05,0.3"]
    text = "characteristic,tolerance,measured\n" + "\n".join(rows)
    assert verdicts(audit, text) == ["unjudged", "unjudged", "pass", "fail", "fail"]
    assert verdicts(audit, "tolerance,unit,measured\nØ20 ±5,µm,3\n") == ["unjudged"]
    assert verdicts(audit, "tolerance,measured\n0.6 ±0.2,0.15\n") == ["fail"]


@pytest.mark.parametrize(
    ("text", "options", "values"),
    [
        ("Nominal,Tolerance,Deviation [µm]\n20,±0.05,-20\n", {}, [19.98]),
        ("Nominal,Tolerance,Actual,Deviation\n20,±0.05,20.01,0.01\n20,±0.05,,0.07\n", {}, [20.01, 20.07]),
        ("Nominal,Tolerance,Actual,Deviation\n20,±0.05,20.01,0.01\n20,±0.05,,0\n", {}, [20.01, None]),
        ("Nominal,Tolerance,Actual,Odchyłka\n20,H7,20.01,0.021\n20,H7,,0.021\n", {}, [20.01, None]),
        ("tolerance,unit,Actual\nØ20 ±5,µm,3\n", {"map": {"deviation": "Actual"}}, [20.003]),
        ("name,tolerance,Sample 1,Sample 2\na,20 ±0.1,0.1,0\n", {"map": {"deviation": "Sample"}}, [20.1, 20]),
    ],
)
def test_a_deviation_is_read_where_a_row_has_no_reading(audit, text, options, values):
    assert audit(text, **options).findings["value"].to_list() == pytest.approx(values)


@pytest.mark.parametrize(
    ("headers", "row", "expected"),
    [
        ("Upper tol,Lower tol", "0.1,,10.05", "pass"),
        ("Upper tol,Lower tol", "0.1,,9.2", "unjudged"),
        ("Upper tol,Lower tol", "0.1,,10.2", "fail"),
        ("Upper tol,Lower tol", ",-0.1,10.2", "unjudged"),
        ("Upper tol,Lower tol", "0,,9.2", "pass"),
        ("Upper tol,LSL", "0.1,9,9.2", "pass"),
        ("upper_tolerance,lower_tolerance", "0.1,,9.2", "pass"),
    ],
)
def test_beside_one_deviation_the_other_is_zero_or_open(audit, headers, row, expected):
    assert verdicts(audit, f"Nominal,{headers},Actual\n10,{row}\n") == [expected]


def test_a_requirement_in_a_name_is_a_second_source(audit):
    expected = {
        "groove 8 +0.1/0,8,ISO 2768-m,7.85": "fail",
        "length 20 ±0.5,20,ISO 2768-m,20.4": "pass",
        "wall min. 8,8,ISO 2768-m,7.9": "fail",
        "Ø20 H7 bore,20,±0.1,20.05": "fail",
        "length ±0.05,20,±0.1,20.08": "fail",
        "length 20 ±0.5,20,±0.1,20.3": "fail",
        "hardness 52-56 HRC,,,57": "fail",
        "depth of Ø20 H7,15,±0.1,15": "pass",
        "roundness Ø20 H7,,0.01 MAX,0.005": "pass",
        "force at 20 ±0.1 mm,,21 ±5,24": "pass",
        "hole H7,20,±0.1,20.05": "pass",
        "distance 1-2,2,±0.5,2.3": "pass",
        "gap max 2,3,±0.1,3": "pass",
    }
    text = "characteristic,nominal,tolerance,measured\n" + "\n".join(expected)
    assert dict(zip(expected, verdicts(audit, text), strict=True)) == expected
    assert verdicts(audit, "characteristic,result\nbore Ø20 H7,OK\n") == ["pass"]


def test_a_cell_may_hold_a_bound_or_two_readings(audit):
    expected = {
        "0.05 MAX,<0.01": "pass",
        "0.05 MAX,< 0.1": "unjudged",
        "0.05 mm MAX,<10 µm": "pass",
        "100 MIN,>500": "pass",
        "6.5 ±0.1,6.48 - 6.53": "pass",
        "6.5 ±0.1,6.48 - 6.73": "fail",
        "6.5 ±0.1,6.38/6.53": "fail",
        "6.5 ±0.1,6.5-0.1": "unjudged",
        "3.5 ±1,3/4": "unjudged",
    }
    text = "Requirement,Results\n" + "\n".join(expected)
    assert dict(zip(expected, verdicts(audit, text), strict=True)) == expected


def test_ok_under_a_gauge_says_that_its_check_was_met(audit):
    text = "thread,GO,NO-GO\nM10-6g,OK,i.O.\nM10-6g,NOK,NOK\nM10-6g,yes,yes\n"
    assert verdicts(audit, text, "threads") == ["pass", "pass", "fail", "fail", "pass", "fail"]


def test_plus_minus_beside_both_deviations_is_the_excess(audit):
    headers = "Nominal,+Tol,-Tol,Actual,+/-\n"
    assert audit(headers + "25,0.1,0,24.98,-0.02\n").findings["lower", "upper"].rows() == [(25, 25.1)]
    assert verdicts(audit, headers + "25,0.1,-0.1,25.03,0.1\n") == ["pass"]
    assert verdicts(audit, headers + "25,,,25.03,0.1\n") == ["pass"]


def test_a_signed_nominal_in_degrees_is_a_size(audit):
    text = "Nominal,Actual,Tol -,Tol +\n+30.00°,+29.20°,-0.30°,+0.30°\n"
    assert audit(text).findings["verdict", "lower"].rows() == [("fail", 29.7)]


def test_yes_against_none_is_bad(audit, write):
    text = "characteristic,requirement,result\nburrs,none,yes\ncracks,keine,ja\nmarking,legible,yes\nrust,none,OK\n"
    assert verdicts(audit, text) == ["fail", "fail", "pass", "pass"]
    assert verdicts(audit, "characteristic,requirement,OK?\nburrs,none,yes\n") == ["pass"]
    plan = write("plan.csv", "characteristic,requirement\nburrs,none\n")
    assert verdicts(audit, "characteristic,result\nburrs,yes\n", with_file=plan) == ["fail"]
