import polars as pl
import pytest

pytestmark = pytest.mark.slow


def one(audit, rule, **cells):
    return audit(pl.DataFrame([cells]), "bom").findings.filter(rule=rule).row(0, named=True)


@pytest.mark.parametrize(
    ("thread", "grade", "proof_load"),
    [
        ("M3", "4.6", 1130),
        ("M6", "5.8", 7640),
        ("M10", "8.8", 33700),
        ("M16", "9.8", 102000),
        ("M20", "8.8", 147000),
        ("M24", "12.9", 342000),
    ],
)
def test_proof_loads_of_iso_898_1(audit, thread, grade, proof_load):
    finding = one(audit, "bolt.preloaded", kind="bolt", thread=thread, property_class=grade, preload=proof_load)
    assert finding["utilisation"] == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize(
    ("thread", "grade", "friction", "head", "hole", "preload", "torque"),
    [
        ("M8", "8.8", 0.1, 11.6, 9, 19.1, 21.6),
        ("M12", "10.9", 0.14, 16.6, 13.5, 61.5, 137),
        ("M24", "8.8", 0.12, 33.3, 26, 188, 714),
    ],
)
def test_preloads_and_torques_of_vdi_2230(audit, thread, grade, friction, head, hole, preload, torque):
    bolt = {"kind": "bolt", "thread": thread, "property_class": grade, "friction": friction}
    finding = one(audit, "bolt.assembly", **bolt, tightening_torque=torque, collar_diameter=(head + hole) / 2)
    assert (finding["value"], finding["upper"]) == pytest.approx((1000 * preload, 1000 * preload), rel=0.01)


def test_what_would_pass_is_the_smallest_size_of_first_choice(audit):
    # 50 kN / 512 MPa needs 97.7 mm². M12 has 84.3, M14 is of second choice, and M16 has 157.
    assert one(audit, "bolt.tension", description="DIN 912 M8x30 8.8", force=50000)["would_pass"] == "M16"


def test_no_size_is_named_where_none_would_pass(audit):
    finding = one(audit, "screw.corrosion", kind="power_screw", thread="Tr20x4", material="C45", humidity=90)
    assert (finding["verdict"], finding["would_pass"]) == ("fail", None)


def test_coverage_and_governing_criterion(audit):
    text = "id,description,force,material\n1,Bolt M12,7000,E295\n2,DIN 933 M6x20,,\n3,Nut M6,,\n4,Bolt M6,1,wood\n"
    parts = audit(text, "bom").parts
    assert parts["coverage"].to_list() == [
        "strength checked",
        "size checked, strength not",
        "not covered",
        "not properly checked",
    ]
    # 91.81 of 105 MPa in the core, against 83.07 of 236 MPa on the stress area.
    assert parts.select("governing_rule", pl.col("utilisation").round(3)).row(0) == ("bolt.core_stress", 0.874)


def test_a_cad_export_needs_no_options(audit):
    text = "Item No.\tPart Number\tName\tDescription\tWeight [kg]\tType\n1\tA-7\tHex bolt\tM8x30\t0.02\tPart\n"
    result = audit(text, "bom")
    assert (result.exit_code, set(result.findings["id"])) == (0, {"A-7"})


def test_name_standard_and_size_are_read_together(cells):
    text = "Pozice;Název;Norma;Rozměr\n5;Šroub;ČSN 02 1103;M14x50\n6;Matice;ČSN 02 1401;M14\n"
    assert cells(text, "id rule verdict", "bom")[:2] == [
        ("5", "thread.standard_size", "pass"),
        ("5", "thread.preferred_size", "fail"),
    ]


def test_an_unverified_default_says_so(audit):
    screw = {"kind": "power_screw", "thread": "Tr20x4", "nut_material": "bronze", "nut_length": 40}
    finding = one(audit, "screw.pv", **screw, force=500, speed=10)
    assert "unverified" in finding["message"]
    assert "pv_limit = 21" in finding["assumed"]


def test_what_would_pass_keeps_the_series_and_the_starts(audit):
    threads = ["Tr12x3", "Tr12x2", "Tr12x6(P3)", "1/2-10 ACME"]
    screw = {"kind": "power_screw", "material": "C45", "force": 40000, "loading": "tension", "friction": 0}
    findings = audit(pl.DataFrame({"thread": threads, **screw}), "bom").findings
    # Against 170 MPa they have 155, 168, 138 and 146; Tr22x5 has 197, Tr18x2 214, Tr24x10 173 and 7/8-6 ACME 187.
    assert findings.filter(rule="screw.combined_stress")["would_pass"].to_list() == [
        "Tr24x5",
        "Tr20x2",
        "Tr26x10(P5)",
        "1-5 ACME",
    ]


def test_an_inch_bolt_is_given_an_inch_size(audit):
    # 30 kN / (0.8 × 92 ksi) needs 0.0916 in². 3/8-16 has 0.0775, and 7/16-14 has 0.1063.
    finding = one(audit, "bolt.tension", description="Hex bolt 3/8-16 x 2, Grade 5", force=30000)
    assert (finding["value"], finding["upper"]) == pytest.approx((600, 507.5), rel=0.001)
    assert finding["would_pass"] == "7/16-14 UNC"


