"""Maps that are written out here, so that no proposal has a part in them."""

import pytest

from normcheck.datasets import size_limits
from normcheck.datasets.cells.notation import Notation, as_list
from normcheck.datasets.cells.values import typed
from normcheck.datasets.formats.grid import chunk_of
from normcheck.datasets.maps.apply import apply, columns_for
from normcheck.datasets.maps.block import Block, Field, OtherRow, ReadingColumn, RowRole
from normcheck.datasets.maps.places import InColumn, InReadings, InRow, InTitle, NameAndDetail, Requirements, Sizes
from normcheck.datasets.tables import Numeral
from normcheck.engine.batch import COLUMN, LINE
from normcheck.engine.language.load import load_rules

SIZE = InReadings("size")


def block_of(width, *places, **parts):
    """A column's field has the column's position, and the others are numbered on from the last column."""
    fields = {}
    for number, place in enumerate(places, width):
        fields[place.position if isinstance(place, InColumn) else number] = Field(place, "")
    return Block(fields, width, "written out", **parts)


def applied(block, rows):
    """The slices that `apply` gives for all the fields. The chunk has only the columns that the map asks for."""
    wanted = dict.fromkeys(block.fields, ".")
    rows = [[Numeral(cell) if isinstance(cell, int | float) else cell for cell in row] for row in rows]
    return list(apply(block, chunk_of(list(enumerate(rows, 2)), columns_for(block, wanted)), wanted))


def cells(block, rows, *more):
    """For each reading, the cell of each field, after those of the columns in `more`."""
    keys = [*more, *map(str, block.fields)]
    return [row for some in applied(block, rows) for row in zip(*(as_list(some[key]) for key in keys), strict=True)]


def pieces(*positions):
    return [ReadingColumn(position, f"P{position}", "size", piece=str(position)) for position in positions]


@pytest.fixture(scope="module")
def millimetres():
    """The readings as numbers. None is a cell that cannot be read."""
    length = load_rules("threads").inputs["major_diameter"]

    def millimetres(block, rows, usual):
        (some,), (position,) = applied(block, rows), block.fields
        return typed(some[str(position)], length, usual)[0].to_list()

    return millimetres


def test_a_plain_table_passes_through():
    assert cells(block_of(3, InColumn(0), InColumn(2)), [["a", "unread", "1.5"]], LINE) == [("2", "a", "1.5")]


def test_a_reading_takes_the_facts_of_its_row_its_column_and_its_block():
    block = block_of(3, InColumn(0), InRow(["", "S1", "S2"]), InTitle("L7"), SIZE, readings=pieces(1, 2))
    assert cells(block, [["a", "1", "2"], ["b", "3", ""]], LINE, COLUMN) == [
        ("2", "P1", "a", "S1", "L7", "1"),
        ("2", "P2", "a", "S2", "L7", "2"),
        ("3", "P1", "b", "S1", "L7", "3"),
        ("3", "P2", "b", "S2", "L7", ""),
    ]


def test_it_knows_no_words():
    block = block_of(2, InColumn(0), SIZE, readings=pieces(1), other_rows=[OtherRow(1, 3, "7", RowRole.STATISTIC)])
    assert cells(block, [["Mean", "1"], ["7", "2"], ["Signature:", "3"]]) == [("Mean", "1"), ("Signature:", "3")]


def test_a_cell_of_its_own_is_counted_before_any_row_is_left_out():
    others = [OtherRow(0, 2, "", RowRole.FORM), OtherRow(2, 4, "", RowRole.FACTS)]
    block = block_of(1, InColumn(0), other_rows=others, own_cells={(1, 0): "+0.2/-0.1"})
    assert cells(block, [["Side A"], [0.2], [-0.1], [0.3]]) == [("+0.2/-0.1",), ("0.3",)]


@pytest.mark.parametrize(
    ("place", "rows", "expected"),
    [
        (NameAndDetail(InColumn(0), InColumn(1)), [["hole", "X"], ["", "Y"], ["pin", ""]], ["hole X", "hole Y", "pin"]),
        (Sizes(InColumn(0)), [["32 ±0.05"], ["10"], [2.5]], ["", "10", "2.5"]),
        (Requirements(InColumn(0), None), [["32 ±0.05"], ["10"]], ["32 ±0.05", ""]),
        (Requirements(InColumn(0), InColumn(1)), [["4X R2", "±0.2"], ["10", "±1"]], ["4X R2 ±0.2", "±1"]),
        (InTitle("in", yields_to=InColumn(0)), [["1 ±0.1"], ["5 µm MAX"]], ["in", ""]),
    ],
)
def test_fields_that_are_made_of_other_cells(place, rows, expected):
    assert [cell for (cell,) in cells(block_of(2, place), rows)] == expected


