"""Which rows are which parts, and which parts are the lot. The plan is n = 13, Ac 1, Re 2."""

import json
from pathlib import Path

import pytest

from normcheck.engine.lots.deliveries import sorting

IDS = "lot,id,characteristic,measured\n"
NO_IDS = "lot,measured\n"


def outcome(lots):
    (lot,) = lots
    return lot["decision"], int(lot["nonconforming"]), int(lot["inspected"])


def test_rows_of_limits_and_statistics_are_no_parts(decide, rows):
    labels = "L,Nominal,d,10\nL,USL,d,11\nL,Mean:,d,10\nL,range,d,0.4\n"
    assert outcome(decide(IDS + labels + rows("L,{},d,", 12))) == ("incomplete", 0, 12)


def test_a_piece_that_is_named_like_an_index_is_not_dropped(decide, rows):
    def lots(ids, last):
        lines = [f"L,{id},10 ±1,{10 + at / 100}\n" for at, id in enumerate(ids)]
        return decide("lot,id,tolerance,measured\n" + f"L,PP,10 ±1,{last}\n" + "".join(lines), limits=())

    assert outcome(lots([f"P{letter}" for letter in "ABCDEFGHIJKL"], 11.5)) == ("accept", 1, 13)
    (lot,) = lots(range(1, 14), 11.5)
    assert (lot["decision"], "named like a statistic" in lot["reason"]) == ("incomplete", True)
    assert outcome(lots(range(1, 14), 1.5)) == ("accept", 0, 13)


def test_the_same_id_in_another_cavity_is_another_part(decide, rows):
    cavities = rows("L,{},A,", 7, bad=[2]) + rows("L,{},B,", 7, bad=[2], seed=1)
    lots = decide("lot,id,Nest,measured\n" + cavities)
    assert (outcome(lots), lots[0]["parts_told_apart"]) == (("reject", 2, 13), "by id and cavity")


def test_a_second_machine_need_not_repeat_the_cavity(decide, rows):
    first = "lot,id,cavity,characteristic,measured\n" + rows("L,{},A,bore,", bad=[2])
    assert outcome(decide(first, IDS + rows("L,{},length,", bad=[2], seed=1))) == ("accept", 1, 13)


@pytest.mark.parametrize(
    ("parts", "bad", "decision"), [(7, [], "incomplete"), (13, [], "accept"), (13, [4, 5], "incomplete")]
)
def test_the_same_id_in_another_file_needs_both_readings(decide, rows, parts, bad, decision):
    (lot,) = decide(IDS + rows("L,{},d,", parts), IDS + rows("L,{},d,", parts, bad, seed=1))
    assert (lot["decision"], "measured again" in lot["reason"]) == (decision, decision == "incomplete")


def test_files_without_ids_are_one_piece_each(decide):
    pieces = [f"lot,characteristic,measured\nL,bore,10.0{n}\nL,length,{12 if n == 2 else 10}\n" for n in range(3)]
    assert outcome(decide(*pieces)) == ("incomplete", 1, 3)


@pytest.mark.parametrize(("values", "parts"), [([1, 2, 3, 3, 4], 5), ([3, 3, 3, 3], 1)])
def test_a_few_pieces_may_read_alike_but_copies_of_one_do_not_fill_a_sample(run, write, values, parts):
    for number, value in enumerate(values):
        write(f"in/{number}.dfq", f"K0100 1\nK2002/1 D\nK2110/1 19\nK2111/1 21\nK0001/1 20.0{value}\n")
    result = run("lot", "in", "--rules", "dimensions", "--lot", "L", "--lot-size", 90, "--aql", 4)
    assert f"0 of {parts} nonconforming" in result.out


def test_rows_without_ids_that_name_measuring_points_may_be_one_part(decide, rows):
    (lot,) = decide("lot,Messstelle,measured\n" + rows("L,top,", 7) + rows("L,bottom,", 7, seed=1))
    assert (lot["decision"], "0 of 7" in lot["reason"]) == ("incomplete", True)


