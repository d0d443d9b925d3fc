import pytest

from normcheck._errors import NormcheckError
from normcheck.datasets.machines import qif, xml_elements
from normcheck.engine.account import Account
from normcheck.engine.batch import LINE, ROW_FAULT, STATED
from normcheck.engine.doubt_wording import worded

pytestmark = pytest.mark.slow


def tags(**children):
    return "".join(f"<{tag}>{text}</{tag}>" for tag, text in children.items())


def unit(name, factor):
    return tags(UnitName=name, UnitConversion=tags(Factor=factor))


UNITS = tags(
    PrimaryUnits=tags(AngularUnit=unit("degree", 0.01745), LinearUnit=unit("mm", 0.001)),
    OtherUnits=tags(LinearUnit=unit("inch", 0.0254)),
)
PLUS_MINUS = tags(Tolerance=tags(MaxValue=0.2, MinValue=-0.1, DefinedAsLimit="false"))
ZONE = tags(ToleranceValue=0.6)


def document(kind="Diameter", definition=PLUS_MINUS, nominal="", value="10.1", status="PASS", more="", piece="PASS"):
    measured = tags(Status=tags(CharacteristicStatusEnum=status), CharacteristicItemId=3, Value=value) + more
    nominal = tags(CharacteristicDefinitionId=1, TargetValue=10) + nominal
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<QIFDocument xmlns="http://qifstandards.org/xsd/qif3"><FileUnits>{UNITS}</FileUnits>
<Product><PartSet><Part id="9"><ModelNumber>Příruba</ModelNumber></Part></PartSet></Product><Characteristics>
<{kind}CharacteristicDefinition id="1">{definition}</{kind}CharacteristicDefinition>
<{kind}CharacteristicNominal id="2">{nominal}</{kind}CharacteristicNominal>
<{kind}CharacteristicItem id="3">{tags(Name="Bore", CharacteristicNominalId=2)}</{kind}CharacteristicItem>
</Characteristics><Results><MeasurementResults id="5"><MeasuredCharacteristics>
<{kind}CharacteristicMeasurement id="4">{measured}</{kind}CharacteristicMeasurement>
</MeasuredCharacteristics>
{tags(InspectionStatus=tags(InspectionStatusEnum=piece), ActualComponentIds=tags(Id=6))}</MeasurementResults>
<ActualComponent id="6"><SerialNumber>0042</SerialNumber></ActualComponent></Results></QIFDocument>"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        read.path = tmp_path / "flange.xml"
        read.path.write_text(text, encoding)
        read.account = Account(str(read.path), "")
        rows = [row for chunk in qif.chunks(read.path, read.account, None) for row in chunk.to_dicts()]
        return [{name: cell for name, cell in row.items() if cell is not None} for row in rows]

    return read


def limits(row):
    return tuple(float(row[name]) if name in row else None for name in ("lower_limit", "upper_limit"))


@pytest.mark.parametrize("word", ["CharacteristicMeasurement", "CharacteristicActual"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "windows-1250"])
def test_ids_lead_from_a_measurement_to_its_tolerance(read, word, encoding):
    text = document().replace("CharacteristicMeasurement", word)
    assert read(text.replace("UTF-8", encoding) if "1250" in encoding else text, encoding) == [
        {
            LINE: 8,
            STATED: True,
            "id": "0042",
            "part": "Příruba",
            "name": "Bore",
            "reading": "10.1",
            "nominal": "10",
            "lower_deviation": "-0.1",
            "upper_deviation": "0.2",
            "unit": "mm",
        }
    ]
    assert qif.recognises(read.path, read.path.read_bytes())


def test_each_result_is_a_piece(read):
    start, results, end = document().replace("0042", "").replace("MeasurementResults", "\0").split("\0")
    one = f"MeasurementResults{results}MeasurementResults"
    assert [row["id"] for row in read(f"{start}{one}><{one}{end}")] == ["1", "2"]


@pytest.mark.parametrize(
    ("kind", "definition", "expected"),
    [
        ("Diameter", tags(Tolerance=tags(MaxValue=10.2, MinValue=9.9, DefinedAsLimit="true")), (9.9, 10.2)),
        ("Radius", tags(Tolerance=tags(MaxValue=0.5, DefinedAsLimit=1)), (None, 0.5)),
        ("Flatness", ZONE, (None, 0.6)),
        ("Flatness", '<ToleranceValue linearUnit="inch">0.01</ToleranceValue>', (None, 0.254)),
        ("PointProfile", ZONE, (-0.3, 0.3)),
        ("PointProfile", ZONE + tags(OuterDisposition=0.5), (-0.1, 0.5)),
        ("PointProfile", ZONE + tags(OuterDisposition=0), (-0.6, 0)),
        ("PointProfile", ZONE + tags(UnequallyDisposedZone=-0.1), (-0.4, 0.2)),
        ("Diameter", "", (None, None)),
    ],
)
def test_limits(read, kind, definition, expected):
    [row] = read(document(kind, definition))
    assert limits(row) == expected
    assert ROW_FAULT not in row


