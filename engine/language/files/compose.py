"""Gathers a rule file and all that it includes or extends into one set of declarations."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from normcheck._errors import NormcheckError
from normcheck._files import Place, PlacedError, read_text_and_sha256
from normcheck._yaml import S, Spec, parse_yaml
from normcheck.engine.language import catalogue
from normcheck.engine.language.files.own_names import FORMER_VALUES, NameSeparation, is_built_in, refuse_slips
from normcheck.engine.language.files.released_names import FIRST_RELEASE, released_names
from normcheck.engine.language.files.schema import (
    ExampleSpec,
    FunctionSpec,
    InputSpec,
    LookupSpec,
    RuleFile,
    RuleSpec,
    ValueSpec,
)
from normcheck.engine.language.files.vocabulary_spec import OwnHeader

MAX_INCLUDE_DEPTH = 20
_LABELS = catalogue.BUILT_IN / "common" / "labels.yaml"


@contextmanager
def at(place: Place) -> Iterator[None]:
    """Gives a file and line to an error that has none yet."""
    try:
        yield
    except PlacedError:
        raise
    except NormcheckError as error:
        raise place.error(str(error).rstrip(".") + ("" if str(error).endswith("?") else ".")) from None


@dataclass
class Declarations:
    files: list[RuleFile] = field(default_factory=list)
    """Each file after those that it builds on."""
    inputs: dict[str, InputSpec] = field(default_factory=dict)
    lookups: dict[str, LookupSpec] = field(default_factory=dict)
    functions: dict[str, FunctionSpec] = field(default_factory=dict)
    values: dict[str, ValueSpec] = field(default_factory=dict)
    rules: dict[str, RuleSpec] = field(default_factory=dict)
    rule_files: dict[str, RuleFile] = field(default_factory=dict)
    """The file that first declared each rule."""
    examples: list[ExampleSpec] = field(default_factory=list)
    own_headers: list[OwnHeader] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """Which of the user's names met a later built-in one, and what became of them."""
    tables: dict[object, Any] = field(default_factory=dict)
    """Those read so far, for whoever compiles these declarations again."""
    digests: dict[Path, str] = field(default_factory=dict)
    """The SHA-256 of each rule file and table that was read."""
    _texts: dict[Path, str] = field(default_factory=dict)

    def text_of(self, path: Path) -> str:
        """The text of a rule file or table. It is read once, so that its digest holds for every use."""
        if path not in self._texts:
            self._texts[path], self.digests[path] = read_text_and_sha256(path)
        return self._texts[path]

    def last_with(self, key: str) -> RuleFile:
        """The last file that sets a key of the whole set, which overrides the earlier ones."""
        return next((file for file in reversed(self.files) if key in file.model_fields_set), self.files[-1])


def compose(path: Path) -> Declarations:
    """The declarations of a rule file, merged with those of the files that it builds on."""
    declared = Declarations()
    without_examples: list[RuleFile] = []
    for start in (_LABELS, path):
        _gather(declared, without_examples, start, ())
    refuse_slips(declared.files)
    separation = NameSeparation(declared.files)
    separation.apply()
    declared.own_headers, declared.notes = separation.own_headers, separation.notes
    first_inputs = released_names(declared.files, "inputs", FIRST_RELEASE)
    first_rules = released_names(declared.files, "rules", FIRST_RELEASE)
    for file in declared.files:
        _declare(declared.inputs, file.inputs, file, later=file.inputs.keys() - first_inputs)
        _declare(declared.lookups, file.lookups, file)
        _declare(declared.functions, file.functions, file)
        _declare(declared.values, _without_former_values(declared, file), file)
        for rule in file.rules:
            _declare(declared.rules, {rule.id: rule}, file, later={rule.id} - first_rules)
            declared.rule_files.setdefault(rule.id, file)
        if not any(file is base for base in without_examples):
            declared.examples += file.examples
    return declared


def _gather(declared: Declarations, bases: list[RuleFile], path: Path, parents: tuple[Path, ...]) -> None:
    """Adds a file after those that it builds on. Those that it extends are also added to `bases`."""
    files = declared.files
    if path.resolve() in parents:
        raise NormcheckError(f"{path.name} includes or extends itself")
    if len(parents) > MAX_INCLUDE_DEPTH:
        raise NormcheckError(f"files include each other deeper than the limit of {MAX_INCLUDE_DEPTH}")
    if any(path.resolve() == file.place().path.resolve() for file in files):
        return
    file = parse_yaml(declared.text_of(path), path, RuleFile)
    parents = (*parents, path.resolve())
    if file.extends:
        first_base = len(files)
        with at(file.place("extends")):
            _gather(declared, bases, catalogue.find(file.extends, path.parent), parents)
        bases += files[first_base:]
    for name in [file.include] if isinstance(file.include, str) else file.include:
        with at(file.place("include")):
            _gather(declared, bases, catalogue.find(name, path.parent), parents)
    files.append(file)


def _declare(declared: dict[str, S], new: Mapping[str, S], file: RuleFile, later: Collection[str] = ()) -> None:
    """Adds a file's declarations. A user's may change a built-in one with a `later` name, also without `extends`."""
    for name, spec in new.items():
        old = declared.get(name)
        if old is None:
            declared[name] = spec
        elif _may_change(file, spec, old) or (name in later and is_built_in(old) != is_built_in(spec)):
            declared[name] = old.changed_by(spec)
        else:
            raise spec.place().error(f"'{name}' is already defined at {old.place()}. To change it, use `extends`.")


def _may_change(file: RuleFile, spec: Spec, old: Spec) -> bool:
    return old.place().path == _LABELS or bool(file.extends and old.place().path != spec.place().path)


def _without_former_values(declared: Declarations, file: RuleFile) -> dict[str, ValueSpec]:
    """The file's values. One that the base now has as an input gives that input's value wherever its cell is blank."""
    values = dict(file.values)
    for name in file.values.keys() & declared.inputs.keys() - file.inputs.keys():
        if file.extends and name in FORMER_VALUES:
            formula = values.pop(name).formula
            worked_out = {"default_from": formula, "default": "", "stated_in": ""} if formula else {}
            declared.inputs[name] = declared.inputs[name].model_copy(update=worked_out)
    return values