@pytest.mark.parametrize(("header", "cell"), [("Sample", "{}"), ("Repeat", "12.{}5")])
def test_a_column_that_may_group_the_rows_or_hold_readings_is_a_doubt(decide, rows, header, cell):
    data = f"lot,{header},measured\n" + rows(f"L,{cell},", 7) + rows(f"L,{cell},", 7, seed=1)
    assert decide(data)[0]["decision"] == "incomplete"
    assert decide(data, options=["--ignore", header])[0]["decision"] == "accept"


@pytest.mark.parametrize(
    ("tally", "expected"),
    [
        ("L,10,12\nL,12,1\nL,13,0\n", ("accept", 1, 13)),
        ("L,10,13\nL,12,5\n", ("reject", 5, 18)),
        ("L,10,50\nL,12,2\n", ("incomplete", 2, 52)),
        ("L,12,5\n" + "L,10,\n" * 12, ("incomplete", 1, 13)),
        ("L,10,\n" * 12 + "L,12,5\n", ("reject", 5, 17)),
        ("L,10,90\n", ("incomplete", 0, 1)),
        ("L,10,500\nL,10.1,500\n", ("incomplete", 0, 2)),
    ],
)
def test_a_tally_counts_but_a_delivered_quantity_does_not(decide, tally, expected):
    assert outcome(decide("lot,measured,qty\n" + tally)) == expected


@pytest.mark.parametrize(
    ("groups", "expected"),
    [
        ([("d,0", 5, range(1, 6), 1), ("d,1", 13, [], 6)], ("reject", 5, 13)),
        ([("hole,4", 4, [], 1), ("length,1", 4, [], 1)], ("incomplete", 0, 4)),
        ([("d,50", 1, [], 1), ("d,40", 1, [], 2)], ("incomplete", 0, 2)),
        ([("hole,8", 13, [2], 1), ("length,1", 13, [], 1)], ("accept", 1, 13)),
        ([("d,50", 7, [2], 1), ("d,40", 6, [], 8)], ("accept", 1, 13)),
        ([("d,5", 1, [1], 1), ("d,1", 12, [], 2)], ("incomplete", 1, 13)),
        ([("d,5000", 13, [], 1)], ("incomplete", 0, 13)),
    ],
)
def test_a_qty_beside_ids_neither_hides_parts_nor_makes_them(decide, rows, groups, expected):
    lines = [
        rows(f"L,{{}},{cells},", parts, bad, seed, first) for seed, (cells, parts, bad, first) in enumerate(groups)
    ]
    assert outcome(decide("lot,id,characteristic,qty,measured\n" + "".join(lines))) == expected


@pytest.mark.parametrize(
    ("first", "second", "parts", "decision"),
    [
        ("SN-100{},1,d", "SN-100{},2,d", 7, "incomplete"),
        ("SN{},1,d", "sn 0{},1,d", 7, "incomplete"),
        ("{},main,hole", "00{},sub,length", 13, "accept"),
    ],
)
def test_an_id_in_two_cavities_or_spellings(decide, rows, first, second, parts, decision):
    data = rows(f"L,{first},", parts) + rows(f"L,{second},", parts, seed=1)
    assert outcome(decide("lot,id,spindle,characteristic,measured\n" + data)) == (decision, 0, 13)


@pytest.mark.parametrize(
    ("parts", "row", "decision"),
    [
        (12, "Master,d,10", "incomplete"),
        (13, "Master,d,10", "accept"),
        (13, "Max,d,11.5", "incomplete"),
        (12, "Master 1,d,10", "incomplete"),
        (13, "4 (repeat),d,10", "accept"),
    ],
)
def test_a_word_among_numbered_pieces(decide, rows, parts, row, decision):
    assert decide(IDS + rows("L,{},d,", parts) + f"L,{row}\n")[0]["decision"] == decision


@pytest.mark.parametrize(("parts", "decision"), [(7, "incomplete"), (13, "accept")])
@pytest.mark.parametrize(("one", "other"), [("oben", "unten"), ("(0°)", "(90°)")])
def test_ids_that_differ_in_a_word_may_be_one_part(decide, rows, parts, decision, one, other):
    data = IDS + rows(f"L,{{}} {one},d,", parts) + rows(f"L,{{}} {other},d,", parts, seed=1)
    assert decide(data)[0]["decision"] == decision


