"""Loads a rule set, from the user's cache folder when none of its files has changed.

Compiling takes longer than checking a small file, mostly to parse YAML and to import Pint.
"""

import hashlib
import pickle
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

import polars as pl

from normcheck._user_cache import keep, kept
from normcheck.engine.language import catalogue
from normcheck.engine.language.model import RuleSet

_PACKAGE = catalogue.BUILT_IN.parent


def load_rules(name: str | Path) -> RuleSet:
    """The compiled rule set for a built-in name or a path."""
    path = catalogue.find(name)
    key = hashlib.sha256(f"{catalogue.label(path)} {path.resolve()} {program_fingerprint()}".encode()).hexdigest()
    stored = kept(f"{key}.rules")
    if stored:
        rule_set: RuleSet = pickle.loads(stored)
        if not changed_files(rule_set.files):
            return rule_set
    from normcheck.engine.language.compiler.compile import compile_file

    rule_set = compile_file(path)
    with suppress(RecursionError):
        keep(f"{key}.rules", pickle.dumps(rule_set))
    return rule_set


def changed_files(hashes: dict[str, str]) -> list[str]:
    """The rule files and tables that are gone, or differ from the SHA-256 on record."""
    paths = {name: catalogue.labelled(name) for name in hashes}
    return [
        name
        for name, path in paths.items()
        if not path.is_file() or hashlib.sha256(path.read_bytes()).hexdigest() != hashes[name]
    ]


@cache
def program_fingerprint() -> str:
    """Changes whenever code that reads or judges does, also between two commits of one version."""
    digest = hashlib.sha256(f"{sys.version_info[:2]} {pl.__version__}".encode())
    for pattern in (
        "_*.py",
        "engine/**/*.py",
        "engine/**/*.txt",
        "datasets/**/*.py",
        "runs/audit/*.py",
        "rules/layouts/*",
        "rules/descriptions/*",
    ):
        for path in sorted(_PACKAGE.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.hexdigest()
