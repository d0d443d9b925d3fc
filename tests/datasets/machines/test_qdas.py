import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from normcheck._errors import NormcheckError
from normcheck.datasets.machines import qdas, qdas_entries, rows
from normcheck.engine.account import Account
from normcheck.engine.batch import FILE, LINE, ROW_FAULT
from normcheck.engine.doubt_wording import worded

# In these texts ; stands for 0x0F, between characteristics, and ~ for 0x14, between a reading's fields.
SHAFT = """K0100 2
K1001 Hřídel
K2001/1 10
K2002/1 Průměr čepu
K2101/1 20
K2110/1 19.9
K2111/1 20.1
K2120/1 0
K2001/2 20
K2101/2 50
K2112/2 -.1
K2113/2 0,2
K2142/0 mm
"""


def write(path, text, encoding="utf-8", newline="\r\n"):
    path.write_text(text.translate({ord(";"): 0x0F, ord("~"): 0x14}), encoding, newline=newline)
    return path


def rows_of(path, encoding=None):
    account = Account(str(path), "")
    return [row for chunk in qdas.chunks(path, account, encoding) for row in chunk.to_dicts()], account


@pytest.fixture
def read(tmp_path):
    def read(text, *names):
        rows, read.account = rows_of(write(tmp_path / "shaft.dfq", text))
        return [tuple(row.get(name) for name in names) if len(names) > 1 else row.get(names[0]) for row in rows]

    return read


def test_packed_readings_carry_their_limits(read):
    names = (LINE, "id", "part", "name", "reading", "nominal", "unit")
    assert read(SHAFT + "2.005E+0001;50,25\n", *names) == [
        (14, "1", "Hřídel", "10 Průměr čepu", "2.005E+0001", "20", "mm"),
        (14, "1", "Hřídel", "20", "50.25", "50", "mm"),
    ]
    assert read(SHAFT + "20;50\n", "lower_limit", "upper_limit", "lower_deviation", "upper_deviation") == [
        ("19.9", "20.1", None, None),
        (None, None, "-.1", "0.2"),
    ]


def test_keyed_and_packed_readings_mix(read):
    text = SHAFT + "20;50\nK0014/0 007\nK0001/1 21\nK0006/1 #A\nK0001/2 51\nK0001 22;52\nK0006 B\n"
    assert read(text, LINE, "id", "lot", "reading") == [
        (14, "007", None, "20"),
        (14, "007", None, "50"),
        (16, "2", "A", "21"),
        (18, "2", None, "51"),
        (19, "3", "B", "22"),
        (19, "3", "B", "52"),
    ]


def test_a_packed_batch_holds_until_it_is_ended(read):
    assert read(SHAFT + "20~0~~~#A\n20\n20~0~~~#\n20\n", "lot") == ["A", "A", None, None]


def test_a_key_can_name_its_reading(read):
    text = SHAFT + "K0001/1/1 20\nK0001/1/2 0\nK0001/1/3 21\nK0002/1/2 255\nK0014/0/1 S1\n"
    assert read(text, "id", "reading") == [("S1", "20"), ("3", "21")]


def test_empty_fields_are_counted_and_keep_the_pieces_aligned(read):
    text = SHAFT + "0~255;50\nK0001/1 0\nK0002/1 256\nK0001/1 20\nK0002/1 0\n"
    assert read(text, "id", "reading") == [("1", "50"), ("3", "20")]
    assert read.account.notes == ["Nothing to judge in fields marked as empty (attribute 255 or 256): 2."]


@pytest.mark.parametrize(("attribute", "meaning"), [(129, "invalid"), (290, "implausible"), (7, "not known")])
def test_a_marked_reading_is_not_judged(read, attribute, meaning):
    marked, good = read(SHAFT + f"20~{attribute};50~0\n", ROW_FAULT)
    assert f"attribute {attribute} ({meaning}" in marked
    assert good is None