@pytest.mark.parametrize(("supplier", "decision"), [("Other", "incomplete"), ("ACME", "accept")])
def test_an_option_does_not_lend_a_waiver_to_another_suppliers_lot(decide, rows, write, supplier, decision):
    waiver = "{rule: dimension.tolerance, lot: L, supplier: Acme, reason: C17, approved_by: QM, expires: 2099-01-01}"
    options = ["--supplier", "Acme", "--waivers", write("waivers.yaml", f"waivers: [{waiver}]")]
    data = f"supplier,lot,id,measured\n{supplier},L,14,10\n" + rows(",L,{},", bad=[2, 3])
    assert decide(data, options=options)[0]["decision"] == decision


def test_a_box_is_no_measuring_point(decide, rows):
    data = "lot,location,measured\n" + rows("L,Box 1,", 7) + rows("L,Box 2,", 6, seed=1)
    assert outcome(decide(data)) == ("accept", 0, 13)


def test_counts_by_class_follow_the_plan_of_each(run, write):
    counts = write("counts.csv", "lot,class,inspected,nonconforming\nA,major,50,0\nA,minor,32,0\n")
    assert run("lot", counts, "--lot-size", 250, "--aql", "major=1.0", "--aql", "minor=4").code == 0


@pytest.mark.parametrize(("header", "prefix"), [(IDS, "L,{},d,"), (NO_IDS, "L,")])
def test_an_export_that_repeats_an_earlier_one_counts_once(decide, rows, header, prefix):
    lots = decide(header + rows(prefix, 7), (header + rows(prefix, 10).replace("\n", "0\n")).replace(",", ";"))
    assert outcome(lots) == ("incomplete", 0, 10)


def test_a_copied_lot_is_incomplete_even_with_a_reading_changed(decide, rows):
    lots = decide(IDS + rows("A,{},d,") + rows("B,{},d,", bad=[13]) + rows("C,{},d,", seed=1))
    assert [lot["decision"] for lot in lots] == ["accept", "incomplete", "accept"]
    assert "repeat those of lot A" in lots[1]["reason"]


@pytest.mark.parametrize(
    ("table", "decisions"),
    [
        ("lot,inspected,nonconforming\nA,13,1\nB,13,2\nC,9,0\nD,13,14\nE,13,\n", "accept reject" + " incomplete" * 3),
        ("Charge;geprüft;fehlerhaft\nA;7;0\nA;6;1\nB;20;1\nC;20;2\nD;20;4\n", "accept accept incomplete reject"),
        ("lot,feature,inspected,NOK\nA,x,7,0\nA,y,7,0\nB,x,13,1\nB,y,13,1\n", "incomplete incomplete"),
        ("lot,how,inspected,nonconforming\nA,by eye,7,0\nA,by gauge,7,0\n", "incomplete"),
        ("lot,Item,inspected,nonconforming\nA,bore,7,0\nA,length,7,0\n", "incomplete"),
        ("lot,feature,inspected,NOK\nA,x,13,0\nA,y,90,2\nB,x,13,0\nB,y,90,14\n", "incomplete reject"),
        ("lot,feature,inspected,NOK\nA,x,13,1\nA,y,5,0\nB,x,13,1\nB,y,90,0\n", "incomplete accept"),
        ("lot,inspected,nonconforming\nA,13,0\nB,13,1\nTotal,26,1\n", "accept accept"),
        ("lot,inspected,OK,NOK,scrap\nA,13,9,0,\nB,13,13,0,2\nC,13,12,1,1\n", "incomplete incomplete accept"),
        ("lot,inspected,Ausschuss,Nacharbeit\nA,13,1,1\nB,13,1,0\nC,13,2,1\n", "incomplete accept reject"),
        ("lot,inspected,nonconforming,scrap,rework\nA,13,1,1,1\nB,13,1,0,1\n", "incomplete accept"),
        ("lot,inspected,fehlerhaft,Ausschuss,Fehler\nA,13,0,3,\nB,13,1,1,Grat\n", "incomplete accept"),
        ("lot,inspected,nonconforming,visual NOK,NOK %\nA,13,0,4,0\nB,13,1,1,8\n", "incomplete accept"),
        ("lot,inspected,nonconforming,defects\nA,13,0,3\nB,13,1,3\n", "incomplete accept"),
        ("lot,Nr.,inspected,NOK\nA,1,7,1\nA,2,6,0\nA,Gesamt,13,3\nB,1,13,1\nB,Gesamt,13,1\n", "incomplete accept"),
        ("lot,date,inspected,NOK\nA,1.3.2026,4,0\nA,2.3.2026,3,0\nA,Insgesamt,7,0\n", "incomplete"),
        ("lot,inspected,zmetky,oprava\nA,13,1,3\n", "incomplete"),
        ("lot,inspected,qty OK,rejected\nA,13,9,1\nB,13,12,1\n", "incomplete accept"),
        ("lot,feature,inspected,NOK\nA,x,13,1\nA,y,13,0\nA,Total,13,1\n", "accept"),
        ("lot,class,inspected,NOK\nA,major,13,0\nA,minor,13,1\nA,Total,26,1\n", "accept"),
    ],
)
def test_counts_decide_without_rules(run, write, read_csv, table, decisions):
    run("lot", write("counts.csv", table), "--lot-size", 90, "--aql", 4, "--out", "out")
    assert [lot["decision"] for lot in read_csv("out/lots.csv")] == decisions.split()


