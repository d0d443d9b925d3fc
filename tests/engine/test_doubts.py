import json
import pickle

import pytest

from normcheck.engine.account import Account
from normcheck.engine.doubt_wording import worded
from normcheck.engine.doubts import Cell, Doubt
from normcheck.runs.audit.cache_entry import decoded, encoded


@pytest.fixture
def doubt():
    account = Account("a.xlsx", "xlsx", "Cover")
    account.doubt("title_rejects", "ignore_rejection", line=2, column=1, label="Visual", value="{NOK}")
    return account.doubts[0]


def test_a_doubt_knows_its_place_and_is_worded_with_its_remedy(doubt):
    assert (doubt.file, doubt.sheet, doubt.cells) == ("a.xlsx", "Cover", (Cell(2, 1),))
    assert worded(doubt) == (
        "a.xlsx, sheet 'Cover': line 2 gives 'Visual' as '{NOK}'. "
        "If the findings account for that, settle it with --ignore 'Visual'."
    )


def test_a_doubt_is_the_same_key_after_the_cache_and_the_cluster(doubt):
    cached = decoded(json.loads(json.dumps(encoded(doubt, None))), None)
    assert {cached, pickle.loads(pickle.dumps(doubt))} == {doubt}


def test_a_header_is_quoted_for_the_shell_and_for_toml():
    doubt = Doubt.of("column_rejects", "read_or_ignore_column", file="a.csv", header="Jo's", key="measured 2")
    assert worded(doubt).endswith(
        """--map 'measured 2=Jo'"'"'s' or --ignore 'Jo'"'"'s'. """
        """In normcheck.toml, that is map."measured 2" = "Jo's" or ignore = ["Jo's"]."""
    )
