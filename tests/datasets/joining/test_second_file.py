import pytest

import normcheck
from normcheck import NormcheckError

pytestmark = pytest.mark.slow

BOM = "id,description\n1,Bolt M8x30 8.8\n2,Nut M8\n"
PLAN = "characteristic,nominal,tolerance,unit\nd1,20,H7,\nD1,30,±0.1,\nlength,2,±0.01,in\n"


def tensions(result):
    return result.findings.filter(rule="bolt.tension")


def test_each_load_case_is_judged(audit, write):
    findings = tensions(audit(BOM, "bom", with_file=write("loads.csv", "id,force [kN]\n1,10\n1,20\n")))
    assert findings.select("line", "verdict").rows() == [(2, "pass"), (2, "fail")]
    assert findings["value"].to_list() == pytest.approx([10_000 / 36.6, 20_000 / 36.6], rel=1e-3)
    assert findings["message"][1].endswith("load case of loads.csv:3")


@pytest.mark.parametrize(
    ("load", "place"),
    [("9,1", ("loads.csv", 3)), (",1", ("loads.csv", 3)), ("2,1", ("data.csv", 3)), ("1,1,5", ("data.csv", 2))],
)
def test_no_load_is_lost(audit, write, load, place):
    result = audit(BOM, "bom", with_file=write("loads.csv", f"id,force\n1,10\n{load}\n"))
    assert result.findings.filter(verdict="unjudged").select("file", "line", "rule").rows() == [(*place, "row.checked")]


def test_a_load_may_belong_to_any_of_the_files(write):
    files = [write("a.csv", BOM), write("b.csv", BOM.replace("1,", "3,"))]
    assert normcheck.check(files, "bom", with_file=write("loads.csv", "id,force\n1,10\n3,10\n")).exit_code == 0


def test_two_different_loads_for_one_cell_are_both_judged(audit, write):
    bom, loads = "id,description,force\n1,Bolt M8 8.8,10\n2,Bolt M8 8.8,10\n", "id,force\n1,90000\n2,0.01 kN\n"
    findings = tensions(audit(bom, "bom", with_file=write("loads.csv", loads)))
    assert findings["verdict"].to_list() == ["fail", "pass"]
    assert "force is 10 here and 90000 in loads.csv:2" in findings["message"][0]


def test_a_misspelt_header_among_the_loads_is_noticed(audit, write):
    assert audit(BOM, "bom", with_file=write("loads.csv", "id,count,froce\n1,1,90000\n")).exit_code == 3


def test_map_names_a_column_of_either_file(audit, write):
    options = {"map": {"id": "Ref", "force": "Fmax"}, "with_file": write("loads.csv", "id,Fmax\n1,90000\n")}
    assert audit(BOM.replace("id", "Ref"), "bom", **options).exit_code == 1


def test_a_wide_sheet(cells, write):
    sheet = "id,operator,d1,D1 [cm],length\na,X,20.01,3.02,2.005\nb,Y,,3,50.8 mm\n"
    assert cells(sheet, "line characteristic value upper verdict", with_file=write("plan.csv", PLAN)) == [
        (2, "d1", 20.01, 20.021, "pass"),
        (2, "D1", 30.2, 30.1, "fail"),
        (2, "length", 2.005, 2.01, "pass"),
        (3, "d1", None, None, "unjudged"),
        (3, "D1", 30, 30.1, "pass"),
        (3, "length", 2, 2.01, "pass"),
    ]


def test_a_characteristic_that_was_not_measured_is_noticed(cells, write):
    findings = cells("id,d1,D1,lenght\na,20,30,9\n", "file line verdict", with_file=write("plan.csv", PLAN))
    assert findings[-1] == ("plan.csv", 4, "unjudged")


def test_a_plan_keeps_its_own_unit(cells, write):
    plan = write("plan.csv", "characteristic,upper_limit,unit\nrunout,20,µm\n")
    assert cells("characteristic,measured,unit\nrunout,0.03,mm\n", "upper verdict", with_file=plan) == [(0.02, "fail")]


