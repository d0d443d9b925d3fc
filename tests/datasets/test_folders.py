import errno
import glob
import os
import sys
from pathlib import Path

import pytest

import normcheck
from normcheck.datasets.folders import matches

GOOD = "measured,upper_limit\n1,2\n"


@pytest.mark.parametrize(
    "pattern", ["*", "**", "d/**", "**/*.csv", "d/*/", "*/e/[ab].csv", "d/.*", "d/**/e/*", "d/../?.csv", "no/*", ""]
)
def test_a_pattern_matches_what_pythons_own_does(write, pattern):
    for name in ("a.csv", "d/b.csv", "d/.c.csv", "d/e/a.csv", "d/e/f.txt", "d/.git/a.csv"):
        write(name, "")
    expected = set(map(Path, glob.glob(pattern, recursive=True)))  # noqa: PTH207
    assert set(matches(pattern)) - {Path()} == expected


@pytest.mark.skipif(sys.platform == "win32", reason="needs links")
@pytest.mark.parametrize(
    "items", [["data"], ["data/**/*.csv"], ["data/*/*.csv"], ["data/dead", "data/good", "data/locked", "data/loop"]]
)
def test_what_cannot_be_entered_is_named_and_the_rest_is_judged(write, monkeypatch, items):
    write("data/good/a.csv", GOOD), write("data/locked/b.csv", GOOD)
    for link, target in {
        "dead": "/not/mounted",
        "loop": "loop",
        "good/again": ".",
        "good/drawing.pdf": "/gone",
    }.items():
        Path("data", link).symlink_to(target)
    scandir = os.scandir

    def locked(path):
        if str(path) == "data/locked":
            raise PermissionError(errno.EACCES, "Permission denied")
        return scandir(path)

    monkeypatch.setattr(os, "scandir", locked)
    audit = normcheck.check(items, "dimensions")
    assert (audit.exit_code, audit.counts["pass"]) == (3, 1)
    named = [file["error"].partition(":")[0] for file in audit.summary["inputs"] if file["error"]]
    assert named == ["data/dead", "data/locked", "data/loop"]
