"""A workbook is read as it looks."""

import json
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
import xlwt

import normcheck
from normcheck.datasets import size_limits
from normcheck.datasets.formats.number_formats import hides_zero
from normcheck.datasets.formats.workbooks import ods as ods_reader
from normcheck.datasets.formats.workbooks.fonts import Font, shown_and_struck
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.sources import find_sources, open_source
from normcheck.engine.account import Mark, SetAside
from normcheck.runs.audit.cache_entry import decoded, encoded

HEADER = ["id", "measured", "lower_limit", "upper_limit"]
STRUCK, RAISED, LOWERED = {"font_strikeout": True}, {"font_script": 1}, {"font_script": 2}
NO_ZERO = {"num_format": "0.00;-0.00;;@"}


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def xlsx(rows, change=lambda sheet: None, *, is_stale=False):
    """A cell is a value, or a tuple of a value, its format and a formula's result, or a list of runs."""
    with xlsxwriter.Workbook("book.xlsx") as book:
        book.calc_on_load = is_stale
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, list):
                    runs = (book.add_format(run) if isinstance(run, dict) else run for run in cell)
                    sheet.write_rich_string(line, column, *runs)
                elif isinstance(cell, tuple):
                    sheet.write(line, column, cell[0], book.add_format(cell[1]), *cell[2:])
                else:
                    sheet.write(line, column, cell)
        change(sheet)
    return Path("book.xlsx")


def seen(path):
    """The rows of the first sheet by their lines, and its account."""
    options = ReadOptions()
    with open_source(find_sources([path], options)[0], options) as grids:
        return dict(grids[0].rows()), grids[0].account


def runs(*texts):
    """`^` starts a raised run, `_` a lowered one and `~` a struck one."""
    fonts = {"^": Font(shift=1), "_": Font(shift=-1), "~": Font(is_struck=True)}
    return [(text[1:], fonts[text[0]]) if text[0] in fonts else (text, Font()) for text in texts]


@pytest.mark.parametrize(
    ("texts", "shown", "struck"),
    [
        (["25", "^0", "_-0.05"], "25 0/-0.05", ""),
        (["25", "^+0,", "^1", "/", "_-0,05", " mm"], "25 +0,1/-0,05 mm", ""),
        (["Ø25 H7", "^+0.021", "_0"], "Ø25 H7 +0.021/0", ""),
        (["25 mm", "_-0.1"], "25 mm -0.1", ""),
        (["^+0.1", "_0"], "+0.1/0", ""),
        (["N/mm", "^2"], "N/mm2", ""),
        (["Rp", "_0.2"], "Rp0.2", ""),
        (["10.02", "^1)"], "10.02¹)", ""),
        (["1", "^1", "/", "_2", '"'], '1 1/2"', ""),
        (["~120", " 100"], "100", "120"),
        (["5", "~ 6 ", "7"], "5 7", "6"),
        (["25", "~0.1", "^+0.2"], "25 +0.2", "0.1"),
    ],
)
def test_runs_that_are_raised_lowered_or_struck(texts, shown, struck):
    assert shown_and_struck(runs(*texts)) == (shown, struck)


@pytest.mark.parametrize(
    ("font", "typed", "shown"),
    [
        ("Symbol", "±0.5 m", "±0.5 µ"),
        ("Symbol", "\uf06d", "µ"),
        ("Symbol", "W", "Ω"),
        ("Symbol", "1¥", "1\ufffd"),
        ("Wingdings", "ü", "✓"),
        ("Wingdings", "ý", "✗"),
        ("Wingdings", "✓", "✓"),
        ("Wingdings", "1", "\ufffd"),
        ("Wingdings 2", "O", "✗"),
    ],
)
def test_symbol_fonts(font, typed, shown):
    assert shown_and_struck([(typed, Font(font))]) == (shown, "")


def test_the_formats_that_hide_a_zero():
    assert all(map(hides_zero, ["0.0;-0.0;;@", "#.##", '0;-0;"-"??', '[=0]"";General', ";;;"]))
    assert not any(map(hides_zero, ["", "General", "0.0;-0.0", "#.00", '+0;-0;"0"', "@", "0;;0"]))


