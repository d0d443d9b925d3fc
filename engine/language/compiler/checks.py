"""Compiles a rule: where it applies, the numbers of its check, and its guard band."""

import ast
from dataclasses import replace

from normcheck._errors import nearest
from normcheck.engine.language.compiler.formulas import COMPARISONS, parse
from normcheck.engine.language.compiler.nodes import Nodes, expect
from normcheck.engine.language.compiler.scope import Scope
from normcheck.engine.language.files.compose import at
from normcheck.engine.language.files.schema import RuleSpec
from normcheck.engine.language.model import ROW_CHECKED, Limits, Node, Rule, written


def compile_rule(spec: RuleSpec, scope: Scope) -> Rule:
    nodes, file = scope.nodes, scope.declared.rule_files[spec.id]
    conditions = [owner for owner in (file, spec) if owner.when]
    comparison = scope.formula(spec, "check", "boolean")
    with at(spec.place("message")):
        message = scope.reader.template(spec.message) if spec.message else None
    with at(spec.place("shows")):
        shows = tuple(map(scope.named, spec.shows))
    rule = Rule(
        **spec.model_dump(include={"id", "title", "severity", "source", "basis", "hint", "check", "governs"}),
        when=" and ".join(
            f"({owner.when})" if " or " in owner.when and conditions[1:] else owner.when for owner in conditions
        ),
        applies=nodes.logic(
            "and", *[scope.formula(owner, "when", "boolean") for owner in conditions] or [nodes.constant(True)]
        ),
        comparison=comparison,
        passes=comparison,
        message=message,
        shows=shows,
        source_label=scope.formula(spec, "source_from", "text") if spec.source_from else None,
        unit_label=scope.formula(spec, "unit_from", "text") if spec.unit_from else None,
        utilisation=scope.formula(spec, "utilisation", "number", "") if spec.utilisation else None,
        category=spec.category or "",
    )
    with at(spec.place("check")):
        limits = _limits(spec, scope)
    if not limits:
        if spec.guard_band:
            raise spec.place("guard_band").error("a guard band needs a check with a value and a limit.")
        return rule
    if not spec.guard_band:
        return replace(rule, limits=limits, passes=_if_limits_are_valid(limits, _within(limits, nodes), nodes))
    guard = nodes.choice("first", scope.formula(spec, "guard_band", "number", limits.unit), nodes.constant(0.0))
    negative = nodes.compare("<", guard, nodes.constant(0.0))
    guard = nodes.choice("if", _unjudged("the guard band is negative", nodes), guard, condition=negative)
    passes = _if_limits_are_valid(limits, _within(limits, nodes, guard, 1), nodes)
    return replace(rule, limits=limits, guard_band=guard, passes=passes, tolerable=_within(limits, nodes, guard, -1))


def require_keys(spec: RuleSpec, scope: Scope) -> None:
    if spec.id == ROW_CHECKED:
        raise spec.place().error(f"the id '{ROW_CHECKED}' is reserved for `coverage`.")
    absent = [key for key in ("title", "check", "source", "basis") if not getattr(spec, key)]
    if absent:
        may_be_misspelt = scope.declared.rule_files[spec.id].extends
        others = [id for id in scope.declared.rules if id != spec.id] if may_be_misspelt else []
        raise spec.place().error(f"the rule '{spec.id}' needs {', '.join(absent)}.{nearest(spec.id, others)}")


def _limits(spec: RuleSpec, scope: Scope) -> Limits | None:
    tree = parse(spec.check)
    if not isinstance(tree, ast.Compare):
        return None
    signs = [COMPARISONS.get(type(op), "") for op in tree.ops]
    if len(signs) > 2 or {sign[:1] for sign in signs} not in ({"<"}, {">"}):
        return None
    sides = [expect(scope.reader.read(side), "number") for side in (tree.left, *tree.comparators)]
    if len(sides) == 3:
        sides[:2] = sides[1], sides[0]
        signs[0] = signs[0].translate(str.maketrans("<>", "><"))
    (value, *bounds), _, unit = scope.nodes.alike(sides)
    ends = {
        sign[0]: scope.nodes.make("limit", bound, data=sign, unit=unit)
        for sign, bound in zip(signs, bounds, strict=True)
    }
    named = written(value)
    title = (named.data.title or named.data.name.replace("_", " ")) if named.op in ("input", "value") else "value"
    return Limits(value, ends.get(">"), ends.get("<"), unit, spec.what or title)


def _within(limits: Limits, nodes: Nodes, guard: Node | None = None, inwards: int = 0) -> Node:
    tests = []
    for limit, direction in ((limits.lower, inwards), (limits.upper, -inwards)):
        if limit:
            moved = nodes.make("move", limit, guard, data=direction, unit=limits.unit) if guard else limit
            tests.append(nodes.compare(limit.data, limits.value, moved))
    return nodes.logic("and", *tests)


def _if_limits_are_valid(limits: Limits, within: Node, nodes: Nodes) -> Node:
    """`within`, where the value and both limits are known and make sense."""
    ends = [limit for limit in (limits.lower, limits.upper) if limit]
    if len(ends) == 2:
        text = [nodes.constant("the lower limit "), ends[0], nodes.constant(" is above the upper limit "), ends[1]]
        reversed = nodes.make("unjudged", nodes.make("text", *text, type="text"), type="any")
        within = nodes.choice("if", reversed, within, condition=nodes.compare(">", *ends))
    finite = nodes.logic("or", *(nodes.make("finite", limit, type="boolean") for limit in ends))
    within = nodes.choice("if", within, _unjudged("no limit is given", nodes), condition=finite)
    return nodes.make("needing", within, limits.value, *ends, type="boolean")


def _unjudged(why: str, nodes: Nodes) -> Node:
    return nodes.make("unjudged", nodes.constant(why), type="any")
