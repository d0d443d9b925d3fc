import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from normcheck.engine.parsers import designation
from normcheck.engine.parsers.description import evidence, parse


def fields(text, names):
    return [parse(text).get(name) for name in names.split()]


@pytest.mark.parametrize(
    ("text", "thread", "length", "property_class"),
    [
        ("DIN 912 M6x20 8.8", "M6", 20, "8.8"),
        ("ISO 4014 M10x1.25x40 10.9", "M10x1.25", 40, "10.9"),
        ("Šroub M12x50 - 8,8 s maticí", "M12", 50, "8.8"),
        ("Šroub s válcovou hlavou M6x20 ČSN 02 1143.55", "M6", 20, None),
        ("Śruba M8x16 A4-80", "M8", 16, "A4-80"),
        ("Senkschraube DIN EN ISO 10642 M5x12 010.9", "M5", 12, "010.9"),
        ("Болт М6-6gх20.58 ГОСТ 7798-70", "M6", 20, None),
        ("Cover screw M5x16", "M5", 16, None),
        ("Hex bolt M12x55 and nut", "M12", 55, None),
        ("Bolt M8x30 with A2-70 nut", "M8", 30, None),
        ("Screw M8x30, nut 10.9", "M8", 30, None),
        ("Screw M8x30, Nut A4-80", "M8", 30, None),
        ("Screw M8x30 with nut 8.8", "M8", 30, None),
        ("Screw M8x30 4.6, nut M8 10.9", "M8", 30, "4.6"),
        ("Screw M8x30 with nut, 8.8", "M8", 30, "8.8"),
        ("Screw for cover M8x30 8.8", "M8", 30, "8.8"),
        ("Bolt M8x20, set screw M3x6 12.9", "M8", 20, None),
        ("Washer head screw M5x10", "M5", 10, None),
        ("Motor mount | M4x12 countersunk", "M4", 12, None),
        ("M5x6 grub", "M5", 6, None),
        ("M8x30 SHCS", "M8", 30, None),
        ("ISO 4014 - M10 x 70 x 26-N", "M10", 70, None),
        ("M4x20-Screw002", "M4", 20, None),
        ("M2_5x8mm-socket-head", "M2.5", 8, None),
        ("4x M8x16 (2)", "M8", 16, None),
        ("Bolt M8x30 DIN 933 M8x30", "M8", 30, None),
        ("Bolt M8x30 or M10x30", None, None, None),
        ("M3x10/12/16 screws", "M3", None, None),
        ("M2 10-12 mm screw", "M2", None, None),
        ("Bolt M10, thread length 26 mm, length 70 mm", "M10", 70, None),
        ("Bolt M10x70 8.8 (replaces 10.9)", "M10", 70, "8.8"),
        ("Bolt M10x70 8.8 or 10.9", "M10", 70, None),
        ("Bolt M10x70, 12.9 Nm", "M10", 70, None),
        ("Bolt M10x70 grade 8", "M10", 70, None),
        ("ISO 4017 M8x30 8.9", "M8", 30, "8.9"),
        ("4mm x 12mm cap screw", "M4", 12, None),
        ("M6 threaded rod (length 250 mm)", "M6", 250, None),
        ('18-8 steel screw, 1/4-20, 1-1/2" long', "1/4-20", 38.1, None),
        ("Hex bolt 3/8-16 x 2, Grade 5", "3/8-16", 50.8, "SAE 5"),
        ("Stud 3/4-10 x 6 ASTM A193 Grade B7", "3/4-10", 152.4, "A193 B7"),
        ("Pan head screw 6-19 x 5/8", "#6-19", 15.875, None),
        ('Screw (3/8", #4-40)', "#4-40", 9.525, None),
        ("Socket_Head_Screw_1_4-20x1_2", "1/4-20", 12.7, None),
        ("Bolt 2-4 1/2 x 10", "2-4.5", 254, None),
        ("Bolt 5/16 UNF x 1", "5/16-24", 25.4, None),
        ("Bolt 1/4-20 x 20", "1/4-20", None, None),
        ("4 1/4-20 bolts", None, None, None),
        ("Bolt 1/2-12 BSW", None, None, None),
        ('5/16" threaded rod', None, None, None),
        ("M3x10mmSHCS", "M3", 10, None),
        ("Bolt M1O", None, None, None),
        ("8mm x 30mm shoulder screw 12.9", None, None, "12.9"),
        ("Shoulder screw 8x30, M6 thread", "M6", None, None),
        ("Wood screw 4mm x 30mm", None, 30, None),
        ("M3x10 self-tapping screw", None, 10, None),
    ],
)
def test_bolts(text, thread, length, property_class):
    assert fields(text, "kind thread length property_class") == ["bolt", thread, length, property_class]
    assert thread or parse(text)["unclear"]


