"""Compiles a rule file, with all that it builds on, into a rule set."""

from collections.abc import Collection, Iterable
from pathlib import Path

from normcheck._errors import NormcheckError, nearest
from normcheck._files import Place
from normcheck.engine.language import catalogue
from normcheck.engine.language.compiler.checks import compile_rule, require_keys
from normcheck.engine.language.compiler.inputs import YES
from normcheck.engine.language.compiler.nodes import expect
from normcheck.engine.language.compiler.scope import Scope
from normcheck.engine.language.files.compose import Declarations, at, compose
from normcheck.engine.language.files.vocabulary_spec import compile_vocabulary
from normcheck.engine.language.model import (
    JUDGED,
    ROW_CHECKED,
    Constraint,
    Example,
    FurtherColumns,
    Gap,
    Node,
    Rule,
    RuleSet,
    Sizing,
)


def compile_file(path: Path) -> RuleSet:
    """The rule set of a file. Raises NormcheckError, with the file and line, for any mistake in it."""
    return compile_declarations(compose(path))


def compile_declarations(declared: Declarations) -> RuleSet:
    """The rule set of declarations that are already composed."""
    try:
        return _compile(Scope(declared))
    except RecursionError:
        raise NormcheckError(f"{declared.files[-1].place().path}: the formulas are nested too deeply.") from None


def _compile(scope: Scope) -> RuleSet:
    declared = scope.declared
    top = declared.files[-1]
    for name in (*declared.inputs, *declared.values):
        scope.named(name)
    _check_references(scope)
    rules = tuple(_rules(scope))
    subject = declared.last_with("subject")
    return RuleSet(
        definitions=scope.definitions,
        id=top.id or top.place().path.stem,
        title=top.title,
        version=top.version,
        description=_description(declared),
        inputs=scope.inputs,
        lookups={name: scope.row(name).data for name in declared.lookups},
        rules=rules,
        functions={f"{name}({', '.join(spec.of)})": spec.formula for name, spec in declared.functions.items()},
        subject=scope.formula(subject, "subject", "text") if subject.subject else None,
        join=declared.last_with("join").join,
        wide=declared.last_with("wide").wide,
        plan_inputs=tuple(name for file in declared.files for name in file.plan_inputs),
        other_columns=tuple(header for file in declared.files for header in file.other_columns),
        further_columns=_further_columns(scope),
        vocabulary=compile_vocabulary(
            [file.columns for file in declared.files if file.columns],
            scope.inputs,
            declared.own_headers,
            declared.last_with("join").join,
        ),
        second_sources=scope.second_sources,
        constraints=tuple(_constraints(scope)),
        disputes=tuple(
            scope.formula(file, "disputed_when", "boolean") for file in declared.files if file.disputed_when
        ),
        gaps=tuple(_gaps(scope, "gaps")),
        remarks=tuple(_gaps(scope, "remarks")),
        unclear=tuple(_gaps(scope, "unclear")),
        shows=_shows(scope),
        must_use_when=_must_use_when(scope),
        groups=_groups(scope),
        sizing=_sizing(scope),
        examples=tuple(_examples(scope)),
        templates={name: tuple(rows) for file in declared.files for name, rows in file.templates.items()},
        files={
            catalogue.label(path): declared.digests[path]
            for path in (*(file.place().path for file in declared.files), *scope.tables)
        },
    )


def _description(declared: Declarations) -> str:
    paragraphs = [declared.files[-1].description, *(f"Note: {note}" for note in declared.notes)]
    return "\n\n".join(filter(None, paragraphs))


def _rules(scope: Scope) -> Iterable[Rule]:
    for spec in scope.declared.rules.values():
        require_keys(spec, scope)
        if spec.enabled:
            rule = compile_rule(spec, scope)
            if JUDGED in rule.applies.inputs | rule.passes.inputs:
                raise spec.place().error("judged() is for `coverage` only.")
            yield rule


