import json
import signal
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

LIMITS = ["--rules", "dimensions", "--set", "lower_limit=9", "--set", "upper_limit=11"]
PLAN = [*LIMITS, "--lot-size", "200", "--aql", "1"]  # n = 50, Ac 1, Re 2
HEADER = "supplier,part,lot,id,characteristic,measured\n"


def lot(name, bad=(), parts=50, supplier="S"):
    """Two readings to a part, which differ from lot to lot. `bad` gives some parts other cells."""
    bad, shift = dict(bad), 0 if name == "L" else zlib.crc32(name.encode()) % 9973 / 100_000
    return "".join(
        f"{supplier},P,{name},{n},{what},{bad.get(n, 10 + shift + n % 5 / 10)}\n" for n in range(parts) for what in "xy"
    )


@pytest.fixture
def decide(run, write, read_csv):
    def decide(rows, *options, header=HEADER):
        code = run("lot", write("lots.csv", header + rows), *(options or PLAN), "--out", "out").code
        return code, read_csv("out/lots.csv")

    return decide


@pytest.mark.parametrize(
    ("rows", "decision", "nonconforming", "code"),
    [
        (lot("L", {3: 12}), "accept", 1, 0),
        (lot("L", {3: 12, 49: 8}), "reject", 2, 1),
        (lot("L", {3: 12, 50: 12}, parts=60), "accept", 1, 0),
        (lot("L", parts=49), "incomplete", 0, 3),
        (lot("L", {1: 12, 2: 12}, parts=5), "reject", 2, 1),
        (lot("L", {3: "?"}), "accept", 0, 0),
        (lot("L", {3: 12, 4: "?"}), "incomplete", 1, 3),
        (lot("L", {3: 12}).replace("S,P,L,7,y,10.2\n", ""), "incomplete", 1, 3),
        (lot("L") + "S,P,,99,x,12\n", "incomplete", 0, 3),
    ],
    ids=range(9),
)
def test_parts_are_counted(decide, rows, decision, nonconforming, code):
    exit, (decided, *_) = decide(rows)
    assert (exit, decided["decision"], int(decided["nonconforming"])) == (code, decision, nonconforming)


def test_characteristics_in_rows_need_an_id(run, write):
    result = run("lot", write("a.csv", "characteristic,measured\nx,10\ny,10\n"), *PLAN)
    assert result.code == 2
    assert "id" in result.err


@pytest.mark.parametrize(("upper", "decision"), [(12.2, "accept"), (12.1, "reject")])
def test_by_variables(decide, upper, decision):
    # MIL-STD-414, lot 20, level IV, AQL 2.5: n = 4, k = 1.17. The mean is 10 and s is 1.826, so Q is 1.205 or 1.150.
    options = [
        "--rules",
        "dimensions",
        "--plan",
        "variables",
        "--lot-size",
        20,
        "--aql",
        2.5,
        "--set",
        f"upper_limit={upper}",
    ]
    assert decide("8\n9\n11\n12\n", *options, header="measured\n")[1][0]["decision"] == decision


def test_capability_can_be_a_condition(decide, read_csv):
    # Moving ranges: 40 of 0.1 and 9 of 0.4, so sigma is 0.1551 / 1.128 and Cpk is 0.8 / 0.4124.
    assert [decide(lot("L"), *PLAN, "--min-cpk", least)[0] for least in ("1,9", "2")] == [0, 1]
    assert float(read_csv("out/capability.csv")[0]["cpk"]) == pytest.approx(1.94, abs=0.005)


@pytest.mark.parametrize(("more", "decision"), [("", "accept"), ("z,1\n", "incomplete")])
def test_a_wide_sheet_must_have_all_that_its_control_plan_asks_for(decide, write, more, decision):
    plan = write("plan.csv", f"characteristic,upper_limit\nx,2\ny,2\n{more}")
    options = ["--rules", "dimensions", "--with", plan, "--lot-size", 3, "--aql", 1]
    assert [row["decision"] for row in decide("L,1,1\n" * 3, *options, header="lot,x,y\n")[1]] == [decision]


def test_an_aql_for_each_class(decide, write):
    write("ours.yaml", "extends: dimensions\nrules:\n  - {id: dimension.tolerance, class: critical}\n")
    options = ["ours.yaml" if option == "dimensions" else option for option in PLAN]
    assert [decide(lot("L", {3: 12}), *options, *more)[0] for more in ([], ["--aql", "critical=0"])] == [0, 1]


