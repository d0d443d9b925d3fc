import gzip
import io
from pathlib import Path

import polars as pl
import pytest

import normcheck
from normcheck import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.formats import delimited, frames
from normcheck.datasets.tables import Numeral
from normcheck.engine.account import Account

pytestmark = pytest.mark.slow

CZECH = "Výrobní číslo;Naměřeno;Horní mez\n007;10,5;11\nKus č.2;12,5;11\n"
FOUND = [("007", 10.5, "pass"), ("Kus č.2", 12.5, "fail")]


@pytest.fixture(params=[0, delimited._FEW_LINES], ids=["by polars", "by hand"])
def either_splitter(request, monkeypatch):
    monkeypatch.setattr(delimited, "_FEW_LINES", request.param)


@pytest.mark.parametrize(
    "content",
    [
        *(CZECH.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "windows-1250")),
        gzip.compress(CZECH.encode(), mtime=0),
        *(CZECH.replace("\n", end) for end in ("\r\n", "\r", ";;\n", "\n\n", "\n;;\n")),
        *(CZECH.replace(";", separator) for separator in ("\t", "|", " ; ")),
        CZECH.rstrip(),
        "sep=;\n" + CZECH,
        "Protokol 12;;\nDatum;1.2.2026\n\n" + CZECH,
        CZECH.replace("\nKus", "\nVýrobní číslo;Naměřeno;Horní mez\nKus"),
        CZECH.replace("\n007", "\n;[mm];[mm]\n007"),
        CZECH.replace("\n007", "\n;-;-\n007"),
        CZECH.replace("10,5", "１０,５"),
        b"A stray byte: \xe9\n" + CZECH.encode(),
        'ID,ACTUAL (cm),upper_limit_um\n007,"1,05",11000\nKus č.2,"1,25",11000\n',
        "Seriennummer,Istwert,Höchstmaß\n007,+10.5 mm,1.1E1\nKus č.2,12500 µm,11\n",
    ],
    ids=lambda content: repr(content)[:50],
)
def test_a_file_as_people_save_it(cells, either_splitter, content):
    assert cells(content, "id value verdict") == FOUND


def test_lines_are_those_that_a_person_opens(cells, either_splitter):
    text = 'Title\n\nid,note,measured,upper_limit\na,"two\nlines",1,2\n\nb,1/2" bolt,1,2\nc,3/4" bolt,1,2\n'
    assert cells(text, "id line") == [("a", 4), ("b", 7), ("c", 8)]


@pytest.mark.parametrize("line", ["b,1,2,3", "b,1", "b,1,5,2"])
def test_a_line_that_does_not_fit_is_not_judged(cells, either_splitter, line):
    assert cells(f"id,measured,upper_limit\na,1,2\n{line}\nc,1,2\n", "verdict") == [("pass",), ("unjudged",), ("pass",)]


def test_seven_thousand_is_never_guessed(cells):
    text = 'measured,upper_limit\n"7,000",100\n'
    assert "--decimal" in cells(text, "message")[0][0]
    assert [cells(text, "value", decimal=mark) for mark in ",."] == [[(7,)], [(7000,)]]


def test_a_misspelt_header_leaves_the_audit_incomplete_until_it_is_settled(audit):
    text = "thread,pitch_diameter,major_diamter\nM10-6g,8.9,12\n"
    settlements = [{}, {"ignore": "major_diamter"}, {"map": {"major_diameter": "major_diamter"}}]
    assert [audit(text, "threads", **options).exit_code for options in settlements] == [3, 0, 1]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("measured,actual\n1,2\n", {}, "both give measured"),
        ("measured [kg],lower_limit,x\n1,2,3\nlower_limit,measured [kg],x\n", {}, "second table"),
        ("a,b\n1,2\n", {}, "no column is one that the rule set reads"),
        ("measurd,b\n1,2\n", {}, "no column is one that the rule set reads, such as measured"),
        ("Kus;Průměr\n1;20,01\n2;20,03\n", {}, "The headers are 'Kus', 'Průměr'"),
        ("value,limit\n1,2\n", {"map": {"upper_limit": "limt"}}, "no column 'limt'. Did you mean 'limit'"),
        ("measured\n1\n", {"set": {"upper_limit": "high"}}, "'high' is not a number"),
        ("measured\n1\n", {"set": {"uper_limit": "1"}}, "Did you mean 'upper_limit'"),
        ("", {}, "empty"),
        (b"%PDF-1.7", {}, "PDF"),
        (gzip.compress(CZECH.encode(), mtime=0)[:-12], {}, "cut short"),
        (f"id,measured\n{'x' * (size_limits.CELL_CHARACTERS + 1)},1\n", {}, "a cell is over the limit"),
        ("id,measured\n" + "1," * size_limits.LINE_BYTES, {}, "line is over the limit"),
        ("measured" + ",x" * size_limits.COLUMNS + "\n1\n", {}, "over the limit of 16,384 columns"),
    ],
    ids=lambda case: repr(case)[:30],
)
def test_what_is_refused_and_why(audit, content, options, cause):
    with pytest.raises(NormcheckError, match=cause):
        audit(content, **options)


