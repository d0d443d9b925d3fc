import re
import zipfile
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
import xlwt

from normcheck import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.formats.number_formats import displayed

pytestmark = pytest.mark.slow

HEADER = ["id", "measured", "upper_limit"]


def xlsx(sheets, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(sheet)
    book.save("book.xlsx")
    return Path("book.xlsx")


def test_every_sheet_with_the_needed_columns_is_read(audit, cells):
    path = xlsx(
        {
            "Notes": [["Read me"]],
            "Plan": [["nominal"], [5]],
            "A": [["Title"], [], HEADER, ["007", 1.125, 2]],
            "B": [HEADER, [], [8, "2,5", 2]],
        }
    )
    assert cells(path, "sheet line id value") == [("A", 4, "007", 1.125), ("B", 3, "8", 2.5)]
    assert "'Notes', 'Plan'" in audit(path).summary["inputs"][0]["readings"][0]["notes"][-1]
    assert cells(path, "id", sheet="b") == [("8",)]
    with pytest.raises(NormcheckError, match="no sheet 'C'"):
        audit(path, sheet="C")


def test_a_sheet_with_a_misspelt_header_is_not_passed_over(audit):
    assert audit(xlsx({"A": [HEADER, ["a", 1, 2]], "B": [["measurd"], [9]]})).exit_code == 3


def test_a_sheet_without_the_mapped_column_keeps_its_usual_header(cells):
    path = xlsx({"A": [["X", "upper_limit"], [1, 2]], "B": [HEADER, ["b", 3, 2]]})
    assert cells(path, "verdict", map={"measured": "X"}) == [("pass",), ("fail",)]


def test_errors_and_late_text_are_quoted(cells):
    findings = cells(xlsx({"A": [HEADER, *[["a", 1, 2]] * 1200, ["b", 1, "#DIV/0!"], ["c", "n/a", 2]]}), "message")[-2:]
    assert findings == [("upper_limit '#DIV/0!' is not a number",), ("measured 'n/a' is not a number",)]


def test_what_a_format_shows_is_read(cells):
    def formats(sheet):
        for cell, format in zip(sheet[2], ["000", "General", '"M"0', '0.0" kN"', "General", "0%"], strict=True):
            cell.number_format = format

    rows = [["id", "kind", "thread", "force", "material", "humidity"], [7, "power_screw", 12, 7.5, "E295", 0.85]]
    findings = {rule: rest for rule, *rest in cells(xlsx({"A": rows}, formats), "rule id verdict value", "bom")}
    assert findings["screw.buckling"] == ["007", "unjudged", pytest.approx(7500 / 76.248, rel=1e-4)]
    assert findings["screw.corrosion"][1] == "fail"


@pytest.mark.parametrize(
    ("value", "format", "text"),
    [
        (0.08, "0%", "8%"),
        (8, '0.0"%"', "8%"),
        (8, r"0.0\%", "8%"),
        (7000, '0.0," kN"', "7 kN"),
        (7000, "0.0,", "7"),
        (-0.02, "0.00;0.00", "0.02"),
        (-0.02, "0.00;[Red]0.00", "-0.02"),
        (-0.02, "0.00;(0.00)", "-0.02"),
        (-0.02, ";;;", "-0.02"),
        (-7, '0" kN";-0" N"', "-7 N"),
        (0, '+0.0;-0.0;"0"', "0"),
        (0, '[=1]"OK";[=0]"NOK"', "NOK"),
        (0.0004, '[<0.001]"<0.001";0.000', "0.0004"),
        (7012, '"L"00"-"000', "L07-012"),
        (7, "@", "7"),
        (7000, '[>=1000]0.0," kN";0" N"', "7 kN"),
        (700, '[>=1000]0.0," kN";0" N"', "700 N"),
        (3, '"≥ "0.0', "≥ 3"),
        (0.1, "+0.0;-0.0", "+0.1"),
        (-0.1, "+0.0;-0.0", "-0.1"),
        (0.007, r"\-0.000", "-0.007"),
        (0.1, r"\±0.0", "±0.1"),
        (0.1, r"0.000\"", '0.1"'),
        (1, r"\+.000;\-.000", "+1"),
        (0.05, '"–"0.00', "-0.05"),
        (1.25, r"# ??/16\"", '1.25 "'),
        (20.05, "GENERAL", "20.05"),
        (20.05, "0.0e+00", "20.05"),
        (20.05, r"_-* #,##0.00_-;\-* #,##0.00_-", "20.05"),
    ],
)
def test_a_number_means_what_its_format_shows(value, format, text):
    assert displayed(value, format) == text


def test_a_merged_cell_belongs_to_each_of_its_rows(cells):
    path = xlsx({"A": [HEADER, ["a", 1, 2], ["b", 1], ["c", 1]]}, lambda sheet: sheet.merge_cells("C2:C3"))
    assert cells(path, "upper") == [(2,), (2,), (None,)]


def test_a_formula_that_was_never_calculated_is_no_blank_and_no_zero(cells):
    assert cells(xlsx({"A": [HEADER, ["a", 1, "=0.5"]]}), "verdict", set={"upper_limit": 9}) == [("unjudged",)]
    with xlsxwriter.Workbook("other.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["a", "=1+2", 2])
        sheet.write_row(2, 0, ["b", None, 2])
        sheet.write_formula(2, 1, "=1+2", value=3)
    assert cells(Path("other.xlsx"), "verdict") == [("unjudged",), ("fail",)]


def test_xls(cells):
    book = xlwt.Workbook()
    sheet = book.add_sheet("A")
    for row, values in enumerate([HEADER, [7, 1.125, 2], ["Šroub", None, 2]]):
        for column, value in enumerate(values):
            if value:
                sheet.write(row, column, value)
    sheet.row(2).set_cell_error(1, "#DIV/0!")
    book.save("book.xls")
    assert cells(Path("book.xls"), "id value verdict") == [("7", 1.125, "pass"), ("Šroub", None, "unjudged")]


def ods(rows, prologue=""):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    table = f'<table:table table:name="A">{rows}</table:table>'
    content = f"{prologue}<office:document-content {names}>{table}</office:document-content>"
    path = Path("book.ods")
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", content)
    return path


def row(*cells, repeats=1):
    def cell(shown, value=None):
        kind = f'office:value-type="float" office:value="{value}"' if value else 'office:value-type="string"'
        return f"<table:table-cell {kind}><text:p>{shown}</text:p></table:table-cell>"

    body = "".join(cell(*text) if isinstance(text, tuple) else cell(text) for text in cells)
    rest = '<table:table-cell table:number-columns-repeated="16000"/>'
    return f'<table:table-row table:number-rows-repeated="{repeats}">{body}{rest}</table:table-row>'


def test_ods(cells):
    rows = row(*HEADER) + row(repeats=3) + row(("007", 7), ("1,13 mm", 1.125), ("0,2 cm", 0.2), repeats=2)
    rows += row("b", "#DIV/0!", ("2", 2)) + row(repeats=1_000_000)
    assert cells(ods(rows), "line id value upper") == [(5, "007", 1.125, 2), (6, "007", 1.125, 2), (7, "b", None, 2)]


def test_what_would_blow_up_is_refused(audit, monkeypatch):
    with pytest.raises(NormcheckError, match="damaged"):
        audit(ods(row(*HEADER), '<!DOCTYPE x [<!ENTITY a "aaaa">]>'))
    with pytest.raises(NormcheckError, match="over the limit"):
        audit(ods(row(*HEADER) + row("a", repeats=10**9)))
    monkeypatch.setattr(size_limits, "WORKBOOK_BYTES", 1000)
    with pytest.raises(NormcheckError, match="unpacked workbook is over the limit"):
        audit(xlsx({"A": [HEADER]}))


def test_a_workbook_that_is_cut_short_is_refused(audit):
    with pytest.raises(NormcheckError, match="damaged"):
        audit(xlsx({"A": [HEADER]}).read_bytes()[:-100])


def rewritten(path, change, member="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    parts[member] = change(parts[member])
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return path


def test_the_characters_that_excel_escapes_are_decoded(cells):
    path = xlsx({"A": [["id", "Measured_x000D_\n[cm]", "upper_limit"], ["a_x005F_x0041_", 1, 20]]})
    assert cells(path, "id value") == [("a_x0041_", 10)]


def test_dates_and_truth_values_are_read_as_they_show(cells):
    path = xlsx({"A": [["lot", *HEADER], [datetime(2026, 3, 1), True, 1, 2], [datetime(2026, 3, 1, 6, 30), "b", 1, 2]]})
    assert cells(path, "lot id") == [("2026-03-01", "True"), ("2026-03-01 06:30:00", "b")]


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: xml,
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: re.sub(r"<(/?)", r"<\1x:", xml[xml.index("<worksheet") :]).replace("xmlns=", "xmlns:x="),
        lambda xml: xml.replace('"', "'").replace("><c", ">\n  <c"),
        lambda xml: re.sub(r'<c (r="\w+") (t="\w+")', r"<c \2 \1", xml),
        lambda xml: xml.replace("<v>3</v>", "<v><![CDATA[3]]></v>").replace("<v>2</v>", "<v>&#50;</v>"),
        lambda xml: xml.replace("</sheetData>", '<!-- <row r="999"><c r="B999"><v>9</v></c></row> --></sheetData>'),
    ],
    ids=["plain", "no references", "prefix", "indented", "order", "escapes", "comment"],
)
def test_any_way_to_write_the_xml_gives_the_same_rows(cells, change):
    path = rewritten(xlsx({"A": [HEADER, *[["a & b", 1.5, 2]] * 600, ["c", 3, 2]]}), change)
    expected = [*((line, "a & b", 1.5) for line in range(2, 602)), (602, "c", 3)]
    assert cells(path, "line id value") == expected


@pytest.mark.parametrize("filling", ["<c><v>1</v></c>", '<c t="str"><v>row></v></c>'])
def test_the_limit_on_a_row_holds(audit, monkeypatch, filling):
    monkeypatch.setattr(size_limits, "ROW_BYTES", 100_000)
    path = rewritten(xlsx({"A": [HEADER, ["a", 1, 2]]}), lambda xml: xml.replace("</row>", filling * 9000 + "</row>"))
    with pytest.raises(NormcheckError, match="a row is over the limit"):
        audit(path)


def test_a_doctype_in_a_sheet_is_refused(audit):
    doctype = '<!DOCTYPE x [<!ENTITY a "aaaa">]><worksheet'
    with pytest.raises(NormcheckError, match="DOCTYPE"):
        audit(rewritten(xlsx({"A": [HEADER]}), lambda xml: xml.replace("<worksheet", doctype)))
