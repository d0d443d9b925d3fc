import re

import pytest

from normcheck.engine.doubt_wording import OPTIONS, SENTENCES
from normcheck.engine.doubts import Doubt
from normcheck.web import remedies

NAMES_AN_OPTION = re.compile(r"--[a-z]|normcheck\.toml")
REJECTED = "Lot,Dimensions,Visual\nL4,OK,NOK\nCharacteristic,Requirement,Actual\nbore,Ø10 ±0.1,10.05\n"


def buttons(page):
    return re.findall(r'action="([^"]+/doubt/\d+)"[^>]*>\s*<p>.*</p><button>', page.text)


def test_the_page_has_every_remedy_and_names_no_option():
    assert {*remedies.CONTROLS, *remedies.BUTTONS} == set(OPTIONS)
    names = set(re.findall(r"{(\w+)", " ".join([*SENTENCES.values(), *remedies.CONTROLS.values()])))
    for code in SENTENCES:
        doubt = Doubt(code, arguments=tuple((name, "x") for name in names), remedies=tuple(OPTIONS))
        assert not NAMES_AN_OPTION.search(remedies.sentence(doubt))


@pytest.mark.slow
def test_the_report_names_options_only_when_it_is_taken_from_the_page(client):
    page = client.check("id,nominal,tolerance,measured,measurd\n1,20,H7,20.01,20.5\n", rules="dimensions")
    framed = client.get(re.search(r'<iframe src="([^"]+)"', page.text)[1])
    for shown in (framed, client.get(f"{page.address}/calculation?line=2")):
        assert "In the list under its header, choose what it holds" in shown.text
        assert "--map" not in shown.text
    assert "--map" in client.get(f"{page.address}/reports/report.html").text


@pytest.mark.slow
def test_a_rejection_is_settled_file_by_file(client):
    page = client.post("check", {"rules": "dimensions"}, [("files", name, REJECTED) for name in ("a.csv", "b.csv")])
    page = client.post(buttons(page)[0])
    assert "a.csv: line 2" not in page.text
    assert "b.csv: line 2 gives 'Visual' as 'NOK'." in page.text
    assert "✓ Conforms" in client.post(buttons(page)[0]).text


@pytest.mark.slow
def test_no_button_leaves_out_a_column_that_is_read(client):
    page = client.check("Result:,NOK\n\nCharacteristic,LSL,USL,Actual,Result\nbore,1,2,1.5,OK\n", rules="dimensions")
    assert "line 1 gives 'Result' as 'NOK'." in page.text
    assert not buttons(page)
    assert client.post(f"{page.address}/doubt/0").status == 404


@pytest.mark.slow
def test_the_list_under_a_header_confirms_a_shared_load(client):
    page = client.check("id,description,Force per bolt [kN],count\n1,ISO 4762 M8x30 8.8,1,4\n", rules="bom")
    assert "say so by choosing force in the list under its header" in page.text
    assert "✓ Conforms" in client.settle(page, "Force per bolt [kN]", "force").text