def test_an_xlsx_as_it_looks():
    def change(sheet):
        sheet.write_comment("B1", "scrapped")
        sheet.set_row(2, options={"hidden": True})
        sheet.set_row(7, options={"hidden": True})
        sheet.set_column("C:XFD", options={"hidden": True})

    rows = [
        [["25", RAISED, "0", LOWERED, "-0.05"], [STRUCK, "120", " 100"], ("û", {"font_name": "Wingdings"})],
        [("a", STRUCK), (1.5, STRUCK), ("=A9", NO_ZERO, 0)],
        [("20", {"num_format": '"Ø"@'}), [{"font_name": "Symbol"}, "m", "m"]],
    ]
    cells, account = seen(xlsx(rows, change))
    assert cells == {1: ["25 0/-0.05", "100", "✗"], 3: ["Ø20", "µm"]}
    struck = [SetAside(1, 1, "120", "struck"), SetAside(2, 0, "a", "struck"), SetAside(2, 1, "1.5", "struck")]
    assert account.set_aside == [SetAside(1, 1, "scrapped", "note"), *struck]
    assert [note.partition(": ")[2] for note in account.notes] == ["3.", "C."]


def ods(content, **parts):
    names = ("office", "table", "text", "style", "config")
    spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names)
    with zipfile.ZipFile("book.ods", "w") as archive:
        for name, xml in {"content": content, **parts}.items():
            archive.writestr(f"{name}.xml", f'<office:document {spaces} xmlns:number="n">{xml}</office:document>')
    return Path("book.ods")


def ods_style(name, family, text="", more=""):
    style = f'style:name="{name}" style:family="{family}" {more}'
    return f"<style:style {style}><style:text-properties {text}/></style:style>"


def ods_cell(content, style="", more=""):
    if not isinstance(content, str):
        more += f' office:value-type="float" office:value="{content}"'
    return f'<table:table-cell table:style-name="{style}" {more}><text:p>{content}</text:p></table:table-cell>'


def test_an_ods_as_it_looks():
    number = '<number:number number:decimal-places="1" number:min-integer-digits="1" number:display-factor="{}"/>'
    shared = f"""<office:styles>
        <style:font-face style:name="Symbol1" style:font-family="'Symbol'"/>
        <number:number-style style:name="P">{number.format(1000)}<number:text> kN</number:text></number:number-style>
        <number:number-style style:name="N"><number:text>-</number:text>{number.format(1)}
            <style:map style:condition="value()&gt;=1000" style:apply-style-name="P"/></number:number-style>
        {ods_style("Old", "table-cell", 'style:text-line-through-style="solid"')}</office:styles>"""
    styles = [
        ods_style("force", "table-cell", more='style:data-style-name="N"'),
        ods_style("old", "table-cell", more='style:parent-style-name="Old"'),
        ods_style("up", "text", 'style:text-position="super 58%"'),
        ods_style("down", "text", 'style:text-position="-33% 58%"'),
        ods_style("new", "text", 'style:text-line-through-type="none"'),
        ods_style("greek", "text", 'style:font-name="Symbol1"'),
    ]
    span = '<text:span text:style-name="{}">{}</text:span>'.format
    note = "<table:table-cell><office:annotation><text:p>scrapped</text:p></office:annotation></table:table-cell>"
    table = f"""<table:table table:name="A">
        <table:table-column table:number-columns-repeated="2"/>
        <table:table-column table:default-cell-style-name="old" table:visibility="collapse"/>
        <table:table-row>{ods_cell(9500, "force")}{ods_cell(0.02, "force")}{ods_cell("7" + span("new", 8))}
            {note}</table:table-row>
        <table:table-row table:visibility="filter">{ods_cell("25" + span("up", 0) + span("down", -0.05))}
            {ods_cell(span("greek", "m") + "m")}{ods_cell(0, "Default", 'table:formula="of:=[.A9]"')}</table:table-row>
        </table:table>"""
    settings = '<config:config-item config:name="ShowZeroValues">false</config:config-item>'
    cells, account = seen(ods("".join(styles) + table, styles=shared, settings=settings))
    assert cells == {1: ["9.5 kN", "-0.02", "8"], 2: ["25 0/-0.05", "µm"]}
    assert account.set_aside == [SetAside(1, 3, "scrapped", "note"), SetAside(1, 2, "7", "struck")]
    assert account.notes == [
        f"Hidden {way}, which count like any other: {at}." for way, at in [("rows", 2), ("columns", "C")]
    ]


