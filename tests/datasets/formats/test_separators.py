import pytest

from normcheck.datasets.formats.encoding import detect_encoding
from normcheck.datasets.formats.separators import detect_separator


@pytest.mark.parametrize(
    ("text", "separator"),
    [
        ("Síla, N;Vůle, mm\n10,5;0,1\n10,7;0,2", ";"),
        ("Zkouška, dávka 5\nBrno, 5 March\nČep;Síla\n1;10,5", ";"),
        ("Lot,A7\nČep;Síla\n1;10,5\n2;10,7", ";"),
        ("# exported; do not edit\npin,load_a\n1,10\n2,11", ","),
        ('pin,remark\n1,"a;b;c"\n2,"two\nlines; d"', ","),
        ("pin,remark\n1,a;b\n2,c;d", ","),
        ("Pins\npin, load_a\n1, 10.5\n2, 10.7", ","),
        ("Pins\npin\tremark\n1\tBolt,M10,zinc", "\t"),
        ("Customer,ACME\nOrder,4711\nDate,today\nid;measured\n1;10", ";"),
        ("Report\nthread; material\nM10; E295", ";"),
    ],
)
def test_the_separator_of_a_table(text, separator):
    assert detect_separator(text.split("\n")) == separator


@pytest.mark.parametrize(
    "text",
    [
        "Síla\n10,5\n10,7",
        "Síla\n,02\n10,07\n,",
        "Síla\nn/a,02\n10,07",
        "measured\n,02\n,03\n10,07",
        "measured\nok,fine\n10,07",
        "Zkouška, 5 March\nSíla\n10,5 N\n10,7 N",
        "Customer,ACME\nmeasured\n10,5\n10,7",
        "thread\nM12x1,5\nM10x1,25-6g",
        "description\nBolt M10, zinc\nNut M10, 8\nNut M12, 8",
    ],
)
def test_the_commas_of_a_single_column_are_no_separators(text):
    assert detect_separator(text.split("\n")) == "\t"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Čep;Rozteč;Počet", "windows-1250"),
        ("Siła;Ciężar", "windows-1250"),
        ("Znak;Naměřeno\n" + "Länge;1\n" * 50, "windows-1250"),
        ("Repère;Diamètre", "windows-1252"),
        ("REPÈRE;DIAMÈTRE", "windows-1252"),
        ("Quantità;Ø", "windows-1252"),
        ("Tamaño;Año", "windows-1252"),
        ("Усилие;Зазор", "windows-1251"),
    ],
)
def test_the_code_page_of_a_table(text, encoding):
    assert detect_encoding(text.encode(encoding)) == encoding