BAD = {0: 12, 1: 12}
LEDGER = [*PLAN, "--ledger", "ledger.db"]


def test_the_ledger_switches_and_a_rerun_changes_nothing(decide, run, entries):
    rows = lot("A", BAD) + lot("other", supplier="T") + lot("B", BAD) + lot("C") + lot("D", parts=80)
    first = decide(rows, *LEDGER)
    expected = [("A", "reject", "normal", 1), ("other", "accept", "normal", 1), ("B", "reject", "normal", 1)]
    assert entries() == [*expected, ("C", "incomplete", "tightened", 0), ("D", "accept", "tightened", 1)]
    before = Path("ledger.db").read_bytes()
    assert decide(rows, *LEDGER) == first
    assert Path("ledger.db").read_bytes() == before
    assert "2 lots within 5 were rejected (A, B)" in first[1][3]["inspection_reason"]
    record = json.loads(run("ledger", "show", "ledger.db", "--supplier", "s", "--json").out)
    assert [row["next"]["inspection"] for row in record] == ["tightened"]


def test_a_resubmitted_lot_does_not_count(decide, entries):
    for rows in (lot("A", BAD), lot("A", {5: 12, 6: 12}), lot("B")):
        decide(rows, *LEDGER)
    assert entries() == [("A", "reject", "normal", 1), ("A", "reject", "normal", 0), ("B", "accept", "normal", 1)]


def test_a_stop_holds_until_a_person_resumes(decide, run):
    decide("".join(lot(f"R{n}", BAD, parts=2) for n in range(7)), *LEDGER)
    assert decide(lot("good", parts=80), *LEDGER)[0] == 3
    assert run("ledger", "resume", "ledger.db", "--by", "Quality", "--reason", "New tool").code == 0
    code, (decided,) = decide(lot("good", parts=80), *LEDGER)
    assert (code, decided["inspection"]) == (0, "tightened")


def test_a_file_that_is_no_ledger_is_left_alone(run, write):
    write("ledger.db", "precious notes " * 20)
    assert run("lot", write("a.csv", HEADER + lot("A")), *LEDGER).code == 2
    assert Path("ledger.db").read_text() == "precious notes " * 20


@pytest.mark.slow
def test_runs_at_once_lose_nothing(write, command, entries):
    files = [write(f"{n}.csv", HEADER + lot(f"L{n}", BAD, parts=2) + lot("shared", supplier="T")) for n in range(4)]
    runs = [subprocess.Popen([*command, "lot", file, *LEDGER], stdout=subprocess.DEVNULL) for file in files]
    assert [process.wait(120) for process in runs] == [1] * 4
    inspections = [inspection for supplier, inspection in entries("supplier, inspection") if supplier == "S"]
    assert (len(entries()), inspections) == (5, ["normal", "normal", "tightened", "tightened"])


KILLED_WHILE_WRITING = """
import os, signal
from normcheck import cli
from normcheck.runs.lots.ledger import Ledger
add = Ledger.add
def add_and_die(ledger, entry, trace):
    ledger.connection.execute("PRAGMA cache_size = 0")  # so that the pages reach the file
    for _ in range(500):
        add(ledger, entry)
    os.kill(os.getpid(), signal.SIGKILL)
Ledger.add = add_and_die
cli.main()
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_kill_in_mid_write_corrupts_nothing(decide, write, run, entries):
    decide(lot("A"), *LEDGER)
    size = Path("ledger.db").stat().st_size
    killed = subprocess.run(
        [sys.executable, "-c", KILLED_WHILE_WRITING, "lot", write("b.csv", HEADER + lot("B")), *LEDGER]
    )
    assert killed.returncode == -signal.SIGKILL
    assert Path("ledger.db").stat().st_size > size
    assert "1 accepted" in run("ledger", "show", "ledger.db").out
    decide(lot("B"), *LEDGER)
    assert entries("lot") == [("A",), ("B",)]


@pytest.mark.slow
def test_the_certificate_is_one_page_and_keeps_text_as_text(decide):
    from pypdf import PdfReader

    name = "#panic() *Ł* <b>"
    assert decide(lot(name, dict.fromkeys(range(30), 12), supplier="Žďár " * 40), *PLAN, "--pdf")[0] == 1
    (page,) = PdfReader(next(Path("out").glob("*.pdf"))).pages
    for words in (name, "Lot rejected", "30 of 50 parts", "Žďár", "Signature"):
        assert words in page.extract_text()
    assert "&lt;b&gt;" in next(Path("out").glob("certificate*.html")).read_text(encoding="utf-8")
