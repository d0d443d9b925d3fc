import pytest

pytestmark = pytest.mark.slow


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
def test_names_are_found_under_any_header_or_none(audit, text):
    assert audit(text, "bom").parts.select("thread", "length").rows() == [("M8", 30), (None, None)]


def test_a_first_row_that_is_no_fastener_is_not_lost_as_a_header(audit):
    assert audit("Shaft,1\nHex bolt M8x30,6\nDIN 912 M4x10,2\n", "bom").parts["line"].to_list() == [1, 2, 3]


def test_the_column_of_names_stays_the_id(audit):
    assert audit("Item,Qty\nHex bolt M8x30,6\n", "bom").parts["id"].to_list() == ["Hex bolt M8x30"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Part,Build notes\nGadget,M8x30 screw\n", {}),
        ("Part,Fixing\nGadget,M8x30 screw\n", {"ignore": ["Fixing"]}),
    ],
)
def test_remarks_and_ignored_columns_name_no_part(audit, text, options):
    assert audit(text, "bom", **options).parts["thread"].to_list() == [None]


def test_a_column_that_says_no_more_than_those_read_is_left(audit):
    result = audit("kind,thread,force,property_class,Earlier\nbolt,M8,1000,8.8,Hex bolt M6x20\n", "bom")
    assert result.parts.select("thread", "length").rows() == [("M8", None)]


def test_a_size_is_taken_for_the_one_row_whose_name_lacks_it(audit):
    result = audit("Part,Dimension\nSocket Head Cap Screw,M3x13\nScrew M4x10,\nScrew M5x10,\n", "bom")
    assert result.parts["length"].to_list() == [13, 10, 10]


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
