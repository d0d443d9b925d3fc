"""A pass needs every fair reading of a row."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

pytestmark = pytest.mark.slow

PLAN = "characteristic,nominal,tolerance\nbore,20,{}\n"
READING = "id,characteristic,nominal,tolerance,measured\n1,bore,20,{},{}\n"
PINS = """
inputs:
  force: {unit: N}
  height: {unit: mm}
  depth: {unit: mm}
  safety: {default: 2, must_use: given(force)}
  share: {default: 1, assumed: false}
  spare: {must_use: given(force)}
  status: {type: text}
constraints:
  - {inputs: [depth], check: depth <= height, message: "is more than the height of {height}"}
disputed_when: given(status) and status == 'NOK'
rules:
  - {id: a.pressure, title: Pressure, when: given(force), check: force * safety * share / depth <= 100 N/mm,
     source: ACME, basis: company}
"""


# 20 H7 ends at 20.021, and 20 H11 at 20.130.
@pytest.mark.parametrize(("own", "plan"), [("H11", "H7"), ("H7", "H11")])
@pytest.mark.parametrize(("measured", "verdict"), [(20.01, "pass"), (20.1, "fail")])
def test_both_files_tolerances_must_hold(audit, write, own, plan, measured, verdict):
    findings = audit(READING.format(own, measured), with_file=write("plan.csv", PLAN.format(plan))).findings
    assert findings["verdict"].to_list() == [verdict]
    assert (f"{own} here and {plan} in plan.csv:2" in findings["message"][0]) == (verdict == "fail")


def test_a_pass_shows_the_control_plans_limits(audit, write):
    findings = audit(READING.format("H11", 20.01), with_file=write("plan.csv", PLAN.format("H7"))).findings
    assert findings["upper"].item() == 20.021


# 30 kN on M6 (20.1 mm²) is 1491 MPa, and on M12 (84.3 mm²) 356 MPa, against 0.8 × 640 = 512.
@pytest.mark.parametrize(
    ("described", "loads", "code"),
    [
        ("M6", "thread\n1,30000,M12", 1),
        ("M12", "thread\n1,30000,M6", 1),
        ("M12", "thread\n1,30000,M12x1.75", 0),
        ("M12", "description\n1,30000,Bolt M6 8.8", 1),
        ("M12", "description\n1,30000,cover bolt", 0),
    ],
)
def test_the_description_and_the_loads_are_both_heard(audit, write, described, loads, code):
    bom = f"id,description\n1,ISO 4017 {described}x35 8.8\n"
    assert audit(bom, "bom", with_file=write("loads.csv", f"id,force,{loads}\n")).exit_code == code


def test_set_fills_only_what_the_description_leaves_open(audit):
    bom = "id,description,force\n1,Hex bolt M10x45,21000\n2,Hex bolt M10x45 4.6,21000\n3,Hex bolt M10x45 10.9,21000\n"
    findings = audit(bom, "bom", set={"property_class": "8.8"}).findings.filter(rule="bolt.tension")
    assert findings["upper"].to_list() == [0.8 * 640, 0.8 * 240, 0.8 * 940]


def test_readings_that_differ_are_both_given_and_explained(run, write):
    check = [write("a.csv", "characteristic,measured [µm],upper_limit\nRa,6.3,1.6\n"), "--rules", "dimensions"]
    for command in (["check"], ["explain", "--line", 2]):
        out = run(*command, *check).out
        assert all(words in out for words in ("UNJUDGED", "limit 0.0016 mm", "limit 1.6 mm", "write the unit"))


def test_a_cell_that_cannot_be_meant_is_unusable(audit, write):
    findings = audit("force,height,depth\n100,7,40\n100,7,4\n100,,40\n", write("pins.yaml", PINS)).findings
    assert findings["verdict"].to_list() == ["unjudged", "pass", "pass"]
    assert findings["message"][0] == "depth 40 mm is more than the height of 7 mm"


def test_only_a_disputable_default_is_assumed(run, write):
    out = run("check", write("a.csv", "force,depth\n100,4\n"), "--rules", write("pins.yaml", PINS)).out
    assert "Assumed where blank: safety = 2.\n" in out


def test_a_stated_cell_must_be_used_where_the_rule_file_says(audit, write):
    rules = write("pins.yaml", PINS)
    assert audit("force,depth,spare\n100,4,\n,4,3\n", rules).exit_code == 0
    assert audit("force,depth,spare\n100,4,3\n", rules).exit_code == 3
    assert audit("force,depth\n100,4\n", rules, set={"spare": 3}).exit_code == 0


def test_what_the_file_calls_bad_is_no_pass(cells, write):
    table = "force,depth,status\n100,4,OK\n100,4,NOK\n900,4,NOK\n"
    assert cells(table, "verdict", write("pins.yaml", PINS)) == [("pass",), ("unjudged",), ("fail",)]


@settings(max_examples=25, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(*[st.sampled_from(["H7", "H11", "g6", "±0.05", "+0.2/-0", "junk"])] * 2, st.sampled_from([19.99, 20.01, 20.1]))
def test_two_files_give_a_pass_just_where_each_alone_does(audit, write, own, plan, measured):
    together = audit(READING.format(own, measured), with_file=write("plan.csv", PLAN.format(plan)))
    assert bool(together) == all(audit(READING.format(tolerance, measured)) for tolerance in (own, plan))
