import builtins
import hashlib
import io
import os
from pathlib import Path

import openpyxl
import pytest

from normcheck import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.formats.line_splitter import Splitter
from normcheck.datasets.formats.workbooks.held_rows import HeldRows
from normcheck.datasets.formats.workbooks.xlsx_rows import SheetPart
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.sources import Source, kept_open, open_source
from normcheck.runs.proposal import propose_rules

CSV = "id,nominal,tolerance,measured\n1,20,H7,20.01\n"
FILES = {
    "a.csv": CSV,
    "a.json": '[{"nominal": 20, "tolerance": "H7", "measured": 20.01}]',
    "a.md": "| nominal | tolerance | measured |\n|-|-|-|\n| 20 | H7 | 20.01 |\n",
    "a.dfq": "K0100 1\nK2002/1 bore\nK2111/1 2\n1\n",
}


@pytest.fixture
def opens(monkeypatch):
    """The names of the files that are opened for reading."""
    names, real_open = [], io.open

    def counting(file, mode="r", *args, **kwargs):
        if "r" in mode and isinstance(file, str | os.PathLike):
            names.append(Path(file).name)
        return real_open(file, mode, *args, **kwargs)

    monkeypatch.setattr(io, "open", counting)
    monkeypatch.setattr(builtins, "open", counting)
    return names


def calls(monkeypatch, owner, name):
    made, method = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args, **kwargs: made.append(args) or method(*args, **kwargs))
    return made


@pytest.mark.parametrize("names", [*([name] for name in FILES), list(FILES)], ids=" ".join)
def test_a_check_opens_a_small_file_once(run, write, opens, names):
    for name in names:
        write(name, FILES[name])
    assert run("check", *names, "--rules", "dimensions").code == 0
    assert [name for name in opens if name in FILES] == names


def test_all_rule_sets_are_tried_on_one_split(write, opens, monkeypatch):
    write("a.csv", "id,bore\n1,47.01\n"), write("plan.csv", "characteristic,nominal,tolerance\nbore,47,H7\n")
    splits = calls(monkeypatch, Splitter, "rows")
    assert propose_rules(["a.csv"], ReadOptions(with_file="plan.csv")) == "dimensions"
    assert (opens.count("a.csv"), opens.count("plan.csv"), len(splits)) == (1, 1, 2)


def test_all_rule_sets_are_tried_on_one_parse_of_a_workbook(tmp_path, opens, monkeypatch):
    book = openpyxl.Workbook()
    for row in [["nominal", "tolerance", "measured"], *[[20, "H7", 20.01]] * (size_limits.TITLE_ROWS + 5)]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    parses = calls(monkeypatch, SheetPart, "rows")
    assert propose_rules([tmp_path / "a.xlsx"], ReadOptions()) == "dimensions"
    assert (opens.count("a.xlsx"), len(parses)) == (1, 1)


def test_the_digest_is_of_the_bytes_that_were_loaded(write):
    source = Source("a.csv", Path(write("a.csv", CSV))).loaded()
    write("a.csv", "other")
    with open_source(source, ReadOptions()) as (grid,):
        assert (len(grid.head), source.sha256()) == (2, hashlib.sha256(CSV.encode()).hexdigest())


@pytest.mark.parametrize("count", [2, size_limits.SMALL_BYTES // 5], ids=["held", "streamed"])
def test_each_use_has_all_rows_and_an_account_of_its_own(write, count):
    path = Path(write("a.csv", "id,measured\n" + "1,20.004\n" * count + "2,20.0"))
    with kept_open(Source("a.csv", path), ReadOptions()) as source:
        for _ in range(2):
            with open_source(source, ReadOptions()) as (grid,):
                assert grid.account.notes == []
                assert sum(map(len, grid.table(["id", "measured"], 1).chunks({1: "."}))) == count + 1
                assert len(list(grid.rows())) == count + 2
                assert len(grid.account.notes) == 1


@pytest.mark.parametrize("most_cells", [0, 2, 100])
def test_every_use_of_a_damaged_sheet_meets_the_damage(most_cells):
    def parse():
        yield from ((line, ["cell"]) for line in range(1, 6))
        raise NormcheckError("damaged")

    rows = HeldRows(parse, 1, most_cells)
    for _ in range(3):
        lines = []
        with pytest.raises(NormcheckError, match="damaged"):
            lines.extend(line for line, _ in rows)
        assert lines == [1, 2, 3, 4, 5]