@pytest.mark.parametrize(
    ("text", "thread", "length"),
    [
        ("Trapezspindel Tr40x14(P7) LH", "Tr40x14(P7) LH", None),
        ("Screw Tr20x4", "Tr20x4", None),
        ("Lead screw Tr20x4 L=1.5 m", "Tr20x4", 1500),
        ("Lead screw Tr20x4 1 500 mm", "Tr20x4", 1500),
        ("Lead screw Tr20x4 x 1 500 mm", "Tr20x4", 1500),
        ("Lead screw Tr20x4, 1,500 mm long", "Tr20x4", 1500),
        ("Lead screw Tr 8 x 2 500 mm", "Tr8x2", 500),
        ("Lead screw Tr20x4 L=1.5", "Tr20x4", None),
        ("Lead screw Tr12x3x950, journal 18 mm long", "Tr12x3", 950),
        ("Lead screw Tr12x3, journal Ø8, 58 mm long", "Tr12x3", None),
        ("Lead screw Tr12x3, gudgeon 58 mm long", "Tr12x3", None),
        ("Lead screw Tr12x3 with nut (50 mm long)", "Tr12x3", None),
        ("Lead screw Tr12x3 with nut, 500 mm long", "Tr12x3", 500),
        ("Pohybový šroub Tr20x4, čep délky 80 mm, délka 900 mm", "Tr20x4", 900),
        ("Lead screw Tr8x2, lead 8 mm", "Tr8x8(P2)", None),
        ("Lead screw Tr 20x8 P2 dx L=300", "Tr20x8(P4)", 300),
        ("Trapezspindel Tr8x2 Steigung 8, Länge 300", "Tr8x8(P2)", 300),
        ("TR8x8 4-Start lead screw 420mm", "Tr8x8(P2)", 420),
        ("T8 lead screw 2mm pitch 8mm lead 300mm", "Tr8x8(P2)", 300),
        ("T8 lead screw 300mm lead 8mm pitch 2mm", "Tr8x8(P2)", 300),
        ("Stepper with lead screw Tr8x2 300mm", "Tr8x2", 300),
        ('ACME screw 1/2"-10 x 36, 5 starts', "1/2-10 ACME 5 starts", 914.4),
        ("ACME rod 3/4-6 x 2 feet", "3/4-6 ACME", 609.6),
        ("Lead screw Tr8x8", None, None),
        ("T8 lead screw, 2mm pitch", None, None),
        ("Lead screw Tr20x4, 2 starts", None, None),
        ("Lead screw Tr8x2, 4 entries", None, None),
        ("Lead screw Tr8x2, lead 7 mm", None, None),
    ],
)
def test_power_screws(text, thread, length):
    assert fields(text, "kind thread length") == ["power_screw", thread, length]


@pytest.mark.parametrize(
    ("text", "head", "standard"),
    [
        ("Hexagon socket flat head screw M5x12", "countersunk", None),
        ("Hex bolt M8x30 with flat washer DIN 125", "hexagon", None),
        ("Screw for cover ISO 10642 M8x30 8.8", "countersunk", "ISO 10642"),
        ("Šroub s podložkou ISO 7380 M8x30", "button", "ISO 7380"),
        ("Screw M8x30 for cover countersunk", "countersunk", None),
        ("Screw with flat washer DIN 125 M8x30", None, None),
        ("Low socket head screw M8x30", "low", None),
        ("Śruba z łbem grzybkowym M8x30", "button", None),
        ("SCR BTN HD M8x30", "button", None),
        ("C'SUNK screw M8x30", "countersunk", None),
        ("DIN EN ISO 7380-1 M5x12", "button", "ISO 7380"),
        ("Skrutka M8x30 STN 02 1103", "hexagon", "ČSN 02 1103"),
        ("Screw M6x20 ISO 898-1 DIN912", "socket", "DIN 912"),
    ],
)
def test_heads_and_standards(text, head, standard):
    assert fields(text, "head standard") == [head, standard]


@pytest.mark.parametrize(
    "text",
    [
        "Cable gland M20",
        "Insert for M3 screw",
        "Lead screw support",
        "Hammerkopfmutter M3",
        "DIN 985 M5",
        "Matice trapézového šroubu Tr20x4",
        "M3x10 standoff",
        "Ball screw 1605",
        "Lead screw Tr20x4 nut",
        "Sensor M12x50",
        "Bracket | uses M3x10 screws",
        "Heat-set insert | M3x5",
        "Spring pin 6x30",
        "2x20 pin header",
    ],
)
def test_what_is_no_screw(text):
    assert fields(text, "kind thread") == ["other", None]


def test_a_size_beside_an_unknown_noun_is_listed_and_not_taken():
    assert list(parse("Silentbloc M6x18")) == ["unclear"]