def test_a_column_does_not_beat_the_description(audit):
    text = (
        "id,description,thread,property_class,force\n"
        "thread,ISO 4017 M6x35 8.8,M12,,30000\n"
        "class,ISO 4017 M10x40 4.6,,8.8,25000\n"
        "both pass,ISO 4017 M8x30 8.8,M8x1.25,8.8,5000\n"
    )
    findings = audit(text, "bom").findings.filter(rule="bolt.tension")
    assert findings["verdict"].to_list() == ["fail", "fail", "pass"]


def test_a_free_length_is_no_contradiction_of_the_overall_length(audit):
    text = "description,material,force,length\nLead screw Tr20x4x1500,C45,2000,200\n"
    assert audit(text, "bom").exit_code == 0


def test_a_preset_length_does_not_shorten_a_screw(audit):
    text = "description,material,force\nLead screw Tr20x4x1500,C45,2000\n"
    assert audit(text, "bom", set={"length": "200"}).exit_code == 1


def test_limits_and_sizes_are_harmless_without_a_load(audit):
    text = (
        "description,thickness,pitch,lead,safety,unit\n"
        "Cover sheet,2,,14,3,pcs\n"
        "ISO 4762 M6x20 8.8,,80,5,3,EA\n"
        "Pin header,,2.54,,,pcs\n"
    )
    assert audit(text, "bom").exit_code == 0


def test_a_reduced_head_says_how_sure_its_figure_is(audit):
    finding = one(audit, "bolt.tension", description="ISO 10642 M10x35 10.9", force=41000)
    assert (finding["verdict"], "rests on one source" in finding["message"]) == ("fail", True)


def test_only_defaults_are_assumed(audit):
    finding = one(audit, "bolt.tension", description="ISO 4762 M8x30 8.8", force=1000)
    assert {assumption.split(" = ")[0] for assumption in finding["assumed"].split("; ")} == {"count", "load_type"}


def test_a_rule_file_can_still_replace_the_lead(audit, write):
    rules = write("ours.yaml", "id: ours\nextends: bom\nvalues:\n  lead: {formula: 4 * P, unit: mm}\n")
    findings = audit("kind,thread,holding\npower_screw,Tr20x4,self_locking\n", rules).findings
    # atan(16 / (π × 18))
    assert findings.filter(rule="screw.self_locking")["value"].to_list() == pytest.approx([15.80], abs=0.005)


def test_a_preset_kind_does_not_make_a_key_a_bolt(audit):
    findings = audit("description\nParallel key A8x7x36\n", "bom", set={"kind": "bolt"}).findings
    assert findings.select("rule", "verdict").rows() == [("key.size", "pass")]


@pytest.mark.parametrize(
    ("description", "material", "house_class", "exit_code"),
    [
        ("Screw M8x30", "Steel", "8.8", 0),
        ("Screw M8x30 with nylon washer", "", "8.8", 0),
        ("ISO 4762 M8x30 A2", "", "A2-70", 0),
        ("ISO 4762 M8x30 A2", "", "8.8", 3),
        ("Screw M8x30 4.6 or 4.8", "", "8.8", 3),
        ("Nylon screw M8x30", "", "A2-70", 3),
        ("Screw M8x30", "Stainless Steel", "8.8", 3),
    ],
)
def test_a_set_class_is_not_for_screws_that_exclude_it(audit, description, material, house_class, exit_code):
    text = f"id,description,material,force\n1,{description},{material},1000\n"
    assert audit(text, "bom", set={"property_class": house_class}).exit_code == exit_code


@pytest.mark.parametrize(("description", "is_assumed"), [("Screw M8x30 8.8", True), ("ISO 4762 M8x30 8.8", False)])
def test_a_full_head_is_assumed_where_none_is_read(audit, description, is_assumed):
    assert ("head = full" in one(audit, "bolt.tension", description=description, force=1000)["assumed"]) == is_assumed


def test_a_welds_unknown_joint_is_quoted_and_a_stated_fillet_is_not_assumed(audit):
    rows = "".join(f"weld,{joint},10000,5,80,S235\n" for joint in ("plug", "fillet"))
    findings = audit(f"kind,joint,force_across,leg,length,material\n{rows}", "bom").findings.filter(rule="weld.across")
    unknown, fillet = findings["message"]
    assert findings["verdict"].to_list() == ["pass", "pass"]
    assert "joint 'plug' is none of butt, lap, spot, fillet, so it is not used" in unknown
    assert "fillet" not in fillet


def test_a_description_is_a_second_source_of_the_solder(audit):
    cells = {"kind": "soldered", "force": 1100, "joint": "lap", "width": 20, "overlap": 12}
    finding = one(audit, "solder.shear", description="Soft soldered tab", solder="hard", **cells)
    assert finding["verdict"] == "fail"
    assert "solder is hard, but the row also states soft" in finding["message"]
