import ast
from pathlib import Path

from normcheck.engine import doubt_wording as audit_wording
from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.doubt_wording import OPTIONS, SENTENCES, DoubtError, lot_worded

ROOT = Path(__file__).parents[3]


def doubts_in_source():
    """Each doubt that the code of lots can raise, with 1 for every argument."""
    for path in [*(ROOT / "engine/lots").rglob("*.py"), *(ROOT / "runs/lots").rglob("*.py")]:
        for call in (node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)):
            codes = [argument.value for argument in call.args if isinstance(argument, ast.Constant)]
            if codes and ast.unparse(call.func) in ("Doubt.of", "doubt_at", "incomplete"):
                yield Doubt.of(*codes, **{keyword.arg: "1" for keyword in call.keywords})


def test_every_code_has_a_sentence_that_its_arguments_fill():
    doubts = list(doubts_in_source())
    assert {doubt.code for doubt in doubts} == set(SENTENCES)
    assert {remedy for doubt in doubts for remedy in doubt.remedies} == set(OPTIONS)
    assert all(map(lot_worded, doubts))


def test_no_code_hides_one_of_the_audit():
    assert not SENTENCES.keys() & audit_wording.SENTENCES.keys()
    assert not OPTIONS.keys() & audit_wording.OPTIONS.keys()


def test_an_error_is_worded_with_its_remedies_and_then_its_consequence():
    doubt = Doubt.of("unread_dates", "read_dates", "ignore_dates", file="a.csv", header="Day")
    assert str(DoubtError(doubt, "Nothing was recorded.")) == (
        "a.csv: lots count in the order of their dates, but the column 'Day' was not read. "
        "If it holds them, give --map 'date=Day'. "
        "To take the order of the rows, --ignore that column. Nothing was recorded."
    )