@pytest.mark.parametrize(
    ("data", "plan", "cause"),
    [
        ("id,d1\na,20\n", PLAN + "d1,21,H7,\n", "plan.csv:5: the characteristic 'd1' stands twice"),
        ("d1,measured\n20,5\n", PLAN, "the readings in 'measured' have no characteristic"),
        ("measured\n20\n", PLAN, "no column gives the characteristic"),
        ("id,d1\na,20\n", "nominal,tolerance\n20,H7\n", "needs a column for characteristic"),
    ],
)
def test_what_cannot_be_joined(audit, write, data, plan, cause):
    with pytest.raises(NormcheckError, match=cause):
        audit(data, with_file=write("plan.csv", plan))


@pytest.mark.parametrize(
    ("sheet", "plan", "verdict"),
    [
        ("max [in]\nd,0.5,1", "max,unit\nd,1,mm", "unjudged"),
        ("max,unit\nd,0.5,1,in", "max,unit\nd,1,mm", "fail"),
        ("max\nd,0.5,1", "max [in]\nd,1", "pass"),
        ("max,unit\nd,0.5,1,HRC", "max [mm]\nd,1", "unjudged"),
        ("max [in]\nd,0.5,1", "max\nd,25.4", "pass"),
        ("max\nd,0.5,1", "max,unit\nd,1,in", "pass"),
    ],
)
def test_a_limit_in_both_files_is_compared_with_its_unit(cells, write, sheet, plan, verdict):
    plan = write("plan.csv", f"characteristic,{plan}\n")
    assert cells(f"characteristic,measured,{sheet}\n", "verdict", with_file=plan) == [(verdict,)]


def test_a_short_line_among_the_loads_keeps_its_note(audit, write):
    loads = write("loads.csv", "id,force,count\n1,10\n1,20\n")
    assert "load case of loads.csv:3" in (message := tensions(audit(BOM, "bom", with_file=loads))["message"][1])
    assert "loads.csv:3: the line" in message


def test_the_files_are_joined_on_the_header_that_both_have(audit, write):
    bom = "Item,Part Number,Description\n1,2,ISO 4762 M6x20 8.8\n2,1,ISO 4762 M12x40 8.8\n"
    findings = tensions(audit(bom, "bom", with_file=write("loads.csv", "Item,force\n1,30000\n")))
    assert findings.select("line", "verdict").rows() == [(2, "fail")]


# ISO 2768-m allows 20 ±0.2.
@pytest.mark.parametrize(
    ("own", "plan", "code"),
    [
        ("LSL,USL,measured\na,19.5,20.5,20.4", "nominal,tolerance\na,20,ISO 2768-m", 1),
        ("LSL,USL,measured\na,19.5,20.5,20.1", "nominal,tolerance\na,20,ISO 2768-m", 0),
        ("LSL,USL,measured\na,19.5,20.5,20.4", "nominal\na,20", 0),
        ("measured,bonus,modifier\na,0.3,0.2,MMC", "tolerance\na,⌖ Ø0.2 A B", 1),
        ("measured,bonus,modifier\na,0.3,0.2,MMC", "tolerance\na,⌖ Ø0.2 Ⓜ A B", 0),
        ("measured,guard_band\na,20.09,0", "nominal,tolerance,uncertainty\na,20,±0.1,0.02", 3),
    ],
)
def test_a_row_cannot_loosen_its_control_plan(audit, write, own, plan, code):
    plan = write("plan.csv", f"characteristic,{plan}\n")
    assert audit(f"characteristic,{own}\n", with_file=plan).exit_code == code


@pytest.mark.parametrize("for_forms", [False, True])
def test_the_plan_holds_whatever_the_findings_are_to_show(audit, write, for_forms):
    readings = "id,characteristic,nominal,tolerance,measured\n1,d1,20,H11,20.1\n"
    plan = write("plan.csv", "characteristic,nominal,tolerance\nd1,20,H7\n")
    result = audit(readings, "dimensions", with_file=plan, for_forms=for_forms)
    assert result.findings.select("verdict", "upper").rows() == [("fail", pytest.approx(20.021))]


