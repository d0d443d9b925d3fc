from pathlib import Path

import openpyxl
import pytest


@pytest.fixture
def workbook(tmp_path):
    def workbook(rows, merges=(), title="Report", name="report.xlsx"):
        book = openpyxl.Workbook()
        book.active.title = title
        for row in rows:
            book.active.append(row)
        for cells in merges:
            book.active.merge_cells(cells)
        book.save(tmp_path / name)
        return tmp_path / name

    return workbook


@pytest.fixture
def account(audit):
    """How the first table was read."""
    return lambda data, *args, **options: audit(data, *args, **options).summary["inputs"][0]["readings"][0]


@pytest.fixture
def own_rules():
    return Path(__file__).with_name("own_rules.yaml")
