import pytest

from normcheck._errors import NormcheckError
from normcheck.datasets.machines import calypso
from normcheck.engine.account import Account
from normcheck.engine.batch import LINE, NOTE, ROW_FAULT, STATED
from normcheck.engine.doubt_wording import worded

HEADER = "planid|partnb|id|type|actual|nominal|uppertol|lowertol|exceed|mmc|unit|group1|"


@pytest.fixture
def read(tmp_path):
    def read(*lines, encoding="utf-8"):
        path = tmp_path / "flange_chr.txt"
        path.write_text("\n".join(lines).replace("|", "\t"), encoding, newline="\r\n")
        assert calypso.recognises(path, path.read_bytes())
        read.account = Account(str(path), "")
        return [row for chunk in calypso.chunks(path, read.account, None) for row in chunk.to_dicts()]

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_fields_are_found_by_name(read, encoding):
    [row] = read(HEADER, "", 'flange|007|Ø 1/2" bore|D|12,712|12.7|0.018|-0.002|||mm', "END", encoding=encoding)
    assert {name: cell for name, cell in row.items() if cell is not None} == {
        LINE: 3,
        "id": "007",
        "part": "flange",
        "name": 'Ø 1/2" bore',
        "reading": "12.712",
        "nominal": "12.7",
        "upper_deviation": "0.018",
        "lower_deviation": "-0.002",
        "unit": "mm",
    }
    assert read.account.doubts == []


def test_what_the_machine_says_is_kept(read):
    [row] = read(HEADER, "flange|1|Position|P|0.31|0|0.2||0.06|0.05", "END")
    assert row[STATED] is False
    assert "bonus" in row[NOTE]


def test_natural_bounds_and_an_unknown_bonus(tmp_path, cells):
    path = tmp_path / "a_chr.txt"
    lines = [
        "partnb|id|actual|nominal|uppertol|lowertol|exceed|mmc|natlowertolid",
        "1|Ra|0.5|0.4|0.4|-0.4|||2",
        "1|Position|0.25|0|0.2|0||0.1|2",
        "1|Bore|12.05|12|0.1|0|0.01||1",
        "END",
    ]
    path.write_text("\n".join(lines).replace("|", "\t"))
    assert cells(path, "verdict lower") == [("pass", None), ("unjudged", None), ("unjudged", 12)]


def test_lines_that_do_not_fit_are_faults(read):
    rows = read(HEADER, "flange|1|Bore|D|11|12|0.1", "flange|1|Bore|D|12|12|0.1|0|||mm|a|b", "END")
    assert [row[ROW_FAULT] for row in rows] == [
        "the line ends before the field 'lowertol'",
        "the line has 13 fields, but the header has 12",
    ]


def test_joined_tables_are_read_and_a_missing_end_is_a_doubt(read):
    other = "partnb|id|nominal|actual|lowertol|uppertol"
    rows = read(HEADER, "flange|1|Bore|D|12.01|12|0.1|0", "END", other, "2|Bore|12|12.02|0|0.1")
    assert [(row["id"], row["reading"]) for row in rows] == [("1", "12.01"), ("2", "12.02")]
    assert "cut short" in worded(read.account.doubts[0])


def test_two_columns_for_one_field_are_refused(read):
    with pytest.raises(NormcheckError, match="two columns are named 'actual'"):
        read(HEADER + "actual", "END")


def test_an_ordinary_table_is_not_taken_for_calypso(tmp_path):
    assert not calypso.recognises(tmp_path / "my_chr.txt", b"id\tactual\tnominal\n")
