"""Gives an input, value, lookup or function another name, wherever some rule files use it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from normcheck._yaml import Spec
from normcheck.engine.language.files.schema import RuleFile

_FOLLOWED_BY = {"inputs": r"(?!\s*[.(])", "values": r"(?!\s*[.(])", "lookups": r"(?=\.)", "functions": r"(?=\s*\()"}
_FORMULA_KEYS = {
    *("formula", "default_from", "stated_in", "must_use", "match", "range", "of", "subject", "disputed_when"),
    *("when", "check", "guard_band", "utilisation", "source_from", "unit_from", "unit_by", "shows", "groups"),
}
_QUOTED = r"""f?'[^']*'|f?"[^"]*\""""


@dataclass(frozen=True)
class Renaming:
    section: str
    old: str
    new: str

    def is_used_in(self, files: Sequence[RuleFile]) -> bool:
        return any(self._in_formulas(file.model_dump()) != file.model_dump() for file in files)

    def apply(self, files: Sequence[RuleFile]) -> None:
        for file in files:
            self._in_formulas(file)
            self._in_keys(file, self.section)
            for example in file.examples if self.section in ("inputs", "values") else ():
                self._in_keys(example, "given", "expect")
            if self.section == "inputs":
                self._in_lists_of_inputs(file)

    def _in_lists_of_inputs(self, file: RuleFile) -> None:
        self._in_values(file, "join", "wide", "plan_inputs")
        self._in_values(file.sizing, "clear")
        self._in_values(file.further_columns, "of", "inputs")
        if file.further_columns:
            self._in_keys(file.further_columns, "by_word")
        for constraint in file.constraints:
            self._in_values(constraint, "inputs")
        for rows in file.templates.values():
            rows[:] = map(self._with_new_key, rows)
        if file.columns:
            self._in_keys(file.columns, "headers", "cells", "needs", "samples")
            self._in_values(file.columns, "exact_only", "loose", "readings", "needs", "sheets_with", "zone", "verdict")
            self._in_values(file.columns, "roles", "piece_readings", "samples", "undivided")

    def _in_keys(self, spec: Spec, *fields: str) -> None:
        for field in spec.model_fields_set.intersection(fields):
            setattr(spec, field, self._with_new_key(getattr(spec, field)))

    def _with_new_key(self, named: dict[str, Any]) -> dict[str, Any]:
        return {self.new if name == self.old else name: item for name, item in named.items()}

    def _in_values(self, spec: Spec | None, *fields: str) -> None:
        for field in spec.model_fields_set.intersection(fields) if spec else ():
            setattr(spec, field, self._with_new_value(getattr(spec, field)))

    def _with_new_value(self, item: Any) -> Any:
        if isinstance(item, Spec):
            self._in_values(item, *item.model_fields_set)
        elif isinstance(item, dict):
            return {key: self._with_new_value(part) for key, part in item.items()}
        elif isinstance(item, list):
            return list(map(self._with_new_value, item))
        return self.new if item == self.old else item

    def _in_formulas(self, item: Any, key: str = "") -> Any:
        """The item with the new name in all its formulas. A spec is changed in place."""
        if isinstance(item, Spec):
            for field in item.model_fields_set:
                setattr(item, field, self._in_formulas(getattr(item, field), field))
        elif isinstance(item, dict):
            return {at: self._in_formulas(part, key if key in _FORMULA_KEYS else at) for at, part in item.items()}
        elif isinstance(item, list):
            return [self._in_formulas(part, key) for part in item]
        elif isinstance(item, str) and key == "message":
            return self._in_template(item)
        elif isinstance(item, str) and key in _FORMULA_KEYS:
            return self._in_formula(item)
        return item

    def _in_formula(self, formula: str) -> str:
        def renamed(match: re.Match[str]) -> str:
            if not match["quoted"]:
                return self.new
            return self._in_template(match[0]) if match[0].startswith("f") else match[0]

        name = rf"(?<![\w.]){re.escape(self.old)}\b{_FOLLOWED_BY[self.section]}"
        return re.sub(rf"(?P<quoted>{_QUOTED})|{name}", renamed, formula) if self.old in formula else formula

    def _in_template(self, text: str) -> str:
        return re.sub(r"\{[^{}]+\}", lambda braces: self._in_formula(braces[0]), text)