def test_a_short_packed_line_is_a_doubt_and_keeps_the_pieces_aligned(read):
    assert read(SHAFT + "20\n21;51\n", "id", "reading") == [("1", "20"), ("2", "21"), ("2", "51")]
    assert "line 14." in worded(read.account.doubts[0])


def test_a_keyed_reading_completes_a_short_line(read):
    assert read(SHAFT + "20\nK0001/2 50\n", "id") == ["1", "1"]
    assert read.account.doubts == []


def test_limits_without_any_reading_are_a_doubt(read):
    read(SHAFT + "K2001/3 note\n20;0~255;0~255\n", LINE)
    assert list(map(worded, read.account.doubts)) == [
        "The file has limits but no reading for '20'. Measure it, or export the file without it."
    ]


def test_only_a_counted_id_is_marked_so(read):
    assert read(SHAFT + "20;50\nK0014/0 S1\n20;50\n", "id_is_counted") == [None, None, "yes", "yes"]


def test_the_pieces_of_joined_files_are_counted_on(read):
    assert read((SHAFT + "20;50\n") * 2, "id") == ["1", "1", "2", "2"]


def test_a_natural_bound_is_no_limit(tmp_path, cells):
    path = write(tmp_path / "a.dfq", "K0100 1\nK2001/1 Ra\nK2101/1 0.5\nK2110/1 0\nK2111/1 1\nK2120/1 2\n0.25\n")
    assert cells(path, "verdict lower upper utilisation") == [("pass", None, 1, 0.25)]


def test_a_deviation_that_contradicts_its_limit_holds_too(tmp_path, cells):
    text = "K0100 1\nK2001/1 d\nK2101/1 20\nK2110/1 19.9\nK2111/1 20.3\nK2112/1 0.1\nK2113/1 0.1\n20.2\n"
    assert cells(write(tmp_path / "a.dfq", text), "verdict lower upper") == [("fail", 19.9, 20.1)]


def test_bad_and_blank_values_are_passed_on(read):
    assert read(SHAFT + "n/a;\n", "reading") == ["n/a", None]


def test_a_key_without_an_index_describes_all_characteristics(read):
    assert read("K0100 2\nK2001 a;b\nK2111 1;2\n0.5;1.5\n", "name", "upper_limit") == [("a", "1"), ("b", "2")]


def test_indexes_run_on_across_parts(read):
    text = "K0100 2\nK1001/1 pin\nK2001/1 d\nK1001/2 ring\nK2001/2 d\nK0001/1 1\nK0001/2 2\n"
    assert read(text, "part", "id") == [("pin", "pin/1"), ("ring", "ring/1")]


def test_limits_may_follow_the_readings(read):
    assert read("K2001/1 d\nK2110/1 1\nK0001/1 3\nK2111/1 2\n", "upper_limit") == ["2"]


def test_a_deviation_completes_a_lone_limit(read):
    text = "K2001/1 d\nK2101/1 25.3\nK2110/1 25\nK2113/1 0.1\n26\n"
    assert read(text, "lower_limit", "upper_limit") == [("25", "25.4")]
    assert "give no limit" in read(text.replace("K2101/1 25.3\n", ""), ROW_FAULT)[0]


def test_joined_files_keep_their_own_limits(read):
    text = "K0100 1\nK2111/1 1\n5\nK0100 1\nK2111/1 9\n5\n"
    assert read(text, "upper_limit", ROW_FAULT) == [("1", None), ("9", None)]


def test_limits_that_clash_are_not_chosen_between(read):
    assert read("K2111/1 1\nK2111/1 1.0\n5\n", ROW_FAULT) == [None]
    assert read("K2111/1 1\n5\nK2111/1 9\n", ROW_FAULT) == ["K2111 is '1', but '9' on line 3"]


def test_a_field_too_many_is_a_fault(read):
    assert read(SHAFT + "20;50;\n20;50;7\n", ROW_FAULT) == [None] * 4 + ["the file describes no characteristic 3"]


