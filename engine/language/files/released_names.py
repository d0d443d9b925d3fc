"""Reads released_names.txt, which tells the names that a built-in set was released with from its later ones."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from normcheck.engine.language import catalogue
from normcheck.engine.language.files.schema import RuleFile

FIRST_RELEASE = ("first",)
BOTH_RELEASES = ("first", "second")


def released_names(files: Sequence[RuleFile], section: str, releases: Sequence[str]) -> set[str]:
    """The names that these releases brought to the built-in sets among the files. A library goes by all sets."""
    record = _record()
    paths = {file.place().path.resolve() for file in files}
    all_sets = {rule_set for _, rule_set, _ in record}
    sets = {rule_set for rule_set in all_sets if catalogue.find(rule_set) in paths} or all_sets
    return {name for release in releases for rule_set in sets for name in record.get((release, rule_set, section), ())}


@cache
def _record() -> dict[tuple[str, str, str], list[str]]:
    text = Path(__file__).with_name("released_names.txt").read_text(encoding="utf-8")
    without_comments = re.sub(r"#.*", "", text).strip()
    blocks = (block.replace(":", "").split() for block in without_comments.split("\n\n"))
    return {(release, rule_set, section): names for release, rule_set, section, *names in blocks}