def _constraints(scope: Scope) -> Iterable[Constraint]:
    nodes = scope.nodes
    for file in scope.declared.files:
        for spec in file.constraints:
            _require(spec.place("inputs"), "input", spec.inputs, scope.inputs)
            applies = scope.formula(spec, "when", "boolean")
            holds = scope.formula(spec, "check", "boolean")
            with at(spec.place("message")):
                message = scope.reader.template(spec.message)
            yield Constraint(tuple(spec.inputs), nodes.logic("and", applies, nodes.logic("not", holds)), message)


def _gaps(scope: Scope, key: str) -> Iterable[Gap]:
    for file in scope.declared.files:
        for gap in getattr(file.coverage, key) if file.coverage else ():
            with at(gap.place("message")):
                yield Gap(scope.formula(gap, "when", "boolean"), scope.reader.template(gap.message))


def _shows(scope: Scope) -> dict[str, Node]:
    shown: dict[str, Node] = {}
    for coverage in (file.coverage for file in scope.declared.files if file.coverage):
        with at(coverage.place("shows")):
            shown |= {name: scope.reader.formula(formula) for name, formula in coverage.shows.items()}
    return shown


def _must_use_when(scope: Scope) -> dict[str, Node]:
    conditions = {}
    for name, spec in scope.declared.inputs.items():
        if scope.inputs[name].must_use and spec.must_use.lower() not in YES:
            is_stated = scope.nodes.make("stated", scope.named(name), type="boolean")
            conditions[name] = scope.nodes.logic("and", is_stated, scope.formula(spec, "must_use", "boolean"))
    return conditions


def _groups(scope: Scope) -> dict[str, Node]:
    for file in reversed(scope.declared.files):
        if file.coverage and file.coverage.groups:
            with at(file.coverage.place("groups")):
                return {
                    name: expect(scope.reader.formula(when), "boolean") for name, when in file.coverage.groups.items()
                }
    return {}


def _further_columns(scope: Scope) -> FurtherColumns | None:
    spec = scope.declared.last_with("further_columns").further_columns
    if not spec:
        return None
    _require(spec.place(), "input", [spec.of, *spec.inputs, *spec.by_word], scope.inputs)
    by_word = {name: tuple(words) for name, words in spec.by_word.items()}
    return FurtherColumns(spec.of, tuple(spec.inputs), by_word, tuple(spec.unless))


def _sizing(scope: Scope) -> Sizing | None:
    spec = scope.declared.last_with("sizing").sizing
    if not spec:
        return None
    candidates = scope.table_row("sizing", spec)
    _require(spec.place(), "input", [spec.input, *spec.clear], scope.inputs)
    _require(spec.place("table"), "column", [spec.input], candidates.data.columns)
    return Sizing(spec.input, scope.formula(spec, "when", "boolean"), candidates, tuple(spec.clear))


def _examples(scope: Scope) -> Iterable[Example]:
    numbers = [f"{id}.{side}" for id in scope.declared.rules for side in ("value", "lower", "upper")]
    results = {*scope.declared.rules, ROW_CHECKED, *numbers, *scope.definitions}
    for spec in scope.declared.examples:
        _require(spec.place("given"), "input", spec.given, scope.inputs)
        _require(spec.place("expect"), "rule or value", spec.expect, results)
        place = spec.place()
        yield Example(f"{catalogue.label(place.path)}:{place.line}", spec.title, spec.given, spec.expect)


def _check_references(scope: Scope) -> None:
    texts = [name for name, input in scope.inputs.items() if input.type == "text"]
    for spec in scope.declared.inputs.values():
        _require(spec.place("unit_from"), "text input", filter(None, [spec.unit_from]), texts)
        _require(spec.place("unit_by"), "text input", filter(None, [spec.unit_by]), texts)
    for file in scope.declared.files:
        _require(file.place("join"), "text input", [file.join], texts)
        _require(file.place("plan_inputs"), "input", file.plan_inputs, scope.inputs)
        _require(file.place("wide"), "input", filter(None, [file.wide]), scope.inputs)
        for rows in file.templates.values():
            _require(file.place("templates"), "input", (name for row in rows for name in row), scope.inputs)


def _require(place: Place, what: str, names: Iterable[str], valid: Collection[str]) -> None:
    for name in names:
        if name not in valid:
            raise place.error(f"unknown {what} '{name}'.{nearest(name, valid)}")