def test_set_fills_blanks_but_never_a_bad_cell(cells):
    assert cells("measured,upper_limit\n1,\n1,3\n1,?\n", "upper", set={"upper_limit": "2"}) == [(2,), (3,), (None,)]


TABLE = pl.DataFrame({"id": ["007", "Kus č.2"], "measured": [10.5, 12.5], "upper_limit": [11, 11]})


@pytest.mark.parametrize("writer", ["write_parquet", "write_ipc", "write_ipc_stream", "write_json", "write_ndjson"])
def test_other_formats_go_by_their_content(cells, writer):
    path = Path("lot[1].dat")
    getattr(TABLE, writer)(path)
    assert cells(path, "id value verdict") == FOUND


def test_frames(cells):
    import pandas as pd

    for frame in (TABLE, TABLE.lazy(), pd.DataFrame(TABLE.to_dict(as_series=False))):
        assert cells(frame, "id value verdict") == FOUND


def test_float32_is_the_decimal_that_it_shows(cells):
    assert cells(pl.DataFrame({"measured": pl.Series([0.1], dtype=pl.Float32), "upper_limit": 0.1}), "verdict") == [
        ("pass",)
    ]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ('[\n{"measured": 1},\n\n{"measured": 2, "lot": "L"}\n]', [2, 4]),
        ('{"lot": "L",\n"rows": [\n{"measured": 1},\n{"measured": 2}]}', [3, 4]),
        ('{"measured": {"0": 1, "1": 2}}', [1, 2]),
    ],
)
def test_json_has_true_lines(cells, text, lines):
    assert cells(text, "line value", set={"upper_limit": 5}) == list(zip(lines, [1, 2], strict=True))


@pytest.mark.parametrize("text", ['[{"measured": 1},', '{"measured": 1, "measured": 9}', '{"a":' * 100_000])
def test_damaged_json_is_refused(audit, text):
    with pytest.raises(NormcheckError, match=r"data\.csv:1"):
        audit(text)


@pytest.mark.parametrize("rest", ["[9]]}", 'null,\n{"measured": 2}]}', '[{"measured": 2}, 9]]}', '9], "by": {}}'])
def test_a_listed_row_that_is_no_object_is_refused(audit, rest):
    with pytest.raises(NormcheckError, match=r"data\.csv:2: each row of a JSON file must be an object"):
        audit('{"rows": [{"measured": 1},\n' + rest, set={"upper_limit": 5})


def test_standard_input(run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CZECH.encode())))
    assert "stdin:3" in run("check", "-", "--rules", "dimensions").out


def test_a_query(run, write):
    import sqlite3
    from contextlib import closing

    with closing(sqlite3.connect("qa.db")) as database:
        database.executescript("CREATE TABLE t (measured, upper_limit); INSERT INTO t VALUES (1, 2), (3, 2), ('?', 2);")
    result = normcheck.check("qa.db", "dimensions", query="SELECT * FROM t")
    assert result.findings.select("line", "verdict").rows() == [(2, "fail"), (3, "unjudged")]


def test_the_limit_on_a_cell_holds_in_json(audit, write):
    path = write("a.json", '[{"id": "%s", "measured": 1, "upper_limit": 2}]' % ("x" * 100_001))
    with pytest.raises(NormcheckError, match=r"a\.json:1: a cell is over the limit"):
        audit(path)


def test_half_a_character_in_json_is_no_crash(cells, write):
    assert cells(write("a.json", r'[{"id": "a\ud83d", "measured": 1, "upper_limit": 2}]'), "id") == [("a?",)]


def test_a_sample_has_a_cell_for_each_row_whatever_the_type():
    frame = pl.DataFrame({"a": [1.5, None, 3.0], "b": ["x", None, "1.5"], "c": [True, False, None]})
    sheet = frames.frame_table(frame.lazy(), Account("frame", "frame"), sliced=True)
    samples = [sheet.sample(position) for position in range(3)]
    assert samples == [["1.5", "", "3"], ["x", "", "1.5"], ["True", "False", ""]]
    assert [isinstance(cell, Numeral) for cell in (samples[0][0], samples[1][2])] == [True, False]


@pytest.mark.parametrize(
    ("rows", "end", "is_noted"),
    [(1, "20.0", True), (1, "20", True), (9000, "20.0", True), (1, "20.0\n", False), (1, "20.001", False)],
)
def test_a_last_number_that_may_be_cut_is_noted(audit, rows, end, is_noted):
    result = audit("upper_limit,measured\n" + "20.02,20.004\n" * rows + f"20.02,{end}")
    (reading,) = result.summary["inputs"][0]["readings"]
    notes = [note for note in reading["notes"] if f"'{end}' has fewer decimals" in note]
    assert (result.exit_code, len(notes)) == (0, is_noted)


def test_the_report_says_that_a_file_may_be_cut(run, write):
    write("a.csv", "upper_limit,measured\n20.02,20.004\n20.02,20.0")
    assert run("check", "a.csv", "--rules", "dimensions", "--out", "out").code == 0
    assert "may be cut short inside the last number" in Path("out/report.html").read_text(encoding="utf-8")
