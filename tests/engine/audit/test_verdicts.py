import pytest

RULES = """\
inputs:
  x: {unit: mm}
  y: {unit: mm}
  n: {type: integer, default: 2, min: 1}
  u: {unit: mm}
rules:
  - {id: r, title: R, source: s, basis: company, %s}
"""


@pytest.fixture
def judged(write, audit):
    def judged(rule, row):
        return audit(f"id,x,y,n,u\na,{row}\n", write("rules.yaml", RULES % rule))

    return judged


@pytest.mark.parametrize(
    ("rule", "row", "verdict"),
    [
        ("check: x - 25 mm <= y", "25.3,0.3,,", "pass"),
        ("check: x - 25 mm >= y", "25.4,0.4,,", "pass"),
        ("check: x - 25 mm < y", "25.4,0.4,,", "fail"),
        ("check: x - 25 mm > y", "25.3,0.3,,", "fail"),
        ("check: x <= y", "0.300001,0.3,,", "fail"),
        ("check: x <= y", "1 in,25.4,,", "pass"),
        ("check: x >= y", "NaN,1,,", "unjudged"),
        ("check: x >= y", "inf,1,,", "unjudged"),
        ("check: x <= y", ",1,,", "unjudged"),
        ("check: x / y >= 1", "1,0,,", "unjudged"),
        ("check: sqrt(x / y) >= 0", "-1,1,,", "unjudged"),
        ("check: 'min(x, y) <= 5 mm'", "1,,,", "unjudged"),
        ("check: x * n <= y", "1,2,,", "pass"),
        ("check: x * n <= y", "1,2,two,", "unjudged"),
        ("check: x * n <= y", "1,2,1.5,", "unjudged"),
        ("check: 'first(x, y) <= 5 mm'", "?,1,,", "unjudged"),
        ("check: 'first(x, y) <= 5 mm'", ",1,,", "pass"),
        ("check: y <= x <= 0 mm", "0,1,,", "unjudged"),
        ("when: y > 0, check: x > 0", "1,,,", "unjudged"),
        ("when: given(y), check: x > y", "1,n/a,,", "unjudged"),
        ("when: y > 0, check: x > 0", "1,-1,,", None),
        ("guard_band: u, check: x <= y", "9,10,,1", "pass"),
        ("guard_band: u, check: x <= y", "9.1,10,,1", "inconclusive"),
        ("guard_band: u, check: x <= y", "11,10,,1", "inconclusive"),
        ("guard_band: u, check: x <= y", "11.1,10,,1", "fail"),
        ("guard_band: u, check: x <= y", "1,10,,?", "unjudged"),
        ("guard_band: u, check: x <= y", "10.5,10,,-1", "unjudged"),
    ],
)
def test_verdict_and_exit_code(judged, rule, row, verdict):
    result = judged(rule, row)
    assert result.findings["verdict"].to_list() == ([verdict] if verdict else [])
    assert result.exit_code == {"pass": 0, "fail": 1}.get(verdict, 3)
    assert bool(result) is (verdict == "pass")


def test_a_message_names_each_cell_and_its_cause(judged):
    assert judged("check: x <= y", "#DIV/0!,,,").findings["message"][0] == "x '#DIV/0!' is not a number; y is blank"


def test_a_default_is_shown_as_assumed(judged):
    result = judged("check: x * n <= y", "1,2,,")
    assert (result.findings["assumed"][0], result.summary["assumed"]) == ("n = 2", {"n": 1})


def test_a_warning_fails_the_audit_only_when_asked(write, audit):
    rules = write("rules.yaml", RULES % "severity: warning, check: x <= y")
    assert [audit("x,y\n2,1\n", rules, fail_on=level).exit_code for level in ("error", "warning")] == [0, 1]


def test_a_finding_reads_as_a_sentence_and_names_its_own_standard(cells):
    # M10-6g: 9.026 + 3 × 0.895 − 0.866025 × 1.5 + 0.002134 − 0.002 = 10.412096
    message = "M10-6g pitch diameter deviation -0.1712 mm is 7.2 µm below the lower limit -0.164 mm"
    assert cells(
        "thread,over_wires,wire\nM10-6g,10.240896,0.895\nM10-6g,10.240896,\n", "message source", "threads"
    ) == [
        (message, "STN 25 4108; ISO 965-1"),
        (f"{message}; assumed: wire = 0.895 mm", "STN 25 4108; ISO 965-1"),
    ]


def test_a_verdict_on_a_disputed_cell_says_so(cells):
    assert "disputed" in cells("thread,pitch_diameter\nTr44x12-7e,37.6\n", "message", "threads")[0][0]


def test_the_spread_of_a_characteristic(run, write):
    from normcheck.engine.totals.spread import KEY, pool
    from normcheck.runs.audit.run import run_audit
    from normcheck.runs.settings import Settings

    for name, rows in {"a.csv": "A,1\nA,2\nB,6\n", "b.csv": "B,11\nB,10\n"}.items():
        write(name, f"lot,measured\n{rows}")
    spread = run_audit(
        ["."], Settings.of(rules="dimensions", set={"lower_limit": "0", "upper_limit": "10"})
    ).totals.spread
    assert spread.moments.select("lot", "n", "failed", "mean", "m2").rows() == [
        ("A", 2, 0, 1.5, 0.5),
        ("B", 3, 1, 9, 14),
    ]
    assert pool(spread.moments, KEY).select("n", "mean", "m2", "min", "max").row(0) == (5, 6, 82, 1, 11)
    assert spread.bins.filter(spread.bins["centre"] > 10)["count"].sum() == 1