def test_a_shared_tolerance_is_followed(read):
    text = document(definition=tags(Tolerance=tags(DefinitionId=7, DefinedAsLimit="true")))
    shared = f'<LinearTolerance id="7">{tags(MaxValue=11, MinValue=9)}</LinearTolerance>'
    assert limits(read(text.replace("</Characteristics>", shared + "</Characteristics>"))[0]) == (9, 11)


def test_units(read):
    assert read(document("AngleBetween"))[0]["unit"] == "degree"
    assert read(document("Angularity", ZONE))[0]["unit"] == "mm"
    drawn_in_inches = document().replace("</PrimaryUnits>", tags(PMILinearUnit=unit("in", 0.0254)) + "</PrimaryUnits>")
    assert read(drawn_in_inches)[0]["unit"] == "in"


@pytest.fixture
def judge(write, cells):
    return lambda text: cells(write("part.qif", text), "verdict value lower upper")


@pytest.mark.parametrize(("zone", "limits"), [("HOLE", (10, 10.015)), ("SHAFT", (9.985, 10))])
def test_a_fit_is_an_iso_class(judge, zone, limits):
    fit = f'<LimitsAndFitsSpecification zoneVariance="{zone}">{tags(FormVariance="H", Grade=7)}'
    assert judge(document(definition=fit + "</LimitsAndFitsSpecification>", value=10)) == [("pass", 10, *limits)]


def test_extremes_are_judged_too(judge):
    assert judge(document(more=tags(MaxValue=10.2, MinValue=9.9))) == [("pass", 10.1, 9.9, 10.2)]
    assert judge(document(more=tags(MaxValue=10.2, MinValue=9.85))) == [("fail", 9.85, 9.9, 10.2)]


@pytest.mark.parametrize(
    ("kind", "disposition", "expected"),
    [
        ("SurfaceProfile", "", ("fail", 0.7, None, 0.6)),
        ("SurfaceProfile", tags(OuterDisposition=0.4), ("pass", 0.2, None, 0.6)),
        ("PointProfile", "", ("fail", 0.35, -0.3, 0.3)),
    ],
)
def test_the_worst_deviations_must_lie_in_the_zone(judge, kind, disposition, expected):
    worst = tags(WorstPositiveDeviation=0.35, WorstNegativeDeviation=-0.05)
    assert judge(document(kind, ZONE + disposition, value=0.2, more=worst)) == [expected]


def test_the_files_own_fail_is_never_a_pass(judge):
    assert judge(document(status="FAIL"))[0][0] == "unjudged"


def test_the_values_of_one_point_share_their_status(judge):
    on_feature = tags(FeatureMeasurementIds=tags(Id=30))
    failed = tags(Status=tags(CharacteristicStatusEnum="FAIL"), CharacteristicItemId=3, Value=0) + on_feature
    end = "</MeasuredCharacteristics>"
    for value, verdict in [(-0.4, "fail"), (-0.2, "unjudged")]:
        text = document("PointProfile", ZONE, value=value, status="FAIL", more=on_feature)
        findings = judge(text.replace(end, tags(PointProfileCharacteristicMeasurement=failed) + end))
        assert [finding[0] for finding in findings] == [verdict, "pass"]


@pytest.mark.parametrize(
    ("definition", "more", "expected"),
    [
        (tags(MaterialCondition="MAXIMUM"), tags(Bonus=0.15), ("pass", 0.7, None, 0.75)),
        (tags(MaterialCondition="MAXIMUM", MaximumToleranceValue=0.65), tags(Bonus=0.15), ("fail", 0.7, None, 0.65)),
        (tags(MaterialCondition="REGARDLESS"), tags(Bonus=0.15), ("fail", 0.7, None, 0.6)),
        (tags(MaterialCondition="MAXIMUM"), "", ("unjudged", 0.7, None, None)),
    ],
)
def test_a_stated_bonus(judge, definition, more, expected):
    assert judge(document("Position", ZONE + definition, value=0.7, more=more)) == [expected]


@pytest.mark.parametrize(
    ("side", "condition", "upper"),
    [("INTERNAL", "MAXIMUM", 0.8), ("EXTERNAL", "MAXIMUM", 0.7), ("INTERNAL", "LEAST", 0.7)],
)
def test_the_size_of_the_same_feature_gives_the_bonus(judge, side, condition, upper):
    on_feature = tags(FeatureMeasurementIds=tags(Id=30))
    plan = f"""<CircleFeatureDefinition id="20">{tags(InternalExternal=side)}</CircleFeatureDefinition>
<CircleFeatureNominal id="21">{tags(FeatureDefinitionId=20, Location="1 2 3")}</CircleFeatureNominal>
<CircleFeatureItem id="22">{tags(FeatureNominalId=21)}</CircleFeatureItem>
<PositionCharacteristicDefinition id="11">{ZONE}{tags(MaterialCondition=condition)}</PositionCharacteristicDefinition>
<PositionCharacteristicNominal id="12">{tags(CharacteristicDefinitionId=11)}</PositionCharacteristicNominal>
<PositionCharacteristicItem id="13">{tags(FeatureItemIds=tags(Id=22), CharacteristicNominalId=12)}
</PositionCharacteristicItem></Characteristics>"""
    position = tags(PositionCharacteristicMeasurement=tags(CharacteristicItemId=13, Value=0.65) + on_feature)
    text = document(more=on_feature).replace("</Characteristics>", plan)
    text = text.replace("<MeasuredCharacteristics>", "<MeasuredCharacteristics>" + position)
    # The size of 10.1 is 0.2 above its lower limit, and 0.1 below its upper.
    assert judge(text)[0] == ("pass", 0.65, None, upper)


