"""Builds the nodes of formulas, checking types and units, and turning each conversion into a factor."""

import math
import re
from collections.abc import Sequence
from typing import Any

from normcheck._errors import NormcheckError, nearest
from normcheck.engine.language import units
from normcheck.engine.language.model import Node, Scalar, Type

MAX_DEPTH = 250
MAX_NODES = 100_000
_TYPE_NAMES = {"number": "a number", "text": "a text", "boolean": "a condition", "any": "no value"}


class Nodes:
    def __init__(self) -> None:
        self._made: dict[tuple[Any, ...], Node] = {}

    def make(
        self, op: str, *args: Node, data: Any = None, type: Type = "number", unit: str = "", loose: bool = False
    ) -> Node:
        key = (op, args, data, type, unit)
        if key not in self._made:
            node = self._made[key] = Node(op, args, data, type, unit, loose)
            node.order = len(self._made)
            if node.depth > MAX_DEPTH or len(self._made) > MAX_NODES:
                raise NormcheckError(f"formulas exceed the limit of {MAX_DEPTH} operations deep or {MAX_NODES} in all")
        return self._made[key]

    def constant(self, value: Scalar, unit: str = "") -> Node:
        type: Type = "boolean" if isinstance(value, bool) else "text" if isinstance(value, str) else "number"
        return self.make("constant", data=value, type=type, unit=unit)

    def convert(self, node: Node, unit: str) -> Node:
        if node.unit == unit or node.type == "any":
            return node
        factor = 1.0 if _fits_any_unit(node) else units.factor(expect(node, "number").unit, unit)
        return self.make("scale", node, data=factor, unit=unit)

    def alike(self, nodes: Sequence[Node]) -> tuple[list[Node], Type, str]:
        """The nodes in one unit, preferably one that somebody wrote, with that type and unit."""
        type: Type = next((node.type for node in nodes if node.type != "any"), "any")
        for node in nodes:
            if node.type != "any":
                expect(node, type)
        if type != "number":
            return list(nodes), type, ""
        with_unit = [node for node in nodes if not _fits_any_unit(node)] or list(nodes)
        unit = max(with_unit, key=_has_written_unit).unit
        try:
            return [self.convert(node, unit) for node in nodes], type, unit
        except units.UnitError:
            names = dict.fromkeys(units.pretty(node.unit) or "a plain number" for node in with_unit)
            raise NormcheckError(f"the units do not agree: {' and '.join(names)}") from None

    def numbers(self, op: str, *args: Node) -> Node:
        """An operation on numbers of one unit, whose result has that unit too."""
        converted, _, unit = self.alike([expect(arg, "number") for arg in args])
        return self.make(op, *converted, unit=unit)

    def product(self, op: str, left: Node, right: Node) -> Node:
        expect(left, "number"), expect(right, "number")
        unit = units.combine(left.unit, right.unit, 1 if op == "*" else -1) if right.unit else left.unit
        return self.make(op, left, right, unit=right.unit if op == "*" and not left.unit else unit)

    def power(self, base: Node, exponent: Node) -> Node:
        exponent = self.convert(expect(exponent, "number"), "")
        fixed = _constant_exponent(exponent)
        if fixed is None:
            return self.make("**", self.convert(expect(base, "number"), ""), exponent)
        return self.make("**", base, exponent, unit=units.combine("", expect(base, "number").unit, fixed))

    def choice(self, op: str, *branches: Node, condition: Node | None = None) -> Node:
        converted, type, unit = self.alike(branches)
        tests = [expect(condition, "boolean")] if condition else []
        return self.make(op, *tests, *converted, type=type, unit=unit, loose=any(branch.loose for branch in branches))

    def logic(self, op: str, *args: Node) -> Node:
        if op != "not" and len(args) == 1:
            return expect(args[0], "boolean")
        return self.make(op, *(expect(arg, "boolean") for arg in args), type="boolean")

    def compare(self, op: str, left: Node, right: Node) -> Node:
        (left, right), type, _ = self.alike([left, right])
        if op not in ("==", "!="):
            # Binary rounding must not decide: an inclusive limit gives way a little, a strict one closes in.
            expect(left, "number"), expect(right, "number")
            right = self.make("allow", right, data=1 if op in ("<=", ">") else -1, unit=right.unit)
        elif type == "text":
            _check_choice(left, right)
            _check_choice(right, left)
            if left.loose or right.loose:
                left, right = self.fold(left), self.fold(right)
        expect(left, type), expect(right, type)
        return self.make(op, left, right, type="boolean")

    def fold(self, text: Node) -> Node:
        return self.make("fold", text, type="text")


def expect(node: Node, type: Type) -> Node:
    if node.type != type or type == "any":
        name = f"'{node.data.name}' is" if node.op in ("input", "value") else "here stands"
        raise NormcheckError(f"{_TYPE_NAMES[type]} is needed, but {name} {_TYPE_NAMES[node.type]}")
    return node


def _fits_any_unit(node: Node) -> bool:
    if node.op in ("if", "first", "scale"):
        return not node.unit and all(map(_fits_any_unit, node.args[1:] if node.op == "if" else node.args))
    return node.type == "any" or (node.op == "constant" and not node.unit and node.data in (0, math.inf, -math.inf))


def _has_written_unit(node: Node) -> bool:
    return node.op in ("input", "value", "cell", "constant") or not re.search(r"[*/]", node.unit)


def _constant_exponent(node: Node) -> float | None:
    """The value of an exponent such as 2 or 2/3."""
    if node.op == "/" and all(arg.op == "constant" for arg in node.args) and node.args[1].data:
        return float(node.args[0].data / node.args[1].data)
    return float(node.data) if node.op == "constant" else None


def _check_choice(named: Node, text: Node) -> None:
    if named.op == "input" and text.op == "constant" and named.data.choices and text.data not in named.data.choices:
        raise NormcheckError(f"{named.data.name} is never '{text.data}'.{nearest(text.data, named.data.choices)}")