def test_a_column_may_speak_of_one_piece():
    block = block_of(3, InColumn(2, piece="1"), SIZE, readings=pieces(0, 1))
    assert cells(block, [["5", "6", "NOK"]]) == [("", "5"), ("NOK", "6")]


@pytest.mark.parametrize(
    ("parts", "row", "expected"),
    [
        ({}, ["5", "", ""], ["5", ""]),
        ({"spare_pieces": frozenset("1")}, ["5", "", ""], ["5"]),
        ({"tested": 2}, ["5", "", "1"], ["5"]),
        ({"tested": 2}, ["5", "", "2"], ["5", ""]),
        ({"tested": 2}, ["5", "6", "1"], ["5", "6"]),
        ({"tested": 2}, ["", "", "0"], ["", ""]),
    ],
)
def test_a_blank_is_a_missing_reading_unless_the_map_says_that_none_is_missing(parts, row, expected):
    assert [cell for (cell,) in cells(block_of(3, SIZE, readings=pieces(0, 1), **parts), [row])] == expected


def test_an_optional_column_counts_where_it_is_filled():
    block = block_of(2, SIZE, readings=[*pieces(0), ReadingColumn(1, "Retest", "size", is_optional=True)])
    assert cells(block, [["5", ""], ["6", "7"]], COLUMN) == [("P0", "5"), ("P0", "6"), ("Retest", "7")]


@pytest.mark.parametrize(
    ("rows", "decimals", "usual", "expected"),
    [
        ([[1.125, 2.25]], {0: ",", 1: ","}, Notation(",", strict=True), [1.125, 2.25]),
        ([[1.125, "2,250"]], {0: ",", 1: ","}, Notation(",", strict=True), [1.125, 2.25]),
        ([[1.125, "2,5"], ["3,125", 4.125]], {0: ",", 1: ","}, Notation(","), [1.125, 2.5, 3.125, 4.125]),
        ([[1.125, "2,250"]], {}, Notation(""), [1.125, None]),
        ([["1,125", "2.250"]], {0: ",", 1: "."}, Notation(""), [1.125, 2.25]),
        ([["1,125", "2.250"], [3.125, 4.125]], {0: ",", 1: "."}, Notation(""), [1.125, 2.25, 3.125, 4.125]),
    ],
)
def test_each_cell_keeps_its_decimal_mark_and_a_stored_number_stays_one(millimetres, rows, decimals, usual, expected):
    assert millimetres(block_of(2, SIZE, readings=pieces(0, 1), decimals=decimals), rows, usual) == expected


@pytest.mark.parametrize("row", [[1.5, 70, 0.5], ["1.5", "70", "0.5"], [1.5, "70", "12.7 mm"]])
def test_each_column_keeps_its_unit(millimetres, row):
    columns = [ReadingColumn(position, unit, "size", unit) for position, unit in enumerate(["mm", "µm", "in"])]
    block = block_of(3, SIZE, readings=columns, decimals=dict.fromkeys(range(3), "."))
    assert millimetres(block, [row], Notation()) == pytest.approx([1.5, 0.07, 12.7])


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (["1", "2", "3", "4"], [("a1, b1", "1", "2"), ("a2, b2", "3", "4")]),
        (["1", "", "3", ""], [("a1, b1", "1", ""), ("a2, b2", "3", "")]),
        (["1", "2", "3", ""], [("a1, b1", "1", "2"), ("a2", "3", ""), ("b2", "", "")]),
    ],
)
def test_the_inputs_of_a_piece_share_a_row_and_one_that_only_this_piece_lacks_has_its_own(row, expected):
    labels = enumerate(["a1", "b1", "a2", "b2"])
    columns = [ReadingColumn(position, label, label[0], piece=label[1]) for position, label in labels]
    assert cells(block_of(4, InReadings("a"), InReadings("b"), readings=columns), [row], COLUMN) == expected


def test_a_row_may_name_the_input_of_its_readings():
    parts = {"readings": pieces(1), "names_inputs": 0, "inputs_by_name": {"Height": "height"}}
    block = block_of(2, SIZE, InReadings("height"), **parts)
    assert cells(block, [["Height", "1"], ["Other", "2"]]) == [("", "1"), ("2", "")]


def test_slices_keep_every_reading_in_order(monkeypatch):
    monkeypatch.setattr(size_limits, "batch_rows", lambda fields: 4)
    block, rows = block_of(2, SIZE, readings=pieces(0, 1)), [[2 * row, 2 * row + 1] for row in range(5)]
    assert [some.height for some in applied(block, rows)] == [4, 4, 2]
    assert cells(block, rows) == [(str(number),) for number in range(10)]