def test_the_sheets_of_an_ods_are_parsed_once(monkeypatch):
    parses, parse = [], ods_reader.finished_elements
    monkeypatch.setattr(ods_reader, "finished_elements", lambda *part: parses.append(part) or parse(*part))
    table = '<table:table table:name="{0}"><table:table-row>{1}</table:table-row></table:table>'
    path, options = ods("".join(table.format(name, ods_cell(name)) for name in "ABC")), ReadOptions()
    with open_source(find_sources([path], options)[0], options) as grids:
        assert [list(grid.rows()) for grid in grids] == [[(1, [name])] for name in "ABC"]
    assert len(parses) == 1


def test_an_xls_as_it_looks():
    book = xlwt.Workbook()
    sheet = book.add_sheet("A")
    sheet.write_rich_text(0, 0, ["25", ("+0.1", xlwt.easyfont("escapement superscript"))])
    sheet.write(0, 1, "ü", xlwt.easyxf("font: name Wingdings"))
    sheet.write(0, 2, 7, xlwt.easyxf("font: struck_out on"))
    sheet.row(0).hidden = True
    book.save("book.xls")
    cells, account = seen(Path("book.xls"))
    assert (cells, account.set_aside) == ({1: ["25 +0.1", "✓"]}, [SetAside(1, 2, "7", "struck")])
    assert account.notes == ["Hidden rows, which count like any other: 1."]


OLD = (10.2, STRUCK)


@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, ["a", 10.01, 9.95, 10.05], ["b", OLD, 9.95, 10.05], ["c", 10.02, 9.95, 10.05]],
        [
            ["Feature", "Requirement", "Sample 1", "Sample 2", "Sample 3", "Mean"],
            ["bore", "10 ±0.05", 10.01, OLD, 10.02, 10.077],
        ],
        [
            ["Feature", "Requirement", "Sample 1", ("Sample 2", STRUCK), "Sample 3", "Max"],
            ["bore", "10 ±0.05", 10.01, OLD, 10.02, 10.2],
        ],
        [["Part", "Bore"], ["USL", 10.05], ["LSL", 9.95], [1, 10.01], [2, OLD], [3, 10.02], ["Mean", 10.077]],
    ],
    ids=["plain", "parts in columns", "a whole piece", "limits above"],
)
def test_a_struck_reading_fails_nothing_and_is_not_missed(audit, rows):
    result = audit(xlsx(rows))
    assert (result.exit_code, result.summary["counts"]["pass"]) == (0, 2)


def test_what_is_not_struck_beside_a_struck_reading_still_counts(audit):
    rows = [[*HEADER, "Result"], ["a", 10.01, 9.95, 10.05, "OK"], ["b", OLD, 9.95, 10.05, "NOK"]]
    assert audit(xlsx(rows)).exit_code
    assert audit(xlsx([["Feature", "Requirement", "Sample 1", "Sample 2"], ["a", "10 ±1", None, OLD]])).exit_code == 3


def test_a_part_is_struck_though_its_number_is_not(audit):
    rows = [["id", "description", "force [kN]"], [1, "DIN 933 M12x40 8.8", 20]]
    result = audit(xlsx([*rows, [2, ("DIN 933 M6x20 8.8", STRUCK), (20, STRUCK)]]), "bom")
    assert (result.exit_code, result.summary["rows"]) == (0, 1)


def test_a_hidden_zero_is_no_reading_but_may_be_a_limit(cells):
    empty = ("=Z9", {}, 0)
    rows = [HEADER, ["a", 0, -1, 1], ["b", empty, -1, 1], ["c", 0.5, -1, 0], ["d", 0.5, -1, empty], ["e", 2, 1, empty]]
    verdicts = cells(xlsx([*rows, [empty, 0]], lambda sheet: sheet.hide_zero()), "verdict")
    assert verdicts == [("unjudged",), ("unjudged",), ("fail",), ("fail",), ("pass",)]


