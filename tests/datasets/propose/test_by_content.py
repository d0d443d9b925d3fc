"""The columns of a parts list that only their cells show to name the parts."""

import pytest

from normcheck.engine.parsers.registry import parser


@pytest.fixture
def sizes(readings):
    """The thread and the length that each row's wording has, in the columns that the map gives it."""

    def sizes(sheet, **options):
        rows = readings(sheet, "name part_standard part_size description", "bom", **options)
        parts = [parser("description").parse(" | ".join(filter(None, row))) for row in rows]
        return [(part.get("thread"), part.get("length")) for part in parts]

    return sizes


@pytest.mark.parametrize(
    "text",
    [
        "Group,Item,Qty\nHardware,Hex bolt M8x30,6\nHardware,Bracket,1\n",
        "Rep;Désignation;Qté\n1;DIN 933 M8x30;6\n2;Équerre;1\n",
        "Part Number,Description,Qty\nISO 4017 - M8 x 30,Hexagon head screw,6\nP-102,Bracket,1\n",
        "Article,Spec,Qty\nHex bolt,M8 x 30mm,6\nHeat-set insert,M3x5,1\n",
        "Hex bolt M8x30,6\nBracket,1\n",
    ],
)
def test_names_are_found_under_any_header_or_none(sizes, text):
    assert sizes(text) == [("M8", 30), (None, None)]


def test_a_first_row_that_is_no_fastener_is_not_lost_as_a_header(readings):
    assert readings("Shaft,1\nHex bolt M8x30,6\nDIN 912 M4x10,2\n", "line", "bom") == [(1,), (2,), (3,)]


def test_the_column_of_names_stays_the_id(readings):
    assert readings("Item,Qty\nHex bolt M8x30,6\n", "id", "bom") == [("Hex bolt M8x30",)]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Part,Build notes\nGadget,M8x30 screw\n", {}),
        ("Part,Fixing\nGadget,M8x30 screw\n", {"ignore": ["Fixing"]}),
    ],
)
def test_remarks_and_ignored_columns_name_no_part(sizes, text, options):
    assert sizes(text, **options) == [(None, None)]


def test_a_column_that_says_no_more_than_those_read_is_left(readings, sizes):
    text = "kind,thread,force,property_class,Earlier\nbolt,M8,1000,8.8,Hex bolt M6x20\n"
    assert (readings(text, "thread", "bom"), sizes(text)) == ([("M8",)], [(None, None)])


def test_a_size_is_taken_for_the_one_row_whose_name_lacks_it(sizes):
    text = "Part,Dimension\nSocket Head Cap Screw,M3x13\nScrew M4x10,\nScrew M5x10,\n"
    assert sizes(text) == [("M3", 13), ("M4", 10), ("M5", 10)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "description", "exit_code"),
    [
        # 17 000 N / 36.6 mm² is 464 MPa: within 512, but not within the 410 of a countersunk head.
        ("ISO 4762 M8x30", "ISO 4762 M8x30 8.8", 0),
        ("M6", "ISO 4762 M8x30 8.8", 0),
        ("ISO 10642 M8x30", "Screw M8x30 8.8", 1),
        ("ISO 4762 M6x30", "ISO 4762 M8x30 8.8", 3),
    ],
)
def test_a_part_number_that_names_a_screw_counts(audit, number, description, exit_code):
    assert audit(f"Part Number,Description,force\n{number},{description},17000\n", "bom").exit_code == exit_code
