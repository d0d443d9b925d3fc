import openpyxl
import pytest


@pytest.fixture
def workbook(tmp_path):
    def workbook(rows, merges=(), title="Report"):
        book = openpyxl.Workbook()
        book.active.title = title
        for row in rows:
            book.active.append(row)
        for cells in merges:
            book.active.merge_cells(cells)
        book.save(tmp_path / "report.xlsx")
        return tmp_path / "report.xlsx"

    return workbook


@pytest.fixture
def account(audit):
    """How the first table was read."""
    return lambda data, *args, **options: audit(data, *args, **options).summary["inputs"][0]["readings"][0]