def test_only_a_reading_is_doubted_for_being_an_old_result(audit):
    assert audit(xlsx([HEADER, ["a", ("=Z9", {}, 1.5), 1, 2]])).exit_code == 0
    assert audit(xlsx([HEADER, ["a", 1.5, 1, ("=C2+1", {}, 2)]], is_stale=True)).exit_code == 0
    result = audit(xlsx([HEADER, ["a", ("=Z9", {}, 1.5), 1, 2]], is_stale=True))
    assert result.exit_code == 3
    assert "B2 is the saved result of a formula" in str(result.summary)


def repacked(path, rename=lambda name: name, change=lambda xml: xml):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(rename(name), change(xml))
    return path


def test_a_sheet_may_ask_to_be_calculated():
    asking = '</sheetData><sheetCalcPr fullCalcOnLoad="1"/>'
    path = repacked(xlsx([[("=Z9", {}, 1.5)]]), change=lambda xml: xml.replace("</sheetData>", asking))
    assert list(seen(path)[1].marks) == [(Mark.OLD_RESULT, 0)]


@pytest.mark.parametrize(
    ("rename", "change"),
    [
        (str.upper, str),
        (lambda name: name.replace("/", "\\"), lambda xml: xml.replace('"worksheets/', '"worksheets\\')),
        (lambda name: name.replace("xl/", "book/"), lambda xml: xml.replace('"xl/', '"book/')),
        (lambda name: f"report/{name}", str),
        (lambda name: name.replace("xl/shared", "shared"), str),
    ],
    ids=["case", "backslashes", "another folder", "all in a folder", "stray texts"],
)
def test_parts_are_found_under_other_names(rename, change):
    assert seen(repacked(xlsx([["a", 1]]), rename, change))[0] == {1: ["a", "1"]}


def test_another_office_file_is_no_workbook():
    path = repacked(xlsx([["a"]]), change=lambda xml: xml.replace('"xl/workbook', '"word/document'))
    with pytest.raises(normcheck.NormcheckError, match="not an xlsx or ods workbook"):
        seen(path)


def test_a_merged_limit_holds_for_each_column_of_readings(cells):
    def change(sheet):
        sheet.merge_range("B2:E2", "10 ±0.05")

    rows = [["Part", "Bore A", None, "Bore B", "Range"], ["Tolerance"], [1, 10.01, None, 10.2, 0.19]]
    assert cells(xlsx(rows, change), "value upper verdict") == [(10.01, 10.05, "pass"), (10.2, 10.05, "fail")]


@pytest.mark.parametrize(
    ("limits", "merged", "expected"),
    [
        (["Min", "Max"], 10, (10, None, "unjudged")),
        (["Upper tol", "Lower tol"], "±0,1", (9.9, 10.1, "fail")),
        (["Tol -", "Tol +"], 1, (9, 11, "fail")),
    ],
)
def test_a_cell_that_is_merged_over_both_limits_gives_both(cells, limits, merged, expected):
    rows = [["id", "Nominal", *limits, "Measured"], ["a", 10, None, None, 12.5]]
    assert cells(xlsx(rows, lambda sheet: sheet.merge_range("C2:D2", merged)), "lower upper verdict") == [expected]


def test_a_name_that_is_merged_with_its_limit_gives_each_column_its_unit(cells):
    def change(sheet):
        sheet.merge_range("B1:C1", "Runout [µm]")
        sheet.merge_range("B2:C2", 20)

    findings = cells(xlsx([["Part"], ["USL"], [1, 10, 30]], change), "characteristic unit verdict")
    assert findings == [("Runout (B)", "µm", "pass"), ("Runout (C)", "µm", "fail")]


def test_what_is_set_aside_is_bounded_and_the_rest_is_told(monkeypatch):
    monkeypatch.setattr(size_limits, "SET_ASIDE_CELLS", 1)
    _, account = seen(xlsx([["a", OLD, OLD]], lambda sheet: [sheet.write_comment(0, at, "note") for at in (0, 1)]))
    assert [cell.kind for cell in account.set_aside] == ["note", "struck"]
    assert [doubt.code for doubt in account.doubts] == ["too_many_notes"]
    assert account.notes[0].endswith("not quoted: 1.")


def test_an_account_with_struck_cells_can_be_cached():
    _, account = seen(xlsx([["a", OLD]]))
    cached = decoded(json.loads(json.dumps(encoded(account, str))), pytest.fail)
    assert cached.set_aside == [SetAside(1, 1, "10.2", "struck")]