@pytest.mark.parametrize(
    ("text", "diameter", "length"),
    [
        ("Zylinderstift 10m6x50", 10, 50),
        ("Dowel pin 3/16 x 1", 4.7625, 25.4),
        ('Dowel pin, 1/8" diameter, 1/2" long', 3.175, 12.7),
        ("ISO 8734 - 6 x 30 - A - St", 6, 30),
        ("4x 3x10 dowel pin", 3, 10),
        ("Dowel pin, dia 2.90-2.95mm", 2.9, None),
        ("20mm dowel pin", None, None),
    ],
)
def test_pins(text, diameter, length):
    assert fields(text, "diameter length") == [diameter, length]


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("Parallel key B 8x7x22", "B"),
        ("Passfeder DIN 6885-B 8x7x22", "B"),
        ("Parallel key 8x7x22, form B", "B"),
        ("Parallel key B 8x7x22 | Parallel key B 8x7x22", "B"),
        ("DIN 6885 B 8x7x22 | Parallel key 8x7x22", "B"),
        ("Pero těsné B 8x7x22", "B"),
        ("Parallel key 8x7x22, Rev B", None),
        ("Parallel key 8x7x22 for shaft B", None),
        ("Passfeder 8x7x22 Getriebe B", None),
    ],
)
def test_a_letter_is_the_form_of_a_key_only_in_its_place(text, form):
    assert fields(text, "kind key_form") == ["key", form]


def test_keys():
    assert parse("Parallel key A14x9x70") == {"kind": "key", "key_form": "A", "width": 14, "height": 9, "length": 70}
    assert fields("Pero 8e7 x 7 x 36 ČSN 02 2562", "width height length") == [8, 7, 36]
    assert "kind" not in parse("Parallel key 1/4 x 1/4 x 1")


@pytest.mark.parametrize(
    ("material", "property_class"),
    [("Steel 8.8", "8.8"), ("Grade 5", "SAE 5"), ("Titanium grade 5", None), ("1.4301", None), ("A2", None)],
)
def test_a_class_in_a_material(material, property_class):
    assert parse(material).get("property_class") == property_class


def test_evidence():
    assert evidence("Hex bolt M8x30") == {"name", "size"}
    assert evidence("Washer") == {"name"}
    assert evidence("M8x30") == {"size"}
    assert evidence("2026-10-24") == evidence("Sensor M12x50") == set()


PIECES = 'M Tr T x - / , ( ) | # . " 0 1 2 8 20 1/4 0.5 8.8 500 mm m screw lead pitch starts pin key nut with long'
PIECES += " length ACME UNC DIN 912 dowel journal P L shoulder dia grade"


@pytest.mark.slow
@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from([*PIECES.split(), " ", " ", " "]), max_size=14).map("".join) | st.text())
def test_any_text_gives_sound_fields(text):
    part = parse(text)
    assert all(0 < part[name] < math.inf for name in ("length", "diameter", "width", "height") if name in part)
    if "thread" in part:
        assert designation.parse(part["thread"])["diameter"] > 0


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("Ringschraube M8 4.6", "special", "lifting"),
        ("Závěsný šroub M8", "special", "lifting"),
        ("Šroub s okem M8", "special", "lifting"),
        ("Śruba z uchem M8", "special", "lifting"),
        ("Dehnschraube M12x80 8.8", "special", "waisted"),
        ("Reduced shank bolt M12x80", "special", "waisted"),
        ("Spring-type straight pin 8x30", "special", "spring"),
        ("Slotted pin 8x30", "special", "spring"),
        ("Schwerspannstift 8x30", "special", "spring"),
        ("Spiralstift 8x30", "special", "spring"),
        ("Kołek sprężynowy 8x30", "special", "spring"),
        ("Kolík pružinový 8x30", "special", "spring"),
        ("Skrutka s polguľovou hlavou M8x30", "head", "button"),
        ("Šroub s půlkulovou hlavou M8x30", "head", "button"),
        ("Halbrundschraube M8x30", "head", "button"),
        ("Zylinderschraube niedr. Kopf M8x30", "head", "low"),
        ("Śruba z łbem niskim M8x30", "head", "low"),
        ("Śruba M8x30 stal niskostopowa", "head", None),
        ("Šroub M8x30 nízkolegovaná ocel", "head", None),
        ("Lead screw 1/2-10 ACME x 2 ft 6 in", "length", 762),
        ("Lead screw 1/2-10 ACME x 2'-6\"", "length", 762),
        ("Lead screw 1/2-10 ACME, 2 ft 6 in long", "length", 762),
        ("Lead screw 1/2-10 ACME, length 2' 6 1/2\"", "length", 774.7),
        ("Lead screw 1/2-10 ACME x 2 ft 6 pcs", "length", 609.6),
    ],
)
def test_words_that_weaken_a_part_are_read(text, field, value):
    assert parse(text).get(field) == value


@pytest.mark.parametrize(
    ("text", "steel"),
    [
        ("Dowel pin 6x30 S235JR", "S235JR"),
        ("Dowel pin 6x30, c45+qt", "C45+QT"),
        ("Kolík 6x30 - 11 600", "11 600"),
        ("Dowel pin 6x30 A2", "A2"),
        ("Dowel pin 6x30 for S235 plate", None),
        ("Parallel key C10x8x40", None),
        ("Parallel key A4 x 4 x 20", None),
        ("Kołek 6x30H7", None),
    ],
)
def test_the_steel_is_the_parts_own(text, steel):
    assert parse(text).get("steel") == steel