def test_further_counts_are_read_table_by_table_and_without_options(run, write, read_csv):
    first = write("a.csv", "lot,inspected,nonconforming,NOK\nA,13,0,4\n")
    second = write("b.csv", "lot,inspected,NOK\nB,13,1\n")
    run("lot", first, second, "--lot-size", 90, "--aql", 4, "--out", "out")
    assert [lot["decision"] for lot in read_csv("out/lots.csv")] == ["incomplete", "accept"]
    assert json.loads(Path("out/summary.json").read_text())["settings"]["map"] == {}
    assert run("verify", "out").code == 0


def test_each_lot_needs_all_of_the_control_plan(decide, rows, write):
    data = IDS + rows("A,{},bore,") + rows("A,{},length,", seed=1) + rows("B,{},length,", seed=2)
    plan = write("plan.csv", "characteristic,upper_limit\nbore,11\nlength,11\n")
    assert [lot["decision"] for lot in decide(data, options=["--with", plan])] == ["accept", "incomplete"]
    unplanned = decide(data)[1]
    assert (unplanned["decision"], "Other lots of this part have bore" in unplanned["notes"]) == ("accept", True)


def test_each_lot_needs_all_of_the_machines_file(run, write):
    head = "K0100 2\nK2002/1 bore\nK2111/1 11\nK2002/2 length\nK2111/2 11\n"
    values = "K0001/1 10\nK0006/1 #A\nK0001/2 10\nK0006/2 #A\nK0001/1 10\nK0006/1 #B\n"
    result = run("lot", write("a.dfq", head + values), "--rules", "dimensions", "--lot-size", 1, "--aql", 4)
    assert ("no reading of length" in result.out, "1 accepted, 0 rejected, 1 incomplete" in result.out) == (True, True)


def test_limits_that_were_dragged_down_a_sheet(decide, rows):
    (lot,) = decide("lot,characteristic,upper_limit,measured\n" + rows("L,d,{},", first=11), limits=())
    assert (lot["decision"], "open to 11 at 0.csv:2, but open to 12 at 0.csv:3" in lot["reason"]) == (
        "incomplete",
        True,
    )


def test_lots_are_one_whatever_their_case_and_dashes(decide, rows):
    assert outcome(decide(IDS + rows("l\u201301,{},d,", 2, [1, 2]) + rows("L-01,{},d,", first=3))) == ("reject", 2, 13)


