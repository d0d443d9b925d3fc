"""All that decides an audit's findings, apart from the data. It is stored with the audit, so that it can be rerun."""

import glob
import os
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path, PurePath
from typing import Any, Self

from normcheck.datasets.options import ReadOptions
from normcheck.datasets.words.headers import Headers
from normcheck.engine.audit.result import FailOn
from normcheck.engine.language import delivery
from normcheck.engine.language.load import load_rules
from normcheck.engine.language.model import RuleSet

HERE = "./"
"""Starts a pattern that is a whole path. Any other is matched from the right, in every folder."""
READ_KEYS = [option.name for option in fields(ReadOptions)]


@dataclass(frozen=True)
class Settings:
    rules: str
    read: ReadOptions = field(default_factory=ReadOptions)
    read_by_pattern: dict[str, dict[str, Any]] = field(default_factory=dict)
    """What differs from `read` for the files that match each pattern."""
    all: bool = False
    fail_on: FailOn = "error"
    waivers: str | None = None
    baseline: str | None = None
    expectations: str | None = None
    for_forms: bool = False
    """Whether the findings are to fill a form, which shows more of each row."""

    @classmethod
    def of(cls, **options: Any) -> Self:
        """From one flat map of options, as the command line and a stored audit have them."""
        read = {key: options.pop(key) for key in READ_KEYS if key in options}
        return cls(read=_changed(ReadOptions(), read), **options)

    def flat(self) -> dict[str, Any]:
        options = asdict(self)
        return {"rules": self.rules, **options.pop("read"), **options}

    def rule_set(self, *, for_lots: bool = False) -> RuleSet:
        """Loads the rule set. To decide lots or to fill a form, it is composed with the delivery's inputs."""
        rule_set = load_rules(self.rules)
        if for_lots:
            rule_set = delivery.for_lots(rule_set, Headers(rule_set, ReadOptions()).claim)
        return delivery.for_forms(rule_set) if self.for_forms else rule_set

    def options_for(self, name: str) -> ReadOptions:
        options = self.read
        for pattern, changes in self.read_by_pattern.items():
            if _matches(name, pattern):
                options = _changed(options, changes)
        return options


def _matches(name: str, pattern: str) -> bool:
    if pattern.startswith(HERE):
        whole_pattern = os.path.normpath(Path(glob.escape(str(Path.cwd())), pattern))
        return PurePath(os.path.normpath(Path(name).absolute())).match(whole_pattern)
    # The whole path, so that acme/*.csv also holds for a run inside that folder.
    return PurePath(name).match(pattern) or Path(name).absolute().match(pattern)


def _changed(options: ReadOptions, changes: dict[str, Any]) -> ReadOptions:
    added: dict[str, Any] = {
        "set": options.set | dict(changes.get("set", {})),
        "map": options.map | dict(changes.get("map", {})),
        "ignore": (*options.ignore, *changes.get("ignore", ())),
    }
    return replace(options, **(changes | added))