@pytest.mark.parametrize(
    "values", ["50000~0~0~0\n50000~3~0~0\n", "K0020/1 50000\nK0021/1 0\nK0021/1 3\nK0020/1 50000\n"]
)
def test_counted_defects_are_reported(read, values):
    [fault] = read("K2001/1 burr\nK2004/1 1\n" + values, ROW_FAULT)
    assert "(3 in a sample of 50)" in fault
    assert read.account.notes == ["Nothing to judge in counted samples that report no defects: 1."]


def test_a_class_is_not_judged_as_a_size(read):
    assert "not a measurement" in read("K2001/1 colour\nK2004/1 4\nK2111/1 9\nK0001/1 2\n", ROW_FAULT)[0]


@pytest.mark.parametrize("suffixes", [(".dfd", ".dfx"), (".DFD", ".DFX")])
def test_a_pair_is_read_from_either_file(tmp_path, suffixes):
    description = write(tmp_path / f"shaft{suffixes[0]}", SHAFT)
    values = write(tmp_path / f"shaft{suffixes[1]}", "20;50\n")
    assert [path.samefile(values) for path in qdas.companions(description)] == [True]
    row = rows_of(description)[0][0]
    assert (row[FILE].lower(), row[LINE], row["upper_limit"]) == (str(values).lower(), 1, "20.1")
    assert rows_of(values)[0][0] | {FILE: row[FILE]} == row


def test_readings_without_their_description_are_refused(tmp_path):
    with pytest.raises(NormcheckError, match=r"shaft\.dfd"):
        rows_of(write(tmp_path / "shaft.dfx", "20;50\n"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
@pytest.mark.parametrize("newline", ["\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, newline):
    path = write(tmp_path / "export.txt", SHAFT + "K2900/1 a\x0cb\x1cc\n\n20;50\n\x1a", encoding, newline)
    assert qdas.recognises(path, path.read_bytes())
    rows, _ = rows_of(path, "cp1250" if encoding == "cp1250" else None)
    assert [(row[LINE], row["part"]) for row in rows] == [(16, "Hřídel")] * 2


def test_a_long_file_is_streamed_without_losing_a_late_key(read, monkeypatch):
    monkeypatch.setattr(qdas_entries, "MAX_HELD", 4)
    monkeypatch.setattr(rows, "ROWS_PER_CHUNK", 3)
    text = SHAFT + "".join(f"20;50\nK0014/0 S{piece}\n" for piece in range(10))
    assert read(text, "id") == [f"S{piece}" for piece in range(10) for _ in range(2)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not a Q-DAS file"),
        (SHAFT + "K2111/x 5\n", r"dfq:14: 'K2111/x 5'"),
        (SHAFT + "K0001/1/1 5\nK0001/1/1 6\n", "dfq:15: characteristic 1 already has"),
        (SHAFT + "K2001/100000 a\n", "no more than 99,999"),
        (SHAFT + ";" * 100_000, "no more than 99,999"),
        (SHAFT + "1" * 10_000_001, "dfq:14: the line is longer"),
    ],
    ids=range(6),
)
def test_refusals(read, text, cause):
    with pytest.raises(NormcheckError, match=cause):
        read(text, LINE)


KEYS = [
    "K0001",
    "K0002",
    "K0006",
    "K0014",
    "K0020",
    "K0021",
    "K0100",
    "K1001",
    "K2001",
    "K2004",
    "K2101",
    "K2110",
    "K2113",
]
VALUES = st.lists(st.sampled_from(["1", "255", "1e999", "-", ",", ";", "~", "#", " ", "x", "NaN"]), max_size=5)
LINES = st.tuples(st.sampled_from(["", *KEYS]), st.sampled_from([" ", "/0 ", "/1 ", "/2 ", "/1/2 "]), VALUES)


@given(st.lists(LINES, max_size=12))
@settings(deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_any_lines_are_read_or_refused(read, lines):
    text = SHAFT + "\n".join(key + index + "".join(value) for key, index, value in lines)
    try:
        assert all(13 < line <= 13 + len(lines) for line in read(text, LINE))
    except NormcheckError as error:
        assert "shaft.dfq" in str(error)