def test_each_segment_of_a_composite_tolerance_is_a_row(read):
    definition = ZONE + tags(SecondCompositeSegmentPositionDefinition=tags(ToleranceValue=0.1))
    segment = tags(SecondCompositeSegmentPositionMeasurement=tags(Value=0.15))
    rows = read(document("Position", definition, value=0.4, more=segment))
    assert [(row["reading"], row["upper_limit"]) for row in rows] == [("0.4", "0.6"), ("0.15", "0.1")]


@pytest.mark.parametrize(
    "text",
    [
        document(definition=tags(NonTolerance="MEASURED")),
        document(definition="", status="BASIC_OR_TED"),
        document("UserDefinedAttribute", "", value="smooth"),
    ],
    ids=range(3),
)
def test_what_has_nothing_to_judge_is_counted(read, text):
    assert read(text) == []
    assert read.account.notes[0].endswith(": 1.")


FAULTS = {
    "no limits to judge by (the file's status is FAIL)": document("UserDefinedAttribute", "", status="FAIL"),
    "status is FAIL": document(definition=tags(NonTolerance="MEASURED"), status="FAIL"),
    "FailValues": document("UserDefinedAttribute", "", tags(FailValues=tags(StringValue="rough")), "rough"),
    "neither a measured value nor a pass": document("Thread", "", value="", status="NOT_ANALYZED"),
    "went wrong": document(status="SYSERROR"),
    "gives the piece FAIL": document(piece="FAIL"),
    "negative": document("SurfaceProfile", ZONE, value=-5),
    "ToleranceValue -0.1 is negative": document("Flatness", tags(ToleranceValue=-0.1)),
    "varies": document("SurfaceProfileNonUniform", ZONE + tags(ToPointToleranceValue=0.1)),
    "'wide' on line 4 is not a number": document("PointProfile", tags(ToleranceValue="wide")),
    "MaxValue on line 4 is empty": document().replace(">0.2<", "><"),
    "neither true nor false": document().replace("false", "ano"),
    "no factor": document().replace("<Value>", '<Value linearUnit="mil">'),
    "another QIF document": document().replace("<CharacteristicItemId>", '<CharacteristicItemId xId="1">'),
    "no characteristic nominal with the id '2'": document().replace('id="2"', 'id="8"'),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_what_cannot_be_judged_does_not_vanish(read, cause):
    assert cause in read(FAULTS[cause])[-1][ROW_FAULT]


def test_a_plan_without_results_is_a_doubt(read):
    assert read("<QIFDocument/>") == []
    assert "no QIF MeasurementResults" in worded(read.account.doubts[0])


REFUSALS = {
    "xml:1: a DOCTYPE": '<!DOCTYPE q [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><QIFDocument>&b;</QIFDocument>',
    "xml:11: the XML is damaged or cut short": document()[:-20],
    "nested more than 100 deep": "<a>" * 101,
    "tag or comment is longer": f'<QIFDocument a="{"x" * 11_000_000}',
    "text of Value is longer": document(value="1" * 100_001),
    "the id 3 is used twice": document().replace(
        "</Characteristics>", '<AngleCharacteristicItem id="3"/></Characteristics>'
    ),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusals(read, cause):
    with pytest.raises(NormcheckError, match=cause):
        read(REFUSALS[cause])


def test_geometry_and_points_do_not_count_towards_the_limit(read, monkeypatch):
    monkeypatch.setattr(xml_elements, "MAX_KEPT", 100)
    assert len(read(document(more=tags(PointDeviations="<a/>" * 100)))) == 1
    with pytest.raises(NormcheckError, match="more than 100 elements"):
        read(document(more="<a/>" * 100))


def test_a_standard_uncertainty_is_doubled(read):
    (row,) = read(document().replace("<Value>", '<Value combinedUncertainty="0.05">'))
    assert float(row["uncertainty"]) == 0.1


def test_what_the_file_leaves_open_does_not_pass(read):
    assert read(document(status="INDETERMINATE"))[0][STATED] is False
    assert "NOT_MEASURED" in read(document(piece="NOT_MEASURED"))[-1][ROW_FAULT]