@pytest.mark.parametrize(("bad", "decision"), [(range(20, 23), "accept"), (range(20, 24), "reject")])
def test_a_share_of_re_in_n_among_all_parts_rejects(decide, rows, bad, decision):
    # 2 in 13 is 4 in 26.
    assert outcome(decide(IDS + rows("L,{},d,", 26, bad))) == (decision, 0, 13)


def test_classes_from_the_control_plan(decide, rows, write):
    plan = ["--with", write("plan.csv", "characteristic,upper_limit,class\nseal,11,kritisch\nlength,11,minor\n")]

    def lot(bad_seals, bad_lengths):
        return IDS + rows("L,{},seal,", 40, bad_seals) + rows("L,{},length,", 40, bad_lengths, seed=1)

    assert decide(lot([], [3]), options=[*plan, "--aql", "critical=0"])[0]["decision"] == "accept"
    assert decide(lot([3], []), options=[*plan, "--aql", "critical=0"])[0]["decision"] == "reject"
    assert "1 part failed a critical" in decide(lot([40], []), options=plan)[0]["reason"]
    assert decide(lot([], []), options=[*plan, "--aql", "major=1.5"])[0]["decision"] == "incomplete"


def test_an_accepted_lot_exits_with_0_and_sets_its_bad_part_aside(decide, rows, write, run):
    plan = write("own.csv", "lot_min,sample_size,accept\n1,13,1\n")
    decide(IDS + rows("L,{},d,", bad=[3]), options=["--plan", plan])
    assert json.loads(Path("out/summary.json").read_bytes())["exit_code"] == 0
    assert "1 nonconforming part must be set aside" in Path("out/certificate_L.html").read_text(encoding="utf-8")
    assert run("verify", "out").code == 0
    write("own.csv", "lot_min,sample_size,accept\n1,13,2\n")
    assert "own.csv has changed" in run("verify", "out").out


def test_sorted_readings_must_meet_the_index_by_ppk_too(decide):
    # 9.4 to 10.6 in steps of 0.1: s = 0.389, so Ppk is 0.856, while moving ranges of 0.1 give Cpk 3.76.
    data = IDS + "".join(f"L,{n},d,{9.4 + n / 10:.1f}\n" for n in range(13))
    (lot,) = decide(data, options=["--min-cpk", "1.33"])
    assert (lot["decision"], "Ppk 0.856" in lot["reason"], "sorted" in lot["reason"]) == ("reject", True, True)


def test_a_natural_bound_is_no_limit(decide, read_csv):
    # The mean is 0.002 and each moving range 0.002: against 0.05 alone, Cpk is 0.048 / (3 * 0.002 / 1.128) = 9.02.
    data = IDS + "".join(f"L,{n},flatness,{0.001 + n % 2 * 0.002}\n" for n in range(14))
    limits = ["--set", "lower_limit=0", "--set", "upper_limit=0.05"]
    assert decide(data, limits=limits, options=["--min-cpk", "1.33"])[0]["decision"] == "accept"
    (study,) = read_csv("out/capability.csv")
    assert (float(study["cpk"]), study["cp"]) == (pytest.approx(9.02, abs=0.01), "")
    assert study["distribution"]


def test_lots_that_wait_in_files_are_decided_alike(decide, rows, monkeypatch):
    lines = [rows(f"L{n},{{}},d,", bad=range(1, n + 1), seed=n).splitlines(keepends=True) for n in range(4)]
    interleaved = IDS + "".join(line for turn in zip(*lines, strict=True) for line in turn)
    monkeypatch.setattr(sorting, "ROWS_AT_ONCE", 20)
    assert [(lot["lot"], lot["nonconforming"]) for lot in decide(interleaved)] == [(f"L{n}", str(n)) for n in range(4)]


def test_a_doubt_that_several_files_raise_is_said_once(decide):
    table = "partnb\tid\tactual\tnominal\tuppertol\tlowertol\n{0}\tBore\t10.0{0}\t10\t0.1\t0\n"
    [lot] = decide(table.format(1), table.format(2), options=["--lot", "L1"], limits=())
    assert lot["reason"].count("may be cut short") == 1
