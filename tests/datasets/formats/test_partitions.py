from pathlib import Path

import polars as pl
import pytest

import normcheck

READING = {"id": ["A"], "measured": [1.2], "upper_limit": [2.0]}
# 15 kN on the 36.6 mm² of M8 are 410 MPa: below 640 at rest, and above 0.45 × 640 = 288 if it alternates.
BOLT = {"id": ["B1"], "description": ["ISO 4762 M8x30 8.8"], "force": [15_000.0]}


@pytest.fixture
def table(write):
    def table(name, columns):
        frame, path = pl.DataFrame(columns), write(name, b"")
        {".csv": frame.write_csv, ".arrow": frame.write_ipc}.get(path.suffix, frame.write_parquet)(path)

    return table


@pytest.mark.parametrize("file", ["part-0.parquet", "000000_0", "a.arrow", "deep/a.csv"])
def test_a_folder_is_a_column(table, cells, file):
    table(f"parts/load_type=alternating/{file}", BOLT)
    findings = cells(Path("parts"), "rule verdict value upper", "bom")
    assert ("bolt.tension", "fail", pytest.approx(15_000 / 36.6, rel=1e-3), pytest.approx(288)) in findings


def test_values_are_read_as_their_writers_spell_them(table, cells):
    lots = {"": None, "007": "007", "1.10": "1.10", "NULL": None, "__HIVE_DEFAULT_PARTITION__": None}
    lots["a%20b%2Fc%3D%C3%BC%25+"] = "a b/c=ü%+"
    for folder in lots:
        table(f"lake/lot={folder}/lower%20limit=1.125/0.parquet", READING)
    assert cells(Path("lake"), "lot lower", decimal=",") == [(lot, 1.125) for lot in lots.values()]


def test_a_row_that_contradicts_its_folder_is_unjudged(table, cells):
    table("lake/upper_limit=2/0.parquet", {"measured": [1.0, 2.5], "upper_limit": [2.0, 3.0]})
    passed, contradicted = cells(Path("lake"), "verdict message")
    assert (passed[0], contradicted[0]) == ("pass", "unjudged")
    assert "the folder says upper_limit=2, but the row has '3.0'" in contradicted[1]


def test_a_file_named_from_within_keeps_its_partitions_also_in_the_cache(table, run, tmp_path, monkeypatch):
    codes = []
    for limit in ("1.1", "1.3"):
        table(tmp_path / f"lower_limit={limit}/0.parquet", READING)
        monkeypatch.chdir(tmp_path / f"lower_limit={limit}")
        codes.append(run("check", "0.parquet", "--rules", "dimensions", "--cache", tmp_path / "cache").code)
    assert codes == [0, 1]


def test_a_far_folder_that_was_not_named_is_no_column(table, monkeypatch):
    table("lower_limit=1.3/data/0.parquet", READING)
    monkeypatch.chdir("lower_limit=1.3")
    assert normcheck.check("data", "dimensions").exit_code == 0


@pytest.mark.parametrize(("other", "decision"), [("L2", "accept"), ("__HIVE_DEFAULT_PARTITION__", "incomplete")])
def test_rows_without_a_lot_hold_up_the_lots_of_their_folder(table, run, read_csv, other, decision):
    for lot, start in (("L1", 1.1), (other, 1.5)):
        table(f"lake/lot={lot}/0.parquet", {"measured": [start + n / 100 for n in range(5)], "upper_limit": [2.0] * 5})
    run("lot", "lake", "--rules", "dimensions", "--lot-size", 20, "--aql", 2.5, "--out", "out")
    assert {row["lot"]: row["decision"] for row in read_csv("out/lots.csv")}["L1"] == decision


def test_a_texts_own_column_wins_over_a_folder_named_by_hand(write, cells):
    write("lake/lot=week12/a.csv", "lot,measured,upper_limit\nL1,1,2\n")
    assert cells(Path("lake"), "lot verdict") == [("L1", "pass")]