def test_the_plan_holds_against_a_suppliers_wider_limits_in_a_lot(run, write):
    rows = "".join(f"{piece},bore,19,21,20.5\n" for piece in range(1, 6))
    readings = write("lot.csv", "id,characteristic,lower_limit,upper_limit,measured\n" + rows)
    plan = write("plan.csv", "characteristic,lower_limit,upper_limit\nbore,20,20.021\n")
    assert run("lot", readings, "--with", plan, "--lot-size", "5", "--aql", "1.0").code == 1


def test_a_neighbours_options_do_not_change_how_the_plan_is_read(run, write):
    write("plan.csv", "characteristic,upper_limit\nleak,1.500\n")
    write("a.csv", "id,characteristic,measured\nA,leak,2.5\n")
    write("z.csv", "id;characteristic;measured\nZ;leak;1,2\n")
    write("normcheck.toml", 'rules = "dimensions"\nwith = "plan.csv"\n[files."z.csv"]\ndecimal = ","\n')
    assert run("check", "a.csv", "z.csv").code == 1


@pytest.mark.parametrize(
    ("reminder", "code"), [("ISO 4762 M4x16", 3), ("Dowel pin 4x20", 3), ("M12 screw", 0), ("frame screw", 0)]
)
def test_a_load_does_not_slip_to_another_part_when_the_bom_is_renumbered(audit, write, reminder, code):
    loads = write("loads.csv", f"id,description,force [kN]\n1,{reminder},18\n")
    assert audit("Item,Description\n1,ISO 4762 M12x40 8.8\n", "bom", with_file=loads).exit_code == code


def test_the_unit_of_set_is_not_dropped_beside_a_plan_in_mm(cells, write):
    plan = write("plan.csv", "characteristic,upper_limit [mm]\nflatness,0.05\n")
    readings = "characteristic,measured\nflatness,0.004\nflatness,0.001\n"
    assert cells(readings, "verdict", with_file=plan, set={"unit": "in"}) == [("unjudged",), ("pass",)]


@pytest.mark.parametrize(("material", "exit_code"), [("Material <not specified>", 0), ("Steel", 0), ("Brass", 3)])
def test_a_placeholder_gives_way_to_the_other_file(audit, write, material, exit_code):
    loads = write("loads.csv", "id,force,thickness,material\n1,200,10,C45\n")
    assert (
        audit(f"id,description,material\n1,Dowel pin 6x30,{material}\n", "bom", with_file=loads).exit_code == exit_code
    )


def test_a_plans_unit_holds_where_the_requirement_is_one_cell(audit, write):
    plan = "characteristic,tolerance,unit\nRa,1.6 MAX,µm\nzinc,8-15,µm\ntorque,10 ±1,Nm\nhardness,58-62,HRC\n"
    readings = "id,characteristic,measured\n1,Ra,1.2\n2,Ra,1.7\n1,zinc,0.012\n1,torque,10.2\n1,hardness,57\n"
    findings = audit(readings, "dimensions", with_file=write("plan.csv", plan)).findings.sort("line")
    assert findings.select("value", "unit", "verdict").rows() == [
        (1.2, "µm", "pass"),
        (1.7, "µm", "fail"),
        (12, "µm", "pass"),
        (10.2, "Nm", "pass"),
        (57, "HRC", "fail"),
    ]


def test_a_hardness_on_another_scale_is_told_so(cells, write):
    plan = write("plan.csv", "characteristic,tolerance\nhardness,58-62 HRC\n")
    findings = cells("characteristic,measured\nhardness,60 HRB\n", "verdict message", with_file=plan)
    assert findings == [("unjudged", "the tolerance 58-62 HRC is not in HRB")]
